//! The gauge's controls.

mod display;

use gizmo_apps::gauge::{self, TempoMeter};
use gizmo_shell::prelude::*;
use midi_wire::Channels;

use crate::areas;
use crate::sizes::EXTRAS;

settings! { KEYS:
    [areas::GAUGE]
    /// Whether the gauge shows each Control Change as it is, and assembles none
    RAW("gauge.raw", ""): bool = Spec::switch();
}

const WATCHING: Screen = Screen::new(0).with(Manner::PASSES_NOTES).with(Manner::PASSES_CONTROLS);

/// The MIDI monitor.
#[derive(Debug, Default)]
pub struct Gauge {
    shows_tempo: bool,
    /// With In off it shows nothing, not even messages that have no channel.
    listens: bool,
    meter: TempoMeter,
    engine: gauge::Gauge,
}

impl App for Gauge {
    const LABEL: Text = text!("GAUGE");
    type Choice = NoChoice;

    #[inline(always)]
    fn new() -> Self {
        Self::default()
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(WATCHING);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        self.listens = cx.get(options::IN) != Channels::NONE;
        if EXTRAS {
            let mut settings = gauge::Settings::default();
            settings.raw = cx.get(RAW);
            self.engine.configure(settings);
        }
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        self.meter.observe(message, cx.now());
        if self.listens && self.engine.observe(message) && cx.screen_is_in_front() {
            cx.restart_scrolling();
        }
    }

    fn sysex(&mut self, _: &mut Services<impl Home>) {
        if self.listens {
            self.engine.observe_sysex();
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.meter.deadline()
    }

    fn wake(&mut self, _: &mut Services<impl Home>) {
        self.meter = TempoMeter::new();
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Middle => self.shows_tempo ^= true,
            Gesture::Select if EXTRAS => cx.cycle(RAW),
            _ => {}
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        if self.shows_tempo {
            self.draw_tempo(frame);
        } else {
            self.draw_reading(frame, cx);
        }
        self.draw_lights(frame);
    }
}

impl Laptop for Gauge {
    const NAME: &str = "gauge";
    const KEYS: &[Key] = KEYS;

    fn describe(&self, _: Screen, words: &mut dyn Write, _: &Services<impl Home>) -> fmt::Result {
        self.in_words(words)
    }
}
