//! After any playing, Back leads to the root menu, no note is left sounding, and all that was saved
//! can be read.
#![no_main]

use gizmo_device::Gizmo;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_fuzz::{Choices, Player};
use gizmo_testing::monkey::memory_with_scenes;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = &mut Choices(data);
    let cable = choices.one_of([Cable::Instant, Cable::Real]);
    let memory = memory_with_scenes::<Gizmo>(choices);
    let mut player = Player::new(Simulator::boot(memory, cable, 0).unwrap());
    player.improvise(choices);
    player.leave();
    let rebooted = Simulator::boot(player.gizmo.eeprom().into(), cable, 0).unwrap();
    assert_eq!(rebooted.warnings(), []);
});
