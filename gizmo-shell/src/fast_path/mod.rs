//! The half of the device that runs in interrupts.

mod outputs;
mod withhold;

use gizmo_clock::{Divider, Instant, MILLISECOND, Metronome, Period};
use midi_wire::{ByteQueue, Full, Merger, status};

use self::outputs::Outputs;
use self::withhold::Withholder;
use crate::route::Route;
use crate::sizes::{EXTRAS, INBOX, LaptopFlag, NICETIES};

/// The microseconds that a byte takes on the wire.
pub(crate) const BYTE_TIME: u16 = 320;
/// A byte starts on the port's next bit edge, up to this much after it is written.
const BIT_TIME: u16 = BYTE_TIME / 10;

/// In the inbox: the next byte is from the device's own clock. MIDI leaves this status undefined.
pub(crate) const OWN_CLOCK: u8 = 0xFD;

/// Passes bytes on as they arrive, and sends the clock on time. Whatever the main loop is doing
/// never delays either.
///
/// On each interrupt of the serial port or the timer, call [`tick`](Self::tick), then
/// [`receive`](Self::receive) with any byte that came, then [`transmit`](Self::transmit) if the port
/// can take one. Then set the timer to the [`deadline`](Self::deadline).
#[derive(Debug)]
pub struct FastPath {
    route: Route,
    ticking: bool,
    clock_is_due: bool,
    input_was_lost: bool,
    /// Toggles with each message that leaves.
    pub(crate) out_light: bool,
    /// Whether a byte has left since the main loop last cleared this.
    pub(crate) has_sent: bool,
    pub(crate) now: Instant,
    /// Microseconds until a generated clock byte is due, or `u16::MAX` if none is that near.
    until_clock: u16,
    /// The low half of the time at which the wire falls idle.
    wire_free: u16,
    /// Whether bytes take no time, as only a simulated cable can.
    pub(crate) instant_cable: LaptopFlag,
    divider: Divider,
    withholder: [Withholder; EXTRAS as usize],
    pub(crate) metronome: Metronome,
    /// When the latest pulse of the clock in use came.
    pub(crate) pulse_at: Instant,
    /// Everything that came in, and the own clock's events, in order, for the main loop.
    pub(crate) inbox: ByteQueue<INBOX>,
    pub(crate) outputs: Outputs,
}

impl FastPath {
    /// A fast path that passes everything. It is all zeros, so as a static it costs no flash.
    pub const fn new() -> Self {
        Self {
            route: Route::OPEN,
            ticking: false,
            clock_is_due: false,
            input_was_lost: false,
            out_light: false,
            has_sent: false,
            now: Instant::ZERO,
            until_clock: 0,
            wire_free: 0,
            instant_cable: LaptopFlag::CLEAR,
            divider: Divider::new(),
            withholder: [Withholder::NEW; EXTRAS as usize],
            metronome: Metronome::new(Period::from_micros(0), Instant::ZERO),
            pulse_at: Instant::ZERO,
            inbox: ByteQueue::new(),
            outputs: Outputs::new(),
        }
    }

    /// When [`tick`](Self::tick) next has something to do.
    #[inline]
    pub const fn deadline(&self) -> Option<Instant> {
        if self.ticking { Some(self.metronome.deadline()) } else { None }
    }

    /// Gives the time, and with it the internal clock's pulse if one is due. Returns whether a clock
    /// byte is now waiting for [`transmit`](Self::transmit), which should then come first.
    #[inline]
    pub fn tick(&mut self, now: Instant) -> bool {
        if self.ticking
            && let Some(due) = self.metronome.poll(now)
        {
            self.pulse_at = due;
            if self.route.generates_clock && (!EXTRAS || self.divider.pulse()) {
                self.clock_is_due = self.outputs.share_pulse();
            }
            self.report_own(status::CLOCK);
        }
        self.set_time(now);
        self.clock_is_due
    }

    /// Works out once what the rest needs of the time, so that it can do with 16 bits.
    #[inline]
    pub(crate) fn set_time(&mut self, now: Instant) {
        (self.now, self.until_clock) = (now, u16::MAX);
        if self.instant_cable.get() {
            return;
        }
        if self.route.generates_clock && self.ticking && (!EXTRAS || self.divider.is_open()) {
            self.until_clock = self.metronome.deadline().since(now).try_into().unwrap_or(u16::MAX);
        }
    }

    #[inline(always)]
    pub(crate) const fn byte_time(&self) -> u16 {
        if self.instant_cable.get() {
            return 0;
        }
        BYTE_TIME
    }

    /// Takes a byte from the input.
    #[inline]
    pub fn receive(&mut self, byte: u8) {
        let mut passes = true;
        match byte {
            OWN_CLOCK => return,
            status::CLOCK if self.route.follows_clock => self.pulse_at = self.now,
            _ => {}
        }
        if EXTRAS && !self.route.keeps_clock {
            match byte {
                status::CLOCK => passes = self.divider.pulse(),
                status::START => self.divider.restart(),
                status::CONTINUE => self.divider.resume(),
                status::STOP => self.divider.stop(),
                _ => {}
            }
        }
        if !self.withhold(byte) {
            self.outputs.receive(byte, |status| passes && self.route.passes(status));
        }
        if !self.input_was_lost {
            self.report(byte);
        }
    }

    /// Says that the port lost or garbled a byte. It may have ended a note, so the input's notes
    /// are all ended.
    pub fn receive_error(&mut self) {
        self.withholder.iter_mut().for_each(Withholder::forget);
        self.outputs.each(Merger::input_garbled);
        self.outputs.each(Merger::release_passed);
        self.input_was_lost = true;
    }

