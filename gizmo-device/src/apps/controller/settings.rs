//! The settings of the knobs and buttons, the wave envelope and the random LFO.

use gizmo_ui::text;
use midi_wire::U14;

use crate::EXTRAS;
use crate::settings::{Spec, Style, settings};

/// The values of a control's type.
pub(super) mod kind {
    pub const OFF: u8 = 0;
    pub const CC: u8 = 1;
    pub const NRPN: u8 = 2;
    pub const RPN: u8 = 3;
    pub const PC: u8 = 4;
    pub const BEND: u8 = 5;
    pub const AFTERTOUCH: u8 = 6;
    pub const A_VOLTAGE: u8 = 7;
    pub const B_VOLTAGE: u8 = 8;
}

/// Both boards store a type in the same four bits.
const TYPES: Spec = Spec {
    max: if EXTRAS { kind::B_VOLTAGE } else { kind::PC } as i16,
    words: match EXTRAS {
        true => text!("OFF|CC|NRPN|RPN|PC|BEND|AFTERTOUCH|A VOLTAGE|B VOLTAGE"),
        false => text!("OFF|CC|NRPN|RPN|PC"),
    },
    style: Style::Names,
    ..Spec::range(0, kind::B_VOLTAGE as i16)
};
const NUMBERS: Spec = Spec::range(0, U14::MAX.get() as i16);
/// Wide enough for a bend. The other types use 0 to 127, and a parameter also [`STEP`].
const VALUES: Spec = Spec::optional(U14::MIN.signed(), U14::MAX.signed());
pub(super) const NO_VALUE: i16 = VALUES.min;
pub(super) const STEP: i16 = 128;

const LEVELS: Spec = Spec::range(0, 127);
const LENGTHS: Spec = Spec::optional(0, 254);
/// The LFO's length when it is HIGH.
pub(super) const ENDLESS: u8 = 255;

settings! { KEYS:
    /// What the left knob sends
    LEFT_TYPE("controller.left.type", "") = TYPES.at(110);
    /// Its CC (up to 119), NRPN or RPN
    LEFT_NUMBER("controller.left.number", "") = NUMBERS.at(114);
    /// What the right knob sends
    RIGHT_TYPE("controller.right.type", "") = TYPES.at(128);
    /// Its CC (up to 119), NRPN or RPN
    RIGHT_NUMBER("controller.right.number", "") = NUMBERS.at(132);
    /// What the Middle button sends
    MIDDLE_TYPE("controller.middle.type", "") = TYPES.at(146);
    /// Its CC (up to 119), NRPN or RPN
    MIDDLE_NUMBER("controller.middle.number", "") = NUMBERS.at(150);
    /// Its value when pressed: 0-127, 128 to decrement an NRPN or RPN, or any bend
    MIDDLE_FIRST("controller.middle.first", "") = VALUES.at(164);
    /// Its value when pressed again
    MIDDLE_SECOND("controller.middle.second", "") = VALUES.at(179);
    /// What the Select button sends
    SELECT_TYPE("controller.select.type", "") = TYPES.at(194);
    /// Its CC (up to 119), NRPN or RPN
    SELECT_NUMBER("controller.select.number", "") = NUMBERS.at(198);
    /// Its value when pressed: 0-127, 128 to increment an NRPN or RPN, or any bend
    SELECT_FIRST("controller.select.first", "") = VALUES.at(212);
    /// Its value when pressed again
    SELECT_SECOND("controller.select.second", "") = VALUES.at(227);
    /// Which screen `--app controller` opens
    LAUNCH("controller.screen", "") = Spec::names(3, text!("GO|WAVE|RANDOM")).at(521);

    /// What the wave envelope sends
    WAVE_TYPE("wave.type", "") = TYPES.at(336);
    /// Its CC (up to 119), NRPN or RPN
    WAVE_NUMBER("wave.number", "") = NUMBERS.at(340);
    /// What the keys do to the envelope, and whether it loops
    WAVE_MODE("wave.mode", "MODE") = Spec::names(4, text!("GATED|TRIGGERED|LOOPED|FREE")).at(354);
    /// Whether the envelope follows the clock
    WAVE_SYNC("wave.sync", "SYNC|UNSYNC") = Spec::switch().at(356);
    /// Where the envelope's first stage starts
    VALUE_1("wave.value1", "1 VALUE") = LEVELS.at(357);
    /// Its length, in thirty-second notes or sixteenths of a second
    LENGTH_1("wave.length1", "1 LENGTH") = Spec::range(0, 254).at(364);
    /// Where stage 2 starts
    VALUE_2("wave.value2", "2 VALUE") = LEVELS.at(372);
    /// Its length; off ends the envelope
    LENGTH_2("wave.length2", "2 LENGTH") = LENGTHS.at(379);
    /// Where stage 3 starts
    VALUE_3("wave.value3", "3 VALUE") = LEVELS.at(387);
    /// Its length; off ends the envelope
    LENGTH_3("wave.length3", "3 LENGTH") = LENGTHS.at(394);
    /// Where stage 4 starts
    VALUE_4("wave.value4", "4 VALUE") = LEVELS.at(402);
    /// Its length; off ends the envelope
    LENGTH_4("wave.length4", "4 LENGTH") = LENGTHS.at(409);
    /// Where stage 5 starts
    VALUE_5("wave.value5", "5 VALUE") = LEVELS.at(417);
    /// Its length; off ends the envelope
    LENGTH_5("wave.length5", "5 LENGTH") = LENGTHS.at(424);
    /// Where stage 6 starts
    VALUE_6("wave.value6", "6 VALUE") = LEVELS.at(432);
    /// Its length; off ends the envelope
    LENGTH_6("wave.length6", "6 LENGTH") = LENGTHS.at(439);
    /// Where stage 7 starts
    VALUE_7("wave.value7", "7 VALUE") = LEVELS.at(447);
    /// Its length; off ends the envelope
    LENGTH_7("wave.length7", "7 LENGTH") = LENGTHS.at(454);
    /// Where stage 8 starts
    VALUE_8("wave.value8", "8 VALUE") = LEVELS.at(462);
    /// Its length; off ends the envelope
    LENGTH_8("wave.length8", "8 LENGTH") = LENGTHS.at(469);

    /// What the random LFO sends
    RANDOM_TYPE("random.type", "") = TYPES.at(477);
    /// Its CC (up to 119), NRPN or RPN
    RANDOM_NUMBER("random.number", "") = NUMBERS.at(481);
    /// What the keys do to the LFO; sh is sample and hold
    RANDOM_MODE("random.mode", "MODE") = Spec::names(
        8,
        text!("GATED|TRIGGERED|NOT RESET|FREE|SH GATED|SH TRIGGERED|SH NOT RESET|SH FREE")
    ).at(495);
    /// How far each value may lie from the one before
    RANDOM_RANGE("random.range", "RANGE") = Spec::range(1, 127).default(127).at(498);
    /// The first value lies within the range of this
    RANDOM_INITIAL("random.initial", "INITIAL VALUE") = LEVELS.default(64).at(505);
    /// The time from one value to the next, in clock pulses or 48ths of a second; high is for ever
    RANDOM_LENGTH("random.length", "LENGTH") =
        Spec::range(0, ENDLESS as i16).shown(Style::HighWord, text!("HIGH")).at(512);
    /// Whether the LFO follows the clock
    RANDOM_SYNC("random.sync", "SYNC|UNSYNC") = Spec::switch().at(520);
}
