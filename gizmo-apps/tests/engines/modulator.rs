//! The wave envelope and the random LFO.

use gizmo_apps::control::{
    self, Envelope, Modulator, RandomWalk, Settings, Shape, Target, Trigger,
};
use gizmo_clock::{Clock, Tempo};
use midi_wire::{Channel, U7};
use proptest::prelude::*;

use crate::{Stage, seeded};

const DOWN: &[u8] = &[0x90, 60, 100];
const UP: &[u8] = &[0x80, 60, 0];

/// Sends bends, which show all fourteen bits.
fn stage(shape: Shape, trigger: Trigger, synced: bool) -> Stage<Modulator> {
    let mut settings = Settings::default();
    (settings.trigger, settings.synced) = (trigger, synced);
    (settings.target, settings.channel) = (Target::Bend, Some(Channel::FIRST));
    let mut modulator = Modulator::new(shape);
    modulator.configure(settings);
    let mut stage = Stage::new(modulator);
    stage.midi(&[]);
    stage
}

/// From values and lengths. The stage after them has no length, and the value `last`.
fn envelope(stages: &[(u8, u8)], last: u8, loops: bool) -> Shape {
    let mut envelope = Envelope::default();
    envelope.stages.fill(control::Stage::new(U7::masked(last), None));
    for (stage, &(value, length)) in envelope.stages.iter_mut().zip(stages) {
        *stage = control::Stage::new(U7::masked(value), Some(length));
    }
    envelope.loops = loops;
    Shape::Envelope(envelope)
}

fn walk(seed: u16, range: u8, length: Option<u8>, holds: bool) -> Shape {
    let mut walk = RandomWalk::new(seed);
    (walk.range, walk.holds) = (U7::masked(range), holds);
    walk.set_length(length);
    Shape::RandomWalk(walk)
}

/// The millisecond and value of everything sent.
fn values(stage: &Stage<Modulator>) -> Vec<(u32, i32)> {
    let value = |bytes: &[u8]| i32::from(bytes[2]) * 128 + i32::from(bytes[1]);
    stage.tape().written.iter().map(|(time, bytes)| (time / 1000, value(bytes))).collect()
}

fn latest(stage: &Stage<Modulator>) -> (u32, i32) {
    *values(stage).last().unwrap()
}

/// Checks that the receiver has the high half `expected` at each time, give or take an update.
#[track_caller]
fn assert_follows(stage: &Stage<Modulator>, expected: &[(u32, i32)]) {
    for &(millis, high) in expected {
        let held = values(stage).into_iter().rfind(|&(time, _)| time <= millis).unwrap().1;
        assert!((held - high * 128).abs() <= 3 * 128, "{held} at {millis} ms, not {high} x 128");
    }
}

#[test]
fn a_one_shot_ramps_through_its_values_and_holds_that_of_the_stage_with_no_length() {
    let mut stage = stage(envelope(&[(10, 16), (110, 8)], 60, false), Trigger::Gated, false);
    assert_eq!(values(stage.wait(100)), []);
    stage.midi(DOWN).wait(3000);
    assert_follows(&stage, &[(600, 60), (1100, 110), (1350, 85)]);
    assert_eq!((values(&stage)[0], latest(&stage)), ((100, 1280), (1600, 60 * 128)));
    assert!(stage.engine.has_ended());
}

#[test]
fn the_eighth_length_counts_only_in_a_loop() {
    let stages = [0, 10, 20, 30, 40, 50, 60, 100].map(|value| (value, 16));
    let mut once = stage(envelope(&stages, 0, false), Trigger::Gated, false);
    assert_eq!(latest(once.midi(DOWN).wait(9000)), (7000, 12800));
    let mut looped = stage(envelope(&stages, 0, true), Trigger::Gated, false);
    assert_follows(looped.midi(DOWN).wait(9100), &[(7000, 100), (7500, 50), (8000, 0), (9000, 10)]);
}

#[test]
fn the_longest_stage_takes_15875_ms() {
    let mut stage = stage(envelope(&[(127, 254)], 0, false), Trigger::Triggered, false);
    assert_eq!(latest(stage.midi(DOWN).wait(17_000)), (15_875, 0));
    assert!(values(&stage).windows(2).all(|two| two[1].1 < two[0].1 && two[1].0 - two[0].0 >= 10));
}

#[test]
fn only_the_first_key_starts_and_only_the_last_stops() {
    let ramp = || envelope(&[(0, 16)], 100, false);
    let mut gated = stage(ramp(), Trigger::Gated, false);
    gated.midi(DOWN).midi(DOWN).wait(200).midi(&[0x90, 64, 1]).midi(UP).wait(300);
    gated.midi(&[0x90, 64, 0]).wait(1000).midi(DOWN).wait(100);
    assert_follows(&gated, &[(300, 30), (500, 50), (1499, 50), (1500, 0)]);

    let mut triggered = stage(ramp(), Trigger::Triggered, false);
    triggered.midi(DOWN).wait(100).midi(UP).wait(405).midi(DOWN).wait(100);
    assert_follows(&triggered, &[(500, 50)]);
    assert!(values(&triggered).contains(&(505, 0)));
}

