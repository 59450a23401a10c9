//! The arpeggiator's menus and controls.

mod display;
mod editing;

use gizmo_apps::arp::{Arpeggiator, Editor, Order, Settings};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Value;
use gizmo_shell::{Content, Record, Routing};
use midi_wire::controller;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::words::plural;
use crate::areas;
use crate::sizes::EXTRAS;

settings! { KEYS:
    [areas::ARP]
    /// A preset, or one of the ten saved arpeggios
    PATTERN("arp.pattern", "", "up|down|up-down|random|assign|chord|0|1|2|3|4|5|6|7|8|9"): Pick =
        Spec::range(0, 15).styled(Style::Names);
    /// How many octaves are added above the chord
    OCTAVES("arp.octaves", "OCTAVES"): u8 = Spec::range(0, Settings::MAX_OCTAVES as i16);
    /// The velocity of every note, or free for that of the chord's first key
    VELOCITY("arp.velocity", "VELOCITY"): Option<U7> =
        Spec::range(0, 128).shown(Style::HighWord, text!("FREE")).default(128);
    /// Whether the chord plays on after its keys are up
    LATCH("arp.latch", ""): bool = Spec::switch();
    [areas::MORE_ARP]
    /// For how many milliseconds after a step a new chord still gets that step
    CATCH("arp.catch", "CATCH"): Option<u8> = Spec::optional(0, 50).default(30);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    /// With a [`Pick`].
    Play,
    Create,
    PlayedRoot,
    Save,
    Octaves,
    Velocity,
    Catch,
    Edited,
}

/// One of the preset orders or, after those, of the saved arpeggios.
#[derive(Clone, Copy, Debug)]
pub struct Pick(u8);

impl Pick {
    const FIRST_SAVED: u8 = Order::Pattern as u8;

    fn order(self) -> Order {
        self.0.try_into().unwrap_or(Order::Pattern)
    }

    const fn saved(self) -> Option<u8> {
        self.0.checked_sub(Self::FIRST_SAVED)
    }
}

impl Value for Pick {
    fn from_number(number: i16) -> Self {
        Self(number as u8)
    }

    fn number(self) -> i16 {
        self.0.into()
    }
}

const fn preset(label: Text, order: Order) -> Item {
    choice!(label => Choice::Play).answering(order as u8)
}

const fn saved(label: Text, index: u8) -> Item {
    choice!(label => Choice::Play).answering(Pick::FIRST_SAVED + index)
}

const PATTERNS: Menu = menu![
    preset(text!("↑"), Order::Up),
    preset(text!("↓"), Order::Down),
    preset(text!("↕"), Order::UpDown),
    preset(text!("RANDOM"), Order::Random),
    preset(text!("ASSIGN"), Order::Assign),
    preset(text!("CHORD"), Order::Chord),
    saved(text!("0"), 0),
    saved(text!("1"), 1),
    saved(text!("2"), 2),
    saved(text!("3"), 3),
    saved(text!("4"), 4),
    saved(text!("5"), 5),
    saved(text!("6"), 6),
    saved(text!("7"), 7),
    saved(text!("8"), 8),
    saved(text!("9"), 9),
    choice!("CREATE" => Choice::Create),
];

const PLAYING_MENU: Menu = menu![
    choice!(OCTAVES.label() => Choice::Octaves),
    choice!(VELOCITY.label() => Choice::Velocity),
    choice!(CATCH.label() => Choice::Catch),
    options::ITEM,
];

const PLAYING: Screen = Screen::new(0);
const EDITING: Screen = Screen::new(1).with(Manner::GUARDED);

/// The arpeggiator.
#[derive(Debug)]
pub struct Arp {
    /// While editing, it only holds the pattern so far.
    engine: Arpeggiator,
    editor: Editor,
    /// When the note that scrolling in the editor played ends.
    audition_ends: Option<Instant>,
}

impl Arp {
    fn play(&mut self, pick: Pick, cx: &mut Services<impl Home>) {
        cx.set(PATTERN, pick);
        self.engine = Arpeggiator::new(cx.seed());
        match pick.saved() {
            Some(index) => cx.load(Record::Arpeggio(index)),
            None => cx.open_screen(PLAYING),
        }
    }
}

impl App for Arp {
    const LABEL: Text = text!("ARPEGGIATOR");
    const ROUTING: Routing = Routing::IfAsked;
    type Choice = Choice;

