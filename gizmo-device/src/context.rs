//! The state that the device shares with the running application, and the services on it.

use core::num::NonZeroU8;

use gizmo_apps::Random;
use gizmo_clock::{Clock, Instant, MILLISECOND};
use gizmo_ui::{Dial, Frame, Line, Menu, Pot, Rom, Text};

#[cfg(feature = "effects")]
use crate::apps::effects::Rack as Output;
use crate::memory::Memory;
use crate::menu::Items;
#[cfg(not(feature = "effects"))]
use crate::output::Output;
use crate::pages::{Page, Pages, Prompt, Question, Screen};
use crate::settings::{Setting, Settings, Spec};
use crate::{Board, EXTRAS, Side, apps, options};

/// A pot must go this far from where it was on entering a screen to count as turned on purpose: a
/// quarter of its travel.
const DELIBERATE_TURN: u16 = Pot::MAX / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bypass {
    Off,
    /// Everything passes, and the application is silenced.
    Full,
    /// The keys pass, and the application plays on without hearing them.
    PlayAlong,
}

#[derive(Debug)]
pub(crate) struct Context<B> {
    pub now: Instant,
    /// Whether a setting, a page or the bypass has changed since the device last acted on them.
    pub stale: bool,
    pub bypass: Bypass,
    pub prompt: Prompt,
    /// The screen whose application is running.
    pub screen: Option<Screen>,
    /// When the text on show appeared.
    shown_at: Instant,
    /// The positions that the pots last reported, and those when the page came to the top.
    pub pots: [u16; 2],
    pots_on_entry: [u16; 2],
    pub random: Random,
    pub question: Question,
    pub pages: Pages,
    pub clock: Clock,
    pub memory: Memory,
    pub settings: Settings,
    pub output: Output<B>,
}

impl<B: Board> Context<B> {
    pub const fn new(board: B, seed: u16) -> Self {
        Self {
            now: Instant::ZERO,
            stale: true,
            bypass: Bypass::Off,
            prompt: Prompt::None,
            screen: None,
            shown_at: Instant::ZERO,
            pots: [0; 2],
            pots_on_entry: [0; 2],
            random: Random::new(seed),
            question: Question::new(options::TEMPO.spec, Dial::new(0, 0, 0), Question::NO_REPLY),
            pages: Pages::new(apps::ROOT_MENU),
            clock: Clock::new(),
            memory: Memory::new(),
            settings: Settings::new(),
            output: Output::new(board),
        }
    }

    #[inline(always)]
    pub fn set_time(&mut self, now: Instant) {
        self.now = now;
        #[cfg(feature = "effects")]
        self.output.set_time(now);
    }

    /// Changes a setting until the next power-up.
    #[inline(always)]
    pub fn set(&mut self, setting: Setting, value: i16) {
        self.set_value(setting.spec, value);
    }

    /// Changes a setting, and saves it.
    #[inline(always)]
    pub fn keep(&mut self, setting: Setting, value: i16) {
        self.keep_value(setting.spec, value);
    }

    pub fn set_value(&mut self, spec: Rom<Spec>, value: i16) {
        self.settings.set(spec, value);
        self.stale = true;
    }

    pub fn keep_value(&mut self, spec: Rom<Spec>, value: i16) {
        self.set_value(spec, value);
        self.settings.keep(spec, value);
        self.memory.save_options();
    }

    /// Steps a setting to its next value, round from the last to the first, and saves it.
    pub fn cycle(&mut self, spec: Rom<Spec>) {
        let (value, Spec { min, max, .. }) = (self.settings.value_of(spec), spec.get());
        self.keep_value(spec, if value < max { value + 1 } else { min });
    }

    pub fn set_bypass(&mut self, bypass: Bypass) {
        (self.bypass, self.stale) = (bypass, true);
    }

    /// Starts, continues or stops the internal clock with that status byte. A tick follows shortly.
    pub fn transport(&mut self, command: u8) {
        let (now, board) = (self.now, self.output.board_mut());
        board.fast_path(|fast| fast.transport(command, now));
        board.wake_fast_path();
    }

    #[inline(never)]
    pub fn open_menu(&mut self, items: Items) {
        self.open(Page::Menu(Menu::new(), items));
    }

    #[inline(never)]
    pub fn open_screen(&mut self, screen: Screen) {
        self.open(Page::Screen(screen));
    }

