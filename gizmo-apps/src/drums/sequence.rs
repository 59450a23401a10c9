//! A drum sequence, which is kept in the form in which it is stored.

use midi_wire::Note;

use super::parts::ROOM;
use super::{Layout, Route, Speed, Track, Transition};
use crate::passes::{Pattern, Tracks, index_of, passes_at};

const KIND: u8 = 10;
const LAYOUT: usize = 1;
const ENDING: usize = 2;
const FIRST_TRANSITION: usize = 3;
const FIRST_TRACK: usize = FIRST_TRANSITION + Sequence::TRANSITIONS as usize;
/// What is stored is the difference in bits from these.
const DEFAULT_LAYOUT: u8 = 0x16;
const DEFAULT_FILL: u8 = 1;
const DEFAULT_KEY: u8 = 36;
const DEFAULT_ROUTE_AND_LEVEL: u8 = 17 | 5 << 5;
const HUSHES_MOST: u8 = 0x80;
const MUTED: u8 = 0x80;

/// Groups of hits, the settings of their tracks, and a chain that puts the groups in order. Groups,
/// tracks, steps and transitions count from 0; those that the layout lacks ignore changes.
///
/// Any bytes are safe to play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sequence([u8; Self::BYTES]);

impl Sequence {
    /// The size of the stored form.
    pub const BYTES: usize = FIRST_TRACK + ROOM as usize;
    /// The length of the chain.
    pub const TRANSITIONS: u8 = 20;
    /// All zeros, so that a board need not keep it. It is not marked as a drum sequence yet.
    pub(super) const BLANK: Self = Self([0; Self::BYTES]);

    /// An empty one, whose tracks have rising keys from the kick drum, 36. Its chain loops the first
    /// group, and then has a big loop of the others. The second group is the fill.
    pub fn new(layout: Layout) -> Self {
        let mut sequence = Self::BLANK;
        sequence.reset(layout);
        sequence
    }

    /// Becomes such a one, without a second on the stack.
    pub fn reset(&mut self, layout: Layout) {
        self.0.fill(0);
        self.0[0] = KIND;
        self.0[LAYOUT] =
            ((layout.tracks() / 2) | (layout.row_bytes.ilog2() as u8) << 4) ^ DEFAULT_LAYOUT;
    }

    /// Whether what is stored is a drum sequence, if it begins with this byte.
    pub const fn is_first_byte(byte: u8) -> bool {
        byte & 0x0F == KIND
    }

    /// `None` unless the first byte says that this is one.
    pub fn from_bytes(bytes: [u8; Self::BYTES]) -> Option<Self> {
        Self::is_first_byte(bytes[0]).then_some(Self(bytes))
    }

    /// The stored form.
    pub const fn as_bytes(&self) -> &[u8; Self::BYTES] {
        &self.0
    }

    /// The stored form, for loading into.
    pub const fn as_bytes_mut(&mut self) -> &mut [u8; Self::BYTES] {
        &mut self.0
    }

    /// Its steps, groups and tracks.
    #[inline(never)]
    pub const fn layout(&self) -> Layout {
        let code = self.0[LAYOUT] ^ DEFAULT_LAYOUT;
        Layout::from_code(code >> 4 & 3, code & 0x0F)
    }

    /// A track's settings. A route that is not for its place reads as the default.
    #[inline(never)]
    pub fn track(&self, track: u8) -> Track {
        let [first, second] =
            [0, 1].map(|byte| self.byte(FIRST_TRACK + 2 * usize::from(track) + byte));
        let (key, rest) =
            (first ^ track.wrapping_add(DEFAULT_KEY) & !MUTED, second ^ DEFAULT_ROUTE_AND_LEVEL);
        let route = Some(Route::from_number(rest & 0x1F)).filter(|&route| self.suits(track, route));
        Track {
            key: Note::masked(key),
            is_muted: first & MUTED != 0,
            level: (rest >> 5) + 1,
            route: route.unwrap_or_default(),
        }
    }

    /// Changes a track's settings.
    pub fn change_track(&mut self, track: u8, change: impl FnOnce(&mut Track)) {
        let mut settings = self.track(track);
        change(&mut settings);
        self.set_track(track, settings);
    }

    #[inline(never)]
    pub(super) fn set_track(&mut self, track: u8, Track { key, is_muted, level, route }: Track) {
        if track < self.layout().tracks() {
            let index = FIRST_TRACK + 2 * usize::from(track);
            self.0[index] = key.get() ^ (DEFAULT_KEY + track) | if is_muted { MUTED } else { 0 };
            self.0[index + 1] =
                (route.number() | (level.clamp(1, 8) - 1) << 5) ^ DEFAULT_ROUTE_AND_LEVEL;
        }
    }

