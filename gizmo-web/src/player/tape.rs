//! A script or a song, ready to be played as time goes by.

use gizmo_device::Side;
use gizmo_files::input::{Action, Input};
use gizmo_files::play::Conductor;
use gizmo_files::problem::Problem;
use gizmo_files::song::Song;
use gizmo_ui::Button;
use midi_wire::Message;

use super::held::Held;

#[derive(Clone, Debug)]
pub enum Cue {
    /// For the device.
    Input(Vec<u8>),
    /// For the synth, past the device.
    Accompany(Message),
    /// A pulse of the song's tempo, with its length.
    Pulse(u32),
    Button(Button, bool),
    Pot(Side, u16),
}

#[derive(Debug)]
pub struct Tape {
    cues: Vec<(u64, Cue)>,
    next: usize,
    length: u64,
    /// When this time round began.
    began: u64,
    pub loops: bool,
    pub input: Held,
    pub accompaniment: Held,
}

impl Tape {
    pub fn new(file: &[u8], part: Option<usize>, loops: bool) -> Result<Self, Problem> {
        let (input, mut cues) = (Input::parse(file)?, Vec::new());
        if let Input::MidiFile(file) = &input {
            let song = Song::new(file)?;
            let played = part
                .and_then(|part| song.parts.get(part))
                .map(|part| (part.track, Some(part.channel)));
            cues.extend(song.messages().map(|(time, track, message)| {
                match played == Some((track, message.channel())) {
                    true => (time, Cue::Input(message.to_bytes().to_vec())),
                    false => (time, Cue::Accompany(message)),
                }
            }));
            let mut conductor = Conductor::new(file.tempo_map());
            let pulses = std::iter::from_fn(|| conductor.pulse_before(input.duration()));
            cues.extend(pulses.map(|(time, length)| (time, Cue::Pulse(length))));
            // A chord on the beat comes before that beat's pulse.
            cues.sort_by_key(|cue| cue.0);
        } else {
            cues.extend(
                input.events().filter_map(|event| Some((event.time, Cue::of(event.action)?))),
            );
        }
        let (length, [input, accompaniment]) = (input.duration(), Default::default());
        Ok(Self {
            cues,
            next: 0,
            length,
            began: 0,
            loops: loops && length > 0,
            input,
            accompaniment,
        })
    }

    /// The next cue, if it comes before `limit`.
    pub fn take_before(&mut self, limit: u64) -> Option<(u64, Cue)> {
        if self.loops && self.next == self.cues.len() {
            (self.next, self.began) = (0, self.began + self.length);
        }
        let (time, cue) = self.cues.get(self.next).filter(|cue| self.began + cue.0 < limit)?;
        self.next += 1;
        Some((self.began + time, cue.clone()))
    }

    pub const fn is_over_at(&self, time: u64) -> bool {
        !self.loops && time > self.length
    }
}

impl Cue {
    fn of(action: Action<'_>) -> Option<Self> {
        match action {
            Action::Midi { status, bytes } => {
                Some(Self::Input([status.as_slice(), bytes].concat()))
            }
            Action::Button(button, is_down) => Some(Self::Button(button, is_down)),
            Action::Pot(side, position) => Some(Self::Pot(side, position)),
            _ => None,
        }
    }
}
