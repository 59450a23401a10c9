//! USART 0, between the two MIDI cables.

use std::collections::VecDeque;

use super::{Source, UNMODELLED, Violation, flag};
use crate::log::{Log, timed};
use crate::shield::{Cable, Flaw};
use crate::time::{Cycle, MIDI_BIT, NEVER};

const UCSR0A: u16 = 0xC0;
const UCSR0B: u16 = 0xC1;
const UCSR0C: u16 = 0xC2;
const UBRR0L: u16 = 0xC4;
const UBRR0H: u16 = 0xC5;
const UDR0: u16 = 0xC6;

// In UCSR0A. The first three have their enables at the same place in UCSR0B.
const RXC: u8 = 0x80;
const TXC: u8 = 0x40;
const UDRE: u8 = 0x20;
const FE: u8 = 0x10;
const DOR: u8 = 0x08;
const U2X: u8 = 0x02;
// In UCSR0B.
const RXEN: u8 = 0x10;
const TXEN: u8 = 0x08;
// In UCSR0C.
const EIGHT_BITS_NO_PARITY: u8 = 0x06;

/// A byte, with its `FE` and `DOR` bits.
type Frame = (u8, u8);

#[derive(Clone)]
pub struct Uart {
    pub cable: Cable,
    /// Whether any speed but MIDI's is a [`Violation`], as it is for all but a bootloader.
    pub is_held_to_midi: bool,
    control: u8,
    format: u8,
    divisor: [u8; 2],
    is_double_speed: bool,
    /// An edge of the bit clock, which runs whether or not there is anything to send.
    bit_clock_origin: Cycle,

    arriving: Frame,
    arrives: Cycle,
    /// Two frames in the buffer, and a third that waits in the shift register.
    received: VecDeque<Frame>,

    /// When the transmitter's shift register falls empty.
    sent: Cycle,
    waiting: Option<u8>,
    is_transmitted: bool,
}

impl Uart {
    pub fn new() -> Self {
        Self {
            cable: Cable::default(),
            is_held_to_midi: true,
            // As a bootloader can leave it: on, at double speed, and with a byte unread.
            control: RXEN | TXEN,
            is_double_speed: true,
            received: VecDeque::from([(0xFF, 0)]),
            format: EIGHT_BITS_NO_PARITY,
            divisor: [0; 2],
            bit_clock_origin: 0,
            arriving: (0, 0),
            arrives: NEVER,
            sent: NEVER,
            waiting: None,
            is_transmitted: false,
        }
    }

    pub fn reset(&mut self) {
        *self = Self {
            cable: std::mem::take(&mut self.cable),
            is_held_to_midi: false,
            control: 0,
            is_double_speed: false,
            received: VecDeque::new(),
            ..Self::new()
        };
    }

    pub fn read(&mut self, address: u16) -> Result<u8, Violation> {
        Ok(match address {
            UCSR0A => self.status(),
            UCSR0B => self.control,
            UCSR0C => self.format,
            UBRR0L | UBRR0H => self.divisor[usize::from(address - UBRR0L)],
            UDR0 => {
                self.check_format()?;
                self.received.pop_front().map_or(0, |(byte, _)| byte)
            }
            _ => return Err(UNMODELLED),
        })
    }

    pub fn write(
        &mut self,
        now: Cycle,
        address: u16,
        value: u8,
        log: &mut Log,
    ) -> Result<(), Violation> {
        match address {
            UCSR0A => {
                self.is_double_speed = value & U2X != 0;
                self.is_transmitted &= value & TXC == 0;
            }
            UCSR0B => {
                self.control = value;
                if value & RXEN == 0 {
                    self.received.clear();
                    self.arrives = NEVER;
                }
            }
            UCSR0C => self.format = value,
            UBRR0L => (self.divisor[0], self.bit_clock_origin) = (value, now),
            UBRR0H => self.divisor[1] = value,
            UDR0 if self.control & TXEN == 0 => return Err("the transmitter is off"),
            UDR0 if self.waiting.is_some() => return Err("the transmit buffer is full"),
            UDR0 if self.sent != NEVER => self.waiting = Some(value),
            UDR0 => {
                self.check_format()?;
                let bit = self.bit();
                self.transmit(now + bit - (now - self.bit_clock_origin) % bit, value, log);
            }
            _ => return Err(UNMODELLED),
        }
        Ok(())
    }

    pub fn alarm(&self) -> Cycle {
        self.sent.min(self.arrives).min(self.cable.next_start())
    }

    pub fn ring(&mut self, now: Cycle, log: &mut Log) {
        if self.sent == now {
            match self.waiting.take() {
                Some(byte) => self.transmit(now, byte, log),
                None => (self.sent, self.is_transmitted) = (NEVER, true),
            }
        }
        if self.arrives == now {
            self.received.push_back(self.arriving);
            self.arrives = NEVER;
        }
        if let Some((byte, flaw)) = self.cable.take(now) {
            log.input.0.push(timed(now, byte));
            if self.control & RXEN != 0 {
                let lost = if self.received.len() > 2 { self.received.pop_back() } else { None };
                log.overruns.extend(lost.map(|(byte, _)| timed(now, byte)));
                let overran = lost.is_some() || flaw == Flaw::AfterLostByte;
                let (byte, has_stop_bit) = self.cable.sample(byte, self.bit());
                let is_framed = has_stop_bit && flaw != Flaw::NoStopBit;
                self.arriving = (byte, flag(!is_framed, FE) | flag(overran, DOR));
                // The receiver has a byte after the tenth of its sixteen samples of the stop bit.
                self.arrives = now + 9 * self.bit() + 9 * self.bit() / 16;
            }
        }
    }

    pub fn request(&self) -> Option<Source> {
        let raised = self.status() & self.control;
        [(RXC, Source::Received), (UDRE, Source::DataEmpty), (TXC, Source::Transmitted)]
            .into_iter()
            .find_map(|(bit, source)| (raised & bit != 0).then_some(source))
    }

    pub fn acknowledge_transmitted(&mut self) {
        self.is_transmitted = false;
    }

    fn status(&self) -> u8 {
        self.received.front().map_or(0, |(_, errors)| RXC | errors)
            | flag(self.is_transmitted, TXC)
            | flag(self.waiting.is_none(), UDRE)
            | flag(self.is_double_speed, U2X)
    }

    fn transmit(&mut self, start: Cycle, byte: u8, log: &mut Log) {
        log.output.0.push(timed(start, byte));
        self.sent = start + 10 * self.bit();
    }

    fn bit(&self) -> Cycle {
        if self.is_held_to_midi { MIDI_BIT } else { self.bit_as_set() }
    }

    fn bit_as_set(&self) -> Cycle {
        let samples = if self.is_double_speed { 8 } else { 16 };
        samples * (Cycle::from(u16::from_le_bytes(self.divisor)) + 1)
    }

    fn check_format(&self) -> Result<(), Violation> {
        match self.bit_as_set() == self.bit() && self.format == EIGHT_BITS_NO_PARITY {
            true => Ok(()),
            false => Err("the UART is not set to 31,250 baud, 8 bits, no parity and one stop bit"),
        }
    }
}
