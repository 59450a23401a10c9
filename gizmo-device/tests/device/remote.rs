//! Working the device from the Control channel, by CC and by NRPN.

use gizmo_device::Side::Left;
use gizmo_ui::Button::{Middle, Select};

use crate::player::Player;

/// The rows of the manual's table, by their NRPN.
const LEFT_POT: u8 = 0;
const RIGHT_POT: u8 = 1;
const BACK: u8 = 2;
const MIDDLE: u8 = 3;
const SELECT: u8 = 4;
const BYPASS: u8 = 5;
const UNLOCK: u8 = 6;
const START: u8 = 7;
const STOP: u8 = 8;
const CONTINUE: u8 = 9;

struct Remote {
    player: Player,
    by_nrpn: bool,
}

impl Remote {
    /// Sends a row's high half and, if there is one, its low half.
    fn send(&mut self, row: u8, halves: &[u8]) -> &mut Self {
        let controller = match row {
            _ if self.by_nrpn => 6,
            LEFT_POT | RIGHT_POT => 14 + row,
            _ => 100 + row,
        };
        if self.by_nrpn {
            self.player.midi(&[0xBF, 99, 0, 98, row]);
        }
        for (number, &half) in [controller, controller + 32].into_iter().zip(halves) {
            // Only a 14-bit controller has a low half.
            if number < 64 || number == controller {
                self.player.midi(&[0xBF, number, half]);
            }
        }
        self
    }

    fn push(&mut self, button: u8, millis: u64) -> &mut Self {
        self.send(button, &[1]).player.wait(millis);
        self.send(button, &[0])
    }

    fn shown(&self) -> String {
        self.player.shown()
    }
}

/// Runs a test by CC and by NRPN, with Control on channel 16.
fn both_ways(settings: &str, test: impl Fn(&mut Remote)) {
    for by_nrpn in [false, true] {
        println!("By NRPN: {by_nrpn}");
        let mut remote = Remote { player: Player::new(), by_nrpn };
        remote.player.set("control=16").set(settings);
        test(&mut remote);
    }
}

#[test]
fn the_pots_take_the_whole_fourteen_bits() {
    both_ways("", |remote| {
        assert_eq!(remote.send(LEFT_POT, &[127]).shown(), "OPTIONS");
        remote.push(SELECT, 0).push(SELECT, 0);
        // Positions 512, 519 and 1023 of 1024, among 999 tempos.
        assert_eq!(remote.send(LEFT_POT, &[64]).shown(), "tempo 500");
        assert_eq!(remote.send(LEFT_POT, &[64, 112]).shown(), "tempo 507");
        assert_eq!(remote.send(LEFT_POT, &[127, 127]).shown(), "tempo 999");
        assert_eq!(remote.send(RIGHT_POT, &[60, 0]).shown(), "tempo 995");
        assert_eq!(remote.player.bytes(), []);
    });
}

#[test]
fn a_stray_low_half_does_not_mislead_a_pot() {
    both_ways("", |remote| {
        remote.player.midi(&[0xBF, 46, 99]);
        remote.send(LEFT_POT, &[127, 0]).push(SELECT, 0).push(SELECT, 0);
        assert_eq!(remote.send(LEFT_POT, &[64, 112]).shown(), "tempo 507");
        assert_eq!(remote.send(LEFT_POT, &[64, 0]).shown(), "tempo 500");
    });
}

#[test]
fn the_buttons_act_on_release_whatever_the_in_channel() {
    for input in ["1", "16", "omni", "off"] {
        both_ways(&format!("in={input}"), |remote| {
            assert_eq!(remote.send(SELECT, &[127, 0]).shown(), "ARPEGGIATOR");
            assert_eq!(remote.send(SELECT, &[0, 1]).shown(), "↑");
            assert_eq!(remote.push(MIDDLE, 100).send(MIDDLE, &[0]).shown(), "↓");
            assert_eq!(remote.push(SELECT, 0).shown(), "arpeggio down");
            assert_eq!(remote.push(SELECT, 600).shown(), "OCTAVES");
            assert_eq!(remote.push(BACK, 0).push(BACK, 0).shown(), "↓");
        });
    }
}

#[test]
fn any_value_toggles_bypass_once_and_control_works_within_it() {
    both_ways("", |remote| {
        remote.player.launch("arp");
        remote.send(BYPASS, &[0, 0]).player.heard();
        assert_eq!(
            remote.player.midi(&[0x90, 60, 1, 0x80, 60, 0]).bytes(),
            [0x90, 60, 1, 0x80, 60, 0]
        );
        assert_eq!(remote.push(MIDDLE, 0).player.bytes(), []);
        assert_eq!(remote.shown(), "arpeggio up, latched");
        remote.send(BYPASS, &[127]).player.heard();
        assert_eq!(remote.player.midi(&[0x90, 60, 1]).bytes(), []);
    });
}

