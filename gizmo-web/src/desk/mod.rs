//! The memory as the page edits it. Each change becomes an order that brings the device up to date.

mod grid;
mod librarian;
mod patches;
mod request;
mod transfer;
mod view;

use gizmo_device::image::{Image, Record, Scene};
use gizmo_device::{EepromSize, Gizmo};
use gizmo_files::memory::Form;
use serde_json::{Value, json};

use self::request::Request;
use self::transfer::Transfer;
use crate::order::{Order, Place, Records, Running, State};
use crate::{parse, words};

const MOST_UNDOS: usize = 200;

/// What undoing goes back to.
#[derive(Clone, Debug)]
struct Snapshot {
    memory: Image,
    /// Its options are the settings in force.
    in_force: Image,
}

pub struct Desk {
    now: Snapshot,
    undos: Vec<Snapshot>,
    redos: Vec<Snapshot>,
    /// The setting that the latest edit changed. A slider's whole journey is one edit.
    sliding: Option<String>,
    running: Running,
    /// What was last started from here, with its script.
    launched: Option<(Running, &'static str)>,
    revision: u32,
    /// The latest song or script to be opened.
    song: Vec<u8>,
    transfer: Option<Transfer>,
    /// For the answer in hand.
    orders: Vec<Order>,
    notice: Option<String>,
}

impl Desk {
    pub fn new() -> Self {
        let blank = Image::blank(EepromSize::Mega);
        Self {
            now: Snapshot { memory: blank.clone(), in_force: blank },
            undos: Vec::new(),
            redos: Vec::new(),
            sliding: None,
            running: Running::default(),
            launched: None,
            revision: 0,
            song: Vec::new(),
            transfer: None,
            orders: Vec::new(),
            notice: None,
        }
    }

    /// After an error, nothing has changed.
    pub fn answer(&mut self, request: &[u8]) -> Value {
        let before = self.now.clone();
        let outcome = parse(request)
            .and_then(|(request, file)| Ok((Request::role(&request), self.serve(request, file)?)));
        let (mut orders, notice) = (std::mem::take(&mut self.orders), self.notice.take());
        let (role, value) = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                self.now = before;
                return json!({ "error": error });
            }
        };
        let (records, settings) = self.changes_since(&before);
        let keep = (!records.is_empty())
            .then(|| String::from_utf8(Form::IntelHex.encode(self.now.memory.as_bytes())).ok());
        let is_edit =
            role.is_edit && (!records.is_empty() || role.tells_device && settings.is_some());
        let has_changed = keep.is_some() || settings.is_some();
        if is_edit {
            self.redos.clear();
            if role.setting.is_none() || role.setting != self.sliding {
                self.undos.drain(..self.undos.len().saturating_sub(MOST_UNDOS - 1));
                self.undos.push(before);
            }
            self.sliding = role.setting;
        }
        if role.tells_device && has_changed {
            self.revision += 1;
            orders.insert(0, Order::Load(self.revision, records, settings));
        }
        json!({ "value": value, "orders": orders, "notice": notice, "keep": keep, "hasChanged": has_changed })
    }

    fn changes_since(&self, before: &Snapshot) -> (Records, Option<Vec<u8>>) {
        let (old, new) = (&before.memory, &self.now.memory);
        let changed =
            new.records().filter(|&record| old != new && data(old, record) != data(new, record));
        let [earlier, settings] = [before, &self.now].map(|it| data(&it.in_force, Record::Options));
        (
            changed.map(|record| (Place::of(record), data(new, record))).collect(),
            Some(settings).filter(|it| *it != earlier),
        )
    }

    fn follow_device(&mut self, state: State) -> Result<(), String> {
        self.running = state.running;
        // One that crossed with an edit is out of date, and another will follow.
        if state.revision == self.revision {
            self.now.memory = Image::from_bytes(state.memory).map_err(words)?;
            self.now.in_force.write(Record::Options, &state.settings).map_err(words)?;
        }
        Ok(())
    }

    fn travel(&mut self, is_undo: bool) {
        let (from, to) = if is_undo {
            (&mut self.undos, &mut self.redos)
        } else {
            (&mut self.redos, &mut self.undos)
        };
        to.extend(from.pop().map(|snapshot| std::mem::replace(&mut self.now, snapshot)));
        self.sliding = None;
    }

    /// Puts it in force, and saves all that is in force, so that what is heard is what is kept.
    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let [saved, in_force] = [&self.now.memory, &self.now.in_force]
            .map(|it| Vec::from_iter(it.values().map(|it| it.1)));
        if saved != in_force {
            self.notice =
                Some("All the settings in force are now saved. Undo takes that back".into());
        }
        self.now.in_force.set(key, value).map_err(words)?;
        self.write(Record::Options, &data(&self.now.in_force, Record::Options))
    }

    fn save_scene(&mut self, number: u8) -> Result<(), String> {
        if self.running.is_unsaved {
            return Err(
                "A scene only names a slot. First save the panel's work from its menu".into()
            );
        }
        let mut scene = Scene::default();
        (scene.app, scene.slot) = (self.running.app.clone(), self.running.slot);
        scene.settings =
            self.now.in_force.values().map(|(key, value)| (key.name().into(), value)).collect();
        let saved = self.now.memory.write_scene(number, &scene);
        saved.map(drop).map_err(|why| format!("Scene {number} can't be saved: {why}"))
    }

    fn delete_scene(&mut self, number: u8) -> Result<(), String> {
        for record in self.now.memory.records().filter(|record| matches!(record, Record::Slot(_))) {
            let (old, mut new) = (data(&self.now.memory, record), Vec::new());
            let held = Vec::from_iter(Scene::held_by(&old).into_iter().flatten());
            if held.contains(&number) {
                for other in held.into_iter().filter(|&other| other != number) {
                    Scene::read::<Gizmo>(&old, other)
                        .map_err(words)?
                        .write::<Gizmo>(&mut new, other)
                        .map_err(words)?;
                }
                self.write(record, &new)?;
            }
        }
        Ok(())
    }

    /// All zeros leaves it empty.
    fn write(&mut self, record: Record, data: &[u8]) -> Result<(), String> {
        let memory = &mut self.now.memory;
        if data.iter().all(|&byte| byte == 0) {
            memory.erase(record)
        } else {
            memory.write(record, data)
        }
        .map_err(words)
    }
}

fn data(image: &Image, record: Record) -> Vec<u8> {
    image.read(record).into_data()
}
