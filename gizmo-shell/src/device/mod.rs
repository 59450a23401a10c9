//! The half of the device that runs in the main loop.

mod beat;
mod boot;
mod chores;
mod configure;
mod controls;
mod display;
mod input_watch;
mod keep_alive;
mod knobs;
mod midi;
mod navigation;
mod remote;
mod scenes;
mod shortcuts;
mod sifting;

use gizmo_apps::{Sink, Voice};
use gizmo_clock::{Follower, Instant, Period, TapTempo, Tempo, Tick};
use gizmo_ui::{Buttons, Pot};
use midi_wire::{Channel, Channels, Parser};

use self::beat::Beat;
use self::boot::Boot;
use self::input_watch::InputWatch;
use self::keep_alive::KeepAlive;
use self::knobs::Knobs;
use self::remote::Remote;
use self::scenes::Scenes;
use self::sifting::Sifting;
use crate::app::App;
use crate::backup::Responder;
use crate::board::{Board, Leds};
use crate::edition::{Edition, Running};
use crate::fast_path::BYTE_TIME;
use crate::layout::FIRST_SLOT;
use crate::memory::Content;
use crate::output::Rack;
use crate::scene;
use crate::services::Services;
use crate::sizes::{BACKUP, EXTRAS, LaptopFlag, NICETIES};

/// No piece of drawing, saving or reading the controls takes much longer than this many
/// microseconds.
const LONGEST_CHORE: u16 = 1_000;
/// Following the settings takes a Mega about this many.
const CONFIGURING_TIME: u16 = 2_500;
/// Chores keep clear of a wobbling pulse by up to this much more.
const WIDEST_SLACK: u16 = 2_000;
/// The most that it takes from a deadline to the first byte that it sends, in microseconds.
const SPARE_TIME: u16 = 500;
/// A pulse waits no longer than this many microseconds for the last two bytes of a message.
pub(crate) const PULSE_PATIENCE: u32 = 2 * BYTE_TIME as u32 + 100;

/// What the internal clock has still to tell the main loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OwnClock {
    Idle,
    /// The next byte in the inbox is from it.
    IsNext,
    /// A pulse is waiting for the rest of a message.
    PulseWaits,
}

/// What only a Mega has to remember.
#[derive(Debug)]
struct Extras {
    sifting: Sifting,
    beat: Beat,
    knobs: Knobs,
    scenes: Scenes,
    /// A bit for each item that the menu on top leaves out for now.
    hidden_items: u32,
    /// Whether the effects are to read their records afresh.
    rack_reads: bool,
}

impl Extras {
    const NEW: Self = Self {
        sifting: Sifting::NEW,
        beat: Beat::NEW,
        knobs: Knobs::NEW,
        scenes: Scenes::NEW,
        hidden_items: 0,
        rack_reads: false,
    };
}

/// The instrument: routing, options, menus, saving and the running application.
#[derive(Debug)]
pub struct Device<B, E: Edition> {
    boot: Boot,
    own_clock: OwnClock,
    /// Whether the input is inside an RPN or NRPN, which the merger keeps together.
    in_parameter: LaptopFlag,
    follows_clock: bool,
    /// The channels that the application hears.
    heard: Channels,
    control_channel: Option<Channel>,
    /// A remote control has taken over, so the noise of the real pots must not interfere.
    pots_are_locked: bool,
    in_light: bool,
    beat_light: bool,
    parser: Parser,
    watch: InputWatch,
    keep_alive: KeepAlive,
    remote: Remote,
    follower: Follower,
    taps: TapTempo,
    buttons: Buttons,
    pots: [Pot; 2],
    pub(crate) heard_a_note: LaptopFlag,
    extras: [Extras; EXTRAS as usize],
    pub(crate) cx: Services<(B, E::Rack)>,
    pub(crate) app: E::Running,
    pub(crate) backup: [Responder; BACKUP as usize],
}

