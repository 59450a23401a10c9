//! Two random senders, a wire that takes its time, and a computer. No application runs.

extern crate std;

use std::collections::VecDeque;
use std::vec::Vec;

use fastrand::Rng;
use gizmo_clock::Instant;
use midi_wire::usb::{Cable, Packer, Packet};
use midi_wire::{Event, Parser};

use super::Junction;
use crate::route::{Destinations, Ports};

const BYTE_MICROS: u32 = 320;

#[derive(Default)]
struct Bench {
    junction: Junction,
    now: u32,
    din_in: VecDeque<u8>,
    usb_in: VecDeque<[u8; 4]>,
    din_out: Vec<u8>,
    usb_out: Vec<u8>,
    is_deaf: bool,
}

impl Bench {
    fn usb(&mut self, bytes: &[u8]) {
        let mut packer = Packer::new(Cable::FIRST);
        self.usb_in.extend(bytes.iter().filter_map(|&byte| packer.push(byte)).map(<[u8; 4]>::from));
    }

    fn din(&mut self, bytes: &[u8], then_millis: u32) {
        self.din_in.extend(bytes);
        self.run(bytes.len() as u32 + then_millis * 1000 / BYTE_MICROS);
    }

    fn route(&mut self, [din, usb]: [Ports; 2]) {
        self.junction.fast.outputs.set_destinations(Destinations { din, usb, own: Ports::Both });
    }

    fn run(&mut self, byte_times: u32) {
        for _ in 0..byte_times {
            self.now += BYTE_MICROS;
            let (junction, now) = (&mut self.junction, Instant::from_micros(self.now));
            junction.fast.tick(now);
            self.din_in.pop_front().into_iter().for_each(|byte| junction.receive_din(byte));
            if junction.wants_usb() {
                self.usb_in
                    .drain(..self.usb_in.len().min(16))
                    .for_each(|it| junction.receive_usb(it));
            }
            while junction.poll(now)
                || junction.fast.take_report().is_some()
                || junction.fast.outputs.tidy()
            {}
            assert!(!junction.fast.take_input_lost());
            self.din_out.extend(junction.fast.transmit());
            while !self.is_deaf
                && let Some(packet) = junction.next_for_usb()
            {
                self.usb_out.extend(Packet::try_from(packet).unwrap().bytes());
            }
        }
    }
}

/// Whole messages, each with its status. A SysEx that has no end is left out.
fn messages(bytes: &[u8]) -> Vec<Vec<u8>> {
    let (mut parser, mut sysex, mut all) = (Parser::new(), Vec::new(), Vec::new());
    for (event, byte) in bytes.iter().filter_map(|&byte| Some((parser.push(byte)?, byte))) {
        match event {
            Event::Message(message) => all.push(message.to_bytes().to_vec()),
            Event::SysExStart => sysex = Vec::from([byte]),
            Event::SysExData(_) => sysex.push(byte),
            Event::SysExEnd => all.push([&sysex[..], &[byte]].concat()),
        }
    }
    all
}

fn is_at_rest(bytes: &[u8]) -> bool {
    gizmo_testing::Synth::after(bytes).is_at_rest()
}

/// Some notes under running status, a SysEx or a controller, with clocks anywhere. A SysEx begins with
/// the channel too, so that its sender can be told.
fn phrase(chance: &mut Rng, channel: u8) -> Vec<u8> {
    let (key, data) = (chance.u8(..100), chance.u8(..128));
    let mut bytes = match chance.u8(..12) {
        0 => [0xF0, channel]
            .into_iter()
            .chain((0..chance.u16(..400)).map(|n| n as u8 % 128))
            .chain([0xF7])
            .collect(),
        1 | 2 => Vec::from([0xC0 | channel, data, key]),
        3 | 4 => Vec::from([0xB0 | channel, 1, data]),
        _ => Vec::from([0x90 | channel, key, 90, key + 4, 80, key, 0, key + 4, 0]),
    };
    (0..bytes.len() / 30 + chance.usize(..2))
        .for_each(|_| bytes.insert(chance.usize(..=bytes.len()), 0xF8));
    bytes
}

