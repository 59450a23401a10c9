//! Loading and saving in the background: the requests, and a summary of what is stored.

mod layout;
mod work;

use gizmo_storage::{Job, Store};

pub use self::layout::EepromSize;
pub(crate) use self::layout::*;
pub(crate) use self::work::Report;
use crate::context::Context;
use crate::pages::Prompt;
use crate::{Board, buffer_size};

const RECORDS: usize = FIRST_SLOT as usize + EepromSize::Mega.slots() as usize;

/// Whether there is RAM for a copy of what is being saved, so that editing can go on meanwhile.
const SNAPSHOT_BYTES: usize = buffer_size(SLOT_BYTES, 0);

/// What a record holds, as far as a menu needs to know: its first byte. Documents never begin with
/// either of the two values here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Summary(pub u8);

impl Summary {
    pub const EMPTY: Self = Self(0);
    pub const DAMAGED: Self = Self(u8::MAX);
}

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
    /// The save of `record` was refused, and begins again unless the player declines.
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
    #[cfg(feature = "large-buffers")]
    reader: Option<Store<'static>>,
    snapshot: [u8; SNAPSHOT_BYTES],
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
            #[cfg(feature = "large-buffers")]
            reader: None,
            snapshot: [0; SNAPSHOT_BYTES],
        }
    }

    pub fn open(&mut self, board: &mut impl Board) {
        self.store.reopen(board.eeprom_size().layout(), board);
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

    /// Lends the store for a restore, during which [`work`](Self::work) must not be called.
    #[cfg(feature = "backup")]
    pub const fn lend_store(&mut self) -> &mut Store<'static> {
        // With this task, nothing cancels the borrower's job.
        self.task = Task::Clear;
        &mut self.store
    }

    /// Reads the memory again, after a restore.
    #[cfg(feature = "backup")]
    pub const fn rescan(&mut self) {
        (self.next_scan, self.declined, self.own_record) = (OPTIONS, false, OPTIONS);
    }

    /// The player's answer to [`Prompt::Erase`]. Returns whether a document goes unsaved.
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
        #[cfg(feature = "large-buffers")]
        self.reader.take();
        if self.loading.take().is_some() && self.task == Task::Load {
            self.store.cancel();
        }
    }
}

impl<B: Board> Context<B> {
    /// How many slots this board has.
    pub fn slot_count(&self) -> u8 {
        self.output.board().eeprom_size().slots()
    }

    /// Loads a record into the application's [document](crate::apps::App::document), while the
    /// controls wait. [`App::loaded`](crate::apps::App::loaded) follows.
    pub fn load(&mut self, record: u8) {
        self.preload(record);
        self.memory.load_waits = true;
        self.offer_prompt(Prompt::Wait);
    }

    /// Like [`load`](Self::load), but unnoticed, for a second buffer that is not in use yet.
    pub fn preload(&mut self, record: u8) {
        self.memory.cancel_load();
        (self.memory.loading, self.memory.load_waits) = (Some(record), false);
    }

    /// Saves the application's document, while the controls wait and the music plays on.
    /// [`App::saved`](crate::apps::App::saved) follows if it worked.
    pub fn save(&mut self, record: u8) {
        self.save_in_background(record);
        self.memory.waits = true;
    }

    /// Like [`save`](Self::save), but with RAM for a copy the controls wait only until that is made.
    pub fn save_in_background(&mut self, record: u8) {
        (self.memory.saving, self.memory.waits) = (Some(record), SNAPSHOT_BYTES == 0);
        self.offer_prompt(Prompt::Wait);
    }
}