impl<B: Board, E: Edition> Device<B, E> {
    /// A device whose clock is about to start from 0. `seed` and the panel's noise decide all that
    /// is random.
    ///
    /// It takes most of a small chip's RAM, so make it a `static` and keep it off the stack.
    pub const fn new(board: B, seed: u16) -> Self {
        Self {
            boot: Boot::Unread,
            own_clock: OwnClock::Idle,
            in_parameter: LaptopFlag::CLEAR,
            // Until the options have been read, the metronome is not running.
            follows_clock: true,
            heard: Channels::NONE,
            control_channel: None,
            pots_are_locked: false,
            in_light: false,
            beat_light: false,
            parser: Parser::new(),
            watch: InputWatch::new(),
            keep_alive: KeepAlive::new(),
            remote: Remote::new(),
            follower: Follower::new(Tempo::DEFAULT.period()),
            taps: TapTempo::new(),
            buttons: Buttons::new(),
            pots: [Pot::new(), Pot::new()],
            heard_a_note: LaptopFlag::CLEAR,
            extras: [Extras::NEW; EXTRAS as usize],
            cx: Services::new(board, E::MENU, seed),
            app: E::Running::NONE,
            backup: [const { Responder::new() }; BACKUP as usize],
        }
    }

    /// Does what can't wait: a byte of input or a pulse, and whatever has fallen due. Returns
    /// whether there was input, in which case there may be more.
    #[inline]
    pub(crate) fn poll(&mut self, now: Instant) -> bool {
        self.cx.set_time(now);
        let had_input = self.take_input();
        if !had_input {
            self.run_timers();
        }
        self.cx.output.flush();
        had_input
    }

    /// When [`poll`](Self::poll) or [`watch_clock`](Self::watch_clock) next has something to do.
    pub(crate) fn deadlines(&self) -> [Option<Instant>; 5] {
        let (cx, trigger) =
            (&self.cx, self.extras.first().and_then(|extras| extras.beat.deadline()));
        [
            cx.clock.deadline(),
            self.app_deadline(),
            cx.output.deadline(),
            self.follower.deadline(),
            trigger,
        ]
    }

    /// Whether the rest of a short message is on its way in.
    #[inline(always)]
    pub(crate) fn is_mid_message(&self) -> bool {
        self.parser.is_mid_message() && !self.parser.is_in_sysex() && self.watch.is_fresh()
    }

    /// Whether a chore can be done now without making a note late.
    pub(crate) fn is_quiet(&mut self) -> bool {
        !self.is_mid_message() && self.has_time(LONGEST_CHORE)
    }

    /// Whether a note is half in, and there is nothing to do until the rest comes.
    #[inline]
    pub(crate) fn only_awaits_a_byte(&mut self) -> bool {
        if self.cx.output.outlet.cv.first().is_some_and(|cv| !cv.is_idle()) {
            return false;
        }
        self.is_mid_message() && !self.has_deadline_within(3 * BYTE_TIME)
    }

    #[inline(always)]
    pub(crate) fn has_input(&mut self) -> bool {
        self.board().fast_path(|fast| fast.has_report())
    }

    #[inline]
    fn has_time(&mut self, micros: u16) -> bool {
        // An external pulse may be a little early or late, but one that is overdue may never come.
        let slack = if NICETIES { self.follower.tolerance().min(WIDEST_SLACK) } else { 0 };
        let external = self.follower.expected().map(|due| due.after(slack.into()));
        let internal = self.board().fast_path(|fast| fast.deadline());
        // A pulse that came since the poll has already moved that deadline on.
        !(self.has_input()
            || self.is_within(micros, internal)
            || self.is_within(micros + 2 * slack, external)
            || self.has_deadline_within(micros))
    }

    fn has_deadline_within(&self, micros: u16) -> bool {
        self.is_within(micros, self.cx.clock.deadline())
            || self.is_within(micros, self.app_deadline())
            || self.is_within(micros, self.cx.output.deadline())
    }

