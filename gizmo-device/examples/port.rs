//! A whole port of Gizmo, to a pretend board. `docs/guides/porting.md` explains it.

use std::cell::RefCell;
use std::collections::VecDeque;

use gizmo_clock::Instant;
use gizmo_device::{Board, Device, EepromSize, FastPath, Leds, MainLoop, Panel, Readings};
use gizmo_storage::Eeprom;
use gizmo_ui::Frame;

/// What the interrupts share with the main loop. On a chip this is a static behind a lock.
#[derive(Default)]
struct Shared {
    fast: FastPath,
    micros: u32,
    midi_in: VecDeque<u8>,
    midi_out: Vec<u8>,
}

impl Shared {
    /// The handler for "byte received", "room to send" and the timer alike.
    fn interrupt(&mut self) {
        let clock_is_waiting = self.fast.tick(Instant::from_micros(self.micros));
        if !clock_is_waiting && let Some(byte) = self.midi_in.pop_front() {
            self.fast.receive(byte);
        }
        self.midi_out.extend(self.fast.transmit());
        // A real timer is now set to `self.fast.deadline()`.
    }
}

struct MyBoard<'a> {
    shared: &'a RefCell<Shared>,
    eeprom: [u8; 4096],
}

impl Board for MyBoard<'_> {
    fn eeprom_size(&self) -> EepromSize {
        EepromSize::Mega
    }

    fn fast_path<R>(&mut self, work: impl FnOnce(&mut FastPath) -> R) -> R {
        work(&mut self.shared.borrow_mut().fast)
    }

    fn wake_fast_path(&mut self) {
        self.shared.borrow_mut().interrupt();
    }
}

impl Eeprom for MyBoard<'_> {
    fn is_ready(&mut self) -> bool {
        true
    }

    fn read(&mut self, address: u16) -> u8 {
        self.eeprom[usize::from(address)]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        self.eeprom[usize::from(address)] = byte;
    }
}

struct MyPanel<'a> {
    shared: &'a RefCell<Shared>,
    picture: Frame,
}

impl Panel for MyPanel<'_> {
    fn now(&mut self) -> Instant {
        Instant::from_micros(self.shared.borrow().micros)
    }

    fn poll(&mut self) {}

    fn read(&mut self) -> Option<Readings> {
        Some(Readings::default())
    }

    fn set_leds(&mut self, _: Leds) {}

    fn show(&mut self, frame: &Frame, _brightness: u8) {
        self.picture = *frame;
    }
}

/// Runs for a second with a note coming in, and returns what went out and what is on show.
fn run() -> (Vec<u8>, Frame) {
    let shared = &RefCell::new(Shared { midi_in: [0x90, 60, 100].into(), ..Shared::default() });
    let mut device = Device::new(MyBoard { shared, eeprom: [0xFF; 4096] }, 0);
    let mut panel = MyPanel { shared, picture: Frame::new() };
    let mut main_loop = MainLoop::start(&mut device);
    for micros in (0..1_000_000).step_by(40) {
        shared.borrow_mut().micros = micros;
        shared.borrow_mut().interrupt();
        main_loop.turn(&mut device, &mut panel);
    }
    (shared.take().midi_out, panel.picture)
}

fn main() {
    let (midi_out, picture) = run();
    println!("{midi_out:02X?}\n{picture}");
}

#[test]
fn a_note_passes_while_the_boot_screen_shows() {
    let (midi_out, picture) = run();
    assert_eq!(midi_out, [0x90, 60, 100]);
    assert_ne!(picture, Frame::new());
}
