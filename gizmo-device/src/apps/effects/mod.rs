//! The effects' controls. The chain itself is in the [`Rack`], where other applications reach it.

mod display;
mod list;
mod menus;
mod rack;
mod settings;

use gizmo_apps::effects::chain::Kind;
use gizmo_apps::effects::looper::{Command, Mode};
use gizmo_ui::{Frame, Gesture, Text, text};
use midi_wire::Message;

use self::menus::{CLEAR_LOOP, ECHO_SPEED_EDITED, EDIT_ECHO_SPEED, GO};
use self::menus::{NO_EFFECT, STOP_LOOP, UNDO_LAYER};
pub(crate) use self::rack::{Rack, Routing};
use self::settings::*;
use super::App;
use crate::context::Context;
use crate::menu::Action;
use crate::output::relay;
use crate::pages::Screen;
use crate::settings::Key;
use crate::{Board, EXTRAS, Side, options};

const PLAYING: Screen = Screen::new(0).with(Screen::KEYS_FIRST);

#[derive(Debug)]
pub(crate) struct Effects {
    /// The stage whose effect is being chosen.
    stage: u8,
}

/// Opens the list of effects at the one that a stage has.
fn offer_effects(stage: u8, cx: &mut Context<impl Board>) {
    let current = Action::App(NO_EFFECT + settings::stage(&cx.settings, stage));
    let items = list::MENU.get();
    cx.open_menu(list::MENU);
    if let Some(cursor) = cx.pages.cursor_mut() {
        // For an effect that this image lacks, it comes round to the first item.
        for _ in items.iter().take_while(|item| item.action != current) {
            cursor.step(items.len());
        }
    }
}

impl App for Effects {
    const LABEL: Text = text!("EFFECTS");
    const KEYS: &[Key] = KEYS;

    fn routing(&self) -> Routing {
        Routing::Always
    }

    #[inline]
    fn new() -> Self {
        Self { stage: 0 }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(menus::MAIN);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        cx.open_screen(PLAYING);
    }

    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        relay(message, cx.output.channel, &mut cx.output);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        let chain = &mut cx.output.chain;
        let is_stopped = chain.looper().is_some_and(|(looper, _)| looper.mode == Mode::Stopped);
        let command = match gesture {
            Gesture::Middle => return chain.set_triad_on(!chain.triad_is_on()),
            Gesture::LongSelect => return cx.open_menu(menus::MAIN),
            _ if cfg!(not(feature = "effects-looper")) => return,
            Gesture::Select => Command::Press,
            Gesture::LongMiddle if is_stopped => Command::Clear,
            Gesture::LongMiddle => Command::Stop,
            Gesture::LongMiddleSelect => Command::Undo,
            _ => return,
        };
        cx.output.command_looper(command);
    }

    fn turn(&mut self, _: Screen, side: Side, _: u16, cx: &mut Context<impl Board>) {
        let (left, right) = if !cx.is_turned(side) {
            return;
        } else if cx.output.has(Kind::Echo) {
            (if echoes_in_millis(&cx.settings) { ECHO_MILLIS } else { ECHO_SPEED }, ECHO_DECAY)
        } else if cx.output.has(Kind::Scale) {
            (SCALE_ROOT, SCALE_KIND)
        } else if cx.output.has(Kind::Triad) {
            (TRIAD_KIND, TRIAD_BASS)
        } else if cx.output.has(Kind::Rounder) {
            (ROUNDER_SPLIT, ROUNDER_QUARTERTONE)
        } else if EXTRAS {
            (options::TRANSPOSE, options::VOLUME)
        } else {
            return;
        };
        cx.edit_with(side, if side == Side::Left { left.spec } else { right.spec });
        // Select is wanted for the looper, and must not save a pot that was only brushed.
        cx.question.is_fleeting = true;
    }

    fn chosen(&mut self, code: u8, _: i16, cx: &mut Context<impl Board>) {
        match code {
            ..GO => {
                self.stage = code;
                offer_effects(code, cx);
            }
            GO if cx.screen.is_some() => cx.close_page(),
            GO => cx.open_screen(PLAYING),
            NO_EFFECT.. => {
                if let Some(stage) = STAGE_SETTINGS.get(self.stage) {
                    cx.keep(stage, (code - NO_EFFECT).into());
                }
                cx.close_page();
            }
            _ if cfg!(not(any(feature = "effects-echo", feature = "effects-looper"))) => {}
            EDIT_ECHO_SPEED => cx.edit(ECHO_SPEED.spec, ECHO_SPEED_EDITED),
            ECHO_SPEED_EDITED => cx.keep(ECHO_MILLIS, FEWEST_MILLIS - 1),
            _ if cfg!(not(feature = "effects-looper")) => {}
            STOP_LOOP => cx.output.command_looper(Command::Stop),
            UNDO_LAYER => cx.output.command_looper(Command::Undo),
            CLEAR_LOOP => cx.output.command_looper(Command::Clear),
            _ => {}
        }
    }

    fn label(&self, code: u8, cx: &Context<impl Board>) -> u8 {
        settings::stage(&cx.settings, code)
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        display::describe(cx)
    }

    fn draw(&self, _: Screen, frame: &mut Frame, cx: &Context<impl Board>) {
        display::draw(frame, cx);
    }
}
