//! Two builds of one program on one board, held to the same I/O.

use std::time::Duration;

use super::Emulator;
use crate::chip::Chip;
use crate::cpu::{Bus, Cpu};
use crate::time::{Cycle, cycles, duration};
use crate::{Board, Button, Image, Player, Pot};

/// The time that passes with each read, which is about what the firmware takes between two.
const READ_TIME: Cycle = 80;
/// It has a timed sequence, so reading it must take no time to speak of.
const EECR: u16 = 0x3F;
/// A timed sequence is two writes of one register, at most this many cycles apart.
const TIMED_GAP: Cycle = 4;

/// Runs an image and its twin side by side. [`wait`](Player::wait) panics unless they make the same
/// reads and writes of I/O registers, with the same values, in the same order.
///
/// Time is counted in those accesses rather than in cycles, and interrupts come just after them, so
/// the two may differ in speed. Whatever they send, show or store is then the same to the last bit.
/// Only a timed sequence, such as the EEPROM's or the watchdog's, must take the twin no longer.
pub struct Lockstep {
    leader: Emulator,
    twin: Cpu,
    time: Cycle,
    /// The last access, if it was a write with interrupts off: its address, and each one's cycle.
    first_step: Option<(u16, [Cycle; 2])>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Access {
    Read { address: u16, value: u8 },
    Write { address: u16, value: u8, mask: u8 },
}

/// Notes what one instruction does. The leader's goes on to the chip; the twin's is only noted.
struct Tap<'a> {
    chip: Option<&'a mut Chip>,
    time: Cycle,
    /// The last value read, which the twin is given too.
    value: u8,
    access: Option<Access>,
}

impl Bus for Tap<'_> {
    fn read(&mut self, _: Cycle, address: u16) -> u8 {
        if let Some(chip) = &mut self.chip {
            self.value = chip.read(self.time, address);
        }
        self.access = Some(Access::Read { address, value: self.value });
        self.value
    }

    fn write(&mut self, _: Cycle, address: u16, value: u8, mask: u8) -> u8 {
        if let Some(chip) = &mut self.chip {
            chip.write(self.time, address, value, mask);
        }
        self.access = Some(Access::Write { address, value, mask });
        0
    }
}

impl Lockstep {
    /// Powers a new board on. The two images find different garbage in RAM.
    pub fn new(image: &Image, twin: &Image, seed: u64) -> Self {
        let mut chance = fastrand::Rng::with_seed(!seed);
        let twin = Cpu::new(twin.board(), twin.flash(), || chance.u8(..));
        Self { leader: Emulator::with_seed(image, &[], seed), twin, time: 0, first_step: None }
    }

    /// The most bytes that the twin's stack has ever taken.
    pub fn twins_peak_stack(&self) -> usize {
        usize::from(self.board().facts().ram.end - 1 - self.twin.lowest_stack_pointer())
    }

    fn step(&mut self) {
        let stack = self.leader.peak_stack().max(self.twins_peak_stack());
        assert!(stack <= self.leader.room_for_stack(), "a stack of {stack} B has overflowed");
        let Emulator { cpu, chip, .. } = &mut self.leader;
        let mut tap = Tap { chip: Some(chip), time: self.time, value: 0, access: None };
        let is_interruptible = cpu.run_to_access(&mut tap);
        let mut echo = Tap { chip: None, access: None, ..tap };
        let twin = (self.twin.run_to_access(&mut echo), echo.access);
        let access = tap.access;
        assert!(
            access.is_some() && (is_interruptible, access) == twin && chip.violation.is_none(),
            "after {:?}, the image did {access:x?} before {:#x}, and its twin {:x?} before {:#x}",
            duration(self.time),
            cpu.program_counter(),
            twin.1,
            self.twin.program_counter(),
        );
        let is_slow = matches!(access, Some(Access::Read { address, .. }) if address != EECR);
        self.time += if is_slow { READ_TIME } else { 1 };
        chip.advance(self.time);
        if let Some(source) = chip.request().filter(|_| is_interruptible) {
            let vector = chip.acknowledge(source);
            cpu.interrupt(vector);
            self.twin.interrupt(vector);
        }
        self.check_timing(access.filter(|_| !is_interruptible));
    }

    fn check_timing(&mut self, access: Option<Access>) {
        let first = self.first_step.take();
        let Some(Access::Write { address, .. }) = access else { return };
        let now = [self.leader.cpu.now(), self.twin.now()];
        self.first_step = Some((address, now));
        if let Some((_, then)) = first.filter(|&(earlier, _)| earlier == address) {
            let [gap, twins_gap] = [now[0] - then[0], now[1] - then[1]];
            assert!(
                gap > TIMED_GAP || twins_gap <= gap,
                "two writes of {address:#x} took {gap} cycles, and the twin {twins_gap} before {:#x}",
                self.twin.program_counter(),
            );
        }
    }
}

/// The board, for its screen, log and EEPROM, and the first image's stack.
impl AsRef<Emulator> for Lockstep {
    fn as_ref(&self) -> &Emulator {
        &self.leader
    }
}

/// So that a test can take either.
impl AsRef<Self> for Emulator {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl Player for Lockstep {
    fn wait(&mut self, time: Duration) {
        self.leader.now += cycles(time);
        while self.time < self.leader.now {
            self.step();
        }
    }

    fn midi(&mut self, bytes: &[u8]) {
        self.leader.midi(bytes);
    }

    fn button(&mut self, button: Button, is_down: bool) {
        self.leader.button(button, is_down);
    }

    fn pot(&mut self, pot: Pot, position: u16) {
        self.leader.pot(pot, position);
    }

    fn board(&self) -> Board {
        self.leader.board()
    }
}
