//! The arpeggiator's menus and controls.

mod display;
mod editing;
mod performance;
pub(super) mod settings;

use gizmo_apps::arp::{Arpeggiator, Editor, Order};
use gizmo_shell::prelude::*;
use gizmo_shell::{Content, Record, Routing};
use midi_wire::controller;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use self::performance::Extras;
use self::settings::*;
use super::words::plural;
use crate::sizes::EXTRAS;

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
    AskToReopen,
    Reopen,
    NextPattern,
    PlayedReference,
}

const fn preset(label: Text, order: Order) -> Item {
    choice!(label => Choice::Play).answering(Pick::preset(order).0)
}

const fn saved(label: Text, index: u8) -> Item {
    choice!(label => Choice::Play).answering(Pick::of_saved(index).0)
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
    preset(text!("↓↑"), Order::DownUp).only_if(EXTRAS),
    preset(text!("CONVERGE"), Order::Converge).only_if(EXTRAS),
    preset(text!("THUMB"), Order::Thumb).only_if(EXTRAS),
    preset(text!("WALK"), Order::Walk).only_if(EXTRAS),
    preset(text!("+↕"), Order::UpDownPlus).only_if(EXTRAS),
    preset(text!("CHORD HOLD"), Order::ChordHold).only_if(EXTRAS),
    choice!("EDIT" => Choice::AskToReopen).only_if(EXTRAS),
];

const PLAYING_MENU: Menu = menu![
    choice!(OCTAVES.label() => Choice::Octaves),
    choice!(VELOCITY.label() => Choice::Velocity),
    choice!(CATCH.label() => Choice::Catch),
    Item::submenu(RESTS.label(), RHYTHM_MENU).only_if(EXTRAS),
    choice!("NEXT PATTERN" => Choice::NextPattern).only_if(EXTRAS),
    Item::dial(KEYBOARD).only_if(EXTRAS),
    Item::dial(ARMS).only_if(EXTRAS),
    options::ITEM,
];

const PLAYING: Screen = Screen::new(0);
const EDITING: Screen = Screen::new(1).with(Manner::GUARDED);
const PERFORMANCE: Screen = Screen::new(2);

/// The arpeggiator.
#[derive(Debug)]
pub struct Arp {
    /// While editing, it only holds the pattern so far.
    engine: Arpeggiator,
    editor: Editor,
    /// When the note that scrolling in the editor played ends.
    audition_ends: Option<Instant>,
    extras: [Extras; EXTRAS as usize],
}

impl Arp {
    #[inline(never)]
    fn play(&mut self, pick: Pick, cx: &mut Services<impl Home>) {
        cx.set(PATTERN, pick);
        self.engine = Arpeggiator::new(cx.seed());
        match pick.saved() {
            Some(record) => cx.load(record),
            None => cx.open_screen(PLAYING),
        }
        self.extras.iter_mut().for_each(|extras| extras.begin(pick));
    }
}

impl App for Arp {
    const LABEL: Text = text!("ARPEGGIATOR");
    const ROUTING: Routing = Routing::IfAsked;
    type Choice = Choice;

    #[inline]
    fn new() -> Self {
        Self {
            engine: Arpeggiator::new(0),
            editor: Editor::default(),
            audition_ends: None,
            extras: Default::default(),
        }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(PATTERNS);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        self.play(cx.get(PATTERN), cx);
    }

    fn needs(settings: &Settings) -> Option<Record> {
        settings.get(PATTERN).saved()
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = for_engine(cx.settings());
        settings.channel = cx.out_channel();
        self.engine.configure(settings);
        if EXTRAS {
            self.configure_extras(cx);
        }
    }

    fn leave(&mut self, cx: &mut Services<impl Home>) {
        self.give_back_clock(cx);
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if cx.screen() == Some(EDITING) {
            self.edit_by_key(message, cx);
        } else if EXTRAS && cx.screen() == Some(PERFORMANCE) {
            self.play_along(message, cx);
        } else if message.channel().is_some() {
            self.wake(cx);
            if EXTRAS && !cx.clock().is_running() {
                self.start_armed_clock(message, cx);
            }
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
        if EXTRAS && tick == Tick::Step {
            self.take_next_pattern(cx);
        }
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
            Gesture::Select if EXTRAS && screen == PERFORMANCE => self.cue_next_pattern(cx),
            Gesture::LongMiddleSelect if EXTRAS && screen == PLAYING => self.begin_performance(cx),
            Gesture::LongMiddle if EXTRAS => cx.cycle(DOUBLES),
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

    fn remote(&mut self, controller: u8, _: U7, cx: &mut Services<impl Home>) {
        self.obey_remote(controller, cx);
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Play => self.play(answer.get(), cx),
            Choice::Create => cx.ask_note(Choice::PlayedRoot),
            Choice::PlayedRoot => self.begin_editing(answer.get(), cx),
            Choice::Save if EXTRAS && self.editor.is_empty() => {
                cx.erase(Record::Arpeggio(answer.get()));
                cx.close_page();
            }
            Choice::Save => cx.save(Record::Arpeggio(answer.get())),
            Choice::Octaves => cx.edit_then(OCTAVES, Choice::Edited),
            Choice::Velocity => cx.edit_then(VELOCITY, Choice::Edited),
            Choice::Catch => cx.edit_then(CATCH, Choice::Edited),
            Choice::Edited => cx.close_page(),
            _ if EXTRAS => self.obey_extra(choice, answer, cx),
            _ => {}
        }
    }

    fn document(&mut self, loading: bool) -> &mut [u8] {
        let next = self.extras.first_mut().and_then(Extras::next_pattern).filter(|_| loading);
        next.unwrap_or(self.engine.pattern_mut()).as_bytes_mut()
    }

    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {
        match content {
            _ if content == Content::EMPTY => cx.notify(text!("EMPTY")),
            _ if content == Content::DAMAGED => cx.notify(text!("DAMAGED")),
            _ if EXTRAS && self.take_loaded(cx) => {}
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
        let mode = if screen == PERFORMANCE { ", performance mode" } else { "" };
        write!(words, "arpeggio {}{latch}{mode}", Key::spell(KEYS, PATTERN, cx.settings()))
    }
}
