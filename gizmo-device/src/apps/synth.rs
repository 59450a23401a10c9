//! The synth helpers' menu and screen.

use gizmo_apps::synth::{Helper, Label, Model, Settings};
use gizmo_shell::prelude::*;

use crate::areas;

settings! { KEYS:
    [areas::SYNTH]
    /// The synth whose helper runs
    MODEL("synth.model", "", "blofeld|k4|matrix1000|microsampler|tx81z|k4-by-cc"): Model =
        Spec::range(0, Model::K4ByCc as i16).styled(Style::Names);
}

const MENU: Menu = menu![
    choice!("WALDORF BLOFELD" => Model::Blofeld),
    choice!("KAWAI K4" => Model::K4),
    choice!("OBERHEIM MATRIX 1000" => Model::Matrix1000),
    choice!("KORG MICROSAMPLER" => Model::Microsampler),
    choice!("YAMAHA TX81Z" => Model::Tx81z),
    choice!("KAWAI K4 BY CC" => Model::K4ByCc),
];

/// A Control Change is known only by its second byte, so the helper takes them all and sends on
/// those that are not for it.
const CONVERTING: Screen = Screen::new(0).with(Manner::PASSES_NOTES);

/// The helpers for synths that take no NRPN.
#[derive(Debug)]
pub struct Synth {
    model: Model,
    engine: Helper,
}

impl App for Synth {
    const LABEL: Text = text!("SYNTH");
    type Choice = Model;

    fn new() -> Self {
        Self { model: Model::Blofeld, engine: Helper::new(Model::Blofeld) }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(MENU);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        cx.open_screen(CONVERTING);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let model = cx.get(MODEL);
        if model != self.model || cx.screen().is_none() {
            self.model = model;
            self.engine.reset(model);
        }
        let mut settings = Settings::default();
        settings.channel = cx.out_channel();
        self.engine.configure(settings);
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if let Message::ControlChange { .. } | Message::ProgramChange { .. } = message {
            self.wake(cx);
            self.engine.feeding(cx.out()).relay(*message);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        cx.advance(&mut self.engine);
    }

    fn chosen(&mut self, model: Model, _: Answer, cx: &mut Services<impl Home>) {
        if model != cx.get(MODEL) {
            cx.keep(MODEL, model);
        }
        cx.open_screen(CONVERTING);
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Services<impl Home>) {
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

impl Laptop for Synth {
    const NAME: &str = "synth";
    const KEYS: &[Key] = KEYS;

    fn is_busy(&self) -> bool {
        self.engine.is_holding()
    }

    fn describe(&self, _: Screen, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        write!(words, "{}: ", Key::spell(KEYS, MODEL, cx.settings()))?;
        match self.engine.latest().map(|reading| (reading.label, reading.value)) {
            None => write!(words, "nothing set yet"),
            Some((None, value)) => write!(words, "{value}"),
            Some((Some(label), value)) => write!(words, "{} {value}", abbreviation(label)),
        }
    }
}
