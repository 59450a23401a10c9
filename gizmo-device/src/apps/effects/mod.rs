//! The effects' controls, and how to add an [`Effect`]. The chain itself is in the shell's rack,
//! where other applications reach it.

mod display;
mod guests;
mod list;
mod menus;
mod rack;
mod settings;
#[cfg(feature = "extras")]
mod stages;

use core::marker::PhantomData;

use gizmo_apps::effects::chain::Kind;
use gizmo_apps::effects::looper::{Command, Mode};
use gizmo_apps::recorder::{Recording, Refused};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use gizmo_shell::{Record, Routing};

use self::guests::Card;
pub use self::guests::{Effect, Guests, Names, Number, Timing, show};
use self::menus::Choice;
use self::rack::{Chain, has};
use self::settings::*;
use super::recorder::RECORDING;
use crate::sizes::{EXTRAS, HAS_ECHO, HAS_LOOPER, STAGES};

/// An Uno has room for none of our later effects.
#[cfg(not(feature = "extras"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_our_effects {
    ($($guests:tt)*) => { $crate::__guests! { $($guests)* } };
}

crate::guests! {
    /// The [`Guests`] of an edition that has our effects alone.
    pub enum NoGuests {}
}

const PLAYING: Screen = Screen::new(0).with(Manner::KEYS_FIRST);
const GUEST: Screen = Screen::new(1).with(Manner::KEYS_FIRST);

/// The effects, ours and `G`. It is both an application and an edition's rack.
#[derive(Debug)]
pub struct Effects<G> {
    /// The stage whose effect is being chosen.
    stage: u8,
    /// The value of the guest whose screen is open.
    shown: u8,
    /// The loop, as it is to be saved.
    recording: [Recording; EXTRAS as usize],
    guests: PhantomData<G>,
}

impl<G: Guests> Effects<G> {
    fn command_looper(command: Command, cx: &mut Services<impl Home>) {
        if let Some((chain, out)) = cx.chain_mut::<Chain<G>>() {
            chain.command_looper(command, out);
        }
    }

    fn ask_where_to_save_loop(&mut self, cx: &mut Services<impl Home>) {
        let (Some(recording), Some(chain)) = (self.recording.first_mut(), cx.chain::<Chain<G>>())
        else {
            return;
        };
        match chain.transcribe_loop(cx.clock().period(), recording) {
            Some(Ok(())) if recording.notes() > 0 => {
                cx.ask_slot_to_save(RECORDING, Choice::SaveLoop)
            }
            Some(Err(Refused::Full)) => cx.notify(text!("OVER 72 NOTES")),
            Some(Err(_)) => cx.notify(text!("OVER 21 MEASURES")),
            _ => cx.notify(text!("NO LOOP")),
        }
    }

    fn guests(cx: &Services<impl Home>) -> impl Iterator<Item = Card> {
        (0..STAGES as u8).filter_map(|index| G::card(stage(cx.settings(), index)))
    }

    /// The label and the menu of the effect with this number, if it has settings.
    fn settings_of(number: u8) -> Option<(Text, Menu)> {
        G::card(number).map(|card| (card.label, card.menu)).or_else(|| menus::of_kind(number))
    }

    /// The settings that the left and right pots adjust.
    fn under_the_pots(cx: &Services<impl Home>) -> Option<(Part, Part)> {
        let chain = cx.chain::<Chain<G>>()?;
        Some(if has(chain, Kind::Echo) {
            let in_millis = echoes_in_millis(cx.settings());
            (if in_millis { ECHO_MILLIS.part() } else { ECHO_SPEED.part() }, ECHO_DECAY.part())
        } else if has(chain, Kind::Scale) {
            (SCALE_ROOT.part(), SCALE_KIND.part())
        } else if has(chain, Kind::Triad) {
            (TRIAD_KIND.part(), TRIAD_BASS.part())
        } else if has(chain, Kind::Rounder) {
            (ROUNDER_SPLIT.part(), ROUNDER_QUARTERTONE.part())
        } else if let Some([left, right]) = Self::guests(cx).find_map(|card| card.pots) {
            (left, right)
        } else if EXTRAS {
            (options::TRANSPOSE.part(), options::VOLUME.part())
        } else {
            return None;
        })
    }
}

impl<G: Guests> App for Effects<G> {
    const LABEL: Text = text!("EFFECTS");
    const ROUTING: Routing = Routing::Always;
    type Choice = Choice;

