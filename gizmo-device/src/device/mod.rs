//! The half of the device that runs in the main loop.

mod boot;
mod chores;
mod configure;
mod controls;
mod display;
mod midi;
mod navigation;

use gizmo_apps::{Sink, Voice};
use gizmo_clock::{Follower, Instant, MILLISECOND, TapTempo, Tempo, Tick};
use gizmo_ui::{Buttons, Pot};
use midi_wire::{Channel, Parser};

use self::boot::Boot;
use crate::apps::Running;
use crate::context::Context;
use crate::input_watch::InputWatch;
use crate::remote::Remote;
use crate::route::Channels;
use crate::{Board, Leds};

/// No piece of drawing, saving or reading the controls takes much longer than this.
const LONGEST_CHORE: u32 = MILLISECOND;

/// The instrument: routing, options, menus, saving and the running application.
#[derive(Debug)]
pub struct Device<B> {
    boot: Boot,
    /// Whether the next byte in the inbox is from the internal clock.
    own_clock_is_next: bool,
    /// Whether the input is inside an RPN or NRPN, which the merger keeps together.
    #[cfg(feature = "sim")]
    in_parameter: bool,
    follows_clock: bool,
    /// The tempo that the metronome was given, or 0 at first.
    bpm: u16,
    /// The channels that the application hears.
    heard: Channels,
    control_channel: Option<Channel>,
    /// A remote control has taken over, so the noise of the real pots must not interfere.
    pots_are_locked: bool,
    in_light: bool,
    beat_light: bool,
    parser: Parser,
    watch: InputWatch,
    remote: Remote,
    follower: Follower,
    taps: TapTempo,
    buttons: Buttons,
    pots: [Pot; 2],
    #[cfg(feature = "sim")]
    pub(crate) heard_a_note: bool,
    pub(crate) cx: Context<B>,
    pub(crate) app: Running,
}

impl<B: Board> Device<B> {
    /// Powers up. `seed` and the panel's noise decide all that is random.
    ///
    /// The EEPROM must be ready. MIDI passes from the start, while the boot screen shows.
    #[inline(never)]
    pub fn new(board: B, now: Instant, seed: u16) -> Self {
        Self {
            boot: Boot::Unread,
            own_clock_is_next: false,
            #[cfg(feature = "sim")]
            in_parameter: false,
            // Until the options have been read, the metronome is not running.
            follows_clock: true,
            bpm: 0,
            heard: Channels::NONE,
            control_channel: None,
            pots_are_locked: false,
            in_light: false,
            beat_light: false,
            parser: Parser::new(),
            watch: InputWatch::default(),
            remote: Remote::default(),
            follower: Follower::new(Tempo::DEFAULT.period()),
            taps: TapTempo::new(),
            buttons: Buttons::new(),
            pots: [Pot::new(), Pot::new()],
            #[cfg(feature = "sim")]
            heard_a_note: false,
            cx: Context::new(board, now, seed),
            app: Running::None,
        }
    }

    /// Does what can't wait: a byte of input or a pulse, and whatever has fallen due. Returns
    /// whether there was input, in which case there may be more.
    #[inline]
    pub(crate) fn poll(&mut self, now: Instant) -> bool {
        self.cx.now = now;
        let had_input = self.take_input();
        if !had_input {
            self.run_timers();
        }
        self.cx.output.flush();
        had_input
    }

    /// When a swung step or the application next needs [`poll`](Self::poll).
    pub(crate) fn deadline(&self) -> Option<Instant> {
        earliest(self.cx.clock.deadline(), self.cx.screen.and_then(|_| self.app.deadline()))
    }

    /// When the external clock will count as lost.
    #[cfg(feature = "sim")]
    pub(crate) fn clock_timeout(&self) -> Option<Instant> {
        self.follower.deadline()
    }

    /// Whether a chore can be done now without making a note late.
    pub(crate) fn is_quiet(&mut self) -> bool {
        if self.parser.is_mid_message() && !self.parser.is_in_sysex() && self.watch.is_fresh() {
            return false;
        }
        let (now, internal) = (self.cx.now, self.board().fast_path(|fast| fast.deadline()));
        // An external pulse that is overdue may never come.
        let external =
            self.follower.expected().filter(|due| !now.has_reached(due.after(LONGEST_CHORE)));
        earliest(internal.or(external), self.deadline())
            .is_none_or(|due| !now.after(LONGEST_CHORE).has_reached(due))
    }

    pub(crate) fn leds(&mut self) -> Leds {
        let resetting = matches!(self.boot, Boot::Resetting { .. });
        let out_light = self.board().fast_path(|fast| fast.out_light);
        Leds { red: resetting || self.in_light, green: resetting || out_light }
    }

    pub(crate) fn board(&mut self) -> &mut B {
        self.cx.output.board_mut()
    }

    fn run_timers(&mut self) {
        if self.deadline().is_some_and(|due| self.cx.now.has_reached(due)) {
            if self.cx.screen.is_some() {
                self.app.wake(&mut self.cx);
            }
            self.run_clock();
        }
    }

    fn run_clock(&mut self) {
        while let Some(tick) = self.cx.clock.poll(self.cx.now) {
            self.beat_light ^= tick == Tick::Pulse && self.cx.clock.is_on_beat();
            self.tick(tick);
        }
    }

    fn tick(&mut self, tick: Tick) {
        if self.cx.screen.is_some() {
            self.app.tick(tick, &mut self.cx);
        }
        self.settle();
    }

    /// Acts as if every key and the pedal had gone up, when their real release may never be heard.
    pub(crate) fn release_keys(&mut self) {
        if self.cx.screen.is_some() {
            self.app.release_keys(&mut self.cx);
        }
        self.cx.output.release(Voice::ALL_KEYS);
    }
}

pub(crate) fn earliest(one: Option<Instant>, other: Option<Instant>) -> Option<Instant> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.earlier(other)),
        _ => one.or(other),
    }
}
