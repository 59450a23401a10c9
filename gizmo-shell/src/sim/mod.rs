//! The whole device in simulated time, for a laptop or a test.
//!
//! Times are microseconds. The simulator jumps from one event to the next, so silence costs almost
//! nothing, and the same input always gives the same output.

mod board;
mod describe;
mod editor;
mod error;
mod time;

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use gizmo_storage::Job;
use gizmo_ui::{Button, Frame, Gesture, Pot};

use self::board::SimBoard;
pub use self::error::{LaunchError, Warning};
use crate::app::Laptop;
use crate::board::{Dac, Leds, Readings, Side};
use crate::catalog::{self, SettingError};
use crate::device::Device;
use crate::edition::Edition;
use crate::image;
pub use crate::image::WrongSize;
use crate::layout::{EepromSize, FIRST_SLOT, OPTIONS, Record};
use crate::memory::Summary;
use crate::output::Rack;
use crate::pages::Prompt;
pub use crate::scene::SceneError;

/// How long bytes take, in and out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cable {
    /// No time, so the wire is never full.
    Instant,
    /// 320 microseconds each.
    Real,
}

/// A Gizmo with no hardware. Both pots start fully anticlockwise.
#[derive(Debug)]
pub struct Simulator<E: Edition> {
    device: Device<SimBoard, E>,
    readings: Readings,
    next_sample: u64,
    /// Bytes on their way in, back to back.
    input: VecDeque<u8>,
    /// When the first of them will have arrived.
    next_arrival: u64,
    conducted: bool,
    /// When input last came, or the application last had something left to play.
    last_cause: u64,
}

impl<E: Edition> Simulator<E> {
    /// A Mega with a blank memory, booted as by [`boot`](Self::boot).
    pub fn new(cable: Cable) -> Self {
        let blank = vec![0xFF; EepromSize::Mega.bytes().into()];
        Self::assemble(blank, EepromSize::Mega, cable, 0).skip_boot()
    }

    /// A device that at time 0 has booted and shows its root menu. Its first pulse is due then, and
    /// starts a measure. `eeprom` is a Mega's or an Uno's.
    ///
    /// # Errors
    /// [`WrongSize`].
    pub fn boot(mut eeprom: Vec<u8>, cable: Cable, seed: u32) -> Result<Self, WrongSize> {
        let size = EepromSize::from_bytes(eeprom.len()).ok_or(WrongSize(eeprom.len()))?;
        // A save that a power cut interrupted is finished first, which here takes no time.
        let bytes = eeprom.as_mut_slice();
        image::store_of(size, bytes).run(Job::Load(OPTIONS), bytes, &mut []);
        Ok(Self::assemble(eeprom, size, cable, seed).skip_boot())
    }

    /// A device that is switched on at time 0 with these buttons down, and goes through its boot
    /// screen or a reset.
    ///
    /// # Errors
    /// [`WrongSize`].
    pub fn power_on(eeprom: Vec<u8>, cable: Cable, held: &[Button]) -> Result<Self, WrongSize> {
        let size = EepromSize::from_bytes(eeprom.len()).ok_or(WrongSize(eeprom.len()))?;
        let mut simulator = Self::assemble(eeprom, size, cable, 0);
        simulator.readings.buttons = held.iter().fold(0, |mask, button| mask | button.mask());
        simulator.sample();
        Ok(simulator)
    }

    fn assemble(eeprom: Vec<u8>, size: EepromSize, cable: Cable, seed: u32) -> Self {
        let seed = (seed ^ seed >> 16) as u16;
        let mut device = Device::new(SimBoard::new(eeprom, size, cable), seed);
        device.power_on();
        Self {
            device,
            readings: Readings::default(),
            next_sample: 0,
            input: VecDeque::new(),
            next_arrival: 0,
            conducted: false,
            last_cause: 0,
        }
    }

    fn skip_boot(mut self) -> Self {
        self.sample();
        self.device.end_boot();
        self.catch_up();
        self
    }

    /// The simulated time.
    pub fn now(&self) -> u64 {
        self.board().now
    }

