//! What passes through, and how it shares the wire.

use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

const EVERY_KIND: &[u8] = &[
    0x90, 60, 100, 0xA0, 60, 1, 0x80, 60, 5, 0xB0, 7, 2, 0xC0, 3, 0xD0, 4, 0xE0, 5, 6, 0xF0, 1,
    0xF7, 0xF1, 7, 0xF2, 8, 9, 0xF3, 10, 0xF6, 0xF8, 0xFA, 0xFB, 0xFC, 0xFF,
];

#[test]
fn everything_passes_where_no_application_runs() {
    for menus in [&[][..], &["OPTIONS"], &["OPTIONS", "TEMPO"], &["ARPEGGIATOR"]] {
        assert_eq!(Player::new().choose(menus).midi(EVERY_KIND).bytes(), EVERY_KIND, "{menus:?}");
    }
}

#[test]
fn an_application_takes_only_the_in_channel() {
    let (first, third) = ([0x80, 60, 0], [0x82, 60, 0]);
    let both = [first, third].concat();
    for (channel, passed) in [("1", &third[..]), ("3", &first), ("omni", &[]), ("off", &both)] {
        let mut player = Player::new();
        assert_eq!(player.set(&format!("in={channel}")).launch("arp").midi(&both).bytes(), passed);
    }
}

#[test]
fn transpose_and_volume_leave_passing_notes_alone() {
    let mut player = Player::new();
    player
        .set("transpose=12 volume=1/2")
        .launch("arp")
        .midi(&[0x91, 60, 100, 0x90, 60, 100])
        .wait(1);
    assert_eq!(player.bytes(), [0x91, 60, 100, 0x90, 72, 50]);
}

#[test]
fn volume_stays_within_1_to_127_and_a_note_off_the_keyboard_is_silent() {
    for (settings, expected) in [
        ("volume=1/8", &[0x90, 100, 1][..]),
        ("volume=8 arp.velocity=20", &[0x90, 100, 127]),
        ("transpose=28", &[]),
    ] {
        let mut player = Player::new();
        assert_eq!(
            player.set(settings).launch("arp").midi(&[0x90, 100, 7]).wait(1).bytes(),
            expected
        );
    }
}

#[test]
fn toggling_bypass_hushes_every_channel_and_then_all_passes_once() {
    let hush: Vec<_> = (0xB0..=0xBF).flat_map(|cc| [cc, 123, 0, cc, 120, 0]).collect();
    let mut player = Player::new();
    assert_eq!(player.set("clock=block divide=4").launch("arp").hold(&[Back]).bytes(), hush);
    assert_eq!(player.midi(EVERY_KIND).midi(&[0xF8]).bytes(), [EVERY_KIND, &[0xF8]].concat());
    assert_eq!(player.midi(&[0x90, 60, 100]).wait(1000).midi(&[60, 0]).notes(), [60]);
    assert_eq!(player.hold(&[Back]).bytes(), hush);
}

#[test]
fn a_step_waits_for_a_passing_sysex() {
    let dump = [&[0xF0][..], &[0x55; 98], &[0xF7]].concat();
    let mut player = Player::on_real_cable();
    player.launch("arp").wait(50).midi(&[0x90, 60, 100]).wait(60).midi(&dump).wait(100);
    // The step falls due at 125 ms. The last byte of the SysEx starts at 142 ms.
    assert_eq!(player.heard(), [(142_000, dump), (142_960, vec![0x90, 60, 100])]);
}

#[test]
fn a_sysex_that_stalls_is_closed_after_300_ms() {
    let mut player = Player::new();
    player.launch("arp").midi(&[0x90, 60, 100, 0xF0, 1]).wait(299);
    assert_eq!(player.heard(), []);
    assert_eq!(player.wait(4).bytes()[..6], [0xF0, 1, 0xF7, 0x90, 60, 100]);
}

#[test]
fn a_cut_off_message_holds_a_step_up_only_briefly() {
    let mut player = Player::new();
    player.launch("arp").midi(&[0x90, 60, 100]).wait(100).midi(&[0x91, 50]).wait(100);
    assert_eq!(player.timed_notes(), [(0, 60), (125, 60)]);
}

#[test]
fn a_full_wire_loses_nothing() {
    let keys = (0..3000_u32).flat_map(|n| [(n % 128) as u8, 100, (n % 128) as u8, 0]);
    let stream: Vec<_> = std::iter::once(0x91).chain(keys).collect();
    let mut player = Player::on_real_cable();
    player.midi(&stream).wait(3842);
    assert!(player.gizmo.drain_output().map(|(_, byte)| byte).eq(stream));
}

#[test]
fn each_led_toggles_with_its_messages() {
    let mut player = Player::new();
    let leds = player.midi(&[0x91, 60, 100]).gizmo.leds();
    assert!(leds.red && leds.green);
    let leds = player.choose(&["ARPEGGIATOR"]).press(Select).midi(&[0xB0, 64, 0]).gizmo.leds();
    assert!(!leds.red && leds.green);
}

#[test]
fn a_synth_that_heard_active_sensing_hears_more_while_the_keyboard_is_not_passed_on() {
    for gap in [20, 100, 290] {
        let mut player = Player::running("arp", "clock=block");
        player.midi(&[0xFE]);
        (0..3000 / gap).for_each(|_| _ = player.wait(gap).midi(&[0xF8]));
        let heard = player.wait(2000).heard();
        assert!(heard.iter().all(|(_, bytes)| *bytes == [0xFE]));
        assert!(heard.windows(2).all(|pair| pair[1].0 - pair[0].0 <= 300_000), "{heard:?}");
        let last = heard.last().unwrap().0;
        assert!((2_900_000..3_300_000).contains(&last), "it ends with the keyboard's: {last}");
    }
}

#[test]
fn no_active_sensing_is_added_unless_it_is_owed() {
    let mut unasked = Player::running("arp", "clock=block");
    assert_eq!(unasked.clocks(50).bytes(), []);
    let mut passing = Player::new();
    assert_eq!(passing.midi(&[0xFE]).clocks(50).wait(1000).bytes()[1..], [0xF8; 50]);
    let mut idle = Player::new();
    (0..10).for_each(|_| _ = idle.midi(&[0xFE]).wait(295));
    assert_eq!(idle.wait(1000).bytes(), [0xFE; 10]);
}

#[test]
fn a_backlog_of_input_can_be_finished_a_piece_at_a_time() {
    let mut player = Player::on_real_cable();
    player.midi(&[0xF6; 1000]);
    assert!(!player.gizmo.finish_by(100 * 320));
    assert_eq!(player.bytes().len(), 100);
    assert!(player.gizmo.finish_by(1_000_000));
    assert_eq!(player.bytes().len(), 900);
}
