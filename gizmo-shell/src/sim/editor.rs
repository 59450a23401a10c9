//! What an editor on a computer does to a device that is playing.

use gizmo_storage::Outcome;

use super::Simulator;
use crate::app::{App, Laptop};
use crate::edition::{Edition, Running};
use crate::image::{Image, WriteError};
use crate::layout::{OPTIONS_BYTES, Record};

impl<E: Edition> Simulator<E> {
    /// The settings in force, in the form of [`Record::Options`].
    pub fn settings_in_force(&self) -> &[u8] {
        &self.device.cx.settings.live
    }

    /// Puts such settings in force, without saving them.
    pub fn put_in_force(&mut self, settings: &[u8]) {
        (self.device.cx.settings.live, self.device.cx.stale) = (padded(settings), true);
        self.catch_up();
    }

    /// The slot that the running application has open.
    pub fn running_slot(&self) -> Option<u8> {
        self.running().and(self.device.cx.own_slot())
    }

    /// Whether something has been entered on the panel that has never been saved.
    pub fn has_unsaved_work(&mut self) -> bool {
        self.device.has_unsaved_work()
    }

    /// Whether a load or a save is under way.
    pub fn is_saving(&self) -> bool {
        self.device.cx.memory.is_busy(self.board())
    }

    /// Replaces a record at once, or with no `data` empties it. If it is playing, the change is heard,
    /// beside any that have been made on the panel. A save that is under way is finished first.
    ///
    /// # Errors
    /// [`WriteError`], and the record is as it was.
    pub fn write(&mut self, record: Record, data: &[u8]) -> Result<(), WriteError> {
        self.hurry_memory();
        let mut image = Image::<E>::blank(self.board().size);
        image = Image::from_bytes(self.eeprom().into()).unwrap_or(image);
        let old = image.read(record).into_data();
        if data.is_empty() { image.erase(record) } else { image.write(record, data) }?;
        self.device.board().eeprom = image.into_bytes();

        let (cx, first) = (&mut self.device.cx, data.first().copied());
        cx.memory.open(cx.output.outlet.board_mut());
        let outcome = if first.is_some() { Outcome::Loaded } else { Outcome::Empty };
        cx.memory.summarize(record.number(), outcome, first.unwrap_or(0));
        if record == Record::Options {
            cx.settings.kept = padded(data);
        } else {
            self.follow_record(record, &old, data);
        }
        self.catch_up();
        Ok(())
    }

    fn hurry_memory(&mut self) {
        loop {
            self.device.board().eeprom_ready = 0;
            if !self.device.work_memory() {
                return;
            }
        }
    }

    fn follow_record(&mut self, record: Record, old: &[u8], new: &[u8]) {
        self.device.have_rack_read();
        let (cx, place) = (&self.device.cx, self.device.cx.pages.root_index());
        let is_own = self.running_slot().map(Record::Slot) == Some(record);
        if cx.screen.is_none() {
            return;
        } else if is_own && !new.first().is_some_and(|&first| E::Running::opens(place, first)) {
            return self.go_to_root();
        } else if is_own || E::Running::needed_by(place, &cx.settings) == Some(record) {
            for (index, byte) in self.device.app.document(false).iter_mut().enumerate() {
                let [old, new] = [old, new].map(|data| data.get(index).copied().unwrap_or(0));
                *byte = *byte & !(old ^ new) | new & (old ^ new);
            }
        }
        self.device.app.follow_edit(&mut self.device.cx);
    }
}

fn padded(settings: &[u8]) -> [u8; OPTIONS_BYTES] {
    core::array::from_fn(|index| settings.get(index).copied().unwrap_or(0))
}
