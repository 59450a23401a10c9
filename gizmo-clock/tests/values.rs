//! Fractions of a BPM, text, and extreme arguments.

use gizmo_clock::{
    Clock, Divider, FineTempo, Follower, Groove, Groover, Instant, Metronome, NoteSpeed, Period,
    SECOND, TapTempo, Tempo,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn fine(text: &str) -> FineTempo {
    text.parse().unwrap()
}

#[test]
fn setting_the_same_period_in_every_audio_block_does_not_drift() {
    // An hour has 24 * 60 * BPM pulses.
    for (tempo, pulses) in [("120", 172_800), ("133.3", 191_952), ("87.125", 125_460)] {
        let period = fine(tempo).period();
        let (mut metronome, mut count) = (Metronome::new(period, Instant::ZERO), 0);
        for now in (0..3600 * SECOND).step_by(5000).map(Instant::from_micros) {
            metronome.set_period(period, now);
            count += std::iter::from_fn(|| metronome.poll(now.after(4999))).count();
        }
        assert_eq!((count, metronome.deadline().micros()), (pulses, 3600 * SECOND), "{tempo}");
    }
}

#[test]
fn tempos_and_speeds_read_as_they_are_shown() {
    for text in ["1", "100", "92.5", "120.05", "120.001", "999"] {
        assert_eq!(fine(text).to_string(), text);
    }
    assert_eq!(format!("{:6}", fine("92.5")), "  92.5");
    for wrong in ["", "0.999", "999.001", "120.", ".5", "120.0001", "120.+1", "1e2", "70000"] {
        let error = wrong.parse::<FineTempo>().unwrap_err().to_string();
        assert_eq!(error, "expected a tempo from 1 to 999, with up to three decimals", "{wrong}");
    }
    assert_eq!(
        [92.4996, f64::NAN, -5.0, 1e30].map(FineTempo::from_bpm),
        [Some(fine("92.5")), None, None, None]
    );
    assert_eq!(("120".parse(), fine("119.5").rounded()), (Ok(Tempo::DEFAULT), Tempo::DEFAULT));
    for (name, pulses) in [("1/64t", 1), ("1/16", 6), ("1/8t", 8), ("1/4.", 36), ("2/1", 192)] {
        let speed = NoteSpeed::try_from(pulses).unwrap();
        assert_eq!((name.parse(), speed.to_string()), (Ok(speed), name.into()));
    }
    assert!(NoteSpeed::try_from(5).is_err() && Tempo::try_from(0).is_err());
}

#[test]
fn a_follower_that_assumes_the_longest_period_waits_at_least_two_slow_pulses() {
    let mut follower = Follower::new(Period::from_micros(u32::MAX));
    follower.pulse(Instant::ZERO);
    assert!((5 * SECOND..6 * SECOND).contains(&follower.deadline().unwrap().micros()));
}

fn extreme() -> impl Strategy<Value = u32> {
    prop_oneof![0..3_u32, u32::MAX - 2..=u32::MAX, Just(1 << 31), 0..70_000_u32, any::<u32>()]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_fine_tempo_is_found_again_from_its_period(millibpm in 1000..=999_000_u32) {
        let tempo = FineTempo::from_millibpm(millibpm).unwrap();
        prop_assert_eq!(FineTempo::from_period(tempo.period()), tempo);
        let exact = 2_500_000_000 * 255 / u64::from(millibpm);
        prop_assert!(exact - u64::from(tempo.period().times(255)) <= 1);
    }

    #[test]
    fn an_instant_goes_to_the_first_sample_that_has_reached_it(earliest in 0..u64::MAX / 2, wait in 1..SECOND) {
        let due = Instant::from_sample(earliest, 44_100).after(wait);
        let reaches = |sample| Instant::from_sample(sample, 44_100).has_reached(due);
        let sample = due.to_sample(earliest, 44_100);
        prop_assert!(reaches(sample) && !reaches(sample - 1));
        prop_assert_eq!(due.to_sample(u64::MAX, wait % 2), u64::MAX);
    }

    #[test]
    fn a_groove_keeps_pulses_in_order_and_a_measure_its_length(
        groove in 0..5_usize, amount: u8, micros in extreme(), place: u8,
    ) {
        let groove = [Groove::Off, Groove::Shuffle, Groove::Push, Groove::Lag, Groove::Human][groove];
        let (period, mut groover) = (Period::from_micros(micros), Groover::new());
        groover.set(groove, amount);
        let shifts = Vec::from_iter((0..96).map(|pulse| i64::from(groover.after_pulse(pulse, period))));
        prop_assert_eq!(shifts.iter().sum::<i64>(), 0);
        prop_assert!(shifts.iter().all(|shift| 8 * shift.abs() <= 5 * i64::from(period.micros())));
        _ = (groove.shift(amount, place, period), groover.after_pulse(place, period));
    }

    #[test]
    fn no_arguments_panic_or_keep_a_clock_ticking(
        calls in prop::collection::vec((0..14_u8, extreme(), extreme()), 1..60),
    ) {
        let (mut clock, mut divider, mut taps) = (Clock::new(), Divider::new(), TapTempo::new());
        let first = Period::from_fraction(calls[0].1, calls[0].2);
        let (mut follower, mut metronome) = (Follower::new(first), Metronome::new(first, Instant::ZERO));
        for (call, a, b) in calls {
            let (at, period) = (Instant::from_micros(a), Period::from_fraction(b, a));
            match call {
                0 => clock.set_speed(NoteSpeed::from_index(a as u8 % 16).unwrap()),
                1 => clock.set_swing(a as u8),
                2 => clock.set_wire(a as u16, b as u16),
                3 => _ = (clock.seek(a as u16), divider.seek(a as u16), clock.steps_sought()),
                4 => _ = (clock.stop(), divider.stop(), follower.poll_lost(at)),
                5 => _ = (clock.resume(), divider.resume(), divider.set_ratio(a as u8)),
                6 => _ = (taps.tap(at, Tempo::saturating(b as u16)), Tempo::from_beat(a)),
                7 => _ = (metronome.set_period(period, at), metronome.poll(at), FineTempo::from_period(period)),
                8 => clock.pulse(at, Period::from_micros(b)),
                9 => _ = (clock.set_triggered(a % 2 == 0), metronome.shift(b as i32)),
                10 => _ = (clock.trigger(at), clock.pulse_count(), clock.step_count()),
                _ => clock.pulse(at, follower.pulse(follower.pulse_time().after(b))),
            }
            _ = (divider.pulse(), follower.deadline(), follower.tolerance(), period.times(b as u8));
            _ = (clock.step_fraction(b as u8), clock.ahead_of_step(a as u8, b as u16));
            // A pulse, a swung step that it caught up with, and its own.
            prop_assert!(std::iter::from_fn(|| clock.poll(at)).take(4).count() <= 3);
        }
    }
}
