//! Copies controls to several channels, which is more than a wire can always carry.

use gizmo_clock::{Instant, MILLISECOND};
use heapless::Vec;
use midi_wire::{Channel, Channels, Full, Message, controller, status};

use crate::{Sink, Voice};

/// How long a full wire is left alone, so that notes find room on it too.
const BACK_OFF: u32 = 20 * MILLISECOND;

#[derive(Clone, Copy, Debug)]
struct Waiting {
    message: Message,
    /// The channels that have not had it yet.
    targets: Channels,
}

/// What finds the wire full waits here, and gives way to a newer value of the same control. So a
/// wheel that outruns the wire still comes to rest in the right place on every channel.
#[derive(Clone, Debug)]
pub(crate) struct Fanout<const N: usize = 16> {
    now: Instant,
    retry_at: Option<Instant>,
    /// Where the wire last filled up. Going on from there serves all channels alike.
    resume_from: Channel,
    /// Whether the low and the high half of the latest parameter number were dropped.
    lost_halves: [bool; 2],
    waiting: Vec<Waiting, N, u8>,
}

impl<const N: usize> Default for Fanout<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Fanout<N> {
    pub const fn new() -> Self {
        Self {
            now: Instant::ZERO,
            retry_at: None,
            resume_from: Channel::FIRST,
            lost_halves: [false; 2],
            waiting: Vec::new(),
        }
    }

    /// Controls that came on different channels don't give way to each other.
    pub fn send(
        &mut self,
        message: Message,
        targets: Channels,
        out: &mut impl Sink,
    ) -> Result<(), Full> {
        let queued = match message {
            // These act on the notes around them, so they go now or never.
            Message::ControlChange { controller, value, .. }
                if controller::holds_notes(controller) || controller::ends_notes(controller) =>
            {
                let copies = targets.iter().map(|channel| out.send(message.with_channel(channel)));
                let dropped = copies.filter(Result::is_err).count();
                if controller::holds_notes(controller) && !controller::is_on(value) {
                    // It may have gone down on channels that are no longer targets.
                    out.release(Voice::pedal(controller));
                }
                return if dropped == 0 { Ok(()) } else { Err(Full) };
            }
            Message::ControlChange { controller, .. } if controller::is_parameter(controller) => {
                let queued = Waiting { message, targets };
                if controller >= controller::NRPN_LOW {
                    let queued = self.push(queued);
                    self.lost_halves[usize::from(controller.get() % 2)] = queued.is_err();
                    queued
                } else if self.lost_halves == [false; 2] {
                    self.push(queued)
                } else {
                    // The value would land on some other parameter.
                    Err(Full)
                }
            }
            _ => {
                self.waiting.retain(|old| !is_same_control(old.message, message));
                self.push(Waiting { message, targets })
            }
        };
        if self.retry_at.is_none() {
            self.drain(out);
        }
        queued
    }

    #[inline]
    pub fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if self.retry_at.take_if(|&mut due| now.has_reached(due)).is_some() {
            self.drain(out);
        }
    }

    pub const fn deadline(&self) -> Option<Instant> {
        self.retry_at
    }

    pub fn clear(&mut self) {
        self.waiting.clear();
        (self.retry_at, self.resume_from, self.lost_halves) = (None, Channel::FIRST, [false; 2]);
    }

    fn push(&mut self, waiting: Waiting) -> Result<(), Full> {
        self.waiting.push(waiting).map_err(|_| Full)
    }

    fn drain(&mut self, out: &mut impl Sink) {
        while let Some(first) = self.waiting.first_mut() {
            while first.targets != Channels::NONE {
                let channel = self.resume_from;
                if first.targets.contains(channel) {
                    if out.send(first.message.with_channel(channel)).is_err() {
                        self.retry_at = Some(self.now.after(BACK_OFF));
                        return;
                    }
                    first.targets.remove(channel);
                }
                self.resume_from = channel.wrapping_add(1);
            }
            self.resume_from = Channel::FIRST;
            self.waiting.remove(0);
        }
    }
}

fn is_same_control(one: Message, other: Message) -> bool {
    let ((status, first, _), (other_status, other_first, _)) = (one.to_parts(), other.to_parts());
    status == other_status
        && (status::kind(status) != status::CONTROL_CHANGE || first == other_first)
}
