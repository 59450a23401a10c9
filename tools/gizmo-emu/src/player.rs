//! What a player can do to a Gizmo, wherever it runs.

use std::time::Duration;

use crate::{Board, Button, ms};

/// One of the shield's pots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the manual's")]
pub enum Pot {
    Left,
    Right,
}

/// The Options menu, and whether the Uno has each item.
const OPTIONS: &[(&str, bool)] = &[
    ("TEMPO", true),
    ("NOTE SPEED", true),
    ("SWING", true),
    ("TRANSPOSE", false),
    ("VOLUME", false),
    ("LENGTH", true),
    ("IN MIDI", true),
    ("OUT MIDI", true),
    ("CONTROL MIDI", true),
    ("CLOCK", true),
    ("DIVIDE", false),
    ("CLICK", true),
    ("BRIGHTNESS", true),
    ("MENU DELAY", false),
    ("CV", false),
    ("GROOVE", false),
    ("TRIGGER", false),
    ("FILTER", false),
];

/// A Gizmo under a player's hands. The first four methods take no time unless they are told to.
pub trait Player {
    /// Lets time pass.
    fn wait(&mut self, time: Duration);

    /// Sends bytes to MIDI In, back to back, as soon as the cable is free.
    fn midi(&mut self, bytes: &[u8]);

    /// Pushes a button down, or lets it go.
    fn button(&mut self, button: Button, is_down: bool);

    /// Turns a pot to a position, 0-1023.
    fn pot(&mut self, pot: Pot, position: u16);

    /// The board whose menus it has.
    fn board(&self) -> Board;

    /// Waits out the boot screen.
    fn boot(&mut self) {
        self.wait(ms(2250));
    }

    /// Holds a button for `time`, then waits until it can be pressed again.
    fn press_for(&mut self, button: Button, time: Duration) {
        self.button(button, true);
        self.wait(time);
        self.button(button, false);
        self.wait(ms(140));
    }

    /// A short press. It takes 200 ms in all.
    fn press(&mut self, button: Button) {
        self.press_for(button, ms(60));
    }

    /// A long press. It takes 740 ms in all.
    fn hold(&mut self, button: Button) {
        self.press_for(button, ms(600));
    }

    /// A long press of Middle and Select together.
    fn hold_both(&mut self) {
        self.button(Button::Middle, true);
        self.button(Button::Select, true);
        self.wait(ms(600));
        self.button(Button::Middle, false);
        self.press_for(Button::Select, Duration::ZERO);
    }

    /// Strikes a key on channel 1, and lets it go at once.
    fn tap(&mut self, key: u8) {
        self.midi(&[0x90, key, 100, key, 0]);
        self.wait(ms(5));
    }

    /// Turns the left pot to one of `count` things, from 0.
    fn pick(&mut self, place: u16, count: u16) {
        self.turn(Pot::Left, (2 * place + 1) * 512 / count);
    }

    /// Turns a pot from well away to a position, so that it counts as moved wherever it was.
    fn turn(&mut self, pot: Pot, position: u16) {
        for position in [(position + 400) % 1024, position] {
            self.pot(pot, position);
            self.wait(ms(50));
        }
    }

    /// Selects an item of a menu or list, counted from 0, whatever its length.
    fn choose(&mut self, position: usize) {
        self.turn(Pot::Left, 0);
        for _ in 0..position {
            self.press(Button::Middle);
        }
        self.press(Button::Select);
    }

    /// Selects the last item of a menu or list.
    fn choose_last(&mut self) {
        self.turn(Pot::Left, 1023);
        self.press(Button::Select);
    }

    /// Selects an item of the Options menu by its label, such as `"CLOCK"`.
    ///
    /// # Panics
    /// If the board's menu has no such item up to `"FILTER"`.
    fn choose_option(&mut self, label: &str) {
        let board = self.board();
        let mut items = OPTIONS.iter().filter(|(_, on_uno)| *on_uno || board != Board::Uno);
        let position = items.position(|(item, _)| *item == label);
        self.choose(position.unwrap_or_else(|| panic!("the {board:?} has no option {label}")));
    }

    /// From the root menu, sets an option to a position in its list, and comes back.
    fn set_option(&mut self, label: &str, position: usize) {
        self.choose_last();
        self.choose_option(label);
        self.choose(position);
        self.press(Button::Back);
    }
}
