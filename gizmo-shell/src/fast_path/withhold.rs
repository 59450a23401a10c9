//! Holds back the messages that can't be judged by their status alone, until they are whole.

use midi_wire::{Channel, Channels, U7, U14, controller, status};

use super::FastPath;
use crate::sieve::{Selections, Sieve};

#[derive(Debug)]
pub(super) struct Withholder {
    /// That of the message now arriving, or the running one, or 0.
    status: u8,
    first: Option<u8>,
    is_withheld: bool,
    /// Whether the sieve takes anything, or any keys are played along.
    is_needed: bool,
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
        is_withheld: false,
        is_needed: false,
        played_along: Channels::NONE,
        selections: Selections::NONE,
        sieve: Sieve::EMPTY,
    };

    pub fn forget(&mut self) {
        (self.status, self.is_withheld) = (0, false);
    }
}

impl FastPath {
    pub(crate) fn set_sieve(&mut self, sieve: &Sieve, sifts: bool, played_along: Channels) {
        if let Some(own) = self.withholder.first_mut() {
            (own.sieve, own.played_along) = (*sieve, played_along);
            own.is_needed = sifts || played_along != Channels::NONE;
        }
    }

    /// Whether All Notes Off on this channel is left for the main loop to send on or not.
    #[inline]
    pub(crate) fn guards(&self, channel: Channel) -> bool {
        self.withholder.first().is_some_and(|own| own.played_along.contains(channel))
    }

    /// Takes a byte, and says whether it is held back.
    #[inline(always)]
    pub(super) fn withhold(&mut self, byte: u8) -> bool {
        let Some(own) = self.withholder.first_mut() else { return false };
        if !status::is_data(byte) && !status::is_real_time(byte) {
            (own.status, own.is_withheld) = (byte, false);
        }
        (own.is_withheld | own.is_needed | self.divider.divides()) && self.judge(byte)
    }

    #[inline(never)]
    fn judge(&mut self, byte: u8) -> bool {
        let Some(own) = self.withholder.first_mut() else { return false };
        let (status, is_data) = (own.status, status::is_data(byte));
        if status::is_real_time(byte) {
            return own.sieve.drops(byte);
        } else if !own.is_withheld {
            let is_wanted = match status::kind(status) {
                _ if status == 0 || (is_data && self.outputs.din.is_receiving()) => return false,
                status::CONTROL_CHANGE => own.played_along.contains(Channel::masked(status)),
                _ => status == status::SONG_POSITION && self.divider.divides(),
            };
            if !is_wanted && !own.sieve.may_catch(status) {
                return false;
            }
            (own.is_withheld, own.first) = (true, None);
            // Like any status byte, it ends the message before.
            self.outputs.receive(status::SYSEX_END, |_| false);
        }
        if is_data {
            match (status::data_len(status), own.first.replace(byte)) {
                (1, _) => self.pass_whole(status, byte, None),
                (2, Some(first)) => self.pass_whole(status, first, Some(byte)),
                _ => {}
            }
        }
        true
    }

    #[inline(never)]
    fn pass_whole(&mut self, status: u8, mut first: u8, mut second: Option<u8>) {
        let Some(own) = self.withholder.first_mut() else { return };
        own.is_withheld = false;
        if status >= status::SYSEX_START {
            own.forget();
        }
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
        self.pass(status, passes);
        self.pass(first, passes);
        second.into_iter().for_each(|second| self.pass(second, passes));
    }

    #[inline(never)]
    fn pass(&mut self, byte: u8, passes: bool) {
        self.outputs.receive(byte, |_| passes);
    }
}
