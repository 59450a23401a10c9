//! Engines behind a runner. A step lasts 125 ms.

use gizmo_apps::arp::Arpeggiator;
use gizmo_apps::effects::echo::Echo;
use gizmo_apps::effects::scale::Scale;
use gizmo_apps::{ClockSource, DynEngine, Engine, Runner};
use gizmo_clock::{FineTempo, Instant};
use gizmo_testing::Synth;
use midi_wire::{Channel, Event, Message};
use proptest::prelude::*;

use crate::seeded;

/// So near the end of the counter that every test crosses it.
const START: Instant = Instant::from_micros(u32::MAX - 100_000);

pub struct Desk<E> {
    pub runner: Runner<E>,
    now: Instant,
    /// Each message, and the microseconds from the start.
    pub heard: Vec<(u32, Vec<u8>)>,
}

impl<E: Engine> Desk<E> {
    pub fn new(engine: E) -> Self {
        Self { runner: Runner::new(engine), now: START, heard: vec![] }
    }

    pub fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        for &byte in bytes {
            self.runner.receive(byte, self.now);
            self.listen();
        }
        self
    }

    /// Does what is due before, but not at, `millis` from now.
    pub fn wait(&mut self, millis: u32) -> &mut Self {
        let end = self.now.after(millis * 1000);
        for turn in 0.. {
            assert!(turn < 100_000, "a deadline never passes");
            self.runner.poll(self.now);
            self.listen();
            self.now =
                self.now.after(self.now.until(self.runner.deadline().unwrap_or(end).earlier(end)));
            if self.now == end {
                break;
            }
        }
        self
    }

    fn listen(&mut self) {
        while let Some(event) = self.runner.next_event() {
            self.heard.push((self.now.since(START), Event::to_bytes(event).to_vec()));
        }
    }

    /// The time in milliseconds and the key of each message with this status.
    pub fn keys(&self, status: u8) -> Vec<(u32, u8)> {
        let of_kind = self.heard.iter().filter(|(_, bytes)| bytes[0] == status);
        of_kind.map(|(time, bytes)| (time / 1000, bytes[1])).collect()
    }

    fn bytes(&self) -> Vec<u8> {
        self.heard.iter().flat_map(|(_, bytes)| bytes.clone()).collect()
    }

    pub fn synth(&self) -> Synth {
        Synth::after(&self.bytes())
    }
}

fn arp() -> Desk<Arpeggiator> {
    Desk::new(Arpeggiator::new(0))
}

#[test]
fn it_arpeggiates_from_the_first_time_that_it_is_given() {
    let mut desk = arp();
    desk.midi(&[0x90, 64, 100, 60, 100]).wait(300).midi(&[0x80, 64, 0, 60, 0]).wait(200);
    assert_eq!(desk.keys(0x90), [(0, 60), (125, 64), (250, 60)]);
    assert_eq!(desk.keys(0x80), [(125, 60), (250, 64), (375, 60)]);
}

#[test]
fn a_late_poll_plays_what_it_missed_in_order() {
    let mut desk = arp();
    desk.midi(&[0x90, 60, 100, 64, 100]).runner.poll(START.after(130_000));
    desk.listen();
    assert_eq!(desk.bytes(), [0x90, 60, 100, 0x80, 60, 64, 0x90, 64, 100]);
}

#[test]
fn after_a_long_stall_it_goes_on_from_there() {
    let mut desk = arp();
    desk.midi(&[0x90, 60, 100, 64, 100]).wait(10).now = START.after(10_000_000);
    assert_eq!(desk.wait(130).keys(0x90), [(0, 60), (10_104, 64)]);
}

#[test]
fn on_a_cable_a_note_ends_ahead_of_the_step() {
    let mut desk = arp();
    desk.runner.set_byte_time(320);
    desk.midi(&[0x90, 60, 100]).wait(130);
    assert_eq!((desk.keys(0x80), desk.keys(0x90)), (vec![(123, 60)], vec![(0, 60), (125, 60)]));
}

