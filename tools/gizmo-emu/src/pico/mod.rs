//! A powered Pico, wired as `docs/pico.md` says.

mod computer;
mod process;

use std::time::Duration;

use midi_wire::usb::{Cable, Packer, Packet};

use self::process::{Event, Process};
use crate::image::folder;
use crate::shield::I2cDevices;
use crate::time::cycles;
use crate::{Board, Button, Log, Part, Player, Pot, Rig, Screen, Signal, Timed, Wire, ms};

const FLASH_BYTES: usize = 2 << 20;
const FIRST_BUTTON: u8 = 10;
const PARTS: [(Part, u8); 3] = [(Part::Display, 0x70), (Part::DacA, 0x62), (Part::DacB, 0x63)];

/// A Pico that is running `gizmo-pico.uf2`, on rp2040js. [`Player`] has the ways to work it.
///
/// Time passes only in [`wait`](Player::wait). That panics if the firmware faults, or reads the flash
/// while it is being written.
pub struct Pico {
    process: Process,
    now: Duration,
    log: Log,
    devices: I2cDevices,
    packer: Packer,
    answer: Option<Option<Vec<u8>>>,
    ram: (usize, usize),
    /// What the flash holds.
    pub flash: Vec<u8>,
    /// Each page that has been programmed and sector that has been erased: its place, and what it then held.
    pub flash_changes: Vec<Timed<(usize, Vec<u8>)>>,
    /// The MIDI that the Pico has taken from the computer.
    pub usb_input: Wire,
    /// The MIDI that the computer has taken from the Pico.
    pub usb_output: Wire,
}

impl Pico {
    /// Puts the firmware on a board whose flash has these bytes and is otherwise blank, and powers it on.
    ///
    /// # Panics
    /// If the firmware has not been built, or is not a UF2 file for an RP2040.
    pub fn new(flash: &[u8]) -> Self {
        let (mut flash, mut process) = (flash.to_vec(), Process::start());
        flash.resize(FLASH_BYTES, 0xFF);
        let uf2 = std::fs::read(folder().join("gizmo-pico.uf2"));
        install(&uf2.expect("`cargo xtask firmware` has been run"), &mut flash);
        for (offset, sector) in (0_u32..).step_by(4096).zip(flash.chunks(4096)) {
            if sector != [0xFF; 4096] {
                process.tell("flash", offset, sector);
            }
        }
        process.tell("boot", 0_u8, &[]);
        let mut pico = Self {
            process,
            now: Duration::ZERO,
            log: Log::default(),
            devices: I2cDevices::new(&mut fastrand::Rng::with_seed(0)),
            packer: Packer::new(Cable::FIRST),
            answer: None,
            ram: (0, 0),
            flash,
            flash_changes: Vec::new(),
            usb_input: Wire::default(),
            usb_output: Wire::default(),
        };
        PARTS.into_iter().for_each(|(part, _)| pico.connect(part, true));
        [Button::Back, Button::Middle, Button::Select]
            .into_iter()
            .for_each(|it| pico.button(it, false));
        pico
    }

    /// A new one at its root menu, with a computer. It has taken as long as [`boot`](Player::boot).
    pub fn booted() -> Self {
        let mut pico = Self::new(&[]);
        pico.wait(ms(100));
        pico.plug_in();
        pico.wait(ms(2250) - pico.now);
        pico
    }

    /// Plugs a part in or pulls it out. All three start plugged in.
    pub fn connect(&mut self, part: Part, is_connected: bool) {
        self.devices.connect(part, is_connected);
        self.process.tell("i2c", PARTS[part as usize].1, &[is_connected.into()]);
    }

    /// Sends a byte without its stop bit, as a cable that is being pulled does.
    pub fn midi_with_framing_error(&mut self, byte: u8) {
        self.process.tell("midi", true, &[byte]);
    }

    /// Makes the flash keep nothing more.
    pub fn wear_out_flash(&mut self) {
        self.process.tell("wear-out", 0_u8, &[]);
    }

