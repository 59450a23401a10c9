//! The six rows of steps that both sequencers show.

use gizmo_shell::prelude::*;

const ROWS: u8 = 6;

/// Tracks of steps.
pub(super) trait Grid {
    /// How many steps of each are drawn, and how many there are.
    fn steps(&self) -> u8;
    fn tracks(&self) -> u8;
    fn current(&self) -> u8;
    fn is_muted(&self, track: u8) -> bool;
    /// Which of the four steps from `first`, a multiple of 4, are lit; `first` is in bit 3.
    fn lit(&self, track: u8, first: u8) -> u8;
    /// Marks the steps of a track that blink.
    fn mark(&self, track: u8, mark: impl FnMut(u8));

    #[inline(always)]
    fn draw_grid(&self, frame: &mut Frame, blink: bool) {
        let rows = self.steps().div_ceil(Frame::WIDTH);
        // As many as fill half the height are shown above the current track.
        let above = if rows < 3 { 5 - 2 * rows } else { 0 };
        let (mut track, mut y) = (self.current().saturating_sub(above), 0);
        while y + rows <= ROWS && track < self.tracks() {
            draw_track(self, frame, track, y, blink);
            (track, y) = (track + 1, y + rows);
        }
    }
}

#[inline(always)]
fn draw_track(grid: &(impl Grid + ?Sized), frame: &mut Frame, track: u8, top: u8, blink: bool) {
    let (steps, muted, mut step) = (grid.steps(), grid.is_muted(track), 0);
    while step < steps {
        let y = top + step / Frame::WIDTH;
        if muted {
            frame.set(0, y, blink);
            frame.set(Frame::WIDTH - 1, y, blink);
        } else {
            let beyond = if crate::sizes::EXTRAS { (step + 4).saturating_sub(steps) } else { 0 };
            frame.row(step % Frame::WIDTH, y, grid.lit(track, step) >> beyond << (4 + beyond));
        }
        step += 4;
    }
    grid.mark(track, |step| {
        if step < steps {
            frame.set(step % Frame::WIDTH, top + step / Frame::WIDTH, blink);
        }
    });
}
