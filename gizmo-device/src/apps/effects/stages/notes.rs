//! The effects that change each note as it comes.

use gizmo_apps::effects::chance::{self, Chance};
use gizmo_apps::effects::chord::{self, Chord};
use gizmo_apps::effects::hold::{self, Hold};
use gizmo_apps::effects::humanize::{self, Humanize};
use gizmo_apps::effects::velocity::{self, Curve, Velocity};
use gizmo_apps::effects::zone::{self, Zone};
use gizmo_clock::NoteSpeed;
use gizmo_shell::options::{LAST_NOTE_VALUE, SPEED_WORDS};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;

use crate::apps::effects::settings::{SCALE_FOLLOW, SCALE_KIND, SCALE_ROOT, SCALE_USER, for_scale};
use crate::apps::effects::{Effect, Names, Number, Timing};
use crate::areas;

settings! { ZONE_KEYS:
    [areas::ZONE]
    /// The lowest key that goes on down the chain
    ZONE_LOW("zone.low", "LOWEST KEY"): Note = Spec::range(0, 127);
    /// The highest
    ZONE_HIGH("zone.high", "HIGHEST KEY"): Note = Spec::range(0, 127).default(59);
    /// The channel for those keys
    ZONE_CHANNEL("zone.channel", "CHANNEL"): Option<Channel> =
        Spec::optional(1, 16).shown(Style::LowWord, text!("OUT"));
}

impl Effect for Zone {
    const NUMBER: Number = Number::ours(0);
    const NAMES: Names = crate::names!("zone", "ZONE", "Z");
    const KEYS: &[Key] = ZONE_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const MENU: Menu = menu![Item::dial(ZONE_LOW), Item::dial(ZONE_HIGH), Item::dial(ZONE_CHANNEL)];

    fn new(_: u8, _: u16) -> Self {
        Self::new()
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = zone::Settings::default();
        own.low = settings.get(ZONE_LOW);
        own.high = settings.get(ZONE_HIGH);
        own.channel = settings.get(ZONE_CHANNEL);
        self.configure(own);
    }
}

settings! { CHORD_KEYS:
    [areas::CHORD]
    /// How many notes the scale's chord on each key has
    CHORD_SIZE("chord.size", "SIZE"): u8 = Spec::range(3, 4);
    /// How many of its lowest notes go up an octave
    CHORD_INVERSION("chord.inversion", "INVERSION"): u8 = Spec::range(0, 3);
}

impl Effect for Chord {
    const NUMBER: Number = Number::ours(2);
    const NAMES: Names = crate::names!("chord", "CHORD", "C");
    const KEYS: &[Key] = CHORD_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const POTS: Option<[Part; 2]> = Some([SCALE_ROOT.part(), SCALE_KIND.part()]);
    const MENU: Menu = menu![
        Item::dial(CHORD_SIZE),
        Item::dial(CHORD_INVERSION),
        Item::dial(SCALE_ROOT),
        Item::dial(SCALE_KIND),
        Item::dial(SCALE_FOLLOW),
        Item::dial(SCALE_USER)
    ];

    fn new(_: u8, _: u16) -> Self {
        Self::new()
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = chord::Settings::default();
        own.scale = for_scale(settings);
        own.size = settings.get(CHORD_SIZE);
        own.inversion = settings.get(CHORD_INVERSION);
        self.configure(own);
    }

    fn fan_out(&self) -> u8 {
        self.settings().size
    }
}

settings! { CHANCE_KEYS:
    [areas::CHANCE]
    /// Each note's chance of getting through
    CHANCE_PERCENT("chance.percent", "PERCENT"): u8 = Spec::range(0, 100).default(75);
}

impl Effect for Chance {
    const NUMBER: Number = Number::ours(4);
    const NAMES: Names = crate::names!("chance", "CHANCE", "?");
    const KEYS: &[Key] = CHANCE_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const MENU: Menu = menu![Item::dial(CHANCE_PERCENT)];

