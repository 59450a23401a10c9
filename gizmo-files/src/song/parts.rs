//! Finds a song's parts. A part is the notes of one channel in one track.

use std::collections::HashMap;

use midi_wire::{Channel, Message, U7, names};

use crate::input::{MidiFile, meta, text};
use crate::limits;
use crate::problem::Problem;

const CHANNELS: usize = Channel::COUNT as usize;
/// Anything longer is no name, and would be copied for each of a track's parts.
const LONGEST_NAME: usize = 256;

/// The notes of one channel in one track.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its track, from 0.
    pub track: usize,
    /// Its channel.
    pub channel: Channel,
    /// From 0. Ports that have only names are numbered as they come.
    pub port: usize,
    /// How many notes it has.
    pub notes: u64,
    /// The track's name, or nothing.
    pub name: String,
    /// What the track calls its instrument, or nothing.
    pub named_instrument: String,
    /// The program of its first note, or else the first that its channel is given.
    pub program: Option<U7>,
    first_tick: u64,
}

impl Part {
    /// Whether it is on General MIDI's drum channel.
    pub fn is_drums(&self) -> bool {
        self.channel.number() == 10
    }

    /// Its instrument, if the file gives one.
    pub fn stated_instrument(&self) -> Option<&str> {
        let named = Some(self.named_instrument.as_str()).filter(|name| !name.is_empty());
        if self.is_drums() { Some("Drums") } else { self.program.map(names::program).or(named) }
    }

    /// Its instrument, which is General MIDI's first if the file gives none.
    pub fn instrument(&self) -> &str {
        self.stated_instrument().unwrap_or(names::program(U7::MIN))
    }
}

/// A MIDI file and its parts.
pub struct Song<'a> {
    /// The file.
    pub file: &'a MidiFile<'a>,
    /// Track by track, and within one as their channels first appear.
    pub parts: Vec<Part>,
    /// For each track, a number that it shares with those that play into the same synth at the
    /// same time: its port, except in a type 2 file, where each track is on its own.
    pub cables: Vec<usize>,
}

impl<'a> Song<'a> {
    /// Finds the parts, unless there are too many.
    pub fn new(file: &'a MidiFile<'a>) -> Result<Self, Problem> {
        let mut song = Self { file, parts: Vec::new(), cables: Vec::new() };
        let (mut port_names, mut with_programs) = (HashMap::new(), Vec::new());
        for track in 0..file.spans().len() {
            let survey = Survey::of(file, track);
            let next = port_names.len();
            let named = || survey.port_name.map(|name| *port_names.entry(name).or_insert(next));
            let port = survey.port.or_else(named).unwrap_or(0);
            song.cables.push(if file.is_sequential() { track } else { port });
            song.parts.extend(survey.parts(track, port));
            with_programs.extend(survey.has_programs.then_some(track));
            if song.parts.len() > limits::PARTS {
                return Err(Problem::new(limits::TOO_MANY_PARTS));
            }
        }
        song.find_programs(&with_programs);
        Ok(song)
    }

    /// Its channel messages in order, each with its time and its track.
    pub fn messages(&self) -> impl Iterator<Item = (u64, usize, Message)> {
        self.file.stored().filter_map(|event| {
            Some((self.file.time_of(event.tick), event.track, event.content.message()?))
        })
    }

    /// Whether more than one track has notes.
    pub fn has_several_note_tracks(&self) -> bool {
        self.parts.iter().any(|part| part.track != self.parts[0].track)
    }

    /// Whether two parts play on one channel of one synth.
    pub fn share_a_channel(&self, one: &Part, other: &Part) -> bool {
        one.channel == other.channel && self.cables[one.track] == self.cables[other.track]
    }

    /// A program change counts whichever track it is in.
    fn find_programs(&mut self, tracks: &[usize]) {
        let mut order: Vec<_> = self.parts.iter_mut().collect();
        order.sort_by_key(|part| part.first_tick);
        let (mut order, mut unset) = (order.into_iter().peekable(), Vec::new());
        let (mut first, mut latest) = (HashMap::new(), HashMap::new());
        let lane = |track: usize, channel: Channel| (self.cables[track], channel);
        let changes = self.file.merged(tracks.iter().copied()).filter_map(|event| {
            let Message::ProgramChange { channel, program } = event.content.message()? else {
                return None;
            };
            Some((event.tick, Some((lane(event.track, channel), program))))
        });
        for (tick, change) in changes.chain([(u64::MAX, None)]) {
            while let Some(part) = order.next_if(|part| part.first_tick < tick) {
                part.program = latest.get(&lane(part.track, part.channel)).copied();
                unset.extend(part.program.is_none().then_some(part));
            }
            if let Some((lane, program)) = change {
                first.entry(lane).or_insert(program);
                latest.insert(lane, program);
            }
        }
        for part in unset {
            part.program = first.get(&lane(part.track, part.channel)).copied();
        }
    }
}

/// What one track holds. Of each name and port, the first counts.
#[derive(Default)]
struct Survey<'a> {
    name: Option<&'a [u8]>,
    instrument: Option<&'a [u8]>,
    port: Option<usize>,
    port_name: Option<&'a [u8]>,
    channels: Vec<Channel>,
    /// For each channel, its notes and the tick of the first.
    notes: [(u64, u64); CHANNELS],
    has_programs: bool,
}

impl<'a> Survey<'a> {
    fn of(file: &'a MidiFile<'_>, track: usize) -> Self {
        let mut survey = Self::default();
        for event in file.track(track) {
            if let Some(message) = event.content.message() {
                survey.hear(event.tick, message);
            }
            match event.content.meta() {
                Some((meta::TRACK_NAME, name)) => survey.name = survey.name.or(Some(name)),
                Some((meta::INSTRUMENT, name)) => _ = survey.instrument.get_or_insert(name),
                Some((meta::PORT_NAME, name)) => _ = survey.port_name.get_or_insert(name),
                Some((meta::PORT, &[port])) => _ = survey.port.get_or_insert(port.into()),
                _ => {}
            }
        }
        survey
    }

    fn hear(&mut self, tick: u64, message: Message) {
        let Some(channel) = message.channel() else { return };
        if !self.channels.contains(&channel) {
            self.channels.push(channel);
        }
        let (notes, first_tick) = &mut self.notes[usize::from(channel.index())];
        match message.normalized() {
            Message::NoteOn { .. } if *notes == 0 => (*notes, *first_tick) = (1, tick),
            Message::NoteOn { .. } => *notes += 1,
            Message::ProgramChange { .. } => self.has_programs = true,
            _ => {}
        }
    }

    fn parts(&self, track: usize, port: usize) -> Vec<Part> {
        let counted = |&channel: &Channel| (channel, self.notes[usize::from(channel.index())]);
        let used: Vec<_> = self.channels.iter().map(counted).filter(|(_, n)| n.0 > 0).collect();
        if used.is_empty() {
            return Vec::new();
        }
        let [name, instrument] = [self.name, self.instrument].map(tidy);
        let part = |(channel, (notes, first_tick))| {
            let (name, named_instrument) = (name.clone(), instrument.clone());
            Part { track, channel, port, notes, name, named_instrument, program: None, first_tick }
        };
        used.into_iter().map(part).collect()
    }
}

/// Old sequencers pad their names with spaces or zeros.
fn tidy(name: Option<&[u8]>) -> String {
    let name = text::decode_name(name.unwrap_or_default());
    name.trim_matches(|c: char| c == '\0' || c.is_whitespace()).chars().take(LONGEST_NAME).collect()
}
