//! Writes a loop down as a recording.

use gizmo_clock::{PULSES_PER_MEASURE, Period};
use heapless::Vec;
use midi_wire::U7;

use super::{Slot, State};
use crate::recorder::{Cursor, Recording, Refused};

const EVENTS: usize = 2 * Recording::MAX_NOTES as usize;

impl State {
    pub(in crate::effects) fn transcribe(
        &self,
        slots: &[Slot],
        period: Period,
        into: &mut Recording,
    ) -> Result<(), Refused> {
        let notes = slots.get(..self.len.into()).filter(|_| self.lap > 0).unwrap_or_default();
        let measure = match self.timeline.is_musical() {
            true => super::state::MEASURE,
            false => period.times(PULSES_PER_MEASURE),
        } / self.grain();
        let measures = ((self.lap + measure / 2) / measure.max(1)).max(1);
        if notes.len() > Recording::MAX_NOTES.into() {
            return Err(Refused::Full);
        } else if measures > u32::from(Recording::MAX_MEASURES) {
            return Err(Refused::TooLate);
        }
        let pulses = measures as u16 * u16::from(PULSES_PER_MEASURE);
        let in_pulses = |grains: u32| {
            ((grains.min(self.lap) * u32::from(pulses) + self.lap / 2) / self.lap) as u16
        };
        // Twice the pulse, and one more for a press, so that releases come first; and the note's place.
        let mut events = Vec::<(u16, u8), EVENTS, u8>::new();
        for (place, note) in (0..).zip(notes) {
            let start = in_pulses(note.start() % self.lap) % pulses;
            let end = (start + in_pulses(note.length().into()).max(1)).min(pulses);
            for event in [(2 * start + 1, place), (2 * end, place)] {
                // There is room for two of each.
                _ = events.insert(events.partition_point(|other| other.0 <= event.0), event);
            }
        }
        into.clear();
        into.extend_to(measures as u8);
        let mut cursor = Cursor::START;
        for &(time, place) in &events {
            let Slot { note, velocity, .. } = notes[usize::from(place)];
            cursor.write(into, time / 2, note, if time % 2 == 1 { velocity } else { U7::MIN });
        }
        Ok(())
    }
}
