//! Lets edits out one at a time.

use gizmo_clock::Instant;
use heapless::Vec;
use midi_wire::Full;

use super::Helper;
use super::edit::{Edit, Kind};

#[derive(Clone, Debug, Default)]
pub(super) struct Pacer {
    now: Instant,
    /// When the next edit may go. `None` is at once, and then none is held.
    next_turn: Option<Instant>,
    held: Vec<Edit, 64, u8>,
}

impl Pacer {
    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    pub const fn deadline(&self) -> Option<Instant> {
        self.next_turn
    }

    pub fn clear(&mut self) {
        self.held.clear();
        self.next_turn = None;
    }

    pub fn push(
        &mut self,
        edit: Edit,
        mut send: impl FnMut(&Edit) -> Result<(), Full>,
    ) -> Result<(), Full> {
        if let Some(old) = self.superseded_by(&edit) {
            *old = edit;
            return Ok(());
        }
        if self.held.is_full() {
            match self.held.iter().position(|old| old.kind != Kind::Button) {
                Some(oldest) => _ = self.held.remove(oldest),
                // Better too soon than a button that stays down.
                None => self.take_turn(&mut send),
            }
        }
        self.held.push(edit).map_err(|_| Full)?;
        if self.next_turn.is_none() {
            self.take_turn(send);
        }
        Ok(())
    }

    pub fn advance(&mut self, now: Instant, send: impl FnMut(&Edit) -> Result<(), Full>) {
        self.now = now;
        if self.next_turn.take_if(|&mut turn| now.has_reached(turn)).is_some() {
            self.take_turn(send);
        }
    }

    fn superseded_by(&mut self, edit: &Edit) -> Option<&mut Edit> {
        let mut latest_first = self.held.iter_mut().rev();
        let old = latest_first.find(|old| {
            old.address == edit.address || old.kind != Kind::Value || edit.kind != Kind::Value
        })?;
        (old.address == edit.address && old.kind != Kind::Button).then_some(old)
    }

    /// An edit that finds the wire full has the next turn too.
    fn take_turn(&mut self, mut send: impl FnMut(&Edit) -> Result<(), Full>) {
        let Some(first) = self.held.first() else { return };
        if send(first).is_ok() {
            self.held.remove(0);
        }
        self.next_turn = Some(self.now.after(Helper::INTERVAL));
    }
}
