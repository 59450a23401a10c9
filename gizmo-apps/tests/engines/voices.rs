use gizmo_apps::{Sink, Voice, Voices};
use midi_wire::{Channel, Message, Note, U7, controller};
use proptest::prelude::*;

use crate::{Tape, seeded};

const A: Voice = Voice::key(Channel::FIRST, Note::MIN);
const B: Voice = Voice::own(0, 1);

fn voices() -> Voices<Tape, 4> {
    Voices::new(Tape::default())
}

fn play(voices: &mut impl Sink, voice: Voice, note: u8) {
    voices.play(voice, Channel::FIRST, Note::masked(note), U7::masked(100));
}

fn pedal(value: u8) -> Message {
    let (channel, value) = (Channel::DRUMS, U7::masked(value));
    Message::ControlChange { channel, controller: controller::SUSTAIN, value }
}

#[test]
fn a_shared_pitch_is_struck_again_and_lasts_until_its_last_voice_ends() {
    for [first, last] in [[A, B], [B, A]] {
        let mut out = voices();
        play(&mut out, A, 60);
        play(&mut out, B, 60);
        out.release(first);
        assert_eq!(out.wire().bytes(), [0x90, 60, 100, 0x80, 60, 64, 0x90, 60, 100]);
        out.release(last);
        assert_eq!(out.wire().bytes()[9..], [0x80, 60, 64]);
    }
}

#[test]
fn layers_get_a_note_off_each() {
    let mut out = voices();
    (0..3).for_each(|_| out.layer(A, Channel::FIRST, Note::MIDDLE_C, U7::MAX));
    out.release(Voice::ALL_KEYS);
    assert_eq!(out.wire().bytes(), [[0x90, 60, 127].repeat(3), [0x80, 60, 64].repeat(3)].concat());
}

#[test]
fn a_full_pool_drops_the_new_note() {
    let mut out = voices();
    (60..65).for_each(|note| play(&mut out, B, note));
    assert_eq!((out.wire().keys(0x90).len(), out.take_dropped()), (4, true));
}

#[test]
fn a_note_off_waits_for_a_full_wire_and_goes_before_any_new_note() {
    let mut out = voices();
    play(&mut out, A, 60);
    out.wire_mut().room = Some(0);
    out.release(A);
    out.wire_mut().room = Some(1);
    play(&mut out, B, 61);
    assert_eq!(out.wire().bytes(), [0x90, 60, 100, 0x80, 60, 64]);
}

#[test]
fn a_pedal_is_lifted_once() {
    let mut out = voices();
    [127, 100, 3, 127].into_iter().for_each(|value| out.send(pedal(value)).unwrap());
    out.release(Voice::ALL);
    out.release(Voice::ALL);
    let values: Vec<_> = out.wire().written.iter().map(|(_, bytes)| bytes[2]).collect();
    assert_eq!(values, [127, 100, 3, 127, 0]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn releasing_the_voices_ends_every_note(
        moves in prop::collection::vec((0..4_u8, 0..3_u8, 60..63_u8, 0..3_usize), 0..100),
    ) {
        let mut out = voices();
        for (action, voice, note, room) in moves {
            let voice = Voice::own(0, voice);
            out.wire_mut().room = Some(room);
            match action {
                0 => out.release(voice),
                1 => out.layer(voice, Channel::FIRST, Note::masked(note), U7::MAX),
                _ => play(&mut out, voice, note),
            }
        }
        (0..3).for_each(|voice| out.release(Voice::own(0, voice)));
        out.wire_mut().room = None;
        out.flush();
        prop_assert!(out.wire().is_silent());
        prop_assert_eq!(out.wire().keys(0x90).len(), out.wire().keys(0x80).len());
    }
}

/// What a table of `N` sends for some acts, each with a voice, a channel and a key.
fn sent<const N: usize>(acts: &[(u8, u8, u8, u8)]) -> Vec<u8> {
    let mut out = Voices::<_, N>::new(Tape::default());
    for &(act, index, channel, key) in acts {
        let (voice, channel) = (Voice::own(0, index), Channel::masked(channel));
        match act {
            0 => out.wire_mut().room = Some(index.into()),
            1 => out.wire_mut().room = None,
            2 => out.layer(voice, channel, Note::masked(key), U7::MAX),
            3 | 4 => out.release(voice),
            _ => out.play(voice, channel, Note::masked(key), U7::MAX),
        }
    }
    out.wire().bytes()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_long_table_sends_what_a_short_one_does(
        acts in prop::collection::vec((0..9_u8, 0..3_u8, 0..2_u8, 60..63_u8), 0..200),
    ) {
        prop_assert_eq!(sent::<128>(&acts), sent::<20>(&acts));
    }
}
