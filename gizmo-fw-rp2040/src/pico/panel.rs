//! The buttons, pots and LEDs, the matrix, and the control voltages.

use embedded_hal::digital::{InputPin, OutputPin};
use gizmo_clock::Instant;
use gizmo_shell::{Dac, Leds, Panel, Readings};
use gizmo_ui::{Frame, Ht16k33, Mcp4725, ht16k33};
use rp2040_hal::Adc;
use rp2040_hal::adc::AdcPin;
use rp2040_hal::gpio::{
    DynPinId, FunctionNull, FunctionSioInput, FunctionSioOutput, Pin, PullDown, PullNone, PullUp,
};

use super::i2c::PostedI2c;
use super::timer;

/// How often a write on the bus is looked after, in microseconds. A DAC's takes about 90.
const BUS_INTERVAL: u32 = 100;

type Unused = Pin<DynPinId, FunctionNull, PullDown>;
type Output = Pin<DynPinId, FunctionSioOutput, PullDown>;

pub struct Controls {
    buttons: [Pin<DynPinId, FunctionSioInput, PullUp>; 3],
    leds: [Output; 2],
    gate: Output,
    analog: [AdcPin<Pin<DynPinId, FunctionSioInput, PullNone>>; 3],
    adc: Adc,
    display: Ht16k33<PostedI2c>,
}

impl Controls {
    /// The pins are Back, Middle and Select; the red LED, the green one and the gate; and the left
    /// pot, the right one and a pin that is left open.
    pub fn new(
        buttons: [Unused; 3],
        outputs: [Unused; 3],
        analog: [Unused; 3],
        adc: Adc,
        bus: PostedI2c,
    ) -> Option<Self> {
        let [back, middle, select] =
            buttons.map(|pin| pin.into_pull_type().try_into_function().ok());
        let [red, green, gate] = outputs.map(|pin| pin.try_into_function().ok());
        let [left, right, open] =
            analog.map(|pin| AdcPin::new(pin.into_pull_type().try_into_function().ok()?).ok());
        Some(Self {
            buttons: [back?, middle?, select?],
            leds: [red?, green?],
            gate: gate?,
            analog: [left?, right?, open?],
            adc,
            display: Ht16k33::new(bus, ht16k33::DEFAULT_ADDRESS),
        })
    }

    /// Ends a rest early if the bus needs polling.
    pub fn shorten(&mut self, until: Instant) -> Instant {
        let soon = timer::now().after(BUS_INTERVAL);
        if self.display.bus_mut().is_idle() || soon.has_reached(until) { until } else { soon }
    }
}

impl Panel for Controls {
    fn now(&mut self) -> Instant {
        timer::now()
    }

    fn poll(&mut self) {
        self.display.bus_mut().poll();
    }

    /// A conversion takes only 2 µs, and has 12 bits.
    fn read(&mut self) -> Option<Readings> {
        let [left, right, open] = self.analog.each_mut().map(|pin| self.adc.read(pin).ok());
        let [back, middle, select] =
            self.buttons.each_mut().map(|pin| u8::from(pin.is_low() == Ok(true)));
        Some(Readings::new(
            back | middle << 1 | select << 2,
            [left? >> 2, right? >> 2],
            open? as u8,
        ))
    }

    fn set_leds(&mut self, leds: Leds) {
        for (pin, is_lit) in self.leds.iter_mut().zip([leds.red, leds.green]) {
            let Ok(()) = pin.set_state(is_lit.into());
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

    fn set_gate(&mut self, high: bool) {
        let Ok(()) = self.gate.set_state(high.into());
    }
}
