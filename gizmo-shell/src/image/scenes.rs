//! The scenes in a copy of a board's EEPROM.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Contents, Image, Record, WriteError};
use crate::catalog;
use crate::edition::Edition;
use crate::layout::{EepromSize, SLOT_BYTES};
use crate::memory::Summary;
use crate::scene::{self, Launch, SceneError, Slots};
use crate::settings::Settings;

/// A scene, in the words of a command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scene {
    /// The application that it runs.
    pub app: Option<String>,
    /// The slot that this plays.
    pub slot: Option<u8>,
    /// Keys and their values.
    pub settings: Vec<(String, String)>,
}

impl Scene {
    /// How many a memory holds, numbered from 0.
    pub const COUNT: u8 = scene::COUNT;

    /// The numbers of those in a slot with these contents, unless it holds something else.
    pub fn held_by(slot: &[u8]) -> Option<impl Iterator<Item = u8> + use<>> {
        let held = scene::held_by(Summary(*slot.first()?))?;
        Some((0..Self::COUNT).filter(move |number| held >> number & 1 != 0))
    }

    /// One of those, with each of its settings that is not the default.
    ///
    /// # Errors
    /// [`SceneError`].
    pub fn read<E: Edition>(slot: &[u8], number: u8) -> Result<Self, SceneError> {
        if !Self::held_by(slot).is_some_and(|mut held| held.any(|held| held == number)) {
            return Err(SceneError::Empty);
        }
        let cell =
            core::array::from_fn(|at| slot.get(scene::offset(number) + at).copied().unwrap_or(0));
        let mut settings = Settings::new();
        let (launch, live) = scene::read(&cell, &settings.live);
        settings.live = live;
        let name = |place: u8| E::APPS.get(usize::from(place)).map(|app| app.name.into());
        let app =
            launch.place.map(|place| name(place).ok_or(SceneError::UnknownApp)).transpose()?;
        let values = catalog::keys::<E>().map(|key| (key, key.value_in(&settings)));
        let changed = values.filter(|(key, value)| *value != key.default_value());
        let settings = changed.map(|(key, value)| (key.name().into(), value)).collect();
        Ok(Self { app, slot: launch.slot, settings })
    }

    /// Puts it into a slot's bytes, which are none if that is new. Settings that it doesn't name are
    /// the defaults, and what it plays need not be there yet.
    ///
    /// # Errors
    /// [`WriteError`]. A slot is [full](SceneError::Full) for all scenes but its own three.
    pub fn write<E: Edition>(&self, slot: &mut Vec<u8>, number: u8) -> Result<(), WriteError> {
        let (launch, settings) = self.over::<E>(Settings::new(), EepromSize::Mega)?;
        slot.resize(SLOT_BYTES, 0);
        let first = [slot[0]];
        let room = if number < Self::COUNT {
            Slots(&first).room_for(number)
        } else {
            Err(SceneError::Empty)
        };
        room.and_then(|_| scene::write(slot, number, launch, &settings.live))
            .map_err(WriteError::Scene)
    }

    /// What it runs, and `settings` with its own in force.
    fn over<E: Edition>(
        &self,
        mut settings: Settings,
        size: EepromSize,
    ) -> Result<(Launch, Settings), WriteError> {
        for (key, value) in &self.settings {
            let parts = catalog::key::<E>(key).and_then(|key| key.parse(value));
            for (setting, value) in parts.map_err(WriteError::Setting)? {
                settings.set(setting.0, value);
            }
        }
        if let Some(slot) = self.slot.filter(|&slot| slot >= size.slots()) {
            return Err(WriteError::NoSuchRecord(Record::Slot(slot)));
        }
        let place = |name: &String| {
            let place = E::APPS.iter().position(|app| app.name.eq_ignore_ascii_case(name));
            place.map(|place| place as u8).ok_or(WriteError::Scene(SceneError::UnknownApp))
        };
        Ok((Launch { place: self.app.as_ref().map(place).transpose()?, slot: self.slot }, settings))
    }
}

impl<E: Edition> Image<E> {
    /// A scene, with each of its settings that is not the default.
    ///
    /// # Errors
    /// [`SceneError`].
    pub fn scene(&self, number: u8) -> Result<Scene, SceneError> {
        Scene::read::<E>(&self.padded(Slots(&self.first_bytes()).find(number)?), number)
    }

    /// Saves a scene, and returns the slot that has it. Settings that it doesn't name are as the saved
    /// options have them.
    ///
    /// # Errors
    /// [`WriteError`].
    pub fn write_scene(&mut self, number: u8, scene: &Scene) -> Result<Record, WriteError> {
        let (launch, settings) = scene.over::<E>(self.settings(), self.size)?;
        let (record, bytes) =
            self.with_scene(number, launch, &settings).map_err(WriteError::Scene)?;
        self.write(record, &bytes).map(|()| record)
    }

    fn with_scene(
        &self,
        number: u8,
        launch: Launch,
        settings: &Settings,
    ) -> Result<(Record, Vec<u8>), SceneError> {
        launch.check::<E::Running>(settings, |record| self.summary(record))?;
        if number >= scene::COUNT {
            return Err(SceneError::Empty);
        }
        let record = Slots(&self.first_bytes()).room_for(number)?;
        let mut bytes = self.padded(record);
        scene::write(&mut bytes, number, launch, &settings.live)?;
        Ok((Record::from_number(record), bytes))
    }

    fn summary(&self, record: Record) -> Summary {
        match self.read(record) {
            Contents::Data(data) => Summary(data.first().copied().unwrap_or(0)),
            Contents::Damaged => Summary::DAMAGED,
            Contents::Empty => Summary::EMPTY,
        }
    }

    fn first_bytes(&self) -> Vec<u8> {
        (0..self.size.slots()).map(|slot| self.summary(Record::Slot(slot)).0).collect()
    }

    fn padded(&self, record: u8) -> Vec<u8> {
        let mut bytes = match self.read(Record::from_number(record)) {
            Contents::Data(data) => data,
            _ => Vec::new(),
        };
        bytes.resize(SLOT_BYTES, 0);
        bytes
    }
}
