//! Changes to more than one step.

use super::{Sequence, Transition};
use crate::Impossible;

/// One track of one group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Row {
    /// The group.
    pub group: u8,
    /// The track.
    pub track: u8,
}

/// A change for [`Sequence::edit`]. Of two places, the first is the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Edit {
    /// Takes the hits out of a row.
    ClearRow(Row),
    /// Its hits and its pattern.
    CopyRow(Row, Row),
    /// Likewise.
    SwapRows(Row, Row),
    /// Turns a row round its group's length, so that the first of these steps comes to the second.
    RotateRow(Row, u8, u8),
    /// Its settings, and its row in every group.
    CopyTrack(u8, u8),
    /// Likewise.
    SwapTracks(u8, u8),
    /// Gives a track's level to all, and its route to all ordinary ones.
    Distribute(u8),
    /// Gives the next track this one's key and route, at so many levels more.
    Accent(u8, i8),
    /// Takes the hits out of a group.
    ClearGroup(u8),
    /// Its rows, its length and its speed.
    CopyGroup(u8, u8),
    /// Likewise.
    SwapGroups(u8, u8),
    /// Turns each of its rows.
    RotateGroup(u8, u8, u8),
    /// Copies a block of a group's steps.
    Unroll {
        /// The group.
        group: u8,
        /// Any step in the block.
        step: u8,
        /// The steps in a block: 8, 16 or 32.
        size: u8,
        /// Whether it goes to every block, and not only to the next.
        to_all: bool,
    },
    /// Replaces a transition.
    SetTransition(u8, Transition),
    /// Puts one in before another. The last must be an end, which goes.
    InsertTransition(u8, Transition),
    /// Takes one out.
    DeleteTransition(u8),
    /// Has two change places.
    SwapTransitions(u8, u8),
    /// Moves one to a place, and closes up behind it.
    MoveTransition(u8, u8),
}

impl Sequence {
    /// Whether an edit is possible.
    #[inline(never)]
    pub fn can(&self, edit: Edit) -> bool {
        let layout = self.layout();
        let is_track = |track| track < layout.tracks();
        let is_group = |group| group < layout.groups();
        let is_row = |row: Row| is_group(row.group) && is_track(row.track);
        let turns = |group, from: u8, to| from != to && from.max(to) < self.length(group);
        let is_ordinary = |track| is_track(track) && self.track(track).route.is_ordinary();
        let moves = |from, to| {
            is_track(from) && is_track(to) && from != to && self.suits(to, self.track(from).route)
        };
        let fits = |index, transition| {
            index < Self::TRANSITIONS && (index > 0 || transition != Transition::End)
        };
        let goes =
            |from, to| from < Self::TRANSITIONS && from != to && fits(to, self.transition(from));
        match edit {
            Edit::ClearRow(row) => is_row(row),
            Edit::CopyRow(from, to) | Edit::SwapRows(from, to) => {
                from != to && is_row(from) && is_row(to)
            }
            Edit::RotateRow(row, from, to) => is_row(row) && turns(row.group, from, to),
            Edit::CopyTrack(from, to) => moves(from, to),
            Edit::SwapTracks(one, other) => moves(one, other) && moves(other, one),
            Edit::Distribute(track) => is_ordinary(track),
            Edit::Accent(track, _) => is_track(track) && is_track(track + 1),
            Edit::ClearGroup(group) => is_group(group),
            Edit::CopyGroup(from, to) | Edit::SwapGroups(from, to) => {
                from != to && is_group(from.max(to))
            }
            Edit::RotateGroup(group, from, to) => is_group(group) && turns(group, from, to),
            Edit::Unroll { group, step, size, to_all } => {
                let reach = if to_all { step.max(size) } else { step.saturating_add(size) };
                is_group(group) && matches!(size, 8 | 16 | 32) && reach < layout.steps()
            }
            Edit::SetTransition(index, transition) => fits(index, transition),
            Edit::InsertTransition(index, transition) => {
                fits(index, transition) && self.transition(Self::TRANSITIONS - 1) == Transition::End
            }
            Edit::DeleteTransition(index) => fits(index, self.transition(1)),
            Edit::SwapTransitions(one, other) => goes(one, other) && goes(other, one),
            Edit::MoveTransition(from, to) => goes(from, to) && fits(from, self.transition(1)),
        }
    }

