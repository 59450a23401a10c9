//! Rob Fielding's octave rounder, for a mono synth. Each note moves by whole octaves to land near
//! the one before, and keys below a split sound a quartertone flat.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Channels, Full, Message, Note, U7, U14, controller};

use super::pool::{Lent, engine_with_own_pool};
use crate::{Engine, Sink, Voice};

/// The smallest leap that is folded back by an octave.
const FIFTH: i8 = 7;
/// A quartertone, for a synth that bends one semitone.
const QUARTERTONE: u16 = 4096;

/// The split. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The lowest key that is in tune. A leap across it is folded as often as it takes, and any
    /// other leap once. With `None` every key is in tune.
    pub split: Option<Note>,
    /// How many semitones the synth bends each way; 0 counts as 1.
    pub bend_range: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self { split: Some(Note::MIDDLE_C), bend_range: 2 }
    }
}

/// A key that is held. They lie in the order of pressing, and the last one is the leader.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    voice: Voice,
    channel: Channel,
    note: Note,
    pitch: Note,
    /// That of the latest press that gave this pitch.
    velocity: U7,
    /// Of the keys that share a pitch, at most one is.
    is_sounding: bool,
    /// The index of its outgoing voice, while it is.
    id: u8,
}

impl Key {
    pub const FREE: Self = Self {
        voice: Voice::key(Channel::FIRST, Note::MIN),
        channel: Channel::FIRST,
        note: Note::MIN,
        pitch: Note::MIN,
        velocity: U7::MIN,
        is_sounding: false,
        id: 0,
    };
}

/// The engine. It holds up to `N` keys, at most 255, and has one state for all channels.
///
/// [`Voice::ALL`] and [`Message::Reset`] put it, and the synth's bend, back as they started.
#[derive(Clone, Debug)]
pub struct Rounder<const N: usize> {
    state: State,
    slots: [Key; N],
}

impl<const N: usize> Rounder<N> {
    /// A rounder split at middle C, whose voices are `owner`'s; see [`Voice::own`].
    pub fn new(owner: u8) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self { state: State::new(owner), slots: [Key::FREE; N] }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.state.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.state.configure(settings);
    }
}

engine_with_own_pool!(Rounder, State, Key);

#[derive(Clone, Debug)]
pub(super) struct State {
    settings: Settings,
    owner: u8,
    /// Semitones added to a key.
    shift: i8,
    previous: Option<Note>,
    is_flat: bool,
    wheel: U14,
    /// How far a quartertone bends. Dividing would hold up a note.
    quartertone: u16,
    sent_bend: U14,
    /// The channels that were left bent.
    bent: Channels,
    len: u8,
}

impl State {
    pub fn new(owner: u8) -> Self {
        Self {
            settings: Settings::default(),
            owner,
            shift: 0,
            previous: None,
            is_flat: false,
            wheel: U14::CENTER,
            quartertone: QUARTERTONE / u16::from(Settings::default().bend_range),
            sent_bend: U14::CENTER,
            bent: Channels::NONE,
            len: 0,
        }
    }

    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
        self.quartertone =
            QUARTERTONE / if settings.bend_range == 0 { 1 } else { settings.bend_range as u16 };
    }

    pub const fn deadline(&self) -> Option<Instant> {
        None
    }

    fn is_low(&self, key: Note) -> bool {
        self.settings.split.is_some_and(|split| key < split)
    }

    fn round(&mut self, key: Note) -> Note {
        let mut pitch = i16::from(key.get()) + i16::from(self.shift);
        if let Some(previous) = self.previous.replace(key) {
            let mut distance = key.get() as i8 - previous.get() as i8;
            loop {
                let octave = match distance {
                    FIFTH.. if pitch >= 12 => -12,
                    _ if distance <= -FIFTH && pitch <= 115 => 12,
                    _ => break,
                };
                (pitch, distance) = (pitch + i16::from(octave), distance + octave);
                if self.is_low(key) == self.is_low(previous) {
                    break;
                }
            }
        }
        while !(0..=127).contains(&pitch) {
            pitch += if pitch < 0 { 12 } else { -12 };
        }
        self.shift = pitch as i8 - key.get() as i8;
        Note::masked(pitch as u8)
    }

    fn tune(&mut self, key: Note, channel: Channel, out: &mut impl Sink) {
        self.is_flat = self.is_low(key);
        // A bend that is dropped is tried again with the next key.
        _ = self.update_bend(channel, out);
    }

    #[inline]
    fn update_bend(&mut self, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
        let offset = if self.is_flat { self.quartertone } else { 0 };
        let value = U14::masked(self.wheel.get().saturating_sub(offset));
        if value == self.sent_bend { Ok(()) } else { self.bend(channel, value, out) }
    }

    #[inline(never)]
    fn bend(&mut self, channel: Channel, value: U14, out: &mut impl Sink) -> Result<(), Full> {
        out.send(Message::PitchBend { channel, value })?;
        self.sent_bend = value;
        if value == U14::CENTER {
            self.bent.remove(channel);
        } else {
            self.bent.insert(channel);
        }
        Ok(())
    }
}

