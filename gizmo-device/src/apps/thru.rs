//! The thru facility's menu, and which channels it takes.

use gizmo_apps::thru::{self, Allocation, Chord, ChordLearner, Settings};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use midi_wire::Channels;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::areas;

const CHORD_NOTE: Spec = Spec::optional(0, 127);

settings! { KEYS:
    [areas::THRU]
    /// How many more times each note is sent
    EXTRA("thru.extra", "EXTRA NOTES", "off=0"): u8 =
        Spec::optional(1, Settings::MAX_EXTRA_NOTES as i16);
    /// How many channels after the Out channel take notes in turn
    DISTRIBUTE("thru.distribute", "DISTRIBUTE NOTES", "off=0"): u8 =
        Spec::optional(1, Settings::MAX_EXTRA_CHANNELS as i16);
    /// Milliseconds that a note lasts at least, and in which its key cannot strike it again
    DEBOUNCE("thru.debounce", "DEBOUNCE", "off=0"): u8 = Spec::optional(1, 255);
    /// A second channel to take notes from
    MERGE("thru.merge", "MERGE CHANNEL", "off|omni=all"): Channels = options::IN_CHANNELS;
    /// Whether the remaining channels are discarded
    BLOCK("thru.block", "BLOCK OTHERS|UNBLOCK OTHERS"): bool = Spec::switch();
    NOTE_0("", ""): Option<Note> = CHORD_NOTE;
    NOTE_1("", ""): Option<Note> = CHORD_NOTE;
    NOTE_2("", ""): Option<Note> = CHORD_NOTE;
    NOTE_3("", ""): Option<Note> = CHORD_NOTE;
    NOTE_4("", ""): Option<Note> = CHORD_NOTE;
    NOTE_5("", ""): Option<Note> = CHORD_NOTE;
    NOTE_6("", ""): Option<Note> = CHORD_NOTE;
    NOTE_7("", ""): Option<Note> = CHORD_NOTE;
    /// Whether distributed notes take the channels in turn, or the one that has been free longest
    ALLOCATE("thru.allocate", "ALLOCATE"): Allocation = Spec::names(2, text!("TURN|FREE"));
    + [Key::new(
        "thru.chord",
        "The chord that each key plays, moved so that the key is its lowest note",
        &CHORD,
    )]
}

const CHORD: [Part; Chord::CAPACITY] = [
    NOTE_0.part(),
    NOTE_1.part(),
    NOTE_2.part(),
    NOTE_3.part(),
    NOTE_4.part(),
    NOTE_5.part(),
    NOTE_6.part(),
    NOTE_7.part(),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    Go,
    ToggleChord,
}

const MENU: Menu = menu![
    choice!("GO" => Choice::Go),
    Item::dial(EXTRA),
    Item::dial(DISTRIBUTE),
    choice!("CHORD MEMORY|NO CHORD MEMORY" => Choice::ToggleChord),
    Item::dial(DEBOUNCE),
    Item::dial(MERGE),
    Item::cycle(BLOCK),
    Item::dial(ALLOCATE),
];

const PLAYING: Screen = Screen::new(0);
const LEARNING: Screen = Screen::new(1);

/// The thru facility.
#[derive(Debug)]
pub struct Thru {
    /// The In channel. Two senders' parameter numbers would mix, so only its Control Changes count.
    controls_from: Channels,
    learner: ChordLearner,
    engine: thru::Thru,
}

impl Thru {
    fn has_chord(&self) -> bool {
        !self.engine.settings().chord.notes().is_empty()
    }
}

fn keep_chord(chord: &Chord, cx: &mut Services<impl Home>) {
    for (index, part) in CHORD.into_iter().enumerate() {
        cx.keep(part.of(), chord.notes().get(index).copied());
    }
}

impl App for Thru {
    const LABEL: Text = text!("THRU");
    type Choice = Choice;

    fn new() -> Self {
        Self {
            controls_from: Channels::NONE,
            learner: ChordLearner::new(),
            engine: thru::Thru::new(),
        }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(MENU);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        cx.open_screen(PLAYING);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        if cx.screen().is_none() {
            // The device has ended the notes; nothing of them may be there on the next GO.
            self.engine.release(Voice::ALL, cx.out());
            self.learner = ChordLearner::new();
        }
        let mut settings = Settings::default();
        settings.channel = cx.out_channel();
        settings.debounce_millis = cx.get(DEBOUNCE);
        settings.extra_channels = cx.get(DISTRIBUTE);
        settings.allocation = cx.get(ALLOCATE);
        settings.extra_notes = cx.get(EXTRA);
        settings.chord =
            CHORD.iter().filter_map(|&part| cx.get(part.of::<Option<Note>>())).collect();
        self.engine.configure(settings);
        self.controls_from = cx.get(options::IN);
    }

    fn channels(&self, heard: &mut Channels, kept: &mut Channels, cx: &Services<impl Home>) {
        if cx.screen() == Some(PLAYING) {
            *heard = heard.union(cx.get(MERGE));
            *kept = if cx.get(BLOCK) { Channels::ALL } else { *heard };
        }
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        match *message {
            _ if cx.screen() == Some(LEARNING) => {
                if let Some(chord) = self.learner.push(*message) {
                    keep_chord(&chord, cx);
                    cx.close_page();
                }
            }
            Message::ControlChange { channel, .. } if !self.controls_from.contains(channel) => {}
            _ if message.channel().is_none() => {}
            _ => {
                self.wake(cx);
                if cx.keeps_channels() {
                    let mut settings = self.engine.settings();
                    settings.channel = message.channel();
                    self.engine.configure(settings);
                }
                self.engine.feeding(cx.out()).relay(*message);
            }
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {
        self.learner = ChordLearner::new();
        self.engine.release(keys, cx.out());
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        cx.advance(&mut self.engine);
    }

    fn chosen(&mut self, choice: Choice, _: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Go => cx.open_screen(PLAYING),
            Choice::ToggleChord if self.has_chord() => keep_chord(&Chord::default(), cx),
            Choice::ToggleChord => cx.open_screen(LEARNING),
        }
    }

    fn label(&self, choice: Choice, _: Answer, label: Text, _: &Services<impl Home>) -> Text {
        label.item((choice == Choice::ToggleChord && self.has_chord()).into())
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, _: &Services<impl Home>) {
        frame.word(if screen == LEARNING { text!("CHRD") } else { text!("PLAY") });
    }
}

impl Laptop for Thru {
    const NAME: &str = "thru";
    const KEYS: &[Key] = KEYS;

    fn is_busy(&self) -> bool {
        self.deadline().is_some()
    }

    fn describe(
        &self,
        screen: Screen,
        words: &mut dyn Write,
        _: &Services<impl Home>,
    ) -> fmt::Result {
        words.write_str(if screen == LEARNING { "play a chord" } else { "thru is playing" })
    }
}
