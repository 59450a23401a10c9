//! What the device does for the running application.

mod clock;
mod notes;
mod questions;
mod screen;
mod settings;
mod storage;

use gizmo_apps::Random;
use gizmo_clock::{Clock, Instant};
use midi_wire::U7;

pub use self::notes::Bypass;
pub use self::questions::Answer;
pub use self::storage::Opened;
use crate::memory::Memory;
use crate::menu::Menu;
use crate::output::{Home, Output, Parts};
use crate::pages::{Pages, Prompt, Question, Screen};
use crate::settings::Settings;
use crate::sizes::{EXTRAS, LAUNCHES};

/// What opened the page on top, if not a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcut {
    Pot,
    Controller(U7),
}

/// What only a Mega has to remember.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extras {
    /// The mask of each button that is down.
    pub buttons: u8,
    pub is_recalling: bool,
    pub shortcut: Option<Shortcut>,
    /// If the dial on top is [live](Services::ask_live), the value that it began with.
    pub live: Option<i16>,
}

/// All that an application can ask of the device: notes out, the clock, the screen, questions,
/// settings and storage.
#[derive(Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the large fields go last.
#[repr(C)]
pub struct Services<H: Parts> {
    pub(crate) now: Instant,
    /// Whether a setting, a page or the bypass has changed since the device last acted on them.
    pub(crate) stale: bool,
    pub(crate) bypass: Bypass,
    pub(crate) prompt: Prompt,
    /// The screen whose application is running.
    pub(crate) screen: Option<Screen>,
    /// When the text on show appeared.
    shown_at: Instant,
    /// The positions that the pots last reported, and those when the page came to the top.
    pub(crate) pots: [u16; 2],
    pots_on_entry: [u16; 2],
    plays_when_loaded: [bool; LAUNCHES as usize],
    pub(crate) extras: [Extras; EXTRAS as usize],
    pub(crate) random: Random,
    pub(crate) question: Question,
    pub(crate) pages: Pages,
    pub(crate) clock: Clock,
    pub(crate) memory: Memory,
    pub(crate) settings: Settings,
    pub(crate) output: Output<H>,
}

impl<H: Home> Services<H> {
    pub(crate) const fn new(board: H::Board, root: Menu, seed: u16) -> Self {
        Self {
            now: Instant::ZERO,
            stale: true,
            bypass: Bypass::Off,
            prompt: Prompt::None,
            screen: None,
            shown_at: Instant::ZERO,
            pots: [0; 2],
            pots_on_entry: [0; 2],
            plays_when_loaded: [false; LAUNCHES as usize],
            extras: [Extras { buttons: 0, is_recalling: false, shortcut: None, live: None };
                EXTRAS as usize],
            random: Random::new(seed),
            question: Question::new(
                crate::options::TEMPO.spec(),
                gizmo_ui::Dial::new(0, 0, 0),
                Question::NO_REPLY,
            ),
            pages: Pages::new(root),
            clock: Clock::new(),
            memory: Memory::new(),
            settings: Settings::new(),
            output: Output::new(board),
        }
    }

    /// A seed for an engine's random numbers. The same performance gets the same seeds.
    #[inline(always)]
    pub fn seed(&mut self) -> u16 {
        self.random.next_u16()
    }

    /// Whether a scene is launching the application, so that the player is on stage.
    #[inline(always)]
    pub fn is_recalling(&self) -> bool {
        self.extras.first().is_some_and(|extras| extras.is_recalling)
    }

    pub(crate) fn set_recalling(&mut self, is_recalling: bool) {
        self.extras.iter_mut().for_each(|extras| extras.is_recalling = is_recalling);
    }

    #[inline(always)]
    pub(crate) fn board(&self) -> &H::Board {
        self.output.outlet.board()
    }

    #[inline(always)]
    pub(crate) fn board_mut(&mut self) -> &mut H::Board {
        self.output.outlet.board_mut()
    }
}
