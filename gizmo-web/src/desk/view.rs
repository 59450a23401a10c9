//! What the page shows, apart from the grids.

use gizmo_device::catalog::{self, Key};
use gizmo_device::image::{Record, Scene};
use gizmo_files::memory::{self, document};
use midi_wire::{Note, names};
use serde_json::{Map, Value, json};

use super::patches::PATCHES;
use super::{Desk, data};
use crate::order::Place;

pub(super) const CHAIN: &str = "effects.chain";
/// A setting with more values than this is typed.
const MOST_CHOICES: usize = 1024;

pub(super) fn catalog() -> Value {
    let setting = |key: Key| {
        let choices = key.choices().map(|all| Vec::from_iter(all.take(MOST_CHOICES + 1)));
        let choices = choices.filter(|choices| choices.len() <= MOST_CHOICES);
        json!({ "key": key.name(), "help": key.help(), "values": key.values(), "usual": key.default_value(), "choices": choices })
    };
    let chain = catalog::key(CHAIN).ok();
    json!({
        "apps": Vec::from_iter(catalog::apps()),
        "settings": Vec::from_iter(catalog::keys().map(setting)),
        "stages": Vec::from_iter(chain.into_iter().flat_map(Key::words).skip(1)),
        "mostStages": chain.map_or(0, |chain| chain.nrpns().len()),
        "patches": Vec::from_iter(PATCHES.iter().map(|patch| [patch.name, patch.about])),
        "kinds": document::KINDS,
        "notes": Vec::from_iter((0..128).map(|key| names::note(Note::masked(key)).to_string())),
    })
}

impl Desk {
    pub(super) fn view(&self) -> Value {
        let (memory, in_force) = (&self.now.memory, &self.now.in_force);
        let settings =
            Map::from_iter(in_force.values().map(|(key, value)| (key.name().into(), value.into())));
        let chain = in_force.get(CHAIN).unwrap_or_default();
        let record = |record| {
            let kind = document::open(record, &data(memory, record)).map(|it| it.kind());
            json!({ "place": Place::of(record), "name": record.to_string(), "kind": kind, "summary": memory::summary(memory, record) })
        };
        json!({
            "settings": settings,
            "chain": Vec::from_iter(chain.split(',').filter(|&stage| stage != "off")),
            "records": Vec::from_iter(memory.records().filter(|&it| it != Record::Options).map(record)),
            "scenes": Vec::from_iter((0..Scene::COUNT).map(|number| memory.scene(number).ok().map(in_words))),
            "running": self.running,
            "canUndo": !self.undos.is_empty(),
            "canRedo": !self.redos.is_empty(),
        })
    }
}

fn in_words(scene: Scene) -> String {
    let slot = scene.slot.map(|slot| format!("slot {slot}"));
    let settings = scene.settings.iter().map(|(key, value)| format!("{key}={value}"));
    let app = scene.app.clone().unwrap_or("no application".into());
    Vec::from_iter([app].into_iter().chain(slot).chain(settings)).join(", ")
}