impl Lent<'_, State, Key> {
    fn held(&mut self) -> &mut [Key] {
        self.slots.get_mut(..usize::from(self.state.len)).unwrap_or(&mut [])
    }

    /// Frees a key's place, keeping the others in order.
    fn remove(&mut self, index: usize) {
        if index < self.held().len() {
            self.held().copy_within(index + 1.., index);
            self.state.len -= 1;
        }
    }

    /// Ends a pitch, whichever key it sounds for.
    fn silence(&mut self, channel: Channel, pitch: Note, out: &mut impl Sink) {
        if let Some(key) = self.sounding(channel, pitch) {
            key.is_sounding = false;
            let id = key.id;
            out.release(Voice::own(self.state.owner, id));
        }
    }

    fn sounding(&mut self, channel: Channel, pitch: Note) -> Option<&mut Key> {
        let mut held = self.held().iter_mut();
        held.find(|key| key.is_sounding && key.pitch == pitch && key.channel == channel)
    }

    /// Strikes the leader's pitch if that is silent.
    fn sound_leader(&mut self, out: &mut impl Sink) {
        let Some(&mut Key { channel, pitch, .. }) = self.held().last_mut() else { return };
        let (owner, mut id) = (self.state.owner, 0);
        while self.held().iter().any(|key| key.is_sounding && key.id == id) {
            id += 1;
        }
        if self.sounding(channel, pitch).is_none()
            && let Some(leader) = self.held().last_mut()
        {
            (leader.is_sounding, leader.id) = (true, id);
            out.play(Voice::own(owner, id), channel, pitch, leader.velocity);
        }
    }

    fn restart(&mut self, out: &mut impl Sink) {
        while let Some(&mut Key { channel, pitch, .. }) = self.held().last_mut() {
            self.silence(channel, pitch, out);
            self.state.len -= 1;
        }
        for channel in self.state.bent.iter() {
            _ = self.state.bend(channel, U14::CENTER, out);
        }
        (self.state.shift, self.state.previous, self.state.is_flat, self.state.wheel) =
            (0, None, false, U14::CENTER);
    }
}

impl Engine for Lent<'_, State, Key> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        let is_this = |key: &Key| key.voice == voice && key.note == note && key.channel == channel;
        let other_leader = self.held().last().filter(|key| !is_this(key)).map(|key| key.pitch);
        if let Some(index) = self.held().iter().position(is_this) {
            if let Some(&mut Key { pitch, is_sounding: true, .. }) = self.slots.get_mut(index) {
                self.silence(channel, pitch, out);
            }
            self.remove(index);
        }
        if usize::from(self.state.len) >= self.slots.len() {
            return out.report_dropped();
        }
        let pitch = self.state.round(note);
        self.silence(channel, pitch, out);
        // A repeated note keeps its tuning, so that a trill across the split stays on one pitch.
        if other_leader != Some(pitch) {
            self.state.tune(note, channel, out);
        }
        self.state.len += 1;
        if let Some(key) = self.held().last_mut() {
            *key = Key { voice, channel, note, pitch, velocity, is_sounding: false, id: 0 };
        }
        for key in self.held().iter_mut().filter(|key| key.pitch == pitch) {
            key.velocity = velocity;
        }
        self.sound_leader(out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if voice == Voice::ALL {
            self.restart(out);
        }
        let mut released = None;
        while let Some((index, &Key { channel, note, pitch, .. })) =
            self.held().iter().enumerate().find(|(_, key)| voice.covers(key.voice))
        {
            self.silence(channel, pitch, out);
            self.remove(index);
            released = Some((channel, note));
        }
        if let Some((channel, note)) = released {
            let deciding = self.held().last().map_or(note, |leader| leader.note);
            self.state.tune(deciding, channel, out);
            self.sound_leader(out);
        }
        // The pedal goes through on a voice of its own.
        out.release(voice);
    }

    fn message(&mut self, mut message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match &mut message {
            Message::PitchBend { channel, value } => {
                self.state.wheel = *value;
                return self.state.update_bend(*channel, out);
            }
            Message::PolyPressure { note, .. } => {
                let Some(key) = self.held().iter().rfind(|key| key.note == *note) else {
                    return Ok(());
                };
                *note = key.pitch;
            }
            &mut Message::ControlChange {
                channel,
                controller: controller::RESET_ALL_CONTROLLERS,
                ..
            } => {
                // The synth centres its bend, and would lose the quartertone.
                out.send(message)?;
                (self.state.wheel, self.state.sent_bend) = (U14::CENTER, U14::CENTER);
                return self.state.update_bend(channel, out);
            }
            Message::Reset => self.restart(out),
            _ => {}
        }
        out.send(message)
    }
}
