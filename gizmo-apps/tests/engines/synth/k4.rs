use gizmo_apps::synth::Helper;

use super::{Label, Model, Stage, helper};

fn sysex(body: [u8; 3]) -> Vec<u8> {
    [&[0xF0, 0x40, 0x00, 0x10, 0x00, 0x04][..], &body, &[0xF7]].concat()
}

/// With source 2, the top drum key and submix H selected.
fn selected() -> Stage<Helper> {
    let mut k4 = helper(Model::K4);
    assert!(k4.nrpn(100, &[1]).nrpn(101, &[60]).nrpn(102, &[7]).take().is_empty());
    k4
}

#[test]
fn every_group_takes_its_own_selector() {
    let groups = [
        ("common", 0..=33, 0x00),
        ("source", 34..=54, 0x02),
        ("filter", 55..=69, 0x04),
        ("drum common", 70..=72, 0x00),
        ("drum key", 73..=81, 0x78),
        ("effect", 82..=85, 0x00),
        ("submix", 86..=88, 0x0E),
    ];
    let (mut k4, mut untouched) = (selected(), helper(Model::K4));
    for (group, parameters, owner) in groups {
        for parameter in parameters.filter(|parameter| ![36, 74, 75].contains(parameter)) {
            let number = parameter.into();
            assert_eq!(k4.converts(number, &[99]), sysex([parameter, owner, 99]), "{group}");
            assert_eq!(untouched.converts(number, &[127]), sysex([parameter, 0, 127]), "{group}");
        }
    }
}

#[test]
fn nothing_else_is_mapped() {
    assert!(helper(Model::K4).mapped().into_iter().eq((0..=88).chain(103..=107)));
}

#[test]
fn waves_have_eight_bits() {
    let mut k4 = selected();
    assert_eq!(k4.nrpn(100, &[2]).converts(36, &[1, 72]), sysex([0x24, 0x05, 0x48]));
    assert_eq!(k4.shows(), (None, 200));
    assert_eq!(k4.converts(74, &[0, 127]), sysex([74, 0x78, 127]));
    assert_eq!(k4.converts(75, &[2, 0]), sysex([75, 0x79, 127]));
}

#[test]
fn there_is_no_third_filter() {
    assert_eq!(helper(Model::K4).nrpn(100, &[2]).converts(55, &[50]), []);
}

#[test]
fn selectors_are_shown_and_ignore_what_is_out_of_range() {
    let mut k4 = helper(Model::K4);
    let selectors =
        [(100, 3, Label::Source, 34), (101, 60, Label::DrumKey, 76), (102, 7, Label::Submix, 87)];
    for (selector, top, label, parameter) in selectors {
        assert_eq!(
            k4.nrpn(selector, &[top]).nrpn(selector, &[top + 1]).shows(),
            (Some(label), top.into())
        );
        assert_eq!(k4.converts(parameter.into(), &[50]), sysex([parameter, 2 * top, 50]));
    }
}

#[test]
fn a_mute_takes_the_level_away_and_gives_it_back() {
    let mut k4 = selected();
    assert_eq!(k4.nrpn(44, &[70]).converts(104, &[1]), sysex([0x2C, 0x02, 0]));
    assert_eq!(k4.shows(), (Some(Label::Mute(2)), 1));
    assert_eq!(k4.converts(104, &[0]), sysex([0x2C, 0x02, 70]));
    assert_eq!(k4.converts(103, &[0]), sysex([0x2C, 0x00, 100]));
    assert_eq!(k4.converts(106, &[127]), sysex([0x2C, 0x06, 0]));
}

#[test]
fn nrpn_107_is_the_vibrato_shape() {
    let mut k4 = selected();
    assert_eq!(k4.converts(107, &[2]), sysex([0x11, 0, 2]));
    assert_eq!(k4.shows(), (Some(Label::VibratoShape), 2));
}