    /// Queues the device's own messages, as [`Merger::send_in_burst`] does.
    ///
    /// # Errors
    /// [`Full`].
    #[cfg_attr(feature = "extras", inline(never))]
    pub fn send(&mut self, bytes: &[u8], is_first: bool) -> Result<(), Full> {
        // Where bytes take no time, there is none to save.
        self.outputs.send(bytes, is_first || self.byte_time() == 0)
    }

    /// The same, for a port that has room. If a note or a bend would be next on the wire anyway,
    /// `put` gets its first byte before any of the bookkeeping is done.
    ///
    /// # Errors
    /// [`Full`].
    #[inline(always)]
    pub fn send_at_once(
        &mut self,
        bytes: &[u8],
        is_first: bool,
        now: impl Fn() -> Instant,
        put: impl FnOnce(u8),
    ) -> Result<(), Full> {
        let &[status, _, _] = bytes else { return self.send(bytes, is_first) };
        if !matches!(status::kind(status), status::NOTE_OFF | status::NOTE_ON | status::PITCH_BEND)
        {
            return self.send(bytes, is_first);
        }
        let is_free = self.outputs.usb().is_none()
            && is_first
            && !self.has_output()
            && !self.outputs.din.is_mid_message();
        let clock_is_far =
            || self.metronome.deadline().since(now()) as i32 > 3 * i32::from(BYTE_TIME);
        if !is_free || (self.route.generates_clock && !clock_is_far()) {
            return self.send(bytes, is_first);
        }
        put(status);
        self.send_begun(bytes, now)
    }

    /// Out of line, so that the first byte needn't wait for the registers that this saves.
    #[inline(never)]
    fn send_begun(&mut self, bytes: &[u8], now: impl Fn() -> Instant) -> Result<(), Full> {
        let sent = self.send(bytes, true);
        self.set_time(now());
        self.transmit();
        sent
    }

    /// Whether any byte is waiting for [`transmit`](Self::transmit), though perhaps not due yet.
    #[inline]
    pub const fn has_output(&self) -> bool {
        self.clock_is_due || !self.outputs.din.is_empty()
    }

    /// The next byte for the wire. Call it only when the port can take one.
    ///
    /// A byte that would still be on the wire when a clock is due is held back until after it.
    #[inline]
    pub fn transmit(&mut self) -> Option<u8> {
        let now = self.now.micros() as u16;
        // The port holds two bytes at most, so a longer wait means that `wire_free` is past.
        let wait = self.wire_free.wrapping_sub(now);
        let ends_in = BYTE_TIME + if wait <= 2 * BYTE_TIME { wait } else { 0 };
        let byte = if core::mem::take(&mut self.clock_is_due) {
            status::CLOCK
        } else if self.would_delay_clock(ends_in + BIT_TIME) {
            return None;
        } else {
            self.outputs.din.next_byte()?
        };
        self.wire_free = now.wrapping_add(ends_in);
        self.has_sent |= NICETIES;
        self.out_light ^= !self.outputs.din.is_mid_message();
        Some(byte)
    }

    /// Whether work that takes `micros` from now would make a generated clock byte late.
    ///
    /// Holding work back wastes a little of the wire, so under congestion this says no: a steady
    /// clock gives way to losing nothing.
    #[inline(always)]
    pub fn would_delay_clock(&self, micros: u16) -> bool {
        micros >= self.until_clock && !self.outputs.din.is_congested()
    }

    pub(crate) fn set_route(&mut self, route: Route, divide: u8) {
        self.route = route;
        if EXTRAS {
            self.divider.set_ratio(divide);
        }
    }

    /// Starts or stops the metronome without telling anyone.
    pub(crate) fn set_ticking(&mut self, first_pulse: Option<Instant>) {
        self.ticking = first_pulse.is_some();
        if let Some(at) = first_pulse {
            self.metronome.restart(at);
        }
    }

    /// Starts, continues or stops the internal clock, if that changes anything. The main loop hears
    /// of it in order with the pulses, so that it counts exactly those that the receivers count.
    pub(crate) fn transport(&mut self, command: u8, now: Instant) {
        let runs = command != status::STOP;
        if self.route.follows_clock || runs == self.ticking {
            return;
        }
        // Receivers are owed a millisecond between Start and the first clock.
        self.set_ticking(runs.then_some(now.after(2 * MILLISECOND)));
        if self.route.generates_clock {
            if EXTRAS && command == status::START {
                self.divider.restart();
            }
            self.outputs.send_real_time(command);
        }
        self.report_own(command);
    }

    /// Sends Start or Stop to whatever follows the clock that goes out. The clock itself runs on.
    pub(crate) fn cue(&mut self, command: u8) {
        if command == status::START {
            self.divider.restart();
        }
        self.outputs.send_real_time(command);
    }

    #[inline]
    pub(crate) const fn has_report(&self) -> bool {
        !self.inbox.is_empty()
    }

    #[inline]
    pub(crate) const fn take_report(&mut self) -> Option<u8> {
        self.inbox.pop()
    }

    /// Whether input was lost after the reports taken so far. None is reported until this is asked.
    #[inline]
    pub(crate) fn take_input_lost(&mut self) -> bool {
        self.inbox.is_empty() && core::mem::take(&mut self.input_was_lost)
    }

    fn report_own(&mut self, byte: u8) {
        if self.inbox.room() >= 2 {
            self.report(OWN_CLOCK);
            self.report(byte);
        }
    }

    fn report(&mut self, byte: u8) {
        self.input_was_lost |= self.inbox.push(byte).is_err();
    }
}

impl Default for FastPath {
    fn default() -> Self {
        Self::new()
    }
}
