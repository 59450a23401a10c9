//! Hands what came in to the clock, the remote control and the application.

use gizmo_apps::Voice;
use gizmo_clock::Tick;
use midi_wire::{Event, Merger, Message, Parser, U7, controller, status};

use super::beat::Beat;
use super::input_watch::Silence;
use super::{Device, OwnClock, remote};
use crate::app::App;
use crate::board::Board;
use crate::edition::Edition;
use crate::fast_path::OWN_CLOCK;
use crate::options;
use crate::pages::{Manner, Page, Question};
use crate::services::Answer;
use crate::sizes::{EXTRAS, LAPTOP, NICETIES, USB};

impl<B: Board, E: Edition> Device<B, E> {
    /// Takes one byte from the fast path, and says whether there was one.
    #[inline]
    pub(crate) fn take_input(&mut self) -> bool {
        if self.awaits_recall() {
            return false;
        }
        let Some(byte) = self.board().fast_path(|fast| fast.take_report()) else {
            if self.board().fast_path(|fast| fast.take_input_lost()) {
                self.parser = Parser::new();
                self.release_keys(Voice::ALL_KEYS);
            }
            return false;
        };
        if byte == OWN_CLOCK {
            self.take_waiting_pulse();
            self.own_clock = OwnClock::IsNext;
        } else if self.own_clock == OwnClock::IsNext {
            self.own_clock = OwnClock::Idle;
            self.own_clock_byte(byte);
        } else {
            self.input_byte(byte);
        }
        true
    }

    /// A pulse takes up to 300 µs to go through the effects, which a key should not wait for. An
    /// outside one has that time to itself on the wire.
    #[inline]
    fn own_clock_byte(&mut self, byte: u8) {
        if EXTRAS {
            let keys_first = self.cx.screen.is_some_and(|screen| screen.has(Manner::KEYS_FIRST));
            let bytes_take_time = self.board().fast_path(|fast| fast.byte_time()) > 0;
            if byte == status::CLOCK && keys_first && bytes_take_time && self.is_mid_message() {
                self.own_clock = OwnClock::PulseWaits;
                return;
            }
        }
        self.clock_byte(byte);
    }

    #[inline(always)]
    pub(crate) fn pulse_waits(&self) -> bool {
        EXTRAS && self.own_clock == OwnClock::PulseWaits
    }

    #[inline]
    pub(super) fn take_waiting_pulse(&mut self) {
        if self.pulse_waits() {
            self.own_clock = OwnClock::Idle;
            self.clock_byte(status::CLOCK);
        }
    }

    /// Acts on the input's silences. It is called with every sample of the panel.
    pub(super) fn watch_input(&mut self) {
        if let Some(silence) = self.watch.sample_silence() {
            if silence == Silence::Stall {
                self.in_parameter.set(false);
            }
            self.board().fast_path(|fast| match silence {
                Silence::Pause => fast.outputs.each(Merger::input_paused),
                Silence::Stall => fast.outputs.each(Merger::input_stalled),
            });
            self.board().wake_fast_path();
        }
        if self.watch.sample_sender_lost()
            && !(USB && self.board().fast_path(|fast| fast.outputs.has_usb_spoken()))
        {
            self.board().fast_path(|fast| fast.outputs.each(Merger::release_passed));
            self.release_keys(Voice::ALL_KEYS);
        }
        if NICETIES && self.watch.is_sensing() {
            let has_sent = self.board().fast_path(|fast| core::mem::take(&mut fast.has_sent));
            if self.keep_alive.sample(has_sent) {
                self.board().fast_path(|fast| fast.outputs.send_real_time(status::ACTIVE_SENSING));
                self.board().wake_fast_path();
            }
        }
        self.follow_ports();
        self.watch_clock();
    }

    pub(crate) fn watch_clock(&mut self) {
        if self.follower.poll_lost(self.cx.now) {
            let tick = self.cx.clock.lose();
            self.tick(tick);
        }
        self.watch_trigger();
    }

    #[cfg_attr(feature = "extras", inline(always))]
    #[cfg_attr(not(feature = "extras"), inline(never))]
    fn input_byte(&mut self, byte: u8) {
        if status::is_real_time(byte) && self.drops(byte) {
            return;
        }
        if self.follows_clock && status::is_real_time(byte) {
            self.clock_byte(byte);
        }
        let mut event = self.parser.push(byte);
        if let (Some(event), Some(backup)) = (&event, self.backup.first_mut()) {
            backup.hear(event);
        }
        match &mut event {
            Some(Event::Message(message)) => {
                if let Message::NoteOn { channel, note, velocity: U7::MIN } = *message {
                    // MIDI gives this release the middle velocity, but the gauge shows what came.
                    let velocity =
                        if NICETIES && !self.only_watches_keys() { U7::CENTER } else { U7::MIN };
                    *message = Message::NoteOff { channel, note, velocity };
                }
                self.message(message);
            }
            Some(Event::SysExStart) => {
                self.in_light ^= true;
                if self.cx.screen.is_some() && !self.drops(byte) {
                    self.app.sysex(&mut self.cx);
                }
            }
            _ => {}
        }
        self.watch.heard(byte);
        if NICETIES {
            self.keep_alive.heard();
        }
    }

