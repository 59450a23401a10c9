//! What an application can react to.

use gizmo_apps::Voice;
use gizmo_clock::{Instant, Tick};
use gizmo_ui::{Frame, Gesture, Text};
use midi_wire::{Channels, Message};

use crate::context::Context;
use crate::memory::Summary;
use crate::pages::Screen;
use crate::settings::Key;
use crate::{Board, Side};

/// An application joins an engine to the menus and the screen. It holds RAM only while it is open.
///
/// It *runs* while one of its [`Screen`]s is open, even behind menus. Only then does it get MIDI,
/// ticks and wake-ups, and when the last one closes the device ends its notes. Back always closes the
/// page on top, so an application cannot trap the player.
#[expect(unused_variables, reason = "the defaults show the names")]
pub(crate) trait App {
    /// Its item in the root menu.
    const LABEL: Text;
    /// Its settings.
    #[cfg_attr(not(feature = "sim"), allow(dead_code))]
    const KEYS: &[Key];

    /// When what it plays goes through the effects.
    #[cfg(feature = "effects")]
    fn routing(&self) -> super::effects::Routing {
        super::effects::Routing::Never
    }

    /// Its state when just chosen.
    fn new() -> Self;

    /// Opens its first page.
    fn open(&mut self, cx: &mut Context<impl Board>);

    /// Goes on from there to playing, as `gizmo run --app` does.
    #[cfg(feature = "sim")]
    fn launch(&mut self, slot: Option<u8>, cx: &mut Context<impl Board>) {}

    /// Whether it has something left to play that a run should wait for.
    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        false
    }

    /// A setting, the page or the bypass has changed.
    fn configure(&mut self, cx: &mut Context<impl Board>) {}

    /// Its last screen has closed, and its notes have ended.
    fn leave(&mut self, cx: &mut Context<impl Board>) {}

    /// Changes which channels it hears, and which are kept from passing. Both start as In.
    fn channels(&self, heard: &mut Channels, kept: &mut Channels, cx: &Context<impl Board>) {}

    /// A message on a channel that it hears, or a system message. A note-on never has velocity 0.
    ///
    /// Keep it out of line where flash allows, or every other application's notes wait for the
    /// registers that it saves.
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {}

    /// A SysEx is passing.
    fn sysex(&mut self, cx: &mut Context<impl Board>) {}

    /// The keys that `keys` covers count as up. The device has their voices' notes ended anyway.
    fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {}

    /// Something happened on `cx.clock`.
    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {}

    /// The clock has no more ticks for now, so it can prepare for the next step.
    fn look_ahead(&mut self, cx: &Context<impl Board>) {}

    /// When it wants [`wake`](Self::wake).
    fn deadline(&self) -> Option<Instant> {
        None
    }

    /// Its deadline has come.
    fn wake(&mut self, cx: &mut Context<impl Board>) {}

    /// A button other than Back was worked on one of its screens.
    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {}

    /// A pot was turned on one of its screens.
    fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Context<impl Board>) {}

    /// One of its menu items was selected, or one of its questions answered with `value`.
    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {}

    /// Which of a menu item's labels to show.
    fn label(&self, code: u8, cx: &Context<impl Board>) -> u8 {
        0
    }

    /// The bytes to load into, or to save. The first must not be 0 or 255 when saved.
    fn document(&mut self, loading: bool) -> &mut [u8] {
        &mut []
    }

    /// A load has ended. Unless the record was good, the document is all zeros.
    fn loaded(&mut self, summary: Summary, cx: &mut Context<impl Board>) {}

    /// A save has reached the EEPROM. One made in the background may have been another application's.
    fn saved(&mut self, cx: &mut Context<impl Board>) {}

    /// What one of its screens means, in a line of plain words.
    #[cfg(feature = "sim")]
    fn describe(&self, screen: Screen, cx: &Context<impl Board>) -> alloc::string::String;

    /// Draws one of its screens.
    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Context<impl Board>);
}
