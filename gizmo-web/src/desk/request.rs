//! What the page can ask of the desk.

use serde::Deserialize;
use serde_json::Value;

use super::grid::At;
use super::{Desk, view};
use crate::order::{Order, Place, Running, State};

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Request {
    /// What never changes.
    Catalog,
    View,
    /// With the group and the track that are chosen.
    Grid(Place, u8, u8),
    Device(State),
    /// The file is the memory that the page kept.
    Resume,
    Undo,
    Redo,
    Set(String, String),
    Chain(Vec<String>),
    Launch(String),
    Patch(usize),
    /// Starts what was last started, and answers whether there was anything.
    Again,
    /// A kind of document.
    Create(Place, String),
    Erase(Place),
    Hear(Place),
    /// A value's name, and the value.
    Field(Place, At, String, String),
    Line(Place, At, String),
    /// Gives a step this word, or makes it a rest if it has that already.
    Paint(Place, At, usize, String),
    SaveScene(u8),
    DeleteScene(u8),
    /// The file, with its name.
    Open(String),
    /// As text, or else as bytes.
    Save(bool),
    Export(u8),
    /// A part of the song, if it is no script.
    Audition(Option<usize>),
    /// That part, the slot, and the kind to make of it.
    Put(usize, u8, Option<String>),
    /// With whether opening the port has reset the board.
    Backup(bool),
    /// Likewise. Without the changes that the player has been shown, it only finds those.
    Restore(bool, Option<Vec<String>>),
    /// The milliseconds since either began. The file is what the board has sent.
    Pump(f64),
}

/// How a request bears on undoing and on the device.
pub(super) struct Role {
    pub is_edit: bool,
    pub tells_device: bool,
    pub setting: Option<String>,
}

impl Request {
    pub(super) fn role(&self) -> Role {
        Role {
            is_edit: !matches!(self, Self::Undo | Self::Redo | Self::Resume),
            tells_device: !matches!(self, Self::Device(_)),
            setting: if let Self::Set(key, _) = self { Some(key.clone()) } else { None },
        }
    }
}

impl Desk {
    pub(super) fn serve(&mut self, request: Request, file: &[u8]) -> Result<Value, String> {
        match request {
            Request::Catalog => return Ok(view::catalog()),
            Request::View => return Ok(self.view()),
            Request::Grid(place, group, track) => return Ok(self.grid(place, group, track)),
            Request::Open(name) => return self.open(&name, file),
            Request::Save(as_text) => return Ok(self.saved(as_text)),
            Request::Export(slot) => return self.exported(slot),
            Request::Pump(millis) => return self.pump(millis, file),
            Request::Again => return Ok(self.launch_again().into()),
            Request::Device(state) => self.follow_device(state)?,
            Request::Resume => self.resume(file)?,
            Request::Undo => self.travel(true),
            Request::Redo => self.travel(false),
            Request::Set(key, value) => self.set(&key, &value)?,
            Request::Chain(stages) if stages.is_empty() => self.set(view::CHAIN, "off")?,
            Request::Chain(stages) => self.set(view::CHAIN, &stages.join(","))?,
            Request::Launch(app) => self.launch(&app, None, ""),
            Request::Patch(index) => self.patch(index)?,
            Request::Create(place, kind) => self.create(place, &kind)?,
            Request::Erase(place) => self.write(place.record(), &[])?,
            Request::Hear(place) => self.hear(place)?,
            Request::Field(place, at, name, value) => {
                self.edit(place, |it| it.set(at.part(), &name, &value))?
            }
            Request::Line(place, at, line) => {
                self.edit(place, |it| it.set_line(at.part(), &line))?
            }
            Request::Paint(place, at, step, word) => self.paint(place, at, step, &word)?,
            Request::SaveScene(number) => self.save_scene(number)?,
            Request::DeleteScene(number) => self.delete_scene(number)?,
            Request::Audition(part) => self.audition(part)?,
            Request::Put(part, slot, kind) => self.put(part, slot, kind.as_deref())?,
            Request::Backup(has_reset) => self.back_up(has_reset),
            Request::Restore(has_reset, agreed) => self.restore(has_reset, agreed),
        }
        Ok(Value::Null)
    }

    /// `script` plays it until someone else does.
    pub(super) fn launch(&mut self, app: &str, slot: Option<u8>, script: &'static str) {
        self.launched = Some((Running { app: Some(app.into()), slot, is_unsaved: false }, script));
        self.launch_again();
    }

    fn launch_again(&mut self) -> bool {
        let Some((running, script)) = self.launched.clone() else { return false };
        // A request that follows at once must not wait for the player's news.
        self.running = Running { is_unsaved: self.running.is_unsaved, ..running.clone() };
        self.orders.push(Order::Demonstrate(running, script.into()));
        true
    }
}
