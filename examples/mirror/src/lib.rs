//! An effect that turns the keyboard upside down: each note goes as far below an axis as it was
//! played above it.

#![no_std]

use gizmo_device::apps::effects::{self, Effect, Names, Number, Timing};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Guest;

const GUEST: Guest = Guest::Second;

settings! { KEYS:
    [Area::guest(GUEST)]
    /// The note that stays where it is
    AXIS("mirror.axis", "AXIS"): Note = Spec::range(0, 127).default(62);
    /// Whether the note that was played sounds too
    BOTH("mirror.both", "BOTH|MIRROR ONLY"): bool = Spec::switch();
}

/// The effect.
#[derive(Debug)]
pub struct Mirror {
    axis: Note,
    plays_both: bool,
    /// The latest note, and its image.
    latest: Option<(Note, Note)>,
}

impl Mirror {
    /// `None` if that is off the keyboard.
    fn image_of(&self, note: Note) -> Option<Note> {
        Note::new((2 * self.axis.get()).checked_sub(note.get())?)
    }
}

// The image is played in the voice that came in, so it ends when that does, even if the axis has
// moved meanwhile. Everything else passes by default.
impl Engine for Mirror {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        let image = self.image_of(note);
        if self.plays_both && image != Some(note) {
            out.play(voice, channel, note, velocity);
        }
        if let Some(image) = image {
            self.latest = Some((note, image));
            out.play(voice, channel, image, velocity);
        }
    }
}

impl Effect for Mirror {
    const NUMBER: Number = Number::guest(GUEST);
    const NAMES: Names = gizmo_device::names!("mirror", "MIRROR", "M");
    const KEYS: &[Key] = KEYS;
    const MENU: Menu = menu![Item::dial(AXIS), Item::cycle(BOTH), effects::show(Mirror::NUMBER)];
    const TIMING: Timing = Timing::Nothing;

    fn new(_: u8, _: u16) -> Self {
        Self { axis: Note::MIDDLE_C, plays_both: false, latest: None }
    }

    fn configure(&mut self, settings: &Settings) {
        (self.axis, self.plays_both) = (settings.get(AXIS), settings.get(BOTH));
    }

    fn draw(&self, frame: &mut Frame) {
        let (note, image) = self.latest.unwrap_or((self.axis, self.axis));
        frame.note(Half::Left, note.get());
        frame.note(Half::Right, image.get());
    }
}
