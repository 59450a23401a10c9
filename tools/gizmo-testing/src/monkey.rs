//! The random player: keys, pedals, clock, buttons and pots, on a simulator or an emulated board.

use gizmo_shell::image::{Image, Scene};
use gizmo_shell::sim::Simulator;
use gizmo_shell::{Edition, EepromSize, Side, catalog};
use gizmo_ui::Button::{self, Back, Middle, Select};
use midi_wire::status;

use crate::Synth;

/// Where decisions come from: a seed, or a fuzzer's bytes.
pub trait Chance {
    /// A number below `limit`, which is at most 65,536.
    fn below(&mut self, limit: usize) -> usize;
}

impl Chance for fastrand::Rng {
    fn below(&mut self, limit: usize) -> usize {
        self.u32(..limit as u32) as usize
    }
}

fn pick<T: Clone>(chance: &mut dyn Chance, choices: &[T]) -> T {
    choices[chance.below(choices.len())].clone()
}

/// A Gizmo that a [`Monkey`] can play.
pub trait Instrument {
    /// Lets milliseconds pass.
    fn pass(&mut self, millis: u64);

    /// Sends bytes to MIDI In.
    fn send(&mut self, bytes: &[u8]);

    /// Pushes a button down, or lets it go.
    fn push(&mut self, button: Button, is_down: bool);

    /// Puts a pot at a position, 0-1023.
    fn place(&mut self, side: Side, position: u16);

    /// Does something that the panel can't, if it has a way to.
    fn meddle(&mut self, _chance: &mut dyn Chance) {}
}

impl<E: Edition> Instrument for Simulator<E> {
    fn pass(&mut self, millis: u64) {
        self.run_until(self.now() + millis * 1000);
    }

    fn send(&mut self, bytes: &[u8]) {
        self.midi_in(bytes);
    }

    fn push(&mut self, button: Button, is_down: bool) {
        self.set_button(button, is_down);
    }

    fn place(&mut self, side: Side, position: u16) {
        self.set_pot(side, position);
    }

    /// Scrambles a setting or recalls a scene, and draws the screen.
    fn meddle(&mut self, chance: &mut dyn Chance) {
        // What is out of range or missing is refused.
        if chance.below(8) == 7 {
            let _ = self.recall(chance.below(Scene::COUNT.into()) as u8);
        } else {
            let (key, value) = any_setting::<E>(chance);
            let _ = self.set(&key, &value);
        }
        self.screen();
    }
}

/// A key and a value that it may take. One in four is a whole chain of effects.
fn any_setting<E: Edition>(chance: &mut dyn Chance) -> (String, String) {
    if let Some(chain) = catalog::key::<E>("effects.chain").ok().filter(|_| chance.below(4) == 3) {
        let stages = [(); 4].map(|()| pick(chance, &chain.words()));
        return (chain.name().into(), stages.join(","));
    }
    let key = pick(chance, &catalog::keys::<E>().collect::<Vec<_>>());
    let limit = pick(chance, &[4, 17, 128]);
    let values = [key.words(), vec![chance.below(limit).to_string()]].concat();
    (key.name().into(), pick(chance, &values))
}

/// A Mega's memory with up to six scenes, each of any application with a few settings scrambled.
pub fn memory_with_scenes<E: Edition>(chance: &mut dyn Chance) -> Vec<u8> {
    let mut image = Image::<E>::blank(EepromSize::Mega);
    for number in 0..chance.below(7) as u8 {
        let mut scene = Scene::default();
        scene.app = Some(pick(chance, &catalog::apps::<E>().collect::<Vec<_>>()).into());
        let settings = [(); 6].map(|()| any_setting::<E>(chance)).into_iter();
        scene.settings =
            settings.filter(|(key, value)| image.clone().set(key, value).is_ok()).collect();
        // One that needs an empty arpeggio is refused.
        let _ = image.write_scene(number, &scene);
    }
    image.into_bytes()
}

/// A player who works every control at random while MIDI comes in.
#[derive(Debug)]
pub struct Monkey<C> {
    /// Its decisions.
    pub chance: C,
    /// Whether it sends random bytes as well as messages, and strikes keys that are down.
    pub is_noisy: bool,
    /// Whether it sends something every 10 ms, even while it holds a button. That packs more into
    /// an emulator's costly seconds, and takes more decisions.
    pub is_restless: bool,
    /// Whether it uses the buttons.
    pub presses_buttons: bool,
    /// Even noise may strike a key, so it listens to all that it sends.
    sent: Synth,
}

impl Monkey<fastrand::Rng> {
    /// One that always does the same for this seed.
    pub fn seeded(seed: u64) -> Self {
        Self::new(fastrand::Rng::with_seed(seed))
    }
}

