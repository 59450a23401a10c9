//! The store, and the order of the steps in each job.

use crate::crc::Crc;
use crate::journal::Cursor;
use crate::layout::{EMPTY, Home};
use crate::{Busy, Eeprom, Job, Layout, Outcome, header};

/// No layout reaches this far.
pub(crate) const NO_ADDRESS: u16 = u16::MAX;

/// In the order that they run. Everything before `Commit` writes only where nothing is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Phase {
    Idle,
    Start,
    Load,
    /// Finds the data's length without its trailing zeros.
    Trim,
    Check,
    /// Blank memory is signed before anything else, or a cut would leave it looking foreign.
    Sign,
    Journal,
    /// Writes what lies beyond the old record straight home.
    Extend,
    Commit,
    /// Foreign memory is signed only now, when its erasure can no longer be lost.
    Adopt,
    Replay,
    Wipe,
    /// Waits for the last write.
    Finish,
}

/// Runs one [`Job`] at a time: [`begin`](Self::begin) it, then [`poll`](Self::poll) until it ends.
#[derive(Clone, Debug)]
pub struct Store<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) phase: Phase,
    pub(crate) foreign: bool,
    pub(crate) job: Job,
    pub(crate) record: u8,
    pub(crate) home: Home,
    /// How far the phase has got.
    pub(crate) index: u16,
    pub(crate) old_length: u8,
    pub(crate) length: u8,
    pub(crate) crc: Crc,
    /// Bytes left in the journal's current copy operation.
    pub(crate) copying: u8,
    pub(crate) skipped: u8,
    pub(crate) changed: bool,
    pub(crate) cursor: Cursor,
    /// The address and the byte of a write that is still to be read back.
    pub(crate) unchecked: (u16, u8),
    /// How a job that is committed will end.
    pub(crate) verdict: Outcome,
}

impl<'a> Store<'a> {
    /// Looks at the memory, which must be ready. Nothing is written, and blank memory needs no
    /// formatting. If a power cut interrupted a job, the store is busy until polling finishes that.
    pub fn open(layout: &'a Layout, eeprom: &mut (impl Eeprom + ?Sized)) -> Self {
        let mut store = Self::unopened(layout);
        store.reopen(layout, eeprom);
        store
    }

    /// A store for a `static`. It takes any memory as foreign until [`reopen`](Self::reopen).
    pub const fn unopened(layout: &'a Layout) -> Self {
        Self {
            layout,
            phase: Phase::Idle,
            foreign: true,
            job: Job::Load(0),
            record: 0,
            home: Home { address: 0, capacity: 0 },
            index: 0,
            old_length: 0,
            length: 0,
            crc: Crc { high: 0, low: 0 },
            copying: 0,
            skipped: 0,
            changed: false,
            cursor: Cursor::UNSET,
            unchecked: (NO_ADDRESS, 0),
            verdict: Outcome::Written,
        }
    }

    /// Like [`open`](Self::open), in place. Any job is forgotten, as in a power cut.
    pub fn reopen(&mut self, layout: &'a Layout, eeprom: &mut (impl Eeprom + ?Sized)) {
        self.layout = layout;
        let signed = header::is_signed(self.layout, eeprom);
        self.foreign = !signed && !header::is_blank(self.layout, eeprom);
        self.phase = Phase::Idle;
        self.forget_writes();
        if signed && eeprom.read(header::STATE) == header::COMMITTED {
            self.record = eeprom.read(header::RECORD);
            self.home = self.layout.home(self.record).unwrap_or_default();
            (self.old_length, self.length) = (EMPTY, eeprom.read(header::RESERVED_LENGTH));
            (self.phase, self.index) = (Phase::Adopt, 0);
        }
    }

    /// Whether the memory holds something else: another program's data, or another version's.
    pub const fn is_foreign(&self) -> bool {
        self.foreign
    }

    /// Whether a job can begin.
    pub const fn is_idle(&self) -> bool {
        matches!(self.phase, Phase::Idle)
    }

    /// Whether the job still uses its buffer. A save lets go of it about halfway.
    pub fn needs_buffer(&self) -> bool {
        !self.is_idle() && self.phase < Phase::Commit
    }

    /// An idle store of the same memory, for loading one record while this one saves another.
    #[must_use]
    pub fn reader(&self) -> Self {
        Self { phase: Phase::Idle, ..self.clone() }
    }

    /// Begins a job.
    ///
    /// # Errors
    /// [`Busy`].
    pub const fn begin(&mut self, job: Job) -> Result<(), Busy> {
        if !self.is_idle() {
            return Err(Busy);
        }
        (self.job, self.phase) = (job, Phase::Start);
        Ok(())
    }

    /// Abandons the job if it still [needs its buffer](Self::needs_buffer). No record changes.
    pub fn cancel(&mut self) {
        if self.needs_buffer() {
            self.phase = Phase::Idle;
        }
    }

    /// Does a little of the job, and returns its outcome once. Each call reads a few dozen bytes at
    /// most, and starts at most one write.
    ///
    /// Give it the same buffer, unchanged, for as long as it [needs](Self::needs_buffer) it.
    pub fn poll(
        &mut self,
        eeprom: &mut (impl Eeprom + ?Sized),
        buffer: &mut [u8],
    ) -> Option<Outcome> {
        if self.is_idle() || !eeprom.is_ready() {
            return None;
        }
        let phase = self.phase;
        let outcome = match phase {
            Phase::Start => self.start(eeprom),
            Phase::Load => self.load(eeprom, buffer),
            _ if self.write_has_failed(eeprom) => Some(Outcome::NotKept),
            _ => self.save(eeprom, buffer),
        };
        if self.phase != phase {
            (self.index, self.copying, self.skipped) = (0, 0, 0);
            self.cursor = Cursor::new(self.layout);
        }
        if outcome.is_some() {
            self.phase = Phase::Idle;
        }
        outcome
    }

    /// Finishes any job under way, and then does all of `job`. This waits for the EEPROM.
    ///
    /// A job under way that still [needs its buffer](Self::needs_buffer) is cancelled.
    pub fn run(
        &mut self,
        job: Job,
        eeprom: &mut (impl Eeprom + ?Sized),
        buffer: &mut [u8],
    ) -> Outcome {
        self.cancel();
        while self.begin(job).is_err() {
            self.poll(eeprom, &mut []);
        }
        loop {
            if let Some(outcome) = self.poll(eeprom, buffer) {
                return outcome;
            }
        }
    }

    const fn forget_writes(&mut self) {
        (self.unchecked.0, self.verdict) = (NO_ADDRESS, Outcome::Written);
    }

    fn start(&mut self, eeprom: &mut (impl Eeprom + ?Sized)) -> Option<Outcome> {
        (self.record, self.phase) = match self.job {
            Job::Load(record) => (record, Phase::Load),
            Job::Save(record) => (record, Phase::Trim),
            Job::Erase(record) => (record, Phase::Journal),
            Job::EraseAll => {
                (header::ALL_RECORDS, if self.foreign { Phase::Commit } else { Phase::Sign })
            }
        };
        (self.length, self.changed) = (EMPTY, false);
        self.forget_writes();
        if self.job == Job::EraseAll {
            return None;
        }
        let Some(home) = self.layout.home(self.record) else { return Some(Outcome::NoSuchRecord) };
        (self.home, self.old_length) = (home, eeprom.read(home.address));
        (self.foreign && self.phase != Phase::Load).then_some(Outcome::Foreign)
    }
}
