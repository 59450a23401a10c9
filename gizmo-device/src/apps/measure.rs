//! The measure counter's screen and controls.

use gizmo_apps::measure::Counter;
use gizmo_clock::{Instant, PULSES_PER_BEAT, Tick};
use gizmo_ui::{Frame, Gesture, Half, Text, text};
use midi_wire::Message;

use super::App;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::{Key, Spec, settings};
use crate::{Board, options};

settings! { KEYS:
    /// Beats in a bar
    BEATS("measure.beats", "BEATS PER BAR") = Spec::range(1, 16).default(4).at(696);
    /// Bars in a phrase
    BARS("measure.bars", "BARS PER PHRASE") = Spec::range(1, 32).default(4).at(700);
    /// Whether the screen counts beats or is a stopwatch
    SHOW("measure.show", "") = Spec::names(2, text!("BEATS|TIME")).at(705);
}

const EDIT_BEATS: u8 = 0;
const EDIT_BARS: u8 = 1;
const EDITED: u8 = 2;

const MENU: Items =
    menu![Item::app(BEATS.label, EDIT_BEATS), Item::app(BARS.label, EDIT_BARS), options::ITEM];

const COUNTING: Screen = Screen::new(0).with(Screen::PASSES_NOTES).with(Screen::PASSES_CONTROLS);

/// The most phrases or minutes that are shown as a number.
const HIGHEST: u32 = 127;
const EIGHTH_OF_A_SECOND: u32 = 125_000_000;

#[derive(Debug)]
pub(crate) struct Measure {
    counter: Counter,
}

impl Measure {
    /// Phrase, bar and beat, or minutes, seconds and eighth. A beat that has not come is 0.
    fn figures(&self, cx: &Context<impl Board>) -> (u32, u8, u8) {
        if cx.settings.is_on(SHOW) {
            let time = self.counter.elapsed(cx.now);
            let (seconds, eighths) =
                (time.as_secs() as u32, time.subsec_nanos() / EIGHTH_OF_A_SECOND);
            (seconds / 60, (seconds % 60) as u8, eighths as u8 + 1)
        } else {
            let position = self.counter.position(cx.settings.byte(BEATS), cx.settings.byte(BARS));
            (position.phrase, position.bar, position.beat.unwrap_or(0))
        }
    }
}

impl App for Measure {
    const LABEL: Text = text!("MEASURE");
    const KEYS: &[Key] = KEYS;

    fn new() -> Self {
        Self { counter: Counter::new() }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_screen(COUNTING);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        self.counter.restart(cx.now);
    }

    /// A sender's transport counts even while its clock does not. While it does, each of these
    /// also comes as a tick, and obeying it twice is the same as once.
    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        match *message {
            Message::Start => self.counter.restart(cx.now),
            Message::Continue => self.counter.resume(cx.now),
            Message::Stop => self.counter.pause(cx.now),
            Message::SongPosition(sixteenths) => {
                self.counter.seek(u32::from(sixteenths.get()) * u32::from(PULSES_PER_BEAT / 4));
            }
            _ => {}
        }
    }

    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {
        self.counter.tick(tick, &cx.clock, cx.now);
    }

    fn deadline(&self) -> Option<Instant> {
        self.counter.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.counter.advance(cx.now);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        match gesture {
            Gesture::Middle if self.counter.is_running() => self.counter.restart(cx.now),
            Gesture::Middle => self.counter.resume(cx.now),
            Gesture::LongMiddle => self.counter.pause(cx.now),
            Gesture::Select => cx.cycle(SHOW.spec),
            Gesture::LongSelect => cx.open_menu(MENU),
            _ => {}
        }
    }

    fn chosen(&mut self, code: u8, _: i16, cx: &mut Context<impl Board>) {
        match code {
            EDIT_BEATS => cx.edit(BEATS.spec, EDITED),
            EDIT_BARS => cx.edit(BARS.spec, EDITED),
            _ => cx.close_page(),
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        use alloc::format;

        let paused = if self.counter.is_running() { "" } else { ", paused" };
        match self.figures(cx) {
            (minutes, seconds, eighth) if cx.settings.is_on(SHOW) => {
                format!("{minutes}:{seconds:02} and {}/8{paused}", eighth - 1)
            }
            (phrase, bar, 0) => format!("phrase {phrase}, bar {bar}{paused}"),
            (phrase, bar, beat) => format!("phrase {phrase}, bar {bar}, beat {beat}{paused}"),
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        let (left, right, below) = self.figures(cx);
        match left {
            ..=HIGHEST => frame.half_number(Half::Left, left as u8),
            _ => frame.word(text!("HI")),
        }
        frame.half_number(Half::Right, right);
        frame.bar(0, 7, 8, below);
        frame.set(11, 6, self.counter.is_running());
        frame.set(if cx.settings.is_on(SHOW) { 15 } else { 14 }, 6, true);
    }
}
