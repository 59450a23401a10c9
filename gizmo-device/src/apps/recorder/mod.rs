//! The recorder's menu and controls.

mod display;
mod performance;

use gizmo_apps::recorder::{Recorder, Recording, Settings, State};
use gizmo_shell::prelude::*;
use gizmo_shell::{Content, Opened, Record, Routing};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use self::performance::Extras;
use super::words::plural;
use crate::areas;
use crate::sizes::EXTRAS;

settings! { KEYS:
    [areas::RECORDER]
    /// Whether a recording goes round again after its last measure
    REPEAT("recorder.repeat", "REPEAT|NO REPEAT"): bool = Spec::switch().default(1);
    [areas::RECORDER_KEYBOARD]
    /// The channel that keys play on while they are not being recorded (out is the default one)
    PLAY_ALONG("recorder.play-along", "PLAY ALONG", "off|out"): u8 = Spec::channels(1, text!("----|OUT"));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    Load,
    Save,
    AskSave,
    AskRepeats,
    Repeats,
    AskNext,
    Next,
}

pub(super) const RECORDING: Content = Content::new(b'R', text!("A RECORDING"));
const MENU: Menu = menu![
    Item::cycle(REPEAT),
    choice!("REPEAT RECORDING" => Choice::AskRepeats),
    choice!("NEXT RECORDING" => Choice::AskNext),
    Item::dial(PLAY_ALONG),
    choice!("SAVE" => Choice::AskSave),
    options::ITEM,
];

const SCREEN: Screen = Screen::new(0).with(Manner::GUARDED);

/// The note recorder.
#[derive(Debug)]
pub struct NoteRecorder {
    engine: Recorder,
    extras: [Extras; EXTRAS as usize],
}

impl NoteRecorder {
    fn begin_empty(&mut self, cx: &mut Services<impl Home>) {
        self.engine.recording_mut().clear();
        self.begin(cx);
    }

    #[inline(always)]
    fn begin(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(SCREEN);
        self.cue_next(cx);
    }

    #[inline(always)]
    fn ask_where_to_save(&mut self, cx: &mut Services<impl Home>) {
        // What is being saved must not change.
        if self.engine.state() != State::Playing {
            self.engine.stop(cx.out());
        }
        if self.engine.recording().notes() == 0 {
            // Middle was held a little too long, most likely.
            cx.set_own_slot(None);
        }
        cx.ask_slot_to_save(RECORDING, Choice::Save);
    }
}

fn repeats(cx: &Services<impl Home>) -> bool {
    !EXTRAS || cx.get(REPEAT)
}

impl App for NoteRecorder {
    const LABEL: Text = text!("RECORDER");
    const ROUTING: Routing = Routing::IfAsked;
    type Choice = Choice;

    #[inline(always)]
    fn new() -> Self {
        Self { engine: Recorder::new(), extras: [Extras::NEW; EXTRAS as usize] }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.ask_slot_to_load(RECORDING, Choice::Load);
    }

    fn launch(&mut self, slot: Option<u8>, cx: &mut Services<impl Home>) {
        cx.close_page();
        match slot {
            Some(slot) => cx.load_to_play(slot),
            None => self.begin_empty(cx),
        }
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = Settings::default();
        (settings.repeats, settings.channel) = (repeats(cx), cx.out_channel());
        self.engine.configure(settings, cx.out());
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        cx.advance(&mut self.engine);
        if EXTRAS && self.play_along(message, cx) {
            return;
        }
        if !matches!(message, Message::NoteOn { .. }) || cx.screen_is_in_front() {
            self.engine.feeding(cx.out()).relay(*message);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {
        self.engine.release(keys, cx.out());
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        let was_playing = self.engine.state() == State::Playing;
        cx.tick(&mut self.engine, tick);
        if EXTRAS && was_playing && self.engine.state() == State::Stopped {
            self.go_on(tick, cx);
        }
        cx.click(tick, tick == Tick::Pulse && self.engine.is_under_way());
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        let state = self.engine.state();
        cx.advance(&mut self.engine);
        cx.end_click();
        match gesture {
            Gesture::Middle if state == State::Stopped => self.engine.start(cx.out()),
            Gesture::Middle => self.engine.stop(cx.out()),
            Gesture::LongMiddle => {
                self.set_unsaved(true);
                self.engine.record(cx.out());
            }
            Gesture::LongSelect => cx.open_menu(if EXTRAS { MENU } else { options::MENU }),
            Gesture::Select => self.ask_where_to_save(cx),
            Gesture::LongMiddleSelect if EXTRAS => {
                self.engine.set_restarting(!self.engine.is_restarting())
            }
            _ => {}
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Load => match answer.get() {
                Some(slot) => cx.load(Record::Slot(slot)),
                None => self.begin_empty(cx),
            },
            Choice::Save => {
                cx.save_to_slot(answer.get());
                self.set_unsaved(false);
                self.cue_next(cx);
            }
            _ if EXTRAS => self.obey_extra(choice, answer, cx),
            _ => {}
        }
    }

    fn recognize(first_byte: u8) -> Option<Content> {
        Recording::is_first_byte(first_byte).then_some(RECORDING)
    }

    fn document(&mut self, loading: bool) -> &mut [u8] {
        let next = self.extras.first_mut().and_then(Extras::next).filter(|_| loading);
        next.unwrap_or(self.engine.recording_mut()).as_bytes_mut()
    }

    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {
        if self.extras.first_mut().is_some_and(|extras| extras.take_loaded(content)) {
            return;
        }
        match cx.open_slot(content, RECORDING, Choice::Load) {
            Some(Opened::Own { plays }) => {
                if plays {
                    self.engine.start(cx.out());
                }
                self.begin(cx);
            }
            Some(Opened::Empty) => self.begin_empty(cx),
            None => {}
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        display::draw(frame, &self.engine);
        if EXTRAS {
            frame.set(6, 7, repeats(cx));
            frame.set(7, 7, self.engine.is_restarting());
        }
    }
}

impl Laptop for NoteRecorder {
    const NAME: &str = "recorder";
    const KEYS: &[Key] = KEYS;

    fn follow_edit(&mut self, cx: &mut Services<impl Home>) {
        self.cue_next(cx);
    }

    fn describe(&self, _: Screen, words: &mut dyn Write, _: &Services<impl Home>) -> fmt::Result {
        let (engine, count) = (&self.engine, self.engine.recording().notes());
        let (s, measure, measures) =
            (plural(count), engine.measure() + 1, engine.recording().measures());
        match engine.state() {
            State::CountingIn => write!(words, "recorder counting in"),
            State::Recording => write!(words, "recording: {count} note{s}, measure {measure}"),
            State::Playing => {
                write!(words, "recorder playing: {count} note{s}, measure {measure} of {measures}")
            }
            _ => write!(words, "recorder stopped: {count} note{s}"),
        }
    }
}
