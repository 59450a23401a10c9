//! Reads A0, A1 and A2 in turn, without waiting for any.

use super::chip::registers;

const INPUTS: u8 = 3;

#[derive(Debug)]
pub struct Adc {
    converting: u8,
    has_read_all: bool,
    readings: [u16; INPUTS as usize],
}

impl Adc {
    pub fn new() -> Self {
        convert(0);
        Self { converting: 0, has_read_all: false, readings: [0; INPUTS as usize] }
    }

    #[inline]
    pub fn poll(&mut self) {
        let adc = registers!(ADC);
        if adc.adcsra().read().adsc().bit_is_set() {
            return;
        }
        if let Some(reading) = self.readings.get_mut(usize::from(self.converting)) {
            *reading = adc.adc().read().bits();
        }
        self.converting += 1;
        if self.converting == INPUTS {
            (self.converting, self.has_read_all) = (0, true);
        }
        convert(self.converting);
    }

    /// The left pot, the right pot, and an open pin.
    pub fn readings(&self) -> Option<[u16; INPUTS as usize]> {
        self.has_read_all.then_some(self.readings)
    }
}

/// A conversion takes 104 us at 125 kHz, the fastest clock that gives all ten bits.
fn convert(input: u8) {
    const AVCC_REFERENCE: u8 = 0x40;
    let adc = registers!(ADC);
    // SAFETY: inputs 0 to 2 are plain pins on both chips.
    adc.admux().write(|w| unsafe { w.bits(AVCC_REFERENCE | input) });
    adc.adcsra().write(|w| w.aden().set_bit().adsc().set_bit().adps().prescaler_128());
}