    /// Changes a setting, without saving it.
    ///
    /// # Errors
    /// [`SettingError`], and nothing has changed.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), SettingError> {
        for (setting, value) in catalog::key::<E>(key)?.parse(value)? {
            self.device.cx.set_value(setting.0, value);
        }
        self.catch_up();
        Ok(())
    }

    /// A setting's value in force, spelled as [`set`](Self::set) takes it.
    ///
    /// # Errors
    /// [`SettingError::UnknownKey`].
    pub fn get(&self, key: &str) -> Result<String, SettingError> {
        Ok(catalog::key::<E>(key)?.value_in(&self.device.cx.settings))
    }

    /// Leaves whatever is open, and starts an application playing. Those that use slots load `slot`.
    ///
    /// As a player would, it first waits for a load or save, and says no to erasing anything.
    ///
    /// # Errors
    /// [`LaunchError`].
    pub fn launch(&mut self, name: &str, slot: Option<u8>) -> Result<(), LaunchError> {
        let found = E::APPS.iter().position(|app| app.name.eq_ignore_ascii_case(name));
        let position = found.ok_or_else(|| LaunchError::UnknownApp(name.into()))?;
        let slots = self.board().size.slots();
        if slot.is_some_and(|slot| slot >= slots) {
            return Err(LaunchError::NoSuchSlot(slots));
        }
        self.go_to_root();
        self.device.launch(position as u8, slot);
        self.catch_up();
        match self.device.cx.prompt {
            Prompt::Notice(notice) => Err(LaunchError::Refused(notice.to_string())),
            _ => Ok(()),
        }
    }

    /// Like [`launch`](Self::launch), but as a scene does it: a sequencer opens in performance.
    ///
    /// # Errors
    /// [`LaunchError`].
    pub fn launch_on_stage(&mut self, name: &str, slot: u8) -> Result<(), LaunchError> {
        self.device.cx.set_recalling(true);
        let launched = self.launch(name, Some(slot));
        self.device.cx.set_recalling(false);
        launched
    }

    /// Recalls a scene, once the memory has done what it is doing.
    ///
    /// # Errors
    /// [`SceneError`], and nothing has changed.
    pub fn recall(&mut self, scene: u8) -> Result<(), SceneError> {
        self.run_while(|gizmo| gizmo.device.cx.memory.is_busy(gizmo.board()));
        self.device.recall(scene)?;
        self.catch_up();
        Ok(())
    }

    /// The name of the application that is running.
    pub fn running(&self) -> Option<&'static str> {
        let cx = &self.device.cx;
        cx.screen.and(E::APPS.get(usize::from(cx.pages.root_index()))).map(|app| app.name)
    }

    /// Sends bytes to MIDI In. On a real cable they queue behind those still on their way.
    pub fn midi_in(&mut self, bytes: &[u8]) {
        let byte_time = self.board().byte_time;
        if byte_time == 0 {
            return bytes.iter().for_each(|&byte| self.deliver(byte));
        }
        if self.input.is_empty() {
            self.next_arrival = self.now() + byte_time;
        }
        self.input.extend(bytes);
    }

    /// Presses a button or lets it go.
    pub fn set_button(&mut self, button: Button, down: bool) {
        let others = self.readings.buttons & !button.mask();
        self.readings.buttons = if down { others | button.mask() } else { others };
        self.sample();
    }

    /// Turns a pot to a position from 0 to 1023. Like a real one it takes up to 20 ms to settle.
    pub fn set_pot(&mut self, side: Side, position: u16) {
        self.readings.pots[side as usize] = position.min(Pot::MAX);
    }

    /// The display now.
    pub fn screen(&self) -> Frame {
        let mut frame = Frame::new();
        self.device.draw(&mut frame);
        frame
    }

    /// The display's brightness, 1 to 16.
    pub fn brightness(&self) -> u8 {
        self.device.brightness() + 1
    }

    /// The LEDs now.
    pub fn leds(&mut self) -> Leds {
        self.device.leds()
    }

    /// A DAC's code now, from 0 to 4095 for 0 to 5 V.
    pub fn dac(&self, dac: Dac) -> u16 {
        self.device.cx.output.outlet.cv.first().map_or(0, |cv| cv.code(dac))
    }

    /// Whether the gate is high now.
    pub fn gate(&self) -> bool {
        self.device.cx.output.outlet.cv.first().is_some_and(|cv| cv.gate())
    }

    /// Takes the bytes sent to MIDI Out so far, each with the time at which it starts.
    pub fn drain_output(&mut self) -> impl Iterator<Item = (u64, u8)> {
        self.device.board().output.drain(..)
    }

    /// Whether input, output, a save or an echo is still under way.
    pub fn is_busy(&self) -> bool {
        self.is_draining() || self.has_more_to_play()
    }

    /// Whether input is still on its way, or an echo has yet to sound. Unlike
    /// [`is_busy`](Self::is_busy), this comes to an end even if an arpeggio keeps the wire full.
    pub fn has_more_to_play(&self) -> bool {
        !self.input.is_empty() || self.device.app.is_busy() || self.is_ringing()
    }

    /// Stops the clock, ends the device's own notes, and runs on until the wire and the memory are
    /// done.
    pub fn finish(&mut self) {
        self.finish_by(u64::MAX);
    }

    /// Works at [`finish`](Self::finish) until about `time`, and says whether it is done. Taking the
    /// output between calls keeps a long backlog of input from piling up there.
    pub fn finish_by(&mut self, time: u64) -> bool {
        self.device.board().fast.set_ticking(None);
        self.run_while(|gizmo| gizmo.is_draining() && gizmo.now() < time);
        if self.now() >= time && self.is_draining() {
            return false;
        }
        self.go_to_root();
        self.run_while(Self::is_draining);
        true
    }

    /// The memory, as it would be on a board.
    pub fn eeprom(&self) -> &[u8] {
        &self.board().eeprom
    }

    /// How many bytes of it the device has written.
    pub fn eeprom_writes(&self) -> u64 {
        self.board().eeprom_writes
    }

    /// What is wrong with the memory.
    pub fn warnings(&self) -> Vec<Warning> {
        let (stored, records) = (&self.device.cx.memory, 0..FIRST_SLOT + self.board().size.slots());
        let damaged = records.filter(|&record| stored.summary(record) == Summary::DAMAGED);
        let warnings = damaged.map(|record| match Record::from_number(record) {
            Record::Options => Warning::DamagedOptions,
            Record::Arpeggio(index) => Warning::DamagedArpeggio(index),
            Record::Slot(index) => Warning::DamagedSlot(index),
        });
        stored.is_foreign().then_some(Warning::Foreign).into_iter().chain(warnings).collect()
    }

    /// Whether any note has come on a channel that applications listen to.
    pub fn heard_notes(&self) -> bool {
        self.device.heard_a_note.get()
    }

    /// A loop or a latched arpeggio would keep the echoes going for ever, so they get only as long
    /// as those of the last input can take. An arpeggio lets that go at its next step.
    fn is_ringing(&self) -> bool {
        let cx = &self.device.cx;
        let step = u64::from(cx.clock.period().times(cx.clock.speed().pulses()));
        let chain = cx.output.chain_in_use();
        let ringing = chain.and_then(|chain| E::Rack::ringing_time(chain, &cx.settings, &cx.clock));
        ringing.is_some_and(|ringing| self.now() - self.last_cause <= ringing + 2 * step)
    }

    fn is_draining(&self) -> bool {
        let (board, cx) = (self.board(), &self.device.cx);
        !self.input.is_empty()
            || board.fast.has_output()
            || board.fast.outputs.din.is_releasing()
            || cx.output.outlet.is_owing()
            || self.device.backup.iter().any(|backup| backup.is_busy())
            || cx.memory.is_busy(board)
    }

    fn run_while(&mut self, goes_on: impl Fn(&Self) -> bool) {
        while goes_on(self)
            && let Some(next) = self.next_event()
        {
            self.go_to(next);
            self.run_due();
        }
    }

    fn go_to_root(&mut self) {
        loop {
            self.run_while(|gizmo| gizmo.device.cx.prompt == Prompt::Wait);
            let Prompt::Erase(_) = self.device.cx.prompt else { break };
            self.device.gesture(Gesture::Back);
            self.catch_up();
        }
        let cx = &mut self.device.cx;
        cx.prompt = Prompt::None;
        while !cx.pages.is_at_root() {
            cx.close_page();
        }
        self.catch_up();
    }
}
