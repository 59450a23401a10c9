//! What the device needs from the hardware.

use gizmo_clock::Instant;
use gizmo_storage::Eeprom;
use gizmo_ui::Frame;
use midi_wire::Full;

use crate::fast_path::FastPath;
use crate::layout::EepromSize;

/// The EEPROM, and a way to the [`FastPath`] that the interrupts share. No method may wait.
pub trait Board: Eeprom {
    /// Whether it has no buttons. Then the Control channel is 16 while its option is off, so that
    /// the player can never be locked out.
    const IS_HEADLESS: bool = false;

    /// How big the EEPROM is.
    fn eeprom_size(&self) -> EepromSize;

    /// Lends the fast path, with its interrupts held off. The work takes microseconds.
    fn fast_path<R>(&mut self, work: impl FnOnce(&mut FastPath) -> R) -> R;

    /// Says that the fast path may have bytes to send, or a new deadline.
    fn wake_fast_path(&mut self);

    /// Gives bytes to [`FastPath::send`], and wakes it. A board with flash to spare may use
    /// [`FastPath::send_at_once`] instead.
    ///
    /// # Errors
    /// [`Full`].
    #[inline(always)]
    fn send(&mut self, bytes: &[u8], is_first: bool) -> Result<(), Full> {
        let sent = self.fast_path(|fast| fast.send(bytes, is_first));
        self.wake_fast_path();
        sent
    }
}

/// The time, the controls and the lights, for a [`MainLoop`](crate::MainLoop). No method may wait.
pub trait Panel {
    /// The microsecond counter that the fast path is also given. It wraps at 2^32.
    fn now(&mut self) -> Instant;

    /// Moves on whatever runs in the background, such as an I2C write. It is called on every turn
    /// of the loop, and must take only microseconds.
    fn poll(&mut self);

    /// The controls as they are, or `None` until they have been read once.
    fn read(&mut self) -> Option<Readings>;

    /// Sets the two LEDs.
    fn set_leds(&mut self, leds: Leds);

    /// Starts to show a frame, at a brightness from 0 to 15. It may be skipped if the display is
    /// busy or missing.
    fn show(&mut self, frame: &Frame, brightness: u8);

    /// Whether the DACs have the codes that they were given, and can take another.
    fn dacs_are_ready(&mut self) -> bool {
        true
    }

    /// Starts to give a DAC a code from 0 to 4095. It is called only when they are ready.
    fn set_dac(&mut self, _dac: Dac, _code: u16) {}

    /// Raises or lowers the gate.
    fn set_gate(&mut self, _high: bool) {}
}

/// One of the two control voltages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dac {
    /// Pitch.
    A,
    /// Velocity or aftertouch.
    B,
}

impl Dac {
    /// The I2C address of its MCP4725, as the manual wires it.
    #[inline]
    pub const fn address(self) -> u8 {
        gizmo_ui::mcp4725::DEFAULT_ADDRESS + self as u8
    }
}

/// One of the two pots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The left pot, which chooses.
    Left,
    /// The right pot, which assists.
    Right,
}

/// The controls, unfiltered. By default no button is down and both pots are at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Readings {
    /// The [mask](gizmo_ui::Button::mask) of each button that is down.
    pub buttons: u8,
    /// The left and right pots, 0 to 1023.
    pub pots: [u16; 2],
    /// Anything unpredictable, such as an open analogue input. It seeds the random numbers.
    pub noise: u8,
}

impl Readings {
    /// The readings of three buttons and two pots.
    #[inline]
    pub const fn new(buttons: u8, pots: [u16; 2], noise: u8) -> Self {
        Self { buttons, pots, noise }
    }
}

/// The two LEDs. Each toggles with every message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leds {
    /// MIDI in.
    pub red: bool,
    /// MIDI out.
    pub green: bool,
}
