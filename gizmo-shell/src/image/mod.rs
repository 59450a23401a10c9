//! A copy of a board's EEPROM, read and written by record and by setting.

mod scenes;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use gizmo_storage::{Job, Outcome, Store};
use midi_wire::{Channel, U7};

pub use self::scenes::Scene;
use crate::catalog::{self, SettingError};
use crate::edition::Edition;
pub use crate::layout::Record;
use crate::layout::{self, ARPEGGIO_COUNT, EepromSize, FIRST_VERSION, LATEST_VERSION, OPTIONS};
pub use crate::scene::SceneError;
use crate::settings::{FIRST_NRPN, KNOBS, Settings};

/// What a [`Record`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Nothing. So does every record of a foreign image, and one that the board doesn't have.
    Empty,
    /// Something that fails its check.
    Damaged,
    /// These bytes, and then zeros.
    Data(Vec<u8>),
}

impl Contents {
    /// Its bytes, which are none if it is empty or damaged.
    pub fn into_data(self) -> Vec<u8> {
        if let Self::Data(data) = self { data } else { Vec::new() }
    }
}

/// An [`Image`] could not be changed, and is as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteError {
    /// It is another program's, or another version's.
    Foreign,
    /// Its board has no such record.
    NoSuchRecord(Record),
    /// Its board has too little room for these contents of the record.
    TooLong(Record),
    /// The key or the value is wrong.
    Setting(SettingError),
    /// A scene could not be saved, or could not be recalled if it were.
    Scene(SceneError),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("the memory is not this version of Gizmo's"),
            Self::NoSuchRecord(record) => write!(f, "this board has no {record}"),
            Self::TooLong(record) => write!(f, "this board has too little room for {record}"),
            Self::Setting(error) => error.fmt(f),
            Self::Scene(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for WriteError {}

/// An EEPROM image is not the size of either board's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrongSize(pub usize);

impl fmt::Display for WrongSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mega, uno) = (EepromSize::Mega.bytes(), EepromSize::Uno.bytes());
        write!(f, "it has {} bytes, but a Mega's EEPROM has {mega} and an Uno's {uno}", self.0)
    }
}

impl core::error::Error for WrongSize {}

/// The bytes of a Mega's or an Uno's EEPROM, and the edition that names its settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image<E> {
    size: EepromSize,
    bytes: Vec<u8>,
    edition: PhantomData<E>,
}

impl<E: Edition> Image<E> {
    /// A new board's.
    pub fn blank(size: EepromSize) -> Self {
        Self { size, bytes: vec![0xFF; size.bytes().into()], edition: PhantomData }
    }

    /// Takes any bytes of the right length. A save that was cut short reads as finished.
    ///
    /// # Errors
    /// [`WrongSize`].
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, WrongSize> {
        let size = EepromSize::from_bytes(bytes.len()).ok_or(WrongSize(bytes.len()))?;
        Ok(Self { size, bytes, edition: PhantomData })
    }

    /// The bytes, as they would be on the board.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The same, to keep.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Which board's it is.
    pub const fn size(&self) -> EepromSize {
        self.size
    }

    /// Whether it is another program's, or another version's.
    pub fn is_foreign(&self) -> bool {
        store_of(self.size, &mut self.bytes.clone()).is_foreign()
    }

    /// The records that its board has: the options, the arpeggios and the slots.
    pub fn records(&self) -> impl Iterator<Item = Record> + use<E> {
        let arpeggios = (0..ARPEGGIO_COUNT).map(Record::Arpeggio);
        let slots = (0..self.size.slots()).map(Record::Slot);
        [Record::Options].into_iter().chain(arpeggios).chain(slots)
    }

    /// What a record holds.
    pub fn read(&self, record: Record) -> Contents {
        let mut data = vec![0; self.capacity(record).unwrap_or(0)];
        match self.clone().run(Job::Load(record.number()), &mut data) {
            Outcome::Loaded => Contents::Data(trimmed(&data).into()),
            Outcome::Damaged => Contents::Damaged,
            _ => Contents::Empty,
        }
    }

