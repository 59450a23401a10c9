//! Loading and saving in the background: the requests, and a summary of what is stored.

mod content;
mod work;

use gizmo_storage::{Job, Outcome, Store};

pub use self::content::Content;
pub(crate) use self::content::Summary;
pub(crate) use self::work::{Document, Report};
use crate::board::Board;
use crate::layout::{self, EepromSize, FIRST_SLOT, OPTIONS, SLOT_BYTES};
use crate::sizes::{BACKUP, LARGE};

const RECORDS: usize = FIRST_SLOT as usize + EepromSize::Mega.slots() as usize;

const SNAPSHOT_BYTES: usize = if LARGE || BACKUP { SLOT_BYTES } else { 0 };

/// Why the store is busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Task {
    /// Finishing an interrupted save, or erasing.
    Clear,
    /// Reading one record at power-up.
    Scan,
    SaveOptions,
    Save,
    Load,
}

#[derive(Debug)]
pub(crate) struct Memory {
    store: Store<'static>,
    task: Task,
    /// The record of the task.
    record: u8,
    /// The record of the latest report.
    reported: u8,
    /// What is waiting to be done, most urgent first.
    erasure: Option<Job>,
    next_scan: u8,
    options_changed: bool,
    /// The save of `record` begins with what it has, unless the player declines to make room.
    retrying: bool,
    saving: Option<u8>,
    loading: Option<u8>,
    /// Whether the latest save, and the latest load, keep the controls waiting.
    waits: bool,
    load_waits: bool,
    /// What would let a refused save go on, while the player is being asked.
    proposal: Option<Job>,
    /// The player would not give up foreign memory, so changed options stop asking.
    declined: bool,
    /// The record that the open document came from or was last saved to, or [`OPTIONS`] for none.
    pub own_record: u8,
    summaries: [u8; RECORDS],
    /// A load that is overtaking a save in the background.
    reader: [Option<Store<'static>>; LARGE as usize],
    /// With RAM to spare, a copy of what is being saved, so that editing can go on meanwhile. A restore
    /// gathers its records here.
    pub snapshot: [u8; SNAPSHOT_BYTES],
    /// Whether it holds the document as that was before an edit instead.
    pub has_checkpoint: [bool; LARGE as usize],
}

impl Memory {
    pub const fn new() -> Self {
        Self {
            store: Store::unopened(EepromSize::Uno.layout()),
            task: Task::Clear,
            record: OPTIONS,
            reported: OPTIONS,
            erasure: None,
            next_scan: OPTIONS,
            options_changed: false,
            retrying: false,
            saving: None,
            loading: None,
            waits: false,
            load_waits: false,
            proposal: None,
            declined: false,
            own_record: OPTIONS,
            summaries: [Summary::EMPTY.0; RECORDS],
            reader: [const { None }; LARGE as usize],
            snapshot: [0; SNAPSHOT_BYTES],
            has_checkpoint: [false; LARGE as usize],
        }
    }

    pub fn open(&mut self, board: &mut impl Board) {
        layout::open(&mut self.store, board.eeprom_size(), board);
    }

    pub fn version(&self) -> u8 {
        layout::version(&self.store)
    }

    /// The first byte of each slot.
    pub fn slots(&self, size: EepromSize) -> &[u8] {
        &self.summaries[FIRST_SLOT.into()..][..size.slots().into()]
    }

    /// Reads a part of a record at once, and says whether it is good. The EEPROM must be ready.
    pub fn read_part(
        &self,
        record: u8,
        offset: usize,
        board: &mut impl Board,
        part: &mut [u8],
    ) -> bool {
        if LARGE && self.task == Task::Save && self.record == record && !self.store.is_idle() {
            part.iter_mut()
                .zip(self.snapshot.iter().skip(offset))
                .for_each(|(to, from)| *to = *from);
            return true;
        }
        self.store.read_part(record, offset as u16, board, part) == Outcome::Loaded
    }

