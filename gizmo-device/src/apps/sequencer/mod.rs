//! The step sequencer's menus and controls.

#[cfg(feature = "sim")]
mod describe;
mod display;
mod entry;
mod menus;
mod performance;

use gizmo_apps::Engine;
use gizmo_apps::sequencer::{Field, Listener, Sequencer, Settings};
use gizmo_clock::{Instant, NoteSpeed, Tick};
use gizmo_ui::{Frame, Gesture, Pot, Text, text};
use midi_wire::{Message, status};

use super::slots::{self, Content};
use super::{App, click};
use crate::context::{Bypass, Context};
use crate::memory::{SLOT_BYTES, Summary};
use crate::options::{self, ClockMode};
use crate::pages::Screen;
use crate::settings::{Key, Spec, Style, settings};
use crate::{Board, EXTRAS, Side, buffer_size};

settings! { KEYS:
    /// In performance mode, the channel that keys play on (out is the default one), or transpose
    PLAY_ALONG("sequencer.play-along", "PLAY ALONG", "out|transpose") =
        Spec::range(0, TRANSPOSING as i16).shown(Style::EndWords, text!("----|TRAN")).at(101);
    /// Whether keys sound as they are entered
    ECHO("sequencer.echo", "ECHO|NO ECHO") = Spec::switch().default(1).at(106);
    /// Whether starting and stopping the sequencer starts and stops a generated clock
    CLOCK_CONTROL("sequencer.clock-control", "CLOCK CONTROL|NO CLOCK CONTROL") =
        Spec::switch().at(107);
}

/// The value of [`PLAY_ALONG`] at which keys transpose.
const TRANSPOSING: u8 = 17;

const GRID: Screen = Screen::new(0).with(Screen::GUARDED);
/// It lies over the grid, so Back returns to the mode that was there.
const PERFORMANCE: Screen = Screen::new(1);

const _: () = assert!(!EXTRAS || cfg!(feature = "large-buffers"), "the extras need full slots");

#[derive(Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the engine goes last.
#[repr(C)]
pub(crate) struct StepSequencer {
    track: u8,
    cursor: u8,
    /// Whether keys go to the play position, not to the cursor.
    at_play_position: bool,
    solo: bool,
    /// Where the right pot was left behind when an entry moved the cursor on, or 0.
    pot_anchor: u8,
    #[cfg(feature = "sim")]
    plays_when_loaded: bool,
    extras: [Extras; EXTRAS as usize],
    engine: Sequencer<SLOT_BYTES, { buffer_size(2, 1) }>,
}

/// What only a Mega has to remember.
#[derive(Debug, Default)]
struct Extras {
    /// Whether the first sequence is in place, so that any later load is of the next one.
    has_sequence: bool,
    /// The record of that next one.
    cued_record: u8,
    /// Whether the clock stands still because the sequencer stopped it.
    has_stopped_clock: bool,
    play_along: u8,
    /// The type whose number is being asked for.
    new_type: u8,
    /// The setting that is being dialled, and its value before.
    dialling: Option<(Field, u8)>,
    listener: Listener,
}

impl StepSequencer {
    #[inline(always)]
    fn extras(&mut self) -> Option<&mut Extras> {
        self.extras.first_mut()
    }

    /// Shows the grid, now that there is a sequence.
    fn begin(&mut self, cx: &mut Context<impl Board>) {
        cx.open_screen(GRID);
        if let Some(extras) = self.extras() {
            extras.has_sequence = true;
            self.engine.set_seed(cx.random.next_u16());
            self.cue_next(cx);
        }
    }

    fn start_or_stop(&mut self, cx: &mut Context<impl Board>) {
        if self.engine.is_started() {
            self.engine.stop(&mut cx.output);
            cx.output.end_click();
        } else {
            self.engine.start();
        }
        self.control_clock(cx);
    }

    fn control_clock(&mut self, cx: &mut Context<impl Board>) {
        let is_started = self.engine.is_started();
        if let Some(extras) = self.extras().filter(|_| controls_clock(cx)) {
            extras.has_stopped_clock = !is_started && cx.clock.is_running();
            // A clock that is running must stop before it can start from the top.
            cx.transport(status::STOP);
            if is_started {
                cx.transport(status::START);
            }
        }
    }

    /// Nothing else would start it again, and everything would be silent with no clue why.
    fn give_back_clock(&mut self, cx: &mut Context<impl Board>) {
        if self.extras().is_some_and(|extras| core::mem::take(&mut extras.has_stopped_clock)) {
            cx.transport(status::START);
        }
    }

    fn toggle(&mut self, field: Field, cx: &mut Context<impl Board>) {
        self.set(field, self.get(field) ^ 1, cx);
    }

    #[inline(never)]
    fn get(&self, field: Field) -> u8 {
        self.engine.sequence().get(self.track, field)
    }

    #[inline(never)]
    fn set(&mut self, field: Field, value: u8, cx: &mut Context<impl Board>) {
        self.engine.set(self.track, field, value, &mut cx.output);
    }

    fn select_track(&mut self, track: u8, cx: &mut Context<impl Board>) {
        if core::mem::replace(&mut self.track, track) != track
            && let Some(extras) = self.extras()
        {
            extras.listener.forget();
        }
        self.follow_solo(cx);
    }

    #[inline(never)]
    fn follow_solo(&mut self, cx: &mut Context<impl Board>) {
        self.engine.set_solo(self.solo.then_some(self.track), &mut cx.output);
    }

    fn toggle_solo(&mut self, cx: &mut Context<impl Board>) {
        self.solo ^= true;
        self.follow_solo(cx);
    }

    fn is_performing(&self) -> bool {
        EXTRAS && self.engine.is_performing()
    }
}

