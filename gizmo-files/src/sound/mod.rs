//! A small synth, so that Gizmo can be heard with no other: in the page, and in a `.wav` file.
//!
//! Channels 1 to 6 have keys, a bass, a pad, a plucked string, a lead and bells, and so on round;
//! a Program Change picks the nearest of those. Channel 10 has General MIDI's drums.

mod channel;
mod drum;
mod room;
mod tone;
mod wav;

use midi_wire::{Channel, Message, Note, controller};

use self::channel::Strip;
use self::drum::Drum;
use self::room::Room;
use self::tone::Tone;
pub use self::wav::WavWriter;

/// Beyond this many, the oldest note fades out to make room.
const POLYPHONY: usize = 32;
/// No sample is louder.
const CEILING: f32 = 0.89;
/// Quieter than the last bit of sixteen.
const INAUDIBLE: f32 = 2e-5;
const DRUM_CHANNEL: u8 = 10;

/// Makes sound of MIDI messages, a sample at a time.
#[derive(Clone, Debug)]
pub struct Synth {
    rate: f32,
    strips: [Strip; Channel::COUNT as usize],
    /// The oldest first.
    voices: Vec<Voice>,
    room: Room,
    /// The loudest that the mix has lately been, and how that is forgotten with each sample.
    peak: f32,
    peak_decay: f32,
    noise: u32,
}

#[derive(Clone, Debug)]
struct Voice {
    channel: Channel,
    key: Note,
    is_down: bool,
    sound: Sound,
    /// It is multiplied by `fade` with each sample, once the note is over.
    level: f32,
    fade: f32,
}

#[derive(Clone, Debug)]
enum Sound {
    Tone(Tone),
    Drum(Drum),
}

impl Synth {
    /// A silent one, for so many samples a second.
    pub fn new(rate: u32) -> Self {
        let rate = rate.clamp(8000, 384_000) as f32;
        Self {
            rate,
            strips: std::array::from_fn(|index| Strip::new(index as u8, rate)),
            voices: Vec::with_capacity(2 * POLYPHONY),
            room: Room::new(rate),
            peak: 0.0,
            peak_decay: decay(0.3, rate),
            noise: 1,
        }
    }

    /// The sample on which a microsecond falls.
    pub fn sample_at(&self, micros: u64) -> u64 {
        (micros.saturating_mul(self.rate as u64).saturating_add(500_000)) / 1_000_000
    }

    /// Takes a message, which acts from the next sample.
    pub fn hear(&mut self, message: Message) {
        let Some(channel) = message.channel() else { return };
        let (strip, rate) = (&mut self.strips[usize::from(channel.index())], self.rate);
        match message.normalized() {
            Message::NoteOn { note, velocity, .. } => {
                let force = f32::from(velocity.get()) / 127.0;
                let sound = match channel.number() {
                    DRUM_CHANNEL => Sound::Drum(Drum::new(note, force, rate)),
                    _ => Sound::Tone(Tone::new(strip.timbre, note, force, rate)),
                };
                self.strike(Voice {
                    channel,
                    key: note,
                    is_down: true,
                    sound,
                    level: 1.0,
                    fade: 1.0,
                });
            }
            Message::NoteOff { note, .. } => {
                self.on(channel).filter(|it| it.key == note).for_each(|it| it.is_down = false)
            }
            Message::ControlChange { controller: controller::ALL_SOUND_OFF, .. } => {
                self.on(channel).for_each(|voice| voice.cut(rate));
            }
            Message::ControlChange { controller, .. }
                if controller >= controller::ALL_NOTES_OFF =>
            {
                self.on(channel).for_each(|voice| voice.is_down = false);
            }
            other => strip.hear(other),
        }
        if !self.strips[usize::from(channel.index())].is_sustained {
            for voice in self.on(channel).filter(|voice| !voice.is_down) {
                if let Sound::Tone(tone) = &voice.sound {
                    voice.fade = voice.fade.min(tone.release);
                }
            }
        }
    }

