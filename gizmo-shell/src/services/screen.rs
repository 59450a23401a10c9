//! Pages, notices, scrolling text and the pots.

use gizmo_clock::{MILLISECOND, SECOND};
use gizmo_ui::{Button, Frame, Line, Pot, Text};

use super::Services;
use crate::board::Side;
use crate::menu::{Action, Menu};
use crate::options;
use crate::output::Home;
use crate::pages::{Page, Prompt, Screen};
use crate::sizes::EXTRAS;

/// A pot must go this far from where it was on entering a screen to count as turned on purpose: a
/// quarter of its travel.
const DELIBERATE_TURN: u16 = Pot::MAX / 4;

/// # Screen
impl<H: Home> Services<H> {
    /// Opens one of the application's own screens.
    #[inline(never)]
    pub fn open_screen(&mut self, screen: Screen) {
        self.open(Page::Screen(screen));
    }

    /// Opens a menu at its first item.
    #[inline(never)]
    pub fn open_menu(&mut self, menu: Menu) {
        self.open(Page::Menu(gizmo_ui::Menu::new(), menu));
    }

    /// Opens a menu at the item that [answers](crate::Item::answering) with this number, if it has one.
    pub fn open_menu_at(&mut self, menu: Menu, number: u8) {
        self.open_menu(menu);
        let is_it = |action| matches!(action, Action::Choice { answer, .. } if answer == number);
        if let Some(cursor) = self.pages.cursor_mut() {
            let items = menu.get();
            items
                .iter()
                .take_while(|item| !is_it(item.action))
                .for_each(|_| cursor.step(items.len()));
        }
    }

    /// Closes the page on top. Closing an application's last screen ends its notes.
    #[inline(never)]
    pub fn close_page(&mut self) {
        self.pages.pop();
        self.page_changed();
    }

    /// Closes the menus and questions that cover the application's topmost screen.
    #[inline(never)]
    pub fn close_menus(&mut self) {
        while self.pages.screen().is_some() && !matches!(self.pages.top(), Page::Screen(_)) {
            self.close_page();
        }
    }

    /// Whether a screen is open, even under others.
    #[inline(never)]
    pub fn is_open(&self, screen: Screen) -> bool {
        self.pages.screens().any(|open| open == screen)
    }

    /// The application's topmost screen, while it runs.
    #[inline(always)]
    pub const fn screen(&self) -> Option<Screen> {
        self.screen
    }

    /// Whether that screen is on top, with no menu or question covering it.
    pub fn screen_is_in_front(&self) -> bool {
        matches!(self.pages.top(), Page::Screen(_))
            && matches!(self.prompt, Prompt::None | Prompt::Notice(_))
    }

    /// Shows `text` until a control is touched.
    pub fn notify(&mut self, text: Text) {
        self.offer_prompt(Prompt::Notice(text));
    }

    /// Draws a line that starts to scroll after the menu delay.
    #[inline(never)]
    pub fn scroll(&self, frame: &mut Frame, line: &Line) {
        let delay = match EXTRAS {
            true if self.get(options::MENU_DELAY) == options::SLOW_MENUS => {
                return line.draw(frame, self.time_on_show().saturating_sub(SECOND) / 2);
            }
            true => options::MENU_DELAYS.get(self.get(options::MENU_DELAY)),
            false => Some(1000),
        };
        let delay = delay.map_or(u32::MAX, |millis| u32::from(millis) * MILLISECOND);
        line.draw(frame, self.time_on_show().saturating_sub(delay));
    }

    /// Takes a scrolling line back to its beginning.
    #[inline(never)]
    pub fn restart_scrolling(&mut self) {
        self.shown_at = self.now;
    }

    /// Whether things that blink are lit.
    #[inline(never)]
    pub fn blink(&self) -> bool {
        Frame::blink_is_lit(self.now.micros())
    }

    /// Where a pot is, from 0 to [`Pot::MAX`].
    #[inline(always)]
    pub const fn pot(&self, side: Side) -> u16 {
        self.pots[side as usize]
    }

    /// Whether a button is down. Only a Mega knows; see [`App::buttons`](crate::App::buttons).
    pub fn is_down(&self, button: Button) -> bool {
        self.extras.first().is_some_and(|extras| extras.buttons & button.mask() != 0)
    }

    /// Whether a pot has gone so far since the page came to the top that it was no accident.
    pub fn is_turned(&self, side: Side) -> bool {
        self.pot(side).abs_diff(self.pots_on_entry[side as usize]) > DELIBERATE_TURN
    }

    /// Shows `prompt` unless the memory has asked a question, until whose answer it does nothing.
    #[inline(never)]
    pub(crate) fn offer_prompt(&mut self, prompt: Prompt) {
        if !matches!(self.prompt, Prompt::Erase(_)) {
            self.show_prompt(prompt);
        }
    }

    #[inline(never)]
    pub(crate) fn show_prompt(&mut self, prompt: Prompt) {
        self.prompt = prompt;
        self.restart_scrolling();
    }

    /// Microseconds since the page or its text changed.
    #[inline(never)]
    pub(crate) fn time_on_show(&self) -> u32 {
        self.now.since(self.shown_at)
    }

    #[inline(never)]
    pub(crate) fn scroll_text(&self, frame: &mut Frame, text: Text) {
        self.scroll(frame, Line::new().text(text));
    }

    #[inline(always)]
    pub(super) fn open(&mut self, page: Page) {
        *self.pages.push() = page;
        self.page_changed();
    }

    #[inline(never)]
    fn page_changed(&mut self) {
        (self.stale, self.pots_on_entry) = (true, self.pots);
        self.extras.iter_mut().for_each(|extras| (extras.shortcut, extras.live) = (None, None));
        self.restart_scrolling();
    }
}
