use super::{Model, helper};

#[track_caller]
fn assert_bodies(cases: &[(u16, &[u8], &[u8])]) {
    for &(number, value, body) in cases {
        let expected = [&[0xF0, 0x43, 0x10], body, &[0xF7]].concat();
        assert_eq!(helper(Model::Tx81z).converts(number, value), expected, "{number} = {value:?}");
    }
}

#[test]
fn the_voice() {
    assert_bodies(&[
        (0, &[31], &[0x12, 0, 31]),
        (52, &[4], &[0x12, 0x34, 4]),
        (93, &[15], &[0x12, 93, 15]),
    ]);
}

#[test]
fn the_voices_additional_parameters() {
    assert_bodies(&[(200, &[1], &[0x13, 0, 1]), (220, &[7], &[0x13, 0x14, 7])]);
}

#[test]
fn the_performance() {
    assert_bodies(&[(408, &[99], &[0x10, 8, 0x63]), (509, &[65], &[0x10, 109, 65])]);
}

#[test]
fn remote_switches() {
    assert_bodies(&[(668, &[1], &[0x13, 0x44, 0x7F]), (675, &[0], &[0x13, 75, 0])]);
}

#[test]
fn octave_micro_tuning() {
    assert_bodies(&[
        (800, &[60, 42], &[0x10, 0x7D, 0, 0x3C, 0x0A]),
        (811, &[71], &[0x10, 0x7D, 11, 71, 0]),
    ]);
}

#[test]
fn full_micro_tuning_borrows_from_the_note_and_stays_in_range() {
    let cases = [
        ([60, 22], [59, 54]),
        ([60, 1], [59, 33]),
        ([60, 31], [59, 63]),
        ([60, 32], [60, 0]),
        ([60, 63], [60, 31]),
        ([60, 0], [60, 0]),
        ([13, 31], [13, 0]),
        ([0, 1], [13, 0]),
        ([127, 127], [108, 31]),
    ];
    for (value, [note, fine]) in cases {
        assert_bodies(&[(1060, &value, &[0x10, 0x7E, 0x3C, note, fine])]);
    }
}

#[test]
fn the_program_change_table() {
    assert_bodies(&[
        (1205, &[1, 32], &[0x10, 0x7F, 5, 1, 0x20]),
        (1327, &[1, 56], &[0x10, 0x7F, 127, 1, 55]),
    ]);
}

#[test]
fn the_system() {
    assert_bodies(&[(1400, &[64], &[0x10, 0x7B, 0, 64]), (1426, &[33], &[0x10, 0x7B, 26, 33])]);
}

#[test]
fn the_effects() {
    assert_bodies(&[(1603, &[80], &[0x10, 0x7C, 3, 0x50]), (1654, &[49], &[0x10, 0x7C, 54, 49])]);
}

#[test]
fn nothing_else_is_mapped() {
    let voice_and_switches = [0..=93, 200..=222, 400..=509, 664..=675];
    let tables = [800..=811, 1000..=1127, 1200..=1327, 1400..=1426, 1600..=1654];
    let expected = voice_and_switches.into_iter().chain(tables).flatten();
    assert!(helper(Model::Tx81z).mapped().into_iter().eq(expected));
}

#[test]
fn no_press_or_release_is_ever_dropped() {
    let mut tx = helper(Model::Tx81z);
    for parameter in 0..90 {
        tx.nrpn(672, &[1]).nrpn(parameter, &[1]).nrpn(672, &[0]);
    }
    let switches = tx.take().into_iter().filter(|bytes| bytes[3] == 0x13);
    assert_eq!(switches.map(|bytes| bytes[5]).collect::<Vec<_>>(), [0x7F, 0].repeat(90));
}