    /// Whether a track can have this route.
    pub const fn suits(&self, track: u8, route: Route) -> bool {
        match route {
            Route::Choke | Route::SelfChoke => track > 0,
            Route::Accent(_) => track == self.layout().tracks() - 1,
            _ => true,
        }
    }

    /// The steps in a pass of a group.
    #[inline(never)]
    pub fn length(&self, group: u8) -> u8 {
        let steps = self.layout().steps();
        Some(self.byte(self.group_at(group)) >> 2)
            .filter(|length| (1..steps).contains(length))
            .unwrap_or(steps)
    }

    /// Changes that. The steps beyond are kept.
    pub fn set_length(&mut self, group: u8, length: u8) {
        let code = if length < self.layout().steps() { length.max(1) } else { 0 };
        self.set_in_group(group, 0, 0xFC, code << 2);
    }

    /// How fast a group goes.
    #[inline(never)]
    pub fn speed(&self, group: u8) -> Speed {
        (self.byte(self.group_at(group)) & 3).try_into().unwrap_or_default()
    }

    /// Changes that.
    pub fn set_speed(&mut self, group: u8, speed: Speed) {
        self.set_in_group(group, 0, 3, speed.into());
    }

    /// In which passes of a group a track plays.
    #[inline(never)]
    pub fn pattern(&self, group: u8, track: u8) -> Pattern {
        let pair = self.byte(self.group_at(group) + 1 + usize::from(track / 2));
        let hushed =
            |eighths| Pattern::Hushed(if self.hushes_most() { 8 - eighths } else { eighths });
        match !if track.is_multiple_of(2) { pair } else { pair >> 4 } & 0x0F {
            0 => Pattern::OneOf(0b1111),
            14 => Pattern::OneOf(0b1000),
            9 => hushed(1),
            6 => hushed(2),
            13 => hushed(4),
            bits => Pattern::Passes(bits),
        }
    }

    /// Changes that. It can be any passes but `-OO-`, `O--O`, `O-OO` and `-OOO`; one of all passes or
    /// of the last; or hushed by a half, or [about](Self::hushes_most) a quarter or an eighth. Any other
    /// becomes every pass.
    #[inline(never)]
    pub fn set_pattern(&mut self, group: u8, track: u8, pattern: Pattern) {
        let code = match pattern {
            Pattern::OneOf(0b1111) => 0,
            Pattern::OneOf(0b1000) => 14,
            Pattern::Hushed(1 | 7) => 9,
            Pattern::Hushed(2 | 6) => 6,
            Pattern::Hushed(4) => 13,
            Pattern::Passes(bits @ (1..=5 | 7 | 8 | 10..=12)) => bits,
            _ => 15,
        };
        if track < self.layout().tracks() {
            let shift = 4 * (track % 2);
            self.set_in_group(group, 1 + track / 2, 0x0F << shift, !code << shift);
        }
    }

    /// Whether its hushed patterns keep a quarter or an eighth of their hits, where they would lose that
    /// many. The original Gizmo's do.
    pub const fn hushes_most(&self) -> bool {
        self.0[LAYOUT] & HUSHES_MOST != 0
    }

    /// Changes that.
    pub const fn set_hushes_most(&mut self, hushes_most: bool) {
        self.0[LAYOUT] = self.0[LAYOUT] & !HUSHES_MOST | if hushes_most { HUSHES_MOST } else { 0 };
    }

    /// Eight steps of a track from `first`, a multiple of 8, with that in the lowest bit.
    #[inline(never)]
    pub fn eight_steps(&self, group: u8, track: u8, first: u8) -> u8 {
        self.place(track, first)
            .map_or(0, |place| self.byte(self.group_at(group) + usize::from(place)))
    }

    /// Whether a step is a hit.
    pub fn hit(&self, group: u8, track: u8, step: u8) -> bool {
        self.eight_steps(group, track, step) >> (step % 8) & 1 != 0
    }

    /// Changes that.
    #[inline(never)]
    pub fn set_hit(&mut self, group: u8, track: u8, step: u8, is_hit: bool) {
        if let Some(place) = self.place(track, step) {
            self.set_in_group(group, place, 1 << (step % 8), if is_hit { u8::MAX } else { 0 });
        }
    }

    /// All the steps of a track, with the first in the lowest bit.
    #[inline(never)]
    pub fn row(&self, group: u8, track: u8) -> u64 {
        u64::from_le_bytes(core::array::from_fn(|byte| {
            self.eight_steps(group, track, 8 * byte as u8)
        }))
    }

    /// Changes them.
    #[inline(never)]
    pub fn set_row(&mut self, group: u8, track: u8, row: u64) {
        for (first, steps) in (0..).step_by(8).zip(row.to_le_bytes()) {
            if let Some(place) = self.place(track, first) {
                self.set_in_group(group, place, u8::MAX, steps);
            }
        }
    }

