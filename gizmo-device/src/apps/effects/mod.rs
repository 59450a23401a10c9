//! The effects' controls, and how to add an [`Effect`]. The chain itself is in the shell's rack,
//! where other applications reach it.

mod display;
mod guests;
mod list;
mod menus;
mod rack;
mod settings;

use core::marker::PhantomData;

use gizmo_apps::effects::chain::Kind;
use gizmo_apps::effects::looper::{Command, Mode};
use gizmo_shell::Routing;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;

pub use self::guests::{Effect, Guests, Names, show};
use self::menus::Choice;
use self::rack::{Chain, has};
use self::settings::*;
use crate::sizes::{EXTRAS, HAS_ECHO, HAS_LOOPER};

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
    guests: PhantomData<G>,
}

impl<G: Guests> Effects<G> {
    fn command_looper(command: Command, cx: &mut Services<impl Home>) {
        if let Some((chain, out)) = cx.chain_mut::<Chain<G>>() {
            chain.command_looper(command, out);
        }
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
        Self { stage: 0, shown: 0, guests: PhantomData }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(G::MAIN_MENU);
    }

    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        cx.relay(message, cx.out_channel());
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
            Gesture::LongSelect => return cx.open_menu(G::MAIN_MENU),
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
            _ => {}
        }
    }

    fn label(&self, choice: Choice, answer: Answer, label: Text, cx: &Services<impl Home>) -> Text {
        if choice != Choice::Stage {
            return label;
        }
        let value = stage(cx.settings(), answer.get());
        match G::names(value) {
            Some(names) => names.in_stages.item(answer.get()),
            // Another edition's guest is no effect here.
            None => label.item(if usize::from(value) <= Kind::ALL.len() { value } else { 0 }),
        }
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

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        cx.open_screen(PLAYING);
    }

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
    pub use gizmo_apps::effects::chain;
    pub use gizmo_shell::prelude::*;
    pub use gizmo_shell::settings::Guest;

    pub use super::guests::{Effect, Guests, Names, stage_value};
    pub use super::settings::KEYS as OWN_KEYS;

    pub mod menus {
        pub use crate::apps::effects::menus::{effect, effects, main};
    }

    pub const fn lists(guests: &'static [(u8, &'static str)]) -> [Key; 2] {
        super::settings::lists(super::list::WORDS, guests)
    }
}
