//! The USB port, as a MIDI device with one cable each way.

use cortex_m::peripheral::NVIC;
use gizmo_shell::Junction;
use rp2040_hal::pac::Interrupt;
use rp2040_hal::usb::UsbBus;
use usb_device::bus::{UsbBus as _, UsbBusAllocator};
use usb_device::device::UsbRev;
use usb_device::prelude::*;
use usbd_midi::UsbMidiClass;

use super::midi::with_junction;

/// pid.codes' pair for testing. `docs/pico.md` says what a box that is sold needs.
const IDENTITY: UsbVidPid = UsbVidPid(0x1209, 0x0001);
const MILLIAMPS: usize = 500;
const TRANSFER: usize = 64;
/// After a transfer that is full, a computer may wait for more.
const PACKETS_SENT: usize = TRANSFER / 4 - 1;
/// The class's endpoint. It would send one packet in each transfer, and a slow computer takes one
/// transfer in a millisecond.
const TO_COMPUTER: u8 = 0x81;

pub struct UsbMidi {
    device: UsbDevice<'static, UsbBus>,
    class: UsbMidiClass<'static, UsbBus>,
    is_connected: bool,
    unsent: heapless::Vec<[u8; 4], PACKETS_SENT>,
}

impl UsbMidi {
    pub fn new(bus: UsbBus) -> Option<Self> {
        let bus = cortex_m::singleton!(: UsbBusAllocator<UsbBus> = UsbBusAllocator::new(bus))?;
        let class = UsbMidiClass::new(bus, 1, 1).ok()?;
        let names = StringDescriptors::default().manufacturer("Gizmo").product("Gizmo");
        let device = UsbDeviceBuilder::new(bus, IDENTITY).usb_rev(UsbRev::Usb200);
        let device = device.strings(&[names]).ok()?.max_power(MILLIAMPS).ok()?;
        let device = device.max_packet_size_0(TRANSFER as u8).ok()?.build();
        Some(Self { device, class, is_connected: false, unsent: heapless::Vec::new() })
    }

    pub fn receive(&mut self) {
        let has_news = self.device.poll(&mut [&mut self.class]);
        // A cable that is pulled leaves the bus idle, which the chip reports as a suspend.
        let is_connected = self.device.state() == UsbDeviceState::Configured;
        let mut transfer = [0; TRANSFER];
        if has_news && with_junction(|junction| junction.wants_usb()) {
            let len = self.class.read(&mut transfer).unwrap_or(0);
            for &packet in transfer[..len].as_chunks().0 {
                with_junction(|junction| junction.receive_usb(packet));
            }
        }
        if core::mem::replace(&mut self.is_connected, is_connected) && !is_connected {
            with_junction(Junction::usb_unplugged);
            self.unsent.clear();
        }
    }

    pub fn send(&mut self) {
        // A transfer that is left unread makes the computer wait, and would interrupt without end.
        match with_junction(|junction| junction.wants_usb()) {
            // SAFETY: no critical section depends on masks.
            true => unsafe { NVIC::unmask(Interrupt::USBCTRL_IRQ) },
            false => NVIC::mask(Interrupt::USBCTRL_IRQ),
        }
        if !self.is_connected {
            return;
        } else if self.unsent.is_empty() {
            let packets = core::iter::from_fn(|| with_junction(Junction::next_for_usb));
            self.unsent.extend(packets.take(PACKETS_SENT));
        }
        let bytes = self.unsent.as_flattened();
        if !bytes.is_empty() && self.device.bus().write(TO_COMPUTER.into(), bytes).is_ok() {
            self.unsent.clear();
        }
    }
}
