//! The five clock modes, the transport, and the clock that goes out.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

fn clock_times(player: &mut Player) -> Vec<u64> {
    player.heard().into_iter().filter(|(_, bytes)| *bytes == [0xF8]).map(|(time, _)| time).collect()
}

#[test]
fn ten_minutes_at_127_bpm_is_30480_clocks() {
    let mut player = Player::new();
    assert_eq!(clock_times(player.set("clock=generate tempo=127").wait(600_000)).len(), 30_480);
}

#[test]
fn no_clock_is_lost_or_moved_when_the_timer_wraps() {
    let mut player = Player::new();
    let times = clock_times(player.set("clock=generate tempo=133").wait(80 * 60_000));
    assert!(times.into_iter().eq((0..80 * 24 * 133).map(|pulse| pulse * 2_500_000 / 133)));
}

#[test]
fn each_mode_passes_and_follows_as_the_manual_says() {
    let transport = [0xFC, 0xFB, 0xFA];
    for (mode, passes, follows, generated) in [
        ("use", true, true, 0),
        ("consume", false, true, 0),
        ("ignore", true, false, 0),
        ("generate", false, false, 13),
        ("block", false, false, 0),
    ] {
        let mut player = Player::new();
        player.set(&format!("clock={mode}")).launch("arp").midi(&[0x90, 60, 100]).midi(&transport);
        let heard = player.clocks(13).heard();
        let count = |status| heard.iter().filter(|(_, bytes)| bytes[0] == status).count();
        assert_eq!(transport.map(count), [usize::from(passes); 3], "{mode}");
        assert_eq!(count(0xF8), if passes { 13 } else { generated }, "{mode}");
        let steps = heard.iter().filter(|(_, bytes)| bytes[0] == 0x90).map(|(time, _)| time / 1000);
        assert!(steps.eq(if follows { [0, 120, 240] } else { [0, 125, 250] }), "{mode}");
    }
}

#[test]
fn the_first_step_is_on_the_first_clock_after_start() {
    let mut player = Player::new();
    player
        .set("clock=consume")
        .launch("arp")
        .clocks(2)
        .midi(&[0x90, 60, 100, 0xFA])
        .wait(7)
        .clocks(1);
    assert_eq!(player.timed_notes(), [(47, 60)]);
}

#[test]
fn song_position_moves_the_arpeggio() {
    let mut player = Player::new();
    player.set("clock=consume speed=1/8").launch("arp").midi(&[0x90, 60, 1, 64, 1, 67, 1]);
    player.midi(&[0xFC, 0xF2, 3, 0, 0xFB]).clocks(7);
    assert_eq!(player.timed_notes(), [(120, 67)]);
}

#[test]
fn swing_under_an_external_clock_comes_from_the_pulse_interval() {
    let mut player = Player::new();
    player.set("clock=consume swing=25").launch("arp").midi(&[0x90, 60, 100]).clocks(13);
    assert_eq!(player.timed_notes(), [(0, 60), (150, 60), (240, 60)]);
}

#[test]
fn divide_sends_clocks_1_and_n_plus_1_after_start() {
    for mode in ["use", "ignore"] {
        let mut player = Player::new();
        player.set(&format!("clock={mode} divide=3")).clocks(1).midi(&[0xFA]).clocks(7);
        assert_eq!(clock_times(&mut player), [0, 20_000, 80_000, 140_000]);
    }
    let mut player = Player::new();
    player.set("clock=generate tempo=125 divide=3").wait(130);
    assert_eq!(clock_times(&mut player), [0, 60_000, 120_000]);
}

#[test]
fn the_wire_is_kept_clear_for_each_generated_clock() {
    let mut player = Player::on_real_cable();
    player.set("clock=generate tempo=500");
    (0..500).for_each(|_| _ = player.midi(&[0x91, 60, 100, 0x81, 60, 0]).wait(3));
    let heard = player.wait(10).heard();
    let (clocks, notes): (Vec<_>, Vec<_>) =
        heard.into_iter().partition(|(_, bytes)| *bytes == [0xF8]);
    assert!(clocks.iter().map(|&(time, _)| time).eq((0..302).map(|pulse| pulse * 5000)));
    assert_eq!(notes.len(), 1000);
}

#[test]
fn long_presses_in_the_options_work_the_transport() {
    let mut player = Player::new();
    player.set("clock=generate").choose(&["OPTIONS"]);
    let mut after = |button| {
        let mut bytes = player.hold(&[button]).bytes();
        bytes.dedup();
        bytes
    };
    assert_eq!(after(Middle), [0xF8, 0xFC]);
    assert_eq!(after(Select), [0xFB, 0xF8]);
    assert_eq!(after(Select), [0xF8, 0xFC]);
    assert_eq!(after(Middle), [0xFA, 0xF8]);
    assert_eq!(Player::new().set("clock=use").choose(&["OPTIONS"]).hold(&[Middle]).bytes(), []);
}

#[test]
fn bypass_silences_the_generated_clock() {
    let mut player = Player::new();
    player.set("clock=generate").hold(&[Back]).heard();
    assert_eq!(player.wait(500).bytes(), []);
}

#[test]
fn the_step_and_beat_lights_toggle_and_go_dark_when_stopped() {
    let mut player = Player::new();
    let lights = |player: &mut Player| [8, 15].map(|x| player.gizmo.screen().get(x, 7));
    let seen = [1, 125, 125, 250].map(|millis| lights(player.wait(millis)));
    assert_eq!(seen, [[true, true], [false, true], [true, true], [true, false]]);
    assert_eq!(lights(player.wait(500).set("clock=use").midi(&[0xFC])), [false, false]);
}
