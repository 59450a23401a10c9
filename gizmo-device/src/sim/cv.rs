//! The outputs for an analogue synth.

use super::Simulator;
use crate::Dac;

impl Simulator {
    /// A DAC's code now, from 0 to 4095 for 0 to 5 V.
    pub fn dac(&self, dac: Dac) -> u16 {
        self.device.cx.output.cv.code(dac)
    }

    /// Whether the gate is high now.
    pub fn gate(&self) -> bool {
        self.device.cx.output.cv.gate()
    }
}
