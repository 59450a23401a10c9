//! The buttons and pots, real and remote, up to the prompt that may cover the page.

use gizmo_ui::{Button, Gesture, Pot, text};

use super::Device;
use super::remote::Command;
use crate::app::App;
use crate::board::{Board, Readings, Side};
use crate::edition::Edition;
use crate::pages::{Page, Prompt};
use crate::services::{Answer, Bypass};
use crate::sizes::{BACKUP, EXTRAS};

impl<B: Board, E: Edition> Device<B, E> {
    /// Takes a reading of the controls, once every [`gizmo_ui::SAMPLE_INTERVAL`].
    #[inline(never)]
    pub(crate) fn sample(&mut self, readings: &Readings) {
        let gesture = self.buttons.sample(readings.buttons);
        self.follow_buttons(gesture);
        self.pots_are_locked &= readings.buttons == 0;
        self.sample_pot(Side::Left, readings.pots[0]);
        self.sample_pot(Side::Right, readings.pots[1]);
        if self.is_booting() {
            self.advance_boot(readings);
        }
        if self.backup.first_mut().is_some_and(|backup| backup.watch(&mut self.cx)) {
            // A button that was down before the question must not answer it.
            self.buttons.cancel();
        }
        self.return_if_due();
        self.watch_input();
        self.watch_knobs();
        self.settle();
    }

    #[inline(always)]
    fn follow_buttons(&mut self, gesture: Option<Gesture>) {
        if let Some(extras) = self.cx.extras.first_mut() {
            let mask =
                |button: Button| if self.buttons.is_down(button) { button.mask() } else { 0 };
            let down = mask(Button::Back) | mask(Button::Middle) | mask(Button::Select);
            if core::mem::replace(&mut extras.buttons, down) != down && self.cx.screen.is_some() {
                self.app.buttons(&mut self.cx);
            }
        }
        if let Some(gesture) = gesture {
            self.gesture(gesture);
        }
    }

    #[inline(always)]
    fn sample_pot(&mut self, side: Side, reading: u16) {
        let pot = &mut self.pots[side as usize];
        let (moved, position) = (pot.sample(reading).is_some(), pot.position());
        if (moved && !self.pots_are_locked) || self.is_booting() {
            self.turn(side, position);
        }
    }

    /// Whether more samples like this one could change anything.
    pub(crate) fn needs_samples(&self, readings: &Readings) -> bool {
        self.is_booting()
            || self.backup.first().is_some_and(|backup| backup.is_waiting())
            || self.seconds_to_return() != 0
            || self.silence_matters()
            || self.extras.first().is_some_and(|extras| extras.knobs.is_waiting())
            || !self.buttons.is_settled(readings.buttons)
            || self.pots.iter().zip(readings.pots).any(|(pot, reading)| !pot.is_settled(reading))
    }

    pub(super) fn obey(&mut self, command: Command) {
        self.pots_are_locked = command != Command::UnlockPots;
        match command {
            Command::Turn(side, position) => self.turn(side, position),
            Command::Nudge(side, by) => {
                let position = self.cx.pots[side as usize].saturating_add_signed(by.into());
                self.turn(side, position.min(Pot::MAX));
            }
            Command::Work(button, down) => {
                let gesture = self.buttons.work(button, down);
                self.follow_buttons(gesture);
            }
            Command::ToggleBypass => self.gesture(Gesture::LongBack),
            Command::Transport(command) => self.cx.transport(command),
            Command::Cue(command) if EXTRAS => self.cue(Some(command)),
            Command::StepBack if EXTRAS && self.reach_page() => self.step_back(),
            _ => {}
        }
    }

    pub(crate) fn gesture(&mut self, gesture: Gesture) {
        if self.is_booting() {
            return;
        }
        let cx = &mut self.cx;
        match (cx.prompt, gesture) {
            (_, Gesture::LongBack) => {
                cx.set_bypass(if cx.bypass == Bypass::Off { Bypass::Full } else { Bypass::Off });
                cx.output.hush();
            }
            (Prompt::Restore(_), _) if BACKUP => {
                self.backup.iter_mut().for_each(|backup| backup.gesture(gesture, cx));
            }
            (Prompt::Learn, _) if EXTRAS => self.learning_gesture(gesture),
            (Prompt::Confirm, Gesture::Select | Gesture::Back) if EXTRAS => {
                cx.show_prompt(Prompt::None);
                if gesture == Gesture::Select {
                    self.choose(self.cx.question.reply, Answer(0));
                }
            }
            (Prompt::Sure, Gesture::Back) => {
                cx.prompt = Prompt::None;
                cx.close_page();
            }
            (Prompt::Replace, Gesture::Select) => {
                cx.prompt = Prompt::None;
                self.answer_dial();
            }
            (Prompt::Sure, Gesture::Select)
            | (Prompt::Notice(_) | Prompt::Replace, Gesture::Back) => {
                cx.show_prompt(Prompt::None);
            }
            // A button that works a hidden screen might overwrite a step or a recording.
            (Prompt::Notice(_), _) if matches!(cx.pages.top(), Page::Screen(_)) => {
                cx.show_prompt(Prompt::None);
            }
            (Prompt::Erase(_), Gesture::LongSelect | Gesture::Select | Gesture::Back) => {
                let gave_up = cx.memory.answer(gesture == Gesture::LongSelect);
                cx.show_prompt(if cx.memory.holds_controls() {
                    Prompt::Wait
                } else if gave_up {
                    // A press that was too short, or meant for the page, must not pass for a save.
                    Prompt::Notice(text!("NOT SAVED"))
                } else {
                    Prompt::None
                });
            }
            _ => {
                if self.reach_page() {
                    self.page_gesture(gesture);
                }
            }
        }
    }

    fn turn(&mut self, side: Side, position: u16) {
        self.cx.pots[side as usize] = position;
        if !self.is_booting() && self.reach_page() {
            self.page_turn(side, position);
        }
    }

    /// Clears a notice away, and says whether the page is uncovered.
    pub(super) fn reach_page(&mut self) -> bool {
        if let Prompt::Notice(_) = self.cx.prompt {
            self.cx.show_prompt(Prompt::None);
        }
        matches!(self.cx.prompt, Prompt::None)
    }
}
