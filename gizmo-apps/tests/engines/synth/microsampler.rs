use super::{Label, Model, helper};

fn sysex([object, parameter, low, high]: [u8; 4]) -> Vec<u8> {
    vec![0xF0, 0x42, 0x30, 0x7F, 0x41, object, 0, parameter, 0, low, high, 0xF7]
}

#[test]
fn the_bank() {
    let mut sampler = helper(Model::Microsampler);
    for (number, parameter) in (0..=7).zip(0..=7).chain([(9, 0x12)]) {
        assert_eq!(sampler.converts(number, &[65]), sysex([0, parameter, 65, 0]));
    }
}

#[test]
fn the_tempo_has_fourteen_bits_and_is_kept_in_range() {
    let mut sampler = helper(Model::Microsampler);
    assert_eq!(sampler.converts(8, &[0x09, 0x30]), sysex([0, 0x10, 0x30, 0x09]));
    assert_eq!(sampler.shows(), (None, 1200));
    assert_eq!(sampler.converts(8, &[0]), sysex([0, 0x10, 72, 1]));
    assert_eq!(sampler.converts(8, &[127, 127]), sysex([0, 0x10, 56, 23]));
}

#[test]
fn patterns_by_selector_and_directly() {
    let mut sampler = helper(Model::Microsampler);
    assert_eq!(sampler.converts(10, &[4]), sysex([0x62, 1, 4, 0]));
    sampler.nrpn(50, &[16]).nrpn(50, &[17]).nrpn(50, &[0]);
    assert_eq!(sampler.shows(), (Some(Label::Pattern), 16));
    assert_eq!(sampler.converts(210, &[8]), sysex([0x62, 2, 8, 0]));
    assert_eq!(sampler.converts(111, &[35]), sysex([0x62, 17, 35, 0]));
    assert_eq!(sampler.converts(11, &[35]), sysex([0x62, 32, 35, 0]));
}

#[test]
fn samples_by_selector_and_directly() {
    let parameters =
        [0, 1, 2, 3, 4, 5, 6, 7, 0x10, 0x11, 0x12, 0x15, 0x16, 0x1B, 0x1C, 0x18, 0x1D, 0x19, 0x1A];
    let mut sampler = helper(Model::Microsampler);
    assert_eq!(sampler.converts(23, &[1]), sysex([0x10, 0x15, 1, 0]));
    sampler.nrpn(51, &[3]).nrpn(51, &[37]).nrpn(51, &[0]);
    assert_eq!(sampler.shows(), (Some(Label::Sample), 3));
    for (number, parameter) in (12..=30).zip(parameters) {
        let high = if [25, 28].contains(&number) { 0x7F } else { 0 };
        assert_eq!(sampler.converts(3600 + number, &[63]), sysex([0x33, parameter, 63, 0]));
        assert_eq!(sampler.converts(number, &[64]), sysex([0x12, parameter, 64, high]));
    }
    assert_eq!(sampler.converts(125, &[116]), sysex([0x10, 0x1B, 0x74, 0x7F]));
    assert_eq!(sampler.shows(), (None, -12));
}

#[test]
fn the_effect_by_selector_and_directly() {
    let mut sampler = helper(Model::Microsampler);
    for (number, parameter) in [(31, 1), (32, 2), (33, 3), (34, 0x10), (134, 0x10), (334, 0x12)] {
        assert_eq!(sampler.converts(number, &[2]), sysex([0x50, parameter, 2, 0]));
    }
    assert_eq!(sampler.nrpn(52, &[19]).nrpn(52, &[20]).shows(), (Some(Label::EffectParameter), 19));
    assert_eq!(sampler.converts(34, &[90]), sysex([0x50, 0x23, 90, 0]));
}

#[test]
fn the_effect_type_decides_which_values_are_signed() {
    #[rustfmt::skip]
    let signed: [&[u16]; 22] = [
        &[], &[], &[5, 11], &[5, 8, 11, 15], &[4, 7, 10, 13], &[6, 11], &[], &[], &[], &[14, 17],
        &[11], &[], &[3, 7], &[9, 12], &[6, 9], &[10, 13], &[6, 9], &[3, 4, 6, 11], &[], &[1, 2],
        &[1, 7, 13], &[],
    ];
    let mut sampler = helper(Model::Microsampler);
    for (effect, expected) in (0..).zip(signed) {
        let is_signed = |&f: &u16| sampler.converts(34 + 100 * (f + 1), &[127])[10] == 0x7F;
        assert_eq!((0..20).filter(is_signed).collect::<Vec<_>>(), expected, "type {effect}");
        sampler.nrpn(31, &[effect + 1]);
    }
}

#[test]
fn a_value_does_not_overtake_the_effect_type_that_it_is_for() {
    let mut sampler = helper(Model::Microsampler);
    sampler.nrpn(9, &[1]).nrpn(34, &[10]).nrpn(31, &[2]).nrpn(31, &[3]).nrpn(34, &[20]);
    let expected = [[0x50, 0x10, 10, 0], [0x50, 1, 3, 0], [0x50, 0x10, 20, 0]];
    assert_eq!(sampler.take()[1..], expected.map(sysex));
}

#[test]
fn nothing_else_is_mapped() {
    let mut expected: Vec<u16> = (0..=34).collect();
    for (numbers, count) in [(10..=11, 16), (12..=30, 36), (34..=34, 20)] {
        expected.extend((1..=count).flat_map(|n| numbers.clone().map(move |p| p + 100 * n)));
    }
    expected.sort_unstable();
    assert_eq!(helper(Model::Microsampler).mapped(), expected);
}
