//! The options that all applications share, and their menu.

use gizmo_clock::{Groove, NoteSpeed, Tempo};
use gizmo_ui::{Table, table, text};
use midi_wire::{Channel, Channels, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::menu::{Action, Item, Menu, Own};
pub use crate::output::CvMode;
use crate::output::UNITY_VOLUME;
pub use crate::route::Ports;
use crate::settings::{Area, Settings, Spec, Style, Value};
use crate::sizes::{self, EXTRAS};
use crate::{menu, settings};

/// For a setting that reads as [`Channels`]: off, 1 to 16, or all.
pub const IN_CHANNELS: Spec = Spec::range(0, 17).shown(Style::EndWords, text!("----|ALLC"));
/// For one that reads as a [`NoteSpeed`].
pub const NOTE_VALUES: Spec = Spec::range(0, NoteSpeed::COUNT as i16 - 1).styled(Style::NoteValue);
/// What those are [extended](Spec::extended) to, with the dotted eighth and the triplet quarter.
pub const LAST_NOTE_VALUE: i16 = NoteSpeed::COUNT as i16 + 1;
/// The words for them all.
pub const SPEED_WORDS: &str =
    "1/64t|1/32t|1/32|1/16t|1/16|1/8t|1/8|1/4|1/2t|1/4.|1/2|1/1t|1/2.|1/1|1/1.|2/1|1/8.|1/4t";

const OUT_CHANNELS: Spec = match EXTRAS {
    true => Spec::range(0, Out::SAME.0 as i16).shown(Style::EndWords, text!("----|SAME")),
    false => Spec::optional(1, 16),
};

const CLOCK_MODES: Spec = match EXTRAS {
    true => Spec::names(6, text!("USE|CONSUME|IGNORE|GENERATE|BLOCK|MERGE")),
    false => Spec::names(5, text!("USE|CONSUME|IGNORE|GENERATE|BLOCK")),
};

const PORTS: Spec = Spec::names(4, text!("OFF|DIN|USB|BOTH"));

settings! { KEYS:
    [Area::OPTIONS]
    /// Beats a minute of the internal clock
    TEMPO("tempo", "TEMPO"): Tempo = Spec::range(Tempo::MIN.bpm() as i16, Tempo::MAX.bpm() as i16)
        .default(Tempo::DEFAULT.bpm() as i16);
    /// The length of a step; t is a triplet, and a dot adds half
    SPEED("speed", "NOTE SPEED", SPEED_WORDS): NoteSpeed =
        NOTE_VALUES.default(4).extended(LAST_NOTE_VALUE, Area::MORE_SPEEDS, 0);
    /// How late every second step comes, in percent of a step
    SWING("swing", "SWING"): u8 = Spec::range(0, 100);
    /// How long a note lasts, in percent of a step
    LENGTH("length", "LENGTH"): u8 = Spec::range(0, 100).default(100);
    /// The channel that applications listen to
    IN("in", "IN MIDI", "off|omni=all"): Channels = IN_CHANNELS.default(1);
    /// The channel that applications play on; with same, a note keeps its key's
    OUT("out", "OUT MIDI"): Out = OUT_CHANNELS.default(1);
    /// The channel for remote control
    CONTROL("control", "CONTROL MIDI"): Option<Channel> = Spec::optional(1, 16);
    /// Whose clock is followed, and which one goes out
    CLOCK("clock", "CLOCK"): ClockMode = CLOCK_MODES.default(ClockMode::Ignore as i16);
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
    /// Seconds before a menu's text starts to scroll; slow is 1, and then half the speed
    MENU_DELAY("menu-delay", "MENU DELAY", "0|1/8|1/4|1/3|1/2|1|2|3|4|8|never|slow"): u8 =
        Spec::names(SLOW_MENUS as i16 + 1, text!("0|⅛|¼|⅓|½|1|2|3|4|8|∞|S")).default(5);
    /// Whether notes also go out as control voltage and gate, and what the second voltage follows
    CV("cv", "CV+VELOCITY|CV+AFTERTOUCH|NO CV"): CvMode =
        Spec::names(3, text!("OFF|VELOCITY|AFTERTOUCH"));
    [Area::MORE_OPTIONS]
    /// The kinds of message that are dropped at the input
    FILTER_KINDS("filter.kinds", "KINDS"): u16 = Spec::set(
        13,
        text!("NOTE|CC|RPN|NRPN|PROGRAM|AFTERTOUCH|BEND|SYSEX|CLOCK|TRANSPORT|SYSTEM|META|SENSING"),
    );
    /// The channels that are dropped at the input
    FILTER_CHANNELS("filter.channels", "CHANNELS"): u16 =
        Spec::set(16, text!("1|2|3|4|5|6|7|8|9|10|11|12|13|14|15|16"));
    /// The channel whose keys make the steps, in place of the clock
    TRIGGER_CHANNEL("trigger.channel", "CHANNEL"): Option<Channel> = Spec::optional(1, 16);
    /// The key that makes a step, on the trigger channel
    TRIGGER_NOTE("trigger.note", "NOTE"): Option<Note> =
        Spec::optional(0, 127).shown(Style::LowWord, text!("ANY"));
    /// How the internal clock's own pulses are bent
    GROOVE("groove", "KIND"): Groove = Spec::names(5, text!("OFF|SHUFFLE|PUSH|LAG|HUMAN"));
    /// How strong the groove is, in percent
    GROOVE_AMOUNT("groove.amount", "AMOUNT"): u8 = Spec::range(0, 100).default(50);
    [Area::POWER_UP]
    /// The scene that is recalled at power-up
    START_SCENE("start.scene", "AT POWER-UP"): Option<u8> = Spec::optional(0, 8);
    /// After how many seconds at rest a shortcut by pot or CC closes
    AUTO_RETURN("auto-return", "AUTO RETURN"): u8 = Spec::optional(1, 16);
    /// The channel that In is sent to while no application is playing
    ROUTE("route", "ROUTE"): Option<Channel> = Spec::optional(1, 16);
    [Area::PORTS]
    /// On a Pico, where what passes from the DIN input goes
    DIN_TO("ports.din", "DIN TO"): Ports = PORTS.default(Ports::Both as i16);
    /// On a Pico, where what passes from USB goes
    USB_TO("ports.usb", "USB TO"): Ports = PORTS.default(Ports::Din as i16);
    /// On a Pico, where Gizmo's own notes and clock go
    OWN_TO("ports.own", "GIZMO TO"): Ports = PORTS.default(Ports::Both as i16);
}

/// The menu delay at which text scrolls at half the speed.
pub(crate) const SLOW_MENUS: u8 = 11;

/// Each menu delay in milliseconds; past the end, text never scrolls.
pub(crate) const MENU_DELAYS: Table<u16> =
    table!(u16 = [0, 125, 250, 333, 500, 1000, 2000, 3000, 4000, 8000]);

const FREE_A_SLOT: Item = Own::AskToFree.item(text!("FREE A SLOT"));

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
    Item::submenu(text!("GROOVE"), menu![Item::dial(GROOVE), Item::dial(GROOVE_AMOUNT)])
        .only_if(EXTRAS),
    Item::submenu(text!("TRIGGER"), menu![Item::dial(TRIGGER_CHANNEL), Item::dial(TRIGGER_NOTE)])
        .only_if(EXTRAS),
    Item::submenu(text!("FILTER"), menu![Item::dial(FILTER_KINDS), Item::dial(FILTER_CHANNELS)])
        .only_if(EXTRAS),
    SCENES,
    Item::dial(AUTO_RETURN).only_if(EXTRAS),
    Item::dial(ROUTE).only_if(EXTRAS),
    Item::submenu(
        text!("PORTS"),
        menu![Item::dial(DIN_TO), Item::dial(USB_TO), Item::dial(OWN_TO)]
    )
    .only_if(sizes::USB && !sizes::LAPTOP),
    FREE_A_SLOT.only_if(EXTRAS),
    Item::caption(text!(concat!("GIZMO ", env!("CARGO_PKG_VERSION"), " AFTER SEAN LUKE'S GIZMO"))),
];

