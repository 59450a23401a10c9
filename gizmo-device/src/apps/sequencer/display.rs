//! The grid.

use gizmo_apps::sequencer::Field;
use gizmo_shell::prelude::*;

use super::StepSequencer;
use crate::apps::grid::Grid;
use crate::sizes::EXTRAS;

/// In place of a channel's bar.
const NO_CHANNEL: u8 = 0b1010_0101;

impl Grid for StepSequencer {
    #[inline(always)]
    fn steps(&self) -> u8 {
        self.engine.sequence().length()
    }

    #[inline(always)]
    fn tracks(&self) -> u8 {
        self.engine.sequence().tracks()
    }

    #[inline(always)]
    fn current(&self) -> u8 {
        self.track
    }

    #[inline(always)]
    fn is_muted(&self, track: u8) -> bool {
        self.engine.is_muted(track)
    }

    #[inline(always)]
    fn lit(&self, track: u8, first: u8) -> u8 {
        self.engine.sequence().occupied(track, first)
    }

    #[inline(always)]
    fn mark(&self, track: u8, mut mark: impl FnMut(u8)) {
        let follows_play = self.at_play_position || self.is_performing();
        let position = self.engine.position();
        if (follows_play || self.engine.is_playing()) && self.engine.has_turn(track) {
            mark(position);
        }
        if track == self.track && follows_play {
            mark(position.wrapping_sub(2));
            mark(position + 2);
        } else if track == self.track {
            mark(self.cursor);
        }
    }
}

impl StepSequencer {
    pub(super) fn draw_footer(&self, frame: &mut Frame, blink: bool) {
        let playing = self.engine.is_playing();
        frame.bar(0, 6, 6, self.track + 1);
        if EXTRAS {
            frame.bar(8, 6, 2, if playing { self.engine.pass() + 1 } else { 0 });
            frame.set(10, 6, blink && self.is_performing());
            frame.set(
                11,
                6,
                self.engine.is_triggered() || (blink && self.engine.schedule().stops()),
            );
            frame.set(12, 6, self.is_scheduled());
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
