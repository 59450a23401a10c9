//! The wave envelope and the random LFO: their menus, and the screen on which they play.

use gizmo_apps::control::{self, Envelope, Modulator, RandomWalk, Shape, Stage, Trigger};
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_ui::{Frame, Half, Pot, Rom, Table, table, text};
use midi_wire::{Message, U7};

use super::assignment::{self, RANDOM, TYPE_PART, WAVE};
use super::settings::*;
use super::{CLEAR, GO_RANDOM, GO_WAVE};
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::settings::{Settings, Spec};
use crate::{Board, Side};

/// Makes the envelope's menu and the table of its settings from one list.
macro_rules! stages {
    ($($value:ident $length:ident),*) => {
        const ENVELOPE_MENU: Items =
            menu![$(Item::dial($value), Item::dial($length),)* Item::app(text!("CLEAR"), CLEAR)];
        const STAGES: Table<[Rom<Spec>; 2]> =
            table!([Rom<Spec>; 2] = [$([$value.spec, $length.spec]),*]);
    };
}

stages! {
    VALUE_1 LENGTH_1, VALUE_2 LENGTH_2, VALUE_3 LENGTH_3, VALUE_4 LENGTH_4,
    VALUE_5 LENGTH_5, VALUE_6 LENGTH_6, VALUE_7 LENGTH_7, VALUE_8 LENGTH_8
}

pub(super) const WAVE_MENU: Items = menu![
    Item::app(text!("GO"), GO_WAVE),
    Item::app(text!("CONTROL"), WAVE),
    Item::submenu(text!("ENVELOPE"), ENVELOPE_MENU),
    Item::dial(WAVE_MODE),
    Item::cycle(WAVE_SYNC),
];

pub(super) const RANDOM_MENU: Items = menu![
    Item::app(text!("GO"), GO_RANDOM),
    Item::app(text!("CONTROL"), RANDOM),
    Item::dial(RANDOM_MODE),
    Item::dial(RANDOM_RANGE),
    Item::dial(RANDOM_INITIAL),
    Item::dial(RANDOM_LENGTH),
    Item::cycle(RANDOM_SYNC),
];

pub(super) fn clear_envelope(cx: &mut Context<impl Board>) {
    for spec in STAGES.iter().flatten() {
        cx.keep_value(spec, spec.get().default);
    }
    cx.close_page();
}

/// An envelope or LFO at play.
#[derive(Debug)]
pub(super) struct Modulation {
    /// The control's type, which may be a voltage.
    kind: u8,
    /// The LFO's length and range, once a pot has set them. They last until Back.
    by_pot: [Option<u8>; 2],
    engine: Modulator,
}

impl Modulation {
    pub fn new(shape: Shape) -> Self {
        Self { kind: kind::OFF, by_pot: [None; 2], engine: Modulator::new(shape) }
    }

    pub const fn engine(&self) -> &Modulator {
        &self.engine
    }

    pub fn configure(&mut self, cx: &mut Context<impl Board>) {
        let mut settings = control::Settings::default();
        let (control, sync);
        (control, sync, settings.trigger) = match self.engine.shape_mut() {
            Shape::Envelope(envelope) => (WAVE, WAVE_SYNC, lay_out(envelope, &cx.settings)),
            Shape::RandomWalk(walk) => (RANDOM, RANDOM_SYNC, tune(walk, self.by_pot, &cx.settings)),
            _ => return,
        };
        settings.synced = cx.settings.is_on(sync);
        settings.target = assignment::target(&cx.settings, control);
        settings.channel = cx.output.channel;
        self.kind = assignment::read(&cx.settings, control, TYPE_PART) as u8;
        self.engine.configure(settings);
        self.wake(cx);
    }

    /// The keys have already passed, so they only work the engine.
    pub fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if matches!(message, Message::NoteOn { .. } | Message::NoteOff { .. }) {
            self.work(cx, |engine, cx| engine.feeding(&mut cx.output).receive(*message));
        }
    }

    pub fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {
        self.engine.release(keys, &mut cx.output);
    }

    pub fn tick(&mut self, tick: gizmo_clock::Tick, cx: &mut Context<impl Board>) {
        self.engine.tick(tick, &cx.clock, &mut cx.output);
    }

    pub fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.work(cx, |_, _| {});
    }

    pub fn turn(&mut self, side: Side, position: u16, cx: &mut Context<impl Board>) {
        self.by_pot[side as usize] = Some(match side {
            Side::Left => Pot::choice(position, u16::from(ENDLESS) + 1) as u8,
            Side::Right => Pot::choice(position, U7::MAX.get().into()) as u8 + 1,
        });
        if let Shape::RandomWalk(walk) = self.engine.shape_mut() {
            tune(walk, self.by_pot, &cx.settings);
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

    #[cfg(feature = "sim")]
    pub fn in_words(&self) -> alloc::string::String {
        use alloc::format;

        match (self.engine.shape(), self.numbers()) {
            (_, None) => "waiting for a key".into(),
            (Shape::RandomWalk(walk), Some((value, goal))) => {
                let length = walk.length().map_or("high".into(), |length| format!("{length}"));
                format!("value {value}, next {goal}, length {length}, range {}", walk.range.get())
            }
            (_, Some((value, stage))) => format!("value {value}, stage {stage}"),
        }
    }

    /// Whether an envelope is playing that is sure to end by itself.
    #[cfg(feature = "sim")]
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
    fn work<B: Board>(
        &mut self,
        cx: &mut Context<B>,
        work: impl FnOnce(&mut Modulator, &mut Context<B>),
    ) {
        let before = self.engine.value();
        self.engine.advance(cx.now, &mut cx.output);
        work(&mut self.engine, cx);
        if let Some(value) = self.engine.value().filter(|&value| Some(value) != before) {
            assignment::set_voltage(self.kind, value, cx);
        }
    }
}

fn lay_out(envelope: &mut Envelope, settings: &Settings) -> Trigger {
    for (stage, [value, length]) in envelope.stages.iter_mut().zip(STAGES.iter()) {
        let value = U7::masked(settings.value_of(value) as u8);
        *stage = Stage::new(value, settings.value_of(length).try_into().ok());
    }
    let trigger;
    (trigger, envelope.loops) = match settings.byte(WAVE_MODE) {
        0 => (Trigger::Gated, false),
        1 => (Trigger::Triggered, false),
        2 => (Trigger::Gated, true),
        _ => (Trigger::Free, true),
    };
    trigger
}

fn tune(walk: &mut RandomWalk, [length, range]: [Option<u8>; 2], settings: &Settings) -> Trigger {
    let length = length.unwrap_or_else(|| settings.byte(RANDOM_LENGTH));
    walk.set_length(Some(length).filter(|&length| length != ENDLESS));
    walk.range = U7::masked(range.unwrap_or_else(|| settings.byte(RANDOM_RANGE)));
    walk.initial = U7::masked(settings.byte(RANDOM_INITIAL));
    // The second four modes are the first four with sample and hold.
    let mode = settings.byte(RANDOM_MODE);
    walk.holds = mode >= 4;
    match mode % 4 {
        0 => Trigger::Gated,
        1 => Trigger::Triggered,
        2 => Trigger::Resumed,
        _ => Trigger::Free,
    }
}
