//! Decides which devices a song needs, and which of its events each one hears.

use std::collections::HashMap;
use std::ops::Range;

use midi_wire::{Channel, Channels, Message};

use super::parts::Song;
use crate::input::FileEvent;

const CHANNELS: usize = Channel::COUNT as usize;

/// The place of one device.
pub struct Seat {
    /// The part that it has to itself, if any.
    pub part: Option<usize>,
    /// Of the devices that share a whole song at one time, only one plays a slot.
    pub takes_slot: bool,
    cable: usize,
    /// The track for what it plays of its own accord.
    pub(super) home: usize,
    /// The ticks from its start to the end of its input.
    pub(super) span: Range<u64>,
}

/// How a device that is given a whole song treats it.
pub struct Listening {
    /// The channels that its application hears.
    pub channels: Channels,
    /// It makes one line of all the keys, which belongs in one track.
    pub blends: bool,
    /// It plays a slot, which belongs in a track of its own.
    pub plays_slot: bool,
}

/// Where the events of one channel of one track go.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// One for each device.
    pub seats: Vec<usize>,
    /// They also stay in the song as they are, whatever the devices make of them.
    pub is_kept: bool,
    /// What a device answers with goes to its home, not to their track.
    pub answers_go_home: bool,
    /// Notes with the same number are untangled together.
    pub stream: Option<usize>,
}

/// Which devices play a song, and what each of them gets.
pub struct Plan {
    /// One for each device.
    pub seats: Vec<Seat>,
    /// The first is for events that no device hears.
    routes: Vec<Route>,
    /// By track and channel, the routes of notes and of controls.
    notes: Vec<[usize; CHANNELS]>,
    controls: Vec<[usize; CHANNELS]>,
}

impl Plan {
    /// A device for each chosen part. All hear the `control` channel. Where the song is to go down
    /// `one_cable`, the other parts' notes are untangled too.
    pub fn for_parts(
        song: &Song<'_>,
        chosen: &[usize],
        control: Option<Channel>,
        one_cable: bool,
    ) -> Self {
        let mut plan = Self::new(song);
        let mut lanes: HashMap<_, Route> = HashMap::new();
        for (index, part) in song.parts.iter().enumerate() {
            let cable = song.cables[part.track];
            let controls = lanes.entry((cable, part.channel)).or_default();
            let notes = if chosen.contains(&index) {
                let seats = vec![plan.seat(song, Some(index), part.track, part.track)];
                controls.seats.extend(&seats);
                controls.answers_go_home = true;
                let stream = Some(CHANNELS + index);
                Route { seats, is_kept: false, answers_go_home: true, stream }
            } else {
                // This part still needs its pedal, even if another's device would use it up.
                controls.is_kept = true;
                let stream = one_cable.then_some(part.channel.index().into());
                Route { is_kept: true, stream, ..Route::default() }
            };
            plan.notes[part.track][usize::from(part.channel.index())] = plan.add(notes);
        }
        for (index, seat) in plan.seats.iter().enumerate() {
            let Some(channel) = control else { break };
            let unused = Route { is_kept: true, ..Route::default() };
            let controls = lanes.entry((seat.cable, channel)).or_insert(unused);
            controls.answers_go_home = true;
            if !controls.seats.contains(&index) {
                controls.seats.push(index);
            }
        }
        plan.with_controls(song, lanes)
    }

    /// A device on each cable that has notes, which hears every channel of it.
    pub fn for_whole(song: &Song<'_>, listening: &Listening) -> Self {
        let mut plan = Self::new(song);
        let mut lanes = HashMap::new();
        for (index, part) in song.parts.iter().enumerate() {
            let cable = song.cables[part.track];
            let seat =
                plan.seats.iter().position(|seat| seat.cable == cable).unwrap_or_else(|| {
                    let home = plan.home_for(song, index, listening);
                    plan.seat(song, None, part.track, home)
                });
            let route = Route { seats: vec![seat], ..Route::default() };
            lanes.extend(Channel::all().map(|channel| ((cable, channel), route.clone())));
            let is_heard = listening.channels.contains(part.channel);
            let first = song.parts.iter().position(|other| song.share_a_channel(part, other));
            let (stream, answers_go_home) =
                (first.filter(|_| is_heard), is_heard && listening.blends);
            plan.notes[part.track][usize::from(part.channel.index())] =
                plan.add(Route { stream, answers_go_home, ..route });
        }
        plan.with_controls(song, lanes)
    }

    /// The route of a channel message.
    pub(super) fn route(&self, event: &FileEvent<'_>) -> Option<(Message, &Route)> {
        let message = event.content.message()?;
        let table = match message {
            Message::NoteOn { .. } | Message::NoteOff { .. } | Message::PolyPressure { .. } => {
                &self.notes
            }
            _ => &self.controls,
        };
        Some((message, &self.routes[table[event.track][usize::from(message.channel()?.index())]]))
    }

    fn new(song: &Song<'_>) -> Self {
        let unheard = vec![[0; CHANNELS]; song.cables.len()];
        let routes = vec![Route { is_kept: true, ..Route::default() }];
        Self { seats: Vec::new(), routes, notes: unheard.clone(), controls: unheard }
    }

    /// The home of the device whose cable begins with part `first`.
    fn home_for(&self, song: &Song<'_>, first: usize, listening: &Listening) -> usize {
        let track = song.parts[first].track;
        let heard = song.parts.iter().find(|part| {
            song.cables[part.track] == song.cables[track]
                && listening.channels.contains(part.channel)
        });
        // A track after a type 2 file's last would not play until the song is over.
        let may_add_track = self.seats.is_empty() && !song.file.is_sequential();
        if may_add_track && (listening.plays_slot || heard.is_none()) {
            song.cables.len()
        } else {
            heard.map_or(track, |part| part.track)
        }
    }

    fn seat(&mut self, song: &Song<'_>, part: Option<usize>, track: usize, home: usize) -> usize {
        let own_span = song.file.span(track).filter(|_| song.file.is_sequential());
        let takes_slot = part.is_some() || own_span.is_some() || self.seats.is_empty();
        let span = own_span.unwrap_or(0..song.file.last_tick());
        self.seats.push(Seat { part, takes_slot, cable: song.cables[track], home, span });
        self.seats.len() - 1
    }

    fn add(&mut self, route: Route) -> usize {
        self.routes.push(route);
        self.routes.len() - 1
    }

    /// Controls act on a channel of a cable, whichever track they are in. So do the note-offs of a
    /// track that has no part there.
    fn with_controls(mut self, song: &Song<'_>, lanes: HashMap<(usize, Channel), Route>) -> Self {
        let mut by_cable: HashMap<_, [usize; CHANNELS]> = HashMap::new();
        for ((cable, channel), route) in lanes {
            by_cable.entry(cable).or_default()[usize::from(channel.index())] = self.add(route);
        }
        for (track, cable) in song.cables.iter().enumerate() {
            self.controls[track] = by_cable.get(cable).copied().unwrap_or_default();
            for (notes, controls) in self.notes[track].iter_mut().zip(self.controls[track]) {
                *notes = if *notes == 0 { controls } else { *notes };
            }
        }
        self
    }
}
