//! The options that all applications share, and their menu.

use gizmo_clock::{NoteSpeed, Tempo};
use gizmo_ui::{Table, table, text};
use midi_wire::{Channel, Channels, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::menu::{Action, Item, Menu};
pub use crate::output::CvMode;
use crate::output::UNITY_VOLUME;
use crate::settings::{Area, Spec, Style};
use crate::sizes::{self, EXTRAS};
use crate::{menu, settings};

/// For a setting that reads as [`Channels`]: off, 1 to 16, or all.
pub const IN_CHANNELS: Spec = Spec::range(0, 17).shown(Style::EndWords, text!("----|ALLC"));
/// For one that reads as a [`NoteSpeed`].
pub const NOTE_VALUES: Spec = Spec::range(0, NoteSpeed::COUNT as i16 - 1).styled(Style::NoteValue);
/// The words for those.
pub const SPEED_WORDS: &str =
    "1/64t|1/32t|1/32|1/16t|1/16|1/8t|1/8|1/4|1/2t|1/4.|1/2|1/1t|1/2.|1/1|1/1.|2/1";

settings! { KEYS:
    [Area::OPTIONS]
    /// Beats a minute of the internal clock
    TEMPO("tempo", "TEMPO"): Tempo = Spec::range(Tempo::MIN.bpm() as i16, Tempo::MAX.bpm() as i16)
        .default(Tempo::DEFAULT.bpm() as i16);
    /// The length of a step; t is a triplet, and a dot adds half
    SPEED("speed", "NOTE SPEED", SPEED_WORDS): NoteSpeed = NOTE_VALUES.default(4);
    /// How late every second step comes, in percent of a step
    SWING("swing", "SWING"): u8 = Spec::range(0, 100);
    /// How long a note lasts, in percent of a step
    LENGTH("length", "LENGTH"): u8 = Spec::range(0, 100).default(100);
    /// The channel that applications listen to
    IN("in", "IN MIDI", "off|omni=all"): Channels = IN_CHANNELS.default(1);
    /// The channel that applications play on
    OUT("out", "OUT MIDI"): Option<Channel> = Spec::optional(1, 16).default(1);
    /// The channel for remote control
    CONTROL("control", "CONTROL MIDI"): Option<Channel> = Spec::optional(1, 16);
    /// Whose clock is followed, and which one goes out
    CLOCK("clock", "CLOCK"): ClockMode = Spec::names(5, text!("USE|CONSUME|IGNORE|GENERATE|BLOCK"))
        .default(ClockMode::Ignore as i16);
    /// The note that the sequencer and recorder click with
    CLICK("click", "CLICK|NO CLICK"): Option<Note> = Spec::optional(0, 127);
    /// The click's velocity
    CLICK_VELOCITY("click.velocity", ""): U7 = Spec::range(1, 127).default(100);
    /// The brightness of the display
    BRIGHTNESS("brightness", "BRIGHTNESS"): u8 = Spec::range(1, 16).default(4);
    /// Semitones added to the notes that applications play
    TRANSPOSE("transpose", "TRANSPOSE"): i8 = Spec::range(-60, 60).default(0);
    /// What the velocity of those notes is multiplied by
    VOLUME("volume", "VOLUME", "1/8|1/4|1/2|1|2|4|8"): u8 = Spec::names(7, text!("⅛|¼|½|1|2|4|8"))
        .default(UNITY_VOLUME as i16);
    /// Sends out one clock in this many
    DIVIDE("divide", "DIVIDE", "off=1"): u8 = Spec::optional(2, 16);
    /// Seconds before a menu's text starts to scroll
    MENU_DELAY("menu-delay", "MENU DELAY", "0|1/8|1/4|1/3|1/2|1|2|3|4|8|never"): u8 =
        Spec::names(11, text!("0|⅛|¼|⅓|½|1|2|3|4|8|∞")).default(5);
    /// Whether notes also go out as control voltage and gate, and what the second voltage follows
    CV("cv", "CV+VELOCITY|CV+AFTERTOUCH|NO CV"): CvMode =
        Spec::names(3, text!("OFF|VELOCITY|AFTERTOUCH"));
}

/// Each menu delay in milliseconds; past the end, text never scrolls.
pub(crate) const MENU_DELAYS: Table<u16> =
    table!(u16 = [0, 125, 250, 333, 500, 1000, 2000, 3000, 4000, 8000]);

/// The options menu.
pub const MENU: Menu = menu![
    Item::dial(TEMPO),
    Item::dial(SPEED),
    Item::dial(SWING),
    Item::dial(TRANSPOSE).only_if(EXTRAS),
    Item::dial(VOLUME).only_if(EXTRAS),
    Item::dial(LENGTH),
    Item::dial(IN),
    Item::dial(OUT),
    Item::dial(CONTROL),
    Item::dial(CLOCK),
    Item::dial(DIVIDE).only_if(EXTRAS),
    Item { label: CLICK.label(), action: Action::Click },
    Item::dial(BRIGHTNESS),
    Item::dial(MENU_DELAY).only_if(EXTRAS),
    Item::cycle(CV).only_if(sizes::CV),
    Item::caption(text!(concat!("GIZMO ", env!("CARGO_PKG_VERSION"), " AFTER SEAN LUKE'S GIZMO"))),
];

/// The item that leads here, from the root menu or an application's.
pub const ITEM: Item = Item::submenu(text!("OPTIONS"), MENU);

/// The value of the Clock option.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[non_exhaustive]
#[repr(u8)]
pub enum ClockMode {
    /// An outside clock is followed and passed on.
    Use,
    /// It is followed, and not passed on.
    Consume,
    /// It is passed on, and not followed.
    #[default]
    Ignore,
    /// The internal clock goes out in its place.
    Generate,
    /// No clock goes out.
    Block,
}

impl ClockMode {
    /// Whether the pulses come from outside.
    pub const fn follows(self) -> bool {
        matches!(self, Self::Use | Self::Consume)
    }

    pub(crate) const fn passes(self) -> bool {
        matches!(self, Self::Use | Self::Ignore)
    }
}
