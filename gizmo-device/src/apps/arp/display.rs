//! The arpeggiator's two screens.

use gizmo_apps::arp::{Entry, Pattern, Step};
use gizmo_shell::prelude::*;
use gizmo_ui::Glyph;

use super::settings::PATTERN;
use super::{Arp, Extras, PERFORMANCE};
use crate::sizes::EXTRAS;

const COLUMNS: u8 = 7;
const BOTTOM: u8 = 7;
/// Up to this many different notes get a row each; with ties, the top row is theirs.
const SPARSE_NOTES: u8 = if EXTRAS { 7 } else { 8 };
/// Two letters at most, for each preset.
const MARKS: Text = match EXTRAS {
    true => text!("↑|↓|↕|R|A|C|||||||||||↓↑|CV|TH|WK|+↕|CH"),
    false => text!("↑|↓|↕|R|A|C"),
};

impl Arp {
    pub(super) fn draw_playing(&self, frame: &mut Frame, cx: &Services<impl Home>) {
        let pick = cx.get(PATTERN);
        if pick.saved().is_none() {
            frame.word(MARKS.item(pick.0));
        } else {
            let (pattern, step) = (self.engine.pattern(), self.engine.latest_position());
            let first = step.saturating_sub(COLUMNS / 2).min(pattern.len().saturating_sub(COLUMNS));
            draw_pattern(frame, pattern, first, step, cx.blink());
        }
        if let Some(note) = self.engine.latest_note() {
            frame.note(Half::Right, note.get());
        }
        frame.set(15, 6, self.engine.settings().latch);
        if EXTRAS {
            frame.set(7, 5, cx.screen() == Some(PERFORMANCE) && cx.blink());
            frame.set(7, 6, self.extras.iter().any(Extras::has_next_pattern));
            frame.set(7, 7, self.engine.variations().doubles);
        }
    }

    pub(super) fn draw_editor(&self, frame: &mut Frame, cx: &Services<impl Home>) {
        let cursor = self.editor.cursor();
        draw_pattern(
            frame,
            self.engine.pattern(),
            cursor.saturating_sub(COLUMNS),
            cursor,
            cx.blink(),
        );
        match self.editor.latest() {
            Some(Entry::Note(note)) => frame.note(Half::Right, note.get()),
            Some(Entry::Rest) => frame.glyph(9, Glyph::ascii(b'R')),
            Some(Entry::Tie) => frame.glyph(9, Glyph::ascii(b'T')),
            None => {}
        }
    }
}

fn draw_pattern(frame: &mut Frame, pattern: &Pattern, first: u8, cursor: u8, blink: bool) {
    let dense = (0..pattern.len())
        .any(|index| matches!(pattern.step(index), Some(Step::Note(rank)) if rank >= SPARSE_NOTES));
    for x in 0..COLUMNS {
        match pattern.step(first + x) {
            Some(Step::Note(rank)) if dense => {
                frame.set(x, BOTTOM - rank / 2, true);
                frame.set(x, BOTTOM - rank.div_ceil(2), true);
            }
            Some(Step::Note(rank)) => frame.set(x, BOTTOM - rank, true),
            Some(Step::Tie) => frame.set(x, 0, true),
            _ => {}
        }
    }
    frame.set(cursor - first, BOTTOM, blink);
}