    fn note(&mut self, Event { at, kind, value, bytes }: Event) {
        let (log, byte) = (&mut self.log, Timed { at, value: value as u8 });
        let mut signal = |signal: fn(bool) -> Signal| {
            log.signals.push(Timed { at, value: signal(bytes == [1]) })
        };
        match (&*kind, value) {
            ("pin", 14) => signal(Signal::RedLed),
            ("pin", 15) => signal(Signal::GreenLed),
            ("pin", 16) => signal(Signal::Gate),
            ("pin", _) => panic!("GP{value} is driven, and is no output"),
            ("in", _) => log.input.0.push(byte),
            ("out", _) => log.output.0.push(byte),
            ("overrun", _) => log.overruns.push(byte),
            ("i2c", _) => {
                self.devices.address(byte.value << 1);
                bytes.into_iter().for_each(|byte| _ = self.devices.write(cycles(at), byte, log));
                self.devices.end_transfer();
            }
            ("flash", _) => {
                self.flash[value..][..bytes.len()].copy_from_slice(&bytes);
                self.flash_changes.push(Timed { at, value: (value, bytes) });
            }
            ("taken", _) => {
                packets(&bytes).flatten().for_each(|it| add(&mut self.usb_input, at, it))
            }
            ("usb", _) => {
                let is_ours = |packet: &Packet| packet.cable() == Cable::FIRST;
                let checked =
                    packets(&bytes).map(|it| it.filter(is_ours).expect("it is well-formed"));
                checked.for_each(|packet| add(&mut self.usb_output, at, packet));
            }
            ("answer", _) => self.answer = Some(Some(bytes)),
            ("stalled", _) => self.answer = Some(None),
            ("stack", _) => self.ram.0 = value,
            ("untouched", _) => self.ram.1 = value,
            _ => panic!("there is no event {kind}"),
        }
    }
}

impl Player for Pico {
    fn wait(&mut self, time: Duration) {
        self.now += time;
        self.process.run_until(self.now).into_iter().for_each(|event| self.note(event));
    }

    fn midi(&mut self, bytes: &[u8]) {
        self.process.tell("midi", false, bytes);
    }

    fn button(&mut self, button: Button, is_down: bool) {
        self.process.tell("pin", FIRST_BUTTON + button as u8, &[u8::from(!is_down)]);
    }

    fn pot(&mut self, pot: Pot, position: u16) {
        self.process.tell("adc", pot as u8, &(4 * position + 2).to_le_bytes());
    }

    fn board(&self) -> Board {
        Board::Mega
    }
}

impl Rig for Pico {
    fn now(&self) -> Duration {
        self.now
    }

    fn log(&self) -> &Log {
        &self.log
    }

    fn screen(&self) -> Screen {
        self.devices.display.screen()
    }

    fn stack_and_spare_ram(&mut self) -> (usize, usize) {
        self.process.tell("ram", 0_u8, &[]);
        self.wait(Duration::ZERO);
        self.ram
    }
}

fn packets(bytes: &[u8]) -> impl Iterator<Item = Option<Packet>> {
    bytes.chunks(4).map(|packet| <[u8; 4]>::try_from(packet).ok()?.try_into().ok())
}

fn add(wire: &mut Wire, at: Duration, packet: Packet) {
    wire.0.extend(packet.bytes().iter().map(|&value| Timed { at, value }));
}

/// As the boot ROM does, which erases each sector that it writes in.
fn install(uf2: &[u8], flash: &mut [u8]) {
    let count = uf2.len() as u32 / 512;
    for (index, block) in (0..).zip(uf2.chunks(512)) {
        let words =
            Vec::from_iter(block.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)));
        let address = words[3];
        let header = [0x0A32_4655, 0x9E5D_5157, 0x2000, address, 256, index, count, 0xE48B_FF56];
        assert_eq!((&words[..8], words[127]), (&header[..], 0x0AB1_6F30));
        let offset = (address - 0x1000_0000) as usize;
        if offset.is_multiple_of(4096) {
            flash[offset..][..4096].fill(0xFF);
        }
        flash[offset..][..256].copy_from_slice(&block[32..][..256]);
    }
}
