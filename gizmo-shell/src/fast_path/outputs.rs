//! A merger for each output. Without USB there is one, and all of this is that merger's own methods.

use midi_wire::{Full, Merger, status};

use crate::route::{Destinations, Port, Ports};
use crate::sizes::{PASSING, SENDING, USB};

pub(crate) type WireMerger = Merger<PASSING, SENDING>;

#[derive(Debug)]
pub(crate) struct Outputs {
    pub din: WireMerger,
    usb: [Option<Usb>; USB as usize],
}

/// The second output, and what it takes to choose between the two.
#[derive(Debug)]
pub(crate) struct Usb {
    pub merger: WireMerger,
    pub destinations: Destinations,
    /// The input whose byte is being received.
    pub source: Port,
    /// The one that last ended a SysEx, and may be waiting for an answer.
    asker: Port,
}

impl Outputs {
    pub const fn new() -> Self {
        Self { din: Merger::new(), usb: [const { None }; USB as usize] }
    }

    /// Whoever calls this must take what goes to USB.
    pub const fn fit_usb(&mut self) {
        let destinations = Destinations { din: Ports::Both, usb: Ports::Din, own: Ports::Both };
        if let Some(usb) = self.usb.first_mut() {
            *usb = Some(Usb {
                merger: Merger::new(),
                destinations,
                source: Port::Din,
                asker: Port::Din,
            });
        }
    }

    #[inline(always)]
    pub fn usb(&mut self) -> Option<&mut Usb> {
        self.usb.first_mut()?.as_mut()
    }

    #[inline(always)]
    pub fn each(&mut self, work: impl Fn(&mut WireMerger)) {
        work(&mut self.din);
        self.usb().into_iter().for_each(|usb| work(&mut usb.merger));
    }

    #[inline(always)]
    pub fn any(&self, holds: impl Fn(&WireMerger) -> bool) -> bool {
        holds(&self.din) || matches!(self.usb.first(), Some(Some(usb)) if holds(&usb.merger))
    }

    #[inline(always)]
    pub fn tidy(&mut self) -> bool {
        self.din.tidy() | self.usb().is_some_and(|usb| usb.merger.tidy())
    }

    #[inline(always)]
    pub fn receive(&mut self, byte: u8, passes: impl Fn(u8) -> bool) {
        let Some(Some(usb)) = self.usb.first_mut() else { return self.din.receive(byte, passes) };
        let to = if usb.source == Port::Din { usb.destinations.din } else { usb.destinations.usb };
        if byte == status::SYSEX_END {
            usb.asker = usb.source;
        }
        for (port, merger) in [(Port::Din, &mut self.din), (Port::Usb, &mut usb.merger)] {
            merger.receive(byte, |status| to.has(port) && passes(status));
        }
    }

    /// Queues the device's own messages wherever they go, or nowhere.
    #[inline(always)]
    pub fn send(&mut self, bytes: &[u8], is_first: bool) -> Result<(), Full> {
        let Some(Some(usb)) = self.usb.first_mut() else {
            return self.din.send_in_burst(bytes, is_first);
        };
        let to = usb.destinations.own;
        if to.has(Port::Usb) && usize::from(usb.merger.room()) < bytes.len() {
            return Err(Full);
        } else if to.has(Port::Din) {
            self.din.send_in_burst(bytes, is_first)?;
        }
        if to.has(Port::Usb) { usb.merger.send_bytes(bytes) } else { Ok(()) }
    }

    /// The real-time queues hold more than can ever be waiting.
    #[inline(always)]
    pub fn send_real_time(&mut self, byte: u8) {
        _ = self.send(&[byte], true);
    }

    /// Gives USB the generated clock's pulse if it is to have it, and says whether DIN is.
    #[inline(always)]
    pub fn share_pulse(&mut self) -> bool {
        let Some(Some(usb)) = self.usb.first_mut() else { return true };
        if usb.destinations.own.has(Port::Usb) {
            _ = usb.merger.send_bytes(&[status::CLOCK]);
        }
        usb.destinations.own.has(Port::Din)
    }

    /// Queues a SysEx for whoever sent the latest.
    #[inline(always)]
    pub fn answer(&mut self, sysex: &[u8]) -> Result<(), Full> {
        match self.usb.first_mut() {
            Some(Some(usb)) if usb.asker == Port::Usb => usb.merger.send_bytes(sysex),
            _ => self.din.send_bytes(sysex),
        }
    }
}
