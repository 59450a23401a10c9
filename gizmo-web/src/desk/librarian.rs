//! Files in and out.

use gizmo_device::EepromSize;
use gizmo_device::image::{Contents, Image, Record};
use gizmo_files::input::Input;
use gizmo_files::memory::{self, Shape, Version};
use gizmo_files::problem::Problem;
use gizmo_files::song::{self, Song};
use serde_json::{Value, json};

use super::{Desk, data};
use crate::order::Order;
use crate::words;

/// The audio thread reads a song too, and must not be kept long.
const MOST_BYTES: usize = 2 << 20;

impl Desk {
    /// A memory replaces this one. For a song or a script, it returns the parts that there are to play.
    pub(super) fn open(&mut self, name: &str, file: &[u8]) -> Result<Value, String> {
        let is_named =
            |endings: &[&str]| endings.iter().any(|ending| name.to_lowercase().ends_with(ending));
        let opened = if file.len() > MOST_BYTES {
            Err("it is over the page's limit of 2 MiB".into())
        } else if file.starts_with(b"MThd")
            || is_named(&[".mid", ".midi", ".rmi", ".kar", ".txt"]) && !is_named(&[".toml.txt"])
        {
            self.open_song(name, file)
        } else {
            self.open_memory(file).map(|remarks| {
                self.notice = Some(format!("Opened {name}{remarks}"));
                Value::Null
            })
        };
        opened.map_err(|why| format!("{name}: {why}"))
    }

    fn open_song(&mut self, name: &str, file: &[u8]) -> Result<Value, String> {
        let input = Input::parse(file).map_err(words)?;
        self.notice = Some(format!("Opened {name}{}", remarks(&input.warnings())));
        let parts = match &input {
            Input::MidiFile(file) => Song::new(file).map_err(words)?.parts,
            _ if file.is_empty() => return Err("it is empty".into()),
            _ => {
                self.song = file.into();
                return Ok(json!([]));
            }
        };
        if parts.is_empty() {
            return Err("it has no notes".into());
        }
        self.song = file.into();
        Ok(Vec::from_iter((1..).zip(&parts).map(|(number, part)| song::described(number, part)))
            .into())
    }

    /// Returns anything that there is to add to "Opened".
    pub(super) fn open_memory(&mut self, file: &[u8]) -> Result<String, String> {
        let (damage, warnings) = if memory::is_dump(file) {
            let dumps =
                memory::import_dumps(file, &mut self.now.memory, Version::Eleven, None, false)
                    .map_err(words)?;
            (dumps.damage, dumps.warnings)
        } else if let Ok(import) = memory::import(file, EepromSize::Mega) {
            self.adopt(&import.image)?;
            (
                import.damage,
                [vec![Problem::new("it was an original Gizmo's")], import.warnings].concat(),
            )
        } else {
            self.adopt(&memory::parse_any(file).map_err(words)?)?;
            (Vec::new(), Vec::new())
        };
        damage.first().map_or(Ok(()), |first| Err(words(first)))?;
        Ok(remarks(&warnings))
    }

    pub(super) fn resume(&mut self, file: &[u8]) -> Result<(), String> {
        let kept = memory::parse(file).map_err(words).and_then(|image| self.adopt(&image));
        kept.map_err(|why| format!("The memory that this browser kept can't be used: {why}"))
    }

    /// Takes all of its records, whichever board's it is, and puts its options in force.
    fn adopt(&mut self, image: &Image) -> Result<(), String> {
        for record in self.now.memory.records() {
            if image.read(record) == Contents::Damaged {
                return Err(format!("there is damage in {record}"));
            }
            self.write(record, &data(image, record))?;
        }
        self.now.in_force.write(Record::Options, &data(image, Record::Options)).map_err(words)
    }

    pub(super) fn saved(&self, as_text: bool) -> Value {
        let memory = &self.now.memory;
        if as_text { memory::to_text(memory).as_bytes().into() } else { memory.as_bytes().into() }
    }

    pub(super) fn exported(&self, slot: u8) -> Result<Value, String> {
        Ok(memory::export(&self.now.memory, slot, None, false).map_err(words)?.0.into())
    }

    /// The device listens and plays on the part's channel, as with `gizmo run --part`.
    pub(super) fn audition(&mut self, part: Option<usize>) -> Result<(), String> {
        if let (Input::MidiFile(file), Some(part)) =
            (&Input::parse(&self.song).map_err(words)?, part)
        {
            let channel = Song::new(file)
                .map_err(words)?
                .parts
                .get(part)
                .ok_or("There is no such part")?
                .channel;
            for key in ["in", "out"] {
                self.now.in_force.set(key, &channel.to_string()).map_err(words)?;
            }
        }
        self.orders.push(Order::Play(self.running.clone(), part));
        Ok(())
    }

    pub(super) fn put(&mut self, part: usize, slot: u8, kind: Option<&str>) -> Result<(), String> {
        let Input::MidiFile(file) = &Input::parse(&self.song).map_err(words)? else {
            return Err("Only a MIDI file can go into a slot".into());
        };
        let (song, shape) = (Song::new(file).map_err(words)?, kind.and_then(Shape::named));
        song.parts.get(part).ok_or("There is no such part")?;
        let fitted = memory::put(&mut self.now.memory, (slot, true), (&song, &[part]), shape)
            .map_err(words)?;
        let changes = String::from_iter(fitted.changes.iter().map(|change| format!(". {change}")));
        self.notice = Some(format!("Slot {slot} is now {}{changes}", fitted.summary));
        Ok(())
    }
}

fn remarks(warnings: &[Problem]) -> String {
    warnings.iter().map(|warning| format!("; {warning}")).collect()
}
