use gizmo_testing::Synth;
use midi_wire::{Event, MultiMerger};
use proptest::prelude::*;

use crate::{any_stream, events, seeded, understood};

type Three = MultiMerger<3, 32>;

fn queue(merger: &mut Three, input: usize, bytes: &[u8]) {
    bytes.iter().for_each(|&byte| merger.receive(input, byte, |_| true));
}

fn drain(merger: &mut Three) -> Vec<u8> {
    std::iter::from_fn(|| merger.next_byte()).collect()
}

#[test]
fn half_a_message_holds_nobody_up_and_each_input_has_its_own_running_status() {
    let merger = &mut Three::new();
    queue(merger, 0, &[0x90, 60, 100, 62]);
    queue(merger, 1, &[0xB1, 7, 1, 7]);
    assert_eq!(drain(merger), [0x90, 60, 100, 0xB1, 7, 1]);
    queue(merger, 1, &[2]);
    queue(merger, 0, &[100]);
    assert_eq!(drain(merger), [0x90, 62, 100, 0xB1, 7, 2]);
}

#[test]
fn the_inputs_take_turns() {
    let merger = &mut Three::new();
    queue(merger, 0, &[0xC0, 1, 2, 3, 4]);
    queue(merger, 1, &[0xC1, 1]);
    queue(merger, 2, &[0xC2, 1, 2]);
    assert_eq!(drain(merger), [0xC0, 1, 0xC1, 1, 0xC2, 1, 0xC0, 2, 0xC2, 2, 0xC0, 3, 4]);
}

#[test]
fn a_sysex_keeps_the_wire_until_it_ends_or_stalls() {
    let merger = &mut Three::new();
    queue(merger, 0, &[0xF0, 1]);
    queue(merger, 1, &[0xF0, 2]);
    queue(merger, 2, &[0xC0, 3]);
    assert_eq!(drain(merger), [0xF0, 1]);
    queue(merger, 2, &[0xF8]);
    queue(merger, 0, &[1, 0xF7]);
    assert_eq!(drain(merger), [0xF8, 1, 0xF7, 0xF0, 2]);
    merger.input_stalled(1);
    assert_eq!(drain(merger), [0xF7, 0xC0, 3]);
}

#[test]
fn each_value_goes_to_its_own_inputs_parameter() {
    let merger = &mut Three::new();
    queue(merger, 0, &[0xB0, 99, 1, 98, 2, 6, 3]);
    queue(merger, 1, &[0xB0, 101, 0, 100, 0, 6, 12]);
    let selecting = [0xB0, 99, 1, 101, 0, 98, 2, 100, 0];
    assert_eq!(
        drain(merger),
        [&selecting[..], &[99, 1, 98, 2, 6, 3, 101, 0, 100, 0, 6, 12]].concat()
    );
    queue(merger, 1, &[6, 2]);
    assert_eq!(drain(merger), [6, 2]);
}

#[test]
fn unplugging_ends_only_that_inputs_notes() {
    let merger = &mut Three::new();
    queue(merger, 0, &[0x90, 60, 100, 0xB0, 64, 127, 0xF0, 1]);
    queue(merger, 1, &[0x91, 61, 100]);
    let mut synth = Synth::after(&drain(merger));
    merger.input_unplugged(0);
    synth.hear(&drain(merger));
    assert_eq!(
        (synth.sounding(), synth.pedals_down(), merger.is_empty()),
        (vec![(2, 61)], vec![], true)
    );
}

#[test]
fn an_input_that_does_not_exist_is_ignored() {
    let mut none = MultiMerger::<0>::new();
    none.receive(usize::MAX, 0xF8, |_| true);
    none.input_unplugged(0);
    assert_eq!((none.try_receive(0, 0x90, |_| true), none.next_byte()), (Ok(()), None));
}

/// Puts each channel message on the input's own channel, begins each SysEx with its number, and leaves
/// out the other system messages and the controllers that may be sent again.
fn marked(input: usize, bytes: &[u8]) -> Vec<u8> {
    let mark = |&byte: &u8| match byte {
        6 | 38 | 96..102 => vec![5],
        ..0x80 | 0xF7 => vec![byte],
        0x80..0xF0 => vec![byte & 0xF0 | input as u8],
        _ => vec![0xF7, 0xF0, input as u8],
    };
    bytes.iter().flat_map(mark).chain([0xF7]).collect()
}

/// Each input's events but the ends of SysEx, from a stream of marked ones.
fn by_input(bytes: &[u8]) -> [Vec<Event>; 3] {
    let (mut sorted, mut dumping) = (<[Vec<Event>; 3]>::default(), None);
    for event in events(bytes) {
        match event {
            Event::Message(message) => {
                sorted[usize::from(message.channel().unwrap().index())].push(event)
            }
            Event::SysExData(byte) => {
                sorted[usize::from(*dumping.get_or_insert(byte.get()))].push(event)
            }
            Event::SysExStart | Event::SysExEnd => dumping = None,
        }
    }
    sorted
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn inputs_that_wait_lose_nothing(streams in [any_stream(), any_stream(), any_stream()], seed: u64) {
        let streams = [0, 1, 2].map(|input| marked(input, &streams[input]));
        let (mut merger, mut wire, mut rests) = (Three::new(), vec![], streams.each_ref().map(|bytes| &bytes[..]));
        for turn in 0.. {
            prop_assert!(turn < 100_000, "it is stuck");
            for (input, rest) in rests.iter_mut().enumerate() {
                if (turn < 64 || seed.rotate_left(turn + 7 * input as u32) & 1 != 0 || turn % 64 == 0)
                    && rest.first().is_some_and(|&byte| merger.try_receive(input, byte, |_| true).is_ok())
                {
                    *rest = &rest[1..];
                }
            }
            wire.extend(merger.next_byte());
            if merger.is_empty() && rests.iter().all(|rest| rest.is_empty()) {
                break;
            }
        }
        prop_assert_eq!(by_input(&wire), by_input(&streams.concat()));
    }

    #[test]
    fn inputs_that_overflow_stick_no_note(
        turns in prop::collection::vec((0..3_u8, 60..66_u8, 0..2_u8, 0..3_usize), 0..300),
    ) {
        let (merger, mut wire) = (&mut Three::new(), vec![]);
        let lifts = (0..3).flat_map(|input| (60..66).map(move |key| (input, key, 0, 0)));
        for (input, key, velocity, wire_time) in turns.into_iter().chain(lifts) {
            queue(merger, input.into(), &[0x90 | input, key, velocity]);
            wire.extend(std::iter::from_fn(|| merger.next_byte()).take(wire_time));
        }
        wire.extend(drain(merger));
        prop_assert!(understood(&wire).len().is_multiple_of(3));
        prop_assert_eq!(Synth::after(&wire).sounding(), []);
    }
}
