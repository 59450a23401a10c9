//! The synth helpers' menu and screen.

use gizmo_apps::synth::{Helper, Label, Model, Settings};
use gizmo_apps::{Engine, Sink};
use gizmo_clock::Instant;
use gizmo_ui::{Frame, Half, Text, text};
use midi_wire::Message;

use super::App;
use crate::Board;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::{Key, Spec, Style, settings};

settings! { KEYS:
    /// The synth whose helper runs
    MODEL("synth.model", "", "blofeld|k4|matrix1000|microsampler|tx81z") =
        Spec { style: Style::Names, ..Spec::range(0, 4) }.at(688);
}

/// Each code is a value of [`MODEL`].
const MENU: Items = menu![
    Item::app(text!("WALDORF BLOFELD"), 0),
    Item::app(text!("KAWAI K4"), 1),
    Item::app(text!("OBERHEIM MATRIX 1000"), 2),
    Item::app(text!("KORG MICROSAMPLER"), 3),
    Item::app(text!("YAMAHA TX81Z"), 4),
];

/// A Control Change is known only by its second byte, so the helper takes them all and sends on
/// those that are not for it.
const CONVERTING: Screen = Screen::new(0).with(Screen::PASSES_NOTES);

#[derive(Debug)]
pub(crate) struct Synth {
    model: Model,
    engine: Helper,
}

impl App for Synth {
    const LABEL: Text = text!("SYNTH");
    const KEYS: &[Key] = KEYS;

    fn new() -> Self {
        Self { model: Model::Blofeld, engine: Helper::new(Model::Blofeld) }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(MENU);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        cx.open_screen(CONVERTING);
    }

    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        self.engine.is_holding()
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        let model = match cx.settings.byte(MODEL) {
            0 => Model::Blofeld,
            1 => Model::K4,
            2 => Model::Matrix1000,
            3 => Model::Microsampler,
            _ => Model::Tx81z,
        };
        if model != self.model || cx.screen.is_none() {
            self.model = model;
            self.engine.reset(model);
        }
        let mut settings = Settings::default();
        settings.channel = cx.output.channel;
        self.engine.configure(settings);
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if let Message::ControlChange { .. } | Message::ProgramChange { .. } = message {
            self.wake(cx);
            self.engine.feeding(&mut cx.output).receive(*message);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.engine.advance(cx.now, &mut cx.output);
    }

    fn chosen(&mut self, code: u8, _: i16, cx: &mut Context<impl Board>) {
        if code != cx.settings.byte(MODEL) {
            cx.keep(MODEL, code.into());
        }
        cx.open_screen(CONVERTING);
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        use alloc::format;

        let model = crate::catalog::value_of(MODEL, &cx.settings);
        match self.engine.latest().map(|reading| (reading.label, reading.value)) {
            None => format!("{model}: nothing set yet"),
            Some((None, value)) => format!("{model}: {value}"),
            Some((Some(label), value)) => format!("{model}: {} {value}", abbreviation(label)),
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Context<impl Board>) {
        let Some(reading) = self.engine.latest() else { return frame.word(text!("----")) };
        if let Some(label) = reading.label {
            frame.word(abbreviation(label));
        }
        match reading.value {
            value @ 0..=127 => frame.half_number(Half::Right, value as u8),
            value => frame.number(value),
        }
    }
}

fn abbreviation(label: Label) -> Text {
    match label {
        Label::Buffer => text!("ID"),
        Label::Source | Label::Sample => text!("S"),
        Label::DrumKey => text!("D"),
        Label::Submix | Label::EffectParameter => text!("FX"),
        Label::Mute(source) => text!("|M1|M2|M3|M4").item(source),
        Label::VibratoShape => text!("VS"),
        Label::Pattern => text!("P"),
        _ => text!("?"),
    }
}
