//! An application that plays each key with a second note, a chosen interval away.

#![no_std]

use gizmo_shell::prelude::*;
use gizmo_shell::settings::Guest;
use num_enum::{IntoPrimitive, TryFromPrimitive};

settings! { KEYS:
    [Area::guest(Guest::First)]
    /// Semitones from each key to its second note
    SEMITONES("example.semitones", "SEMITONES"): i8 = Spec::range(1, 12).default(7);
    /// Whether the second note is below the key
    BELOW("example.below", "BELOW|ABOVE"): bool = Spec::switch();
}

/// What its menu and its question answer with.
#[derive(Clone, Copy, Debug, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    /// The player wants to set the interval from the keyboard.
    Learn,
    /// They have played a key, that far from a C.
    Played,
}

const MENU: Menu = menu![
    Item::dial(SEMITONES),
    Item::cycle(BELOW),
    choice!("LEARN" => Choice::Learn),
    options::ITEM,
];

/// The pedal and the wheel pass by themselves.
const PLAYING: Screen = Screen::new(0).with(Manner::PASSES_CONTROLS);

/// The application.
#[derive(Debug)]
pub struct Interval {
    latest: Option<Note>,
}

impl App for Interval {
    const LABEL: Text = text!("INTERVAL");
    type Choice = Choice;

    fn new() -> Self {
        Self { latest: None }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(PLAYING);
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        cx.relay(message, cx.out_channel());
        if let Message::NoteOn { channel, note, velocity } = *message {
            let semitones = cx.get(SEMITONES);
            self.latest = note.transposed(if cx.get(BELOW) { -semitones } else { semitones });
            if let (Some(second), Some(out)) = (self.latest, cx.out_channel()) {
                // In the key's voice, it ends with the key.
                cx.out().play(Voice::key(channel, note), out, second, velocity);
            }
        }
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        if gesture == Gesture::LongSelect {
            cx.open_menu(MENU);
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Learn => cx.ask_note(Choice::Played),
            Choice::Played => {
                let above_c = answer.get::<Note, _>().get() % 12;
                cx.keep(SEMITONES, if above_c == 0 { 12 } else { above_c as i8 });
            }
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        frame.half_number(Half::Left, cx.get(SEMITONES) as u8);
        if let Some(note) = self.latest {
            frame.note(Half::Right, note.get());
        }
    }
}

impl Laptop for Interval {
    const NAME: &str = "example";
    const KEYS: &[Key] = KEYS;

    fn describe(&self, _: Screen, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        write!(words, "adding {} semitones", cx.get(SEMITONES))
    }
}
