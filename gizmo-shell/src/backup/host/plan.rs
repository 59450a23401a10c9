//! Works out a restore on a copy of the board's memory, so that one which can't be done changes
//! nothing.

use alloc::vec::Vec;

use gizmo_storage::{Job, Outcome};

use super::{Error, RestoreOptions};
use crate::edition::Edition;
use crate::image::{Contents, Image, Record};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// Takes over foreign memory.
    EraseAll,
    Erase(Record),
    Save(Record, Vec<u8>),
}

impl Step {
    pub const fn record(&self) -> Option<Record> {
        match *self {
            Self::EraseAll => None,
            Self::Erase(record) | Self::Save(record, _) => Some(record),
        }
    }

    /// Does it to `image`, and says whether there was room.
    fn rehearse(&self, image: &mut Image<impl Edition>) -> bool {
        let outcome = match self {
            Self::EraseAll => image.run(Job::EraseAll, &mut []),
            Self::Erase(record) => image.run(Job::Erase(record.number()), &mut []),
            Self::Save(record, data) => image.run(Job::Save(record.number()), &mut data.clone()),
        };
        outcome == Outcome::Written
    }
}

/// Refuses an image that no board could take.
pub(super) fn check<E>(
    wanted: &Image<impl Edition>,
    options: RestoreOptions,
) -> Result<(), Error<E>> {
    let is_damaged =
        |&record: &Record| options.includes(record) && wanted.read(record) == Contents::Damaged;
    let damaged: Vec<_> = wanted.records().filter(is_damaged).collect();
    if wanted.is_foreign() {
        Err(Error::Foreign)
    } else if !damaged.is_empty() && !options.skip_damaged {
        Err(Error::Damaged(damaged))
    } else {
        Ok(())
    }
}

/// A step for each record that differs.
pub(super) fn differences<E>(
    board: &Image<impl Edition>,
    wanted: &Image<impl Edition>,
    options: RestoreOptions,
) -> Result<Vec<Step>, Error<E>> {
    let mut steps = Vec::new();
    for record in wanted.records().filter(|&record| options.includes(record)) {
        match (wanted.read(record), board.read(record)) {
            (Contents::Damaged, _) | (Contents::Empty, Contents::Empty) => {}
            (Contents::Empty, _) => steps.push(Step::Erase(record)),
            (Contents::Data(data), old) => {
                let data = board.fitted(record, &data).map_err(Error::TooBig)?;
                if !matches!(old, Contents::Data(old) if old == data) {
                    steps.push(Step::Save(record, data));
                }
            }
        }
    }
    Ok(steps)
}

/// The steps that make `board` hold what `wanted` does, in an order that the journal has room for.
pub(super) fn plan<E>(
    board: &Image<impl Edition>,
    wanted: &Image<impl Edition>,
    options: RestoreOptions,
) -> Result<Vec<Step>, Error<E>> {
    let mut waiting = differences(board, wanted, options)?;
    // The journal borrows unused room, so whatever frees room goes before whatever takes it.
    waiting.sort_by_cached_key(|step| growth(step, board));
    if board.is_foreign() {
        waiting.insert(0, Step::EraseAll);
    }
    let (mut board, mut steps, mut blocked) = (board.clone(), Vec::new(), Vec::new());
    while let Some(first) = waiting.first() {
        if let Some(next) = waiting.iter().position(|step| step.rehearse(&mut board)) {
            steps.push(waiting.remove(next));
        } else if let Some(record) = first.record().filter(|record| !blocked.contains(record)) {
            blocked.push(record);
            waiting.insert(0, Step::Erase(record));
        } else {
            return Err(Error::NoRoom(blocked));
        }
    }
    if !blocked.is_empty() && !options.erase_if_full {
        blocked.sort();
        return Err(Error::NoRoom(blocked));
    }
    Ok(steps)
}

/// How many more bytes the step leaves in use.
fn growth(step: &Step, board: &Image<impl Edition>) -> isize {
    let old = match step.record().map(|record| board.read(record)) {
        Some(Contents::Data(old)) => old.len(),
        _ => 0,
    };
    let new = if let Step::Save(_, new) = step { new.len() } else { 0 };
    new as isize - old as isize
}
