//! The effects that play on steps. Their settings are the arpeggiator's.

use gizmo_apps::effects::arp::Arp;
use gizmo_apps::effects::euclid::{self, Euclid};
use gizmo_shell::Record;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;

use crate::apps::arp::settings::*;
use crate::apps::effects::{Effect, Names, Number, Timing, show};

impl Effect for Arp {
    const NUMBER: Number = Number::ours(1);
    const NAMES: Names = crate::names!("arp", "ARP", "↑");
    const KEYS: &[Key] = &[];
    const TIMING: Timing = Timing::Steps;
    const POTS: Option<[Part; 2]> = Some([PATTERN.part(), options::LENGTH.part()]);
    const MENU: Menu = menu![
        Item::dial(PATTERN),
        Item::dial(OCTAVES),
        Item::dial(VELOCITY),
        Item::dial(LATCH),
        Item::dial(CATCH),
        Item::submenu(RESTS.label(), RHYTHM_MENU),
        Item::dial(DOUBLES),
        Item::dial(options::SPEED),
        Item::dial(options::LENGTH)
    ];

    fn new(owner: u8, seed: u16) -> Self {
        Self::new(seed, owner)
    }

    fn configure(&mut self, settings: &Settings) {
        self.configure(for_engine(settings), variations(settings));
    }

    fn document(&mut self, settings: &Settings) -> Option<(Record, &mut [u8])> {
        Some((settings.get(PATTERN).saved()?, self.pattern_mut().as_bytes_mut()))
    }

    fn is_ringing(&self) -> bool {
        false
    }
}

impl Effect for Euclid {
    const NUMBER: Number = Number::ours(3);
    const NAMES: Names = crate::names!("euclid", "EUCLID", ":");
    const KEYS: &[Key] = &[];
    const TIMING: Timing = Timing::Steps;
    const POTS: Option<[Part; 2]> = Some([HITS.part(), ROTATE.part()]);
    const MENU: Menu = menu![
        Item::dial(HITS),
        Item::dial(STEPS),
        Item::dial(ROTATE),
        Item::dial(options::SPEED),
        Item::dial(options::LENGTH),
        show(Euclid::NUMBER)
    ];

    fn new(owner: u8, _: u16) -> Self {
        Self::new(owner)
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = euclid::Settings::default();
        own.rhythm = rhythm(settings);
        own.length = settings.get(options::LENGTH);
        own.catch_millis = settings.get(CATCH);
        self.configure(own);
    }

    /// Sixteen steps to a row. A hit is two lights high, and a light above marks the latest step.
    fn draw(&self, frame: &mut Frame) {
        let rhythm = self.settings().rhythm;
        for step in 0..rhythm.steps {
            let (x, top) = (step % Frame::WIDTH, step / Frame::WIDTH * 3 + 1);
            frame.set(x, top, step == self.position());
            frame.set(x, top + 1, rhythm.is_hit(step.into()));
            frame.set(x, top + 2, true);
        }
    }

    fn is_ringing(&self) -> bool {
        false
    }
}