    /// A link of the chain. A group that is not there reads as the last, and an end that comes first as
    /// a loop of the first.
    #[inline(never)]
    pub fn transition(&self, index: u8) -> Transition {
        if index >= Self::TRANSITIONS {
            return Transition::End;
        }
        let (last, stored) =
            (self.layout().groups() - 1, self.0[FIRST_TRANSITION + usize::from(index)]);
        match Transition::from_byte(stored ^ default_transition(index, last)) {
            Transition::End if index == 0 => Transition::Group(0, 0),
            Transition::Group(group, passes) => Transition::Group(group.min(last), passes),
            Transition::BigLoop(group) => Transition::BigLoop(group.min(last)),
            other => other,
        }
    }

    /// Changes one.
    #[inline(never)]
    pub fn set_transition(&mut self, index: u8, transition: Transition) {
        if index < Self::TRANSITIONS {
            let default = default_transition(index, self.layout().groups() - 1);
            self.0[FIRST_TRANSITION + usize::from(index)] = transition.to_byte() ^ default;
        }
    }

    /// How often a performance goes through the chain; 0 is for ever.
    pub const fn repeats(&self) -> u8 {
        Self::repeats_at(self.0[ENDING] & 0x0F)
    }

    /// Changes that, to the nearest [possible](Self::repeats_at) number that is no more.
    #[inline(never)]
    pub fn set_repeats(&mut self, repeats: u8) {
        self.0[ENDING] = self.0[ENDING] & 0xF0 | index_of(repeats, 15, Self::repeats_at);
    }

    /// The repeats that it can have, from index 0 to 15.
    pub const fn repeats_at(index: u8) -> u8 {
        if index <= 10 { index } else { passes_at(index - 1) }
    }

    /// The slot, below 15, of the drum sequence that follows it in a performance.
    pub const fn next_slot(&self) -> Option<u8> {
        (self.0[ENDING] >> 4).checked_sub(1)
    }

    /// Changes that.
    pub fn set_next_slot(&mut self, slot: Option<u8>) {
        let code = slot.filter(|&slot| slot < 15).map_or(0, |slot| slot + 1);
        self.0[ENDING] = self.0[ENDING] & 0x0F | code << 4;
    }

    /// The group whose steps a fill plays.
    #[inline(never)]
    pub fn fill_group(&self) -> u8 {
        (self.0[0] >> 4 ^ DEFAULT_FILL).min(self.layout().groups() - 1)
    }

    /// Changes that.
    pub fn set_fill_group(&mut self, group: u8) {
        self.0[0] = KIND | (group.min(14) ^ DEFAULT_FILL) << 4;
    }

    /// The tracks that have a hit on a step. It is many times quicker than asking each.
    pub(super) fn hits(&self, group: u8, step: u8) -> Tracks {
        let (layout, mask, mut hits) = (self.layout(), 1 << (step % 8), Tracks::NONE);
        let Some(place) = self.place(0, step) else { return hits };
        let mut index = self.group_at(group) + usize::from(place);
        for track in 0..layout.tracks() {
            if self.byte(index) & mask != 0 {
                hits.set(track, true);
            }
            index += usize::from(layout.row_bytes);
        }
        hits
    }

    /// The bytes of a group that the layout has.
    pub(super) fn group_bytes(&self, group: u8) -> core::ops::Range<usize> {
        self.group_at(group)..self.group_at(group + 1)
    }

    #[inline(never)]
    fn group_at(&self, group: u8) -> usize {
        let layout = self.layout();
        let before = u16::from(group) * u16::from(layout.group_bytes());
        FIRST_TRACK + usize::from(2 * layout.tracks()) + usize::from(before)
    }

    /// Which byte of its group has a step.
    #[inline(never)]
    fn place(&self, track: u8, step: u8) -> Option<u8> {
        let layout = self.layout();
        let is_there = track < layout.tracks() && step < layout.steps();
        is_there.then(|| 1 + layout.tracks() / 2 + track * layout.row_bytes + step / 8)
    }

    fn byte(&self, index: usize) -> u8 {
        self.0.get(index).copied().unwrap_or(0)
    }

    #[inline(never)]
    fn set_in_group(&mut self, group: u8, place: u8, mask: u8, bits: u8) {
        if group < self.layout().groups() {
            let index = self.group_at(group) + usize::from(place);
            let byte = &mut self.0[index];
            *byte = *byte & !mask | bits & mask;
        }
    }
}

const fn default_transition(index: u8, last_group: u8) -> u8 {
    match index {
        0 => 0,
        _ if index < last_group => 0x10 | index,
        _ if index == last_group => 0xF0 | index,
        _ => 0x0F,
    }
}
