//! The wave envelope and the random LFO: their menus, and the screen on which they play.

use gizmo_apps::control::{self, Envelope, Modulator, RandomWalk, Shape, Stage, Trigger};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use gizmo_ui::{Pot, Table, table};

use super::assignment::{self, Control};
use super::settings::*;
use super::{Choice, assign, go};

/// Makes the envelope's menu and the table of its settings from one list.
macro_rules! stages {
    ($($value:ident $length:ident),*) => {
        const ENVELOPE_MENU: Menu =
            menu![$(Item::dial($value), Item::dial($length),)* choice!("CLEAR" => Choice::Clear)];
        const STAGES: Table<[Part; 2]> =
            table!([Part; 2] = [$([$value.part(), $length.part()]),*]);
    };
}

stages! {
    VALUE_1 LENGTH_1, VALUE_2 LENGTH_2, VALUE_3 LENGTH_3, VALUE_4 LENGTH_4,
    VALUE_5 LENGTH_5, VALUE_6 LENGTH_6, VALUE_7 LENGTH_7, VALUE_8 LENGTH_8
}

pub(super) const WAVE_MENU: Menu = menu![
    go(Go::Wave),
    assign(text!("CONTROL"), Control::Wave),
    Item::submenu(text!("ENVELOPE"), ENVELOPE_MENU),
    Item::dial(WAVE_MODE),
    Item::cycle(WAVE_SYNC),
];

pub(super) const RANDOM_MENU: Menu = menu![
    go(Go::Random),
    assign(text!("CONTROL"), Control::Random),
    Item::dial(RANDOM_MODE),
    Item::dial(RANDOM_RANGE),
    Item::dial(RANDOM_INITIAL),
    Item::dial(RANDOM_LENGTH),
    Item::cycle(RANDOM_SYNC),
];

pub(super) fn clear_envelope(cx: &mut Services<impl Home>) {
    for part in STAGES.iter().flatten() {
        cx.reset(part.of::<i16>());
    }
    cx.close_page();
}

/// An envelope or LFO at play.
#[derive(Debug)]
pub(super) struct Modulation {
    /// The control's type, which may be a voltage.
    kind: Kind,
    /// The LFO's length and range, once a pot has set them. They last until Back.
    by_pot: [Option<u8>; 2],
    engine: Modulator,
}

impl Modulation {
    pub fn new(shape: Shape) -> Self {
        Self { kind: Kind::Off, by_pot: [None; 2], engine: Modulator::new(shape) }
    }

    pub const fn engine(&self) -> &Modulator {
        &self.engine
    }

