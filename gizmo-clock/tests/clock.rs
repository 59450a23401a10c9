//! Tests of the public interface. A pulse lasts 2,500,000 / BPM microseconds.

use gizmo_clock::{
    Clock, Divider, Follower, Instant, Metronome, NoteSpeed, Period, TapTempo, Tempo, Tick,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn at(micros: u32) -> Instant {
    Instant::from_micros(micros)
}

fn bpm(bpm: u16) -> Tempo {
    Tempo::new(bpm).unwrap()
}

/// The times of the next `count` steps, under a metronome that starts at `from`.
fn steps(clock: &mut Clock, tempo: Tempo, from: u32, count: usize) -> Vec<u32> {
    let (mut metronome, mut steps) = (Metronome::new(tempo.period(), at(from)), Vec::new());
    while steps.len() < count {
        let now = metronome.deadline().earlier(clock.deadline().unwrap_or(metronome.deadline()));
        if let Some(due) = metronome.poll(now) {
            clock.pulse(due, metronome.period());
        }
        while let Some(tick) = clock.poll(now) {
            if tick == Tick::Step {
                steps.push(now.since(at(from)));
            }
        }
    }
    steps
}

fn swung(percent: u8) -> Clock {
    let mut clock = Clock::new();
    clock.set_swing(percent);
    clock
}

/// Gives a pulse, and counts the steps that come with it.
fn steps_on_pulse(clock: &mut Clock, micros: u32) -> usize {
    clock.pulse(at(micros), Tempo::DEFAULT.period());
    std::iter::from_fn(|| clock.poll(at(micros))).filter(|&tick| tick == Tick::Step).count()
}

#[test]
fn swing_delays_every_second_step_in_real_time() {
    for (swing, second) in [(0, 125_000), (33, 166_250), (50, 187_500), (99, 248_750)] {
        for from in [0, u32::MAX - 130_000] {
            assert_eq!(steps(&mut swung(swing), bpm(120), from, 3), [0, second, 250_000]);
        }
    }
    let fullest = steps(&mut swung(100), bpm(120), 0, 3);
    assert!((248_751..250_000).contains(&fullest[1]), "{fullest:?}");
}

#[test]
fn each_speed_has_its_pulses_and_only_plain_notes_swing() {
    let lengths = [1, 2, 3, 4, 6, 8, 12, 24, 32, 36, 48, 64, 72, 96, 144, 192];
    for (index, pulses) in (0..).zip(lengths) {
        let mut clock = swung(50);
        clock.set_speed(NoteSpeed::from_index(index).unwrap());
        let step = pulses * 20_000;
        let delay = if [3, 6, 12, 24, 48].contains(&pulses) { step / 2 } else { 0 };
        let expected: Vec<_> = (0..1200 / pulses).map(|n| n * step + n % 2 * delay).collect();
        assert_eq!(steps(&mut clock, bpm(125), 0, expected.len()), expected);
    }
    assert_eq!(NoteSpeed::from_index(16), None);
}

#[test]
fn a_fraction_of_the_longest_step_does_not_overflow() {
    let mut clock = Clock::new();
    clock.set_speed(NoteSpeed::from_index(15).unwrap());
    steps(&mut clock, Tempo::MIN, 0, 1);
    assert_eq!(clock.step_fraction(99), at(475_200_000));
}

#[test]
fn the_first_step_comes_with_the_first_pulse_after_start() {
    let mut clock = Clock::new();
    assert_eq!([0, 1].map(|time| steps_on_pulse(&mut clock, time)), [1, 0]);
    clock.start();
    assert_eq!(clock.poll(at(2)), None);
    assert_eq!(steps_on_pulse(&mut clock, 3), 1);
}

#[test]
fn stop_keeps_the_place_and_a_waiting_swung_step() {
    let mut clock = swung(50);
    let played: usize = (0..7).map(|pulse| steps_on_pulse(&mut clock, pulse * 20_833)).sum();
    clock.stop();
    assert_eq!((played, steps_on_pulse(&mut clock, 900_000)), (1, 0));
    clock.resume();
    assert_eq!(clock.poll(at(950_000)), None);
    assert_eq!(steps_on_pulse(&mut clock, 1_000_000), 1);
    assert_eq!(clock.pulse_in_measure(), 7);
}

#[test]
fn a_clock_that_speeds_up_skips_no_swung_step() {
    let mut clock = swung(90);
    assert_eq!((0..=12).map(|pulse| steps_on_pulse(&mut clock, pulse)).sum::<usize>(), 3);
}

#[test]
fn song_position_moves_the_grid() {
    let mut clock = Clock::new();
    clock.set_speed(NoteSpeed::QUARTER);
    clock.seek(16_383);
    assert_eq!(clock.steps_sought(), 4096);
    assert_eq!(steps(&mut clock, bpm(125), 0, 1), [6 * 20_000]);
    assert_eq!((clock.pulse_in_measure(), clock.is_on_beat()), (0, true));
}

#[test]
fn leaving_a_slow_tempo_is_prompt() {
    let mut metronome = Metronome::new(Tempo::MIN.period(), at(2_500_000));
    metronome.set_period(bpm(125).period(), at(1_000));
    assert_eq!(metronome.deadline(), at(21_000));
}

#[test]
fn the_follower_measures_the_latest_interval_but_not_a_pause() {
    let mut follower = Follower::new(Period::from_micros(7));
    let lengths = [100, 1100, 3100, 9_000_000].map(|time| follower.pulse(at(time)).micros());
    assert_eq!(lengths, [7, 1000, 2000, 2000]);
    follower.interrupt();
    assert_eq!(follower.pulse(at(9_500_000)).micros(), 2000);
    let lost = [9_503_000, 10_000_000, 11_000_000].map(|time| follower.poll_lost(at(time)));
    assert_eq!(lost, [false, true, false]);
}

#[test]
fn a_divider_passes_the_first_pulse_and_every_nth() {
    let mut divider = Divider::new();
    divider.set_ratio(3);
    assert_eq!((1..=8).filter(|_| divider.pulse()).collect::<Vec<_>>(), [1, 4, 7]);
    divider.restart();
    assert!(divider.pulse());
}

#[test]
fn three_even_taps_give_their_tempo_whatever_came_before() {
    let after = |millis: &[u32]| {
        let mut tapper = TapTempo::new();
        millis.iter().fold(Tempo::DEFAULT, |tempo, &time| tapper.tap(at(time * 1000), tempo)).bpm()
    };
    assert_eq!(after(&[0]), 120);
    assert_eq!(after(&[0, 1000, 2000]), 60);
    assert_eq!(after(&[0, 300, 600]), 200);
    assert_eq!(after(&[0, 3000, 6000]), 20);
    assert_eq!(after(&[0, 300, 600, 1600, 2600]), 60, "a change");
    assert_eq!(after(&[0, 600, 1200, 11_200]), 100, "a pause is no beat");
    assert_eq!(after(&[0, 600, 1200, 11_200, 11_700, 12_200]), 120);
    assert_eq!(after(&[0, 600, 1200, 2400]), 100, "nor is a missed tap");
    assert_eq!(after(&[0, 480, 1000]), 120, "an uneven hand");
    assert_eq!((Tempo::from_beat(0), Tempo::from_beat(u32::MAX)), (Tempo::MAX, Tempo::MIN));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn no_drift_over_three_hours_and_two_wraps(tempo in 1..=999_u16, start: u32, late in 0..2000_u32) {
        let mut metronome = Metronome::new(bpm(tempo).period(), at(start));
        for pulse in 0..=180 * 24 * u64::from(tempo) {
            let due = at(start).after((pulse * 2_500_000 / u64::from(tempo)) as u32);
            assert_eq!(metronome.poll(due.after(u32::MAX)), None);
            assert_eq!(metronome.poll(due.after(late)), Some(due));
        }
    }
}
