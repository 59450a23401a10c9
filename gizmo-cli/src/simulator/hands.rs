//! Works the buttons and pots no faster than the device can follow, however fast keys are typed.

use std::collections::VecDeque;

use gizmo_device::Side;
use gizmo_files::input::{HOLD_MICROS, PRESS_MICROS};
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;
use gizmo_ui::{Button, Pot};

/// A button ignores a new press for 100 ms after its release.
const BUTTON_REST: u64 = 110_000;

/// A pot takes this long to settle.
const POT_REST: u64 = 25_000;

/// Presses that would have to wait longer than this come from a key that is repeating.
const LONGEST_WAIT: u64 = 2_000_000;

#[derive(Clone, Copy, Debug)]
enum Move {
    Button(Button, bool),
    Pot(Side, u16),
}

#[derive(Debug, Default)]
pub(super) struct Hands {
    /// In order of time.
    moves: VecDeque<(u64, Move)>,
    /// When the latest move is made, and when it will have taken effect.
    latest: u64,
    rested: u64,
    /// When each button goes down, if it has yet to be released.
    pressed: [Option<u64>; 3],
    /// The buttons that are down now.
    pub down: [bool; 3],
    /// Where the pots are, or will be when every move has been made.
    pub pots: [u16; 2],
}

impl Hands {
    pub fn push_down(&mut self, button: Button, now: u64) {
        let time = now.max(self.rested).max(self.latest);
        if self.pressed[button as usize].is_none() && time <= now + LONGEST_WAIT {
            self.pressed[button as usize] = Some(time);
            self.plan(time, Move::Button(button, true));
        }
    }

    /// Releases a button once it has been down for `at_least`, and for long enough to count.
    fn release_after(&mut self, button: Button, at_least: u64, now: u64) {
        if let Some(since) = self.pressed[button as usize].take() {
            let time = now.max(since + at_least).max(self.latest);
            self.plan(time, Move::Button(button, false));
            self.rested = time + BUTTON_REST;
        }
    }

    pub fn release(&mut self, button: Button, now: u64) {
        self.release_after(button, PRESS_MICROS, now);
    }

    pub fn long_press(&mut self, buttons: &[Button], now: u64) {
        buttons.iter().for_each(|&button| self.push_down(button, now));
        buttons.iter().for_each(|&button| self.release_after(button, HOLD_MICROS, now));
    }

    pub fn turn_to(&mut self, side: Side, position: u16, now: u64) {
        let position = position.min(Pot::MAX);
        self.pots[side as usize] = position;
        // The device must see a release before the turn that follows it.
        let after_button = matches!(self.moves.back(), Some((_, Move::Button(..))));
        let time = now.max(self.latest + if after_button { POT_REST } else { 0 });
        self.plan(time, Move::Pot(side, position));
        self.rested = self.rested.max(time + POT_REST);
    }

    pub fn turn_by(&mut self, side: Side, amount: i16, now: u64) {
        self.turn_to(side, self.pots[side as usize].saturating_add_signed(amount), now);
    }

    pub fn deadline(&self) -> Option<u64> {
        self.moves.front().map(|&(time, _)| time)
    }

    /// Makes the moves that are due.
    pub fn act(&mut self, device: &mut Simulator<impl Edition>) {
        while let Some(&(time, next)) = self.moves.front()
            && time <= device.now()
        {
            self.moves.pop_front();
            match next {
                Move::Button(button, down) => {
                    self.down[button as usize] = down;
                    device.set_button(button, down);
                }
                Move::Pot(side, position) => device.set_pot(side, position),
            }
        }
    }

    fn plan(&mut self, time: u64, next: Move) {
        self.latest = time;
        self.moves.push_back((time, next));
    }
}
