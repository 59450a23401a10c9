use gizmo_testing::Synth;
use midi_wire::{Event, Merger, Message};
use proptest::prelude::*;

use crate::{any_message, any_stream, events, seeded, understood};

#[derive(Default)]
struct Cable {
    merger: Merger,
    blocked: bool,
    wire: Vec<u8>,
}

impl Cable {
    fn queue(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.merger.receive(byte, |_| !self.blocked);
        }
    }

    fn drain(&mut self) -> &[u8] {
        loop {
            self.wire.extend(std::iter::from_fn(|| self.merger.next_byte()));
            if !self.merger.tidy() {
                return &self.wire;
            }
        }
    }

    /// Receives with a wire that keeps up.
    fn pass(&mut self, bytes: &[u8]) -> &[u8] {
        for &byte in bytes {
            self.queue(&[byte]);
            self.drain();
        }
        &self.wire
    }

    fn send(&mut self, bytes: &[u8]) -> &[u8] {
        self.merger.send_bytes(bytes).unwrap();
        self.drain()
    }
}

#[test]
fn a_stream_passes_byte_for_byte() {
    let stream = [0x90, 1, 2, 3, 4, 0x90, 5, 0xF8, 6, 0xF0, 1, 0xF7, 0xC0, 1, 2, 0xF6];
    let mut cable = Cable::default();
    for end in 1..=stream.len() {
        assert_eq!(cable.pass(&stream[end - 1..end]), &stream[..end]);
    }
}

#[test]
fn running_status_is_restored_after_a_generated_message() {
    let mut cable = Cable::default();
    cable.pass(&[0x90, 1, 2]);
    cable.send(&[0xC0, 9]);
    assert_eq!(cable.pass(&[3, 4]), [0x90, 1, 2, 0xC0, 9, 0x90, 3, 4]);
}

#[test]
fn only_real_time_bytes_go_inside_a_sysex() {
    let mut cable = Cable::default();
    cable.pass(&[0xF0, 1]);
    cable.send(&[0xC0, 9]);
    cable.send(&[0xF8]);
    cable.merger.input_paused();
    assert_eq!(cable.pass(&[2, 0xF7]), [0xF0, 1, 0xF8, 2, 0xF7, 0xC0, 9]);
}

#[test]
fn a_stalled_sysex_is_closed_and_its_rest_dropped() {
    let mut cable = Cable::default();
    cable.pass(&[0xF0, 1]);
    cable.send(&[0xC0, 9]);
    cable.merger.input_stalled();
    assert_eq!(cable.pass(&[2, 0xF7]), [0xF0, 1, 0xF7, 0xC0, 9]);
}

#[test]
fn a_paused_note_gives_way_and_is_sent_again_whole() {
    let mut cable = Cable::default();
    cable.pass(&[0x90, 60]);
    cable.send(&[0x90, 1, 2]);
    cable.merger.input_paused();
    cable.drain();
    assert_eq!(understood(cable.pass(&[100])), [0x90, 1, 2, 0x90, 60, 100]);
}

#[test]
fn parameters_on_one_channel_are_not_interleaved() {
    let mut cable = Cable::default();
    cable.pass(&[0xB0, 99, 1]);
    cable.send(&[0xB0, 99, 5, 98, 6, 6, 7]);
    let wire = cable.pass(&[98, 2, 6, 3, 38, 4]);
    assert_eq!(events(wire), events(&[0xB0, 99, 1, 98, 2, 6, 3, 38, 4, 99, 5, 98, 6, 6, 7]));
}

#[test]
fn real_time_bytes_do_not_overtake_what_they_act_on() {
    let cases: [&[&[u8]]; 4] = [
        &[&[0xF2, 0x10, 0], &[0xFB], &[0xF8]],
        &[&[0xFC], &[0xF2, 8, 0], &[0xFB], &[0xF8], &[0xFC], &[0xF2, 0, 0]],
        &[&[0xF3, 2], &[0xFA], &[0xF8]],
        &[&[0x90, 60, 100], &[0xFF], &[0xFA]],
    ];
    for messages in cases {
        let (mut passing, mut own) = (Cable::default(), Cable::default());
        for bytes in messages {
            passing.queue(bytes);
            own.merger.send(Message::try_from(*bytes).unwrap()).unwrap();
        }
        assert_eq!([passing.drain(), own.drain()], [messages.concat(), messages.concat()]);
        // Afterwards a clock overtakes notes again.
        own.wire.clear();
        own.merger.send_bytes(&[0x91, 1, 2]).unwrap();
        assert_eq!(own.send(&[0xF8]), [0xF8, 0x91, 1, 2]);
    }
}

#[test]
fn clocks_that_pile_up_do_not_crowd_out_a_stop() {
    let (mut passing, mut own) = (Cable::default(), Cable::default());
    let bytes = [&[0xF8; 30][..], &[0xFC]].concat();
    passing.queue(&bytes);
    bytes.iter().for_each(|&byte| own.merger.send_bytes(&[byte]).unwrap());
    assert_eq!([passing.drain(), own.drain()], [&bytes; 2]);
    passing.queue(&[&[0xF8; 300][..], &[0xFA]].concat());
    assert_eq!(passing.drain().last(), Some(&0xFA));
}

