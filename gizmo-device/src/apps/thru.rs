//! The thru facility's menu, and which channels it takes.

use gizmo_apps::thru::{self, Chord, ChordLearner, Settings};
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::Instant;
use gizmo_ui::{Frame, Text, text};
use midi_wire::{Channels, Message, Note};

use super::App;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::route::channels_of;
use crate::settings::{Key, Setting, Spec, settings};
use crate::{Board, options};

const fn chord_note(index: u16) -> Spec {
    Spec::optional(0, 127).at(599 + 8 * index)
}

settings! { KEYS:
    /// How many more times each note is sent
    EXTRA("thru.extra", "EXTRA NOTES", "off=0") =
        Spec::optional(1, Settings::MAX_EXTRA_NOTES as i16).at(576);
    /// How many channels after the Out channel take notes in turn
    DISTRIBUTE("thru.distribute", "DISTRIBUTE NOTES", "off=0") =
        Spec::optional(1, Settings::MAX_EXTRA_CHANNELS as i16).at(581);
    /// Milliseconds that a note lasts at least, and in which its key cannot strike it again
    DEBOUNCE("thru.debounce", "DEBOUNCE", "off=0") = Spec::optional(1, 255).at(585);
    /// A second channel to take notes from
    MERGE("thru.merge", "MERGE CHANNEL", "off|omni=all") = options::IN_CHANNELS.at(593);
    /// Whether the remaining channels are discarded
    BLOCK("thru.block", "BLOCK OTHERS|UNBLOCK OTHERS") = Spec::switch().at(598);
    NOTE_0("", "") = chord_note(0);
    NOTE_1("", "") = chord_note(1);
    NOTE_2("", "") = chord_note(2);
    NOTE_3("", "") = chord_note(3);
    NOTE_4("", "") = chord_note(4);
    NOTE_5("", "") = chord_note(5);
    NOTE_6("", "") = chord_note(6);
    NOTE_7("", "") = chord_note(7);
    + [Key {
        name: "thru.chord",
        help: "The chord that each key plays, moved so that the key is its lowest note",
        words: "",
        parts: &CHORD,
    }]
}

const CHORD: [Setting; Chord::CAPACITY] =
    [NOTE_0, NOTE_1, NOTE_2, NOTE_3, NOTE_4, NOTE_5, NOTE_6, NOTE_7];

const GO: u8 = 0;
const TOGGLE_CHORD: u8 = 1;

const MENU: Items = menu![
    Item::app(text!("GO"), GO),
    Item::dial(EXTRA),
    Item::dial(DISTRIBUTE),
    Item::app(text!("CHORD MEMORY|NO CHORD MEMORY"), TOGGLE_CHORD),
    Item::dial(DEBOUNCE),
    Item::dial(MERGE),
    Item::cycle(BLOCK),
];

const PLAYING: Screen = Screen::new(0);
const LEARNING: Screen = Screen::new(1);

#[derive(Debug)]
pub(crate) struct Thru {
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

fn keep_chord(chord: &Chord, cx: &mut Context<impl Board>) {
    for (index, setting) in CHORD.into_iter().enumerate() {
        cx.keep(setting, chord.notes().get(index).map_or(-1, |note| note.get().into()));
    }
}

impl App for Thru {
    const LABEL: Text = text!("THRU");
    const KEYS: &[Key] = KEYS;

    fn new() -> Self {
        Self {
            controls_from: Channels::NONE,
            learner: ChordLearner::new(),
            engine: thru::Thru::new(),
        }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(MENU);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        self.chosen(GO, 0, cx);
    }

    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        self.deadline().is_some()
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        if cx.screen.is_none() {
            // The device has ended the notes; nothing of them may be there on the next GO.
            self.engine.release(Voice::ALL, &mut cx.output);
            self.learner = ChordLearner::new();
        }
        let mut settings = Settings::default();
        settings.channel = cx.output.channel;
        settings.debounce_millis = cx.settings.byte(DEBOUNCE);
        settings.extra_channels = cx.settings.byte(DISTRIBUTE);
        settings.extra_notes = cx.settings.byte(EXTRA);
        settings.chord =
            CHORD.iter().filter_map(|&part| Note::new(cx.settings.byte(part))).collect();
        self.engine.configure(settings);
        self.controls_from = channels_of(cx.settings.byte(options::IN));
    }

    fn channels(&self, heard: &mut Channels, kept: &mut Channels, cx: &Context<impl Board>) {
        if cx.screen == Some(PLAYING) {
            *heard = heard.union(channels_of(cx.settings.byte(MERGE)));
            *kept = if cx.settings.is_on(BLOCK) { Channels::ALL } else { *heard };
        }
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        match *message {
            _ if cx.screen == Some(LEARNING) => {
                if let Some(chord) = self.learner.push(*message) {
                    keep_chord(&chord, cx);
                    cx.close_page();
                }
            }
            Message::ControlChange { channel, .. } if !self.controls_from.contains(channel) => {}
            _ if message.channel().is_none() => {}
            _ => {
                self.wake(cx);
                self.engine.feeding(&mut cx.output).receive(*message);
            }
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {
        self.learner = ChordLearner::new();
        self.engine.release(keys, &mut cx.output);
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.engine.advance(cx.now, &mut cx.output);
    }

    fn chosen(&mut self, code: u8, _: i16, cx: &mut Context<impl Board>) {
        match code {
            GO => cx.open_screen(PLAYING),
            _ if self.has_chord() => keep_chord(&Chord::default(), cx),
            _ => cx.open_screen(LEARNING),
        }
    }

    fn label(&self, code: u8, _: &Context<impl Board>) -> u8 {
        (code == TOGGLE_CHORD && self.has_chord()).into()
    }

    #[cfg(feature = "sim")]
    fn describe(&self, screen: Screen, _: &Context<impl Board>) -> alloc::string::String {
        if screen == LEARNING { "play a chord" } else { "thru is playing" }.into()
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, _: &Context<impl Board>) {
        frame.word(if screen == LEARNING { text!("CHRD") } else { text!("PLAY") });
    }
}
