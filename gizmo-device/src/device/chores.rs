//! Work that can wait for a quiet moment: the memory, and ending notes that passed.

use gizmo_ui::text;

use super::Device;
use crate::Board;
use crate::memory::{self, Report, Summary};
use crate::pages::Prompt;

impl<B: Board> Device<B> {
    #[inline]
    pub(crate) fn has_chores(&mut self) -> bool {
        #[cfg(feature = "backup")]
        if self.backup.is_busy() {
            return true;
        }
        self.cx.memory.is_busy(self.cx.output.board())
            || self.board().fast_path(|fast| fast.merger.is_releasing())
    }

    /// Does one short piece, and returns whether it could.
    #[inline(never)]
    pub(crate) fn do_chore(&mut self) -> bool {
        if self.board().fast_path(|fast| fast.merger.tidy()) {
            self.board().wake_fast_path();
            return true;
        }
        #[cfg(feature = "backup")]
        if self.backup.is_busy() || self.backup.has_eeprom() {
            let can = self.backup.is_busy() && self.board().is_ready();
            if can {
                let (is_booting, control_channel) = (self.is_booting(), self.control_channel);
                self.backup
                    .work(&mut self.cx, crate::backup::DeviceState { is_booting, control_channel });
            }
            return can;
        }
        let cx = &mut self.cx;
        if !cx.memory.is_busy(cx.output.board()) || !cx.output.board_mut().is_ready() {
            return false;
        }
        let report = cx.memory.work(cx.output.board_mut(), &mut cx.settings, &mut self.app);
        if cx.prompt == Prompt::Wait && !cx.memory.holds_controls() {
            cx.show_prompt(Prompt::None);
        }
        if let Some(report) = report {
            self.act_on(report);
            self.settle();
        }
        true
    }

    fn act_on(&mut self, report: Report) {
        let (record, cx) = (self.cx.memory.reported(), &mut self.cx);
        let summary = cx.memory.summary(record);
        match report {
            Report::Scanned => {
                if record == memory::OPTIONS {
                    cx.settings.restore();
                    cx.stale = true;
                }
                if summary == Summary::DAMAGED {
                    cx.prompt = Prompt::Notice(match record {
                        memory::OPTIONS => text!("OPTIONS DAMAGED"),
                        memory::FIRST_ARPEGGIO..memory::FIRST_SLOT => text!("ARPEGGIO DAMAGED"),
                        _ => text!("SLOT DAMAGED"),
                    });
                }
            }
            Report::Loaded => self.app.loaded(summary, cx),
            Report::Saved => self.app.saved(cx),
            Report::Foreign => {
                cx.show_prompt(Prompt::Erase(text!("OLD MEMORY: HOLD SELECT TO ERASE")))
            }
            Report::NoRoom => {
                cx.show_prompt(Prompt::Erase(text!("FULL: HOLD SELECT TO OVERWRITE")))
            }
        }
    }
}
