//! Rob Fielding's octave rounder, for a mono synth. Each note moves by whole octaves to land near
//! the one before, and keys below a split sound a quartertone flat.

use midi_wire::{Channel, Full, Message, Note, U7, U14};

use crate::{Engine, Sink, Voice};

/// How many keys can be held.
const KEYS: usize = 16;
/// The smallest leap that is folded back by an octave.
const FIFTH: i8 = 7;
/// A quartertone, for a synth that bends one semitone.
const QUARTERTONE: u16 = 4096;

/// The split. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

#[derive(Clone, Copy, Debug, Default)]
struct Key {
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

/// The engine. It holds up to 16 keys, and has one state for all channels.
///
/// [`Voice::ALL`] and [`Message::Reset`] put it, and the synth's bend, back as they started.
#[derive(Clone, Debug)]
pub struct Rounder {
    settings: Settings,
    owner: u8,
    /// Semitones added to a key.
    shift: i8,
    previous: Option<Note>,
    is_flat: bool,
    wheel: U14,
    sent_bend: U14,
    /// A bit for each channel that was left bent.
    bent: u16,
    len: u8,
    /// In the order of pressing. The last one held is the leader.
    keys: [Key; KEYS],
}

impl Rounder {
    /// A rounder split at middle C, whose voices are `owner`'s; see [`Voice::own`].
    pub fn new(owner: u8) -> Self {
        Self {
            settings: Settings::default(),
            owner,
            shift: 0,
            previous: None,
            is_flat: false,
            wheel: U14::CENTER,
            sent_bend: U14::CENTER,
            bent: 0,
            len: 0,
            keys: [Key::default(); KEYS],
        }
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Whether the synth is bent a quartertone flat.
    pub const fn is_flat(&self) -> bool {
        self.is_flat
    }

    #[inline(never)]
    fn held(&mut self) -> &mut [Key] {
        self.keys.get_mut(..usize::from(self.len)).unwrap_or(&mut [])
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

    /// Frees a key's place, keeping the others in order.
    fn remove(&mut self, index: usize) {
        if index < self.held().len() {
            self.held().copy_within(index + 1.., index);
            self.len -= 1;
        }
    }

    /// Ends a pitch, whichever key it sounds for.
    fn silence(&mut self, channel: Channel, pitch: Note, out: &mut impl Sink) {
        if let Some(key) = self.sounding(channel, pitch) {
            key.is_sounding = false;
            let id = key.id;
            out.release(Voice::own(self.owner, id));
        }
    }

    fn sounding(&mut self, channel: Channel, pitch: Note) -> Option<&mut Key> {
        let mut held = self.held().iter_mut();
        held.find(|key| key.is_sounding && key.pitch == pitch && key.channel == channel)
    }

    /// Strikes the leader's pitch if that is silent.
    fn sound_leader(&mut self, out: &mut impl Sink) {
        let Some(&mut Key { channel, pitch, .. }) = self.held().last_mut() else { return };
        let (owner, mut id) = (self.owner, 0);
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

    fn tune(&mut self, key: Note, channel: Channel, out: &mut impl Sink) {
        self.is_flat = self.is_low(key);
        // A bend that is dropped is tried again with the next key.
        _ = self.update_bend(channel, out);
    }

    fn update_bend(&mut self, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
        let range = u16::from(self.settings.bend_range.max(1));
        let offset = if self.is_flat { QUARTERTONE / range } else { 0 };
        let value = U14::masked(self.wheel.get().saturating_sub(offset));
        if value == self.sent_bend { Ok(()) } else { self.bend(channel, value, out) }
    }

    fn bend(&mut self, channel: Channel, value: U14, out: &mut impl Sink) -> Result<(), Full> {
        out.send(Message::PitchBend { channel, value })?;
        let bit = 1 << channel.index();
        self.sent_bend = value;
        self.bent = if value == U14::CENTER { self.bent & !bit } else { self.bent | bit };
        Ok(())
    }

    fn restart(&mut self, out: &mut impl Sink) {
        while let Some(&mut Key { channel, pitch, .. }) = self.held().last_mut() {
            self.silence(channel, pitch, out);
            self.len -= 1;
        }
        for channel in Channel::all() {
            if self.bent >> channel.index() & 1 != 0 {
                _ = self.bend(channel, U14::CENTER, out);
            }
        }
        (self.shift, self.previous, self.is_flat, self.wheel) = (0, None, false, U14::CENTER);
    }
}

impl Engine for Rounder {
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
            if let Some(&mut Key { pitch, is_sounding: true, .. }) = self.keys.get_mut(index) {
                self.silence(channel, pitch, out);
            }
            self.remove(index);
        }
        if usize::from(self.len) >= KEYS {
            return out.report_dropped();
        }
        let pitch = self.round(note);
        self.silence(channel, pitch, out);
        // A repeated note keeps its tuning, so that a trill across the split stays on one pitch.
        if other_leader != Some(pitch) {
            self.tune(note, channel, out);
        }
        self.len += 1;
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
            self.tune(deciding, channel, out);
            self.sound_leader(out);
        }
        // The pedal goes through on a voice of its own.
        out.release(voice);
    }

    fn message(&mut self, mut message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match &mut message {
            Message::PitchBend { channel, value } => {
                self.wheel = *value;
                return self.update_bend(*channel, out);
            }
            Message::PolyPressure { note, .. } => {
                let Some(key) = self.held().iter().rfind(|key| key.note == *note) else {
                    return Ok(());
                };
                *note = key.pitch;
            }
            Message::Reset => self.restart(out),
            _ => {}
        }
        out.send(message)
    }
}