    /// Replaces a record. Options that are beyond an Uno are left out.
    ///
    /// # Errors
    /// [`WriteError`].
    pub fn write(&mut self, record: Record, data: &[u8]) -> Result<(), WriteError> {
        let mut data = self.fitted(record, data)?;
        // Saving to an empty record needs no room in the journal.
        self.erase(record)?;
        self.run(Job::Save(record.number()), &mut data);
        Ok(())
    }

    /// Makes a record empty.
    ///
    /// # Errors
    /// [`WriteError`].
    pub fn erase(&mut self, record: Record) -> Result<(), WriteError> {
        match self.run(Job::Erase(record.number()), &mut []) {
            Outcome::Foreign => Err(WriteError::Foreign),
            Outcome::NoSuchRecord => Err(WriteError::NoSuchRecord(record)),
            _ => Ok(()),
        }
    }

    /// A setting's saved value, spelled as [`set`](Self::set) takes it. Damaged options read as the
    /// defaults.
    ///
    /// # Errors
    /// [`SettingError::UnknownKey`].
    pub fn get(&self, key: &str) -> Result<String, SettingError> {
        Ok(catalog::key::<E>(key)?.value_in(&self.settings()))
    }

    /// Every setting with its saved value, which is much quicker than asking for each.
    pub fn values(&self) -> impl Iterator<Item = (catalog::Key, String)> + use<E> {
        let settings = self.settings();
        catalog::keys::<E>().map(move |key| (key, key.value_in(&settings)))
    }

    /// The channel and the controller of each learned knob, and its setting if this edition has that.
    pub fn knobs(&self) -> Vec<(Channel, U7, Option<catalog::Key>)> {
        let settings = self.settings();
        let key =
            |number| catalog::keys::<E>().find(|key| key.nrpns().contains(&(FIRST_NRPN + number)));
        let knobs = (0..KNOBS).filter_map(|index| settings.knob(index));
        knobs.map(|knob| (knob.channel, knob.controller, key(knob.setting))).collect()
    }

    /// Saves a setting. One that is beyond an Uno's options keeps its default there.
    ///
    /// # Errors
    /// [`WriteError`].
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), WriteError> {
        let parts = catalog::key::<E>(key).and_then(|key| key.parse(value));
        let mut settings = self.settings();
        for (setting, value) in parts.map_err(WriteError::Setting)? {
            settings.keep(setting.0, value);
        }
        self.write(Record::Options, &settings.kept)
    }

    /// `data` as this board would read it back.
    pub(crate) fn fitted(&self, record: Record, data: &[u8]) -> Result<Vec<u8>, WriteError> {
        let capacity = self.capacity(record).ok_or(WriteError::NoSuchRecord(record))?;
        let data = trimmed(data);
        if data.len() > capacity && record != Record::Options {
            return Err(WriteError::TooLong(record));
        }
        Ok(trimmed(&data[..data.len().min(capacity)]).into())
    }

    /// Does a job as the board would.
    pub(crate) fn run(&mut self, job: Job, buffer: &mut [u8]) -> Outcome {
        let bytes = self.bytes.as_mut_slice();
        let mut store = store_of(self.size, bytes);
        while store.begin(job).is_err() {
            store.poll(bytes, &mut []);
        }
        loop {
            if let Some(outcome) = layout::poll(&mut store, bytes, buffer) {
                return outcome;
            }
        }
    }

    /// The earliest version of the format in which a Mega can hold its options.
    pub(crate) fn version_needed(&self) -> u8 {
        let room = EepromSize::Mega.layout().capacity(OPTIONS).map_or(0, usize::from);
        match self.read(Record::Options) {
            Contents::Data(options) if options.len() > room => LATEST_VERSION,
            _ => FIRST_VERSION,
        }
    }

    fn capacity(&self, record: Record) -> Option<usize> {
        self.size.capacity(record.number()).map(usize::from)
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::new();
        self.clone().run(Job::Load(OPTIONS), &mut settings.kept);
        settings.restore();
        settings
    }
}

pub(crate) fn store_of(size: EepromSize, bytes: &mut [u8]) -> Store<'static> {
    let mut store = Store::unopened(size.layout());
    layout::open(&mut store, size, bytes);
    store
}

fn trimmed(data: &[u8]) -> &[u8] {
    &data[..data.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
}
