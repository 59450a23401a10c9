//! What the emulated boards have in common.

use std::time::Duration;

use crate::{Board, Emulator, Image, Log, Pico, Player, Screen};

/// A board that can be watched as well as played.
pub trait Rig: Player {
    /// The time since power-on.
    fn now(&self) -> Duration;

    /// All that has gone in and come out.
    fn log(&self) -> &Log;

    /// What the display shows.
    fn screen(&self) -> Screen;

    /// The most bytes that the stack has ever taken, and those that nothing has.
    fn stack_and_spare_ram(&mut self) -> (usize, usize);
}

/// Any of the boards, with its usual image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the manual's")]
pub enum Machine {
    Uno,
    Mega,
    Pico,
}

impl Machine {
    /// A new one, at its root menu. A Pico has a computer that reads it.
    pub fn booted(self) -> Box<dyn Rig> {
        match self {
            Self::Uno => Box::new(Emulator::booted(&Image::release(Board::Uno))),
            Self::Mega => Box::new(Emulator::booted(&Image::release(Board::Mega))),
            Self::Pico => Box::new(Pico::booted()),
        }
    }
}

impl Rig for Emulator {
    fn now(&self) -> Duration {
        self.now()
    }

    fn log(&self) -> &Log {
        self.log()
    }

    fn screen(&self) -> Screen {
        self.screen()
    }

    fn stack_and_spare_ram(&mut self) -> (usize, usize) {
        (self.peak_stack(), self.untouched_ram())
    }
}
