//! Saving to flash, and backups over USB.

use std::cell::Cell;
use std::convert::Infallible;
use std::time::Duration;

use gizmo_device::EepromSize;
use gizmo_device::backup::{Host, Link, Progress, RestoreOptions};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_emu::measure::{self, Stream};
use gizmo_emu::{Board, Button, Emulator, Pico, Player, Rig, ms, us};
use gizmo_testing::flash::Flash;

use crate::memory::BRIGHTER;
use crate::playing::{C_MAJOR, UP, arpeggiate, keys};

/// Where `docs/storage.md` says that the memory is.
const START: usize = (2048 - 128) << 10;

fn with_store<T>(
    flash: &[u8],
    work: impl FnOnce(&mut gizmo_storage::FlashStore<&mut Flash<256, 4096>>) -> T,
) -> (T, Vec<u8>) {
    let mut chip = Flash::new(32, 0);
    chip.bytes.copy_from_slice(&flash[START..]);
    let result =
        work(&mut gizmo_storage::FlashStore::open(&mut chip, 0..128 << 10, *b"Gzmo").unwrap());
    (result, [&flash[..START], &chip.bytes].concat())
}

pub fn flash_with(image: &Image) -> Vec<u8> {
    with_store(&vec![0xFF; 2 << 20], |store| store.save_image(image.as_bytes()).unwrap()).1
}

fn image_in(flash: &[u8]) -> Image {
    let mut bytes = vec![0; 4096];
    with_store(flash, |store| store.load_image(&mut bytes).unwrap());
    Image::from_bytes(bytes).unwrap()
}

pub fn started(flash: &[u8]) -> Pico {
    let mut pico = Pico::new(flash);
    pico.wait(ms(100));
    pico.plug_in();
    pico.boot();
    pico
}

fn contents(image: &Image) -> Vec<Contents> {
    image.records().map(|record| image.read(record)).collect()
}

fn released() -> Image {
    Image::from_bytes(include_bytes!("../../../../../gizmo-device/tests/mega-v1.eeprom").into())
        .unwrap()
}

/// From the options, dials the greatest brightness. Select would save it.
fn brighten(pico: &mut Pico) {
    pico.choose_option("BRIGHTNESS");
    pico.turn(gizmo_emu::Pot::Left, 1023);
}

#[test]
fn a_save_that_erases_holds_up_no_note_and_a_cut_anywhere_in_it_leaves_old_or_new() {
    let mut old = Image::blank(EepromSize::Mega);
    old.write(Record::Slot(3), &[0x33; 388]).unwrap();
    old.set("brightness", &(BRIGHTER + 1).to_string()).unwrap();
    // Twenty saves fill both halves to the brim, so that the next erases old data.
    let (_, before) = with_store(&vec![0xFF; 2 << 20], |store| {
        for tempo in 101..=120 {
            old.set("tempo", &tempo.to_string()).unwrap();
            store.save_image(old.as_bytes()).unwrap();
        }
    });
    let pico = &mut started(&before);
    let mut flash = pico.flash.clone();
    arpeggiate(pico, UP);
    keys(pico, &C_MAJOR, 100);
    let since = pico.now();
    // The latch is saved.
    pico.button(Button::Middle, true);
    pico.wait(ms(60));
    pico.button(Button::Middle, false);
    for n in 0..600_u16 {
        pico.midi(&[0xE1, (n % 128) as u8, (n / 128) as u8]);
        pico.wait(ms(2));
    }
    pico.wait(ms(5));

    let changes = &pico.flash_changes;
    assert!(changes.len() > 16 && changes.last().unwrap().at - changes[0].at > ms(600));
    let on = |wire: &gizmo_emu::Wire, status| {
        Vec::from_iter(
            wire.messages(since).into_iter().filter(|it| it.message.to_bytes()[0] == status),
        )
    };
    let (sent, passed) = (on(&pico.log().input, 0xE1), on(&pico.log().output, 0xE1));
    assert!(sent.iter().map(|it| it.message).eq(passed.iter().map(|it| it.message)));
    let steps = on(&pico.log().output, 0x90);
    assert!(
        steps.len() >= 9
            && steps.windows(2).all(|it| (it[1].end - it[0].end).abs_diff(ms(125)) < us(1500))
    );
    assert_eq!(on(&pico.usb_output, 0xE1).len(), 600);

    let mut new = old.clone();
    new.set("arp.latch", "on").unwrap();
    let (mut chance, mut cuts) = (fastrand::Rng::with_seed(1), Vec::new());
    for (place, bytes) in changes.iter().map(|change| &change.value) {
        // Half way, any of the bits that are to change may have.
        for is_whole in [false, true] {
            for (cell, &byte) in flash[*place..].iter_mut().zip(bytes) {
                *cell ^= (*cell ^ byte) & if is_whole { 0xFF } else { chance.u8(..) };
            }
            let found = contents(&image_in(&flash));
            assert!(found == contents(&old) || found == contents(&new), "at {place:#x}");
            cuts.extend(
                (!is_whole && cuts.len() == usize::from(found == contents(&new)))
                    .then(|| flash.clone()),
            );
        }
    }
    assert_eq!(cuts.len(), 2);
    for cut in &cuts {
        let mut pico = Pico::new(cut);
        pico.wait(ms(300));
        assert_eq!(pico.screen().brightness, BRIGHTER);
    }
}

