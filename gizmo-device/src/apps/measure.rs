//! The measure counter's screen and controls.

use gizmo_apps::measure::Counter;
use gizmo_clock::PULSES_PER_BEAT;
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::areas;

settings! { KEYS:
    [areas::MEASURE]
    /// Beats in a bar
    BEATS("measure.beats", "BEATS PER BAR"): u8 = Spec::range(1, 16).default(4);
    /// Bars in a phrase
    BARS("measure.bars", "BARS PER PHRASE"): u8 = Spec::range(1, 32).default(4);
    /// Whether the screen counts beats or is a stopwatch
    SHOWS_TIME("measure.show", ""): bool = Spec::names(2, text!("BEATS|TIME"));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    Beats,
    Bars,
    Edited,
}

const MENU: Menu = menu![
    choice!(BEATS.label() => Choice::Beats),
    choice!(BARS.label() => Choice::Bars),
    options::ITEM
];

const COUNTING: Screen = Screen::new(0).with(Manner::PASSES_NOTES).with(Manner::PASSES_CONTROLS);

/// The most phrases or minutes that are shown as a number.
const HIGHEST: u32 = 127;
const EIGHTH_OF_A_SECOND: u32 = 125_000_000;

/// The measure counter and stopwatch.
#[derive(Debug)]
pub struct Measure {
    counter: Counter,
}

impl Measure {
    /// Phrase, bar and beat, or minutes, seconds and eighth. A beat that has not come is 0.
    fn figures(&self, cx: &Services<impl Home>) -> (u32, u8, u8) {
        if cx.get(SHOWS_TIME) {
            let time = self.counter.elapsed(cx.now());
            let (seconds, eighths) =
                (time.as_secs() as u32, time.subsec_nanos() / EIGHTH_OF_A_SECOND);
            (seconds / 60, (seconds % 60) as u8, eighths as u8 + 1)
        } else {
            let position = self.counter.position(cx.get(BEATS), cx.get(BARS));
            (position.phrase, position.bar, position.beat.unwrap_or(0))
        }
    }
}

impl App for Measure {
    const LABEL: Text = text!("MEASURE");
    type Choice = Choice;

    fn new() -> Self {
        Self { counter: Counter::new() }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(COUNTING);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        self.counter.restart(cx.now());
    }

    /// A sender's transport counts even while its clock does not. While it does, each of these
    /// also comes as a tick, and obeying it twice is the same as once.
    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        match *message {
            Message::Start => self.counter.restart(cx.now()),
            Message::Continue => self.counter.resume(cx.now()),
            Message::Stop => self.counter.pause(cx.now()),
            Message::SongPosition(sixteenths) => {
                self.counter.seek(u32::from(sixteenths.get()) * u32::from(PULSES_PER_BEAT / 4));
            }
            _ => {}
        }
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        self.counter.tick(tick, cx.clock(), cx.now());
    }

    fn deadline(&self) -> Option<Instant> {
        self.counter.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        self.counter.advance(cx.now());
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Middle if self.counter.is_running() => self.counter.restart(cx.now()),
            Gesture::Middle => self.counter.resume(cx.now()),
            Gesture::LongMiddle => self.counter.pause(cx.now()),
            Gesture::Select => cx.cycle(SHOWS_TIME),
            Gesture::LongSelect => cx.open_menu(MENU),
            _ => {}
        }
    }

    fn chosen(&mut self, choice: Choice, _: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Beats => cx.edit_then(BEATS, Choice::Edited),
            Choice::Bars => cx.edit_then(BARS, Choice::Edited),
            Choice::Edited => cx.close_page(),
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        let (left, right, below) = self.figures(cx);
        match left {
            ..=HIGHEST => frame.half_number(Half::Left, left as u8),
            _ => frame.word(text!("HI")),
        }
        frame.half_number(Half::Right, right);
        frame.bar(0, 7, 8, below);
        frame.set(11, 6, self.counter.is_running());
        frame.set(if cx.get(SHOWS_TIME) { 15 } else { 14 }, 6, true);
    }
}

impl Laptop for Measure {
    const NAME: &str = "measure";
    const KEYS: &[Key] = KEYS;

    fn describe(&self, _: Screen, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        match self.figures(cx) {
            (minutes, seconds, eighth) if cx.get(SHOWS_TIME) => {
                write!(words, "{minutes}:{seconds:02} and {}/8", eighth - 1)
            }
            (phrase, bar, 0) => write!(words, "phrase {phrase}, bar {bar}"),
            (phrase, bar, beat) => write!(words, "phrase {phrase}, bar {bar}, beat {beat}"),
        }?;
        words.write_str(if self.counter.is_running() { "" } else { ", paused" })
    }
}