fn of_channel(bytes: &[u8], channel: u8) -> Vec<Vec<u8>> {
    let is_its = |it: &Vec<u8>| {
        if it[0] < 0xF0 { it[0] % 16 == channel } else { it.get(1) == Some(&channel) }
    };
    messages(bytes).into_iter().filter(is_its).collect()
}

#[test]
fn with_both_inputs_busy_nothing_is_torn_lost_or_echoed() {
    for seed in 0..60 {
        let (mut chance, mut bench) = (Rng::with_seed(seed), Bench::default());
        let (mut din, mut usb) = (Vec::new(), Vec::new());
        for _ in 0..100 {
            let (keys, song) = (phrase(&mut chance, 1), phrase(&mut chance, 2));
            bench.usb(&song);
            bench.din(&keys, chance.u32(..12));
            (din, usb) = ([din, keys].concat(), [usb, song].concat());
        }
        bench.run(20_000);
        let clocks = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == 0xF8).count();
        assert_eq!(of_channel(&bench.din_out, 1), of_channel(&din, 1), "seed {seed}");
        assert_eq!(of_channel(&bench.din_out, 2), of_channel(&usb, 2), "seed {seed}");
        assert_eq!(clocks(&bench.din_out), clocks(&din) + clocks(&usb), "seed {seed}");
        assert_eq!(of_channel(&bench.usb_out, 1), of_channel(&din, 1), "seed {seed}");
        assert_eq!(messages(&bench.usb_out).len(), messages(&din).len(), "seed {seed}");
    }
}

#[test]
fn whatever_is_garbled_or_unread_every_note_ends() {
    for seed in 0..200 {
        let (mut chance, mut bench) = (Rng::with_seed(seed), Bench::default());
        for _ in 0..60 {
            let [keys, song] = [0; 2].map(|_| {
                let bytes = phrase(&mut chance, 1);
                let end =
                    if chance.u8(..4) == 0 { chance.usize(..bytes.len()) } else { bytes.len() };
                bytes[chance.usize(..2).min(end)..end].to_vec()
            });
            bench.usb(&song);
            bench.din(&keys, if chance.u8(..20) == 0 { 400 } else { 0 });
            match chance.u8(..16) {
                4 => bench.route([0; 2].map(|_| Ports::try_from(chance.u8(..4)).unwrap())),
                0 => bench.junction.receive_din_error(),
                1 => bench.junction.usb_unplugged(),
                2 => bench.is_deaf ^= true,
                3 => bench.usb_in.push_back(chance.u32(..).to_le_bytes().map(|byte| byte & 0x8F)),
                _ => {}
            }
        }
        bench.run(10_000);
        bench.junction.receive_din_error();
        bench.junction.usb_unplugged();
        bench.is_deaf = false;
        bench.run(3000);
        assert!(is_at_rest(&bench.din_out) && is_at_rest(&bench.usb_out), "seed {seed}");
    }
}

#[test]
fn a_keyboard_that_overflows_behind_a_long_sysex_leaves_no_note_on() {
    let mut bench = Bench::default();
    bench.din(&[0x91, 127, 100], 5);
    let dump = [&[0xF0, 2][..], &[5; 9000], &[0xF7]].concat();
    bench.usb(&dump);
    bench.run(10);
    let notes = (0..3000).flat_map(|n| [(n % 100) as u8, 100 * (1 - (n / 100 % 2) as u8)]);
    bench.din(&Vec::from_iter(notes.chain([127, 0])), 5000);
    assert_eq!(of_channel(&bench.din_out, 2), [dump]);
    assert!(of_channel(&bench.din_out, 1).len() > 2000 && is_at_rest(&bench.din_out));
}

#[test]
fn a_message_that_stops_half_way_holds_the_other_input_up_only_for_a_while() {
    let mut bench = Bench::default();
    bench.din(&[0x91, 60], 0);
    bench.usb(&[0xC2, 5]);
    bench.run(50);
    bench.din(&[100, 62, 100, 0xF0, 1, 2], 0);
    bench.usb(&[0xC2, 6]);
    bench.run(1000);
    bench.din(&[3, 4, 0xF7, 0xC1, 7], 5);
    let expected: [&[u8]; 6] = [
        &[0xC2, 5],
        &[0x91, 60, 100],
        &[0x91, 62, 100],
        &[0xF0, 1, 2, 0xF7],
        &[0xC2, 6],
        &[0xC1, 7],
    ];
    assert_eq!(messages(&bench.din_out), expected);
}

