//! The splitter.

use gizmo_apps::split::{Mode, Settings, Splitter};
use midi_wire::{Channel, Note};
use proptest::prelude::*;

use crate::{Stage, seeded};

/// Channel 1 on the right and 2 on the left.
fn settings(mode: Mode, right_from: u8, left_to: Option<u8>) -> Settings {
    let mut settings = Settings::default();
    (settings.mode, settings.left) = (mode, Channel::from_number(2));
    (settings.right_from, settings.left_to) = (Note::masked(right_from), left_to.map(Note::masked));
    settings
}

fn stage(settings: Settings) -> Stage<Splitter> {
    let mut stage = Stage::new(Splitter::new());
    stage.engine.configure(settings);
    stage
}

fn output(settings: Settings, input: &[u8]) -> Vec<u8> {
    stage(settings).midi(input).tape().bytes()
}

/// The channels, from 1, that one message comes out on.
fn channels(settings: Settings, message: &[u8]) -> Vec<u8> {
    let mut stage = stage(settings);
    stage.midi(message).tape().written.iter().map(|(_, bytes)| bytes[0] % 16 + 1).collect()
}

#[test]
fn keys_and_their_pressure_go_to_their_zones() {
    let cases: [(u8, Option<u8>, u8, &[u8]); 12] = [
        (60, None, 59, &[2]),
        (60, None, 60, &[1]),
        (0, None, 0, &[1]),
        (48, Some(72), 47, &[2]),
        (48, Some(72), 48, &[1, 2]),
        (48, Some(72), 72, &[1, 2]),
        (48, Some(72), 73, &[1]),
        (0, Some(127), 127, &[1, 2]),
        (72, Some(48), 48, &[2]),
        (72, Some(48), 49, &[]),
        (72, Some(48), 71, &[]),
        (72, Some(48), 72, &[1]),
    ];
    for (a, b, key, expected) in cases {
        for mode in [Mode::ControlsRight, Mode::ControlsLeft] {
            for status in [0x95, 0xA5] {
                let heard = channels(settings(mode, a, b), &[status, key, 90]);
                assert_eq!(heard, expected, "{status:X} {key} between {a} and {b:?}");
            }
        }
    }
}

#[test]
fn controls_take_one_side_and_bend_and_pedals_take_both_of_a_layer() {
    let cases: [(Mode, Option<u8>, u8, &[u8]); 5] = [
        (Mode::ControlsRight, None, 1, &[1]),
        (Mode::ControlsLeft, None, 2, &[2]),
        (Mode::ControlsRight, Some(72), 1, &[1, 2]),
        (Mode::ControlsLeft, Some(72), 2, &[1, 2]),
        (Mode::Fade, None, 2, &[1, 2]),
    ];
    for (mode, b, side, bend) in cases {
        let settings = settings(mode, 60, b);
        for control in [&[0xB0, 1, 9][..], &[0xB0, 99, 1], &[0xC0, 9], &[0xD0, 9]] {
            assert_eq!(channels(settings, control), [side], "{control:X?} under {mode:?}");
        }
        for control in [[0xE0, 1, 2], [0xB0, 64, 127], [0xB0, 66, 127], [0xB0, 67, 127]] {
            assert_eq!(channels(settings, &control), bend, "{control:X?} under {mode:?}");
        }
    }
}

#[test]
fn a_fade_shares_the_velocity_and_skips_a_side_that_gets_none() {
    let fade = settings(Mode::Fade, 60, None);
    assert_eq!(output(fade, &[0x90, 30, 10]), [0x90, 30, 10]);
    assert_eq!(output(fade, &[0x90, 30, 11]), [0x90, 30, 10, 0x91, 30, 1]);
    assert_eq!(output(fade, &[0x90, 90, 64]), [0x90, 90, 32, 0x91, 90, 32]);
    assert_eq!(output(fade, &[0x90, 90, 100]), [0x90, 90, 22, 0x91, 90, 78]);
    assert_eq!(output(fade, &[0x90, 90, 127, 90, 0]), [0x91, 90, 127, 0x81, 90, 64]);
    assert_eq!(channels(fade, &[0xA0, 30, 5]), [1, 2]);
}

#[test]
fn two_sides_on_one_channel_play_once() {
    for mode in [Mode::ControlsRight, Mode::Fade] {
        let mut same = settings(mode, 0, Some(127));
        same.left = same.right;
        let input = [0x90, 60, 100, 0xA0, 60, 5, 0xE0, 1, 2];
        assert_eq!(output(same, &input), input);
    }
}

#[test]
fn the_pedal_comes_up_where_it_went_down() {
    let mut stage = stage(settings(Mode::ControlsRight, 60, None));
    stage.midi(&[0xB0, 64, 127]).engine.configure(settings(Mode::ControlsLeft, 60, None));
    let heard = stage.midi(&[0xB0, 64, 0]).tape().bytes();
    assert_eq!(heard, [0xB0, 64, 127, 0xB1, 64, 0, 0xB0, 64, 0]);
}

#[test]
fn the_last_bend_reaches_both_sides_of_a_full_wire() {
    let mut stage = stage(settings(Mode::Fade, 60, None));
    stage.out.wire_mut().room = Some(1);
    stage.midi(&[0xE0, 0, 100, 0, 90, 0, 64]).wait(50).out.wire_mut().room = None;
    assert_eq!(stage.wait(50).tape().bytes(), [0xE0, 0, 100, 0xE1, 0, 64, 0xE0, 0, 64]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn notes_end_however_the_split_moves(
        moves in prop::collection::vec((56..64_u8, 0..128_u8, 0..3_usize, 56..64_u8, 0..18_u8), 0..60),
    ) {
        let mut stage = Stage::new(Splitter::new());
        for (key, velocity, mode, point, channel) in moves {
            let mode = [Mode::ControlsRight, Mode::ControlsLeft, Mode::Fade][mode];
            let mut moved = settings(mode, point, (channel % 2 == 0).then_some(60));
            moved.left = Channel::from_number(channel);
            stage.engine.configure(moved);
            stage.midi(&[0x90, key, velocity.saturating_sub(40)]);
        }
        (56..64).for_each(|key| _ = stage.midi(&[0x80, key, 0]));
        prop_assert!(stage.tape().is_silent());
    }
}
