//! The drum sequencer's controls.

mod chain;
mod display;
mod editing;
mod keys;
mod menus;
mod performance;
mod questions;
mod remote;
mod settings;

use gizmo_apps::drums::{Drummer, Entry, Layout, Row, Sequence, Settings};
use gizmo_shell::prelude::*;
use gizmo_shell::{Content, Opened, Routing};
use gizmo_ui::Pot;

use self::keys::Action;
use self::menus::Choice;
use self::settings::*;
use super::shared::{self, Sequel};

const DRUMS: Content = Content::new(b'D', text!("A DRUM SEQUENCE"));
const KICK: Note = Note::masked(36);

const GRID: Screen = Screen::new(0).with(Manner::GUARDED);
/// These lie over the grid, so Back returns to the mode that was there.
const PERFORMANCE: Screen = Screen::new(1);
const TRYING_KEYS: Screen = Screen::new(2);
const CHAIN: Screen = Screen::new(3);

/// How many of the right pot's positions lie before the first step's, and after the last's. The outermost
/// are modes; the others make those steps easy to find.
const MARGIN: u8 = 4;
/// How many steps the pot must move to take the cursor back after an entry.
const SLACK: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Edit,
    PlayPosition,
    Group,
}

/// The drum sequencer.
#[derive(Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the engine goes last.
#[repr(C)]
pub struct Drums {
    mode: Mode,
    track: u8,
    cursor: u8,
    /// Where the right pot was left behind when an entry moved the cursor on, plus [`SLACK`]; or 0.
    pot_anchor: u8,
    /// Which sixteen steps the white keys are, and what they do at the play position.
    region: u8,
    action: Action,
    /// The key that is down, and has entries go to the next track.
    accent_key: Option<Note>,
    /// Whether the right pot has been turned on purpose in this performance.
    has_level_pot: bool,
    mark: Option<(Row, u8)>,
    /// What the latest dial is about, since the chain may move on meanwhile.
    asked_row: Row,
    /// The transition that the chain's screen shows, and the marked one.
    link: u8,
    marked_link: Option<u8>,
    /// What a transition is to play, while its repeats are being asked for.
    new_link: u8,
    sequel: Sequel,
    engine: Drummer,
}

impl Drums {
    fn sequence(&self) -> &Sequence {
        self.engine.sequence()
    }

    fn row(&self) -> Row {
        Row { group: self.engine.group(), track: self.track }
    }

    fn length(&self) -> u8 {
        self.sequence().length(self.engine.group())
    }

    /// The cursor, in the mode that has one. A shorter group pulls it in.
    fn cursor(&self) -> Option<u8> {
        (self.mode == Mode::Edit && !self.engine.is_performing())
            .then(|| self.cursor.min(self.length() - 1))
    }

    /// Shows the grid, now that there is a sequence.
    fn begin(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(GRID);
        self.engine.set_seed(cx.seed());
        self.cue_next(cx);
    }

    /// Gives the tracks rising keys.
    fn begin_from(&mut self, base: Note, cx: &mut Services<impl Home>) {
        let (sequence, level) = (self.engine.sequence_mut(), cx.get(DEFAULT_LEVEL));
        for track in 0..sequence.layout().tracks() {
            let key = base.transposed(track as i8).unwrap_or(Note::MAX);
            sequence.change_track(track, |track| (track.key, track.level) = (key, level));
        }
        self.begin(cx);
    }

    fn start(&mut self, cx: &mut Services<impl Home>) {
        if cx.get(options::CLOCK).follows() {
            return self.engine.start(Entry::Beat);
        }
        self.engine.start(Entry::Start);
        // A clock that is running must stop before it can start from the top.
        cx.stop_clock();
        cx.start_clock();
    }

    fn stop(&mut self, cx: &mut Services<impl Home>) {
        self.engine.stop(cx.out());
        cx.end_click();
    }

