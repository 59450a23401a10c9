//! Edits of rows, tracks and groups, and undoing them.

use gizmo_apps::Random;
use gizmo_apps::drums::{Edit, Row};
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::Drums;
use super::settings::RANDOMIZE;
use crate::apps::shared::CANT;

/// How many levels an accent is up, and a ghost down.
const ACCENT: i8 = 2;

/// The edits that ask nothing. The first eight use the mark.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, IntoPrimitive, TryFromPrimitive,
)]
#[repr(u8)]
pub(super) enum Tool {
    #[default]
    CopyRow,
    SwapRows,
    RotateRow,
    CopyTrack,
    SwapTracks,
    CopyGroup,
    SwapGroups,
    RotateGroup,
    Distribute,
    Accent,
    Ghost,
    Stamp,
}

impl Drums {
    pub(super) fn set_mark(&mut self) {
        self.mark = Some((self.row(), self.cursor().unwrap_or(0)));
    }

    pub(super) fn use_tool(&mut self, tool: Tool, cx: &mut Services<impl Home>) {
        match self.edit(self.edit_for(tool), cx) {
            true if tool <= Tool::RotateGroup => self.mark = None,
            true if tool == Tool::Stamp => self.step_group(true),
            _ => {}
        }
    }

    fn edit_for(&self, tool: Tool) -> Option<Edit> {
        let here @ Row { group, track } = self.row();
        Some(match tool {
            Tool::CopyRow => Edit::CopyRow(self.mark?.0, here),
            Tool::SwapRows => Edit::SwapRows(self.mark?.0, here),
            Tool::RotateRow => Edit::RotateRow(here, self.mark?.1, self.cursor()?),
            Tool::CopyTrack => Edit::CopyTrack(self.mark?.0.track, track),
            Tool::SwapTracks => Edit::SwapTracks(self.mark?.0.track, track),
            Tool::CopyGroup => Edit::CopyGroup(self.mark?.0.group, group),
            Tool::SwapGroups => Edit::SwapGroups(self.mark?.0.group, group),
            Tool::RotateGroup => Edit::RotateGroup(group, self.mark?.1, self.cursor()?),
            Tool::Distribute => Edit::Distribute(track),
            Tool::Accent => Edit::Accent(track, ACCENT),
            Tool::Ghost => Edit::Accent(track, -ACCENT),
            Tool::Stamp => Edit::CopyGroup(group, group + 1),
        })
    }

    /// Makes an edit that can be undone, and returns whether it could.
    pub(super) fn edit(&mut self, edit: Option<Edit>, cx: &mut Services<impl Home>) -> bool {
        let Some(edit) = edit.filter(|&edit| self.sequence().can(edit)) else {
            cx.notify(CANT);
            return false;
        };
        cx.checkpoint(self.sequence().as_bytes());
        self.engine.sequence_mut().edit(edit).is_ok()
    }

    /// One that is empty already is filled by chance.
    pub(super) fn clear_row(&mut self, cx: &mut Services<impl Home>) {
        let (row @ Row { group, track }, percent) = (self.row(), cx.get(RANDOMIZE));
        if self.sequence().row(group, track) != 0 {
            self.edit(Some(Edit::ClearRow(row)), cx);
        } else if percent > 0 {
            cx.checkpoint(self.sequence().as_bytes());
            let mut random = Random::new(cx.seed());
            let hits = (0..self.length())
                .fold(0, |hits, _| hits << 1 | u64::from(random.below(100) < percent));
            self.engine.sequence_mut().set_row(group, track, hits);
        }
    }

    pub(super) fn undo(&mut self, cx: &mut Services<impl Home>) {
        if !cx.can_undo() {
            return cx.notify(CANT);
        }
        cx.undo(self.engine.sequence_mut().as_bytes_mut());
        self.cue_next(cx);
    }
}
