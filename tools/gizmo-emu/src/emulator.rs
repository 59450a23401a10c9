//! A powered board.

mod booted;
mod bootloader;
mod lockstep;

use std::time::Duration;

pub use lockstep::Lockstep;

use self::bootloader::Bootloader;
use crate::chip::Chip;
use crate::cpu::{Cpu, Stop};
use crate::shield::Flaw;
use crate::time::{Cycle, MIDI_BAUD, cycles, duration};
use crate::{Board, Button, Image, Log, Part, Player, Pot, Screen};

/// A board that is running an image. [`Player`] has the ways to work it.
///
/// Time passes only in [`wait`](Player::wait). That panics, with the time and the address of the
/// instruction, if the firmware panics, restarts, overflows its stack or breaks a data sheet's rule.
pub struct Emulator {
    board: Board,
    static_ram: usize,
    cpu: Cpu,
    chip: Chip,
    /// Until it has started the firmware.
    bootloader: Option<Bootloader>,
    /// The sum of the waits. The processor can be part of an instruction ahead.
    now: Cycle,
}

impl Emulator {
    /// Powers a new board on: its EEPROM is blank.
    pub fn new(image: &Image) -> Self {
        Self::with_eeprom(image, &[])
    }

    /// Powers a board on with these bytes at the start of an otherwise blank EEPROM.
    pub fn with_eeprom(image: &Image, eeprom: &[u8]) -> Self {
        Self::with_seed(image, eeprom, 0)
    }

    /// The same, with a seed for all that is undefined: the garbage in RAM and in the display, and
    /// the noise on analog inputs.
    ///
    /// # Panics
    /// If `eeprom` is longer than the board's.
    pub fn with_seed(image: &Image, eeprom: &[u8], seed: u64) -> Self {
        Self::with_flash(image, image.flash(), eeprom, seed)
    }

    /// `flash` holds `image`, or will by the time that it starts.
    fn with_flash(image: &Image, flash: &[u8], eeprom: &[u8], seed: u64) -> Self {
        let board = image.board();
        let mut cells = vec![0xFF; board.eeprom_size()];
        assert!(eeprom.len() <= cells.len(), "the {board:?} has {} B of EEPROM", cells.len());
        cells[..eeprom.len()].copy_from_slice(eeprom);
        let mut chance = fastrand::Rng::with_seed(seed);
        let chip = Chip::new(board.facts(), cells, &mut chance);
        let cpu = Cpu::new(board, flash, || chance.u8(..));
        Self { board, static_ram: image.static_ram(), cpu, chip, bootloader: None, now: 0 }
    }

    /// Makes the EEPROM keep nothing more, as one that is worn out.
    pub fn wear_out_eeprom(&mut self) {
        self.chip.eeprom.is_worn_out = true;
    }

    /// The time since power-on.
    pub fn now(&self) -> Duration {
        duration(self.now)
    }

    /// What the display shows.
    pub fn screen(&self) -> Screen {
        self.chip.twi.devices.display.screen()
    }

    /// All that has gone in and come out.
    pub fn log(&self) -> &Log {
        &self.chip.log
    }

    /// The EEPROM, without a byte that is still being written.
    pub fn eeprom(&self) -> &[u8] {
        &self.chip.eeprom.bytes
    }

    /// Cuts the power, and gives the EEPROM. A byte that was being written is left as `torn`.
    pub fn cut_power(self, torn: u8) -> Vec<u8> {
        self.chip.eeprom.after_power_cut(torn)
    }

    /// The most bytes that the stack has ever taken.
    pub fn peak_stack(&self) -> usize {
        usize::from(self.board.facts().ram.end - 1 - self.cpu.lowest_stack_pointer())
    }

    /// The bytes of RAM that neither variables nor the stack have ever taken.
    pub fn untouched_ram(&self) -> usize {
        self.room_for_stack().saturating_sub(self.peak_stack())
    }