/// The item that leads here, from the root menu or an application's.
pub const ITEM: Item = Item::submenu(text!("OPTIONS"), MENU);

/// The item that leads to the scenes, likewise.
pub const SCENES: Item = Item::submenu(
    text!("SCENES"),
    menu![
        Own::AskToRecall.item(text!("RECALL")),
        Own::AskToSave.item(text!("SAVE")),
        Item::dial(START_SCENE),
        FREE_A_SLOT,
    ],
)
.only_if(EXTRAS);

/// The value of the Out option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Out(u8);

impl Out {
    /// Each note keeps its key's channel.
    pub const SAME: Self = Self(Channel::COUNT + 1);
}

impl Value for Out {
    #[inline(always)]
    fn from_number(number: i16) -> Self {
        Self(number as u8)
    }

    fn number(self) -> i16 {
        self.0.into()
    }
}

/// The channel for what comes from no key: Out, or with [`Out::SAME`] the lowest of In.
#[inline(always)]
pub fn out_channel(settings: &Settings) -> Option<Channel> {
    match settings.get(OUT) {
        Out::SAME if EXTRAS => Some(settings.get(IN).iter().next().unwrap_or(Channel::FIRST)),
        Out(number) => Channel::from_number(number),
    }
}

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
    /// As `Generate`, in bypass too.
    Merge,
}

impl ClockMode {
    /// Whether the pulses come from outside.
    pub const fn follows(self) -> bool {
        matches!(self, Self::Use | Self::Consume)
    }

    /// Whether the internal clock goes out.
    #[inline(always)]
    pub const fn generates(self) -> bool {
        matches!(self, Self::Generate) || (EXTRAS && matches!(self, Self::Merge))
    }

    pub(crate) const fn passes(self) -> bool {
        matches!(self, Self::Use | Self::Ignore)
    }
}
