//! Gives the first record more room, at the cost of the journal's.
//!
//! The record is copied to its new home, which lies in the idle journal. Then a mark goes into the
//! header, and then the new version. A power cut before that leaves the old format, whole. One during
//! it may leave any version, and the mark then says which is meant.

use crate::layout::OVERHEAD;
use crate::store::Phase;
use crate::{Eeprom, Job, Layout, Outcome, Store, header};

/// In place of a record's number. A job replaces it only after it has signed the memory.
const MARK: u8 = 0xFE;

impl Layout {
    /// Whether memory of `older` can become this layout's by
    /// [`poll_upgrading`](Store::poll_upgrading). Only the version and the first record's capacity may
    /// differ. That record is a group by itself, and grows by three bytes more than it had, at least.
    pub const fn upgrades(&self, older: &Self) -> bool {
        let ([first, rest @ ..], [old_first, old_rest @ ..]) = (self.groups(), older.groups())
        else {
            return false;
        };
        let (mut is_same, mut index) = (rest.len() == old_rest.len(), 0);
        while is_same && index < rest.len() {
            is_same = rest[index].count == old_rest[index].count
                && rest[index].capacity == old_rest[index].capacity;
            index += 1;
        }
        is_same
            && self.size() == older.size()
            && self.signature(0) == older.signature(0)
            && self.signature(1) == older.signature(1)
            && self.signature(2) != older.signature(2)
            && first.count == 1
            && old_first.count == 1
            && first.capacity >= 2 * old_first.capacity + OVERHEAD
    }
}

impl<'a> Store<'a> {
    /// The layout in force.
    pub const fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// Like [`reopen`](Self::reopen), with `newer` if the memory has been upgraded to that, and
    /// otherwise with `older`.
    pub fn reopen_either(
        &mut self,
        older: &'a Layout,
        newer: &'a Layout,
        eeprom: &mut (impl Eeprom + ?Sized),
    ) {
        let was_cut_short = !header::is_signed(older, eeprom)
            && [0, 1].into_iter().all(|at| eeprom.read(at.into()) == newer.signature(at))
            && eeprom.read(header::RECORD) == MARK
            && eeprom.read(header::STATE) != header::COMMITTED;
        let is_newer = was_cut_short || header::is_signed(newer, eeprom);
        self.reopen(if is_newer { newer } else { older }, eeprom);
        self.foreign &= !is_newer;
    }

    /// Like [`poll`](Self::poll), but a save of record 0 that is too long for the layout in force first
    /// moves the memory to `newer`, if that [upgrades](Layout::upgrades) it. Whenever the power is cut,
    /// [`reopen_either`](Self::reopen_either) finds every record as it was.
    pub fn poll_upgrading(
        &mut self,
        newer: &'a Layout,
        eeprom: &mut (impl Eeprom + ?Sized),
        buffer: &mut [u8],
    ) -> Option<Outcome> {
        let room = || self.layout.capacity(0).unwrap_or(0).into();
        let must_move = self.phase == Phase::Start
            && self.job == Job::Save(0)
            && !self.foreign
            && buffer.iter().skip(room()).any(|&byte| byte != 0)
            && newer.upgrades(self.layout);
        if !must_move {
            return self.poll(eeprom, buffer);
        } else if !eeprom.is_ready() {
            return None;
        } else if self.write_has_failed(eeprom) {
            self.phase = Phase::Idle;
            return Some(Outcome::NotKept);
        }
        if let Some((address, byte)) = self.next_move(newer, eeprom) {
            eeprom.start_write(address, byte);
            self.unchecked = (address, byte);
            if address != header::VERSION {
                return None;
            }
        }
        // At once, since the job may be cancelled before it is polled again.
        self.layout = newer;
        None
    }

    /// The next byte that differs from what it is to be. Blank memory has none.
    fn next_move(&self, newer: &Layout, eeprom: &mut (impl Eeprom + ?Sized)) -> Option<(u16, u8)> {
        let (from, to) = (self.layout.home(0)?, newer.home(0)?);
        if !header::is_signed(self.layout, eeprom) {
            return None;
        }
        for index in 0..from.extent(eeprom.read(from.address)) {
            let byte = eeprom.read(from.address + index);
            if eeprom.read(to.address + index) != byte {
                return Some((to.address + index, byte));
            }
        }
        let magic = [0, 1].map(|at| (at.into(), newer.signature(at)));
        let steps = [(header::RECORD, MARK), (header::VERSION, newer.signature(2))];
        magic.into_iter().chain(steps).find(|&(address, byte)| eeprom.read(address) != byte)
    }
}