    /// Plugs a part in or pulls it out. All three start plugged in.
    pub fn connect(&mut self, part: Part, is_connected: bool) {
        self.chip.twi.devices.connect(part, is_connected);
    }

    /// Holds the I2C bus low, so that no transfer gets anywhere, or lets it go.
    pub fn jam_i2c(&mut self, is_jammed: bool) {
        self.chip.twi.set_stuck(self.cpu.now(), is_jammed);
    }

    /// Sends a byte without its stop bit, as a cable that is being pulled does.
    pub fn midi_with_framing_error(&mut self, byte: u8) {
        self.chip.uart.cable.send(self.now, byte, Flaw::NoStopBit);
    }

    /// Sends a byte that the port reports with an overrun, as if it had lost the one before.
    pub fn midi_after_overrun(&mut self, byte: u8) {
        self.chip.uart.cable.send(self.now, byte, Flaw::AfterLostByte);
    }

    /// Sets the baud rate of what is sent from now on: 1.01 is 1% fast.
    ///
    /// # Panics
    /// Outside 0.96-1.04, where a receiver would misread bits.
    pub fn set_sender_speed(&mut self, speed: f64) {
        assert!((0.96..=1.04).contains(&speed), "a UART cannot follow a speed of {speed}");
        self.chip.uart.cable.speed = speed;
    }

    /// Sends from now on as a computer's serial port does at this baud rate. MIDI's is 31,250.
    pub fn set_sender_baud(&mut self, baud: u32) {
        self.chip.uart.cable.speed = f64::from(baud) / MIDI_BAUD;
    }

    /// Makes each reading of a pot stray by up to `counts` either way.
    pub fn set_pot_noise(&mut self, counts: u16) {
        self.chip.adc.noise = counts;
    }

    fn room_for_stack(&self) -> usize {
        self.board.facts().ram.len() - self.static_ram
    }

    fn step(&mut self) -> Result<(), String> {
        let (until, is_requested) =
            (self.chip.alarm().min(self.now), self.chip.request().is_some());
        let stop = self.cpu.run(&mut self.chip, until, is_requested);
        if let Some((address, violation)) = self.chip.violation {
            return Err(format!("misused register {address:#x}: {violation}"));
        }
        if self.peak_stack() > self.room_for_stack() {
            return Err(format!("overflowed its {} B of stack", self.room_for_stack()));
        }
        match stop {
            Stop::Paused => {}
            // A read may have withdrawn the request.
            Stop::Interruptible => {
                if let Some(source) = self.chip.request() {
                    self.cpu.interrupt(self.chip.acknowledge(source));
                }
            }
            Stop::Halted => return Err("halted, as it does after a panic".into()),
            Stop::Restarted => return Err("restarted".into()),
            Stop::Crashed => return Err("reached outside its memory".into()),
        }
        Ok(())
    }
}

impl Player for Emulator {
    fn wait(&mut self, time: Duration) {
        self.now += cycles(time);
        loop {
            self.chip.advance(self.cpu.now());
            if self.cpu.now() >= self.now {
                return;
            }
            let stepped =
                if self.is_in_bootloader() { self.step_bootloader() } else { self.step() };
            if let Err(fault) = stepped {
                let (time, address) = (duration(self.cpu.now()), self.cpu.program_counter());
                panic!("after {time:?}, near {address:#x}, the {:?} firmware {fault}", self.board);
            }
        }
    }

    fn midi(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.chip.uart.cable.send(self.now, byte, Flaw::None);
        }
    }

    fn button(&mut self, button: Button, is_down: bool) {
        self.chip.ports.is_pressed[button as usize] = is_down;
    }

    fn pot(&mut self, pot: Pot, position: u16) {
        assert!(position <= 1023, "a pot goes up to 1023, not {position}");
        self.chip.adc.pots[pot as usize] = position;
    }

    fn board(&self) -> Board {
        self.board
    }
}
