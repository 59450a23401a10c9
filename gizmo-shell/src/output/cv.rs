//! Two control voltages and a gate, which follow the notes on the default Out channel.

use gizmo_apps::Voice;
use midi_wire::{Message, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::board::{Dac, Panel};

const FULL_SCALE: u32 = 4095;
/// Five octaves share the five volts.
const LOWEST_NOTE: u8 = 36;
const SEMITONES: u8 = 60;

/// The value of the CV option.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[non_exhaustive]
#[repr(u8)]
pub enum CvMode {
    /// Notes move no voltage.
    #[default]
    Off,
    /// The second voltage follows the velocity.
    Velocity,
    /// It follows the aftertouch.
    Aftertouch,
}

/// What the outputs should be, and what the panel has yet to be told.
#[derive(Debug)]
pub(crate) struct Cv {
    mode: CvMode,
    /// The voice of the last note, while that sounds.
    voice: Option<Voice>,
    codes: [u16; 2],
    unsent: [bool; 2],
    /// The gate falls even if a new note has begun since, so that an envelope starts afresh.
    must_fall: bool,
    must_rise: bool,
}

impl Cv {
    pub const fn new() -> Self {
        Self {
            mode: CvMode::Off,
            voice: None,
            codes: [0; 2],
            unsent: [false; 2],
            must_fall: false,
            must_rise: false,
        }
    }

    pub fn set_mode(&mut self, mode: CvMode) {
        if core::mem::replace(&mut self.mode, mode) != mode {
            self.release(Voice::ALL);
            // An MCP4725 powers up at half scale, which a first note would take for aftertouch.
            self.set(Dac::B, 0);
        }
    }

    #[inline(always)]
    pub fn play(&mut self, voice: Voice, note: Note, velocity: U7) {
        if self.mode != CvMode::Off {
            self.follow(voice, note, velocity);
        }
    }

    /// Out of line, so that a note needn't wait for the registers that dividing takes.
    #[inline(never)]
    fn follow(&mut self, voice: Voice, note: Note, velocity: U7) {
        let step = note.get().wrapping_sub(LOWEST_NOTE);
        if step <= SEMITONES && velocity != U7::MIN {
            self.set(Dac::A, scale(step, SEMITONES));
            if self.mode == CvMode::Velocity {
                self.set(Dac::B, scale(velocity.get(), U7::MAX.get()));
            }
            self.must_rise |= self.voice.replace(voice).is_none();
        }
    }

    pub fn release(&mut self, voice: Voice) {
        if self.voice.take_if(|last| voice.covers(*last)).is_some() {
            (self.must_fall, self.must_rise) = (true, false);
            self.set(Dac::B, 0);
        }
    }

    pub fn message(&mut self, message: &Message) {
        if let Message::ChannelPressure { pressure, .. } | Message::PolyPressure { pressure, .. } =
            message
            && self.mode == CvMode::Aftertouch
        {
            self.set(Dac::B, scale(pressure.get(), U7::MAX.get()));
        }
    }

    /// `code` is 0 to 4095.
    pub const fn set(&mut self, dac: Dac, code: u16) {
        (self.codes[dac as usize], self.unsent[dac as usize]) = (code, true);
    }

    pub const fn code(&self, dac: Dac) -> u16 {
        self.codes[dac as usize]
    }

    pub const fn gate(&self) -> bool {
        self.voice.is_some()
    }

    /// Takes the panel one step nearer, and says whether a gate is still waiting to rise. It does
    /// so only once both voltages have arrived.
    #[inline]
    pub fn serve(&mut self, panel: &mut impl Panel) -> bool {
        if core::mem::take(&mut self.must_fall) {
            panel.set_gate(false);
        }
        if (self.must_rise || self.unsent[0] || self.unsent[1]) && panel.dacs_are_ready() {
            match [Dac::A, Dac::B].into_iter().find(|&dac| self.unsent[dac as usize]) {
                Some(dac) => {
                    self.unsent[dac as usize] = false;
                    panel.set_dac(dac, self.codes[dac as usize]);
                }
                None => {
                    self.must_rise = false;
                    panel.set_gate(true);
                }
            }
        }
        self.must_rise
    }

    /// Whether [`serve`](Self::serve) has nothing to do.
    #[inline(always)]
    pub const fn is_idle(&self) -> bool {
        !(self.must_fall | self.must_rise | self.unsent[0] | self.unsent[1])
    }
}

fn scale(value: u8, highest: u8) -> u16 {
    (FULL_SCALE * u32::from(value) / u32::from(highest)) as u16
}
