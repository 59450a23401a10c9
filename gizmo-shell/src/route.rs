//! Which incoming messages pass straight through, and where to.

use midi_wire::{Channel, Channels, status};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::sizes::NICETIES;

/// What the fast path keeps back, and where the clock comes from. All zeros passes everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Route {
    /// Channels whose Control Changes do not pass.
    pub kept_controls: Channels,
    /// Channels whose Program Changes do not. They follow the Control Changes, so that none
    /// overtakes a bank select that an application is sending on.
    pub kept_programs: Channels,
    /// Channels whose other messages do not pass.
    pub kept: Channels,
    /// Whether Clock, Start, Continue, Stop and Song Position do not pass.
    pub keeps_clock: bool,
    /// Whether the pulses come from the input, not from the metronome.
    pub follows_clock: bool,
    /// Whether the metronome's pulses go out.
    pub generates_clock: bool,
}

impl Route {
    pub const OPEN: Self = Self {
        kept_controls: Channels::NONE,
        kept_programs: Channels::NONE,
        kept: Channels::NONE,
        keeps_clock: false,
        follows_clock: false,
        generates_clock: false,
    };

    #[inline]
    pub const fn passes(&self, status: u8) -> bool {
        let kept = match status::kind(status) {
            status::SYSEX_START => {
                let is_clock =
                    matches!(status, status::SONG_POSITION | status::CLOCK..=status::STOP);
                return !(self.keeps_clock && is_clock);
            }
            status::CONTROL_CHANGE => self.kept_controls,
            status::PROGRAM_CHANGE if NICETIES => self.kept_programs,
            _ => self.kept,
        };
        !kept.contains(Channel::masked(status))
    }
}

/// The outputs that something goes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[expect(missing_docs, reason = "the names are the manual's")]
#[repr(u8)]
pub enum Ports {
    Off,
    Din,
    Usb,
    #[default]
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    Din,
    Usb,
}

impl Ports {
    pub(crate) const fn has(self, port: Port) -> bool {
        matches!((self, port), (Self::Both, _) | (Self::Din, Port::Din) | (Self::Usb, Port::Usb))
    }
}

/// Where each source goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Destinations {
    pub din: Ports,
    pub usb: Ports,
    pub own: Ports,
}
