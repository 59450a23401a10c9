//! The arpeggiator's menus and controls.

mod display;
mod editing;

use gizmo_apps::arp::{Arpeggiator, Editor, Order, Settings};
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::{Instant, Tick};
use gizmo_ui::{Frame, Gesture, Text, text};
use midi_wire::{Message, U7};

use super::App;
use crate::context::{Bypass, Context};
use crate::memory::{FIRST_ARPEGGIO, Summary};
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::{Key, Spec, Style, settings};
use crate::{Board, EXTRAS, Side, options};

settings! { KEYS:
    /// A preset, or one of the ten saved arpeggios
    PATTERN("arp.pattern", "", "up|down|up-down|random|assign|chord|0|1|2|3|4|5|6|7|8|9") =
        Spec { style: Style::Names, ..Spec::range(0, 15) }.at(85);
    /// How many octaves are added above the chord
    OCTAVES("arp.octaves", "OCTAVES") = Spec::range(0, Settings::MAX_OCTAVES as i16).at(89);
    /// The velocity of every note, or free for that of the chord's first key
    VELOCITY("arp.velocity", "VELOCITY") =
        Spec::range(0, 128).shown(Style::HighWord, text!("FREE")).default(128).at(92);
    /// Whether the chord plays on after its keys are up
    LATCH("arp.latch", "") = Spec::switch().at(100);
    /// For how many milliseconds after a step a new chord still gets that step
    CATCH("arp.catch", "CATCH") = Spec::optional(0, 50).default(30).at(328);
}

/// Codes below this are values of [`PATTERN`].
const CREATE: u8 = 16;
const ROOT_PLAYED: u8 = 17;
const SAVE_TO: u8 = 18;
const EDIT_OCTAVES: u8 = 19;
const EDIT_VELOCITY: u8 = 20;
const EDIT_CATCH: u8 = 21;
const EDITED: u8 = 22;

const PRESETS: u8 = 6;

const PATTERNS: Items = menu![
    Item::app(text!("↑"), 0),
    Item::app(text!("↓"), 1),
    Item::app(text!("↕"), 2),
    Item::app(text!("RANDOM"), 3),
    Item::app(text!("ASSIGN"), 4),
    Item::app(text!("CHORD"), 5),
    Item::app(text!("0"), PRESETS),
    Item::app(text!("1"), PRESETS + 1),
    Item::app(text!("2"), PRESETS + 2),
    Item::app(text!("3"), PRESETS + 3),
    Item::app(text!("4"), PRESETS + 4),
    Item::app(text!("5"), PRESETS + 5),
    Item::app(text!("6"), PRESETS + 6),
    Item::app(text!("7"), PRESETS + 7),
    Item::app(text!("8"), PRESETS + 8),
    Item::app(text!("9"), PRESETS + 9),
    Item::app(text!("CREATE"), CREATE),
];

const PLAYING_MENU: Items = menu![
    Item::app(OCTAVES.label, EDIT_OCTAVES),
    Item::app(VELOCITY.label, EDIT_VELOCITY),
    Item::app(CATCH.label, EDIT_CATCH),
    options::ITEM,
];

const PLAYING: Screen = Screen::new(0);
const EDITING: Screen = Screen::new(1).with(Screen::GUARDED);

#[derive(Debug)]
pub(crate) struct Arp {
    /// While editing, it only holds the pattern so far.
    engine: Arpeggiator,
    editor: Editor,
    /// When the note that scrolling in the editor played ends.
    audition_ends: Option<Instant>,
}

impl Arp {
    fn play(&mut self, pattern: u8, cx: &mut Context<impl Board>) {
        cx.set(PATTERN, pattern.into());
        self.engine = Arpeggiator::new(cx.random.next_u16());
        match pattern.checked_sub(PRESETS) {
            Some(index) => cx.load(FIRST_ARPEGGIO + index),
            None => cx.open_screen(PLAYING),
        }
    }
}

impl App for Arp {
    const LABEL: Text = text!("ARPEGGIATOR");
    const KEYS: &[Key] = KEYS;

    #[cfg(feature = "effects")]
    fn routing(&self) -> super::effects::Routing {
        super::effects::Routing::After
    }

