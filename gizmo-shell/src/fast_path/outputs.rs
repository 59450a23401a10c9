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
    /// Once it has, only the junction can tell which input has fallen silent.
    pub has_spoken: bool,
    /// Whether the device's own messages go everywhere just now.
    pub is_hushing: bool,
}

impl Outputs {
    pub const fn new() -> Self {
        Self { din: Merger::new(), usb: [const { None }; USB as usize] }
    }

    /// Whoever calls this must take what goes to USB.
    #[cfg(feature = "usb")]
    pub const fn fit_usb(&mut self) {
        let destinations = Destinations { din: Ports::Both, usb: Ports::Din, own: Ports::Both };
        if let Some(usb) = self.usb.first_mut() {
            *usb = Some(Usb {
                merger: Merger::new(),
                destinations,
                source: Port::Din,
                asker: Port::Din,
                has_spoken: false,
                is_hushing: false,
            });
        }
    }

    #[inline(always)]
    pub fn usb(&mut self) -> Option<&mut Usb> {
        self.usb.first_mut()?.as_mut()
    }

    #[inline(always)]
    pub fn has_usb_spoken(&mut self) -> bool {
        self.usb().is_some_and(|usb| usb.has_spoken)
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
            if to.has(port) { merger.receive(byte, &passes) } else { merger.skip(byte) }
        }
    }

    /// An output that loses an input would not hear its notes end, so they end now.
    pub fn set_destinations(&mut self, new: Destinations) {
        let Some(Some(usb)) = self.usb.first_mut() else { return };
        let old = core::mem::replace(&mut usb.destinations, new);
        for (port, merger) in [(Port::Din, &mut self.din), (Port::Usb, &mut usb.merger)] {
            let loses = |old: Ports, new: Ports| old.has(port) && !new.has(port);
            if loses(old.din, new.din) || loses(old.usb, new.usb) {
                merger.release_passed();
            }
        }
    }

    /// Queues the device's own messages wherever they go, or nowhere.
    #[inline(always)]
    pub fn send(&mut self, bytes: &[u8], is_first: bool) -> Result<(), Full> {
        let Some(Some(usb)) = self.usb.first_mut() else {
            return self.din.send_in_burst(bytes, is_first);
        };
        let to = if usb.is_hushing { Ports::Both } else { usb.destinations.own };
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