    fn select_track(&mut self, track: u8) {
        self.track = track.min(self.sequence().layout().tracks() - 1);
        self.engine.set_solo(self.engine.solo().and(Some(self.track)));
        if self.engine.schedule().solos() {
            self.engine.schedule_mut().set_solo(Some(self.track));
        }
    }

    fn step_group(&mut self, forwards: bool) {
        let groups = self.sequence().layout().groups();
        self.engine.set_group(
            (self.engine.group() + if forwards { 1 } else { groups - 1 }) % groups,
            false,
        );
    }

    /// Turning to it plays it from its start.
    fn turn_to_group(&mut self, position: u16) {
        let group = Pot::choice(position, self.sequence().layout().groups().into()) as u8;
        if group != self.engine.group() {
            self.engine.set_group(group, true);
        }
    }

    fn pot_place(&self, cx: &Services<impl Home>) -> u8 {
        Pot::choice(cx.pot(Side::Right), (self.length() + 2 * MARGIN).into()) as u8
    }

    fn move_cursor(&mut self, cx: &Services<impl Home>) {
        let (place, length) = (self.pot_place(cx), self.length());
        if (place + SLACK).abs_diff(self.pot_anchor) >= SLACK {
            (self.pot_anchor, self.cursor) = (0, place.saturating_sub(MARGIN).min(length - 1));
            self.mode = match place {
                0 => Mode::PlayPosition,
                _ if place == length + 2 * MARGIN - 1 => Mode::Group,
                _ => Mode::Edit,
            };
        }
    }
}

impl App for Drums {
    const LABEL: Text = text!("DRUMS");
    const ROUTING: Routing = Routing::IfAsked;
    type Choice = Choice;

    #[inline(always)]
    fn new() -> Self {
        Self {
            mode: Mode::Edit,
            track: 0,
            cursor: 0,
            pot_anchor: 0,
            region: 0,
            action: Action::Toggle,
            accent_key: None,
            has_level_pot: false,
            mark: None,
            asked_row: Row::default(),
            link: 0,
            marked_link: None,
            new_link: 0,
            sequel: Sequel::default(),
            engine: Drummer::new(),
        }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.ask_slot_to_load(DRUMS, Choice::Load);
    }

    fn launch(&mut self, slot: Option<u8>, cx: &mut Services<impl Home>) {
        cx.close_page();
        if let Some(slot) = slot {
            return cx.load_to_play(slot);
        }
        self.engine.sequence_mut().reset(Layout::DEFAULT);
        self.begin_from(KICK, cx);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = Settings::default();
        (settings.channel, settings.length) = (cx.out_channel(), cx.get(options::LENGTH));
        (settings.curve, settings.follows_transport) =
            (cx.get(CURVE), cx.get(options::CLOCK).follows());
        self.engine.configure(settings);
        self.has_level_pot &= self.engine.is_performing();
        self.engine.set_performing(cx.is_open(PERFORMANCE));
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        self.hear(message, cx);
    }

    fn release_keys(&mut self, _: Voice, _: &mut Services<impl Home>) {
        self.accent_key = None;
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        if tick == Tick::Step {
            // The next sequence must not take the place of one that is being saved.
            self.engine.postpone_ending(cx.is_saving());
        }
        cx.tick(&mut self.engine, tick);
        self.follow_chain(cx);
        shared::click(tick, self.engine.is_started(), cx);
    }

    fn look_ahead(&mut self, cx: &Services<impl Home>) {
        self.engine.look_ahead(cx.clock());
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        self.engine.postpone_ending(cx.is_saving());
        cx.advance(&mut self.engine);
        self.follow_chain(cx);
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match (gesture, self.mode) {
            _ if screen == CHAIN => self.chain_gesture(gesture, cx),
            (Gesture::Select, _) if screen == TRYING_KEYS => cx.ask_note(Choice::Key),
            _ if screen == TRYING_KEYS => {}
            (Gesture::LongSelect, _) => cx.open_menu(menus::MAIN),
            _ if screen == PERFORMANCE => self.perform(gesture, cx),
            (Gesture::Select, _) if self.engine.is_started() => self.stop(cx),
            (Gesture::Select, _) => self.start(cx),
            (Gesture::LongMiddleSelect, _) => cx.open_screen(PERFORMANCE),
            (Gesture::Middle, Mode::Edit) => self.enter_at_cursor(Action::Toggle, cx),
            (Gesture::Middle, Mode::PlayPosition) => self.mute(),
            (Gesture::Middle, Mode::Group) => self.step_group(true),
            (Gesture::LongMiddle, Mode::Edit) => Self::ask_key(cx),
            (Gesture::LongMiddle, Mode::PlayPosition) => self.clear_row(cx),
            (Gesture::LongMiddle, Mode::Group) => cx.ask_if_sure(Choice::ClearGroup),
            _ => {}
        }
    }

