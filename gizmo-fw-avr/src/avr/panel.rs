//! The MIDI shield's controls and LEDs, the matrix, and the control voltages.

use gizmo_clock::Instant;
use gizmo_shell::{Dac, Leds, Panel, Readings};
use gizmo_ui::{Frame, Ht16k33, Mcp4725, ht16k33};

use super::adc::Adc;
use super::twi::Twi;
use super::{chip, timer};

#[derive(Debug)]
pub struct Shield {
    adc: Adc,
    display: Ht16k33<Twi>,
}

impl Shield {
    pub fn new() -> Self {
        chip::set_up_pins();
        Self { adc: Adc::new(), display: Ht16k33::new(Twi::new(), ht16k33::DEFAULT_ADDRESS) }
    }
}

impl Panel for Shield {
    fn now(&mut self) -> Instant {
        timer::now()
    }

    fn poll(&mut self) {
        self.adc.poll();
        self.display.bus_mut().poll();
    }

    fn read(&mut self) -> Option<Readings> {
        let [left, right, open_pin] = self.adc.readings()?;
        if chip::HEADLESS {
            return Some(Readings::new(0, [0; 2], open_pin as u8));
        }
        let (back, middle, select) = chip::buttons();
        let buttons = u8::from(back) | u8::from(middle) << 1 | u8::from(select) << 2;
        Some(Readings::new(buttons, [left, right], open_pin as u8))
    }

    fn set_leds(&mut self, leds: Leds) {
        if !chip::HEADLESS {
            chip::set_leds(leds);
        }
    }

    fn show(&mut self, frame: &Frame, brightness: u8) {
        // The bus is busy, and the next frame will do as well.
        let _ = self.display.update(frame, brightness);
    }

    fn dacs_are_ready(&mut self) -> bool {
        self.display.bus_mut().is_idle()
    }

    fn set_dac(&mut self, dac: Dac, code: u16) {
        // The bus is idle, so it takes the write.
        let _ = Mcp4725::new(self.display.bus_mut(), dac.address()).set(code);
    }

    #[cfg(feature = "atmega2560")]
    fn set_gate(&mut self, high: bool) {
        chip::set_gate(high);
    }
}
