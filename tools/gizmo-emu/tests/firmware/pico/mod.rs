//! The Pico's image, on rp2040js.

mod descriptors;
mod memory;
mod usb;

use std::time::Duration;

use gizmo_device::EepromSize;
use gizmo_device::image::Image;
use gizmo_emu::measure::{self, Music};
use gizmo_emu::{Button, Machine, Part, Pico, Rig, Signal, Wire, ms, us};

use crate::playing::{C_MAJOR, UP, arpeggiate, keys};

/// A Pico at its root menu with these settings saved, and a computer.
fn pico_with(settings: &[(&str, &str)]) -> Pico {
    let mut image = Image::blank(EepromSize::Mega);
    settings.iter().for_each(|(key, value)| image.set(key, value).unwrap());
    memory::started(&memory::flash_with(&image))
}

/// Each message but SysEx, with its status.
fn heard(wire: &Wire, since: Duration) -> Vec<Vec<u8>> {
    wire.messages(since).iter().map(|it| it.message.to_bytes().to_vec()).collect()
}

#[test]
fn the_pico_keeps_time() {
    let pico = &mut pico_with(&[("clock", "generate")]);
    let thru = measure::note_thru(pico, ms(1000));
    let clock = measure::generated_clock(pico, 120, measure::Input::Busy, ms(2000));
    assert!(thru.delivery.is_whole() && clock.jitter <= us(50), "{thru:?}, {clock}");
    assert!(measure::note_thru(&mut Pico::booted(), ms(1000)).delay.p99 <= us(400));
    let beat = measure::beat(Machine::Pico, Music::TwelveTracks, ms(1000));
    assert!(beat.notes == 12 && beat.first <= us(1050) && beat.last <= us(8200), "{beat:?}");
}

#[test]
fn the_pico_shows_what_the_mega_does_and_gives_voltages_with_or_without_a_dac() {
    let (mut mega, mut pico) = (Machine::Mega.booted(), Pico::booted());
    pico.connect(Part::DacB, false);
    let rigs: [&mut dyn Rig; 2] = [&mut *mega, &mut pico];
    let [mega, pico] = rigs.map(|gizmo| {
        gizmo.choose_last();
        gizmo.choose_option("CV");
        gizmo.press(Button::Back);
        gizmo.set_option("CLOCK", 0);
        arpeggiate(gizmo, UP);
        keys(gizmo, &C_MAJOR, 127);
        crate::playing::start(gizmo);
        crate::playing::steps(gizmo, 3);
        gizmo.wait(ms(30));
        (gizmo.screen(), Vec::from_iter(gizmo.log().signals.iter().map(|signal| signal.value)))
    });
    assert_eq!(pico.0, mega.0);
    let is_cv = |signal: &&Signal| matches!(signal, Signal::DacA(_) | Signal::Gate(_));
    let note = |code| [Signal::DacA(code), Signal::Gate(true), Signal::Gate(false)];
    assert!(pico.1.iter().filter(is_cv).take(8).eq(&[1638, 1911, 2115].map(note).concat()[..8]));
    assert!(pico.1.contains(&Signal::RedLed(true)) && pico.1.contains(&Signal::GreenLed(true)));
}
