//! Sends moving values without flooding the wire.

use gizmo_clock::{Instant, MILLISECOND};
use midi_wire::{Channel, U7, U14};

use super::target::{Action, Target};
use crate::Sink;

/// The rest after each value. Even NRPNs then take less than a third of the wire.
pub(super) const PAUSE: u32 = 10 * MILLISECOND;

#[derive(Clone, Copy, Debug, Default)]
struct Lane {
    target: Target,
    action: Action,
    value: U14,
    /// Whether those have yet to go.
    waiting: bool,
}

/// Sends the values of `N` controls, about 100 a second between them at most.
///
/// A value that comes too soon, or finds the wire full, waits and gives way to a newer one. So the
/// last value of a turn always goes out.
///
/// ```
/// use gizmo_apps::Voices;
/// use gizmo_apps::control::{Sender, Target};
/// use gizmo_clock::Instant;
/// use midi_wire::{Channel, U7, U14};
///
/// let mut wire = Vec::new();
/// let mut out = Voices::<_, 1>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
/// let mut knob = Sender::<1>::new(Some(Channel::FIRST));
/// knob.assign(0, &Target::Controller(U7::masked(74)));
///
/// for value in [10, 20, 30] {
///     knob.turn(0, U14::masked(value * 128));
///     knob.advance(Instant::ZERO, &mut out);
/// }
/// knob.advance(knob.deadline().unwrap(), &mut out);
/// assert_eq!(wire, [0xB0, 74, 10, 0xB0, 74, 30]);
/// ```
#[derive(Clone, Debug)]
pub struct Sender<const N: usize> {
    channel: Option<Channel>,
    rests_until: Option<Instant>,
    lanes: [Lane; N],
}

impl<const N: usize> Sender<N> {
    /// A sender on `channel`, with every control off.
    #[inline(always)]
    pub fn new(channel: Option<Channel>) -> Self {
        Self { channel, rests_until: None, lanes: [Lane::default(); N] }
    }

    /// Says where everything goes. `None` is silent.
    #[inline]
    pub const fn set_channel(&mut self, channel: Option<Channel>) {
        self.channel = channel;
    }

    /// Says what a control, from 0, is sent as. Its next value goes out without resting first,
    /// and even if it is the same.
    pub fn assign(&mut self, control: u8, target: &Target) {
        if let Some(lane) = self.lanes.get_mut(usize::from(control)) {
            (lane.target, self.rests_until) = (*target, None);
            if !lane.waiting {
                lane.action = Action::None;
            }
        }
    }

    /// Gives a control a value for the next [`advance`](Self::advance), unless the receiver could
    /// not tell it from the one before.
    pub fn turn(&mut self, control: u8, value: U14) {
        let Some(lane) = self.lanes.get_mut(usize::from(control)) else { return };
        lane.waiting |= lane.action != Action::Set
            || lane.value.high() != value.high()
            || (lane.value.low() != value.low() && lane.target.is_fine());
        (lane.action, lane.value) = (Action::Set, value);
    }

    /// Gives a control a value that goes at the next [`advance`](Self::advance), without resting
    /// first and even if it is the same as the one before.
    pub fn press(&mut self, control: u8, value: U14) {
        self.act(control, Action::Set, value);
    }

    /// Like [`press`](Self::press), but steps an RPN or NRPN by one. Other targets get nothing.
    pub fn step(&mut self, control: u8, up: bool) {
        let action = if up { Action::Increment } else { Action::Decrement };
        self.act(control, action, U14::from_halves(U7::masked(1), U7::MIN));
    }

    /// Whether a value has yet to go.
    pub fn is_waiting(&self) -> bool {
        self.lanes.iter().any(|lane| lane.waiting)
    }

    /// When [`advance`](Self::advance) next has something to do.
    pub const fn deadline(&self) -> Option<Instant> {
        self.rests_until
    }

    /// Sends what is waiting, unless it is too soon. Call it after giving a value, and at the
    /// [`deadline`](Self::deadline).
    #[inline(always)]
    pub fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        if self.rests_until.is_none() || now.take_due(&mut self.rests_until) {
            let rest = self.send_waiting(out);
            self.rests_until = (rest != 0).then(|| now.after(rest.into()));
        }
    }

    /// Returns the microseconds to rest.
    #[inline(never)]
    fn send_waiting(&mut self, out: &mut impl Sink) -> u16 {
        let mut rest = 0_u16;
        for lane in &mut self.lanes {
            if core::mem::take(&mut lane.waiting)
                && let Some(channel) = self.channel
            {
                lane.waiting = lane.target.send(lane.action, lane.value, channel, out).is_err();
                rest = rest.saturating_add(PAUSE as u16);
            }
        }
        rest
    }

    fn act(&mut self, control: u8, action: Action, value: U14) {
        if let Some(lane) = self.lanes.get_mut(usize::from(control)) {
            (lane.action, lane.value, lane.waiting, self.rests_until) = (action, value, true, None);
        }
    }
}
