//! What the arpeggiator, the recorder and the two sequencers do alike.

use gizmo_apps::passes::{Schedule, Stop};
use gizmo_apps::sequencer::Cue;
use gizmo_clock::NoteSpeed;
use gizmo_shell::prelude::*;
use gizmo_shell::{Content, Record};

/// The answer to an edit that is not possible.
pub(super) const CANT: Text = text!("CANT");

/// In the order of [`repeats_at`](gizmo_apps::passes::repeats_at).
pub(super) const REPEATS: Range<u8> =
    range!(Spec::names(16, text!("FOREVER|1|2|3|4|5|6|8|9|12|16|18|24|32|64|128")));

/// For a setting that is true if a scheduled stop comes after the next downbeat.
pub(super) const STOPS: Spec = Spec::names(2, text!("END|DOWNBEAT"));

/// Schedules a stop, and returns whether that is news. If not, the player wants it now.
pub(super) fn schedule_stop(schedule: &mut Schedule, is_late: bool) -> bool {
    let is_news = !schedule.stops();
    schedule.stop(if is_late { Stop::AfterDownbeat } else { Stop::AtEnd });
    is_news
}

/// The place of a count in such a list.
pub(super) fn place_of(count: u8, count_at: impl Fn(u8) -> u8) -> u8 {
    (0..16).find(|&index| count_at(index) == count).unwrap_or(0)
}

/// Opens the option that a controller on the Control channel stands for.
#[inline(never)]
pub(super) fn open_option(controller: u8, cx: &mut Services<impl Home>) {
    match controller {
        21 => cx.edit(options::TEMPO),
        22 => cx.edit(options::TRANSPOSE),
        23 => cx.edit(options::VOLUME),
        24 => cx.edit(options::SPEED),
        25 => cx.edit(options::LENGTH),
        26 => cx.edit(options::SWING),
        _ => {}
    }
}

/// Keeps a sequencer's click. Where a step falls on every beat, its notes go first.
#[inline(always)]
pub(super) fn click(tick: Tick, is_started: bool, cx: &mut Services<impl Home>) {
    let turn = if cx.clock().speed() <= NoteSpeed::EIGHTH { Tick::Step } else { Tick::Pulse };
    cx.click(tick, tick == turn && is_started);
}

/// Has the solo change with the next pass, or takes that back.
pub(super) fn toggle_solo(schedule: &mut Schedule, track: u8) {
    schedule.set_solo((!schedule.solos()).then_some(track));
}

/// Fetches the document that follows this one, long before it is needed.
#[derive(Debug, Default)]
pub(super) struct Sequel {
    /// Whether the first is in place, so that any later load is of the next.
    pub has_begun: bool,
    slot: Option<u8>,
}

impl Sequel {
    pub const NONE: Self = Self { has_begun: false, slot: None };

    #[inline(never)]
    pub fn fetch(&mut self, slot: Option<u8>, cx: &mut Services<impl Home>) -> Cue {
        (self.has_begun, self.slot) = (true, slot.filter(|&slot| slot < cx.eeprom_size().slots()));
        let Some(slot) = self.slot else {
            cx.cancel_load();
            return Cue::None;
        };
        cx.preload(Record::Slot(slot));
        Cue::Pending
    }

    pub fn arrived(content: Content, own: Content) -> Cue {
        if content == own { Cue::Ready } else { Cue::None }
    }

    /// It has taken the place of the one before.
    pub fn take_over(&self, cx: &mut Services<impl Home>) {
        cx.set_own_slot(self.slot);
        cx.end_live_dial();
    }
}
