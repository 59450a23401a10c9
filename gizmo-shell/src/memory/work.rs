//! Works through the requests, a piece at a time.

use gizmo_storage::{Job, Outcome};

use super::{FIRST_SLOT, Memory, OPTIONS, Summary, Task};
use crate::board::Board;
use crate::layout;
use crate::settings::Settings;
use crate::sizes::LARGE;

/// Whoever has the bytes that are loaded and saved.
pub(crate) trait Document {
    fn bytes(&mut self, loading: bool) -> &mut [u8];
}

/// A piece of work came to something that the device must act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Report {
    /// A record was read at power-up.
    Scanned,
    Loaded,
    Saved,
    /// The EEPROM did not keep a save.
    NotKept,
    /// A save needs the player's leave to erase foreign memory.
    Foreign,
    /// A save needs the player's leave to erase the old version first.
    NoRoom,
}

impl Memory {
    /// The record of the latest report.
    pub const fn reported(&self) -> u8 {
        self.reported
    }

    /// Whether [`work`](Self::work) has anything to do.
    #[inline]
    pub fn is_busy(&self, board: &impl Board) -> bool {
        !self.store.is_idle()
            || (self.proposal.is_none()
                && (self.erasure.is_some()
                    || self.is_scanning(board)
                    || self.options_changed
                    || self.retrying
                    || self.saving.is_some()
                    || self.loading.is_some()))
    }

    pub fn is_scanning(&self, board: &impl Board) -> bool {
        self.next_scan < FIRST_SLOT + board.eeprom_size().slots()
    }

    /// Whether the application's document must stay as it is, for a save.
    pub fn holds_document(&self) -> bool {
        let under_way = self.task == Task::Save && !self.store.is_idle();
        self.saving.is_some() || (self.waits && (under_way || self.retrying))
    }

    /// Whether the player is waiting for a load.
    pub const fn is_loading(&self) -> bool {
        self.loading.is_some() && self.load_waits
    }

    pub fn holds_controls(&self) -> bool {
        self.holds_document() || self.is_loading()
    }

    pub fn work(
        &mut self,
        board: &mut impl Board,
        settings: &mut Settings,
        app: &mut impl Document,
    ) -> Option<Report> {
        if self.store.is_idle() {
            self.begin(board, app);
            return None;
        }
        if let Some(record) = self.loading.filter(|&record| self.can_overtake(record)) {
            return self.overtake(record, board, app.bytes(true));
        }
        let mut first_byte = [0];
        let buffer: &mut [u8] = match self.task {
            Task::Scan if self.record != OPTIONS => {
                let record = usize::from(self.record);
                self.summaries.get_mut(record..=record).unwrap_or(&mut first_byte)
            }
            Task::Scan | Task::SaveOptions | Task::Clear => &mut settings.kept,
            Task::Save if LARGE => &mut self.snapshot,
            Task::Save => app.bytes(false),
            Task::Load => app.bytes(true),
        };
        let outcome = layout::poll(&mut self.store, board, buffer)?;
        let first = buffer.first().copied().unwrap_or(0);
        self.finish(outcome, first)
    }

    /// A save can take seconds, and the next sequence of a chain can't wait that long.
    fn can_overtake(&self, record: u8) -> bool {
        LARGE
            && matches!(self.task, Task::Save | Task::SaveOptions)
            && self.record != record
            && self.saving != Some(record)
    }

    fn overtake(&mut self, record: u8, board: &mut impl Board, into: &mut [u8]) -> Option<Report> {
        let reader = self.reader.first_mut()?.get_or_insert_with(|| self.store.reader());
        // It is busy from the second piece on.
        let _ = reader.begin(Job::Load(record));
        let outcome = reader.poll(board, into)?;
        self.loading = None;
        self.summarize(record, outcome, into.first().copied().unwrap_or(0));
        Some(Report::Loaded)
    }

    fn begin(&mut self, board: &impl Board, app: &mut impl Document) {
        let job;
        (self.task, self.record, job) = if let Some(job) = self.erasure.take() {
            (Task::Clear, self.record, job)
        } else if self.is_scanning(board) {
            (Task::Scan, self.next_scan, Job::Load(self.next_scan))
        } else if core::mem::take(&mut self.retrying) {
            (Task::Save, self.record, Job::Save(self.record))
        } else if let Some(record) = self.saving.take() {
            if LARGE {
                self.take_snapshot(app.bytes(false));
            }
            (Task::Save, record, Job::Save(record))
        } else if let Some(record) = self.loading {
            (Task::Load, record, Job::Load(record))
        } else {
            self.options_changed = false;
            (Task::SaveOptions, OPTIONS, Job::Save(OPTIONS))
        };
        // It is idle, so it can't be busy.
        let _ = self.store.begin(job);
    }

    fn finish(&mut self, outcome: Outcome, first_byte: u8) -> Option<Report> {
        if outcome == Outcome::NotKept {
            return Some(Report::NotKept);
        }
        let is_save = matches!(self.task, Task::Save | Task::SaveOptions);
        if is_save && outcome != Outcome::Written {
            let foreign = outcome == Outcome::Foreign;
            self.proposal = Some(if foreign { Job::EraseAll } else { Job::Erase(self.record) });
            self.retrying = self.task == Task::Save;
            return Some(if foreign { Report::Foreign } else { Report::NoRoom });
        }
        let report = match self.task {
            Task::Clear => return None,
            Task::SaveOptions => None,
            Task::Save => Some(Report::Saved),
            Task::Scan => {
                self.next_scan = self.next_scan.saturating_add(1);
                Some(Report::Scanned)
            }
            Task::Load => {
                self.loading = None;
                Some(Report::Loaded)
            }
        };
        self.summarize(self.record, outcome, first_byte);
        report
    }

    pub fn summarize(&mut self, record: u8, outcome: Outcome, first_byte: u8) {
        self.reported = record;
        if let Some(summary) = self.summaries.get_mut(usize::from(record)) {
            *summary = match outcome {
                Outcome::Damaged => Summary::DAMAGED.0,
                _ if record == OPTIONS => Summary::EMPTY.0,
                _ => first_byte,
            };
        }
    }
}
