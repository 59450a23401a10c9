use super::{Label, Model, helper};

fn sysex(body: [u8; 4]) -> Vec<u8> {
    [&[0xF0, 0x3E, 0x13, 0x7F, 0x20][..], &body, &[0xF7]].concat()
}

#[test]
fn every_block_of_the_sound() {
    let blocks = [
        ("oscillators", 1, [0x00, 0x01]),
        ("unison", 58, [0x00, 0x3A]),
        ("mixer", 61, [0x00, 0x3D]),
        ("filters", 78, [0x00, 0x4E]),
        ("amplifier", 121, [0x00, 0x79]),
        ("effects", 128, [0x01, 0x00]),
        ("LFOs", 160, [0x01, 0x20]),
        ("envelopes", 196, [0x01, 0x44]),
        ("modifiers", 245, [0x01, 0x75]),
        ("modulations", 261, [0x02, 0x05]),
        ("arpeggiator", 311, [0x02, 0x37]),
        ("name", 363, [0x02, 0x6B]),
        ("reserved", 382, [0x02, 0x7E]),
    ];
    let mut blofeld = helper(Model::Blofeld);
    for (block, number, [high, low]) in blocks {
        assert_eq!(blofeld.converts(number, &[100]), sysex([0, high, low, 100]), "{block}");
        assert_eq!(blofeld.shows(), (None, 100));
    }
}

#[test]
fn nothing_else_is_mapped() {
    assert!(helper(Model::Blofeld).mapped().into_iter().eq(0..=382));
}

#[test]
fn nrpn_400_chooses_the_part() {
    let mut blofeld = helper(Model::Blofeld);
    assert_eq!(blofeld.nrpn(400, &[3]).converts(400, &[16]), []);
    assert_eq!(blofeld.shows(), (Some(Label::Buffer), 3));
    assert_eq!(blofeld.converts(129, &[64]), sysex([3, 1, 1, 64]));
}

#[test]
fn one_parameter_of_two_parts_is_two_parameters() {
    let mut blofeld = helper(Model::Blofeld);
    blofeld.nrpn(78, &[1]).nrpn(78, &[2]).nrpn(400, &[15]).nrpn(78, &[3]);
    assert_eq!(blofeld.take(), [[0, 0, 78, 1], [0, 0, 78, 2], [15, 0, 78, 3]].map(sysex));
}