    fn turn(&mut self, screen: Screen, side: Side, position: u16, cx: &mut Services<impl Home>) {
        let among = |count: u8| Pot::choice(position, count.into()) as u8;
        match (screen, side) {
            (CHAIN, Side::Left) => self.link = among(Sequence::TRANSITIONS),
            (GRID, Side::Left) if self.mode == Mode::Group => self.turn_to_group(position),
            (GRID | PERFORMANCE, Side::Left) => {
                self.select_track(among(self.sequence().layout().tracks()))
            }
            (GRID, Side::Right) => self.move_cursor(cx),
            (PERFORMANCE, Side::Right) if self.has_level_pot || cx.is_turned(side) => {
                self.has_level_pot = true;
                self.engine
                    .sequence_mut()
                    .change_track(self.track, |track| track.level = 1 + among(8));
            }
            _ => {}
        }
    }

    fn remote(&mut self, controller: u8, value: U7, cx: &mut Services<impl Home>) {
        self.obey_remote(controller, value, cx);
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        self.obey(choice, answer, cx);
    }

    fn label(&self, choice: Choice, _: Answer, label: Text, _: &Services<impl Home>) -> Text {
        match choice {
            Choice::SoloOrPause if self.engine.is_performing() => label.item(2),
            Choice::SoloOrPause => label.item(self.engine.solo().is_some().into()),
            _ => label,
        }
    }

    fn recognize(first_byte: u8) -> Option<Content> {
        Sequence::is_first_byte(first_byte).then_some(DRUMS)
    }

    fn document(&mut self, loading: bool) -> &mut [u8] {
        if loading && self.sequel.has_begun {
            self.engine.cued_mut()
        } else {
            self.engine.sequence_mut()
        }
        .as_bytes_mut()
    }

    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {
        if self.sequel.has_begun {
            return self.engine.set_cue(Sequel::arrived(content, DRUMS));
        }
        match cx.open_slot(content, DRUMS, Choice::Load) {
            Some(Opened::Own { plays }) => {
                self.begin(cx);
                if plays {
                    cx.open_screen(PERFORMANCE);
                    self.engine.start(Entry::Measure);
                }
            }
            Some(Opened::Empty) => menus::ask_layout(cx),
            None => {}
        }
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        match screen {
            CHAIN => self.draw_chain(frame, cx),
            TRYING_KEYS => self.draw_key(frame),
            _ => self.draw_playing(frame, cx),
        }
    }
}

impl Laptop for Drums {
    const NAME: &str = "drums";
    const KEYS: &[Key] = KEYS;

    fn describe(
        &self,
        screen: Screen,
        words: &mut dyn Write,
        _: &Services<impl Home>,
    ) -> fmt::Result {
        match screen {
            CHAIN => write!(
                words,
                "transition {}: {}",
                self.link + 1,
                self.sequence().transition(self.link)
            ),
            TRYING_KEYS => write!(
                words,
                "track {} has key {}",
                self.track + 1,
                self.sequence().track(self.track).key.get()
            ),
            _ => self.in_words(words),
        }
    }

    fn follow_edit(&mut self, cx: &mut Services<impl Home>) {
        self.engine.set_group(self.engine.group(), false);
        self.select_track(self.track);
        self.cue_next(cx);
    }
}
