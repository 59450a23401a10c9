//! The main loop of a board.

use gizmo_clock::{Instant, MILLISECOND};
use gizmo_ui::{FRAME_INTERVAL, SAMPLE_INTERVAL};

use crate::{Board, Device, Panel};

const SAMPLES_PER_FRAME: u8 = (FRAME_INTERVAL / SAMPLE_INTERVAL) as u8;
/// The panel is served even without a quiet moment once it is this late.
const LONGEST_POSTPONEMENT: u32 = 8 * MILLISECOND;

/// Runs a [`Device`] on a board.
///
/// The music is looked after on every turn. Reading the controls, drawing and saving take longer,
/// so each waits for a moment when no step is about to fall due and no message is half received.
#[derive(Debug)]
pub struct MainLoop {
    next_sample: Instant,
    samples_until_frame: u8,
}

impl MainLoop {
    /// A loop that starts at `now`.
    pub const fn new(now: Instant) -> Self {
        Self { next_sample: now, samples_until_frame: 0 }
    }

    /// One turn. Call it for ever.
    #[inline]
    pub fn turn(&mut self, device: &mut Device<impl Board>, panel: &mut impl Panel) {
        let now = panel.now();
        if device.poll(now) {
            return;
        }
        panel.poll();
        let sample_is_due = now.has_reached(self.next_sample);
        if !sample_is_due && self.samples_until_frame > 0 && !device.has_chores() {
            return;
        }
        if !device.is_quiet() && !now.has_reached(self.next_sample.after(LONGEST_POSTPONEMENT)) {
            return;
        }
        if self.samples_until_frame == 0 {
            self.samples_until_frame = SAMPLES_PER_FRAME;
            panel.show(&device.draw(), device.brightness());
        } else if sample_is_due {
            self.next_sample = self.next_sample.after(SAMPLE_INTERVAL);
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
