//! The grid.

use gizmo_apps::sequencer::Field;
use gizmo_shell::prelude::*;

use super::StepSequencer;
use crate::sizes::EXTRAS;

const ROWS: u8 = 6;
/// In place of a channel's bar.
const NO_CHANNEL: u8 = 0b1010_0101;

impl StepSequencer {
    pub(super) fn draw_tracks(&self, frame: &mut Frame, blink: bool) {
        let sequence = self.engine.sequence();
        let rows = sequence.steps().div_ceil(Frame::WIDTH);
        // As many as fill half the height are shown above the current track.
        let above = if rows < 3 { 5 - 2 * rows } else { 0 };
        let (mut track, mut y) = (self.track.saturating_sub(above), 0);
        while y + rows <= ROWS && track < sequence.tracks() {
            self.draw_track(frame, track, y, blink);
            (track, y) = (track + 1, y + rows);
        }
    }

    fn draw_track(&self, frame: &mut Frame, track: u8, top: u8, blink: bool) {
        let (sequence, muted) = (self.engine.sequence(), self.engine.is_muted(track));
        let (steps, mut step) = (sequence.steps(), 0);
        while step < steps {
            let y = top + step / Frame::WIDTH;
            if muted {
                frame.set(0, y, blink);
                frame.set(Frame::WIDTH - 1, y, blink);
            } else {
                frame.row(step % Frame::WIDTH, y, sequence.occupied(track, step) << 4);
            }
            step += 4;
        }
        let mut mark = |step: u8| {
            if step < steps {
                frame.set(step % Frame::WIDTH, top + step / Frame::WIDTH, blink);
            }
        };
        let follows_play = self.at_play_position || self.is_performing();
        let position = self.engine.position();
        if follows_play || self.engine.is_playing() {
            mark(position);
        }
        if track == self.track && follows_play {
            mark(position.wrapping_sub(2));
            mark(position + 2);
        } else if track == self.track {
            mark(self.cursor);
        }
    }

    pub(super) fn draw_footer(&self, frame: &mut Frame, blink: bool) {
        let playing = self.engine.is_playing();
        frame.bar(0, 6, 6, self.track + 1);
        if EXTRAS {
            frame.bar(8, 6, 2, if playing { self.engine.pass() + 1 } else { 0 });
            frame.set(10, 6, blink && self.is_performing());
            frame.set(11, 6, self.engine.is_triggered());
        }
        frame.set(13, 6, self.get(Field::FADER) != Field::UNITY_FADER);
        frame.set(14, 6, self.get(Field::VELOCITY) != 0);
        frame.set(15, 6, !playing);
        match self.engine.channel(self.track) {
            Some(channel) => frame.bar(0, 7, 8, channel.number()),
            None => frame.row(0, 7, NO_CHANNEL),
        }
    }
}
