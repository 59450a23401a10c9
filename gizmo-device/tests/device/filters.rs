//! What is dropped at the input.

use gizmo_ui::Button::Back;

use crate::player::Player;

/// One or more messages of each kind, on channel 1.
const KINDS: [(&str, &[u8]); 12] = [
    ("note", &[0x90, 60, 100, 0x80, 60, 5]),
    ("cc", &[0xB0, 7, 100]),
    ("rpn", &[0xB0, 101, 0, 0xB0, 100, 0, 0xB0, 6, 2]),
    ("nrpn", &[0xB0, 99, 1, 0xB0, 98, 2, 0xB0, 6, 3, 0xB0, 38, 4]),
    ("program", &[0xC0, 5]),
    ("aftertouch", &[0xD0, 5, 0xA0, 60, 5]),
    ("bend", &[0xE0, 0, 70]),
    ("sysex", &[0xF0, 1, 2, 3, 4, 5, 0xF7]),
    ("clock", &[0xF8]),
    ("transport", &[0xFA, 0xFC, 0xF2, 1, 0, 0xF3, 2, 0xFB]),
    ("system", &[0xF1, 3, 0xF6]),
    ("sensing", &[0xFE]),
];

#[test]
fn each_kind_is_dropped_alone_whether_it_would_pass_or_be_played() {
    for (dropped, _) in KINDS {
        for app in [None, Some("effects")] {
            let mut player = Player::new();
            player.set(&format!("filter.kinds={dropped}"));
            app.into_iter().for_each(|app| _ = player.launch(app));
            for (kind, bytes) in KINDS {
                let is_dropped = kind == dropped || (kind, dropped) == ("sensing", "system");
                assert_eq!(
                    player.midi(bytes).bytes(),
                    if is_dropped { &[] } else { bytes },
                    "{kind} under {dropped}"
                );
            }
        }
    }
}

#[test]
fn channels_are_dropped_but_not_in_bypass() {
    let mut player =
        Player::running("thru", "in=omni filter.channels=2,16 filter.kinds=bend,clock");
    let input = [0x91, 60, 100, 60, 0, 0xCF, 1, 0xE2, 0, 0, 0xF8, 0xC2, 9];
    assert_eq!(player.midi(&input).bytes(), [0xC0, 9]);
    player.hold(&[Back]).heard();
    assert_eq!(player.midi(&input).heard().len(), 6);
}

#[test]
fn what_has_started_still_ends_and_running_status_is_no_way_round() {
    for filter in ["filter.kinds=note,cc", "filter.channels=1"] {
        for app in ["gauge", "effects", "arp"] {
            let mut player = Player::running(app, "");
            player.midi(&[0xB0, 64, 127, 0x90, 60, 100]).wait(10).set(filter).heard();
            player.midi(&[62, 100, 60, 0, 0xB0, 64, 0]).wait(500);
            assert_eq!(
                (player.notes(), player.sounding(), player.pedals_down()),
                (vec![], vec![], vec![]),
                "{app}, {filter}"
            );
        }
    }
}

#[test]
fn a_filtered_clock_is_not_followed() {
    let mut player = Player::running("arp", "clock=use filter.kinds=clock");
    assert_eq!(player.midi(&[0x90, 60, 100]).clocks(24).bytes(), []);
}

#[test]
fn no_filter_locks_the_remote_control_out() {
    let mut player = Player::new();
    player.set("control=16 filter.kinds=cc,nrpn filter.channels=16").midi(&[0xBF, 14, 127]);
    assert_eq!(player.shown(), "OPTIONS");
}
