//! Where the player is: a stack of pages, and perhaps a prompt over them.

use gizmo_ui::{Dial, Menu, Rom, Text};

use crate::menu::Items;
use crate::settings::Spec;

const DEPTH: usize = 7;

/// An application's own page. While one is in the stack the application runs, even behind menus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Screen(u8);

impl Screen {
    /// The In channel's notes, and all else but its Control Changes, pass as well as being heard.
    pub const PASSES_NOTES: u8 = 0x10;
    /// Its Control Changes do.
    pub const PASSES_CONTROLS: u8 = 0x20;
    /// Back asks SURE? first.
    pub const GUARDED: u8 = 0x40;
    /// The application is not silenced by bypass.
    pub const SENDS_IN_BYPASS: u8 = 0x80;

    /// `id`, 0 to 15, tells one application's screens apart.
    pub const fn new(id: u8) -> Self {
        assert!(id < 16);
        Self(id)
    }

    pub const fn with(self, flag: u8) -> Self {
        Self(self.0 | flag)
    }

    pub const fn has(self, flag: u8) -> bool {
        self.0 & flag != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Page {
    Menu(Items, Menu),
    Screen(Screen),
    /// A value is being dialled; see [`Question`].
    Dial,
    /// A key is awaited.
    AskNote,
}

/// What the page on top asks, if it is a dial or a prompt for a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    pub spec: Rom<Spec>,
    pub dial: Dial,
    /// The setting's value before, or `None` if this is not a setting.
    pub original: Option<i16>,
    /// For [`App::chosen`](crate::apps::App::chosen), or [`Question::NO_REPLY`].
    pub reply: u8,
    /// The right pot led here, and so it dials.
    pub right_pot_leads: bool,
}

impl Question {
    pub const NO_REPLY: u8 = u8::MAX;
}

/// Something that covers the page for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prompt {
    None,
    /// Stays until any control is touched.
    Notice(Text),
    /// Back leaves the guarded screen, and Select stays.
    Sure,
    /// A save can go on only by erasing something. A long Select agrees.
    Erase(Text),
    /// The controls wait for the memory.
    Wait,
}

#[derive(Debug)]
pub(crate) struct Pages {
    /// The index of the page on top. The root menu is 0.
    top: u8,
    stack: [Page; DEPTH],
}

impl Pages {
    #[inline]
    pub const fn new(root: Items) -> Self {
        let mut stack = [Page::Dial; DEPTH];
        stack[0] = Page::Menu(root, Menu::new());
        Self { top: 0, stack }
    }

    pub const fn is_at_root(&self) -> bool {
        self.top == 0
    }

    pub fn top(&self) -> Page {
        self.stack.get(usize::from(self.top)).copied().unwrap_or(Page::Dial)
    }

    /// The cursor of the page on top, if that is a menu.
    pub fn cursor_mut(&mut self) -> Option<&mut Menu> {
        match self.stack.get_mut(usize::from(self.top))? {
            Page::Menu(_, cursor) => Some(cursor),
            _ => None,
        }
    }

    /// The root menu's item that is on show, or was chosen.
    pub fn root_index(&self) -> u8 {
        if let Page::Menu(_, cursor) = self.stack[0] { cursor.index() } else { 0 }
    }

    /// The topmost screen.
    pub fn screen(&self) -> Option<Screen> {
        let open = self.stack.iter().take(usize::from(self.top) + 1);
        open.fold(
            None,
            |found, page| if let Page::Screen(screen) = page { Some(*screen) } else { found },
        )
    }

    pub fn push(&mut self, page: Page) {
        debug_assert!(usize::from(self.top) + 1 < DEPTH);
        if let Some(free) = self.stack.get_mut(usize::from(self.top) + 1) {
            (*free, self.top) = (page, self.top + 1);
        }
    }

    pub const fn pop(&mut self) {
        self.top = self.top.saturating_sub(1);
    }
}