impl<C: Chance> Monkey<C> {
    /// One that sends only whole messages, at leisure.
    pub fn new(chance: C) -> Self {
        let sent = Synth::default();
        Self { chance, is_noisy: false, is_restless: false, presses_buttons: true, sent }
    }

    /// Plays a little, and works a control.
    pub fn make_move(&mut self, gizmo: &mut dyn Instrument) {
        if self.is_restless {
            self.play(gizmo, 120);
        } else {
            self.play_at_leisure(gizmo);
        }
        let pressed: &[Button] = match self.chance.below(16) {
            _ if !self.presses_buttons => &[],
            0..2 => &[Back],
            2..5 => &[Middle],
            5..11 => &[Select],
            11 => &[Middle, Select],
            _ => &[],
        };
        if pressed.is_empty() || self.one_in(2) {
            let side = if self.one_in(3) { Side::Right } else { Side::Left };
            gizmo.place(side, self.chance.below(1024) as u16);
        }
        pressed.iter().for_each(|&button| gizmo.push(button, true));
        // Holding Back bypasses everything, which leaves little to try.
        let millis = if self.one_in(if pressed == [Back] { 8 } else { 4 }) { 600 } else { 60 };
        if self.is_restless {
            self.play(gizmo, millis)
        } else {
            gizmo.pass(millis)
        }
        pressed.iter().for_each(|&button| gizmo.push(button, false));
        if !self.is_restless {
            gizmo.pass(140);
        }
        if self.one_in(4) {
            gizmo.meddle(&mut self.chance);
        }
    }

    /// Sends something every 10 ms, and leaves the controls alone.
    pub fn play(&mut self, gizmo: &mut dyn Instrument, millis: u64) {
        for _ in 0..millis / 10 {
            let bytes = self.invent();
            self.send(gizmo, &bytes);
            gizmo.pass(10);
        }
    }

    /// Sends bytes of the caller's, and remembers any keys in them.
    pub fn send(&mut self, gizmo: &mut dyn Instrument, bytes: &[u8]) {
        gizmo.send(bytes);
        self.sent.hear(bytes);
    }

    /// Lifts every key and pedal.
    pub fn let_go(&mut self, gizmo: &mut dyn Instrument) {
        let keys = self.sent.sounding().into_iter().map(|key| (status::NOTE_OFF, key));
        let pedals =
            self.sent.pedals_down().into_iter().map(|pedal| (status::CONTROL_CHANGE, pedal));
        for (kind, (channel, number)) in keys.chain(pedals) {
            self.send(gizmo, &[kind | (channel - 1), number, 0]);
            gizmo.pass(2);
        }
    }

    fn play_at_leisure(&mut self, gizmo: &mut dyn Instrument) {
        for _ in 0..self.chance.below(8) {
            let bytes = self.invent();
            let pulses = if bytes == [status::CLOCK] { self.chance.below(8) } else { 0 };
            for _ in 0..pulses {
                self.send(gizmo, &bytes);
                gizmo.pass(20);
            }
            self.send(gizmo, &bytes);
            gizmo.pass(pick(&mut self.chance, &[0, 0, 1, 10, 10, 300]));
        }
    }

    fn invent(&mut self) -> Vec<u8> {
        let any_channel = self.byte(16);
        let channel = pick(&mut self.chance, &[0, 0, 0, 0, 0, 1, 9, any_channel]);
        let key = if self.one_in(2) { 55 + self.byte(12) } else { self.byte(0x80) };
        let (value, down) = (self.byte(0x80), self.sent.sounding());
        let chance = &mut self.chance;
        match chance.below(24) {
            0..5 if self.is_noisy || !down.contains(&(channel + 1, key)) => {
                vec![status::NOTE_ON | channel, key, value]
            }
            0..10 => {
                let (number, key) =
                    if down.is_empty() { (channel + 1, key) } else { pick(chance, &down) };
                vec![status::NOTE_OFF | (number - 1), key, value]
            }
            10..13 => {
                let mode = 120 + key % 8;
                let controls =
                    [0, 1, 6, 32, 33, 38, 64, 64, 66, 69, 96, 97, 98, 99, 100, 101, mode, key];
                vec![status::CONTROL_CHANGE | channel, pick(chance, &controls), value]
            }
            13 => vec![pick(chance, &[0xA0, 0xC0, 0xD0, 0xE0]) | channel, key, value],
            14 if self.is_noisy => (0..self.byte(8)).map(|_| self.byte(0x100)).collect(),
            15 => vec![pick(chance, &[status::START, status::CONTINUE, status::STOP])],
            16 => pick(chance, &[&[0xF0, 1, value, 0xF7][..], &[0xF2, value, 0], &[0xFE], &[0xFF]])
                .into(),
            _ => vec![status::CLOCK],
        }
    }

    fn byte(&mut self, limit: usize) -> u8 {
        self.chance.below(limit) as u8
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.chance.below(count) == count - 1
    }
}
