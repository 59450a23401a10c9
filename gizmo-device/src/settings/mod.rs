//! Settings, each declared once. Its menu item, its stored form, its `--set` key and its line in
//! the reference table all come from that declaration.

mod spec;

use gizmo_ui::{Rom, Text};
use midi_wire::Channel;

pub(crate) use self::spec::{Spec, Style};
use crate::memory::OPTIONS_BYTES;

/// A setting, made by [`settings!`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    pub spec: Rom<Spec>,
    /// What its menu item says. One that cycles in place has a label for each value.
    pub label: Text,
}

/// A setting's name on the command line.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "sim"), allow(dead_code))]
pub(crate) struct Key {
    /// Empty for a part of a list, which has no key of its own.
    pub name: &'static str,
    pub help: &'static str,
    /// The values' names with `|` between, where the screen's won't do. Other spellings of a name
    /// follow it after `=`.
    pub words: &'static str,
    /// More than one makes a list, in which the lowest value marks an unused place. A note value and
    /// a number make a duration instead: the number is milliseconds, and wins unless it is its lowest.
    pub parts: &'static [Setting],
}

/// Declares settings, and a table of their keys. The doc comment is the key's help text, and a
/// `+ [...]` at the end adds keys that are lists.
///
/// The bit offsets are the stored format, and never change. These ranges are given out:
///
/// | Bits | Owner |
/// |---|---|
/// | 0-84 | Options |
/// | 85-100 | Arpeggiator |
/// | 101-109 | Sequencer (7), recorder (1), gauge (1) |
/// | 110-241 | Controller |
/// | 242-327 | Effects |
/// | 328-335 | Arpeggiator (6); an Uno stores no further |
/// | 336-1023 | Mega only: wave and LFO to 543, splitter to 575, thru to 687, synth to 695, measure to 711 |
macro_rules! settings {
    ($keys:ident: $(
        $(#[doc = $help:literal])*
        $name:ident($key:literal, $label:literal $(, $words:expr)?) = $spec:expr;
    )* $(+ [$($list:expr),* $(,)?])?) => {
        $(
            $(#[doc = $help])*
            pub(crate) const $name: $crate::settings::Setting = $crate::settings::Setting {
                spec: gizmo_ui::rom!($crate::settings::Spec = $spec),
                label: gizmo_ui::text!($label),
            };
        )*

        #[cfg_attr(not(feature = "sim"), allow(dead_code))]
        pub(crate) const $keys: &[$crate::settings::Key] = &[
            $($crate::settings::Key {
                name: $key,
                help: concat!($($help),*),
                words: [$($words,)? ""][0],
                parts: &[$name],
            },)*
            $($($list),*)?
        ];
    };
}
pub(crate) use settings;

/// Every setting's value, packed as it is stored. All zeros is the factory defaults.
#[derive(Debug)]
pub(crate) struct Settings {
    /// In force now, including whatever is being dialled.
    live: [u8; OPTIONS_BYTES],
    /// What the player has chosen to keep, and so what goes to the EEPROM.
    pub kept: [u8; OPTIONS_BYTES],
}

impl Settings {
    pub const fn new() -> Self {
        Self { live: [0; OPTIONS_BYTES], kept: [0; OPTIONS_BYTES] }
    }

    #[inline(always)]
    pub fn get(&self, setting: Setting) -> i16 {
        self.value_of(setting.spec)
    }

    /// For a range within 0 to 255.
    #[inline(always)]
    pub fn byte(&self, setting: Setting) -> u8 {
        self.get(setting) as u8
    }

    #[inline(always)]
    pub fn is_on(&self, setting: Setting) -> bool {
        self.byte(setting) != 0
    }

    /// `None` for a value outside 1 to 16.
    #[inline(always)]
    pub fn channel(&self, setting: Setting) -> Option<Channel> {
        Channel::from_number(self.byte(setting))
    }

    pub fn value_of(&self, spec: Rom<Spec>) -> i16 {
        spec.get().read(&self.live)
    }

    pub fn set(&mut self, spec: Rom<Spec>, value: i16) {
        write(&mut self.live, spec, value);
    }

    pub fn keep(&mut self, spec: Rom<Spec>, value: i16) {
        write(&mut self.kept, spec, value);
    }

    /// Puts what was kept in force.
    pub fn restore(&mut self) {
        self.live = self.kept;
    }
}

#[inline(never)]
fn write(bytes: &mut [u8; OPTIONS_BYTES], spec: Rom<Spec>, value: i16) {
    spec.get().write(bytes, value);
}
