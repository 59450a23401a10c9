//! Edits of whole tracks, and undoing them.

use gizmo_apps::sequencer::{Edit, Place, Step};
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::StepSequencer;
use crate::apps::shared::CANT;
use crate::sizes::EXTRAS;

/// The edits that go from the mark to the cursor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum FromMark {
    #[default]
    Copy,
    Splat,
    Move,
    Duplicate,
    Swap,
}

impl StepSequencer {
    fn place(&self) -> Place {
        Place { track: self.track, step: if self.is_at_cursor() { self.cursor } else { 0 } }
    }

    pub(super) fn set_mark(&mut self) {
        let place = self.place();
        self.extras().into_iter().for_each(|extras| extras.mark = Some(place));
    }

    pub(super) fn edit_from_mark(&mut self, kind: FromMark, cx: &mut Services<impl Home>) {
        let (to, Some(from)) = (self.place(), self.extras().and_then(|extras| extras.mark)) else {
            return cx.notify(CANT);
        };
        let edit = match kind {
            FromMark::Copy => Edit::Copy(from, to),
            FromMark::Splat => Edit::Splat(from, to),
            FromMark::Move => Edit::Move(from, to),
            FromMark::Duplicate => Edit::Duplicate(from.track, to.track),
            FromMark::Swap => Edit::Swap(from.track, to.track),
        };
        self.edit(edit, cx);
    }

    pub(super) fn edit(&mut self, edit: Edit, cx: &mut Services<impl Home>) {
        if !self.engine.sequence().can(edit) {
            return cx.notify(CANT);
        }
        cx.checkpoint(self.engine.sequence().as_bytes());
        self.engine.end_notes(cx.out());
        // It can be made.
        _ = self.engine.sequence_mut().edit(edit);
    }

    pub(super) fn clear_track(&mut self, cx: &mut Services<impl Home>) {
        self.checkpoint_track(cx);
        self.engine.clear_track(self.track, cx.out());
    }

    /// Before the track loses its steps. Emptying it again must not take the place of that.
    #[inline(always)]
    pub(super) fn checkpoint_track(&self, cx: &mut Services<impl Home>) {
        let sequence = self.engine.sequence();
        if EXTRAS && (0..sequence.steps()).any(|step| sequence.step(self.track, step) != Step::REST)
        {
            cx.checkpoint(self.engine.sequence().as_bytes());
        }
    }

    pub(super) fn undo(&mut self, cx: &mut Services<impl Home>) {
        if !cx.can_undo() {
            return cx.notify(CANT);
        }
        self.engine.end_notes(cx.out());
        cx.undo(self.engine.sequence_mut().as_bytes_mut());
        self.follow_sequence(cx);
    }
}