    pub fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = control::Settings::default();
        let (control, sync);
        (control, sync, settings.trigger) = match self.engine.shape_mut() {
            Shape::Envelope(envelope) => {
                (Control::Wave, WAVE_SYNC, lay_out(envelope, cx.settings()))
            }
            Shape::RandomWalk(walk) => {
                (Control::Random, RANDOM_SYNC, tune(walk, self.by_pot, cx.settings()))
            }
            _ => return,
        };
        settings.synced = cx.get(sync);
        settings.target = assignment::target(cx.settings(), control);
        settings.channel = cx.out_channel();
        self.kind = assignment::kind(cx.settings(), control);
        self.engine.configure(settings);
        self.wake(cx);
    }

    /// The keys have already passed, so they only work the engine.
    pub fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if matches!(message, Message::NoteOn { .. } | Message::NoteOff { .. }) {
            self.work(cx, |engine, cx| engine.feeding(cx.out()).relay(*message));
        }
    }

    pub fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {
        self.engine.release(keys, cx.out());
    }

    pub fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        cx.tick(&mut self.engine, tick);
    }

    pub fn wake(&mut self, cx: &mut Services<impl Home>) {
        self.work(cx, |_, _| {});
    }

    pub fn turn(&mut self, side: Side, position: u16, cx: &mut Services<impl Home>) {
        self.by_pot[side as usize] = Some(match side {
            Side::Left => Pot::choice(position, u16::from(ENDLESS) + 1) as u8,
            Side::Right => Pot::choice(position, U7::MAX.get().into()) as u8 + 1,
        });
        if let Shape::RandomWalk(walk) = self.engine.shape_mut() {
            tune(walk, self.by_pot, cx.settings());
        }
    }

    pub fn draw(&self, frame: &mut Frame) {
        match self.numbers() {
            Some((left, right)) => {
                frame.half_number(Half::Left, left);
                frame.half_number(Half::Right, right);
            }
            None => frame.word(text!("----")),
        }
        if let Shape::RandomWalk(walk) = self.engine.shape() {
            frame.bar(0, 6, 8, walk.length().unwrap_or(ENDLESS) / 16 + 1);
            frame.bar(8, 6, 8, walk.range.get() / 8 + 1);
        }
    }

    pub fn in_words(&self, words: &mut dyn Write) -> fmt::Result {
        match (self.engine.shape(), self.numbers()) {
            (_, None) => write!(words, "waiting for a key"),
            (Shape::RandomWalk(walk), Some((value, goal))) => {
                write!(words, "value {value}, next {goal}, length ")?;
                match walk.length() {
                    Some(length) => write!(words, "{length}"),
                    None => write!(words, "high"),
                }?;
                write!(words, ", range {}", walk.range.get())
            }
            (_, Some((value, stage))) => write!(words, "value {value}, stage {stage}"),
        }
    }

    /// Whether an envelope is playing that is sure to end by itself.
    pub fn is_busy(&self) -> bool {
        let is_finite = matches!(self.engine.shape(), Shape::Envelope(envelope) if !envelope.loops);
        is_finite && self.engine.is_moving() && !self.engine.settings().synced
    }

    /// The value, and the stage or the goal.
    fn numbers(&self) -> Option<(u8, u8)> {
        let value = self.engine.value().filter(|_| !self.engine.has_ended())?.high().get();
        match self.engine.shape() {
            Shape::Envelope(envelope) => Some((value, envelope.stage() + 1)),
            Shape::RandomWalk(walk) => Some((value, walk.goal().high().get())),
            _ => None,
        }
    }

    /// Brings the engine up to now, does `work`, and has a DAC follow.
    fn work<H: Home>(
        &mut self,
        cx: &mut Services<H>,
        work: impl FnOnce(&mut Modulator, &mut Services<H>),
    ) {
        let before = self.engine.value();
        cx.advance(&mut self.engine);
        work(&mut self.engine, cx);
        if let Some(value) = self.engine.value().filter(|&value| Some(value) != before) {
            assignment::set_voltage(self.kind, value, cx);
        }
    }
}

fn lay_out(envelope: &mut Envelope, settings: &Settings) -> Trigger {
    for (stage, [value, length]) in envelope.stages.iter_mut().zip(STAGES.iter()) {
        *stage = Stage::new(settings.get(value.of()), settings.get(length.of()));
    }
    let trigger;
    (trigger, envelope.loops) = match settings.get(WAVE_MODE) {
        WaveMode::Gated => (Trigger::Gated, false),
        WaveMode::Triggered => (Trigger::Triggered, false),
        WaveMode::Faded => (Trigger::Faded, false),
        WaveMode::Looped => (Trigger::Gated, true),
        WaveMode::Free => (Trigger::Free, true),
    };
    trigger
}

fn tune(walk: &mut RandomWalk, [length, range]: [Option<u8>; 2], settings: &Settings) -> Trigger {
    let length = length.unwrap_or_else(|| settings.get(RANDOM_LENGTH));
    walk.set_length(Some(length).filter(|&length| length != ENDLESS));
    walk.range = range.map_or_else(|| settings.get(RANDOM_RANGE), U7::masked);
    walk.initial = settings.get(RANDOM_INITIAL);
    let trigger;
    (trigger, walk.holds) = match settings.get(RANDOM_MODE) {
        RandomMode::Gated => (Trigger::Gated, false),
        RandomMode::Triggered => (Trigger::Triggered, false),
        RandomMode::NotReset => (Trigger::Resumed, false),
        RandomMode::Free => (Trigger::Free, false),
        RandomMode::HeldGated => (Trigger::Gated, true),
        RandomMode::HeldTriggered => (Trigger::Triggered, true),
        RandomMode::HeldNotReset => (Trigger::Resumed, true),
        RandomMode::HeldFree => (Trigger::Free, true),
    };
    trigger
}
