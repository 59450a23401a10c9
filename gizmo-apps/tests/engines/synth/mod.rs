//! The synth helpers: what they share here, and each one's bytes in a module of its own.

mod blofeld;
mod k4;
mod matrix1000;
mod microsampler;
mod tx81z;

use gizmo_apps::synth::{Helper, Label, Model, Settings};
use midi_wire::Channel;
use proptest::prelude::*;

use crate::{Stage, seeded};

const MODELS: [Model; 5] =
    [Model::Blofeld, Model::K4, Model::Matrix1000, Model::Microsampler, Model::Tx81z];

fn helper(model: Model) -> Stage<Helper> {
    Stage::new(Helper::new(model))
}

impl Stage<Helper> {
    fn set_channel(&mut self, channel: Option<Channel>) {
        let mut settings = Settings::default();
        settings.channel = channel;
        self.engine.configure(settings);
    }

    /// Sends an NRPN with the high half of its value, or with both halves.
    fn nrpn(&mut self, number: u16, halves: &[u8]) -> &mut Self {
        self.midi(&[0xB0, 99, (number / 128) as u8, 98, (number % 128) as u8]);
        [6, 38].iter().zip(halves).for_each(|(&entry, &half)| _ = self.midi(&[0xB0, entry, half]));
        self
    }

    /// Waits until nothing is held, and takes every message so far.
    fn take(&mut self) -> Vec<Vec<u8>> {
        while self.engine.is_holding() {
            self.wait(10);
        }
        self.wait(11).out.wire_mut().written.drain(..).map(|(_, bytes)| bytes).collect()
    }

    /// The last message that an NRPN gives, or no bytes.
    fn converts(&mut self, number: u16, halves: &[u8]) -> Vec<u8> {
        self.nrpn(number, halves).take().pop().unwrap_or_default()
    }

    /// The NRPNs, of all 16,384, that give any message.
    fn mapped(&mut self) -> Vec<u16> {
        (0..16384).filter(|&number| !self.converts(number, &[1]).is_empty()).collect()
    }

    fn shows(&self) -> (Option<Label>, i16) {
        self.engine.latest().map(|reading| (reading.label, reading.value)).unwrap()
    }

    /// The microsecond, parameter and value of each TX81Z message so far.
    fn edits(&self) -> Vec<(u32, u8, u8)> {
        self.tape().written.iter().map(|(time, bytes)| (*time, bytes[4], bytes[5])).collect()
    }
}

#[test]
fn a_sweep_goes_at_once_then_at_the_rate_and_ends_on_its_last_value() {
    let mut tx = helper(Model::Tx81z);
    (0..25).for_each(|value| _ = tx.nrpn(10, &[value]).wait(1));
    let expected = [(0, 10, 0), (10_240, 10, 10), (20_480, 10, 20), (30_720, 10, 24)];
    assert_eq!(tx.wait(75).edits(), expected);
    assert_eq!(tx.nrpn(10, &[9]).edits()[4], (100_000, 10, 9));
}

#[test]
fn a_burst_of_different_parameters_survives_in_order() {
    let mut tx = helper(Model::Tx81z);
    tx.nrpn(1, &[1]).nrpn(2, &[2]).nrpn(3, &[3]).nrpn(2, &[4]).wait(100);
    assert_eq!(tx.edits(), [(0, 1, 1), (10_240, 2, 4), (20_480, 3, 3)]);
}

#[test]
fn of_too_many_parameters_the_latest_are_kept() {
    let mut tx = helper(Model::Tx81z);
    (0..94).for_each(|number| _ = tx.nrpn(number, &[1]));
    assert!(tx.take().iter().map(|bytes| bytes[4]).eq([0].into_iter().chain(30..94)));
}

#[test]
fn a_message_that_finds_the_wire_full_tries_again() {
    let mut tx = helper(Model::Tx81z);
    tx.out.wire_mut().room = Some(0);
    tx.nrpn(1, &[5]).wait(15).out.wire_mut().room = None;
    assert_eq!(tx.wait(50).edits(), [(20_480, 1, 5)]);
}

#[test]
fn each_half_is_a_new_value_and_selecting_zeroes_both() {
    let mut tx = helper(Model::Tx81z);
    let mut patches = |input: &[u8]| -> Vec<_> {
        tx.midi(input).take().iter().map(|bytes| [bytes[6], bytes[7]]).collect()
    };
    assert_eq!(patches(&[0xB0, 99, 9, 98, 48, 6, 1, 38, 32]), [[1, 0], [1, 32]]);
    assert_eq!(patches(&[0xB0, 6, 0]), [[0, 32]]);
    assert_eq!(patches(&[0xB0, 98, 49, 38, 7, 6, 1]), [[0, 7], [1, 7]]);
}

#[test]
fn only_nrpns_are_consumed() {
    let mut k4 = helper(Model::K4);
    let passing = [[0xB0, 6, 1], [0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 2], [0xB0, 96, 0]];
    assert_eq!(k4.midi(&passing.concat()).take(), passing);
    k4.midi(&[0xB0, 99, 0, 98, 10, 96, 1, 97, 1, 7, 100, 0xE0, 1, 2]);
    assert_eq!(k4.take(), [[0xB0, 7, 100], [0xE0, 1, 2]]);
    assert_eq!(k4.engine.latest(), None);
}

#[test]
fn each_channel_has_its_own_selection() {
    let mut tx = helper(Model::Tx81z);
    tx.midi(&[0xB0, 99, 0, 98, 1, 0xB1, 99, 0, 98, 2, 0xB0, 6, 10, 0xB1, 6, 20]).wait(20);
    assert_eq!(tx.edits(), [(0, 1, 10), (10_240, 2, 20)]);
}

#[test]
fn three_synths_need_a_channel() {
    for (model, device) in [(Model::K4, 0x0F), (Model::Microsampler, 0x3F), (Model::Tx81z, 0x1F)] {
        let mut stage = helper(model);
        stage.set_channel(Channel::from_number(16));
        assert_eq!(stage.converts(0, &[65])[2], device);
        stage.set_channel(None);
        assert_eq!(stage.converts(0, &[65]), []);
    }
    let mut blofeld = helper(Model::Blofeld);
    blofeld.set_channel(None);
    assert_eq!(blofeld.converts(0, &[65]).len(), 10);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn whatever_comes_in_what_goes_out_is_well_formed(
        model in prop::sample::select(&MODELS[..]),
        inputs in prop::collection::vec((prop_oneof![0..110_u16, 0..3700_u16], 0..128_u8, 0..128_u8), 0..100),
    ) {
        let mut stage = helper(model);
        inputs.into_iter().for_each(|(number, high, low)| _ = stage.nrpn(number, &[high, low]));
        for bytes in stage.take() {
            let ([0xF0, data @ .., 0xF7] | [0xB0, data @ ..]) = &bytes[..] else { panic!("{bytes:X?}") };
            prop_assert!(data.iter().all(|&byte| byte < 0x80), "{bytes:X?}");
        }
    }
}