#[test]
fn it_generates_a_clock_at_a_fraction_of_a_bpm_and_obeys_its_transport() {
    let mut desk = arp();
    desk.runner.set_clock_source(ClockSource::Generate);
    desk.runner.set_tempo(FineTempo::from_millibpm(62_500).unwrap());
    desk.midi(&[0xF8, 0xFC]).wait(100);
    for message in [Message::Stop, Message::SongPosition(Default::default()), Message::Continue] {
        desk.runner.transport(message, desk.now);
    }
    let heard =
        Vec::from_iter(desk.wait(50).heard.iter().map(|(time, bytes)| (time / 1000, bytes[0])));
    let running = [(0, 0xF8), (40, 0xF8), (80, 0xF8)];
    assert_eq!(
        heard,
        [&running[..], &[(100, 0xFC), (100, 0xF2), (100, 0xFB), (101, 0xF8), (141, 0xF8)]].concat()
    );
}

#[test]
fn it_follows_a_clock_and_ends_its_note_when_that_is_lost() {
    let mut desk = arp();
    desk.runner.set_clock_source(ClockSource::Follow);
    desk.midi(&[0x90, 60, 100]).wait(200).midi(&[0xFA]);
    (0..7).for_each(|_| _ = desk.midi(&[0xF8]).wait(10));
    assert_eq!(desk.keys(0x90), [(200, 60), (260, 60)]);
    assert!(desk.wait(400).synth().is_at_rest() && desk.runner.deadline().is_none());
}

#[test]
fn other_channels_and_sysex_pass_and_a_lost_sender_ends_every_note() {
    let mut desk = Desk::new(Scale::new());
    desk.runner.set_input(Channel::FIRST);
    desk.midi(&[0xFE, 0x90, 61, 100, 0x91, 61, 100, 0xF0, 1, 0xF7]).wait(299);
    assert_eq!(desk.bytes(), [0xFE, 0x90, 60, 100, 0x91, 61, 100, 0xF0, 1, 0xF7]);
    assert!(desk.wait(2).synth().is_at_rest());
}

#[test]
fn a_panic_silences_the_echoes() {
    for panic in [&[0xB0, 120, 0][..], &[0xFF]] {
        let mut desk = Desk::new(Echo::<4>::new(1));
        desk.midi(&[0x90, 60, 100]).wait(300).midi(panic).wait(1000);
        assert!(desk.keys(0x90) == [(0, 60), (250, 60)] && desk.synth().unended().is_empty());
    }
}

#[test]
fn engines_work_behind_references_options_and_dyn() {
    fn key_for_61(engine: impl Engine) -> u8 {
        Desk::new(engine).midi(&[0x90, 61, 100]).wait(1).keys(0x90)[0].1
    }
    let mut scale = Scale::new();
    assert_eq!(
        [key_for_61(&mut scale), key_for_61(Some(Scale::new())), key_for_61(None::<Scale>)],
        [60, 60, 61]
    );
    let mut arp = Arpeggiator::new(0);
    let [first, second]: [&mut dyn DynEngine; 2] = [&mut arp, &mut scale];
    assert_eq!(key_for_61(first.then(second)), 60);
    #[cfg(feature = "alloc")]
    assert_eq!(key_for_61(Box::new(Scale::new()) as Box<dyn DynEngine + Send>), 60);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn after_any_input_every_note_can_be_ended(
        turns in prop::collection::vec((prop::collection::vec(prop_oneof![4 => 0..128_u8, 1 => Just(0x90), 1 => 128..=255_u8], 0..9), 0..400_u32), 0..30),
        source in prop::sample::select(&[ClockSource::Internal, ClockSource::Generate, ClockSource::Follow][..]),
    ) {
        let mut desk = Desk::new(Arpeggiator::new(0).then(Echo::<8>::new(1)));
        desk.runner.set_clock_source(source);
        desk.runner.set_input(Channel::FIRST);
        turns.iter().for_each(|(bytes, millis)| _ = desk.midi(bytes).wait(*millis));
        desk.runner.release_all();
        prop_assert!(desk.wait(400).synth().is_at_rest(), "{:?}", desk.synth());
    }
}
