//! Takes keys into the loop, and forgives a hand that is a little ahead of the foot.

use gizmo_clock::{Instant, MILLISECOND};
use midi_wire::Full;

use super::state::State;
use super::{Mode, Slot};
use crate::Voice;
use crate::effects::pool::Lent;

/// A key that is struck this long before a press, and is still down, was meant to go with it.
const HAND_AHEAD: u32 = 100 * MILLISECOND;
/// A sixteenth note at 40 BPM: how late a press may be that counts as its bar line.
const FOOT_BEHIND: u32 = 375 * MILLISECOND;
/// An early key's slot holds the time without this many low bits.
const STAMP_SHIFT: u32 = 8;

/// How long ago an early key was struck, or up to a quarter of a millisecond less.
fn age(key: &Slot, now: Instant) -> u32 {
    let struck = Instant::from_micros(key.start() << STAMP_SHIFT);
    now.since(struck).saturating_sub(1 << STAMP_SHIFT)
}

impl Lent<'_, State, Slot> {
    pub(super) fn recorded(&mut self) -> &mut [Slot] {
        self.slots.get_mut(..usize::from(self.state.len)).unwrap_or(&mut [])
    }

    /// # Errors
    /// [`Full`], if it should have been recorded.
    pub(super) fn take_key(&mut self, mut key: Slot) -> Result<(), Full> {
        // Some drum pads never send a note-off.
        self.let_go_of(|slot| {
            slot.has_pitch_of(&key) && [key.holder(), Some(Voice::SUSTAIN)].contains(&slot.holder())
        });
        if matches!(self.state.mode, Mode::Recording | Mode::Overdubbing) {
            return self.record(key, 0);
        }
        let now = self.state.timeline.now;
        self.keep_early_keys(|old| {
            age(old, now) <= HAND_AHEAD + FOOT_BEHIND && !old.has_pitch_of(&key)
        });
        key.set_start(now.micros() >> STAMP_SHIFT);
        if let Some(free) = self.slots.get_mut(usize::from(self.state.len + self.state.early)) {
            (*free, self.state.early) = (key, self.state.early + 1);
        }
        Ok(())
    }

    /// `lateness` is how many microseconds ago the press was meant to come.
    pub(super) fn record_early_keys(&mut self, lateness: u32) {
        let now = self.state.timeline.now;
        self.keep_early_keys(|key| age(key, now) <= HAND_AHEAD + lateness);
        for _ in 0..core::mem::take(&mut self.state.early) {
            if let Some(&key) = self.slots.get(usize::from(self.state.len)) {
                // It is in its place already.
                _ = self.record(key, self.state.grains_in(age(&key, now)));
            }
        }
    }

    /// A player who goes on playing strikes the first notes again as the loop closes. Kept, they
    /// would be a flam on every lap.
    pub(super) fn drop_next_laps_keys(&mut self) {
        let (now, margin) = (self.state.grains_elapsed(), self.state.grains_in(HAND_AHEAD));
        while let [earlier @ .., last] = self.recorded()
            && last.holder().is_some_and(|holder| holder != Voice::SUSTAIN)
            && last.start() > margin
            && last.start() + margin >= now
            && earlier.iter().any(|first| first.start() <= margin && first.has_pitch_of(last))
        {
            (self.state.len, self.state.held) = (self.state.len - 1, self.state.held - 1);
        }
    }

    /// Gives their lengths to the notes of the keys that `voice` covers, unless the pedal holds them.
    pub(super) fn let_go(&mut self, voice: Voice) {
        let is_covered = |slot: &Slot| slot.holder().is_some_and(|holder| voice.covers(holder));
        self.keep_early_keys(|key| !is_covered(key));
        if self.state.is_sustained && !voice.covers(Voice::SUSTAIN) {
            self.for_held(|slot, _| _ = is_covered(slot).then(|| slot.sustain()));
        } else {
            self.let_go_of(is_covered);
        }
    }

    pub(super) fn let_go_of(&mut self, is_chosen: impl Fn(&Slot) -> bool) {
        self.for_held(|slot, state| {
            if is_chosen(slot) {
                slot.let_go(state.grains_elapsed(), state.lap);
                state.held -= 1;
            }
        });
    }

    fn for_held(&mut self, mut act: impl FnMut(&mut Slot, &mut State)) {
        // Held notes are among the latest, so the search is short.
        let (mut index, mut unseen) = (self.state.len, self.state.held);
        while unseen > 0 && index > 0 {
            index -= 1;
            let slot = self.slots.get_mut(usize::from(index));
            if let Some(slot) = slot.filter(|slot| slot.holder().is_some()) {
                unseen -= 1;
                act(slot, self.state);
            }
        }
    }

    fn keep_early_keys(&mut self, keeps: impl Fn(&Slot) -> bool) {
        let first = usize::from(self.state.len);
        for index in first..first + usize::from(core::mem::take(&mut self.state.early)) {
            if let Some(&key) = self.slots.get(index).filter(|key| keeps(key))
                && let Some(place) = self.slots.get_mut(first + usize::from(self.state.early))
            {
                (*place, self.state.early) = (key, self.state.early + 1);
            }
        }
    }

    /// Adds a note that began `ago` grains before now, or else with the lap.
    fn record(&mut self, note: Slot, ago: u32) -> Result<(), Full> {
        let state = &mut *self.state;
        let slot = self.slots.get_mut(usize::from(state.len)).ok_or(Full)?;
        *slot = note;
        slot.set_start(state.grains_elapsed().saturating_sub(ago).min(state.lap - 1));
        if core::mem::take(&mut state.layer_is_new) {
            slot.begin_layer();
        }
        (state.len, state.held) = (state.len + 1, state.held + 1);
        Ok(())
    }
}