#[test]
fn the_real_pots_are_locked_until_a_real_button_or_the_message_unlocks_them() {
    both_ways("", |remote| {
        assert_eq!(remote.send(LEFT_POT, &[0]).player.turn(Left, 900).shown(), "ARPEGGIATOR");
        assert_eq!(remote.send(UNLOCK, &[0]).player.turn(Left, 1023).shown(), "OPTIONS");
        assert_eq!(remote.send(LEFT_POT, &[127]).player.turn(Left, 0).shown(), "OPTIONS");
        assert_eq!(remote.player.press(Middle).turn(Left, 1023).shown(), "OPTIONS");
    });
}

#[test]
fn start_and_continue_work_only_a_stopped_clock_and_stop_only_a_running_one() {
    both_ways("clock=generate", |remote| {
        let rows: [(_, &[u8], _); 8] = [
            (START, &[], true),
            (CONTINUE, &[], true),
            (STOP, &[0xFC], false),
            (STOP, &[], false),
            (CONTINUE, &[0xFB], true),
            (STOP, &[0xFC], false),
            (START, &[0xFA], true),
            (START, &[], true),
        ];
        for (row, command, runs) in rows {
            assert_eq!(remote.send(row, &[0, 0]).player.bytes(), command);
            assert_eq!(remote.player.wait(50).bytes().contains(&0xF8), runs);
        }
    });
}

#[test]
fn the_transport_is_silent_unless_the_clock_is_generated_and_idle_if_it_is_followed() {
    for (clock, stops) in [("ignore", true), ("block", true), ("use", false), ("consume", false)] {
        both_ways(&format!("clock={clock}"), |remote| {
            assert_eq!(remote.send(STOP, &[1]).player.bytes(), []);
            let notes = remote.player.launch("arp").midi(&[0x90, 60, 1]).clocks(12).notes();
            assert_eq!(notes.is_empty(), stops, "{clock}");
        });
    }
}

#[test]
fn cc_110_and_111_move_the_pots_from_where_they_are_and_stop_at_the_ends() {
    let mut player = Player::new();
    player
        .set("control=16 controller.left.type=bend controller.right.type=bend")
        .launch("controller");
    for (absolute, relative) in [(14, 110), (15, 111)] {
        player.midi(&[0xBF, absolute, 64]);
        for (value, steps) in [(65, 1), (64, 1), (127, 64), (0, 0), (60, -4)] {
            assert_eq!(
                player.midi(&[0xBF, relative, value]).shown(),
                format!("bend {}", steps * 16)
            );
        }
        assert_eq!(player.midi(&[0xBF, absolute, 127, relative, 127]).shown(), "bend 8191");
        assert_eq!(player.midi(&[0xBF, absolute, 1, relative, 0]).shown(), "bend -8192");
    }
}

#[test]
fn other_controllers_and_parameters_do_nothing_and_go_no_further() {
    let mut player = Player::new();
    player.set("control=16");
    for controller in (0..128).filter(|number| !matches!(number, 10 | 12..=15 | 102..=113)) {
        player.midi(&[0xBF, 101, 127, 100, 127, controller, 127, controller, 0]);
    }
    // NRPN 11, 128 and 132, and RPN 0 and 4.
    for selection in
        [[99, 0, 98, 11], [99, 1, 98, 0], [99, 1, 98, 4], [101, 0, 100, 0], [101, 0, 100, 4]]
    {
        player.midi(&[0xBF]).midi(&selection).midi(&[6, 127, 38, 0]);
        assert_eq!(player.shown(), "ARPEGGIATOR");
        player.midi(&[6, 0]);
    }
    assert_eq!((player.bytes(), player.shown()), (vec![], "ARPEGGIATOR".into()));
    let others = [0x9F, 60, 1, 0xCF, 1, 0xBE, 14, 127];
    assert_eq!(
        (player.midi(&others).bytes(), player.shown()),
        (others.into(), "ARPEGGIATOR".into())
    );
}

#[test]
fn with_control_off_nothing_obeys() {
    let bytes = [0xBF, 14, 127, 0xB0, 14, 127];
    let mut player = Player::new();
    assert_eq!((player.midi(&bytes).bytes(), player.shown()), (bytes.into(), "ARPEGGIATOR".into()));
}

#[test]
fn a_press_whose_release_never_came_does_not_make_a_real_press_long() {
    let mut player = Player::new();
    player.set("control=16").midi(&[0xBF, 104, 127]).wait(1000);
    assert_eq!(player.press(Select).shown(), "↑");
}

#[test]
fn control_midi_can_itself_be_changed_by_remote() {
    let mut player = Player::new();
    player.set("control=16").choose(&["OPTIONS", "CONTROL MIDI"]);
    // The knob sweeps past other channels, and Select must still be heard.
    player.midi(&[0xBF, 14, 100, 14, 0, 14, 20, 104, 1, 104, 0]);
    assert_eq!((player.get("control"), player.shown()), ("2".into(), "CONTROL MIDI".into()));
    assert_eq!(player.midi(&[0xB1, 103, 1, 103, 0]).shown(), "CLOCK");
}
