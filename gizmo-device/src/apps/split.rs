//! The keyboard splitter's screen and controls.

use gizmo_apps::split::{Mode, Settings, Splitter};
use gizmo_shell::prelude::*;
use midi_wire::{controller, names};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::areas;

settings! { KEYS:
    [areas::SPLIT]
    /// The lowest key that plays on the Out channel
    NOTE_A("split.a", ""): Note = Spec::range(0, 127).default(Note::MIDDLE_C.get() as i16);
    /// The highest key that plays on the alternative channel; when off, the key below split.a
    NOTE_B("split.b", ""): Option<Note> = Spec::optional(0, 127);
    /// The alternative channel, for the left of the keyboard
    CHANNEL("split.channel", ""): Option<Channel> = Spec::range(1, 16);
    /// Which side gets the controls, or fade to share each note between the sides by velocity
    MODE("split.mode", ""): Mode = Spec::names(3, text!("RIGHT|LEFT|FADE"));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    PlayedA,
    PlayedB,
}

const PLAYING: Screen = Screen::new(0).with(Manner::KEYS_FIRST);
/// Offers to turn note B off, while the keys play on.
const REMOVING_B: Screen = Screen::new(1);

/// The keyboard splitter.
#[derive(Debug)]
pub struct Split {
    /// Of the latest key since the mode was chosen.
    velocity: Option<U7>,
    engine: Splitter,
}

impl Split {
    #[inline(never)]
    fn play(&mut self, channel: Channel, note: Note, velocity: U7, cx: &mut Services<impl Home>) {
        self.velocity = Some(velocity);
        self.engine.play(Voice::key(channel, note), channel, note, velocity, cx.out());
    }

    /// Makes the right side the channel that a message came on, and says whether that has dealt with it.
    #[inline(never)]
    fn keep_channel(&mut self, message: &Message, cx: &mut Services<impl Home>) -> bool {
        let mut settings = self.engine.settings();
        settings.right = message.channel();
        self.engine.configure(settings);
        // These belong to the one key that an MPE keyboard has on the channel.
        let is_the_keys = match *message {
            Message::ControlChange { controller, .. } => {
                controller == controller::BRIGHTNESS || controller::is_parameter(controller)
            }
            Message::PitchBend { .. } | Message::ChannelPressure { .. } => true,
            _ => false,
        };
        if is_the_keys {
            cx.relay(message, settings.right);
        }
        is_the_keys
    }

    #[inline(never)]
    fn share_control(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        self.wake(cx);
        // A keyboard can't be asked to try again.
        _ = self.engine.message(*message, cx.out());
    }
}

impl App for Split {
    const LABEL: Text = text!("SPLIT");
    type Choice = Choice;

    fn new() -> Self {
        Self { velocity: None, engine: Splitter::new() }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(PLAYING);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = Settings::default();
        settings.mode = cx.get(MODE);
        settings.left = cx.get(CHANNEL);
        settings.right = cx.out_channel();
        settings.right_from = cx.get(NOTE_A);
        settings.left_to = cx.get(NOTE_B);
        if settings.mode != self.engine.settings().mode {
            self.velocity = None;
        }
        self.engine.configure(settings);
    }

    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if cx.keeps_channels() && self.keep_channel(message, cx) {
            return;
        }
        // Notes are the ones in a hurry, and need no clock.
        match *message {
            Message::NoteOn { channel, note, velocity } => self.play(channel, note, velocity, cx),
            Message::NoteOff { channel, note, velocity } => {
                self.engine.feeding(cx.out()).release_at(Voice::key(channel, note), velocity);
            }
            _ if message.channel().is_none() => {}
            _ => self.share_control(message, cx),
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        cx.advance(&mut self.engine);
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Select if screen == REMOVING_B => {
                cx.keep(NOTE_B, None);
                cx.close_page();
            }
            _ if screen == REMOVING_B => {}
            Gesture::Select => cx.ask_note(Choice::PlayedA),
            Gesture::Middle if cx.get(NOTE_B).is_none() => cx.ask_note(Choice::PlayedB),
            Gesture::Middle => cx.open_screen(REMOVING_B),
            Gesture::LongSelect => cx.edit(CHANNEL),
            Gesture::LongMiddle => cx.cycle(MODE),
            _ => {}
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::PlayedA => cx.keep(NOTE_A, answer.get()),
            Choice::PlayedB => cx.keep(NOTE_B, answer.get()),
        }
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, _: &Services<impl Home>) {
        let Settings { mode, right_from, left_to, .. } = self.engine.settings();
        match (mode, self.velocity) {
            _ if screen == REMOVING_B => frame.word(text!("----")),
            (Mode::Fade, None) => frame.word(text!("FADE")),
            (Mode::Fade, Some(velocity)) => frame.number(velocity.get().into()),
            _ => {
                frame.note(Half::Left, right_from.get());
                if let Some(note) = left_to {
                    frame.note(Half::Right, note.get());
                }
                frame.set(if mode == Mode::ControlsLeft { 0 } else { 7 }, 7, true);
            }
        }
    }
}

impl Laptop for Split {
    const NAME: &str = "split";
    const KEYS: &[Key] = KEYS;

    fn is_busy(&self) -> bool {
        self.deadline().is_some()
    }

    fn describe(
        &self,
        screen: Screen,
        words: &mut dyn Write,
        cx: &Services<impl Home>,
    ) -> fmt::Result {
        let Settings { mode, right_from, left_to, .. } = self.engine.settings();
        let (a, side) = (names::note(right_from), Key::spell(KEYS, MODE, cx.settings()));
        match (mode, self.velocity, left_to.map(names::note)) {
            _ if screen == REMOVING_B => write!(words, "Select turns split note B off"),
            (Mode::Fade, None, _) => write!(words, "fade"),
            (Mode::Fade, Some(velocity), _) => write!(words, "fade, velocity {}", velocity.get()),
            (.., None) => write!(words, "split at {a}, controls go {side}"),
            (.., Some(b)) => write!(words, "right from {a}, left up to {b}, controls go {side}"),
        }
    }
}