fn clock_mode(cx: &Context<impl Board>) -> ClockMode {
    ClockMode(cx.settings.byte(options::CLOCK))
}

fn controls_clock(cx: &Context<impl Board>) -> bool {
    cx.settings.is_on(CLOCK_CONTROL) && clock_mode(cx).generates()
}

impl App for StepSequencer {
    const LABEL: Text = text!("STEP SEQUENCER");
    const KEYS: &[Key] = KEYS;

    #[cfg(feature = "effects")]
    fn routing(&self) -> super::effects::Routing {
        super::effects::Routing::After
    }

    #[inline(always)]
    fn new() -> Self {
        Self {
            track: 0,
            cursor: 0,
            at_play_position: false,
            solo: false,
            pot_anchor: 0,
            #[cfg(feature = "sim")]
            plays_when_loaded: false,
            extras: Default::default(),
            engine: Sequencer::new(),
        }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        slots::ask(menus::LOAD_FROM, menus::LOAD, cx);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, slot: Option<u8>, cx: &mut Context<impl Board>) {
        cx.close_page();
        self.plays_when_loaded = slot.is_some();
        match slot {
            Some(slot) => cx.load(slots::record(slot)),
            None => self.chosen(menus::LAYOUT, 0, cx),
        }
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        let mut settings = Settings::default();
        settings.channel = cx.output.channel;
        settings.length = cx.settings.byte(options::LENGTH);
        settings.follows_transport = clock_mode(cx).follows();
        self.engine.configure(settings, &mut cx.output);
        if EXTRAS {
            self.follow_dial(cx);
            self.follow_mode(cx);
            if !controls_clock(cx) {
                self.give_back_clock(cx);
            }
        }
    }

    fn leave(&mut self, cx: &mut Context<impl Board>) {
        self.give_back_clock(cx);
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if self.is_performing() { self.play_along(message, cx) } else { self.enter(message, cx) }
    }

    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {
        let was_playing = self.engine.is_playing();
        if let Some(extras) = self.extras() {
            extras.has_stopped_clock &= !matches!(tick, Tick::Start | Tick::Continue);
        }
        if EXTRAS && tick == Tick::Step {
            self.follow_dial(cx);
            self.engine.postpone_ending(Self::is_about_to_save(cx));
        }
        self.engine.tick(tick, &cx.clock, &mut cx.output);
        if EXTRAS && tick == Tick::Step {
            self.follow_chain(was_playing, cx);
        }
        // Where a step falls on every beat, its notes go first.
        let turn = if cx.clock.speed() <= NoteSpeed::EIGHTH { Tick::Step } else { Tick::Pulse };
        click::follow(tick, tick == turn && self.engine.is_started(), cx);
    }

    fn look_ahead(&mut self, cx: &Context<impl Board>) {
        self.engine.look_ahead(&cx.clock);
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        if EXTRAS {
            self.engine.postpone_ending(Self::is_about_to_save(cx));
        }
        self.engine.advance(cx.now, &mut cx.output);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        let performing = self.is_performing();
        match gesture {
            Gesture::Select => self.start_or_stop(cx),
            Gesture::LongSelect => cx.open_menu(menus::MAIN),
            Gesture::LongMiddleSelect if performing => {
                self.engine.set_triggered(!self.engine.is_triggered());
            }
            Gesture::LongMiddleSelect if EXTRAS => cx.open_screen(PERFORMANCE),
            Gesture::LongMiddle if performing => self.toggle_solo(cx),
            Gesture::Middle if EXTRAS && !performing && cx.bypass == Bypass::PlayAlong => {
                cx.set_bypass(Bypass::Off);
            }
            Gesture::Middle if performing || self.at_play_position => self.toggle(Field::MUTE, cx),
            Gesture::LongMiddle if self.at_play_position => {
                self.engine.clear_track(self.track, &mut cx.output);
            }
            Gesture::Middle | Gesture::LongMiddle => {
                self.enter_by_button(gesture == Gesture::LongMiddle, cx);
            }
            _ => {}
        }
    }

    fn turn(&mut self, _: Screen, side: Side, position: u16, cx: &mut Context<impl Board>) {
        if side == Side::Left {
            let tracks = self.engine.sequence().tracks();
            self.select_track(Pot::choice(position, tracks.into()) as u8, cx);
        } else if !self.is_performing() {
            self.move_cursor(cx);
        } else if cx.is_turned(side) {
            cx.edit_with(side, options::TEMPO.spec);
        }
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        self.obey(code, value, cx);
    }

    fn label(&self, code: u8, cx: &Context<impl Board>) -> u8 {
        self.is_on(code, cx).into()
    }

    fn document(&mut self, loading: bool) -> &mut [u8] {
        if loading && self.extras().is_some_and(|extras| extras.has_sequence) {
            return self.engine.cued_mut().as_bytes_mut();
        }
        self.engine.sequence_mut().as_bytes_mut()
    }

    fn loaded(&mut self, summary: Summary, cx: &mut Context<impl Board>) {
        let content = Content::of(summary);
        if self.extras().is_some_and(|extras| extras.has_sequence) {
            return self.next_loaded(content);
        }
        #[cfg(feature = "sim")]
        if self.plays_when_loaded {
            if content != Content::Sequence {
                return cx.notify(content.words());
            }
            self.engine.start();
        }
        match content {
            Content::Sequence => {
                slots::adopt(cx);
                self.begin(cx);
            }
            Content::Damaged => slots::ask_again(menus::LOAD_FROM, menus::LOAD, cx),
            _ => menus::ask_layout(cx),
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        self.in_words(cx)
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        let blink = cx.blink();
        self.draw_tracks(frame, blink);
        self.draw_footer(frame, blink);
    }
}
