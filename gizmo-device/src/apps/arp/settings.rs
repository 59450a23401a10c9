//! The arpeggiator's settings, which the `arp` and `euclid` effects share.

use gizmo_apps::arp::{self, Order, Rhythm, Variations};
use gizmo_shell::Record;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::{NONE, Value};

use crate::areas;
use crate::sizes::EXTRAS;

const PATTERN_NAMES: Text = match EXTRAS {
    true => {
        text!("↑|↓|↕|RANDOM|ASSIGN|CHORD|0|1|2|3|4|5|6|7|8|9|↓↑|CONVERGE|THUMB|WALK|+↕|CHORD HOLD")
    }
    false => NONE,
};
pub const TRANSPOSING: u8 = Channel::COUNT + 1;
const EACH: i16 = 129;
const VELOCITIES: Spec = match EXTRAS {
    true => Spec::range(0, EACH).shown(Style::HighWords, text!("FREE|EACH")),
    false => Spec::range(0, 128).shown(Style::HighWord, text!("FREE")),
};

settings! { KEYS:
    [areas::ARP]
    /// A preset, or one of the ten saved arpeggios
    PATTERN(
        "arp.pattern",
        "PATTERN",
        "up|down|up-down|random|assign|chord|0|1|2|3|4|5|6|7|8|9|\
        down-up|converge|thumb|walk|up-down-plus|chord-hold"
    ): Pick = Spec::names(16, PATTERN_NAMES).extended(21, areas::MORE_PATTERNS, 0);
    /// How many octaves are added above the chord
    OCTAVES("arp.octaves", "OCTAVES"): u8 = Spec::range(0, arp::Settings::MAX_OCTAVES as i16);
    /// The velocity of every note; free takes that of the chord's first key, and each its own key's
    VELOCITY("arp.velocity", "VELOCITY"): u8 = VELOCITIES.default(128);
    /// Whether the chord plays on after its keys are up
    LATCH("arp.latch", "LATCH"): bool = Spec::switch();
    [areas::MORE_ARP]
    /// For how many milliseconds after a step a new chord still gets that step
    CATCH("arp.catch", "CATCH"): Option<u8> = Spec::optional(0, 50).default(30);
    /// Whether each note also sounds an octave up
    DOUBLES("arp.double", "DOUBLE"): bool = Spec::switch();
    /// Whether the clock waits for the first key
    ARMS("arp.arm-clock", "ARM CLOCK"): bool = Spec::switch();
    [areas::ARP_KEYBOARD]
    /// In performance mode, the channel that keys play on (out is the default one), or transpose
    KEYBOARD("arp.keyboard", "KEYBOARD", "out|transpose"): u8 = Spec::channels(1, text!("OUT|TRAN"));
    [areas::ARP_RHYTHM]
    /// Whether the arpeggio rests where the Euclidean rhythm does
    RESTS("arp.rhythm", "RHYTHM"): bool = Spec::names(2, text!("OFF|EUCLID"));
    [areas::EUCLID]
    /// How many steps of the Euclidean rhythm are hits
    HITS("euclid.hits", "HITS"): u8 = Spec::range(0, 32).default(3);
    /// How many steps it has
    STEPS("euclid.steps", "STEPS"): u8 = Spec::range(1, 32).default(8);
    /// How many steps into itself it begins
    ROTATE("euclid.rotate", "ROTATE"): u8 = Spec::range(0, 31);
}

/// The menu of the Euclidean rhythm.
pub const RHYTHM_MENU: Menu =
    menu![Item::dial(RESTS), Item::dial(HITS), Item::dial(STEPS), Item::dial(ROTATE)];

/// One of the first six orders, then of the saved arpeggios, then of the later orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick(pub u8);

impl Pick {
    const FIRST_SAVED: u8 = Order::Pattern as u8;
    pub const SAVED: u8 = 10;

    pub const fn preset(order: Order) -> Self {
        Self(order as u8 + if order as u8 > Self::FIRST_SAVED { Self::SAVED - 1 } else { 0 })
    }

    pub const fn of_saved(index: u8) -> Self {
        Self(Self::FIRST_SAVED + index)
    }

    pub fn order(self) -> Order {
        let number = match self.0.checked_sub(Self::FIRST_SAVED + Self::SAVED) {
            Some(later) if EXTRAS => Order::DownUp as u8 + later,
            _ => self.0.min(Self::FIRST_SAVED),
        };
        number.try_into().unwrap_or(Order::Pattern)
    }

    #[inline(always)]
    pub fn saved(self) -> Option<Record> {
        let index = self.0.checked_sub(Self::FIRST_SAVED);
        index.filter(|&index| !EXTRAS || index < Self::SAVED).map(Record::Arpeggio)
    }
}

impl Value for Pick {
    fn from_number(number: i16) -> Self {
        Self(number as u8)
    }

    fn number(self) -> i16 {
        self.0.into()
    }
}

/// All but the channel.
#[inline(always)]
pub fn for_engine(settings: &Settings) -> arp::Settings {
    let mut engine = arp::Settings::default();
    engine.order = settings.get(PATTERN).order();
    engine.octaves = settings.get(OCTAVES);
    engine.velocity = U7::new(settings.get(VELOCITY));
    engine.latch = settings.get(LATCH);
    engine.length = settings.get(options::LENGTH);
    engine.catch_millis = settings.get(CATCH);
    engine
}

pub fn variations(settings: &Settings) -> Variations {
    let mut variations = Variations::default();
    variations.rhythm = settings.get(RESTS).then(|| rhythm(settings));
    variations.doubles = settings.get(DOUBLES);
    variations.keeps_velocities = settings.get(VELOCITY) == EACH as u8;
    variations
}

pub fn rhythm(settings: &Settings) -> Rhythm {
    Rhythm::new(settings.get(HITS), settings.get(STEPS), settings.get(ROTATE))
}