#[test]
fn a_full_wire_loses_nothing_during_the_first_save_which_new_firmware_leaves_alone() {
    let pico = &mut Pico::booted();
    pico.choose_last();
    brighten(pico);
    assert!(pico.flash_changes.is_empty());
    pico.press_for(Button::Select, ms(60));
    assert!(measure::full_wire(pico, Stream::FullStatus, ms(200)).is_whole());
    assert!(pico.flash_changes.iter().all(|change| change.value.0 >= START));
    let mut again = Pico::new(&pico.flash);
    again.wait(ms(300));
    assert_eq!(again.screen().brightness, 15);
}

#[test]
fn another_programs_flash_is_kept_until_the_player_agrees_and_a_failed_save_is_shown() {
    let pico = &mut started(&vec![0x5A; 2 << 20]);
    pico.choose_last();
    brighten(pico);
    pico.press(Button::Select);
    assert!(pico.flash_changes.is_empty());
    pico.hold(Button::Select);
    pico.wait(ms(1000));
    assert_eq!(image_in(&pico.flash).get("brightness").unwrap(), "16");

    let (mut mega, mut pico) =
        (Emulator::booted(&gizmo_emu::Image::release(Board::Mega)), Pico::booted());
    mega.wear_out_eeprom();
    pico.wear_out_flash();
    let rigs: [&mut dyn Rig; 2] = [&mut mega, &mut pico];
    let [shown, expected] = rigs.map(|gizmo| {
        gizmo.choose_last();
        gizmo.choose_option("SWING");
        gizmo.press(Button::Middle);
        gizmo.turn(gizmo_emu::Pot::Left, 500);
        gizmo.press(Button::Select);
        gizmo.wait(ms(750));
        let screen = gizmo.screen();
        Vec::from_iter((0..16 * 5).map(|dot| screen.is_lit(dot % 16, dot / 16)))
    });
    assert_eq!(shown, expected);
}

struct UsbCable<'a> {
    pico: &'a mut Pico,
    heard: usize,
    is_asked: &'a Cell<bool>,
}

impl Link for UsbCable<'_> {
    type Error = Infallible;

    fn send(&mut self, message: &[u8]) -> Result<(), Infallible> {
        self.pico.usb(message);
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>, Infallible> {
        self.pico.wait(ms(1));
        if self.is_asked.take() {
            self.pico.wait(ms(50));
            self.pico.hold(Button::Select);
        }
        let output = &self.pico.usb_output.0;
        Ok(output[std::mem::replace(&mut self.heard, output.len())..]
            .iter()
            .map(|it| it.value)
            .collect())
    }

    fn now(&self) -> Duration {
        self.pico.now()
    }
}

#[test]
fn a_megas_backup_is_restored_over_usb_and_the_picos_goes_back_to_a_mega() {
    let pico = &mut super::pico_with(&[("ports.usb", "off"), ("ports.own", "off")]);
    let is_asked = &Cell::new(false);
    let mut wanted = released();
    wanted.set("brightness", &(BRIGHTER + 1).to_string()).unwrap();
    wanted.set("ports.usb", "off").unwrap();
    let mut progress = |progress| is_asked.set(progress == Progress::Asking);
    let mut cable = UsbCable { pico, heard: 0, is_asked };
    let mut host = Host::new(&mut cable, &mut progress);
    host.restore(&wanted, RestoreOptions::default()).unwrap();
    let backup = host.backup().unwrap();
    pico.wait(ms(1000));
    assert_eq!(
        (contents(&backup), contents(&image_in(&pico.flash))),
        (contents(&wanted), contents(&wanted))
    );
    assert_eq!(
        (pico.screen().brightness, pico.log().output.bytes(ms(0)).contains(&0xF0)),
        (BRIGHTER, false)
    );

    let mega = &mut Emulator::booted(&gizmo_emu::Image::release(Board::Mega));
    crate::backup::connected(mega, |host| host.restore(&backup, RestoreOptions::default()))
        .unwrap();
    assert_eq!(contents(&Image::from_bytes(mega.eeprom().into()).unwrap()), contents(&wanted));
}
