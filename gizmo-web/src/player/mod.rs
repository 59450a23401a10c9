//! The device and the synth, in step with the sound card.

mod held;
mod orders;
mod report;
mod tape;

use gizmo_device::sim::{Cable, Simulator};
use gizmo_files::output::{Assembler, short_message};
use gizmo_files::sound::Synth;
use midi_wire::{Event, Message, Parser};

use self::held::Held;
use self::report::{Glimpses, NoteEvent, Panel, Report};
use self::tape::{Cue, Tape};
use crate::order::{Running, State};

/// The display is looked at this many microseconds apart, and so many looks make a picture.
const GLIMPSE_MICROS: u64 = 8000;
const GLIMPSES: usize = 5;

type Timed = (u64, Vec<u8>);

pub struct Player {
    device: Simulator,
    /// When the device was last switched on, which is its time 0.
    origin: u64,
    assembler: Assembler,
    tape: Option<Tape>,
    /// The page's keys, a keyboard's, and what has left.
    piano: Held,
    keyboard: Held,
    sounding: Held,
    synth: Synth,
    rate: u64,
    samples_played: u64,
    /// Messages whose sample has not come yet.
    waiting: Vec<Timed>,
    block: Vec<f32>,
    glimpses: Glimpses,
    next_glimpse: u64,
    revision: u32,
    /// The player has just been told that starting afresh would lose work.
    has_warned: bool,
    /// What the desk was last told.
    told: State,
    news: Report,
}

impl Player {
    pub fn new(rate: u32) -> Self {
        Self {
            device: Simulator::new(Cable::Instant),
            origin: 0,
            assembler: Assembler::default(),
            tape: None,
            piano: Held::default(),
            keyboard: Held::default(),
            sounding: Held::default(),
            synth: Synth::new(rate),
            rate: rate.max(1).into(),
            samples_played: 0,
            waiting: Vec::new(),
            block: Vec::new(),
            glimpses: Glimpses::default(),
            next_glimpse: 0,
            revision: 0,
            has_warned: false,
            told: State::default(),
            news: Report::default(),
        }
    }

    /// The left side's samples, and then the right's. Each note begins on its own sample.
    pub fn render(&mut self, samples: usize) -> &[f32] {
        let end = ((self.samples_played + samples as u64) * 1_000_000).div_ceil(self.rate);
        self.run_until(end - self.origin);
        self.waiting.sort_by_key(|message| message.0);
        self.block.resize(2 * samples, 0.0);
        let mut heard = 0;
        for index in 0..samples {
            while let Some(&(time, ref bytes)) = self.waiting.get(heard)
                && self.synth.sample_at(time) <= self.samples_played
            {
                if let Some(message) = short_message(bytes) {
                    self.synth.hear(message);
                    self.sounding.hear(message);
                    self.news.notes.extend(NoteEvent::of(time, message, false));
                }
                heard += 1;
            }
            [self.block[index], self.block[samples + index]] = self.synth.sample();
            self.samples_played += 1;
        }
        self.news.output.extend(self.waiting.drain(..heard));
        if end >= self.next_glimpse {
            self.next_glimpse = end + GLIMPSE_MICROS;
            self.glimpses.add(self.device.screen());
        }
        &self.block
    }

    /// What has happened since the last report, unless that can wait.
    pub fn report(&mut self) -> Option<Report> {
        let is_first = self.told.memory.is_empty();
        if is_first {
            self.glimpses.add(self.device.screen());
        }
        if is_first || self.glimpses.count() >= GLIMPSES {
            (self.news.panel, self.news.state) = (Some(self.panel()), self.new_state());
        } else if self.news.output.is_empty() && self.news.notice.is_none() {
            return None;
        }
        let endings =
            self.sounding.endings().iter().flat_map(|message| message.to_bytes().to_vec());
        Some(Report {
            time: self.now(),
            endings: endings.collect(),
            ..std::mem::take(&mut self.news)
        })
    }

    fn now(&self) -> u64 {
        self.origin + self.device.now()
    }

    fn running(&mut self) -> Running {
        let (app, slot) = (self.device.running().map(String::from), self.device.running_slot());
        Running { app, slot, is_unsaved: self.device.has_unsaved_work() }
    }

    fn panel(&mut self) -> Panel {
        let (leds, mut caption) = (self.device.leds(), self.device.describe());
        caption.extend(self.device.describe_bypass().map(|bypass| format!(" ({bypass})")));
        let is_playing = self.tape.is_some() || self.device.running().is_some();
        Panel { dots: self.glimpses.take_dots(), caption, leds: [leds.red, leds.green], is_playing }
    }

    fn new_state(&mut self) -> Option<State> {
        let (running, device, told) = (self.running(), &self.device, &self.told);
        let memory = if device.is_saving() && !told.memory.is_empty() {
            &told.memory
        } else {
            device.eeprom()
        };
        let now = (self.revision, memory, device.settings_in_force(), &running);
        if now == (told.revision, &told.memory, &told.settings, &told.running)
            || (device.is_saving() && self.revision != told.revision)
        {
            return None;
        }
        self.told =
            State { revision: now.0, memory: memory.into(), settings: now.2.into(), running };
        Some(self.told.clone())
    }

    /// `limit` is in the device's time.
    fn run_until(&mut self, limit: u64) {
        while let Some((time, cue)) = self.tape.as_mut().and_then(|tape| tape.take_before(limit)) {
            self.device.run_until(time);
            self.follow(cue);
        }
        self.device.run_until(limit);
        if self.tape.as_ref().is_some_and(|tape| tape.is_over_at(limit)) {
            self.end_tape();
        }
        self.collect(u64::MAX);
    }

    fn follow(&mut self, cue: Cue) {
        match cue {
            Cue::Input(bytes) => {
                let messages = self.receive(&bytes);
                self.tape
                    .iter_mut()
                    .for_each(|tape| messages.iter().for_each(|&it| tape.input.hear(it)));
            }
            Cue::Accompany(message) => {
                self.tape.iter_mut().for_each(|tape| tape.accompaniment.hear(message));
                self.accompany(message);
            }
            Cue::Pulse(length) => self.device.conduct(length),
            Cue::Button(button, is_down) => self.device.set_button(button, is_down),
            Cue::Pot(side, position) => self.device.set_pot(side, position),
        }
    }

    fn end_tape(&mut self) {
        let Some(mut tape) = self.tape.take() else { return };
        self.receive_all(tape.input.let_go());
        tape.accompaniment.let_go().into_iter().for_each(|message| self.accompany(message));
        self.device.stop_conducting();
    }

    /// Gives the device bytes, and returns the messages among them.
    fn receive(&mut self, bytes: &[u8]) -> Vec<Message> {
        self.device.midi_in(bytes);
        let (mut messages, now) = (Vec::new(), self.now());
        Parser::new().feed(bytes, |event| {
            messages.extend(if let Event::Message(it) = event { Some(it) } else { None })
        });
        self.news
            .notes
            .extend(messages.iter().filter_map(|&message| NoteEvent::of(now, message, true)));
        messages
    }

    fn receive_all(&mut self, messages: Vec<Message>) {
        messages.into_iter().for_each(|message| _ = self.receive(&message.to_bytes()));
    }

    fn accompany(&mut self, message: Message) {
        self.waiting.push((self.now(), message.to_bytes().to_vec()));
    }

    /// Takes the device's output, none of it later than `latest`.
    fn collect(&mut self, latest: u64) {
        for (time, byte) in self.device.drain_output() {
            // A list takes whatever it is given.
            _ = self.assembler.push((self.origin + time).min(latest), byte, &mut self.waiting);
        }
    }
}
