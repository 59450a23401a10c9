//! Ready-made set-ups, each with someone to play it.

use gizmo_device::image::Record;
use gizmo_device::{EepromSize, catalog};
use gizmo_files::memory::{self, document};

use super::{Desk, data};
use crate::words;

pub(super) const CHORDS: &str = include_str!("../../patches/chords.txt");
const TWO_HANDS: &str = include_str!("../../patches/two-hands.txt");
const MELODY: &str = include_str!("../../patches/melody.txt");
const ROOTS: &str = include_str!("../../patches/roots.txt");
/// The slots that a memory with none of their kind gets.
const SLOTS: &str = include_str!("../../patches/slots.toml");

/// A patch leaves these settings alone.
const BOARDS_OWN: [&str; 4] = ["control", "brightness", "menu-delay", "start.scene"];

pub(super) struct Patch {
    pub name: &'static str,
    pub about: &'static str,
    app: &'static str,
    /// Those that are not the defaults.
    settings: &'static str,
    plays: Plays,
}

enum Plays {
    Script(&'static str),
    /// One of [`SLOTS`].
    Slot(u8),
}

pub(super) const PATCHES: [Patch; 8] = [
    Patch {
        name: "Arpeggio",
        about: "Hold a chord, and it runs up and down",
        app: "arp",
        settings: "arp.pattern=up-down arp.octaves=1 length=80",
        plays: Plays::Script(CHORDS),
    },
    Patch {
        name: "Two hands",
        about: "The left hand is arpeggiated under a lead",
        app: "effects",
        settings: "effects.chain=zone,arp zone.channel=4 arp.pattern=thumb length=70",
        plays: Plays::Script(TWO_HANDS),
    },
    Patch {
        name: "One finger",
        about: "Each key is a chord in C major",
        app: "effects",
        settings: "effects.chain=chord chord.size=4 out=3",
        plays: Plays::Script(ROOTS),
    },
    Patch {
        name: "Echoes",
        about: "Bells that come round on dotted eighths",
        app: "effects",
        settings: "effects.chain=echo echo.delay=1/8. echo.repeats=4 out=6",
        plays: Plays::Script(MELODY),
    },
    Patch {
        name: "Euclid",
        about: "Seven stabs, spread over sixteen steps",
        app: "effects",
        settings: "effects.chain=euclid,humanize euclid.hits=7 euclid.steps=16 length=60 out=4",
        plays: Plays::Script(CHORDS),
    },
    Patch {
        name: "Wandering",
        about: "A walk through the chord, left to chance",
        app: "effects",
        settings: "effects.chain=arp,chance,echo arp.pattern=walk arp.octaves=2 chance.percent=60 echo.delay=1/8. echo.repeats=2 swing=25",
        plays: Plays::Script(CHORDS),
    },
    Patch {
        name: "Sequence",
        about: "Bass, pad and drums on the step sequencer",
        app: "sequencer",
        settings: "swing=12",
        plays: Plays::Slot(0),
    },
    Patch {
        name: "Drums",
        about: "A beat with a fill, on the drum sequencer",
        app: "drums",
        settings: "swing=18 out=10",
        plays: Plays::Slot(1),
    },
];

impl Desk {
    /// Like a scene, it puts its settings in force without saving them.
    pub(super) fn patch(&mut self, index: usize) -> Result<(), String> {
        let patch = PATCHES.get(index).ok_or("There is no such patch")?;
        for key in catalog::keys().filter(|key| !BOARDS_OWN.contains(&key.name())) {
            self.now.in_force.set(key.name(), &key.default_value()).map_err(words)?;
        }
        for (key, value) in patch.settings.split(' ').filter_map(|setting| setting.split_once('='))
        {
            self.now.in_force.set(key, value).map_err(words)?;
        }
        let (script, slot) = match patch.plays {
            Plays::Script(script) => (script, None),
            Plays::Slot(example) => ("", Some(self.slot_like(example)?)),
        };
        self.launch(patch.app, slot, script);
        Ok(())
    }

    /// The first slot of the example's kind, or else an empty one with the example put into it.
    fn slot_like(&mut self, example: u8) -> Result<u8, String> {
        let example =
            data(&memory::from_text(SLOTS.as_bytes(), None).map_err(words)?, Record::Slot(example));
        let kind = |data: &[u8]| document::open(Record::Slot(0), data).map(|it| it.kind());
        let slots = Vec::from_iter(
            (0..EepromSize::Mega.slots()).map(|slot| data(&self.now.memory, Record::Slot(slot))),
        );
        if let Some(own) = slots.iter().position(|slot| kind(slot) == kind(&example)) {
            return Ok(own as u8);
        }
        let empty =
            slots.iter().position(Vec::is_empty).ok_or("This patch needs an empty slot")? as u8;
        self.write(Record::Slot(empty), &example).map(|()| empty)
    }
}