    fn new(_: u8, seed: u16) -> Self {
        Self::new(seed)
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = chance::Settings::default();
        own.percent = settings.get(CHANCE_PERCENT);
        self.configure(own);
    }
}

settings! { HUMANIZE_KEYS:
    [areas::HUMANIZE]
    /// The most that a note's velocity changes, either way
    HUMANIZE_VELOCITY("humanize.velocity", "VELOCITY"): u8 = Spec::range(0, 63).default(10);
    /// The most milliseconds that it comes late
    HUMANIZE_TIME("humanize.time", "TIME"): u8 = Spec::range(0, 63).default(10);
    /// The most semitones that it moves, either way
    HUMANIZE_PITCH("humanize.pitch", "PITCH"): u8 = Spec::range(0, 24);
}

impl Effect for Humanize {
    const NUMBER: Number = Number::ours(5);
    const NAMES: Names = crate::names!("humanize", "HUMANIZE", "U");
    const KEYS: &[Key] = HUMANIZE_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const MENU: Menu =
        menu![Item::dial(HUMANIZE_VELOCITY), Item::dial(HUMANIZE_TIME), Item::dial(HUMANIZE_PITCH)];

    fn new(owner: u8, seed: u16) -> Self {
        Self::new(seed, owner)
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = humanize::Settings::default();
        own.velocity = settings.get(HUMANIZE_VELOCITY);
        own.millis = settings.get(HUMANIZE_TIME);
        own.pitch = settings.get(HUMANIZE_PITCH);
        self.configure(own);
    }
}

settings! { VELOCITY_KEYS:
    [areas::VELOCITY]
    /// What the softest velocity becomes
    VELOCITY_LOW("velocity.low", "SOFTEST"): U7 = Spec::range(1, 127);
    /// What the hardest becomes
    VELOCITY_HIGH("velocity.high", "HARDEST"): U7 = Spec::range(1, 127).default(127);
    /// What lies between; soft suits a soft touch, and so is louder
    VELOCITY_CURVE("velocity.curve", "CURVE"): Curve = Spec::names(3, text!("LINEAR|SOFT|HARD"));
}

impl Effect for Velocity {
    const NUMBER: Number = Number::ours(6);
    const NAMES: Names = crate::names!("velocity", "VELOCITY", "V");
    const KEYS: &[Key] = VELOCITY_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const MENU: Menu =
        menu![Item::dial(VELOCITY_LOW), Item::dial(VELOCITY_HIGH), Item::dial(VELOCITY_CURVE)];

    fn new(_: u8, _: u16) -> Self {
        Self::new()
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = velocity::Settings::default();
        own.low = settings.get(VELOCITY_LOW);
        own.high = settings.get(VELOCITY_HIGH);
        own.curve = settings.get(VELOCITY_CURVE);
        self.configure(own);
    }
}

settings! { HOLD_KEYS:
    [areas::HOLD]
    /// Whether notes last for a note value, until the next chord, or while the pedal is down
    HOLD_MODE("hold.mode", "MODE"): hold::Mode = Spec::names(3, text!("LENGTH|LATCH|PEDAL"));
    /// That note value
    HOLD_LENGTH("hold.length", "LENGTH", SPEED_WORDS): NoteSpeed =
        Spec::range(0, LAST_NOTE_VALUE).styled(Style::NoteValue).default(6);
}

impl Effect for Hold {
    const NUMBER: Number = Number::ours(7);
    const NAMES: Names = crate::names!("hold", "HOLD", "H");
    const KEYS: &[Key] = HOLD_KEYS;
    const TIMING: Timing = Timing::Pulses;
    const MENU: Menu = menu![Item::dial(HOLD_MODE), Item::dial(HOLD_LENGTH)];

    fn new(owner: u8, _: u16) -> Self {
        Self::new(owner)
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = hold::Settings::default();
        own.mode = settings.get(HOLD_MODE);
        own.length = settings.get(HOLD_LENGTH);
        self.configure(own);
    }
}
