//! Loading and saving the application's [document](crate::App::document), and choosing where.

use core::num::NonZeroU8;

use gizmo_ui::{Dial, Rom, rom, text};

use super::Services;
use crate::board::Board;
use crate::layout::{ARPEGGIO_COUNT, EepromSize, FIRST_ARPEGGIO, FIRST_SLOT, OPTIONS, Record};
use crate::memory::{Content, Summary};
use crate::output::Home;
use crate::pages::Prompt;
use crate::scene::Slots;
use crate::settings::{Spec, Style};
use crate::sizes::LARGE;

const LAST_SLOT: i16 = EepromSize::Mega.slots() as i16 - 1;
const SLOT_OR_NONE: Rom<Spec> = rom!(Spec = Spec::optional(0, LAST_SLOT));
const LOAD_FROM: Rom<Spec> = rom!(Spec = Spec::optional(0, LAST_SLOT).styled(Style::Slot));
const SAVE_TO: Rom<Spec> = rom!(Spec = Spec::range(0, LAST_SLOT).styled(Style::Slot));
const ARPEGGIOS: Rom<Spec> = rom!(Spec = Spec::range(0, ARPEGGIO_COUNT as i16 - 1));

/// What an application is to do with a slot that has been loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opened {
    /// Show its document, and play it if a scene or a command line asked for that.
    Own {
        /// Whether one did.
        plays: bool,
    },
    /// Begin a new document, since the slot has none of its kind.
    Empty,
}

/// # Storage
///
/// A document's *own* slot is the one that it may replace without asking.
impl<H: Home> Services<H> {
    /// How big this board's memory is.
    #[inline(always)]
    pub fn eeprom_size(&self) -> EepromSize {
        self.board().eeprom_size()
    }

    /// Asks which slot to load, marking those that hold `own`. The answer is an `Option<u8>`.
    #[inline(always)]
    pub fn ask_slot_to_load(&mut self, own: Content, then: impl Into<u8>) {
        self.ask_where_to_load(own, then.into());
    }

    /// Asks for a slot or none, by number alone.
    pub fn ask_slot(&mut self, slot: Option<u8>, then: impl Into<u8>) {
        self.ask_slot_among(SLOT_OR_NONE, slot.map_or(-1, i16::from), then.into());
    }

    /// Asks which slot to save to. It offers the document's own, or else the first empty one, and
    /// answers with any other that is full only if the player is sure.
    pub fn ask_slot_to_save(&mut self, own: Content, then: impl Into<u8>) {
        self.ask_where_to_save(SAVE_TO, FIRST_SLOT, self.eeprom_size().slots(), then.into());
        self.question.own = own;
    }

    /// Asks which arpeggio to save to, likewise.
    pub fn ask_arpeggio_to_save(&mut self, then: impl Into<u8>) {
        self.ask_where_to_save(ARPEGGIOS, FIRST_ARPEGGIO, ARPEGGIO_COUNT, then.into());
    }

    /// Loads a record into the document, while the controls wait.
    /// [`App::loaded`](crate::App::loaded) follows.
    #[inline(always)]
    pub fn load(&mut self, record: Record) {
        self.load_number(record.number());
    }

    /// Loads a slot for [`App::launch`](crate::App::launch), to be played at once.
    pub fn load_to_play(&mut self, slot: u8) {
        self.load(Record::Slot(slot));
        self.plays_when_loaded.fill(true);
    }

    /// Judges the `content` of a slot that was loaded for [`ask_slot_to_load`](Self::ask_slot_to_load),
    /// and makes one of the right kind the document's own. With `None`, the player has been told
    /// what is wrong.
    #[inline(always)]
    pub fn open_slot(
        &mut self,
        content: Content,
        own: Content,
        then: impl Into<u8>,
    ) -> Option<Opened> {
        let plays = matches!(self.plays_when_loaded.first(), Some(true));
        if content == own {
            self.memory.own_record = self.memory.reported();
            return Some(Opened::Own { plays });
        } else if plays {
            self.notify(content.name());
        } else if content == Content::DAMAGED {
            self.ask_slot_to_load(own, then);
            self.notify(text!("DAMAGED"));
        } else {
            return Some(Opened::Empty);
        }
        None
    }

    /// Like [`load`](Self::load), but unnoticed, for a second buffer that is not in use yet.
    pub fn preload(&mut self, record: Record) {
        self.memory.load(record.number(), false);
    }