    /// Reads a record into the snapshot, likewise. Nothing else may be under way.
    pub fn read_to_snapshot(&mut self, record: u8, board: &mut impl Board) -> Outcome {
        self.has_checkpoint.fill(false);
        self.store.read_part(record, 0, board, &mut self.snapshot)
    }

    /// Copies a document into the snapshot, unless a save needs that.
    pub fn checkpoint(&mut self, document: &[u8]) {
        let is_free = !self.retrying && (self.store.is_idle() || self.task != Task::Save);
        if is_free {
            self.take_snapshot(document);
        }
        self.has_checkpoint.fill(is_free);
    }

    fn take_snapshot(&mut self, document: &[u8]) {
        let padded = document.iter().chain(core::iter::repeat(&0));
        self.snapshot.iter_mut().zip(padded).for_each(|(copy, byte)| *copy = *byte);
        self.has_checkpoint.fill(false);
    }

    /// Saves the snapshot as it is, while the controls wait.
    pub const fn save_snapshot(&mut self, record: u8) {
        (self.record, self.retrying, self.waits) = (record, true, true);
    }

    /// Erases a record, and looks at it and the later ones again.
    pub fn erase(&mut self, record: u8) {
        (self.erasure, self.next_scan) = (Some(Job::Erase(record)), self.next_scan.min(record));
    }

    pub fn summary(&self, record: u8) -> Summary {
        Summary(self.summaries.get(usize::from(record)).copied().unwrap_or(0))
    }

    /// Whether saving the open document there would destroy nothing else.
    #[inline(never)]
    pub fn is_safe(&self, record: u8) -> bool {
        record == self.own_record || self.summary(record) == Summary::EMPTY
    }

    pub const fn is_foreign(&self) -> bool {
        self.store.is_foreign()
    }

    /// Saves the kept settings, which have just changed.
    pub fn save_options(&mut self) {
        if self.task == Task::SaveOptions {
            self.store.cancel();
        }
        self.options_changed = !self.declined;
    }

    /// Erases the options, or everything, and reads the memory again.
    pub fn reset(&mut self, everything: bool) {
        let job = if everything || self.is_foreign() { Job::EraseAll } else { Job::Erase(OPTIONS) };
        (self.erasure, self.next_scan) = (Some(job), OPTIONS);
    }

    /// Begins a job for a restore, during which [`work`](Self::work) must not be called. Returns
    /// whether it could.
    pub const fn begin_restoring(&mut self, job: Job) -> bool {
        // With this task, nothing cancels the job.
        self.task = Task::Clear;
        self.store.begin(job).is_ok()
    }

    /// Does a piece of that job, from the snapshot.
    #[inline(always)]
    pub fn poll_restoring(&mut self, board: &mut impl Board) -> Option<Outcome> {
        layout::poll(&mut self.store, board, &mut self.snapshot)
    }

    /// Reads the memory again, after a restore.
    pub const fn rescan(&mut self) {
        (self.next_scan, self.declined, self.own_record) = (OPTIONS, false, OPTIONS);
    }

    /// The player's answer to a proposal to erase. Returns whether a document goes unsaved.
    pub fn answer(&mut self, agreed: bool) -> bool {
        self.erasure = self.proposal.take().filter(|_| agreed);
        self.declined = !agreed && self.is_foreign();
        if agreed {
            self.options_changed = true;
        } else if core::mem::take(&mut self.retrying) {
            return true;
        } else {
            self.options_changed = false;
        }
        false
    }

    /// Forgets a load whose application is closing.
    pub fn cancel_load(&mut self) {
        self.reader = [const { None }; LARGE as usize];
        if self.loading.take().is_some() && self.task == Task::Load {
            self.store.cancel();
        }
    }

    /// Asks for a record to be loaded, and says whether the controls wait for it.
    pub fn load(&mut self, record: u8, waits: bool) {
        self.cancel_load();
        (self.loading, self.load_waits) = (Some(record), waits);
    }

    /// Asks for a record to be saved. The controls wait for all of that, or only for a copy.
    pub fn save(&mut self, record: u8, waits: bool) {
        (self.saving, self.waits) = (Some(record), waits);
    }
}
