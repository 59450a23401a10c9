//! No SysEx changes the memory before the player has agreed, and none damages a record afterwards.
#![no_main]

use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};
use gizmo_device::sim::{Cable, Simulator};
use gizmo_fuzz::{Choices, Player};
use gizmo_ui::Button;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = &mut Choices(data);
    let mut image = Image::blank(choices.one_of([EepromSize::Uno, EepromSize::Mega]));
    image.write(Record::Arpeggio(0), &[2, 0, 0x10]).unwrap();
    let cable = choices.one_of([Cable::Instant, Cable::Real]);
    let mut player = Player::new(Simulator::boot(image.as_bytes().into(), cable, 0).unwrap());

    let mut has_agreed = false;
    while let Some(choice) = choices.more() {
        let detail = choice >> 3;
        match choice % 8 {
            0..=2 => {
                let header = [1, detail % 8, 0, choices.byte(), choices.byte()];
                player.midi(&signed(&[&header, choices.bytes(37)].concat()));
                player.wait(20);
            }
            3 => player.midi(&signed(choices.bytes(64))),
            4 => player.midi(choices.bytes(16)),
            5 => player.wait(1 << (detail % 14)),
            6 => player.press(Button::Back),
            _ if player.gizmo.describe().contains("HOLD SELECT TO RESTORE") => {
                player.hold(Button::Select);
                has_agreed = true;
            }
            _ => {}
        }
        assert!(has_agreed || player.gizmo.eeprom() == image.as_bytes());
    }
    player.leave();
    let rebooted = Simulator::boot(player.gizmo.eeprom().into(), cable, 0).unwrap();
    assert_eq!(rebooted.warnings(), []);
});

/// A packet that passes its check, as `docs/sysex.md` has it.
fn signed(fields: &[u8]) -> Vec<u8> {
    let body: Vec<u8> = b"\x7DGz".iter().chain(fields).map(|byte| byte & 0x7F).collect();
    let check = [14, 7, 0].map(|shift| (gizmo_storage::checksum(&body) >> shift) as u8 & 0x7F);
    [&[0xF0][..], &body, &check, &[0xF7]].concat()
}