    /// Forgets a load that has not ended.
    pub fn cancel_load(&mut self) {
        self.memory.cancel_load();
    }

    /// Saves the document, while the controls wait and the music plays on.
    /// [`App::saved`](crate::App::saved) follows if it worked.
    #[inline(always)]
    pub fn save(&mut self, record: Record) {
        self.save_number(record.number(), true);
    }

    /// Saves the document to a slot, which from now on is its own. With RAM for a copy, the controls
    /// wait only until that is made.
    pub fn save_to_slot(&mut self, slot: u8) {
        self.set_own_slot(Some(slot));
        self.save_number(self.memory.own_record, !LARGE);
    }

    /// Whether the document is being saved, or the player is choosing where to.
    pub fn is_saving(&self) -> bool {
        self.memory.holds_document()
            || (self.dialled().is_some() && self.question.first_record.is_some())
    }

    /// Makes any slot the document's own, or none.
    pub fn set_own_slot(&mut self, slot: Option<u8>) {
        self.memory.own_record = slot.map_or(OPTIONS, |slot| Record::Slot(slot).number());
        self.memory.has_checkpoint.fill(false);
    }

    /// Makes the record that was just loaded the document's own.
    pub const fn own_what_was_loaded(&mut self) {
        self.memory.own_record = self.memory.reported();
    }

    /// Whether a record has anything in it that is not damaged.
    #[inline(never)]
    pub fn holds(&self, record: Record) -> bool {
        ![Summary::EMPTY, Summary::DAMAGED].contains(&self.memory.summary(record.number()))
    }

    /// Empties a record.
    pub fn erase(&mut self, record: Record) {
        self.memory.erase(record.number());
        if self.memory.own_record == record.number() {
            self.memory.own_record = OPTIONS;
        }
    }

    /// Keeps a copy of the document for [`undo`](Self::undo), until the next save. Only a Mega has the
    /// RAM, and not while it is saving.
    #[inline(never)]
    pub fn checkpoint(&mut self, document: &[u8]) {
        self.memory.checkpoint(document);
    }

    /// Whether there is such a copy.
    pub fn can_undo(&self) -> bool {
        self.memory.has_checkpoint.contains(&true)
    }

    /// Swaps the document with it, so that doing so again undoes this.
    #[inline(never)]
    pub fn undo(&mut self, document: &mut [u8]) {
        let pairs = document.iter_mut().zip(&mut self.memory.snapshot);
        let can = self.memory.has_checkpoint.contains(&true);
        pairs.filter(|_| can).for_each(|(own, copy)| core::mem::swap(own, copy));
    }

    pub(crate) fn own_slot(&self) -> Option<u8> {
        self.memory.own_record.checked_sub(FIRST_SLOT)
    }

    pub(crate) fn slots(&self) -> Slots<'_> {
        Slots(self.memory.slots(self.eeprom_size()))
    }

    /// Asks for any slot that there is.
    pub(crate) fn ask_any_slot(&mut self, reply: u8) {
        self.ask_number(SAVE_TO, 0, reply);
        self.question.dial = Dial::new(0, i16::from(self.eeprom_size().slots()) - 1, 0);
    }

    fn load_number(&mut self, record: u8) {
        self.plays_when_loaded.fill(false);
        self.memory.load(record, true);
        self.offer_prompt(Prompt::Wait);
    }

    fn save_number(&mut self, record: u8, waits: bool) {
        self.memory.save(record, waits);
        self.offer_prompt(Prompt::Wait);
    }

    #[inline(always)]
    fn ask_slot_among(&mut self, spec: Rom<Spec>, slot: i16, reply: u8) {
        self.ask_number(spec, slot, reply);
        self.question.dial = Dial::new(-1, i16::from(self.eeprom_size().slots()) - 1, slot);
    }

    #[inline(never)]
    fn ask_where_to_load(&mut self, own: Content, reply: u8) {
        self.ask_slot_among(LOAD_FROM, 0, reply);
        self.question.own = own;
    }

    #[inline(never)]
    fn ask_where_to_save(&mut self, spec: Rom<Spec>, first: u8, count: u8, reply: u8) {
        let mut offer = self.memory.own_record.wrapping_sub(first);
        if offer >= count {
            offer = (0..count).find(|&index| self.memory.is_safe(first + index)).unwrap_or(0);
        }
        self.ask_number(spec, 0, reply);
        self.question.dial = Dial::new(0, i16::from(count) - 1, offer.into());
        self.question.first_record = NonZeroU8::new(first);
    }
}
