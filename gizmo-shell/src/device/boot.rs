//! Power-up: the boot screen and the two resets.

use gizmo_apps::Random;
use gizmo_clock::SECOND;
use gizmo_ui::{Button, Frame, Glyph, Table, table};

use super::Device;
use crate::board::{Board, Readings};
use crate::edition::Edition;
use crate::options;
use crate::pages::Prompt;
use crate::sizes::EXTRAS;

const SCREEN_TIME: u32 = 2 * SECOND;
const RESET_WARNING_TIME: u32 = 5 * SECOND;

const OPTIONS_RESET: u8 = Button::Back.mask() | Button::Select.mask();
const FULL_RESET: u8 = OPTIONS_RESET | Button::Middle.mask();

/// GIZ above MO, in two halves of five columns.
#[rustfmt::skip]
const LOGO: Table<[u8; 2]> = table!([u8; 2] = [
    [0b1110_1000, 0b0111_1000],
    [0b1000_1000, 0b0001_0000],
    [0b1010_1000, 0b0010_0000],
    [0b1110_1000, 0b0111_1000],
    [0b0000_0000, 0b0000_0000],
    [0b1101_1000, 0b0111_1000],
    [0b1010_1000, 0b0100_1000],
    [0b1000_1000, 0b0111_1000],
]);

/// The first digit of the version that is not 0.
const VERSION_DIGIT: u8 = match env!("CARGO_PKG_VERSION").as_bytes() {
    [b'0', b'.', minor, ..] => *minor,
    version => version[0],
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Boot {
    /// The buttons have not been read yet.
    Unread,
    /// Both LEDs are lit, and pulling the plug still saves the memory.
    Resetting {
        everything: bool,
    },
    Showing,
    Done,
}

impl<B: Board, E: Edition> Device<B, E> {
    /// The EEPROM must be ready.
    pub(crate) fn power_on(&mut self) {
        self.cx.memory.open(self.cx.output.outlet.board_mut());
    }

    pub(crate) fn is_booting(&self) -> bool {
        self.boot != Boot::Done
    }

    /// Goes straight to the root menu, or to the scene for power-up.
    pub(crate) fn end_boot(&mut self) {
        self.boot = Boot::Done;
        self.cx.restart_scrolling();
        if EXTRAS && let Some(scene) = self.cx.get(options::START_SCENE) {
            self.ask_to_recall(scene);
        }
    }

    pub(super) fn advance_boot(&mut self, readings: &Readings) {
        if readings.noise != 0 {
            self.cx.random = Random::new(self.cx.random.next_u16() ^ u16::from(readings.noise));
        }
        let (elapsed, busy) = (self.cx.time_on_show(), self.has_chores());
        match self.boot {
            Boot::Unread if readings.buttons & OPTIONS_RESET == OPTIONS_RESET => {
                self.boot = Boot::Resetting { everything: readings.buttons == FULL_RESET };
            }
            Boot::Unread => self.boot = Boot::Showing,
            Boot::Resetting { everything } if elapsed >= RESET_WARNING_TIME => {
                self.cx.memory.reset(everything);
                self.cx.show_prompt(Prompt::None);
                self.boot = Boot::Showing;
            }
            Boot::Showing if elapsed >= SCREEN_TIME && !busy => self.end_boot(),
            _ => {}
        }
        self.buttons.cancel();
    }
}

pub(super) fn draw(frame: &mut Frame) {
    for y in 0..LOGO.len() {
        let [left, right] = LOGO.get(y).unwrap_or_default();
        frame.row(0, y, left);
        frame.row(5, y, right);
    }
    frame.glyph(12, Glyph::ascii(VERSION_DIGIT));
}