#[test]
fn the_manuals_recipes_give_their_shapes_and_ignore_the_keys() {
    let (x, y, n) = (20, 100, 32);
    let saw = [(x, n), (y, 0)];
    let triangle = [(x, n / 2), (y, n / 2)];
    let all = [(x, n), (y, 0), (x, n / 2), (y, n / 2), (x, 0), (y, n / 2), (y, 0), (x, n / 2)];
    let cases: [(&[_], &[_]); 3] = [
        (&saw, &[(0, 20), (500, 40), (1990, 100), (2000, 20), (3000, 60)]),
        (&triangle, &[(500, 60), (1000, 100), (1750, 40), (2000, 20), (2500, 60)]),
        (
            &all,
            &[
                (1000, 60),
                (2000, 20),
                (3000, 100),
                (3990, 20),
                (4000, 100),
                (4990, 100),
                (5000, 20),
                (6500, 40),
            ],
        ),
    ];
    for (stages, expected) in cases {
        let mut stage = stage(envelope(stages, 77, true), Trigger::Free, false);
        assert_follows(stage.wait(300).midi(DOWN).wait(10).midi(UP).wait(7000), expected);
    }
}

#[test]
fn a_pulse_wave_has_its_edges_on_time_and_never_drifts() {
    let quarter_wide = [(20, 2), (20, 0), (100, 6), (100, 0)];
    for (synced, bpm, cycle) in [(false, 77, 500), (true, 120, 500), (true, 60, 1000)] {
        let mut stage = stage(envelope(&quarter_wide, 0, true), Trigger::Free, synced);
        stage.metronome.set_period(Tempo::saturating(bpm).period(), stage.now());
        let edges = (0..600).flat_map(|n| [(n * cycle, 2560), (n * cycle + cycle / 4, 12800)]);
        assert_eq!(values(stage.wait(600 * cycle)), edges.collect::<Vec<_>>());
    }
}

#[test]
fn a_synced_loop_stands_still_with_the_clock_and_begins_again_at_start() {
    let mut stage = stage(envelope(&[(0, 16), (100, 0)], 0, true), Trigger::Free, true);
    stage.wait(500).transport(Clock::stop).wait(1000).transport(Clock::resume).wait(250);
    stage.transport(Clock::start).wait(600);
    assert_follows(&stage, &[(1490, 50), (1745, 75), (1770, 0), (2250, 50)]);
}

#[test]
fn a_loop_of_no_length_holds_its_first_value() {
    let mut stage = stage(envelope(&[(5, 0), (9, 0)], 1, true), Trigger::Free, false);
    assert_eq!(values(stage.wait(1000)), [(0, 640)]);
}

#[test]
fn a_flood_of_keys_does_not_flood_the_wire() {
    let mut stage = stage(walk(1, 127, Some(0), false), Trigger::Triggered, false);
    (0..1000).for_each(|_| _ = stage.midi(DOWN).midi(UP).wait(1));
    assert!(values(&stage).len() <= 200);
}

#[test]
fn sample_and_hold_jumps_once_a_length() {
    for (synced, period) in [(false, 500), (true, 1000)] {
        let mut stage = stage(walk(1, 127, Some(24), true), Trigger::Free, synced);
        stage.metronome.set_period(Tempo::saturating(60).period(), stage.now());
        let times = values(stage.wait(4 * period)).into_iter().map(|(time, _)| time);
        assert!(times.eq((0..4).map(|n| n * period)));
    }
}

#[test]
fn a_glide_is_a_straight_line_through_the_same_values() {
    let [held, glided] = [true, false].map(|holds| {
        let mut stage = stage(walk(7, 127, Some(48), holds), Trigger::Free, false);
        stage.wait(5001);
        stage
    });
    for two in values(&held).windows(2) {
        let (from, to) = (two[0], two[1]);
        assert!(values(&glided).contains(&from));
        assert_follows(&glided, &[(from.0 + 500, (from.1 + to.1) / 256)]);
    }
}

#[test]
fn high_keeps_one_value_for_each_start_and_not_reset_keeps_even_that() {
    for (trigger, is_kept) in [(Trigger::Gated, false), (Trigger::Resumed, true)] {
        let mut stage = stage(walk(3, 127, None, false), trigger, false);
        let sent = values(stage.midi(DOWN).wait(9000).midi(UP).midi(DOWN).wait(9000));
        assert_eq!((sent.len(), sent[0].1 == sent[1].1), (2, is_kept));
    }
}

#[test]
fn length_zero_is_noise_over_the_whole_range() {
    let mut stage = stage(walk(1, 127, Some(0), false), Trigger::Free, false);
    let mut counts = [0; 8];
    values(stage.wait(80_000)).iter().for_each(|&(_, value)| counts[value as usize / 2048] += 1);
    assert!(counts.iter().all(|count| (850..1150).contains(count)), "{counts:?}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_value_lies_further_than_the_range_from_the_one_before(
        seed: u16, range in 1..128_u8, length in 0..4_u8, holds: bool,
    ) {
        let mut stage = stage(walk(seed, range, Some(length), holds), Trigger::Gated, false);
        let mut before = 64 * 128;
        for (_, value) in values(stage.midi(DOWN).wait(1000)) {
            prop_assert!((value - before).abs() <= i32::from(range) * 128);
            before = value;
        }
    }

    #[test]
    fn changing_the_length_makes_no_jump(seed: u16, lengths: [Option<u8>; 8]) {
        let mut stage = stage(walk(seed, 127, Some(100), false), Trigger::Free, false);
        for length in lengths {
            let Shape::RandomWalk(walk) = stage.wait(300).engine.shape_mut() else { unreachable!() };
            walk.set_length(length.map(|length| length.max(48)));
        }
        // The steepest line crosses the range in a second, and an update waits 20 ms at most.
        prop_assert!(values(&stage).windows(2).all(|two| (two[0].1 - two[1].1).abs() <= 330));
    }
}
