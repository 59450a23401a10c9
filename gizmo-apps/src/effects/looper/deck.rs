//! Recording and playing. Notes lie in the order in which they were recorded, so undoing a layer
//! only shortens the list.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7, controller};

use super::state::{LONGEST, MEASURE, SHORTEST, State};
use super::{Command, Mode, Slot};
use crate::effects::pool::Lent;
use crate::effects::timeline::PULSE;
use crate::engine::sustain_after;
use crate::{Engine, Sink, Voice};

impl Lent<'_, State, Slot> {
    pub(in crate::effects) fn command(&mut self, command: Command, out: &mut impl Sink) {
        let state = &mut *self.state;
        match (command, state.mode) {
            (Command::Press, Mode::Empty) => {
                state.timeline.set_musical(state.settings.in_measures);
                (state.mode, state.layer_is_new) = (Mode::Recording, true);
                state.begin_here();
                (state.length, state.lap, state.next) = (0, LONGEST, LONGEST);
                let lateness = state.go_back_to_bar_line();
                self.record_early_keys(lateness);
            }
            (Command::Press, Mode::Recording) if state.length == 0 => {
                self.drop_next_laps_keys();
                self.close(out);
            }
            (Command::Press, Mode::Recording | Mode::Playing) => {
                (state.mode, state.layer_is_new) = (Mode::Overdubbing, true);
                self.record_early_keys(0);
            }
            (Command::Press, Mode::Overdubbing) => state.mode = Mode::Playing,
            (Command::Press, Mode::Stopped) => {
                state.begin_here();
                (state.mode, state.next) = (Mode::Playing, 0);
            }
            (_, Mode::Empty) => {}
            (Command::Stop, _) => self.stop(out),
            (Command::Undo, _) => {
                let latest = self.recorded().iter().rposition(Slot::begins_layer);
                self.truncate(latest.unwrap_or(0) as u8, out);
            }
            (Command::Clear, _) => self.truncate(0, out),
        }
        self.run(out);
    }

    fn fix_length(&mut self) {
        let state = &mut *self.state;
        let (elapsed, grain) = (state.elapsed(), state.grain());
        state.length = match state.timeline.is_musical() {
            true => ((elapsed + MEASURE / 2) / MEASURE).max(1) * MEASURE,
            false => elapsed.max(SHORTEST * grain),
        };
        state.lap = state.length.div_ceil(grain);
        state.next = state.lap;
    }

    #[inline(never)]
    fn begin_lap(&mut self) {
        let state = &mut *self.state;
        (state.origin, state.next) = (state.origin.wrapping_add(state.length), 0);
        let (lap, was_first) = (state.lap, state.mode == Mode::Recording);
        if was_first {
            state.mode = Mode::Playing;
        }
        if was_first || state.held > 0 {
            self.recorded().iter_mut().for_each(|slot| slot.come_round(lap));
        }
    }

    /// A loop that is rounded up records on to its end. Any other is into its second lap already,
    /// and comes in with the notes that should be sounding by now.
    fn close(&mut self, out: &mut impl Sink) {
        self.fix_length();
        if self.state.elapsed() >= self.state.length {
            self.begin_lap();
            let now = self.state.grains_elapsed();
            self.start_notes(
                now,
                |start, length| start <= now && now - start < u32::from(length),
                out,
            );
        }
    }

    fn stop(&mut self, out: &mut impl Sink) {
        self.let_go(Voice::ALL);
        if self.state.length == 0 {
            self.fix_length();
            self.begin_lap();
        }
        self.end_notes(0, |_| true, out);
        self.state.mode = if self.state.len == 0 { Mode::Empty } else { Mode::Stopped };
    }

    fn truncate(&mut self, len: u8, out: &mut impl Sink) {
        self.end_notes(len, |_| true, out);
        (self.state.len, self.state.early) = (len, 0);
        let held = self.recorded().iter().filter(|slot| slot.holder().is_some()).count();
        (self.state.held, self.state.layer_is_new) = (held as u8, true);
        if len == 0 {
            self.state.mode = Mode::Empty;
        }
    }

    fn end_notes(&mut self, first: u8, ends: impl Fn(&Slot) -> bool, out: &mut impl Sink) {
        let owner = self.state.owner;
        for (index, slot) in self.recorded().iter_mut().enumerate().skip(first.into()) {
            if slot.is_sounding() && ends(slot) {
                slot.set_sounding(false);
                out.release(Voice::own(owner, index as u8));
            }
        }
    }

    /// Starts the notes whose start and length are chosen, and finds what is next after `now`.
    fn start_notes(&mut self, now: u32, starts: impl Fn(u32, u16) -> bool, out: &mut impl Sink) {
        // However long the pedal stays down, no note lasts longer than this.
        self.let_go_of(|slot| slot.is_sustained_from_before() && slot.start() <= now);
        let (owner, lap) = (self.state.owner, self.state.lap);
        let mut next = lap;
        for (index, slot) in self.recorded().iter_mut().enumerate() {
            let start = slot.start();
            if start > now {
                next = next.min(start);
            } else if starts(start, slot.length()) {
                slot.set_sounding(true);
                out.play(Voice::own(owner, index as u8), slot.channel(), slot.note, slot.velocity);
            }
            if slot.is_sounding() && slot.end(lap) > now {
                next = next.min(slot.end(lap));
            }
        }
        self.state.next = next;
    }

    /// Keeps a loop in measures at its place in the song when the clock stops, starts or jumps.
    fn follow_transport(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        let state = &mut *self.state;
        let pulse = state.timeline.latest_pulse();
        match tick {
            _ if !state.timeline.is_musical() || state.length == 0 => state.cue = None,
            _ if matches!(state.mode, Mode::Empty | Mode::Stopped) => state.cue = None,
            Tick::Start | Tick::Seek => {
                let top = state.length.wrapping_add_signed(state.haste.into());
                state.cue = Some(top + clock.pulses_sought() * PULSE);
            }
            Tick::Stop if state.cue.is_none() => {
                state.cue = pulse.map(|pulse| {
                    pulse.wrapping_add(PULSE + state.length).wrapping_sub(state.origin)
                });
            }
            _ => {}
        }
        state.timeline.tick(tick, clock);
        (state.pulse_time, state.in_measure) = (clock.pulse_time(), clock.pulse_in_measure());
        if let Some(cue) = state.cue.take_if(|_| tick == Tick::Pulse) {
            self.jump(cue % self.state.length, out);
        }
    }

    /// Goes on from `offset` into the loop, with the pulse that has just come.
    fn jump(&mut self, offset: u32, out: &mut impl Sink) {
        self.let_go(Voice::ALL);
        self.end_notes(0, |_| true, out);
        self.begin_lap();
        let state = &mut *self.state;
        let pulse = state.timeline.latest_pulse().unwrap_or_default();
        (state.origin, state.next) = (pulse.wrapping_sub(offset), offset / state.grain());
        self.run(out);
    }

    /// Does everything that is due, and sets the alarm.
    fn run(&mut self, out: &mut impl Sink) {
        self.state.timeline.clear_alarm();
        if matches!(self.state.mode, Mode::Empty | Mode::Stopped) {
            return;
        }
        while self.state.elapsed() >= self.state.next_offset() {
            let (now, lap) = (self.state.next, self.state.lap);
            if now < lap {
                self.end_notes(0, |slot| slot.end(lap) == now, out);
                self.start_notes(now, |start, length| start == now && length > 0, out);
            } else if self.state.length == 0 {
                self.close(out);
            } else {
                self.begin_lap();
            }
        }
        let due = self.state.origin.wrapping_add(self.state.next_offset());
        self.state.timeline.wake_by(due);
    }
}

impl Engine for Lent<'_, State, Slot> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        out.play(voice, channel, note, velocity);
        if self.take_key(Slot::new(voice, channel, note, velocity)).is_err() {
            out.report_dropped();
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release(voice);
        self.state.is_sustained &= !voice.covers(Voice::SUSTAIN);
        self.let_go(voice);
        if voice == Voice::ALL {
            self.command(Command::Stop, out);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match message {
            Message::ControlChange { controller, value, .. }
                if Some(controller) == self.state.settings.pedal =>
            {
                // A continuous pedal sends many values on its way down. A button may send only 127.
                let before = core::mem::replace(&mut self.state.pedal_value, value);
                if controller::is_on(value) && (!controller::is_on(before) || before == value) {
                    self.command(Command::Press, out);
                }
                Ok(())
            }
            _ => {
                if let Some(is_down) = sustain_after(&message) {
                    self.state.is_sustained = is_down;
                    if !is_down {
                        self.let_go(Voice::SUSTAIN);
                    }
                }
                out.send(message)
            }
        }
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.follow_transport(tick, clock, out);
        self.advance(self.state.timeline.now, out);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.state.timeline.now = now;
        if self.state.timeline.is_due() {
            self.run(out);
        }
    }
}
