//! Holds back the messages that can't be judged by their status alone, until they are whole.

use midi_wire::{Channel, Channels, U7, U14, controller, status};

use super::FastPath;
use crate::sieve::{Selections, Sieve};

#[derive(Debug)]
pub(super) struct Withholder {
    /// That of the message now arriving, or the running one, or 0.
    status: u8,
    first: Option<u8>,
    /// Whether a message has begun, and whether it is being held back.
    is_open: bool,
    is_withheld: bool,
    /// Whether the sieve takes anything.
    sifts: bool,
    /// Channels on which the keys pass beside an application's notes, which their All Notes Off must
    /// not end.
    played_along: Channels,
    selections: Selections,
    sieve: Sieve,
}

impl Withholder {
    pub const NEW: Self = Self {
        status: 0,
        first: None,
        is_open: false,
        is_withheld: false,
        sifts: false,
        played_along: Channels::NONE,
        selections: Selections::NONE,
        sieve: Sieve::EMPTY,
    };

    pub fn forget(&mut self) {
        (self.status, self.is_open) = (0, false);
    }
}

impl FastPath {
    pub(crate) fn set_sieve(&mut self, sieve: &Sieve, sifts: bool, played_along: Channels) {
        if let Some(own) = self.withholder.first_mut() {
            (own.sieve, own.sifts, own.played_along) = (*sieve, sifts, played_along);
        }
    }

    /// Whether All Notes Off on this channel is left for the main loop to send on or not.
    #[inline]
    pub(crate) fn guards(&self, channel: Channel) -> bool {
        self.withholder.first().is_some_and(|own| own.played_along.contains(channel))
    }

    /// Takes a byte, and says whether it is held back.
    #[inline]
    pub(super) fn withhold(&mut self, byte: u8) -> bool {
        let Some(own) = self.withholder.first_mut() else { return false };
        if status::is_real_time(byte) {
            return own.sifts && own.sieve.drops(byte);
        }
        let is_data = status::is_data(byte);
        if !is_data {
            own.status = byte;
        }
        let status = own.status;
        if !is_data || !own.is_open {
            let is_wanted = match status::kind(status) {
                0 => return false,
                status::CONTROL_CHANGE => own.played_along.contains(Channel::masked(status)),
                _ => status == status::SONG_POSITION && self.divider.divides(),
            };
            own.is_withheld = is_wanted || (own.sifts && own.sieve.may_catch(status));
            (own.is_open, own.first) = (true, None);
            if own.is_withheld {
                // Like any status byte, it ends the message before.
                self.merger.receive(status::SYSEX_END, |_| false);
            }
        }
        let is_withheld = own.is_withheld;
        if is_data {
            match (status::data_len(status), own.first.replace(byte)) {
                (1, _) => self.end_message(byte, None),
                (2, Some(first)) => self.end_message(first, Some(byte)),
                _ => {}
            }
        }
        is_withheld
    }

    #[inline(always)]
    fn end_message(&mut self, first: u8, second: Option<u8>) {
        let Some(own) = self.withholder.first_mut() else { return };
        let status = own.status;
        own.is_open = false;
        if status >= status::SYSEX_START {
            own.forget();
        }
        if own.is_withheld {
            self.pass_whole(status, first, second);
        }
    }

    #[inline(never)]
    fn pass_whole(&mut self, status: u8, mut first: u8, mut second: Option<u8>) {
        let Some(own) = self.withholder.first_mut() else { return };
        let mut passes = own.sieve.catch(status, first, &mut own.selections).is_none();
        passes &= self.route.passes(status);
        match second {
            Some(high) if status == status::SONG_POSITION && passes => {
                let sought = U14::from_halves(U7::masked(high), U7::masked(first));
                let divided = U14::masked(self.divider.seek(sought.get()));
                (first, second) = (divided.low().get(), Some(divided.high().get()));
            }
            _ if (status::kind(status), first)
                == (status::CONTROL_CHANGE, controller::ALL_NOTES_OFF.get()) =>
            {
                passes &= !self.guards(Channel::masked(status));
            }
            _ => {}
        }
        for byte in [status, first].into_iter().chain(second) {
            self.merger.receive(byte, |_| passes);
        }
    }
}