    #[cfg_attr(not(feature = "extras"), inline(never))]
    fn message(&mut self, message: &Message) {
        self.in_light ^= true;
        if self.sift(message) {
            return;
        }
        let is_heard = message.channel().is_none_or(|channel| self.heard.contains(channel));
        if LAPTOP {
            self.observe(message, is_heard);
        }
        match *message {
            Message::ControlChange { channel, controller, value }
                if Some(channel) == self.control_channel =>
            {
                if let Some(command) = self.remote.decode(controller, value) {
                    self.obey(command);
                } else if EXTRAS && remote::is_for_apps(controller) {
                    self.take_shortcut(controller, value);
                }
                return self.settle();
            }
            Message::SongPosition(position) if self.follows_clock => {
                let tick = self.cx.clock.seek(position.get());
                self.tick(tick);
            }
            Message::ControlChange { channel, controller, .. }
                if EXTRAS && self.board().fast_path(|fast| fast.guards(channel)) =>
            {
                return match controller {
                    controller::ALL_NOTES_OFF => self.cx.output.outlet.pass(*message),
                    controller::ALL_SOUND_OFF => self.release_keys(Voice::ALL),
                    _ => {}
                };
            }
            _ if !is_heard => return,
            Message::NoteOn { note, velocity, .. }
                if matches!(self.cx.pages.top(), Page::AskNote) =>
            {
                self.cx.close_page();
                match self.cx.question.reply {
                    Question::NO_REPLY => {
                        self.cx.keep(options::CLICK, Some(note));
                        self.cx.keep(options::CLICK_VELOCITY, velocity);
                    }
                    reply => self.app.chosen(reply, Answer(note.get().into()), &mut self.cx),
                }
                return self.settle();
            }
            _ if NICETIES && self.is_deaf() && !lets_go(message) => return,
            Message::ControlChange { controller: controller::ALL_SOUND_OFF, .. }
            | Message::Reset => {
                self.release_keys(Voice::ALL);
            }
            Message::ControlChange { channel, controller, .. }
                if controller::ends_notes(controller) =>
            {
                // Not the pedal: some keyboards send All Notes Off whenever the last key goes up.
                self.release_keys(Voice::keys_on(channel));
            }
            _ => {}
        }
        if self.cx.screen.is_some() {
            self.app.midi(message, &mut self.cx);
        }
        self.settle();
    }

    fn is_deaf(&self) -> bool {
        self.cx.output.outlet.muted && !self.only_watches_keys()
    }

    fn only_watches_keys(&self) -> bool {
        self.cx.screen.is_some_and(|screen| screen.has(Manner::PASSES_NOTES))
    }

    /// Whether a silence would change anything. If not, a simulation can skip the samples.
    pub(super) fn silence_matters(&self) -> bool {
        self.watch.is_counting(self.parser.is_mid_message() || self.in_parameter.get())
    }

    fn observe(&mut self, message: &Message, is_heard: bool) {
        match *message {
            Message::NoteOn { .. } if is_heard => self.heard_a_note.set(true),
            Message::ControlChange { controller, .. } if controller::is_parameter(controller) => {
                self.in_parameter.set(true);
            }
            _ => {}
        }
    }

    /// A real-time byte from the clock that is in use.
    fn clock_byte(&mut self, byte: u8) {
        let was_running = self.cx.clock.is_running();
        let tick = match byte {
            status::CLOCK => return self.pulse(),
            status::START => self.cx.clock.start(),
            status::CONTINUE => self.cx.clock.resume(),
            status::STOP => self.cx.clock.stop(),
            _ => return,
        };
        self.beat_light &= tick != Tick::Start;
        // A needless Continue ends no notes, so the watch for a lost clock must go on.
        if !(was_running && tick == Tick::Continue) {
            self.follower.interrupt();
            self.beat().into_iter().for_each(Beat::restart);
        }
        self.tick(tick);
    }

    fn pulse(&mut self) {
        let (at, own) = self.board().fast_path(|fast| (fast.pulse_at, fast.metronome.period()));
        let (period, at) = match self.follows_clock {
            true => (self.follower.pulse(at), self.follower.pulse_time()),
            false => (own, at),
        };
        self.cx.clock.pulse(at, period);
        let counts = self.cx.clock.is_running();
        self.beat().into_iter().for_each(|beat| beat.has_pulse = counts);
        self.run_clock();
        // At a fast tempo there is no better time.
        self.follow_knobs();
    }
}

/// Whether a message can only end something. In bypass an application hears nothing else, so what
/// is played then changes nothing, and what was held before is still let go.
fn lets_go(message: &Message) -> bool {
    match *message {
        Message::ControlChange { controller, value, .. } => {
            controller::is_channel_mode(controller)
                || (controller == controller::SUSTAIN && !controller::is_on(value))
        }
        Message::NoteOff { .. } | Message::Reset => true,
        _ => false,
    }
}
