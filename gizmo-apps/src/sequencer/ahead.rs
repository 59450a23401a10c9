//! Clears the wire before a step, so that the step itself is all note-ons.

use gizmo_clock::{Clock, Instant};

use super::{Layout, Sequence, Sequencer, Step, TrackType};
use crate::Sink;
use crate::engine::{EARLIEST_END, earlier};

const TRACKS: u8 = Layout::MAX_TRACKS;

#[derive(Clone, Debug)]
pub(super) struct Ahead {
    /// Whether the coming step's control values have gone.
    has_sent_values: bool,
    endings_due: Option<Instant>,
    values_due: Option<Instant>,
    /// The tracks, grouped by channel so that they share running status. Each is stored as its
    /// difference in bits from its place, which makes all zeros the plain order.
    order: [u8; TRACKS as usize],
}

impl Ahead {
    pub const NOTHING: Self = Self {
        has_sent_values: false,
        endings_due: None,
        values_due: None,
        order: [0; TRACKS as usize],
    };

    /// Forgets what was planned for a step that has come, or now won't.
    pub fn cancel(&mut self) {
        (self.has_sent_values, self.endings_due, self.values_due) = (false, None, None);
    }
}

impl<const BYTES: usize, const SEQUENCES: usize> Sequencer<BYTES, SEQUENCES> {
    pub(super) fn plan(&mut self, clock: &Clock) {
        let limit = if Self::IS_FULL { u16::MAX } else { EARLIEST_END };
        if Self::IS_FULL && clock.ahead_of_step(u8::MAX, limit).is_none() {
            return;
        }
        let values = if Self::IS_FULL && self.is_playing() { self.value_bytes() } else { 0 };
        if Self::IS_FULL {
            self.group_tracks();
        }
        let bytes = if Self::IS_FULL {
            self.ending_bytes().saturating_add(values)
        } else {
            self.ending_bytes()
        };
        self.ahead.endings_due = clock.ahead_of_step(bytes, EARLIEST_END);
        if values > 0 && !self.ahead.has_sent_values {
            self.ahead.values_due = clock.ahead_of_step(bytes, limit);
        }
    }

    pub(super) fn way_deadline(&self) -> Option<Instant> {
        if Self::IS_FULL {
            earlier(self.ahead.endings_due, self.ahead.values_due)
        } else {
            self.ahead.endings_due
        }
    }

    /// Notes end before the values go, so that a pedal doesn't catch them, unless there are so many
    /// values that this would cut the notes short.
    pub(super) fn make_way(&mut self, now: Instant, out: &mut impl Sink) {
        if now.take_due(&mut self.ahead.endings_due) {
            self.end_untied(out);
        }
        if Self::IS_FULL && now.take_due(&mut self.ahead.values_due) && self.turn_pass(out) {
            self.send_values(out);
        }
    }

    /// At the step itself, sends the values that have not gone ahead.
    pub(super) fn catch_up(&mut self, out: &mut impl Sink) {
        let is_control = |track| self.sequence().track_type(track) != TrackType::Notes;
        if Self::IS_FULL && !self.ahead.has_sent_values && (0..TRACKS).any(is_control) {
            self.end_untied(out);
            self.send_values(out);
        }
        self.ahead.cancel();
    }

    fn group_tracks(&mut self) {
        // 0 once a track has its place.
        let mut groups = [0; TRACKS as usize];
        for (track, group) in (0..).zip(&mut groups) {
            *group = self.channel(track).map_or(u8::MAX, |channel| channel.number());
        }
        let mut places = (0..).zip(&mut self.ahead.order);
        for first in 0..TRACKS {
            let wanted = groups[usize::from(first)];
            for (track, group) in (0..).zip(&mut groups) {
                if wanted != 0
                    && *group == wanted
                    && let Some((place, bits)) = places.next()
                {
                    (*bits, *group) = (track ^ place, 0);
                }
            }
        }
    }

    fn ending_bytes(&self) -> u8 {
        let (mut bytes, mut running) = (0, 0);
        for place in 0..TRACKS {
            let track = self.track_at(place);
            if self.is_ending(track) {
                let channel = self.channel(track).map_or(0, |channel| channel.number());
                bytes += if core::mem::replace(&mut running, channel) == channel { 2 } else { 3 };
                bytes += self
                    .sequence()
                    .chord(track)
                    .map_or(0, |chord| 2 * chord.intervals().count() as u8);
            }
        }
        bytes
    }

    #[inline]
    pub(super) fn track_at(&self, place: u8) -> u8 {
        let bits = self.ahead.order.get(usize::from(place)).filter(|_| Self::IS_FULL);
        bits.map_or(place, |bits| bits ^ place)
    }

    #[inline(never)]
    fn is_ending(&self, track: u8) -> bool {
        self.life(track) != 0 && self.sequence().step(track, self.coming_step()) != Step::TIE
    }

    fn end_untied(&mut self, out: &mut impl Sink) {
        for place in 0..TRACKS {
            let track = self.track_at(place);
            if self.is_ending(track) {
                self.end_note(track, out);
            }
        }
    }

    fn value_bytes(&self) -> u8 {
        let position = self.coming_step();
        let sequence: &Sequence<BYTES> =
            if position == 0 { self.following() } else { self.sequence() };
        let bytes_of = |track| match sequence.track_type(track) {
            TrackType::Notes => 0,
            _ if sequence.step(track, position) == Step::REST || self.is_muted(track) => 0,
            TrackType::Program | TrackType::Pressure => 2,
            TrackType::Controller | TrackType::Bend => 3,
            TrackType::WideController => 5,
            TrackType::Nrpn | TrackType::Rpn => 9,
        };
        (0..TRACKS).map(bytes_of).sum()
    }

    fn send_values(&mut self, out: &mut impl Sink) {
        self.ahead.has_sent_values = true;
        for track in 0..TRACKS {
            if self.sequence().track_type(track) != TrackType::Notes
                && let step = self.sequence().step(track, self.next_step)
                && step != Step::REST
                && self.is_heard(track)
                && let Some(channel) = self.channel(track)
            {
                self.send_value(track, channel, step, out);
            }
        }
    }
}
