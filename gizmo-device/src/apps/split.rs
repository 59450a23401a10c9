//! The keyboard splitter's screen and controls.

use gizmo_apps::split::{Mode, Settings, Splitter};
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::Instant;
use gizmo_ui::{Frame, Gesture, Half, Text, text};
use midi_wire::{Channel, Message, Note, U7};

use super::App;
use crate::Board;
use crate::context::Context;
use crate::pages::{Question, Screen};
use crate::settings::{Key, Spec, settings};

settings! { KEYS:
    /// The lowest key that plays on the Out channel
    NOTE_A("split.a", "") = Spec::range(0, 127).default(Note::MIDDLE_C.get() as i16).at(544);
    /// The highest key that plays on the alternative channel; when off, the key below split.a
    NOTE_B("split.b", "") = Spec::optional(0, 127).at(551);
    /// The alternative channel, for the left of the keyboard
    CHANNEL("split.channel", "") = Spec::range(1, 16).at(559);
    /// Which side gets the controls, or fade to share each note between the sides by velocity
    MODE("split.mode", "") = Spec::names(3, text!("RIGHT|LEFT|FADE")).at(563);
}

const A_PLAYED: u8 = 0;
const B_PLAYED: u8 = 1;

const PLAYING: Screen = Screen::new(0).with(Screen::KEYS_FIRST);
/// Offers to turn note B off, while the keys play on.
const REMOVING_B: Screen = Screen::new(1);

#[derive(Debug)]
pub(crate) struct Split {
    /// Of the latest key since the mode was chosen.
    velocity: Option<U7>,
    engine: Splitter,
}

impl Split {
    #[inline(never)]
    fn play(&mut self, channel: Channel, note: Note, velocity: U7, cx: &mut Context<impl Board>) {
        self.velocity = Some(velocity);
        self.engine.play(Voice::key(channel, note), channel, note, velocity, &mut cx.output);
    }

    #[inline(never)]
    fn share_control(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        self.wake(cx);
        // A keyboard can't be asked to try again.
        _ = self.engine.message(*message, &mut cx.output);
    }
}

impl App for Split {
    const LABEL: Text = text!("SPLIT");
    const KEYS: &[Key] = KEYS;

    fn new() -> Self {
        Self { velocity: None, engine: Splitter::new() }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_screen(PLAYING);
    }

    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        self.deadline().is_some()
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        let mut settings = Settings::default();
        settings.mode = match cx.settings.byte(MODE) {
            0 => Mode::ControlsRight,
            1 => Mode::ControlsLeft,
            _ => Mode::Fade,
        };
        settings.left = cx.settings.channel(CHANNEL);
        settings.right = cx.output.channel;
        settings.right_from = Note::masked(cx.settings.byte(NOTE_A));
        settings.left_to = Note::new(cx.settings.byte(NOTE_B));
        if settings.mode != self.engine.settings().mode {
            self.velocity = None;
        }
        self.engine.configure(settings);
    }

    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        // Notes are the ones in a hurry, and need no clock.
        match *message {
            Message::NoteOn { channel, note, velocity } => self.play(channel, note, velocity, cx),
            Message::NoteOff { channel, note, velocity } => {
                self.engine.feeding(&mut cx.output).release_at(Voice::key(channel, note), velocity);
            }
            _ if message.channel().is_none() => {}
            _ => self.share_control(message, cx),
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.engine.advance(cx.now, &mut cx.output);
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        match gesture {
            Gesture::Select if screen == REMOVING_B => {
                cx.keep(NOTE_B, -1);
                cx.close_page();
            }
            _ if screen == REMOVING_B => {}
            Gesture::Select => cx.ask_note(A_PLAYED),
            Gesture::Middle if cx.settings.get(NOTE_B) < 0 => cx.ask_note(B_PLAYED),
            Gesture::Middle => cx.open_screen(REMOVING_B),
            Gesture::LongSelect => cx.edit(CHANNEL.spec, Question::NO_REPLY),
            Gesture::LongMiddle => cx.cycle(MODE.spec),
            _ => {}
        }
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        let [note, _velocity] = value.to_le_bytes();
        cx.keep(if code == A_PLAYED { NOTE_A } else { NOTE_B }, note.into());
    }

    #[cfg(feature = "sim")]
    fn describe(&self, screen: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        use alloc::format;
        use midi_wire::names::note;

        let Settings { mode, right_from, left_to, .. } = self.engine.settings();
        let (a, side) = (note(right_from), crate::catalog::value_of(MODE, &cx.settings));
        match (mode, self.velocity, left_to.map(note)) {
            _ if screen == REMOVING_B => "Select turns split note B off".into(),
            (Mode::Fade, None, _) => "fade".into(),
            (Mode::Fade, Some(velocity), _) => format!("fade, velocity {}", velocity.get()),
            (.., None) => format!("split at {a}, controls go {side}"),
            (.., Some(b)) => format!("right from {a}, left up to {b}, controls go {side}"),
        }
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, _: &Context<impl Board>) {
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