    /// Lets the player dial a setting, which takes effect meanwhile. Select saves it and replies.
    pub fn edit(&mut self, spec: Rom<Spec>, reply: u8) {
        let value = self.settings.value_of(spec);
        self.ask(spec, value, reply);
        self.question.original = Some(value);
    }

    /// Lets the player dial a setting with the pot that is being turned.
    pub fn edit_with(&mut self, side: Side, spec: Rom<Spec>) {
        self.edit(spec, Question::NO_REPLY);
        self.question.right_pot_leads = side == Side::Right;
    }

    /// Lets the player dial a value, starting from `value`. Select replies with it.
    pub fn ask(&mut self, spec: Rom<Spec>, value: i16, reply: u8) {
        let Spec { min, max, .. } = spec.get();
        self.question = Question::new(spec, Dial::new(min, max, value), reply);
        self.open(Page::Dial);
    }

    /// Asks which of `count` records from `first` to save to. It offers the document's own, or else
    /// the first empty one, and replies with any other that is full only if the player is sure.
    #[inline(never)]
    pub fn ask_where_to_save(&mut self, spec: Rom<Spec>, first: u8, count: u8, reply: u8) {
        let mut offer = self.memory.own_record.wrapping_sub(first);
        if offer >= count {
            offer = (0..count).find(|&index| self.memory.is_safe(first + index)).unwrap_or(0);
        }
        self.ask(spec, 0, reply);
        self.question.dial = Dial::new(0, i16::from(count) - 1, offer.into());
        self.question.first_record = NonZeroU8::new(first);
    }

    /// Asks for a key. The reply has the note in its low byte and the velocity in its high byte.
    pub fn ask_note(&mut self, reply: u8) {
        self.question.reply = reply;
        self.open(Page::AskNote);
    }

    /// Closes the page on top. Closing an application's last screen ends its notes.
    #[inline(never)]
    pub fn close_page(&mut self) {
        self.pages.pop();
        self.page_changed();
    }

    /// Whether the running screen is on top, with no menu or question covering it.
    pub fn screen_is_in_front(&self) -> bool {
        matches!(self.pages.top(), Page::Screen(_))
            && matches!(self.prompt, Prompt::None | Prompt::Notice(_))
    }

    /// Shows `text` until a control is touched.
    pub fn notify(&mut self, text: Text) {
        self.offer_prompt(Prompt::Notice(text));
    }

    /// Shows `prompt` unless the memory has asked a question, until whose answer it does nothing.
    pub fn offer_prompt(&mut self, prompt: Prompt) {
        if !matches!(self.prompt, Prompt::Erase(_)) {
            self.show_prompt(prompt);
        }
    }

    #[inline(never)]
    pub fn show_prompt(&mut self, prompt: Prompt) {
        self.prompt = prompt;
        self.restart_scrolling();
    }

    /// Whether a pot has gone so far since the page came to the top that it was no accident.
    pub fn is_turned(&self, side: Side) -> bool {
        self.pots[side as usize].abs_diff(self.pots_on_entry[side as usize]) > DELIBERATE_TURN
    }

    #[inline(never)]
    pub fn restart_scrolling(&mut self) {
        self.shown_at = self.now;
    }

    /// Microseconds since the page or its text changed.
    #[inline(never)]
    pub fn time_on_show(&self) -> u32 {
        self.now.since(self.shown_at)
    }

    /// Draws a line that starts to scroll after the menu delay.
    pub fn scroll(&self, frame: &mut Frame, line: &Line) {
        let delay = match EXTRAS {
            true => options::MENU_DELAYS.get(self.settings.byte(options::MENU_DELAY)),
            false => Some(1000),
        };
        let delay = delay.map_or(u32::MAX, |millis| u32::from(millis) * MILLISECOND);
        line.draw(frame, self.time_on_show().saturating_sub(delay));
    }

    pub fn scroll_text(&self, frame: &mut Frame, text: Text) {
        self.scroll(frame, Line::new().text(text));
    }

    /// Whether things that blink are lit.
    #[inline(never)]
    pub fn blink(&self) -> bool {
        Frame::blink_is_lit(self.now.micros())
    }

    #[inline(always)]
    fn open(&mut self, page: Page) {
        *self.pages.push() = page;
        self.page_changed();
    }

    #[inline(never)]
    fn page_changed(&mut self) {
        (self.stale, self.pots_on_entry) = (true, self.pots);
        self.restart_scrolling();
    }
}