    /// Makes an edit.
    ///
    /// # Errors
    /// [`Impossible`], and nothing has changed.
    pub fn edit(&mut self, edit: Edit) -> Result<(), Impossible> {
        if !self.can(edit) {
            return Err(Impossible);
        }
        let (tracks, groups) = (0..self.layout().tracks(), 0..self.layout().groups());
        let swaps =
            matches!(edit, Edit::SwapRows(..) | Edit::SwapTracks(..) | Edit::SwapGroups(..));
        match edit {
            Edit::ClearRow(Row { group, track }) => self.set_row(group, track, 0),
            Edit::CopyRow(from, to) | Edit::SwapRows(from, to) => self.copy_row(from, to, swaps),
            Edit::RotateRow(row, from, to) => self.rotate(row, from, to),
            Edit::CopyTrack(from, to) | Edit::SwapTracks(from, to) => {
                groups.for_each(|group| {
                    self.copy_row(Row { group, track: from }, Row { group, track: to }, swaps)
                });
                let (source, old) = (self.track(from), self.track(to));
                self.set_track(to, source);
                self.set_track(from, if swaps { old } else { source });
            }
            Edit::Distribute(track) => {
                let source = self.track(track);
                for track in tracks {
                    self.change_track(track, |own| {
                        own.level = source.level;
                        own.route = if own.route.is_ordinary() { source.route } else { own.route };
                    });
                }
            }
            Edit::Accent(track, levels) => {
                let source = self.track(track);
                self.change_track(track + 1, |own| {
                    (own.key, own.route) = (source.key, source.route);
                    own.level = source.level.saturating_add_signed(levels);
                });
            }
            Edit::ClearGroup(group) => tracks.for_each(|track| self.set_row(group, track, 0)),
            Edit::CopyGroup(from, to) | Edit::SwapGroups(from, to) => {
                for (from, to) in self.group_bytes(from).zip(self.group_bytes(to)) {
                    let bytes = self.as_bytes_mut();
                    (bytes[to], bytes[from]) = (bytes[from], bytes[if swaps { to } else { from }]);
                }
            }
            Edit::RotateGroup(group, from, to) => {
                tracks.for_each(|track| self.rotate(Row { group, track }, from, to))
            }
            Edit::Unroll { group, step, size, to_all } => {
                tracks.for_each(|track| {
                    self.unroll(Row { group, track }, step / size, size / 8, to_all)
                });
            }
            Edit::SetTransition(index, transition) => self.set_transition(index, transition),
            Edit::InsertTransition(index, transition) => {
                self.close_up(Self::TRANSITIONS - 1, index, transition)
            }
            Edit::DeleteTransition(index) => {
                self.close_up(index, Self::TRANSITIONS - 1, Transition::End)
            }
            Edit::SwapTransitions(one, other) => {
                let (first, second) = (self.transition(one), self.transition(other));
                self.set_transition(one, second);
                self.set_transition(other, first);
            }
            Edit::MoveTransition(from, to) => self.close_up(from, to, self.transition(from)),
        }
        Ok(())
    }

    #[inline(never)]
    fn copy_row(&mut self, from: Row, to: Row, swaps: bool) {
        let rows = [from, to]
            .map(|Row { group, track }| (self.row(group, track), self.pattern(group, track)));
        for (Row { group, track }, (hits, pattern)) in
            [to, from].into_iter().zip(rows).take(1 + usize::from(swaps))
        {
            self.set_row(group, track, hits);
            self.set_pattern(group, track, pattern);
        }
    }

    #[inline(never)]
    fn rotate(&mut self, Row { group, track }: Row, from: u8, to: u8) {
        let (length, row) = (self.length(group), self.row(group, track));
        let (by, heard) =
            (if to > from { to - from } else { length + to - from }, u64::MAX >> (64 - length));
        let turned = (row & heard) << by | (row & heard) >> (length - by);
        self.set_row(group, track, turned & heard | row & !heard);
    }

    fn unroll(&mut self, Row { group, track }: Row, block: u8, bytes: u8, to_all: bool) {
        let old = self.row(group, track).to_le_bytes();
        let new = core::array::from_fn(|place| {
            let is_copy = to_all || place as u8 / bytes == block + 1;
            old[if is_copy { usize::from(block * bytes + place as u8 % bytes) } else { place }]
        });
        self.set_row(group, track, u64::from_le_bytes(new));
    }

    /// Moves the transitions from `to` on into the `gap`, and puts this one there.
    #[inline(never)]
    fn close_up(&mut self, mut gap: u8, to: u8, transition: Transition) {
        while gap != to {
            let next = if gap < to { gap + 1 } else { gap - 1 };
            self.set_transition(gap, self.transition(next));
            gap = next;
        }
        self.set_transition(to, transition);
    }
}
