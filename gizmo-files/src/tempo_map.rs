//! Converts between musical position and time.

/// MIDI clock pulses in a quarter note.
pub const PULSES_PER_BEAT: u64 = 24;

/// Microseconds a beat, in a MIDI file that names no tempo: 120 BPM.
pub(crate) const DEFAULT_TEMPO: u32 = 500_000;

/// A stretch of constant tempo.
///
/// Positions count 24ths of a tick, so that ticks and pulses are both whole numbers. Time is kept
/// multiplied by the positions in a beat, so that nothing is rounded until the last division.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    position: u64,
    scaled_time: u64,
    tempo: u32,
}

/// A file's tempo changes. Ticks and pulses at the same position get exactly the same time, which
/// is what lets a chord on the beat sound on that beat.
#[derive(Clone, Debug)]
pub struct TempoMap {
    ticks_per_beat: u16,
    /// In order, and never empty.
    stretches: Vec<Stretch>,
}

impl TempoMap {
    /// One tempo throughout, in microseconds a beat. Neither number may be 0.
    pub(crate) fn steady(ticks_per_beat: u16, tempo: u32) -> Self {
        Self { ticks_per_beat, stretches: vec![Stretch { position: 0, scaled_time: 0, tempo }] }
    }

    /// Changes the tempo from `tick` on. A tick before the latest change counts as that change's.
    pub(crate) fn change(&mut self, tick: u64, tempo: u32) {
        let earliest = self.stretches.last().map_or(0, |last| last.position);
        let position = tick.saturating_mul(PULSES_PER_BEAT).max(earliest);
        let scaled_time = self.scaled_time(position);
        self.stretches.pop_if(|last| last.position == position);
        self.stretches.push(Stretch { position, scaled_time, tempo });
    }

    /// Ticks in a quarter note.
    pub fn ticks_per_beat(&self) -> u16 {
        self.ticks_per_beat
    }

    /// When a tick falls, to the nearest microsecond.
    pub fn time_of_tick(&self, tick: u64) -> u64 {
        self.time(tick.saturating_mul(PULSES_PER_BEAT))
    }

    /// When a clock pulse falls, to the nearest microsecond. Pulse 0 is at time 0.
    pub fn time_of_pulse(&self, pulse: u64) -> u64 {
        self.time_of_pulse_from(0, pulse)
    }

    /// The same, with pulse 0 at `tick`.
    pub(crate) fn time_of_pulse_from(&self, tick: u64, pulse: u64) -> u64 {
        let origin = tick.saturating_mul(PULSES_PER_BEAT);
        self.time(origin.saturating_add(pulse.saturating_mul(self.ticks_per_beat.into())))
    }

    /// The tick nearest to `time`, with each of the map's ticks divided into `parts`.
    pub(crate) fn tick_at(&self, time: u64, parts: u16) -> u64 {
        let scaled_time = time.saturating_mul(self.positions_per_beat());
        let stretch = self.last_stretch(|stretch| stretch.scaled_time <= scaled_time);
        let tempo = u128::from(stretch.tempo);
        let position_by_tempo =
            u128::from(stretch.position) * tempo + u128::from(scaled_time - stretch.scaled_time);
        let divisor = tempo * u128::from(PULSES_PER_BEAT);
        let tick = (position_by_tempo * u128::from(parts) + divisor / 2) / divisor;
        tick.try_into().unwrap_or(u64::MAX)
    }

    fn time(&self, position: u64) -> u64 {
        let divisor = self.positions_per_beat();
        self.scaled_time(position).saturating_add(divisor / 2) / divisor
    }

    /// Saturates only at times far beyond the longest run.
    fn scaled_time(&self, position: u64) -> u64 {
        let stretch = self.last_stretch(|stretch| stretch.position <= position);
        let elapsed = (position - stretch.position).saturating_mul(stretch.tempo.into());
        stretch.scaled_time.saturating_add(elapsed)
    }

    fn last_stretch(&self, has_begun: impl Fn(&Stretch) -> bool) -> Stretch {
        self.stretches[self.stretches.partition_point(has_begun) - 1]
    }

    fn positions_per_beat(&self) -> u64 {
        u64::from(self.ticks_per_beat) * PULSES_PER_BEAT
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_applies_from_its_tick() {
        let mut map = TempoMap::steady(96, DEFAULT_TEMPO);
        map.change(192, 250_000);
        assert_eq!(
            [96, 192, 288].map(|tick| map.time_of_tick(tick)),
            [500_000, 1_000_000, 1_250_000]
        );
        assert_eq!(map.tick_at(1_250_000, 10), 2880);
    }

    #[test]
    fn the_last_change_on_a_tick_wins() {
        let mut map = TempoMap::steady(96, DEFAULT_TEMPO);
        map.change(0, 100_000);
        map.change(0, 200_000);
        assert_eq!(map.time_of_tick(96), 200_000);
    }

    #[test]
    fn pulses_and_ticks_agree_through_awkward_tempos() {
        let mut map = TempoMap::steady(1024, 472_441);
        for change in 1..200 {
            map.change(change * 777, 300_001 + change as u32 * 1013);
        }
        for sixteenth in 0..1000 {
            let time = map.time_of_pulse(sixteenth * 6);
            assert_eq!(time, map.time_of_tick(sixteenth * 256));
            assert_eq!(map.tick_at(time, 3), sixteenth * 768);
        }
    }

    #[test]
    fn absurd_positions_are_still_beyond_the_limit() {
        let map = TempoMap::steady(0x7FFF, 0xFF_FFFF);
        assert!(map.time_of_tick(u64::MAX) > crate::limits::RUN_MICROS);
    }
}
