//! Where the player is: a stack of pages, and perhaps a prompt over them.

use core::num::NonZeroU8;

use bitflags::bitflags;
use gizmo_ui::{Dial, Rom, Text};

use crate::memory::Content;
use crate::menu::Menu;
use crate::settings::Spec;
use crate::sizes::EXTRAS;

const DEPTH: usize = if EXTRAS { 9 } else { 7 };

bitflags! {
    /// How the device behaves while a [`Screen`] is open.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Manner: u8 {
        /// The application plays nothing on pulses, so one can wait for a key that is half in.
        const KEYS_FIRST = 0x08;
        /// The In channel's notes, and all else but its controls, pass as well as being heard.
        const PASSES_NOTES = 0x10;
        /// Its Control Changes and Program Changes do.
        const PASSES_CONTROLS = 0x20;
        /// Back asks SURE? first.
        const GUARDED = 0x40;
        /// The application is not silenced by bypass.
        const SENDS_IN_BYPASS = 0x80;
    }
}

/// An application's own page. While one is open the application runs, even behind menus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Screen(u8);

impl Screen {
    /// `id`, 0 to 7, tells one application's screens apart.
    pub const fn new(id: u8) -> Self {
        assert!(id < 8);
        Self(id)
    }

    /// This screen, in that manner too.
    pub const fn with(self, manner: Manner) -> Self {
        Self(self.0 | manner.bits())
    }

    #[inline(always)]
    pub(crate) const fn has(self, manner: Manner) -> bool {
        Manner::from_bits_retain(self.0).contains(manner)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Page {
    /// A value is being dialled; see [`Question`].
    Dial,
    /// A key is awaited.
    AskNote,
    Screen(Screen),
    Menu(gizmo_ui::Menu, Menu),
}

/// What the page on top asks, if it is a dial or a prompt for a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    pub spec: Rom<Spec>,
    pub dial: Dial,
    /// The setting's value before, or `None` if this is not a setting.
    pub original: Option<i16>,
    /// For [`App::chosen`](crate::App::chosen), or [`Question::NO_REPLY`].
    pub reply: u8,
    /// The right pot led here, and so it dials.
    pub right_pot_leads: bool,
    /// It closes by itself when the controls are left alone, and the value stays in force unsaved.
    pub is_fleeting: bool,
    /// If it asks where to save, the record that the value 0 stands for.
    pub first_record: Option<NonZeroU8>,
    /// If it asks for a slot, what the application keeps there.
    pub own: Content,
}

impl Question {
    pub const NO_REPLY: u8 = u8::MAX;

    pub const fn new(spec: Rom<Spec>, dial: Dial, reply: u8) -> Self {
        Self {
            spec,
            dial,
            original: None,
            reply,
            right_pot_leads: false,
            is_fleeting: false,
            first_record: None,
            own: Content::EMPTY,
        }
    }
}

/// Something that covers the page for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prompt {
    None,
    /// Stays until any control is touched.
    Notice(Text),
    /// Back leaves the guarded screen, and Select stays.
    Sure,
    /// Select saves over what is there, and Back returns to the chooser.
    Replace,
    /// Select gives the application the question's reply.
    Confirm,
    /// A save can go on only by erasing something. A long Select agrees.
    Erase(Text),
    /// The controls wait for the memory.
    Wait,
    /// A computer wants to restore the memory, or is doing so.
    Restore(Text),
    /// The next controller to move will work the setting that is being dialled.
    Learn,
}

#[derive(Debug)]
pub(crate) struct Pages {
    top: Page,
    /// How many pages lie under it. The root menu is the lowest.
    // A `heapless::Vec` costs an Uno 36 bytes more.
    depth: u8,
    under: [Page; DEPTH - 1],
}

impl Pages {
    pub const fn new(root: Menu) -> Self {
        Self {
            top: Page::Menu(gizmo_ui::Menu::new(), root),
            depth: 0,
            under: [Page::Dial; DEPTH - 1],
        }
    }

    pub const fn is_at_root(&self) -> bool {
        self.depth == 0
    }

    #[inline(always)]
    pub const fn top(&self) -> Page {
        self.top
    }

    /// The cursor of the page on top, if that is a menu.
    #[inline(always)]
    pub const fn cursor_mut(&mut self) -> Option<&mut gizmo_ui::Menu> {
        if let Page::Menu(cursor, _) = &mut self.top { Some(cursor) } else { None }
    }

    /// The root menu's item that is on show, or was chosen.
    pub fn root_index(&self) -> u8 {
        let root = if self.is_at_root() { &self.top } else { &self.under[0] };
        if let Page::Menu(cursor, _) = root { cursor.index() } else { 0 }
    }

    /// Closes every page but the root menu.
    pub fn clear(&mut self) {
        while !self.is_at_root() {
            self.pop();
        }
    }

    /// The topmost screen.
    pub fn screen(&self) -> Option<Screen> {
        let (mut page, mut depth) = (&self.top, self.depth);
        loop {
            if let Page::Screen(screen) = page {
                return Some(*screen);
            }
            depth = depth.wrapping_sub(1);
            page = self.under.get(usize::from(depth))?;
        }
    }

    /// Whether a guarded screen is open, even under others.
    pub fn is_guarded(&self) -> bool {
        self.screens().any(|screen| screen.has(Manner::GUARDED))
    }

    pub fn screens(&self) -> impl Iterator<Item = Screen> {
        let open = self.under.iter().take(self.depth.into()).chain([&self.top]);
        open.filter_map(|page| if let Page::Screen(screen) = page { Some(*screen) } else { None })
    }

    pub const fn depth(&self) -> u8 {
        self.depth
    }

    /// Makes way for a new page on top, which the caller then puts there.
    #[inline(never)]
    pub fn push(&mut self) -> &mut Page {
        debug_assert!(usize::from(self.depth) < DEPTH - 1);
        if let Some(free) = self.under.get_mut(usize::from(self.depth)) {
            (*free, self.depth) = (self.top, self.depth + 1);
        }
        &mut self.top
    }

    pub fn pop(&mut self) {
        if let Some(page) = self.under.get(usize::from(self.depth.wrapping_sub(1))) {
            (self.top, self.depth) = (*page, self.depth - 1);
        }
    }
}
