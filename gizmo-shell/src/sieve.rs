//! What is taken out of the input before anything hears it. The fast path and the main loop each have
//! a copy, and so judge alike.

use bitflags::bitflags;
use midi_wire::{Channel, Channels, Note, U7, controller, status};

use crate::settings::KNOBS;

bitflags! {
    /// The members of `filter.kinds`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Kinds: u16 {
        const NOTE = 1;
        const CC = 1 << 1;
        const RPN = 1 << 2;
        const NRPN = 1 << 3;
        const PROGRAM = 1 << 4;
        const AFTERTOUCH = 1 << 5;
        const BEND = 1 << 6;
        const SYSEX = 1 << 7;
        const CLOCK = 1 << 8;
        const TRANSPORT = 1 << 9;
        const SYSTEM = 1 << 10;
        /// Only files have these.
        const META = 1 << 11;
        const SENSING = 1 << 12;
    }
}

impl Kinds {
    /// Those that a message with this status can be.
    fn of(status: u8) -> Self {
        match status::kind(status) {
            status::NOTE_OFF | status::NOTE_ON => Self::NOTE,
            status::CONTROL_CHANGE => Self::CC | Self::RPN | Self::NRPN,
            status::PROGRAM_CHANGE => Self::PROGRAM,
            status::POLY_PRESSURE | status::CHANNEL_PRESSURE => Self::AFTERTOUCH,
            status::PITCH_BEND => Self::BEND,
            _ => match status {
                status::SYSEX_START | status::SYSEX_END => Self::SYSEX,
                status::CLOCK => Self::CLOCK,
                status::SONG_POSITION | status::SONG_SELECT | status::START..=status::STOP => {
                    Self::TRANSPORT
                }
                status::ACTIVE_SENSING => Self::SYSTEM | Self::SENSING,
                _ => Self::SYSTEM,
            },
        }
    }
}

/// Why a message was taken out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Catch {
    Filtered,
    /// It is a key that makes a step, or sets the scale's root.
    Trigger,
    Root,
    /// It recalls a scene.
    Scene,
    /// It is the learned controller at this index.
    Knob(u8),
}

/// All zeros takes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sieve {
    pub kinds: Kinds,
    pub channels: Channels,
    pub trigger: Option<(Channel, Option<Note>)>,
    pub roots: Option<Channel>,
    /// No filter keeps this channel from working the device.
    pub control: Option<Channel>,
    /// A bit for each scene that a Program Change there recalls.
    pub scenes: u16,
    pub knobs: [Option<(Channel, U7)>; KNOBS],
}

impl Sieve {
    pub const EMPTY: Self = Self {
        kinds: Kinds::empty(),
        channels: Channels::NONE,
        trigger: None,
        roots: None,
        control: None,
        scenes: 0,
        knobs: [None; KNOBS],
    };

    /// Comparing it with [`EMPTY`](Self::EMPTY) would keep a copy of that in an AVR's RAM.
    pub fn is_empty(&self) -> bool {
        let Self { kinds, channels, trigger, roots, control: _, scenes, knobs } = self;
        kinds.is_empty()
            && *channels == Channels::NONE
            && (trigger.is_none() && roots.is_none() && *scenes == 0)
            && knobs.iter().all(Option::is_none)
    }

    /// Whether a system message is dropped.
    #[inline(never)]
    pub fn drops(&self, status: u8) -> bool {
        self.kinds.intersects(Kinds::of(status))
    }

    /// Whether some messages with this status are taken out.
    #[inline(never)]
    pub fn may_catch(&self, status: u8) -> bool {
        let channel = Channel::masked(status);
        let is_wanted = match status::kind(status) {
            status::SYSEX_START => return self.drops(status),
            status::NOTE_OFF | status::NOTE_ON => {
                self.roots == Some(channel) || self.trigger.is_some_and(|(on, _)| on == channel)
            }
            status::CONTROL_CHANGE => self.knobs.iter().flatten().any(|&(on, _)| on == channel),
            status::PROGRAM_CHANGE => self.control == Some(channel) && self.scenes != 0,
            _ => false,
        };
        is_wanted || self.channels.contains(channel) || self.drops(status)
    }

    /// Judges a whole message by its status and its first data byte.
    #[inline(never)]
    pub fn catch(&self, status: u8, first: u8, selections: &mut Selections) -> Option<Catch> {
        let (channel, mut kinds) = (Channel::masked(status), Kinds::of(status));
        let is_control = self.control == Some(channel);
        let wanted = match status::kind(status) {
            status::SYSEX_START => return self.drops(status).then_some(Catch::Filtered),
            status::NOTE_OFF | status::NOTE_ON => match self.trigger {
                Some((on, key)) if on == channel && key.is_none_or(|key| key.get() == first) => {
                    Some(Catch::Trigger)
                }
                _ => (self.roots == Some(channel)).then_some(Catch::Root),
            },
            status::CONTROL_CHANGE => {
                let knob = Some((channel, U7::masked(first)));
                kinds = selections.kind(channel, U7::masked(first));
                let index = self.knobs.iter().position(|&learned| learned == knob);
                let wanted = index.map(|index| Catch::Knob(index as u8));
                if is_control {
                    return wanted;
                }
                wanted
            }
            status::PROGRAM_CHANGE if is_control && first < 16 && self.scenes >> first & 1 != 0 => {
                return Some(Catch::Scene);
            }
            _ => None,
        };
        let is_filtered = self.channels.contains(channel) || self.kinds.intersects(kinds);
        if is_filtered { Some(Catch::Filtered) } else { wanted }
    }
}

/// The channels on which data entry belongs to an RPN, and those on which to an NRPN.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Selections {
    registered: Channels,
    non_registered: Channels,
}

impl Selections {
    pub const NONE: Self = Self { registered: Channels::NONE, non_registered: Channels::NONE };

    fn kind(&mut self, channel: Channel, number: U7) -> Kinds {
        match number {
            controller::RPN_LOW | controller::RPN_HIGH => self.registered.insert(channel),
            controller::NRPN_LOW | controller::NRPN_HIGH => {
                self.registered.remove(channel);
                self.non_registered.insert(channel);
            }
            _ if !controller::is_parameter(number) => return Kinds::CC,
            _ => {}
        }
        match (self.registered.contains(channel), self.non_registered.contains(channel)) {
            (true, _) => Kinds::RPN,
            (false, true) => Kinds::NRPN,
            (false, false) => Kinds::CC,
        }
    }
}
