//! The recorder's menu and controls.

mod display;

use gizmo_apps::recorder::{Recorder, Settings, State};
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::Tick;
use gizmo_ui::{Frame, Gesture, Rom, Text, rom, text};
use midi_wire::Message;

use super::slots::{self, Content};
use super::{App, click};
use crate::context::Context;
use crate::memory::Summary;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::{Key, Spec, settings};
use crate::{Board, EXTRAS, options};

settings! { KEYS:
    /// Whether a recording goes round again after its last measure
    REPEAT("recorder.repeat", "REPEAT|NO REPEAT") = Spec::switch().default(1).at(108);
}

const LOAD: u8 = 0;
const SAVE: u8 = 1;

const LOAD_FROM: Rom<Spec> = rom!(Spec = slots::loading(text!("R")));
const SAVE_TO: Rom<Spec> = rom!(Spec = slots::saving(text!("R")));
const MENU: Items = menu![Item::cycle(REPEAT), options::ITEM];

const SCREEN: Screen = Screen::new(0).with(Screen::GUARDED);

#[derive(Debug)]
pub(crate) struct NoteRecorder {
    #[cfg(feature = "sim")]
    plays_when_loaded: bool,
    engine: Recorder,
}

impl NoteRecorder {
    fn begin_empty(&mut self, cx: &mut Context<impl Board>) {
        self.engine.recording_mut().clear();
        cx.open_screen(SCREEN);
    }
}

fn repeats(cx: &Context<impl Board>) -> bool {
    !EXTRAS || cx.settings.is_on(REPEAT)
}

impl App for NoteRecorder {
    const LABEL: Text = text!("RECORDER");
    const KEYS: &[Key] = KEYS;

    #[cfg(feature = "effects")]
    fn routing(&self) -> super::effects::Routing {
        super::effects::Routing::After
    }

    #[inline(always)]
    fn new() -> Self {
        Self {
            #[cfg(feature = "sim")]
            plays_when_loaded: false,
            engine: Recorder::new(),
        }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        slots::ask(LOAD_FROM, LOAD, cx);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, slot: Option<u8>, cx: &mut Context<impl Board>) {
        cx.close_page();
        self.plays_when_loaded = slot.is_some();
        self.chosen(LOAD, slot.map_or(slots::NONE, i16::from), cx);
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        let mut settings = Settings::default();
        (settings.repeats, settings.channel) = (repeats(cx), cx.output.channel);
        self.engine.configure(settings, &mut cx.output);
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        self.engine.advance(cx.now, &mut cx.output);
        if !matches!(message, Message::NoteOn { .. }) || cx.screen_is_in_front() {
            self.engine.feeding(&mut cx.output).receive(*message);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {
        self.engine.release(keys, &mut cx.output);
    }

    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {
        self.engine.tick(tick, &cx.clock, &mut cx.output);
        click::follow(tick, tick == Tick::Pulse && self.engine.is_under_way(), cx);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        let state = self.engine.state();
        self.engine.advance(cx.now, &mut cx.output);
        cx.output.end_click();
        match gesture {
            Gesture::Middle if state == State::Stopped => self.engine.start(&mut cx.output),
            Gesture::Middle => self.engine.stop(&mut cx.output),
            Gesture::LongMiddle => self.engine.record(&mut cx.output),
            Gesture::LongSelect => cx.open_menu(if EXTRAS { MENU } else { options::MENU }),
            Gesture::Select => {
                // What is being saved must not change.
                if state != State::Playing {
                    self.engine.stop(&mut cx.output);
                }
                if self.engine.recording().notes() == 0 {
                    // Middle was held a little too long, most likely.
                    slots::disown(cx);
                }
                slots::ask_where_to_save(SAVE_TO, SAVE, cx);
            }
            _ => {}
        }
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        match code {
            SAVE => slots::save(value as u8, cx),
            _ if value == slots::NONE => self.begin_empty(cx),
            _ => cx.load(slots::record(value as u8)),
        }
    }

    fn document(&mut self, _: bool) -> &mut [u8] {
        self.engine.recording_mut().as_bytes_mut()
    }

    fn loaded(&mut self, summary: Summary, cx: &mut Context<impl Board>) {
        let content = Content::of(summary);
        #[cfg(feature = "sim")]
        if self.plays_when_loaded {
            if content != Content::Recording {
                return cx.notify(content.words());
            }
            self.engine.start(&mut cx.output);
        }
        match content {
            Content::Recording => {
                slots::adopt(cx);
                cx.open_screen(SCREEN);
            }
            Content::Damaged => slots::ask_again(LOAD_FROM, LOAD, cx),
            _ => self.begin_empty(cx),
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, _: &Context<impl Board>) -> alloc::string::String {
        let engine = &self.engine;
        let notes = crate::sim::counted(engine.recording().notes().into(), "note");
        let (measure, measures) = (engine.measure() + 1, engine.recording().measures());
        match engine.state() {
            State::CountingIn => "recorder counting in".into(),
            State::Recording => alloc::format!("recording: {notes}, measure {measure}"),
            State::Playing => {
                alloc::format!("recorder playing: {notes}, measure {measure} of {measures}")
            }
            _ => alloc::format!("recorder stopped: {notes}"),
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        display::draw(frame, &self.engine);
        if EXTRAS {
            frame.set(6, 7, repeats(cx));
        }
    }
}
