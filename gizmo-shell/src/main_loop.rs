//! The main loop of a board.

use gizmo_ui::{FRAME_INTERVAL, Frame, SAMPLE_INTERVAL};

use crate::board::{Board, Panel};
use crate::device::Device;
use crate::edition::Edition;
use crate::output::Rack;
use crate::sizes::{EXTRAS, LARGE};

const SAMPLES_PER_FRAME: u8 = (FRAME_INTERVAL / SAMPLE_INTERVAL) as u8;
/// How many looks at the input take an AVR about a byte's time.
const LOOKS: u16 = 400;
/// The panel is served even without a quiet moment once it is this many microseconds late.
const LONGEST_POSTPONEMENT: i16 = 8_000;

/// Runs a [`Device`] on a board.
///
/// The music is looked after on every turn. Reading the controls, drawing and saving take longer,
/// so each waits for a moment when no step is about to fall due and no message is half received.
#[derive(Debug)]
pub struct MainLoop {
    /// The low half of the time, which is enough for so short a wait.
    next_sample: u16,
    samples_until_frame: u8,
}

impl MainLoop {
    /// Powers `device` up; its EEPROM must be ready. MIDI passes while the boot screen shows.
    pub fn start(device: &mut Device<impl Board, impl Edition>) -> Self {
        device.power_on();
        Self { next_sample: 0, samples_until_frame: 0 }
    }

    /// One turn. Call it for ever.
    #[inline]
    pub fn turn<E: Edition>(&mut self, device: &mut Device<impl Board, E>, panel: &mut impl Panel) {
        if EXTRAS && device.only_awaits_a_byte() {
            // A whole turn would see it up to 25 µs later.
            (0..LOOKS).any(|_| device.has_input());
        }
        let now = panel.now();
        if device.poll(now) {
            return;
        }
        let lateness = (now.micros() as u16).wrapping_sub(self.next_sample) as i16;
        panel.poll();
        let sample_is_due = lateness >= 0;
        let gate_waits = device.cx.output.outlet.cv.first_mut().is_some_and(|cv| cv.serve(panel));
        if gate_waits && lateness < LONGEST_POSTPONEMENT {
            return;
        }
        if !sample_is_due && self.samples_until_frame > 0 && !device.has_chores() {
            return;
        }
        if lateness < LONGEST_POSTPONEMENT && !device.is_quiet() {
            return;
        }
        if self.samples_until_frame == 0 {
            self.samples_until_frame = SAMPLES_PER_FRAME;
            match E::Rack::IS_FITTED && !LARGE {
                true => show_apart(device, panel),
                false => show(device, panel),
            }
        } else if sample_is_due {
            self.next_sample = self.next_sample.wrapping_add(SAMPLE_INTERVAL as u16);
            self.samples_until_frame -= 1;
            if let Some(readings) = panel.read() {
                device.sample(&readings);
            }
            panel.set_leds(device.leds());
        } else {
            device.do_chore();
        }
    }
}

#[inline(always)]
fn show(device: &Device<impl Board, impl Edition>, panel: &mut impl Panel) {
    let mut frame = Frame::new();
    device.draw(&mut frame);
    panel.show(&frame, device.brightness());
}

/// Keeps the frame off the stack while the effects run, which is when an Uno's is deepest.
#[inline(never)]
fn show_apart(device: &Device<impl Board, impl Edition>, panel: &mut impl Panel) {
    show(device, panel);
}
