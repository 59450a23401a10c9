//! Work that can wait for a quiet moment: the memory, and ending notes that passed.

use gizmo_ui::text;
use midi_wire::Merger;

use super::Device;
use crate::app::App;
use crate::backup::DeviceState;
use crate::board::Board;
use crate::edition::Edition;
use crate::layout::{OPTIONS, Record};
use crate::memory::{Report, Summary};
use crate::output::Rack;
use crate::pages::Prompt;
use crate::services::Services;
use crate::sizes::EXTRAS;

impl<B: Board, E: Edition> Device<B, E> {
    #[inline]
    pub(crate) fn has_chores(&mut self) -> bool {
        self.backup.first().is_some_and(|backup| backup.is_busy())
            || self.cx.memory.is_busy(self.cx.board())
            || self.board().fast_path(|fast| fast.outputs.any(Merger::is_releasing))
            || self.has_scene_to_save()
            || self.extras.first().is_some_and(|extras| extras.rack_reads)
    }

    /// Does one short piece, and returns whether it could.
    #[inline(never)]
    pub(crate) fn do_chore(&mut self) -> bool {
        if self.board().fast_path(|fast| fast.outputs.tidy()) {
            self.board().wake_fast_path();
            return true;
        }
        let state =
            DeviceState { is_booting: self.is_booting(), control_channel: self.control_channel };
        if let Some(backup) = self.backup.first_mut()
            && (backup.is_busy() || backup.has_eeprom())
        {
            let can = backup.is_busy() && self.cx.board_mut().is_ready();
            if can {
                backup.work(&mut self.cx, state);
            }
            return can;
        }
        if EXTRAS && self.board().is_ready() {
            if self.let_rack_read() {
                return true;
            } else if self.has_scene_to_save() && !self.cx.memory.is_busy(self.cx.board()) {
                self.save_scene();
                return true;
            }
        }
        self.work_memory()
    }

    /// One of their records may have changed.
    pub(crate) fn have_rack_read(&mut self) {
        self.extras.iter_mut().for_each(|extras| extras.rack_reads = true);
    }

    /// Has the effects read their records if they are to, and says so. The EEPROM must be ready.
    pub(super) fn let_rack_read(&mut self) -> bool {
        let reads =
            self.extras.first_mut().is_some_and(|extras| core::mem::take(&mut extras.rack_reads));
        if reads {
            let Services { output, memory, settings, .. } = &mut self.cx;
            E::Rack::read_records(&mut output.chain, settings, |record, buffer| {
                memory.read_part(record.number(), 0, output.outlet.board_mut(), buffer);
            });
        }
        reads
    }

    /// Does one piece of loading or saving, and returns whether it could.
    #[inline]
    pub(crate) fn work_memory(&mut self) -> bool {
        let cx = &mut self.cx;
        if !cx.memory.is_busy(cx.board()) || !cx.board_mut().is_ready() {
            return false;
        }
        let report = cx.memory.work(cx.output.outlet.board_mut(), &mut cx.settings, &mut self.app);
        if matches!(cx.prompt, Prompt::Wait) && !cx.memory.holds_controls() {
            cx.show_prompt(Prompt::None);
        }
        if let Some(report) = report {
            // The scenes that a Program Change recalls may have changed.
            cx.stale |= EXTRAS && report != Report::Loaded;
            self.act_on(report);
            self.settle();
        }
        true
    }

    /// Tells the player that what was saved has not been kept. A board whose [`Eeprom`](gizmo_storage::Eeprom)
    /// is an image in RAM calls it if that could not be stored.
    #[inline(always)]
    pub fn report_failed_save(&mut self) {
        self.cx.show_prompt(Prompt::Notice(text!("SAVE FAILED")));
    }

    fn act_on(&mut self, report: Report) {
        let (number, cx) = (self.cx.memory.reported(), &mut self.cx);
        match report {
            Report::Scanned => {
                if number == OPTIONS {
                    cx.settings.restore();
                    cx.stale = true;
                }
                if cx.memory.summary(number) == Summary::DAMAGED {
                    cx.prompt = Prompt::Notice(match Record::from_number(number) {
                        Record::Options => text!("OPTIONS DAMAGED"),
                        Record::Arpeggio(_) => text!("ARPEGGIO DAMAGED"),
                        Record::Slot(_) => text!("SLOT DAMAGED"),
                    });
                }
            }
            Report::Loaded => self.app.loaded(self.content(number), &mut self.cx),
            Report::Saved => self.app.saved(Record::from_number(number), cx),
            Report::NotKept => self.report_failed_save(),
            Report::Foreign => {
                cx.show_prompt(Prompt::Erase(text!("OLD MEMORY: HOLD SELECT TO ERASE")))
            }
            Report::NoRoom => {
                cx.show_prompt(Prompt::Erase(text!("FULL: HOLD SELECT TO OVERWRITE")))
            }
        }
    }
}