    #[inline]
    fn new() -> Self {
        Self {
            stage: 0,
            shown: 0,
            recording: [Recording::BLANK; EXTRAS as usize],
            guests: PhantomData,
        }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(menus::MAIN);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        cx.open_screen(PLAYING);
    }

    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        cx.relay(message, cx.out_channel_for(message));
    }

    fn gesture(&mut self, screen: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        let looper = cx.chain::<Chain<G>>().and_then(Chain::looper);
        let is_stopped = looper.is_some_and(|(looper, _)| looper.mode == Mode::Stopped);
        let command = match gesture {
            Gesture::Middle => {
                if let Some((chain, _)) = cx.chain_mut::<Chain<G>>() {
                    chain.set_triad_on(!chain.triad_is_on());
                }
                return;
            }
            // A guest's screen lies over the menus already.
            Gesture::LongSelect if screen == GUEST => return cx.close_page(),
            Gesture::LongSelect => return cx.open_menu(menus::MAIN),
            _ if !HAS_LOOPER => return,
            Gesture::Select => Command::Press,
            Gesture::LongMiddle if is_stopped => Command::Clear,
            Gesture::LongMiddle => Command::Stop,
            Gesture::LongMiddleSelect => Command::Undo,
            _ => return,
        };
        Self::command_looper(command, cx);
    }

    fn turn(&mut self, _: Screen, side: Side, _: u16, cx: &mut Services<impl Home>) {
        if cx.is_turned(side)
            && let Some((left, right)) = Self::under_the_pots(cx)
        {
            // Select is wanted for the looper, and must not save a pot that was only brushed.
            cx.adjust_with(side, if side == Side::Left { left } else { right }.of::<i16>());
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Go if cx.screen().is_some() => cx.close_page(),
            Choice::Go => cx.open_screen(PLAYING),
            Choice::Stage => {
                self.stage = answer.get();
                cx.open_menu_at(G::EFFECTS_MENU, stage(cx.settings(), self.stage));
            }
            Choice::Effect => {
                if let Some(stage) = STAGE_SETTINGS.get(self.stage) {
                    cx.keep(stage.of::<u8>(), answer.get());
                }
                cx.close_page();
            }
            Choice::StageSettings | Choice::SpareSettings => {
                let is_stage = choice == Choice::StageSettings;
                let number =
                    if is_stage { stage(cx.settings(), answer.get()) } else { answer.get() };
                if let Some((_, menu)) = Self::settings_of(number) {
                    cx.open_menu(menu);
                }
            }
            Choice::More if EXTRAS => cx.open_menu(G::SETTINGS_MENU),
            Choice::Show if G::exists(answer.get()) => {
                self.shown = answer.get();
                cx.open_screen(GUEST);
            }
            Choice::EchoSpeed if HAS_ECHO => cx.edit_then(ECHO_SPEED, Choice::EchoSpeedEdited),
            Choice::EchoSpeedEdited if HAS_ECHO => cx.keep(ECHO_MILLIS, FEWEST_MILLIS - 1),
            _ if !HAS_LOOPER => {}
            Choice::StopLoop => Self::command_looper(Command::Stop, cx),
            Choice::UndoLayer => Self::command_looper(Command::Undo, cx),
            Choice::ClearLoop => Self::command_looper(Command::Clear, cx),
            Choice::AskToSaveLoop if EXTRAS => self.ask_where_to_save_loop(cx),
            Choice::SaveLoop if EXTRAS => cx.save(Record::Slot(answer.get())),
            _ => {}
        }
    }

    fn label(&self, choice: Choice, answer: Answer, label: Text, cx: &Services<impl Home>) -> Text {
        let number = || stage(cx.settings(), answer.get());
        match choice {
            Choice::Stage => match G::card(number()) {
                Some(card) => card.in_chain.item(1 + answer.get::<u8, _>()),
                // Another edition's guest is no effect here.
                None => label.item(if number() < Number::FIRST { number() } else { 0 }),
            },
            Choice::StageSettings if EXTRAS => {
                Self::settings_of(number()).map_or(label, |(label, _)| label)
            }
            _ => label,
        }
    }

    fn offers(&self, choice: Choice, answer: Answer, cx: &Services<impl Home>) -> bool {
        let is_among = |stages, number| (0..stages).any(|at| stage(cx.settings(), at) == number);
        match choice {
            Choice::StageSettings => {
                let number = stage(cx.settings(), answer.get());
                Self::settings_of(number).is_some() && !is_among(answer.get(), number)
            }
            Choice::SpareSettings => !is_among(STAGES as u8, answer.get()),
            _ => true,
        }
    }

    fn document(&mut self, _: bool) -> &mut [u8] {
        self.recording.first_mut().map_or(&mut [], |recording| recording.as_bytes_mut())
    }

    fn draw(&self, screen: Screen, frame: &mut Frame, cx: &Services<impl Home>) {
        match cx.chain::<Chain<G>>() {
            Some(chain) if screen == GUEST && G::exists(self.shown) => {
                display::draw_guest(frame, chain, self.shown)
            }
            Some(chain) => display::draw(frame, chain),
            None => frame.word(text!("----")),
        }
    }
}

impl<G: Guests> Laptop for Effects<G> {
    const NAME: &str = "effects";
    /// They are the rack's.
    const KEYS: &[Key] = &[];

    fn describe(&self, _: Screen, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        match cx.chain::<Chain<G>>() {
            Some(chain) => display::describe(words, chain, cx.settings()),
            None => write!(words, "these effects are not this edition's rack"),
        }
    }
}

/// What the macros name.
#[doc(hidden)]
pub mod __macros {
    pub use gizmo_apps::effects::{self as engines, chain};
    pub use gizmo_shell::Record;
    pub use gizmo_shell::prelude::*;
    pub use gizmo_ui::{Rom, rom};

    pub use super::guests::{Card, Effect, Guests};
    pub use super::settings::KEYS as OWN_KEYS;

    pub mod menus {
        pub use crate::apps::effects::menus::{effects, settings};
    }

    /// Keeps `work` out of its caller, which would have room on the stack for one of each effect.
    #[inline(never)]
    pub fn apart(work: impl FnOnce()) {
        work();
    }

    pub const fn lists(guests: &'static [(u8, &'static str)]) -> [Key; 2] {
        super::settings::lists(super::list::WORDS, guests)
    }
}
