//! Where everything is, for drawing and for the mouse.

use gizmo_device::Side;
use gizmo_ui::{Button, Frame, Pot};
use ratatui::layout::{Position, Rect, Size};

use super::piano::KEYS;

pub(super) const SMALLEST: Size = Size::new(80, 24);
const TALLEST: u16 = 48;

/// An LED is two columns wide, which makes it about square.
pub(super) const LED_WIDTH: u16 = 2;

/// The column where the controls begin.
const CONTROLS: u16 = 38;
const BUTTON_WIDTH: u16 = 14;
const POT_WIDTH: u16 = 25;
const WHITE_KEY_WIDTH: u16 = 5;

/// For each semitone from C, how many white keys lie to its left.
const WHITES_BELOW: [u16; 12] = [0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6];

/// Something that can be taken hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Button(Button),
    LongPress(Button),
    Pot(Side),
    /// A piano key, by its semitone.
    Key(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// The part of the window that is used.
    pub area: Rect,
}

impl Default for Layout {
    fn default() -> Self {
        Self::new(SMALLEST)
    }
}

impl Layout {
    pub fn new(window: Size) -> Self {
        let (width, height) = (window.width.min(SMALLEST.width), window.height.min(TALLEST));
        Self { area: Rect::new((window.width - width) / 2, 0, width, height) }
    }

    /// Whether there is room for more than the display.
    pub fn is_whole(self) -> bool {
        self.area.width >= SMALLEST.width && self.area.height >= SMALLEST.height
    }

    /// A line across the whole width. A negative one counts from the bottom.
    pub fn line(self, y: i16) -> Rect {
        self.part(1, y, self.area.width.saturating_sub(2), 1)
    }

    /// A line among the controls.
    pub fn control_line(self, y: i16) -> Rect {
        self.part(CONTROLS + 1, y, 3 * BUTTON_WIDTH - 1, 1)
    }

    /// The display, with its border.
    pub fn display(self) -> Rect {
        self.part(0, 1, u16::from(Frame::WIDTH) * LED_WIDTH + 4, u16::from(Frame::HEIGHT) + 2)
    }

    /// The messages going in, and out.
    pub fn logs(self) -> [Rect; 2] {
        let (width, height) = (SMALLEST.width / 2, self.area.height.saturating_sub(17));
        [0, width].map(|x| self.part(x, 12, width, height))
    }

    /// A line beside the piano.
    pub fn piano_line(self, row: i16) -> Rect {
        self.part(53, row - 5, 27, 1)
    }

    pub fn rect(self, target: Target) -> Rect {
        let column = |button| CONTROLS + button as u16 * BUTTON_WIDTH;
        match target {
            Target::Button(button) => self.part(column(button), 1, BUTTON_WIDTH, 3),
            Target::LongPress(button) => self.part(column(button), 4, BUTTON_WIDTH, 1),
            Target::Pot(side) => self.part(CONTROLS + 11, 6 + side as i16, POT_WIDTH, 1),
            Target::Key(key) => {
                let whites = u16::from(key / 12) * 7 + WHITES_BELOW[usize::from(key % 12)];
                let x = 1 + whites * WHITE_KEY_WIDTH;
                match is_black(key) {
                    true => self.part(x - 2, -5, 3, 2),
                    false => self.part(x, -5, WHITE_KEY_WIDTH - 1, 3),
                }
            }
        }
    }

    pub fn target_at(self, position: Position) -> Option<Target> {
        let buttons =
            Button::ALL.into_iter().flat_map(|b| [Target::Button(b), Target::LongPress(b)]);
        let pots = [Side::Left, Side::Right].map(Target::Pot);
        let mut targets = buttons.chain(pots).chain(keys().rev().map(Target::Key));
        targets.find(|&target| self.is_whole() && self.rect(target).contains(position))
    }

    /// The position of a pot whose knob is dragged to this column.
    pub fn position_at(self, side: Side, column: u16) -> u16 {
        let along = column.saturating_sub(self.rect(Target::Pot(side)).x).min(POT_WIDTH - 1);
        along * Pot::MAX / (POT_WIDTH - 1)
    }

    fn part(self, x: u16, y: i16, width: u16, height: u16) -> Rect {
        let y = u16::try_from(y).unwrap_or(self.area.height.saturating_add_signed(y));
        Rect::new(self.area.x + x, y, width, height).intersection(self.area)
    }
}

/// The piano's keys, with the black ones last because they lie on top.
pub(super) fn keys() -> impl DoubleEndedIterator<Item = u8> {
    let all = 0..KEYS.len() as u8;
    all.clone().filter(|&key| !is_black(key)).chain(all.filter(|&key| is_black(key)))
}

pub(super) fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}
