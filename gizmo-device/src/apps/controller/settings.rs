//! The settings of the knobs and buttons, the wave envelope and the random LFO.

use gizmo_shell::prelude::*;
use midi_wire::U14;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::areas;
use crate::sizes::EXTRAS;

/// What a control sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Kind {
    #[default]
    Off,
    Cc,
    Nrpn,
    Rpn,
    Pc,
    Bend,
    Aftertouch,
    AVoltage,
    BVoltage,
    Note,
}

/// The controller's screens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Go {
    #[default]
    Hands,
    Wave,
    Random,
}

/// What the keys do to the envelope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum WaveMode {
    #[default]
    Gated,
    Triggered,
    Looped,
    Free,
    Faded,
}

/// What they do to the LFO, which may sample and hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum RandomMode {
    #[default]
    Gated,
    Triggered,
    NotReset,
    Free,
    HeldGated,
    HeldTriggered,
    HeldNotReset,
    HeldFree,
}

/// Both boards store a type in the same four bits.
const BUTTON_TYPES: Spec = Spec::range(0, Kind::Note as i16)
    .up_to(if EXTRAS { Kind::Note } else { Kind::Pc } as i16)
    .shown(
        Style::Names,
        match EXTRAS {
            true => text!("OFF|CC|NRPN|RPN|PC|BEND|AFTERTOUCH|A VOLTAGE|B VOLTAGE|NOTE"),
            false => text!("OFF|CC|NRPN|RPN|PC"),
        },
    );
const TYPES: Spec = if EXTRAS { BUTTON_TYPES.up_to(Kind::BVoltage as i16) } else { BUTTON_TYPES };
const NUMBERS: Spec = Spec::range(0, U14::MAX.get() as i16);
/// Wide enough for a bend. The other types use 0 to 127, and a parameter also [`STEP`].
const VALUES: Spec = Spec::optional(U14::MIN.signed(), U14::MAX.signed());
pub(super) const NO_VALUE: i16 = U14::MIN.signed() - 1;
pub(super) const STEP: i16 = 128;

const LEVELS: Spec = Spec::range(0, 127);
const LENGTHS: Spec = Spec::optional(0, 254);
/// The LFO's length when it is HIGH.
pub(super) const ENDLESS: u8 = 255;

settings! { KEYS:
    [areas::CONTROLS]
    /// What the left knob sends
    LEFT_TYPE("controller.left.type", ""): Kind = TYPES;
    /// Its CC (up to 119), NRPN or RPN
    LEFT_NUMBER("controller.left.number", ""): U14 = NUMBERS;
    /// What the right knob sends
    RIGHT_TYPE("controller.right.type", ""): Kind = TYPES;
    /// Its CC (up to 119), NRPN or RPN
    RIGHT_NUMBER("controller.right.number", ""): U14 = NUMBERS;
    /// What the Middle button sends
    MIDDLE_TYPE("controller.middle.type", ""): Kind = BUTTON_TYPES;
    /// Its CC (up to 119), NRPN, RPN or key
    MIDDLE_NUMBER("controller.middle.number", ""): U14 = NUMBERS;
    /// Its value when pressed: 0-127, 128 to decrement an NRPN or RPN, or any bend
    MIDDLE_FIRST("controller.middle.first", ""): i16 = VALUES;
    /// Its value when pressed again
    MIDDLE_SECOND("controller.middle.second", ""): i16 = VALUES;
    /// What the Select button sends
    SELECT_TYPE("controller.select.type", ""): Kind = BUTTON_TYPES;
    /// Its CC (up to 119), NRPN, RPN or key
    SELECT_NUMBER("controller.select.number", ""): U14 = NUMBERS;
    /// Its value when pressed: 0-127, 128 to increment an NRPN or RPN, or any bend
    SELECT_FIRST("controller.select.first", ""): i16 = VALUES;
    /// Its value when pressed again
    SELECT_SECOND("controller.select.second", ""): i16 = VALUES;
    [areas::MORE_CONTROLS]
    /// Which screen `--app controller` opens
    LAUNCH("controller.screen", ""): Go = Spec::names(3, text!("GO|WAVE|RANDOM"));
    /// Whether the Middle button sends its first value as it goes down, and its second as it comes up
    MIDDLE_HOLDS("controller.middle.held", "M WHILE HELD|M TOGGLE"): bool = Spec::switch();
    /// The same for the Select button
    SELECT_HOLDS("controller.select.held", "R WHILE HELD|R TOGGLE"): bool = Spec::switch();

    [areas::MODULATION]
    /// What the wave envelope sends
    WAVE_TYPE("wave.type", ""): Kind = TYPES;
    /// Its CC (up to 119), NRPN or RPN
    WAVE_NUMBER("wave.number", ""): U14 = NUMBERS;
    /// What the keys do to the envelope, and whether it loops
    WAVE_MODE("wave.mode", "MODE"): WaveMode = Spec::names(4, text!("GATED|TRIGGERED|LOOPED|FREE|FADED")).extended(4, areas::MORE_WAVE_MODES, 0);
    /// Whether the envelope follows the clock
    WAVE_SYNC("wave.sync", "SYNC|UNSYNC"): bool = Spec::switch();
    /// Where the envelope's first stage starts
    VALUE_1("wave.value1", "1 VALUE"): U7 = LEVELS;
    /// Its length, in thirty-second notes or sixteenths of a second
    LENGTH_1("wave.length1", "1 LENGTH"): Option<u8> = Spec::range(0, 254);
    /// Where stage 2 starts
    VALUE_2("wave.value2", "2 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_2("wave.length2", "2 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 3 starts
    VALUE_3("wave.value3", "3 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_3("wave.length3", "3 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 4 starts
    VALUE_4("wave.value4", "4 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_4("wave.length4", "4 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 5 starts
    VALUE_5("wave.value5", "5 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_5("wave.length5", "5 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 6 starts
    VALUE_6("wave.value6", "6 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_6("wave.length6", "6 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 7 starts
    VALUE_7("wave.value7", "7 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_7("wave.length7", "7 LENGTH"): Option<u8> = LENGTHS;
    /// Where stage 8 starts
    VALUE_8("wave.value8", "8 VALUE"): U7 = LEVELS;
    /// Its length; off ends the envelope
    LENGTH_8("wave.length8", "8 LENGTH"): Option<u8> = LENGTHS;

    /// What the random LFO sends
    RANDOM_TYPE("random.type", ""): Kind = TYPES;
    /// Its CC (up to 119), NRPN or RPN
    RANDOM_NUMBER("random.number", ""): U14 = NUMBERS;
    /// What the keys do to the LFO; sh is sample and hold
    RANDOM_MODE("random.mode", "MODE"): RandomMode = Spec::names(
        8,
        text!("GATED|TRIGGERED|NOT RESET|FREE|SH GATED|SH TRIGGERED|SH NOT RESET|SH FREE")
    );
    /// How far each value may lie from the one before
    RANDOM_RANGE("random.range", "RANGE"): U7 = Spec::range(1, 127).default(127);
    /// The first value lies within the range of this
    RANDOM_INITIAL("random.initial", "INITIAL VALUE"): U7 = LEVELS.default(64);
    /// The time from one value to the next, in clock pulses or 48ths of a second; high is for ever
    RANDOM_LENGTH("random.length", "LENGTH"): u8 =
        Spec::range(0, ENDLESS as i16).shown(Style::HighWord, text!("HIGH"));
    /// Whether the LFO follows the clock
    RANDOM_SYNC("random.sync", "SYNC|UNSYNC"): bool = Spec::switch();
}
