//! The follower under clocks that wobble, jump and ramp. At 120 BPM a pulse lasts 20,833 µs.

use gizmo_clock::{Follower, Instant, PULSES_PER_BEAT};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PULSE: u32 = 20_833;
const BEAT: usize = PULSES_PER_BEAT as usize;

/// For each pulse, how far off the estimates of its length and of its time are. It comes one of
/// `periods` after the one before, but is heard late by one of `delays`.
fn errors(periods: &[u32], delays: &[u32]) -> Vec<(u32, u32)> {
    // Near the timer's wrap.
    let (mut follower, mut due) = (Follower::default(), Instant::from_micros(u32::MAX - 1_000_000));
    let mean = delays.iter().sum::<u32>() / delays.len() as u32;
    let errors = periods.iter().zip(delays.iter().cycle()).map(|(&period, &delay)| {
        due = due.after(period);
        let estimate = follower.pulse(due.after(delay)).micros();
        let phase = follower.pulse_time().since(due.after(mean)) as i32;
        (estimate.abs_diff(period), phase.unsigned_abs())
    });
    errors.collect()
}

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 64,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Delays with 2 ms between the shortest and the longest.
fn wobble() -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec(0..=2000_u32, 16 * BEAT)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_wobble_of_a_tenth_of_a_pulse_moves_the_tempo_by_under_one_percent(delays in wobble()) {
        for &(period, phase) in &errors(&[PULSE; 16 * BEAT], &delays)[4 * BEAT..] {
            prop_assert!(period < PULSE / 100 && phase < 1000, "{period}, {phase}");
        }
    }

    #[test]
    fn a_new_tempo_is_found_within_a_beat(delays in wobble(), bpm in 40..300_u32) {
        let new = 2_500_000 / bpm;
        let periods = [[PULSE; 8 * BEAT], [new; 8 * BEAT]].concat();
        for &(period, phase) in &errors(&periods, &delays)[9 * BEAT..] {
            prop_assert!(period < 500 && phase < 3000, "{period}, {phase}");
        }
        for &(period, _) in &errors(&periods, &[0])[9 * BEAT..] {
            prop_assert!(period <= new / 1000, "{period} without wobble");
        }
    }
}

#[test]
fn a_ramp_from_120_to_160_in_four_measures_is_followed() {
    let bpms = (0..16 * BEAT).map(|pulse| 120.0 + 40.0 * pulse as f64 / (16 * BEAT) as f64);
    let periods = Vec::from_iter(bpms.map(|bpm| (2_500_000.0 / bpm) as u32));
    for &(period, phase) in &errors(&periods, &[0])[2..] {
        assert!(period < PULSE / 100 && phase < 500, "{period}, {phase}");
    }
}

#[test]
fn one_late_pulse_changes_no_tempo() {
    let mut delays = [0; 4 * BEAT];
    delays[2 * BEAT] = 8_000;
    assert!(errors(&[PULSE; 4 * BEAT], &delays)[2..].iter().all(|&(period, _)| period == 0));
}
