//! Working the Mega's drum sequencer.

use crate::{Button, Player, ms};

/// In the root menu.
const DRUMS: usize = 10;
const KICK: u8 = 36;
const CENTER: u8 = 60;
const WHITE_KEYS: [u8; 7] = [0, 2, 4, 5, 7, 9, 11];

/// What a player does there.
pub trait Drums: Player {
    /// From the root menu, begins a sequence with the layout at this place in the list.
    fn begin_drums(&mut self, layout: usize) {
        [DRUMS, 0, layout].into_iter().for_each(|position| self.choose(position));
        self.tap(KICK);
    }

    /// Toggles one of the region's sixteen steps, from 0.
    fn toggle_step(&mut self, step: u8) {
        self.tap(CENTER + step / 7 * 12 + WHITE_KEYS[usize::from(step % 7)]);
    }

    /// From the root menu, plays twelve tracks with a hit on every step.
    fn play_twelve_drums(&mut self) {
        self.begin_drums(0);
        for track in 0..12 {
            self.pick(track, 20);
            (0..8).for_each(|step| self.toggle_step(step));
        }
        self.wait(ms(10));
        self.press(Button::Select);
    }
}

impl<P: Player + ?Sized> Drums for P {}
