//! The step sequencer's menus and controls.

mod describe;
mod display;
mod editing;
mod entry;
mod menus;
mod performance;
mod remote;
mod settings;

use gizmo_apps::sequencer::{
    Field, Layout, Listener, Place, Sequence, Sequencer, Settings, TrackType,
};
use gizmo_shell::prelude::*;
use gizmo_shell::{Bypass, Content, Opened, Routing, SLOT_BYTES};
use gizmo_ui::Pot;

use self::entry::HeldKey;
use self::menus::{Choice, TrackSetting};
use self::settings::*;
use super::grid::Grid;
use super::shared::{self, Sequel};
use crate::sizes::{EXTRAS, SEQUENCES};

const SEQUENCE: Content = Content::new(b'S', text!("A SEQUENCE"));

const GRID: Screen = Screen::new(0).with(Manner::GUARDED);
/// It lies over the grid, so Back returns to the mode that was there.
const PERFORMANCE: Screen = Screen::new(1);

/// The step sequencer.
#[derive(Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the engine goes last.
#[repr(C)]
pub struct StepSequencer {
    track: u8,
    cursor: u8,
    /// Whether keys go to the play position, not to the cursor.
    at_play_position: bool,
    solo: bool,
    /// Where the right pot was left behind when an entry moved the cursor on, or 0.
    pot_anchor: u8,
    /// The latest that was asked for.
    asked: TrackSetting,
    extras: [Extras; EXTRAS as usize],
    engine: Sequencer<SLOT_BYTES, SEQUENCES>,
}

/// What only a Mega has to remember.
#[derive(Debug, Default)]
struct Extras {
    sequel: Sequel,
    /// Whether the clock stands still because the sequencer stopped it.
    has_stopped_clock: bool,
    play_along: PlayAlong,
    /// The type whose number is being asked for.
    new_type: TrackType,
    mark: Option<Place>,
    /// The first of the two keys of a pitch shift.
    shift_from: Note,
    held: Option<HeldKey>,
    /// In a performance: whether the current track has been recorded on, and the right pot turned.
    has_recorded: bool,
    has_fader: bool,
    listener: Listener,
}

impl StepSequencer {
    #[inline(always)]
    fn extras(&mut self) -> Option<&mut Extras> {
        self.extras.first_mut()
    }

    /// Shows the grid, now that there is a sequence.
    fn begin(&mut self, cx: &mut Services<impl Home>) {
        cx.open_screen(GRID);
        if EXTRAS {
            self.engine.set_seed(cx.seed());
            self.cue_next(cx);
            if cx.is_recalling() {
                cx.open_screen(PERFORMANCE);
            }
        }
    }

    fn begin_empty(&mut self, layout: Layout, cx: &mut Services<impl Home>) {
        self.engine.sequence_mut().reset(layout);
        self.begin(cx);
    }

    fn start_or_stop(&mut self, cx: &mut Services<impl Home>) {
        if self.engine.is_started() {
            self.engine.stop(cx.out());
            cx.end_click();
        } else {
            self.engine.start();
        }
        self.control_clock(cx);
    }

    fn control_clock(&mut self, cx: &mut Services<impl Home>) {
        let is_started = self.engine.is_started();
        if let Some(extras) = self.extras().filter(|_| controls_clock(cx)) {
            extras.has_stopped_clock = !is_started && cx.clock().is_running();
            // A clock that is running must stop before it can start from the top.
            cx.stop_clock();
            if is_started {
                cx.start_clock();
            }
        }
    }

    /// Nothing else would start it again, and everything would be silent with no clue why.
    fn give_back_clock(&mut self, cx: &mut Services<impl Home>) {
        if self.extras().is_some_and(|extras| core::mem::take(&mut extras.has_stopped_clock)) {
            cx.start_clock();
        }
    }

    fn toggle(&mut self, field: Field, cx: &mut Services<impl Home>) {
        self.set(field, self.get(field) ^ 1, cx);
    }

    #[inline(never)]
    fn get(&self, field: Field) -> u8 {
        self.engine.sequence().get(self.track, field)
    }

    #[inline(always)]
    fn set(&mut self, field: Field, value: u8, cx: &mut Services<impl Home>) {
        self.engine.set(self.track, field, value, cx.out());
    }

    fn select_track(&mut self, track: u8, cx: &mut Services<impl Home>) {
        if core::mem::replace(&mut self.track, track) != track
            && let Some(extras) = self.extras()
        {
            extras.listener.forget();
            (extras.held, extras.has_recorded) = (None, false);
            self.follow_track();
        }
        self.follow_solo(cx);
    }

    #[inline(never)]
    fn follow_solo(&mut self, cx: &mut Services<impl Home>) {
        self.engine.set_solo(self.solo.then_some(self.track), cx.out());
    }

    fn toggle_solo(&mut self, cx: &mut Services<impl Home>) {
        if self.takes_turns() {
            return cx.notify(shared::CANT);
        }
        self.solo ^= true;
        self.follow_solo(cx);
    }

    fn is_performing(&self) -> bool {
        EXTRAS && self.engine.is_performing()
    }

    fn has_begun(&self) -> bool {
        self.extras.first().is_some_and(|extras| extras.sequel.has_begun)
    }
}

fn controls_clock(cx: &Services<impl Home>) -> bool {
    cx.get(CLOCK_CONTROL) && cx.get(options::CLOCK).generates()
}