    /// Lets every key and pedal go.
    pub fn release_all(&mut self) {
        for channel in Channel::all() {
            for controller in [controller::SUSTAIN, controller::ALL_NOTES_OFF] {
                self.hear(Message::ControlChange {
                    channel,
                    controller,
                    value: midi_wire::U7::MIN,
                });
            }
        }
    }

    /// Lets everything go, and forgets the channels' programs and controls.
    pub fn reset(&mut self) {
        self.release_all();
        (0..).zip(&mut self.strips).for_each(|(index, strip)| strip.reset(index, self.rate));
    }

    /// Whether all that is left is too quiet to hear.
    pub fn is_silent(&self) -> bool {
        self.voices.is_empty() && self.room.is_still()
    }

    /// The next sample, left and right, between -1 and 1.
    pub fn sample(&mut self) -> [f32; 2] {
        if self.is_silent() {
            return [0.0; 2];
        }
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let noise = self.noise as i32 as f32 / i32::MAX as f32;
        let (mut mix, mut has_glided) = ([0.0; 2], [false; Channel::COUNT as usize]);
        self.voices.retain_mut(|voice| {
            let index = usize::from(voice.channel.index());
            let strip = &mut self.strips[index];
            if !std::mem::replace(&mut has_glided[index], true) {
                strip.glide();
            }
            let (sample, loudness) = match &mut voice.sound {
                Sound::Tone(tone) => tone.sample(strip.pitch),
                Sound::Drum(drum) => drum.sample(noise),
            };
            voice.level *= voice.fade;
            (0..2).for_each(|side| mix[side] += sample * voice.level * strip.gains[side]);
            loudness * voice.level > INAUDIBLE
        });
        let [left, right] = self.room.around(mix);
        self.peak = louder(louder(left, right), louder(self.peak * self.peak_decay, CEILING));
        [left, right].map(|sample| sample * CEILING / self.peak)
    }

    fn on(&mut self, channel: Channel) -> impl Iterator<Item = &mut Voice> {
        self.voices.iter_mut().filter(move |voice| voice.channel == channel)
    }

    fn strike(&mut self, new: Voice) {
        let (rate, is_drum) = (self.rate, matches!(new.sound, Sound::Drum(_)));
        let gives_way = |old: Note| old == new.key || (is_drum && drum::chokes(new.key, old));
        self.on(new.channel).filter(|old| gives_way(old.key)).for_each(|old| old.cut(rate));
        // With nothing to hear it in, a strip has not been gliding.
        if self.on(new.channel).next().is_none() {
            self.strips[usize::from(new.channel.index())].arrive();
        }
        if let Some(surplus) = self.voices.len().checked_sub(POLYPHONY) {
            self.voices.sort_by_key(|voice| voice.fade == 1.0);
            self.voices[..=surplus].iter_mut().for_each(|voice| voice.cut(rate));
            self.voices.drain(..surplus.saturating_sub(POLYPHONY - 1));
        }
        self.voices.push(new);
    }
}

impl Voice {
    /// As quickly as can be without a click.
    fn cut(&mut self, rate: f32) {
        self.fade = decay(0.004, rate);
    }
}

/// What to multiply by with each sample, to fall by a factor of e in so many seconds.
fn decay(seconds: f32, rate: f32) -> f32 {
    1.0 / (1.0 + 1.0 / (seconds * rate))
}

/// The size of the larger. In WebAssembly, `f32::max` is a call.
#[inline(always)]
fn louder(one: f32, other: f32) -> f32 {
    if one.abs() > other.abs() { one.abs() } else { other.abs() }
}

/// Of a number of turns. It is good to about a thousandth.
#[inline(always)]
fn sine(turns: f32) -> f32 {
    let half_turns = 2.0 * wrapped(turns);
    let parabola = 4.0 * half_turns * (1.0 - half_turns.abs());
    parabola * (0.775 + 0.225 * parabola.abs())
}

/// Less the nearest whole number. Adding a large one rounds it, which is quicker than a conversion.
#[inline(always)]
fn wrapped(turns: f32) -> f32 {
    const LARGE: f32 = (3 << 22) as f32;
    turns - (turns + LARGE - LARGE)
}
