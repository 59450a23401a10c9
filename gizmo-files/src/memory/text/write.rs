//! Writes the text form.

use gizmo_device::catalog::Key;
use gizmo_device::image::{Contents, Image, Record, Scene};
use gizmo_device::{EepromSize, Gizmo};

use super::{OTHER, OTHER_BITS, SCENES, VERSION, path_of, steps_key};
use crate::memory::document::{self, Document, Part};

/// A reader wants these, even at their defaults.
const ALWAYS_WRITTEN: [&str; 2] = ["layout", "key"];

/// The text, which has a comment in place of each damaged record.
pub fn to_text(image: &Image) -> String {
    let board = if image.size() == EepromSize::Uno { "uno" } else { "mega" };
    let mut text = format!("# A Gizmo's memory.\nversion = {VERSION}\nboard = \"{board}\"\n");
    for record in image.records() {
        let data = match image.read(record) {
            Contents::Data(data) => data,
            Contents::Damaged => {
                text += &format!("\n# There was damage in {record}, which is left out.\n");
                continue;
            }
            Contents::Empty => continue,
        };
        let mut page = Page { name: String::new(), first: Vec::new(), later: Vec::new() };
        let made = match record {
            Record::Arpeggio(index) => page.named(format!("arpeggio.{index}")).slot(record, &data),
            Record::Slot(index) => page.named(format!("slot.{index}")).slot(record, &data),
            _ => page.named("options".into()).options(image),
        };
        page.first.extend(differences(&made, &data).map(|bits| entry(OTHER_BITS, &bits)));
        text += &format!("\n[{}]\n", page.name);
        text.extend(page.first.iter().chain(&page.later).map(|line| format!("{line}\n")));
    }
    text
}

/// The lines of a record's own table, and of those under it. Each method returns the bytes that its
/// lines make.
struct Page {
    name: String,
    first: Vec<String>,
    later: Vec<String>,
}

impl Page {
    fn named(&mut self, name: String) -> &mut Self {
        self.name = name;
        self
    }

    fn begin_table(&mut self, path: &str) {
        let heading = format!("\n[{}.{path}]", self.name);
        if !self.later.contains(&heading) {
            self.later.push(heading);
        }
    }

    fn options(&mut self, image: &Image) -> Vec<u8> {
        let mut made = Image::blank(EepromSize::Mega);
        for (key, value) in image.values().filter(|(key, value)| *value != key.default_value()) {
            if made.set(key.name(), &value).is_ok() {
                self.first.push(entry(key.name(), &value));
            }
        }
        self.first.extend(image.knobs().into_iter().map(|(channel, controller, key)| {
            let name = key.map_or("another edition's setting", Key::name);
            format!("# In {OTHER_BITS}: CC {controller} on channel {channel} works {name}.")
        }));
        made.read(Record::Options).into_data()
    }

    fn slot(&mut self, record: Record, data: &[u8]) -> Vec<u8> {
        let stored = document::open(record, data);
        let held = Scene::held_by(data).filter(|_| stored.is_none());
        if matches!(record, Record::Slot(_)) {
            let kind =
                stored.as_ref().map_or(if held.is_some() { SCENES } else { OTHER }, |it| it.kind());
            self.first.push(entry("kind", kind));
        }
        match stored.and_then(|stored| Some((document::new(stored.kind())?, stored))) {
            Some((mut made, stored)) => {
                self.part(&*stored, &mut *made, Part::Whole);
                made.parts()
                    .into_iter()
                    .skip(1)
                    .for_each(|part| self.part(&*stored, &mut *made, part));
                made.bytes().into()
            }
            None => self.scenes(data, held.into_iter().flatten()),
        }
    }

    /// Brings one part of `made` as near to `stored` as words can, and writes those words.
    fn part(&mut self, stored: &dyn Document, made: &mut dyn Document, part: Part) {
        let mut entries = Vec::new();
        for name in made.names(part) {
            if let Some(value) = stored.get(part, name)
                && (made.get(part, name).as_ref() != Some(&value) || ALWAYS_WRITTEN.contains(&name))
                && made.set(part, name, &value).is_ok()
            {
                entries.push(entry(name, &value));
            }
        }
        let line = stored.line(part).filter(|line| made.line(part).as_ref() != Some(line));
        let line = line.filter(|line| made.set_line(part, line).is_ok());
        let (path, key) = path_of(part);
        let steps = line.as_ref().map(|line| format!("{} = \"{line}\"", steps_key(made, part)));
        if part == Part::Whole {
            return self.first.extend(entries.into_iter().chain(steps));
        } else if entries.is_empty() && line.is_none() {
            return;
        }
        self.begin_table(&path.join("."));
        match (key, line) {
            (None, _) => self.later.extend(entries),
            (Some(key), Some(line)) if entries.is_empty() => {
                self.later.push(format!("{key} = \"{line}\""))
            }
            (Some(key), _) => {
                let entries = Vec::from_iter(steps.into_iter().chain(entries));
                self.later.push(format!("{key} = {{ {} }}", entries.join(", ")));
            }
        }
    }

    fn scenes(&mut self, data: &[u8], numbers: impl Iterator<Item = u8>) -> Vec<u8> {
        let mut made = Vec::new();
        for number in numbers {
            let Ok(scene) = Scene::read::<Gizmo>(data, number) else { continue };
            let mut with_it = made.clone();
            if scene.write::<Gizmo>(&mut with_it, number).is_err() {
                continue;
            }
            made = with_it;
            self.begin_table(&format!("scene.{number}"));
            self.later.extend(scene.app.map(|app| entry("app", &app)));
            self.later.extend(scene.slot.map(|slot| entry("slot", &slot.to_string())));
            self.later.extend(scene.settings.iter().map(|(key, value)| entry(key, value)));
        }
        made
    }
}

/// No key or value of ours has a quote or a backslash.
fn entry(key: &str, value: &str) -> String {
    let key = if key.contains('.') { format!("\"{key}\"") } else { key.into() };
    let is_number = value.parse::<i32>().is_ok_and(|number| number.to_string() == value);
    if is_number { format!("{key} = {value}") } else { format!("{key} = \"{value}\"") }
}

/// Each byte that differs, as its place and the bits that do.
fn differences(made: &[u8], stored: &[u8]) -> Option<String> {
    let byte = |bytes: &[u8], place: usize| bytes.get(place).copied().unwrap_or(0);
    let all = (0..made.len().max(stored.len()))
        .map(|place| (place, byte(made, place) ^ byte(stored, place)));
    let words = Vec::from_iter(
        all.filter(|&(_, bits)| bits != 0).map(|(place, bits)| format!("{place}:{bits:02X}")),
    );
    (!words.is_empty()).then(|| words.join(" "))
}