impl App for StepSequencer {
    const LABEL: Text = text!("STEP SEQUENCER");
    const ROUTING: Routing = Routing::IfAsked;
    type Choice = Choice;

    #[inline(always)]
    fn new() -> Self {
        Self {
            track: 0,
            cursor: 0,
            at_play_position: false,
            solo: false,
            pot_anchor: 0,
            asked: TrackSetting::Length,
            extras: Default::default(),
            engine: Sequencer::new(),
        }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.ask_slot_to_load(SEQUENCE, Choice::Load);
    }

    fn launch(&mut self, slot: Option<u8>, cx: &mut Services<impl Home>) {
        cx.close_page();
        match slot {
            Some(slot) => cx.load_to_play(slot),
            None => self.begin_empty(Layout::default(), cx),
        }
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        let mut settings = Settings::default();
        settings.channel = cx.out_channel();
        settings.length = cx.get(options::LENGTH);
        settings.follows_transport = cx.get(options::CLOCK).follows();
        self.engine.configure(settings, cx.out());
        if EXTRAS {
            self.follow_mode(cx);
            if !controls_clock(cx) {
                self.give_back_clock(cx);
            }
        }
    }

    fn leave(&mut self, cx: &mut Services<impl Home>) {
        self.give_back_clock(cx);
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if self.is_performing() { self.play_along(message, cx) } else { self.enter(message, cx) }
    }

    fn release_keys(&mut self, _: Voice, _: &mut Services<impl Home>) {
        self.extras().into_iter().for_each(|extras| extras.held = None);
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        let was_playing = self.engine.is_playing();
        if let Some(extras) = self.extras() {
            extras.has_stopped_clock &= !matches!(tick, Tick::Start | Tick::Continue);
        }
        if EXTRAS && tick == Tick::Step {
            self.write_held_tie();
            // The next sequence must not take the place of one that is being saved.
            self.engine.postpone_ending(cx.is_saving());
        }
        cx.tick(&mut self.engine, tick);
        if EXTRAS && tick == Tick::Step {
            self.follow_chain(was_playing, cx);
        }
        shared::click(tick, self.engine.is_started(), cx);
    }

    fn look_ahead(&mut self, cx: &Services<impl Home>) {
        self.engine.look_ahead(cx.clock());
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        if EXTRAS {
            self.engine.postpone_ending(cx.is_saving());
        }
        cx.advance(&mut self.engine);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::LongSelect => cx.open_menu(menus::MAIN),
            _ if self.is_performing() => self.perform(gesture, cx),
            Gesture::Select => self.start_or_stop(cx),
            Gesture::LongMiddleSelect if EXTRAS => cx.open_screen(PERFORMANCE),
            Gesture::Middle if EXTRAS && cx.bypass() == Bypass::PlayAlong => cx.toggle_play_along(),
            Gesture::Middle if self.at_play_position && self.takes_turns() => {
                self.select_track(self.engine.following_turn(), cx);
            }
            Gesture::Middle if self.at_play_position => self.toggle(Field::MUTE, cx),
            Gesture::LongMiddle if self.at_play_position => self.clear_track(cx),
            Gesture::Middle | Gesture::LongMiddle => {
                self.enter_by_button(gesture == Gesture::LongMiddle, cx);
            }
            _ => {}
        }
    }

    fn turn(&mut self, _: Screen, side: Side, position: u16, cx: &mut Services<impl Home>) {
        if side == Side::Left {
            let tracks = self.engine.sequence().tracks();
            self.select_track(Pot::choice(position, tracks.into()) as u8, cx);
        } else if !self.is_performing() {
            self.move_cursor(cx);
        } else {
            self.turn_right_pot(position, cx);
        }
    }

    fn remote(&mut self, controller: u8, _: U7, cx: &mut Services<impl Home>) {
        self.obey_remote(controller, cx);
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        self.obey(choice, answer, cx);
    }

    fn label(&self, choice: Choice, _: Answer, label: Text, cx: &Services<impl Home>) -> Text {
        label.item(self.is_on(choice, cx).into())
    }

    fn recognize(first_byte: u8) -> Option<Content> {
        Sequence::<SLOT_BYTES>::is_first_byte(first_byte).then_some(SEQUENCE)
    }

    fn document(&mut self, loading: bool) -> &mut [u8] {
        if loading && self.has_begun() {
            return self.engine.cued_mut().as_bytes_mut();
        }
        self.engine.sequence_mut().as_bytes_mut()
    }

    fn loaded(&mut self, content: Content, cx: &mut Services<impl Home>) {
        if self.has_begun() {
            return self.engine.set_cue(Sequel::arrived(content, SEQUENCE));
        }
        match cx.open_slot(content, SEQUENCE, Choice::Load) {
            Some(Opened::Own { plays }) => {
                if plays {
                    self.engine.start();
                }
                self.begin(cx);
            }
            Some(Opened::Empty) => menus::ask_layout(cx),
            None => {}
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        let blink = cx.blink();
        self.draw_grid(frame, blink);
        self.draw_footer(frame, blink);
    }
}

impl Laptop for StepSequencer {
    const NAME: &str = "sequencer";
    const KEYS: &[Key] = KEYS;

    fn describe(&self, _: Screen, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        self.in_words(words, cx)
    }

    fn follow_edit(&mut self, cx: &mut Services<impl Home>) {
        self.follow_sequence(cx);
    }
}