#[test]
fn a_clock_overtakes_notes_that_wait_but_not_a_position_or_a_stop() {
    let mut bench = Bench::default();
    let notes = Vec::from_iter((0..10).flat_map(|key| [0x92, key, 1]));
    bench.usb(&[&notes[..], &[0xF8, 0xFC, 0xF2, 0, 0, 0xFB, 0xF8]].concat());
    bench.run(100);
    let system = Vec::from_iter(bench.din_out.iter().copied().filter(|&byte| byte >= 0xF0));
    assert_eq!(system, [0xF8, 0xFC, 0xF2, 0xFB, 0xF8]);
    assert!(bench.din_out[..2].contains(&0xF8));
}

#[test]
fn a_keyboard_whose_sensing_stops_loses_its_notes_while_the_computer_keeps_its_own() {
    let mut bench = Bench::default();
    bench.din(&[0xFE, 0x91, 60, 100], 5);
    for key in 0..5 {
        bench.usb(&[0x92, key, 100]);
        bench.din(&[], 100);
    }
    assert_eq!(of_channel(&bench.din_out, 1), [[0x91, 60, 100], [0x81, 60, 64]]);
    assert_eq!(of_channel(&bench.din_out, 2).len(), 5);
}

#[test]
fn a_key_that_both_inputs_play_is_ended_on_each_output_only_by_the_one_that_goes_there() {
    let mut bench = Bench::default();
    bench.route([Ports::Usb, Ports::Din]);
    bench.run(10);
    bench.din(&[0x90, 60, 100, 0xB0, 64, 127], 5);
    bench.usb(&[0x90, 60, 90, 0xB0, 64, 126, 0x80, 60, 1, 0x90, 60, 80]);
    bench.run(20);
    bench.din(&[0x80, 60, 2, 0xB0, 64, 0, 0x90, 62, 100], 5);
    assert_eq!(bench.din_out, [0x90, 60, 90, 0xB0, 64, 126, 0x80, 60, 1, 0x90, 60, 80]);
    assert_eq!(
        bench.usb_out,
        [0x90, 60, 100, 0xB0, 64, 127, 0x80, 60, 2, 0xB0, 64, 0, 0x90, 62, 100]
    );

    bench.route([Ports::Din, Ports::Din]);
    bench.run(20);
    bench.din(&[64, 100], 5);
    assert_eq!(bench.usb_out[15..], [0x80, 62, 64]);
    assert_eq!(messages(&bench.din_out)[4..], [[0x90, 64, 100]]);
}

#[test]
fn a_computer_that_comes_back_gets_the_ends_that_it_may_have_missed() {
    let mut bench = Bench::default();
    bench.din(&[0x91, 60, 100, 0xB1, 64, 127, 0xE1, 0, 80], 5);
    bench.din(&[0x81, 60, 0, 0xB1, 64, 0, 0xE1, 0, 64], 5);
    bench.usb_out.clear();
    bench.junction.usb_unplugged();
    bench.run(10);
    assert_eq!(bench.usb_out, [0x81, 60, 64, 0xB1, 64, 0, 0xE1, 0, 64]);

    bench.usb_out.clear();
    bench.din(&[0xE2, 0, 80, 0xF0, 1, 2], 1);
    bench.is_deaf = true;
    bench.din(&[3, 4, 0xF7, 0xE2, 0, 64], 300);
    bench.is_deaf = false;
    bench.run(10);
    assert_eq!(bench.usb_out, [0xE2, 0, 80, 0xF0, 1, 2, 0xF7, 0xE2, 0, 64]);
}

#[test]
fn a_start_keeps_behind_the_program_change_before_it_and_a_lost_computers_bend_is_centred() {
    let mut bench = Bench::default();
    bench.usb(&[0xE1, 0, 0, 0xC9, 5, 0xFA, 0xF8]);
    bench.run(10);
    bench.junction.usb_unplugged();
    bench.run(10);
    assert_eq!(bench.din_out, [0xE1, 0, 0, 0xC9, 5, 0xFA, 0xF8, 0xE1, 0, 64]);
}
