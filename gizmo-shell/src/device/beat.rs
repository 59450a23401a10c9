//! What a Mega adds to the clock: grooves, keys as the clock, and the sync latch.

use gizmo_clock::{Groover, Instant, PULSES_PER_MEASURE, SECOND, Tick};
use gizmo_ui::{Text, text};
use midi_wire::status;

use super::Device;
use crate::board::Board;
use crate::edition::Edition;
use crate::options::{self, ClockMode};
use crate::pages::Prompt;
use crate::services::Bypass;

/// Notes that wait for the next trigger end after this long.
const TRIGGER_PATIENCE: u32 = 2 * SECOND;
const STARTS: Text = text!("START AT THE BAR");
const STOPS: Text = text!("STOP AT THE BAR");

#[derive(Debug)]
pub(super) struct Beat {
    groover: Groover,
    /// Whether a pulse has come that [`end_pulse`](Device::end_pulse) has not seen.
    pub has_pulse: bool,
    /// How many microseconds the groove adds to the latest pulse.
    stretch: i32,
    trigger_lost: Option<Instant>,
    /// The status byte that is to go out at the next bar line, and the latest that did.
    cue: Option<u8>,
    latest_cue: u8,
}

impl Beat {
    pub const NEW: Self = Self {
        groover: Groover::new(),
        has_pulse: false,
        stretch: 0,
        trigger_lost: None,
        cue: None,
        latest_cue: 0,
    };

    pub const fn deadline(&self) -> Option<Instant> {
        self.trigger_lost
    }

    /// The clock has started, stopped or changed its source.
    pub const fn restart(&mut self) {
        self.groover.restart();
        (self.stretch, self.latest_cue) = (0, 0);
    }
}

impl<B: Board, E: Edition> Device<B, E> {
    #[inline(always)]
    pub(super) fn beat(&mut self) -> Option<&mut Beat> {
        self.extras.first_mut().map(|extras| &mut extras.beat)
    }

    pub(super) fn configure_beat(&mut self) {
        let (groove, amount) = (self.cx.get(options::GROOVE), self.cx.get(options::GROOVE_AMOUNT));
        self.beat().into_iter().for_each(|beat| beat.groover.set(groove, amount));
        #[cfg(feature = "extras")]
        if self.cx.clock.is_triggered() != self.cx.get(options::TRIGGER_CHANNEL).is_some() {
            self.cx.clock.set_triggered(!self.cx.clock.is_triggered());
            // A step that notes are waiting for may never come.
            let now = self.cx.now;
            self.beat().into_iter().for_each(|beat| beat.trigger_lost = Some(now));
        }
    }

    /// A key makes a step.
    pub(super) fn trigger(&mut self) {
        let now = self.cx.now;
        self.beat()
            .into_iter()
            .for_each(|beat| beat.trigger_lost = Some(now.after(TRIGGER_PATIENCE)));
        #[cfg(feature = "extras")]
        {
            let tick = self.cx.clock.trigger(now);
            self.tick(tick);
        }
    }

    #[inline(always)]
    pub(super) fn watch_trigger(&mut self) {
        let now = self.cx.now;
        if self.beat().is_some_and(|beat| now.take_due(&mut beat.trigger_lost))
            && self.cx.clock.is_triggered()
        {
            self.tick(Tick::Lost);
        }
    }

    /// Does what follows a pulse's notes, and returns how many microseconds the groove adds to it.
    #[inline(always)]
    pub(super) fn end_pulse(&mut self) -> i32 {
        let Some(beat) = self.beat() else { return 0 };
        if core::mem::take(&mut beat.has_pulse) {
            beat.stretch = 0;
            if !beat.groover.is_idle() || beat.cue.is_some() {
                self.bend_and_cue();
            }
        }
        self.beat().map_or(0, |beat| beat.stretch)
    }

    #[inline(never)]
    fn bend_and_cue(&mut self) {
        let (cx, [extras, ..]) = (&mut self.cx, &mut self.extras[..]) else { return };
        let (beat, place) = (&mut extras.beat, cx.clock.pulse_in_measure());
        if !self.follows_clock {
            beat.stretch = beat.groover.after_pulse(place, cx.clock.period());
            cx.board_mut().fast_path(|fast| fast.metronome.shift(beat.stretch));
        }
        // Receivers act on the next pulse, which is the bar's first.
        if let Some(command) = beat.cue.take_if(|_| place == PULSES_PER_MEASURE - 1) {
            beat.latest_cue = command;
            cx.board_mut().fast_path(|fast| fast.cue(command));
            if [STARTS, STOPS].map(Prompt::Notice).contains(&cx.prompt) {
                cx.show_prompt(Prompt::None);
            }
        }
        cx.board_mut().wake_fast_path();
    }

    /// Has Start or Stop sent at the next bar line. With neither, Stop follows a Start from here.
    pub(super) fn cue(&mut self, command: Option<u8>) {
        let goes_out = match self.cx.get(options::CLOCK) {
            ClockMode::Use | ClockMode::Generate => self.cx.bypass != Bypass::Full,
            mode => mode == ClockMode::Merge,
        };
        if !goes_out || !self.cx.clock.is_running() {
            return self.cx.notify(text!("NO CLOCK GOES OUT"));
        }
        let Some(beat) = self.beat() else { return };
        let has_started = beat.cue.unwrap_or(beat.latest_cue) == status::START;
        let command = command.unwrap_or(if has_started { status::STOP } else { status::START });
        beat.cue = Some(command);
        self.cx.notify(if command == status::START { STARTS } else { STOPS });
    }
}
