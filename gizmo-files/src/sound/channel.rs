//! One channel's controls. They glide to each new value, since a jump would click.

use midi_wire::{BendRange, Message, ParameterDecoder, controller};

use super::decay;
use super::tone::Timbre;

#[derive(Clone, Debug)]
pub(super) struct Strip {
    pub timbre: &'static Timbre,
    pub is_sustained: bool,
    /// What frequencies, and the two sides, are multiplied by now.
    pub pitch: f32,
    pub gains: [f32; 2],
    /// The same, where they are heading.
    goals: [f32; 3],
    glide: f32,
    bend: f32,
    semitones: f32,
    volume: f32,
    expression: f32,
    pan: f32,
    parameters: ParameterDecoder,
}

impl Strip {
    pub fn new(index: u8, rate: f32) -> Self {
        let mut strip = Self {
            timbre: Timbre::of_channel(index),
            is_sustained: false,
            pitch: 1.0,
            gains: [0.0; 2],
            goals: [0.0; 3],
            glide: 1.0 - decay(0.005, rate),
            bend: 0.0,
            semitones: 2.0,
            volume: 100.0 / 127.0,
            expression: 1.0,
            pan: 0.5,
            parameters: ParameterDecoder::new(),
        };
        strip.aim();
        strip
    }

    pub fn reset(&mut self, index: u8, rate: f32) {
        *self = Self { pitch: self.pitch, gains: self.gains, ..Self::new(index, rate) };
    }

    pub fn hear(&mut self, message: Message) {
        match message {
            Message::ProgramChange { program, .. } => self.timbre = Timbre::of_program(program),
            Message::PitchBend { value, .. } => self.bend = f32::from(value.signed()) / 8192.0,
            Message::ControlChange { controller: number, value, .. } => {
                let part = f32::from(value.get()) / 127.0;
                match (
                    number,
                    self.parameters.push(number, value).and_then(BendRange::from_control),
                ) {
                    (_, Some(range)) => self.semitones = range.semitones.get().min(48).into(),
                    (controller::SUSTAIN, _) => self.is_sustained = controller::is_on(value),
                    (controller::RESET_ALL_CONTROLLERS, _) => {
                        (self.is_sustained, self.bend, self.expression) = (false, 0.0, 1.0);
                    }
                    (controller::VOLUME, _) => self.volume = part,
                    (controller::EXPRESSION, _) => self.expression = part,
                    (controller::PAN, _) => self.pan = f32::from(value.get()) / 128.0,
                    _ => {}
                }
            }
            _ => {}
        }
        self.aim();
    }

    pub fn glide(&mut self) {
        let [pitch, left, right] = self.goals;
        self.pitch += (pitch - self.pitch) * self.glide;
        self.gains[0] += (left - self.gains[0]) * self.glide;
        self.gains[1] += (right - self.gains[1]) * self.glide;
    }

    pub const fn arrive(&mut self) {
        [self.pitch, self.gains[0], self.gains[1]] = self.goals;
    }

    fn aim(&mut self) {
        // A gain that glided to nothing would end in denormal numbers, which are slow.
        let gain = |share: f32| (self.volume * self.expression).powi(2) * share.sqrt() + 1e-9;
        self.goals =
            [(self.bend * self.semitones / 12.0).exp2(), gain(1.0 - self.pan), gain(self.pan)];
    }
}
