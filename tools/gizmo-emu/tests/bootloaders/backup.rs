//! Backup and restore over USB, from the moment when opening the port resets the board.

use std::convert::Infallible;
use std::time::Duration;

use gizmo_device::EepromSize;
use gizmo_device::backup::{Host, Link, Progress, RestoreOptions};
use gizmo_device::image::{self, Contents, Record};
use gizmo_emu::{Board, Emulator, Image, Player, ms};

use crate::reset_with;

/// The computer's end of the port, which was opened at the board's time 0.
struct Usb {
    gizmo: Emulator,
    heard: usize,
}

impl Usb {
    fn open(image: &Image, memory: &image::Image) -> Self {
        Self { gizmo: reset_with(image, memory.as_bytes()), heard: 0 }
    }

    /// Also says how often the host had to try anew.
    fn with_host<T>(&mut self, work: impl FnOnce(&mut Host<'_, Self>) -> T) -> (T, usize) {
        let mut retries = 0;
        let mut count = |progress| {
            retries += usize::from(matches!(progress, Progress::Retrying { .. }));
        };
        let outcome = work(&mut Host::new(self, &mut count));
        println!("{:.1?} after the port was opened, with {retries} new tries", self.now());
        (outcome, retries)
    }
}

impl Link for Usb {
    type Error = Infallible;

    fn send(&mut self, message: &[u8]) -> Result<(), Infallible> {
        self.gizmo.midi(message);
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>, Infallible> {
        self.gizmo.wait(ms(1));
        let fresh = &self.gizmo.log().output.0[self.heard..];
        self.heard += fresh.len();
        Ok(fresh.iter().map(|byte| byte.value).collect())
    }

    fn now(&self) -> Duration {
        self.gizmo.now()
    }

    fn reset_at(&self) -> Option<Duration> {
        Some(Duration::ZERO)
    }
}

/// A memory with one full slot, and a Control channel on which a restore can be agreed to.
fn with_slot(size: EepromSize, slot: u8) -> image::Image {
    let mut memory = image::Image::blank(size);
    memory.set("control", "16").unwrap();
    memory.write(Record::Slot(slot), &[slot + 1; 200]).unwrap();
    memory
}

#[test]
fn a_backup_reaches_each_board_at_the_first_try() {
    let boards = [
        (Image::release(Board::Mega), EepromSize::Mega),
        (Image::edition(Board::Uno, "backup"), EepromSize::Uno),
    ];
    for (image, size) in boards {
        let memory = with_slot(size, 1);
        let mut usb = Usb::open(&image, &memory);
        assert_eq!(usb.with_host(|host| host.backup()), (Ok(memory), 0));
        assert!(usb.gizmo.log().input.0[0].at >= ms(2000));
    }
}

/// Restores slot 0 to a Mega that has only slot 1, and gives the count of new tries.
fn restore(usb: &mut Usb) -> usize {
    let (wanted, mut options) = (with_slot(EepromSize::Mega, 0), RestoreOptions::default());
    options.remote = true;
    let (changed, retries) = usb.with_host(|host| host.restore(&wanted, options));
    assert_eq!(changed, Ok(vec![Record::Slot(0), Record::Slot(1)]));
    let memory = image::Image::from_bytes(usb.gizmo.eeprom().into()).unwrap();
    let slots = [0, 1].map(|slot| memory.read(Record::Slot(slot)));
    assert_eq!(slots, [Contents::Data(vec![1; 200]), Contents::Empty]);
    retries
}

fn mega() -> Usb {
    Usb::open(&Image::release(Board::Mega), &with_slot(EepromSize::Mega, 1))
}

/// A Mega whose bootloader has heard a stray byte, and so outstays the first silence.
fn disturbed_mega() -> Usb {
    let mut usb = mega();
    usb.gizmo.wait(ms(50));
    usb.gizmo.midi(&[0xFE]);
    usb
}

#[test]
fn a_restore_reaches_a_mega_at_the_first_try() {
    assert_eq!(restore(&mut mega()), 0);
}

#[test]
fn a_backup_outwaits_a_bootloader_that_has_heard_something() {
    let mut usb = disturbed_mega();
    assert_eq!(usb.with_host(|host| host.backup()), (Ok(with_slot(EepromSize::Mega, 1)), 1));
    // Arduino's own build needs 9 s, though Debian's makes do with less.
    let silences = usb.gizmo.log().input.0.windows(2).map(|pair| pair[1].at - pair[0].at);
    assert!(silences.max() > Some(ms(9000)));
}

#[test]
fn a_restore_outwaits_a_bootloader_that_has_heard_something() {
    assert_eq!(restore(&mut disturbed_mega()), 1);
}
