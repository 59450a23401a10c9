//! A whole day of playing, across twenty wraps of the timer.

use gizmo_device::Side;
use gizmo_ui::Button::Select;

use crate::player::Player;

#[test]
fn twenty_four_hours_lose_no_pulse_or_step_and_write_nothing() {
    let mut player = Player::new();
    player.set("clock=generate tempo=133 swing=40 length=60 arp.latch=on").launch("arp");
    player.midi(&[0x90, 60, 100, 64, 100, 60, 0, 64, 0]);
    let (mut pulses, mut steps) = (0, 0);
    for _ in 0..24 {
        for (time, bytes) in player.wait(3_600_000).heard() {
            if bytes == [0xF8] {
                assert_eq!(time, pulses * 2_500_000 / 133);
                pulses += 1;
            } else if bytes[0] == 0x90 {
                let due = (steps * 100 + steps % 2 * 40) * 150_000 / 133;
                assert!(time.abs_diff(due) <= 2, "step {steps} came at {time}");
                assert_eq!(bytes[1], [60, 64][steps as usize % 2]);
                steps += 1;
            }
        }
    }
    assert_eq!((pulses, steps), (24 * 60 * 133 * 24, 24 * 60 * 133 * 4));
    assert_eq!(player.gizmo.eeprom_writes(), 0);
}

#[test]
fn a_day_under_an_external_clock_loses_no_step() {
    let mut player = Player::new();
    player.set("clock=consume swing=50").launch("arp").midi(&[0x90, 60, 100]);
    let steps: usize = (0..24).map(|_| player.clocks(180_000).notes().len()).sum();
    assert_eq!(steps, 24 * 180_000 / 6);
}

#[test]
fn a_turning_pot_writes_nothing_until_select() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "TEMPO"]);
    (0..1000).for_each(|turn| _ = player.turn(Side::Left, turn * 37 % 1024));
    assert_eq!(player.gizmo.eeprom_writes(), 0);
    assert!(player.press(Select).wait(500).gizmo.eeprom_writes() > 0);
}