    #[inline]
    fn new() -> Self {
        Self { engine: Arpeggiator::new(0), editor: Editor::default(), audition_ends: None }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(PATTERNS);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        self.play(cx.settings.byte(PATTERN), cx);
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        let mut settings = Settings::default();
        settings.order = match cx.settings.byte(PATTERN) {
            0 => Order::Up,
            1 => Order::Down,
            2 => Order::UpDown,
            3 => Order::Random,
            4 => Order::Assign,
            5 => Order::Chord,
            _ => Order::Pattern,
        };
        settings.octaves = cx.settings.byte(OCTAVES);
        settings.velocity = U7::new(cx.settings.byte(VELOCITY));
        settings.latch = cx.settings.is_on(LATCH);
        settings.length = cx.settings.byte(options::LENGTH);
        settings.channel = cx.output.channel;
        settings.catch_millis = u8::try_from(cx.settings.get(CATCH)).ok();
        self.engine.configure(settings);
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if cx.screen == Some(EDITING) {
            self.edit_by_key(message, cx);
        } else if message.channel().is_some() {
            self.wake(cx);
            self.engine.feeding(&mut cx.output).receive(*message);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {
        self.wake(cx);
        self.engine.release(keys, &mut cx.output);
    }

    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {
        self.engine.tick(tick, &cx.clock, &mut cx.output);
    }

    fn look_ahead(&mut self, cx: &Context<impl Board>) {
        self.engine.look_ahead(&cx.clock);
    }

    fn deadline(&self) -> Option<Instant> {
        self.audition_ends.or(self.engine.deadline())
    }

    #[inline(never)]
    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.engine.advance(cx.now, &mut cx.output);
        if cx.now.take_due(&mut self.audition_ends) {
            cx.output.release(editing::AUDITION);
        }
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        match gesture {
            _ if screen == EDITING => self.edit_by_button(gesture, cx),
            Gesture::Middle => cx.cycle(LATCH.spec),
            Gesture::LongSelect => cx.open_menu(PLAYING_MENU),
            Gesture::Select if EXTRAS => {
                cx.set_bypass(if cx.bypass == Bypass::Off {
                    Bypass::PlayAlong
                } else {
                    Bypass::Off
                });
            }
            _ => {}
        }
    }

    fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Context<impl Board>) {
        match side {
            Side::Right if screen == EDITING => self.scroll(position, cx),
            _ if screen == EDITING || !EXTRAS || !cx.is_turned(side) => {}
            Side::Left => cx.edit_with(side, options::TEMPO.spec),
            Side::Right => cx.edit_with(side, options::LENGTH.spec),
        }
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        match code {
            ..CREATE => self.play(code, cx),
            CREATE => cx.ask_note(ROOT_PLAYED),
            ROOT_PLAYED => self.begin_editing(value as u8, cx),
            SAVE_TO => cx.save(FIRST_ARPEGGIO + value as u8),
            EDIT_OCTAVES => cx.edit(OCTAVES.spec, EDITED),
            EDIT_VELOCITY => cx.edit(VELOCITY.spec, EDITED),
            EDIT_CATCH => cx.edit(CATCH.spec, EDITED),
            _ => cx.close_page(),
        }
    }

    fn document(&mut self, _: bool) -> &mut [u8] {
        self.engine.pattern_mut().as_bytes_mut()
    }

    fn loaded(&mut self, summary: Summary, cx: &mut Context<impl Board>) {
        match summary {
            Summary::EMPTY => cx.notify(text!("EMPTY")),
            Summary::DAMAGED => cx.notify(text!("DAMAGED")),
            _ => cx.open_screen(PLAYING),
        }
    }

    fn saved(&mut self, cx: &mut Context<impl Board>) {
        if cx.screen == Some(EDITING) && cx.memory.reported() < crate::memory::FIRST_SLOT {
            cx.close_page();
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, screen: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        if screen == EDITING {
            let (next, len) = (self.editor.cursor() + 1, self.editor.len());
            let steps = crate::sim::counted(len.into(), "step");
            return alloc::format!("new arpeggio: {steps}, the next entry is step {next}");
        }
        let latch = if self.engine.settings().latch { ", latched" } else { "" };
        alloc::format!("arpeggio {}{latch}", crate::catalog::value_of(PATTERN, &cx.settings))
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        if screen == EDITING { self.draw_editor(frame, cx) } else { self.draw_playing(frame, cx) }
    }
}
