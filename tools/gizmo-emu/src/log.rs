//! The record of everything that crossed the board's edge.

use std::time::Duration;

use midi_wire::{Event, Message, Parser, status};

use crate::time::{BYTE_TIME, Cycle, duration};

/// Something that happened, and how long after power-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timed<T> {
    /// When.
    pub at: Duration,
    /// What.
    pub value: T,
}

/// A change at one of the outputs other than MIDI and the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// The red LED was lit or darkened.
    RedLed(bool),
    /// The green LED was lit or darkened.
    GreenLed(bool),
    /// The gate rose or fell.
    Gate(bool),
    /// DAC A took a code, 0-4095.
    DacA(u16),
    /// DAC B took a code, 0-4095.
    DacB(u16),
}

/// One byte that was programmed into the EEPROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EepromWrite {
    /// Where.
    pub address: usize,
    /// What it holds afterwards.
    pub byte: u8,
}

/// A whole message on a cable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Passage {
    /// The start bit of its first byte.
    pub start: Duration,
    /// The end of its last byte's stop bit.
    pub end: Duration,
    /// The message.
    pub message: Message,
}

/// What has happened since power-on, in order of time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Log {
    /// MIDI In.
    pub input: Wire,
    /// MIDI Out.
    pub output: Wire,
    /// Bytes that were lost because the firmware read the UART too late.
    pub overruns: Vec<Timed<u8>>,
    /// The LEDs, the gate and the DACs.
    pub signals: Vec<Timed<Signal>>,
    /// EEPROM writes, each at its end.
    pub eeprom_writes: Vec<Timed<EepromWrite>>,
}

/// The bytes on one MIDI cable, each at its start bit.
#[derive(Clone, Debug, Default)]
pub struct Wire(pub Vec<Timed<u8>>);

impl Wire {
    /// The bytes that started at or after `since`.
    pub fn bytes(&self, since: Duration) -> Vec<u8> {
        self.0.iter().filter(|byte| byte.at >= since).map(|byte| byte.value).collect()
    }

    /// The messages other than SysEx that started at or after `since`, in the order they ended.
    pub fn messages(&self, since: Duration) -> Vec<Passage> {
        let (mut parser, mut opened, mut passages) = (Parser::new(), Duration::ZERO, Vec::new());
        for &Timed { at, value: byte } in &self.0 {
            let is_real_time = status::is_real_time(byte);
            if !is_real_time && (!status::is_data(byte) || !parser.is_mid_message()) {
                opened = at;
            }
            let start = if is_real_time { at } else { opened };
            if let Some(Event::Message(message)) = parser.push(byte)
                && start >= since
            {
                passages.push(Passage { start, end: at + BYTE_TIME, message });
            }
        }
        passages
    }

    /// When each clock byte started, from `since` on.
    pub fn clocks(&self, since: Duration) -> Vec<Duration> {
        let clocks = self.0.iter().filter(|byte| byte.value == status::CLOCK && byte.at >= since);
        clocks.map(|byte| byte.at).collect()
    }
}

pub(crate) fn timed<T>(cycle: Cycle, value: T) -> Timed<T> {
    Timed { at: duration(cycle), value }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::us;

    #[test]
    fn a_message_spans_its_bytes_through_clocks_and_running_status() {
        let bytes = [0x90, 60, 0xF8, 100, 62, 100].into_iter().zip(0..);
        let wire = Wire(bytes.map(|(value, n)| Timed { at: BYTE_TIME * n, value }).collect());
        let spans: Vec<_> = wire.messages(us(0)).iter().map(|m| (m.start, m.end)).collect();
        assert_eq!(spans, [(us(640), us(960)), (us(0), us(1280)), (us(1280), us(1920))]);
    }
}