    /// Sixteen bits are cheaper. A far deadline then sometimes seems near, which does no harm.
    #[inline(always)]
    fn is_within(&self, micros: u16, due: Option<Instant>) -> bool {
        due.is_some_and(|due| (due.since(self.cx.now) as u16) < micros)
    }

    pub(crate) fn leds(&mut self) -> Leds {
        let resetting = matches!(self.boot, Boot::Resetting { .. });
        let out_light = self.board().fast_path(|fast| fast.out_light);
        Leds { red: resetting || self.in_light, green: resetting || out_light }
    }

    pub(crate) fn board(&mut self) -> &mut B {
        self.cx.output.outlet.board_mut()
    }

    /// What a record holds, as far as this edition's applications know.
    #[inline(never)]
    pub(crate) fn content(&self, record: u8) -> Content {
        let summary = self.cx.memory.summary(record);
        if EXTRAS && record >= FIRST_SLOT && scene::held_by(summary).is_some() {
            return scene::CONTENT;
        }
        Content::of(summary, E::Running::recognize)
    }

    #[inline(always)]
    fn app_deadline(&self) -> Option<Instant> {
        self.cx.screen.and_then(|_| self.app.deadline())
    }

    fn run_timers(&mut self) {
        if self.knob_has_moved() && self.has_time(CONFIGURING_TIME) {
            self.follow_knobs();
        }
        if self.pulse_waits() {
            let limit = self.board().fast_path(|fast| fast.pulse_at).after(PULSE_PATIENCE);
            if !self.is_mid_message() || self.cx.now.has_reached(limit) {
                self.take_waiting_pulse();
            }
        }
        if self.app_deadline().is_some_and(|due| self.cx.now.has_reached(due)) {
            self.app.wake(&mut self.cx);
        }
        if self.cx.clock.deadline().is_some_and(|due| self.cx.now.has_reached(due)) {
            self.run_clock();
        }
    }

    fn run_clock(&mut self) {
        while let Some(tick) = self.cx.clock.poll(self.cx.now) {
            self.beat_light ^= tick == Tick::Pulse && self.cx.clock.is_on_beat();
            self.tick(tick);
        }
        let stretch = self.end_pulse();
        if self.cx.screen.is_some() && self.cx.clock.is_running() {
            let byte_time = self.board().fast_path(|fast| fast.byte_time());
            let wobble = if self.follows_clock { self.follower.tolerance() } else { 0 };
            let note_time = byte_time * self.cx.output.chain_in_use().map_or(1, E::Rack::fan_out);
            self.cx.clock.set_wire(note_time, SPARE_TIME + wobble);
            let period = self.cx.clock.period();
            if stretch != 0 {
                self.cx
                    .clock
                    .set_period(Period::from_micros(period.micros().wrapping_add_signed(stretch)));
            }
            self.app.look_ahead(&self.cx);
            if EXTRAS {
                self.cx.output.look_ahead(&self.cx.clock);
                self.cx.clock.set_period(period);
            }
        }
    }

    fn tick(&mut self, tick: Tick) {
        // The effects are to strike the notes that a step brings them.
        let effects_wait = EXTRAS && tick == Tick::Step;
        if E::Rack::IS_FITTED && !effects_wait {
            self.cx.output.tick(tick, &self.cx.clock);
        }
        if self.cx.screen.is_some() {
            self.app.tick(tick, &mut self.cx);
        }
        if E::Rack::IS_FITTED && effects_wait {
            self.cx.output.tick(tick, &self.cx.clock);
        }
        self.settle();
    }

    /// Acts as if these keys had gone up, when their real release may never be heard.
    pub(crate) fn release_keys(&mut self, keys: Voice) {
        if self.cx.screen.is_some() {
            self.app.release_keys(keys, &mut self.cx);
        }
        self.cx.output.release(keys);
    }
}
