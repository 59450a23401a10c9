//! What an application can react to.

use core::fmt::{self, Debug, Write};

use gizmo_apps::Voice;
use gizmo_clock::{Instant, Tick};
use gizmo_ui::{Frame, Gesture, Text};
use midi_wire::{Channels, Message, U7};

use crate::board::Side;
use crate::layout::Record;
use crate::memory::{Content, Document};
use crate::output::{Home, Routing};
use crate::pages::Screen;
use crate::services::{Answer, Services};
use crate::settings::{Key, Settings};

/// An application joins an engine to the menus and the screen. It holds RAM only while it is open.
///
/// It *runs* while one of its [`Screen`]s is open, even behind menus. Only then does it get MIDI,
/// ticks and wake-ups, and when the last one closes the device ends its notes. Back always closes the
/// page on top, so an application cannot trap the player.
#[expect(unused_variables, reason = "the defaults show the names")]
pub trait App: Debug {
    /// Its item in the root menu.
    const LABEL: Text;
    /// When what it plays goes through the effects.
    const ROUTING: Routing = Routing::Never;

    /// What its menu items and questions answer with: an enum that derives `num_enum`'s
    /// `IntoPrimitive` and `TryFromPrimitive` and has up to 240 variants, or [`NoChoice`].
    type Choice: TryFrom<u8>;

    /// Its state when just chosen.
    fn new() -> Self;

    /// Opens its first page.
    fn open(&mut self, cx: &mut Services<impl Home>);

    /// Draws one of its screens.
    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Services<impl Home>);

    /// Goes on from its first page to playing, for a scene or `gizmo run --app`.
    fn launch(&mut self, slot: Option<u8>, cx: &mut Services<impl Home>) {}

    /// A record that `launch` would need with these settings, beside the slot.
    fn needs(settings: &Settings) -> Option<Record> {
        None
    }

    /// A setting, the page or the bypass has changed.
    fn configure(&mut self, cx: &mut Services<impl Home>) {}

    /// Its last screen has closed, and its notes have ended.
    fn leave(&mut self, cx: &mut Services<impl Home>) {}

    /// Changes which channels it hears, and which are kept from passing. Both start as In.
    fn channels(&self, heard: &mut Channels, kept: &mut Channels, cx: &Services<impl Home>) {}

    /// A message on a channel that it hears, or a system message. A note-on never has velocity 0.
    ///
    /// Mark it `#[inline(never)]`, or on an AVR every other application's notes wait for the
    /// registers that it saves.
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {}

    /// A SysEx is passing.
    fn sysex(&mut self, cx: &mut Services<impl Home>) {}

    /// The keys that `keys` covers count as up. The device has their voices' notes ended anyway.
    fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {}

    /// Something happened on the [clock](Services::clock).
    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {}

    /// The clock has no more ticks for now, so it can prepare for the next step.
    fn look_ahead(&mut self, cx: &Services<impl Home>) {}

    /// When it wants [`wake`](Self::wake).
    fn deadline(&self) -> Option<Instant> {
        None
    }

    /// Its deadline has come.
    fn wake(&mut self, cx: &mut Services<impl Home>) {}

    /// A button other than Back was worked on one of its screens.
    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {}

    /// On a Mega, a button has gone [down](Services::is_down) or up. Its gesture comes later.
    fn buttons(&mut self, cx: &mut Services<impl Home>) {}

    /// On a Mega, a controller on the Control channel that is not the device's own. If one from 16 to
    /// 31 opens a page, it then works that as the left pot does.
    fn remote(&mut self, controller: u8, value: U7, cx: &mut Services<impl Home>) {}

    /// A pot was turned on one of its screens.
    fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Services<impl Home>) {}

    /// One of its menu items was selected, or one of its questions answered.
    fn chosen(&mut self, choice: Self::Choice, answer: Answer, cx: &mut Services<impl Home>) {}

    /// What a menu item says now, if not its whole `label`. One that toggles gives an
    /// [item](Text::item) of it.
    fn label(
        &self,
        choice: Self::Choice,
        answer: Answer,
        label: Text,
        cx: &Services<impl Home>,
    ) -> Text {
        label
    }

    /// Whether a menu has this item now. Only a Mega asks, about a menu's first 32.
    fn offers(&self, choice: Self::Choice, answer: Answer, cx: &Services<impl Home>) -> bool {
        true
    }

    /// What a slot that begins with this byte holds, if it is this application's.
    fn recognize(first_byte: u8) -> Option<Content> {
        None
    }

    /// The bytes to load into, or to save. The first must not be 0 or 255 when saved.
    fn document(&mut self, loading: bool) -> &mut [u8] {
        &mut []
    }

    /// A load has ended. If the record was empty or damaged, the document is all zeros.
    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {}

    /// A save has reached the EEPROM. One made in the background may have been another application's.
    fn saved(&mut self, record: Record, cx: &mut Services<impl Home>) {}
}

impl<A: App> Document for A {
    #[inline(always)]
    fn bytes(&mut self, loading: bool) -> &mut [u8] {
        self.document(loading)
    }
}

/// What only a laptop asks of an application. None of it takes room on a board.
pub trait Laptop: App {
    /// Its name for `--app`.
    const NAME: &str;
    /// All of its settings: for `--set`, and for the check that no other's are stored in their place.
    const KEYS: &[Key];

    /// Writes what one of its screens means, in a line of plain words.
    ///
    /// # Errors
    /// Those of `words`.
    fn describe(
        &self,
        screen: Screen,
        words: &mut dyn Write,
        cx: &Services<impl Home>,
    ) -> fmt::Result;

    /// An editor has changed a record, which may be its document or the one that is to follow.
    fn follow_edit(&mut self, _cx: &mut Services<impl Home>) {}

    /// Whether it has something left to play that a run should wait for.
    fn is_busy(&self) -> bool {
        false
    }
}

/// The [`App::Choice`] of an application that asks nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoChoice {}

impl TryFrom<u8> for NoChoice {
    type Error = ();

    fn try_from(_: u8) -> Result<Self, ()> {
        Err(())
    }
}
