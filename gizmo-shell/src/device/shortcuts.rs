//! Pages that a pot or a controller opens, and that may close by themselves.

use gizmo_clock::SECOND;
use midi_wire::U7;

use super::Device;
use crate::app::App;
use crate::board::{Board, Side};
use crate::edition::Edition;
use crate::options;
use crate::pages::{Page, Prompt};
use crate::services::Shortcut;
use crate::sizes::NICETIES;

/// How many seconds a fleeting dial outlasts the last touch.
const FLEETING_TIME: u8 = 3;
/// These controllers are knobs, and the others buttons.
const KNOBS: core::ops::Range<u8> = 16..32;

impl<B: Board, E: Edition> Device<B, E> {
    #[inline(always)]
    fn shortcut(&self) -> Option<Shortcut> {
        self.cx.extras.first()?.shortcut
    }

    /// Gives the application a controller from the Control channel.
    #[inline(never)]
    pub(super) fn take_shortcut(&mut self, controller: U7, value: U7) {
        let (own, is_knob) =
            (Some(Shortcut::Controller(controller)), KNOBS.contains(&controller.get()));
        let is_asking = matches!(self.cx.pages.top(), Page::Dial | Page::AskNote);
        if self.cx.screen.is_none()
            || (!is_knob && value == U7::MIN)
            || (is_asking && self.shortcut().is_none())
            || !self.reach_page()
        {
            return;
        }
        if self.shortcut() != own {
            if self.shortcut().is_some() {
                self.cx.close_page();
            }
            let depth = self.cx.pages.depth();
            self.app.remote(controller.get(), value, &mut self.cx);
            if !is_knob || self.cx.pages.depth() <= depth {
                return;
            }
            self.cx.extras.iter_mut().for_each(|extras| extras.shortcut = own);
        }
        self.page_turn(Side::Left, u16::from(value.get()) << 3 | u16::from(value.get() >> 4));
        self.cx.restart_scrolling();
    }

    /// After how many seconds at rest the page on top closes, leaving its value in force unsaved; 0 for
    /// never.
    pub(super) fn seconds_to_return(&self) -> u8 {
        let is_fleeting =
            NICETIES && self.cx.question.is_fleeting && self.cx.pages.top() == Page::Dial;
        let may_return = self.shortcut().is_some() && self.cx.prompt == Prompt::None;
        match may_return.then(|| self.cx.get(options::AUTO_RETURN)) {
            Some(seconds @ 1..) => seconds,
            _ if is_fleeting => FLEETING_TIME,
            _ => 0,
        }
    }

    #[inline(always)]
    pub(super) fn return_if_due(&mut self) {
        let seconds = self.seconds_to_return();
        if seconds != 0 && self.cx.time_on_show() >= u32::from(seconds) * SECOND {
            self.cx.close_page();
        }
    }
}
