//! The gauge's controls.

mod display;

use gizmo_apps::gauge::{self, TempoMeter};
use gizmo_clock::Instant;
use gizmo_ui::{Frame, Gesture, Text, text};
use midi_wire::Message;

use super::App;
use crate::context::Context;
use crate::pages::Screen;
use crate::settings::{Key, Spec, settings};
use crate::{Board, EXTRAS, options};

settings! { KEYS:
    /// Whether the gauge shows each Control Change as it is, and assembles none
    RAW("gauge.raw", "") = Spec::switch().at(109);
}

const WATCHING: Screen = Screen::new(0).with(Screen::PASSES_NOTES | Screen::PASSES_CONTROLS);

#[derive(Debug, Default)]
pub(crate) struct Gauge {
    shows_tempo: bool,
    /// With In off it shows nothing, not even messages that have no channel.
    listens: bool,
    meter: TempoMeter,
    engine: gauge::Gauge,
}

impl App for Gauge {
    const LABEL: Text = text!("GAUGE");
    const KEYS: &[Key] = KEYS;

    #[inline(always)]
    fn new() -> Self {
        Self::default()
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_screen(WATCHING);
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        self.listens = cx.settings.is_on(options::IN);
        if EXTRAS {
            let mut settings = gauge::Settings::default();
            settings.raw = cx.settings.is_on(RAW);
            self.engine.configure(settings);
        }
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        self.meter.observe(message, cx.now);
        if self.listens && self.engine.observe(message) && cx.screen_is_in_front() {
            cx.restart_scrolling();
        }
    }

    fn sysex(&mut self, _: &mut Context<impl Board>) {
        if self.listens {
            self.engine.observe_sysex();
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.meter.deadline()
    }

    fn wake(&mut self, _: &mut Context<impl Board>) {
        self.meter = TempoMeter::new();
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        match gesture {
            Gesture::Middle => self.shows_tempo ^= true,
            Gesture::Select if EXTRAS => cx.cycle(RAW.spec),
            _ => {}
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, _: &Context<impl Board>) -> alloc::string::String {
        self.in_words()
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        if self.shows_tempo {
            self.draw_tempo(frame);
        } else {
            self.draw_reading(frame, cx);
        }
        self.draw_lights(frame);
    }
}
