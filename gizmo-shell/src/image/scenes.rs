//! The scenes in a copy of a board's EEPROM.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Contents, Image, Record, WriteError};
use crate::catalog;
use crate::edition::Edition;
use crate::layout::SLOT_BYTES;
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
}

impl<E: Edition> Image<E> {
    /// A scene, with each of its settings that is not the default.
    ///
    /// # Errors
    /// [`SceneError`].
    pub fn scene(&self, number: u8) -> Result<Scene, SceneError> {
        let slot = self.padded(Slots(&self.first_bytes()).find(number)?);
        let cell = slot[scene::offset(number)..].first_chunk().ok_or(SceneError::Damaged)?;
        let mut settings = Settings::new();
        let (launch, live) = scene::read(cell, &settings.live);
        settings.live = live;
        let name = |place: u8| E::APPS.get(usize::from(place)).map(|app| app.name.into());
        let app =
            launch.place.map(|place| name(place).ok_or(SceneError::UnknownApp)).transpose()?;
        let values = catalog::keys::<E>().map(|key| (key, key.value_in(&settings)));
        let changed = values.filter(|(key, value)| *value != key.default_value());
        let settings = changed.map(|(key, value)| (key.name().into(), value)).collect();
        Ok(Scene { app, slot: launch.slot, settings })
    }

    /// Saves a scene, and returns the slot that has it. Settings that it doesn't name are as the saved
    /// options have them.
    ///
    /// # Errors
    /// [`WriteError`].
    pub fn write_scene(&mut self, number: u8, scene: &Scene) -> Result<Record, WriteError> {
        let mut settings = self.settings();
        for (key, value) in &scene.settings {
            let parts = catalog::key::<E>(key).and_then(|key| key.parse(value));
            for (setting, value) in parts.map_err(WriteError::Setting)? {
                settings.set(setting.0, value);
            }
        }
        if let Some(slot) = scene.slot.filter(|&slot| slot >= self.size.slots()) {
            return Err(WriteError::NoSuchRecord(Record::Slot(slot)));
        }
        let (record, bytes) =
            self.with_scene(number, scene, &settings).map_err(WriteError::Scene)?;
        self.write(record, &bytes).map(|()| record)
    }

    fn with_scene(
        &self,
        number: u8,
        scene: &Scene,
        settings: &Settings,
    ) -> Result<(Record, Vec<u8>), SceneError> {
        let place = |name: &String| {
            let place = E::APPS.iter().position(|app| app.name.eq_ignore_ascii_case(name));
            place.map(|place| place as u8).ok_or(SceneError::UnknownApp)
        };
        let launch = Launch { place: scene.app.as_ref().map(place).transpose()?, slot: scene.slot };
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
