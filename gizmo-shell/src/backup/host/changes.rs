//! What a restore does to a board, as its owner would put it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::plan::Step;
use crate::edition::Edition;
use crate::image::{Contents, Image, Record};

/// What a restore will do, or did. Each list is in the order of [`Image::records`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// Whether the board's memory is another program's, and is erased whole.
    pub erases_foreign: bool,
    /// The records that are empty on the board, and get the image's contents.
    pub added: Vec<Record>,
    /// The records whose contents give way to the image's.
    pub replaced: Vec<Record>,
    /// The records that the board has and the image lacks.
    pub erased: Vec<Record>,
}

impl Changes {
    pub(super) fn of(
        steps: &[Step],
        board: &Image<impl Edition>,
        wanted: &Image<impl Edition>,
    ) -> Self {
        let mut changes = Self { erases_foreign: board.is_foreign(), ..Self::default() };
        let is_changed = |&record: &Record| steps.iter().any(|step| step.record() == Some(record));
        for record in wanted.records().filter(is_changed) {
            match (board.read(record), wanted.read(record)) {
                (_, Contents::Empty) => changes.erased.push(record),
                (Contents::Empty, _) => changes.added.push(record),
                _ => changes.replaced.push(record),
            }
        }
        changes
    }

    /// Each kind of change as what follows "this will", such as `replace slot 0, slot 1`.
    pub fn in_words(&self) -> Vec<String> {
        let foreign = self.erases_foreign.then(|| "erase another program's memory".into());
        let lists = [("replace", &self.replaced), ("erase", &self.erased), ("add", &self.added)];
        let clauses =
            lists.into_iter().filter(|(_, records)| !records.is_empty()).map(|(verb, records)| {
                format!(
                    "{verb} {}",
                    Vec::from_iter(records.iter().map(ToString::to_string)).join(", ")
                )
            });
        foreign.into_iter().chain(clauses).collect()
    }

    /// The records that are added or replaced.
    pub fn restored(&self) -> Vec<Record> {
        let mut records = [&self.added[..], &self.replaced].concat();
        records.sort();
        records
    }
}
