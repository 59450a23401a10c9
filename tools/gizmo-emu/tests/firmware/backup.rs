//! Backup and restore over MIDI.

use std::convert::Infallible;
use std::time::Duration;

use gizmo_device::EepromSize;
use gizmo_device::backup::{Host, Link, Progress, RestoreOptions};
use gizmo_device::image::{self, Contents, Record};
use gizmo_emu::{Board, Button, Emulator, Image, Player, ms};

use crate::memory::{BRIGHTER, DEFAULT_BRIGHTNESS, has_pattern, reset, save_both};
use crate::{assert_sound, power_cycle};

/// A computer's cables to the board, and a player who agrees once `is_asked`.
pub struct Cables<'a, G> {
    gizmo: &'a mut G,
    heard: usize,
    is_asked: &'a std::cell::Cell<bool>,
}

impl<G: Player + AsRef<Emulator>> Link for Cables<'_, G> {
    type Error = Infallible;

    fn send(&mut self, message: &[u8]) -> Result<(), Infallible> {
        self.gizmo.midi(message);
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>, Infallible> {
        self.gizmo.wait(ms(1));
        if self.is_asked.take() {
            self.gizmo.wait(ms(50));
            self.gizmo.hold(Button::Select);
        }
        let output = &self.gizmo.as_ref().log().output.0;
        let fresh = &output[std::mem::replace(&mut self.heard, output.len())..];
        Ok(fresh.iter().map(|byte| byte.value).collect())
    }

    fn now(&self) -> Duration {
        self.gizmo.as_ref().now()
    }
}

/// Plugs a computer in.
pub fn connected<G: Player + AsRef<Emulator>, T>(
    gizmo: &mut G,
    work: impl FnOnce(&mut Host<'_, Cables<'_, G>>) -> T,
) -> T {
    let is_asked = &std::cell::Cell::new(false);
    let mut cables = Cables { heard: gizmo.as_ref().log().output.0.len(), gizmo, is_asked };
    let mut progress = |progress| is_asked.set(progress == Progress::Asking);
    work(&mut Host::new(&mut cables, &mut progress))
}

fn with_host<T>(
    gizmo: &mut Emulator,
    work: impl FnOnce(&mut Host<'_, Cables<'_, Emulator>>) -> T,
) -> T {
    let since = gizmo.now();
    let result = connected(gizmo, work);
    println!("{:.1?}, with {} B of RAM untouched", gizmo.now() - since, gizmo.untouched_ram());
    assert_sound(gizmo);
    result
}

fn contents(memory: &image::Image) -> Vec<Contents> {
    memory.records().map(|record| memory.read(record)).collect()
}

#[test]
fn a_backup_brings_back_what_a_reset_erased() {
    let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
    save_both(gizmo);
    gizmo.boot();
    let mut backup = with_host(gizmo, |host| host.backup()).unwrap();
    assert_eq!(backup.as_bytes(), gizmo.eeprom());

    power_cycle(gizmo);
    reset(gizmo, &[Button::Back, Button::Middle, Button::Select]);
    assert_eq!(gizmo.screen().brightness, DEFAULT_BRIGHTNESS);

    // A slot of the greatest length, with every value that a byte has.
    backup.write(Record::Slot(8), &(1..=388).map(|byte| byte as u8).collect::<Vec<_>>()).unwrap();
    let changed = with_host(gizmo, |host| host.restore(&backup, RestoreOptions::default()));
    assert_eq!(changed, Ok(vec![Record::Options, Record::Arpeggio(0), Record::Slot(8)]));
    let restored = image::Image::from_bytes(gizmo.eeprom().into()).unwrap();
    assert_eq!(contents(&restored), contents(&backup));

    gizmo.wait(ms(200));
    assert_eq!(gizmo.screen().brightness, BRIGHTER);
    gizmo.press(Button::Back);
    assert!(has_pattern(gizmo));
}

#[test]
fn the_unos_backup_edition_reads_foreign_memory_and_then_replaces_it() {
    let owner = &mut Emulator::booted(&Image::release(Board::Uno));
    save_both(owner);
    let mut wanted = image::Image::from_bytes(owner.eeprom().into()).unwrap();
    wanted.write(Record::Slot(1), &[0xA5; 374]).unwrap();

    let foreign: Vec<_> = (0..1024).map(|byte| byte as u8).collect();
    let gizmo = &mut Emulator::with_eeprom(&Image::edition(Board::Uno, "backup"), &foreign);
    gizmo.wait(ms(10));
    assert_eq!(with_host(gizmo, |host| host.backup()).unwrap().as_bytes(), foreign);
    with_host(gizmo, |host| host.restore(&wanted, RestoreOptions::default())).unwrap();

    // Uploading the usual image leaves the EEPROM alone.
    power_cycle(gizmo);
    gizmo.boot();
    assert_eq!(gizmo.screen().brightness, BRIGHTER);
    assert!(has_pattern(gizmo));
}

#[test]
fn a_new_headless_board_is_restored_by_remote_control() {
    let gizmo = &mut Emulator::booted(&Image::edition(Board::Mega, "headless"));
    let (mut wanted, mut options) =
        (image::Image::blank(EepromSize::Uno), RestoreOptions::default());
    wanted.set("brightness", "16").unwrap();
    options.remote = true;
    assert_eq!(with_host(gizmo, |host| host.restore(&wanted, options)), Ok(vec![Record::Options]));
    gizmo.wait(ms(200));
    assert_eq!(gizmo.screen().brightness, 15);
}
