//! All that differs between the two boards.

pub use self::wiring::*;

/// Another maker's shield may have its own use for the pins of the buttons, pots and LEDs.
pub const HEADLESS: bool = cfg!(feature = "headless");

/// Each peripheral belongs to one module here, and those that interrupts use too are touched only
/// with interrupts off.
macro_rules! registers {
    ($peripheral:ident) => {
        // SAFETY: see above; nothing relies on owning them.
        unsafe { $crate::avr::chip::pac::$peripheral::steal() }
    };
}
pub(crate) use registers;

/// Back is D4, Middle D3 and Select D2, all low when pressed. The red LED is D7 and the green one
/// D6, both lit when low.
#[cfg(feature = "atmega328p")]
mod wiring {
    pub use avr_device::atmega328p as pac;
    use gizmo_shell::{EepromSize, Leds};

    pub const EEPROM_SIZE: EepromSize = EepromSize::Uno;

    pub fn set_up_pins() {
        registers!(PORTD).portd().write(|w| {
            w.pd2().set_bit().pd3().set_bit().pd4().set_bit().pd6().set_bit().pd7().set_bit()
        });
        registers!(PORTD).ddrd().write(|w| w.pd6().set_bit().pd7().set_bit());
        // Pull-ups keep the I2C bus idle when no display is plugged in.
        registers!(PORTC).portc().write(|w| w.pc4().set_bit().pc5().set_bit());
    }

    /// The pin is never driven high, only pulled up.
    pub fn hold_scl_low(low: bool) {
        let port = registers!(PORTC);
        port.portc().modify(|_, w| w.pc5().clear_bit());
        port.ddrc().modify(|_, w| w.pc5().bit(low));
        port.portc().modify(|_, w| w.pc5().bit(!low));
    }

    /// Whether Back, Middle and Select are down.
    pub fn buttons() -> (bool, bool, bool) {
        let pins = registers!(PORTD).pind().read();
        (pins.pd4().bit_is_clear(), pins.pd3().bit_is_clear(), pins.pd2().bit_is_clear())
    }

    pub fn set_leds(leds: Leds) {
        registers!(PORTD).portd().modify(|_, w| w.pd7().bit(!leds.red).pd6().bit(!leds.green));
    }
}

/// The same Arduino pins as on the Uno, on other ports.
#[cfg(feature = "atmega2560")]
mod wiring {
    pub use avr_device::atmega2560 as pac;
    use gizmo_shell::{EepromSize, Leds};

    pub const EEPROM_SIZE: EepromSize = EepromSize::Mega;

    pub fn set_up_pins() {
        if !super::HEADLESS {
            registers!(PORTG).portg().write(|w| w.pg5().set_bit());
            registers!(PORTE).porte().write(|w| w.pe4().set_bit().pe5().set_bit());
            registers!(PORTH).porth().write(|w| w.ph3().set_bit().ph4().set_bit());
            registers!(PORTH).ddrh().write(|w| w.ph3().set_bit().ph4().set_bit());
        }
        registers!(PORTH).ddrh().modify(|_, w| w.ph5().set_bit());
        registers!(PORTD).portd().write(|w| w.pd0().set_bit().pd1().set_bit());
    }

    pub fn hold_scl_low(low: bool) {
        let port = registers!(PORTD);
        port.portd().modify(|_, w| w.pd0().clear_bit());
        port.ddrd().modify(|_, w| w.pd0().bit(low));
        port.portd().modify(|_, w| w.pd0().bit(!low));
    }

    pub fn buttons() -> (bool, bool, bool) {
        let (e, g) = (registers!(PORTE).pine().read(), registers!(PORTG).ping().read());
        (g.pg5().bit_is_clear(), e.pe5().bit_is_clear(), e.pe4().bit_is_clear())
    }

    pub fn set_leds(leds: Leds) {
        registers!(PORTH).porth().modify(|_, w| w.ph4().bit(!leds.red).ph3().bit(!leds.green));
    }

    /// The gate is D8.
    pub fn set_gate(high: bool) {
        registers!(PORTH).porth().modify(|_, w| w.ph5().bit(high));
    }
}