    #[inline]
    fn new() -> Self {
        Self { engine: Arpeggiator::new(0), editor: Editor::default(), audition_ends: None }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(PATTERNS);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = Settings::default();
        settings.order = cx.get(PATTERN).order();
        settings.octaves = cx.get(OCTAVES);
        settings.velocity = cx.get(VELOCITY);
        settings.latch = cx.get(LATCH);
        settings.length = cx.get(options::LENGTH);
        settings.channel = cx.out_channel();
        settings.catch_millis = cx.get(CATCH);
        self.engine.configure(settings);
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if cx.screen() == Some(EDITING) {
            self.edit_by_key(message, cx);
        } else if message.channel().is_some() {
            self.wake(cx);
            if EXTRAS
                && let Message::ControlChange { controller: controller::SUSTAIN, value, .. } =
                    *message
                && !controller::is_on(value)
            {
                self.engine.change_under_pedal();
            }
            self.engine.feeding(cx.out()).relay(*message);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {
        self.wake(cx);
        self.engine.release(keys, cx.out());
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        cx.tick(&mut self.engine, tick);
    }

    fn look_ahead(&mut self, cx: &Services<impl Home>) {
        self.engine.look_ahead(cx.clock());
    }

    fn deadline(&self) -> Option<Instant> {
        if self.audition_ends.is_some() { self.audition_ends } else { self.engine.deadline() }
    }

    #[inline(never)]
    fn wake(&mut self, cx: &mut Services<impl Home>) {
        cx.advance(&mut self.engine);
        if cx.now().take_due(&mut self.audition_ends) {
            cx.out().release(editing::AUDITION);
        }
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            _ if screen == EDITING => self.edit_by_button(gesture, cx),
            Gesture::Middle => cx.cycle(LATCH),
            Gesture::LongSelect => cx.open_menu(PLAYING_MENU),
            Gesture::Select if EXTRAS => cx.toggle_play_along(),
            _ => {}
        }
    }

    fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Services<impl Home>) {
        match side {
            Side::Right if screen == EDITING => self.scroll(position, cx),
            _ if screen == EDITING || !EXTRAS || !cx.is_turned(side) => {}
            Side::Left => cx.edit_with(side, options::TEMPO),
            Side::Right => cx.edit_with(side, options::LENGTH),
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Play => self.play(answer.get(), cx),
            Choice::Create => cx.ask_note(Choice::PlayedRoot),
            Choice::PlayedRoot => self.begin_editing(answer.get(), cx),
            Choice::Save => cx.save(Record::Arpeggio(answer.get())),
            Choice::Octaves => cx.edit_then(OCTAVES, Choice::Edited),
            Choice::Velocity => cx.edit_then(VELOCITY, Choice::Edited),
            Choice::Catch => cx.edit_then(CATCH, Choice::Edited),
            Choice::Edited => cx.close_page(),
        }
    }

    fn document(&mut self, _: bool) -> &mut [u8] {
        self.engine.pattern_mut().as_bytes_mut()
    }

    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {
        match content {
            _ if content == Content::EMPTY => cx.notify(text!("EMPTY")),
            _ if content == Content::DAMAGED => cx.notify(text!("DAMAGED")),
            _ => cx.open_screen(PLAYING),
        }
    }

    fn saved(&mut self, record: Record, cx: &mut Services<impl Home>) {
        if cx.screen() == Some(EDITING) && !matches!(record, Record::Slot(_)) {
            cx.close_page();
        }
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        if screen == EDITING { self.draw_editor(frame, cx) } else { self.draw_playing(frame, cx) }
    }
}

impl Laptop for Arp {
    const NAME: &str = "arp";
    const KEYS: &[Key] = KEYS;

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        self.play(cx.get(PATTERN), cx);
    }

    fn describe(
        &self,
        screen: Screen,
        words: &mut dyn Write,
        cx: &Services<impl Home>,
    ) -> fmt::Result {
        if screen == EDITING {
            let (next, len) = (self.editor.cursor() + 1, self.editor.len());
            let s = plural(len);
            return write!(words, "new arpeggio: {len} step{s}, the next entry is step {next}");
        }
        let latch = if self.engine.settings().latch { ", latched" } else { "" };
        write!(words, "arpeggio {}{latch}", Key::spell(KEYS, PATTERN, cx.settings()))
    }
}
