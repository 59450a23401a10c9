//! The main loop of a board.

use gizmo_clock::Instant;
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

/// How many microseconds it rests while it waits for the wire, the DACs or a quiet moment.
const NAP: u32 = 100;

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
        self.work(device, panel);
    }

    /// The same, for a board that sleeps or has other work. If there was nothing to do, it says how
    /// long that lasts, unless the fast path is served before then.
    pub fn turn_or_rest<E: Edition>(
        &mut self,
        device: &mut Device<impl Board, E>,
        panel: &mut impl Panel,
    ) -> Option<Instant> {
        if self.work(device, panel) {
            return None;
        }
        let (now, outlet) = (device.cx.now, &device.cx.output.outlet);
        let is_waiting = outlet.is_owing() || outlet.cv.iter().any(|cv| !cv.is_idle());
        let until_sample = self.next_sample.wrapping_sub(now.micros() as u16) as i16;
        let rest = match u32::try_from(until_sample) {
            Ok(rest @ 1..) if !is_waiting => rest,
            _ => NAP,
        };
        let deadlines = device.deadlines().into_iter().flatten();
        // The watch for a lost clock waits for a sample, so its deadline may be past.
        let rests =
            deadlines.map(|due| now.until(due)).map(|rest| if rest > 0 { rest } else { NAP });
        Some(now.after(rests.fold(rest, u32::min)))
    }

    /// Returns whether there may be more to do at once.
    #[inline(always)]
    fn work<E: Edition>(
        &mut self,
        device: &mut Device<impl Board, E>,
        panel: &mut impl Panel,
    ) -> bool {
        let now = panel.now();
        if device.poll(now) {
            return true;
        }
        let lateness = (now.micros() as u16).wrapping_sub(self.next_sample) as i16;
        panel.poll();
        let sample_is_due = lateness >= 0;
        let gate_waits = device.cx.output.outlet.cv.first_mut().is_some_and(|cv| cv.serve(panel));
        if gate_waits && lateness < LONGEST_POSTPONEMENT {
            return false;
        }
        if !sample_is_due && self.samples_until_frame > 0 && !device.has_chores() {
            return false;
        }
        if lateness < LONGEST_POSTPONEMENT && !device.is_quiet() {
            return false;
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
            return device.do_chore();
        }
        true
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
