//! The computer at the far end of the USB cable.

use midi_wire::usb::{Cable, Packer};

use super::Pico;
use crate::{Player, ms, us};

const SET_ADDRESS: [u8; 8] = [0, 5, 7, 0, 0, 0, 0, 0];
const SET_CONFIGURATION: [u8; 8] = [0, 9, 1, 0, 0, 0, 0, 0];
const GET_DESCRIPTOR: [u8; 2] = [0x80, 6];
const STRING: u8 = 3;
const ENGLISH: u16 = 0x409;

impl Pico {
    /// Connects it, and has it enumerate the Pico.
    ///
    /// # Panics
    /// If that fails, as it does in the first 100 ms after power-up.
    pub fn plug_in(&mut self) {
        self.process.tell("plug", true, &[]);
        self.packer = Packer::new(Cable::FIRST);
        self.wait(ms(10));
        for request in [SET_ADDRESS, SET_CONFIGURATION] {
            assert_eq!(self.request(request), Some(vec![]), "it refused {request:?}");
        }
    }

    /// Pulls the cable out. The Pico has a power supply of its own.
    pub fn unplug(&mut self) {
        self.process.tell("plug", false, &[]);
    }

    /// Has it read what the Pico sends, as it does at first, or stop.
    pub fn set_reading(&mut self, is_reading: bool) {
        self.process.tell("read", is_reading, &[]);
    }

    /// Sends MIDI, as fast as the Pico takes it.
    pub fn usb(&mut self, bytes: &[u8]) {
        let packets =
            Vec::from_iter(bytes.iter().filter_map(|&byte| self.packer.push(byte)).map(Into::into));
        self.usb_packets(&packets);
    }

    /// The same, well-formed or not.
    pub fn usb_packets(&mut self, packets: &[[u8; 4]]) {
        self.process.tell("usb", 0_u8, packets.as_flattened());
    }

    /// One of the Pico's descriptors, or `None` if it says that it has no such thing.
    pub fn descriptor(&mut self, kind: u8, index: u8) -> Option<Vec<u8>> {
        let language = if kind == STRING && index > 0 { ENGLISH } else { 0 };
        let setup = [GET_DESCRIPTOR, [index, kind], language.to_le_bytes(), [255, 0]];
        self.request(setup.as_flattened().try_into().ok()?)
    }

    fn request(&mut self, setup: [u8; 8]) -> Option<Vec<u8>> {
        self.process.tell("ask", 0_u8, &setup);
        let answer = (0..100).find_map(|_| {
            self.wait(us(500));
            self.answer.take()
        });
        answer.unwrap_or_else(|| panic!("the Pico never answered {setup:?}"))
    }
}
