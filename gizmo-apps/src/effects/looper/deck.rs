//! Recording and playing. Notes lie in the order in which they were recorded, so undoing a layer
//! only shortens the list.

use gizmo_clock::{Clock, Instant, MILLISECOND, PULSES_PER_MEASURE, Tick};
use midi_wire::{Channel, Full, Message, Note, U7, controller};

use super::{Command, Mode, Settings, Slot, Status};
use crate::effects::pool::Lent;
use crate::effects::timeline::{PULSE, Timeline};
use crate::{Engine, Sink, Voice};

const MEASURE: u32 = PULSE * PULSES_PER_MEASURE as u32;
/// The limits of a loop, in grains.
const SHORTEST: u32 = 50;
const LONGEST: u32 = 600_000;

#[derive(Clone, Debug)]
pub(in crate::effects) struct State {
    pub settings: Settings,
    owner: u8,
    mode: Mode,
    len: u8,
    /// How many of the notes have their keys still down.
    held: u8,
    layer_is_new: bool,
    pedal_value: U7,
    /// Where on the timeline this lap began. Each lap adds the length, so lateness never adds up.
    origin: u32,
    /// The loop's length on the timeline, or 0 until it is closed.
    length: u32,
    /// The same in grains, rounded up.
    lap: u32,
    /// The grain at which something next happens; `lap` for the end of this one.
    next: u32,
    timeline: Timeline,
}

impl State {
    pub fn new(owner: u8) -> Self {
        Self {
            settings: Settings::default(),
            owner,
            mode: Mode::Empty,
            len: 0,
            held: 0,
            layer_is_new: false,
            pedal_value: U7::MIN,
            origin: 0,
            length: 0,
            lap: 0,
            next: 0,
            timeline: Timeline::new(false),
        }
    }

    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    pub const fn status(&self) -> Status {
        Status { mode: self.mode, notes: self.len }
    }

    pub const fn deadline(&self) -> Option<Instant> {
        self.timeline.deadline()
    }

    /// How much of the timeline a grain is.
    const fn grain(&self) -> u32 {
        if self.timeline.is_musical() { PULSE / 32 } else { MILLISECOND }
    }

    /// How far this lap has got. A late pulse sets the timeline back a little.
    fn elapsed(&mut self) -> u32 {
        (self.timeline.position().wrapping_sub(self.origin) as i32).max(0) as u32
    }

    fn grains_elapsed(&mut self) -> u32 {
        self.elapsed() / self.grain()
    }

    /// How far into the lap `next` is.
    fn next_offset(&self) -> u32 {
        if self.next == self.lap && self.length > 0 {
            self.length
        } else {
            self.next * self.grain()
        }
    }
}

impl Lent<'_, State, Slot> {
    pub(in crate::effects) fn command(&mut self, command: Command, out: &mut impl Sink) {
        let state = &mut *self.state;
        match (command, state.mode) {
            (Command::Press, Mode::Empty) => {
                state.timeline.set_musical(state.settings.in_measures);
                (state.mode, state.layer_is_new) = (Mode::Recording, true);
                (state.origin, state.length) = (state.timeline.position(), 0);
                (state.lap, state.next) = (LONGEST, LONGEST);
            }
            (Command::Press, Mode::Recording) if state.length == 0 => self.close(out),
            (Command::Press, Mode::Recording | Mode::Playing) => {
                (state.mode, state.layer_is_new) = (Mode::Overdubbing, true);
            }
            (Command::Press, Mode::Overdubbing) => state.mode = Mode::Playing,
            (Command::Press, Mode::Stopped) => {
                (state.mode, state.origin, state.next) =
                    (Mode::Playing, state.timeline.position(), 0);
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

    fn recorded(&mut self) -> &mut [Slot] {
        self.slots.get_mut(..usize::from(self.state.len)).unwrap_or(&mut [])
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
            self.start_notes(now, |start, length| start <= now && now - start < length.into(), out);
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
        self.state.len = len;
        let held = self.recorded().iter().filter(|slot| slot.holder().is_some()).count();
        (self.state.held, self.state.layer_is_new) = (held as u8, true);
        if len == 0 {
            self.state.mode = Mode::Empty;
        }
    }

    /// Gives their lengths to the notes of the held keys that `voice` covers.
    fn let_go(&mut self, voice: Voice) {
        self.let_go_of(|slot| slot.holder().is_some_and(|holder| voice.covers(holder)));
    }

    fn let_go_of(&mut self, is_chosen: impl Fn(&Slot) -> bool) {
        // Held notes are among the latest, so the search is short.
        let (mut index, mut unseen) = (self.state.len, self.state.held);
        while unseen > 0 && index > 0 {
            index -= 1;
            let slot = self.slots.get_mut(usize::from(index));
            if let Some(slot) = slot.filter(|slot| slot.holder().is_some()) {
                unseen -= 1;
                if is_chosen(slot) {
                    slot.let_go(self.state.grains_elapsed(), self.state.lap);
                    self.state.held -= 1;
                }
            }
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

    fn record(&mut self, note: Slot) -> Result<(), Full> {
        let state = &mut *self.state;
        let slot = self.slots.get_mut(usize::from(state.len)).ok_or(Full)?;
        *slot = note;
        slot.set_start(state.grains_elapsed().min(state.lap - 1));
        if core::mem::take(&mut state.layer_is_new) {
            slot.begin_layer();
        }
        (state.len, state.held) = (state.len + 1, state.held + 1);
        Ok(())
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
        if matches!(self.state.mode, Mode::Recording | Mode::Overdubbing) {
            // Some drum pads never send a note-off.
            self.let_go_of(|slot| {
                slot.holder() == Some(voice) && slot.note == note && slot.channel() == channel
            });
            if self.record(Slot::new(voice, channel, note, velocity)).is_err() {
                out.report_dropped();
            }
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release(voice);
        if voice == Voice::ALL { self.command(Command::Stop, out) } else { self.let_go(voice) }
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
            _ => out.send(message),
        }
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.state.timeline.tick(tick, clock);
        self.advance(self.state.timeline.now, out);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.state.timeline.now = now;
        if self.state.timeline.is_due() {
            self.run(out);
        }
    }
}