#[test]
fn a_sysex_that_lost_bytes_never_looks_whole() {
    let dump = [&[0xF0][..], &[1; 161], &[0xF7]].concat();
    let (mut overflowed, mut garbled) = (Cable::default(), Cable::default());
    overflowed.queue(&dump);
    garbled.pass(&dump[..9]);
    garbled.merger.input_garbled();
    garbled.pass(&dump[10..]);
    for mut cable in [overflowed, garbled] {
        assert!(!cable.drain().contains(&0xF7));
        assert!(cable.send(&[0xC0, 9]).ends_with(&[1, 0xC0, 9]));
    }
}

#[test]
fn a_sender_that_waits_when_it_is_told_to_loses_nothing() {
    let stream =
        [&[0xF0][..], &[1; 161], &[0xF7], &[0xF8; 20], &[0x90, 60, 100].repeat(40)].concat();
    let (mut cable, mut waits) = (Cable::default(), 0);
    for &byte in &stream {
        while cable.merger.try_receive(byte, |_| true).is_err() {
            cable.wire.extend(cable.merger.next_byte());
            waits += 1;
        }
    }
    let without_clocks =
        |bytes: &[u8]| Vec::from_iter(understood(bytes).into_iter().filter(|&byte| byte != 0xF8));
    assert!(waits > 100 && without_clocks(cable.drain()) == without_clocks(&stream));
    assert_eq!(understood(&cable.wire).len(), stream.len());
}

#[test]
fn a_key_and_pedal_that_passed_are_released_after_their_channel_is_blocked() {
    let mut cable = Cable::default();
    cable.pass(&[0x99, 60, 100, 0xB9, 64, 127]);
    cable.wire.clear();
    cable.blocked = true;
    let wire = cable.pass(&[0x99, 61, 100, 61, 0, 60, 0, 0xB9, 64, 0, 64, 0]);
    assert_eq!(wire, [0x99, 60, 0, 0xB9, 64, 0]);
}

#[test]
fn a_backlog_drops_new_notes_before_other_messages() {
    let mut cable = Cable::default();
    (0..20).for_each(|key| cable.queue(&[0x90, key, 100]));
    cable.queue(&[0xC0, 5]);
    let kept = (0..11).flat_map(|key| [0x90, key, 100]).chain([0xC0, 5]);
    assert_eq!(understood(cable.drain()), kept.collect::<Vec<_>>());
}

#[test]
fn a_flood_of_note_offs_still_ends_every_note() {
    let mut cable = Cable::default();
    (0..128).for_each(|key| _ = cable.pass(&[0x93, key, 100]));
    (0..128).for_each(|key| cable.queue(&[0x83, key, 0]));
    assert_eq!(Synth::after(cable.drain()).sounding(), []);
}

#[test]
fn a_full_input_does_not_starve_generated_messages() {
    let mut cable = Cable::default();
    cable.queue(&[0xB0, 1, 1, 1, 1]);
    cable.merger.send_bytes(&[0x85, 60, 64]).unwrap();
    for _ in 0..30 {
        cable.queue(&[1]);
        cable.wire.extend(cable.merger.next_byte());
    }
    assert!(cable.wire.windows(3).any(|bytes| bytes == [0x85, 60, 64]));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_stream_means_the_same_after_passing(bytes in any_stream()) {
        let without_ends = |bytes: &[u8]| {
            events(bytes).into_iter().filter(|event| *event != Event::SysExEnd).collect::<Vec<_>>()
        };
        prop_assert_eq!(without_ends(Cable::default().pass(&bytes)), without_ends(&bytes));
    }

    #[test]
    fn a_slow_wire_loses_no_generated_message_and_sticks_no_note(
        turns in prop::collection::vec(
            ((0x80..0xA0_u8, 60..64_u8, 0..2_u8), any_message(), 0..4_usize, prop::bool::weighted(0.1)),
            0..200,
        ),
    ) {
        let (mut cable, mut sent) = (Cable::default(), Vec::new());
        for ((status, key, velocity), other, wire_time, toggle) in turns {
            cable.blocked ^= toggle;
            cable.queue(&[status & 0xF1, key]);
            if matches!(other, Message::ProgramChange { .. }) && cable.merger.send(other).is_ok() {
                sent.push(Event::Message(other));
            }
            cable.wire.extend(std::iter::from_fn(|| cable.merger.next_byte()).take(wire_time));
            cable.queue(&[velocity]);
        }
        for key in 60..64 {
            cable.queue(&[0x80, key, 0, 0x81, key, 0]);
        }
        prop_assert_eq!(Synth::after(cable.drain()).sounding(), []);
        let mut programs = events(&cable.wire);
        programs.retain(|event| matches!(event, Event::Message(Message::ProgramChange { .. })));
        prop_assert_eq!(programs, sent);
    }
}
