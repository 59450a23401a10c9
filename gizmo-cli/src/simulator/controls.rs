//! What each key and the mouse do.

use gizmo_device::Side;
use gizmo_shell::Edition;
use gizmo_ui::Button;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::Desk;
use super::layout::Target;
use super::piano::Piano;
use crate::live::Session;

const COARSE: i16 = 32;
/// The least that a pot at rest takes for a turn.
const FINE: i16 = 8;
const VELOCITY_STEP: i8 = 10;

impl Desk {
    pub(super) fn handle(&mut self, event: &Event, session: &mut Session<'_, impl Edition>) {
        let now = session.now();
        match *event {
            Event::Key(key) => self.key(key, session),
            Event::Mouse(mouse) if !self.shows_help => self.mouse(mouse, now),
            // The releases would go to another window.
            Event::FocusLost if self.hears_releases && !self.piano.is_sticky => {
                self.piano.release_all();
                Button::ALL.into_iter().for_each(|button| self.hands.release(button, now));
            }
            _ => {}
        }
    }

    fn key(&mut self, key: KeyEvent, session: &Session<'_, impl Edition>) {
        let now = session.now();
        self.hears_releases |= key.kind != KeyEventKind::Press;
        if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT | KeyModifiers::SUPER)
            && key.kind != KeyEventKind::Release
        {
            self.has_quit |=
                key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('c');
            return;
        }
        let held = match key.code {
            KeyCode::Char(digit @ '1'..='3') => Some(Target::Button(button_of(digit, '1'))),
            KeyCode::Char(letter) => Piano::key(letter).map(Target::Key),
            _ => None,
        };
        match (key.kind, held) {
            (KeyEventKind::Release, Some(target)) => self.let_go(target, now),
            (KeyEventKind::Release, None) => {}
            // This may be the first sign that releases will come, for a key that is timing out.
            (KeyEventKind::Repeat, Some(Target::Key(key))) if !self.piano.is_sticky => {
                self.piano.press(key);
            }
            (KeyEventKind::Repeat, _) => self.turn(key, now),
            (KeyEventKind::Press, _) => self.press(key, held, session),
        }
    }

    fn press(&mut self, key: KeyEvent, held: Option<Target>, session: &Session<'_, impl Edition>) {
        let now = session.now();
        let was_asking = std::mem::take(&mut self.asks_to_quit);
        if !matches!(held, Some(Target::Key(_))) {
            self.warnings.pop_front();
        }
        if std::mem::take(&mut self.shows_help) {
            return;
        }
        match (held, key.code) {
            (Some(target), _) if self.hears_releases => self.take_hold(target, now),
            (Some(Target::Key(key)), _) => {
                self.plays_demo = false;
                self.piano.strike(key, now);
            }
            (Some(Target::Button(button)), _) => self.tap(button, now),
            (_, KeyCode::Esc | KeyCode::Backspace) => self.tap(Button::Back, now),
            (_, KeyCode::Enter) => self.tap(Button::Select, now),
            (_, KeyCode::Tab) => self.piano.toggle_sticky(),
            (_, KeyCode::F(1)) => self.shows_help = true,
            (_, KeyCode::Char(character)) => match character.to_ascii_lowercase() {
                digit @ '4'..='6' => self.hands.long_press(&[button_of(digit, '4')], now),
                '7' => self.hands.long_press(&[Button::Middle, Button::Select], now),
                'z' => self.piano.shift_octave(-1),
                'x' => self.piano.shift_octave(1),
                'c' => self.piano.shift_velocity(-VELOCITY_STEP),
                'v' => self.piano.shift_velocity(VELOCITY_STEP),
                ' ' => {
                    self.piano.release_all();
                    self.plays_demo = !self.plays_demo;
                }
                '?' => self.shows_help = true,
                // Q is next to the piano's first keys.
                'q' if session.device.is_editing() && !was_asking => self.asks_to_quit = true,
                'q' => self.has_quit = true,
                _ => {}
            },
            _ => self.turn(key, now),
        }
    }

    fn turn(&mut self, key: KeyEvent, now: u64) {
        let step = if key.modifiers.contains(KeyModifiers::SHIFT) { FINE } else { COARSE };
        let (side, amount) = match key.code {
            KeyCode::Left => (Side::Left, -step),
            KeyCode::Right => (Side::Left, step),
            KeyCode::Down => (Side::Right, -step),
            KeyCode::Up => (Side::Right, step),
            _ => return,
        };
        self.hands.turn_by(side, amount, now);
    }

    fn mouse(&mut self, mouse: MouseEvent, now: u64) {
        let target = self.layout.target_at((mouse.column, mouse.row).into());
        match (mouse.kind, target) {
            (MouseEventKind::Down(MouseButton::Left), Some(target)) => {
                if let Some(old) = self.grabbed.replace(target) {
                    self.let_go(old, now);
                }
                self.take_hold(target, now);
            }
            (MouseEventKind::Up(_), _) => {
                self.grabbed.take().into_iter().for_each(|target| self.let_go(target, now));
            }
            (MouseEventKind::ScrollUp, Some(Target::Pot(side))) => {
                self.hands.turn_by(side, FINE, now);
            }
            (MouseEventKind::ScrollDown, Some(Target::Pot(side))) => {
                self.hands.turn_by(side, -FINE, now);
            }
            _ => {}
        }
        if let (MouseEventKind::Down(_) | MouseEventKind::Drag(_), Some(Target::Pot(side))) =
            (mouse.kind, self.grabbed)
        {
            self.hands.turn_to(side, self.layout.position_at(side, mouse.column), now);
        }
    }

    fn take_hold(&mut self, target: Target, now: u64) {
        match target {
            Target::Button(button) => self.hands.push_down(button, now),
            Target::LongPress(button) => self.hands.long_press(&[button], now),
            Target::Key(key) => {
                self.plays_demo = false;
                self.piano.press(key);
            }
            Target::Pot(_) => {}
        }
    }

    fn let_go(&mut self, target: Target, now: u64) {
        match target {
            Target::Button(button) => self.hands.release(button, now),
            Target::Key(key) => self.piano.release(key),
            Target::LongPress(_) | Target::Pot(_) => {}
        }
    }

    fn tap(&mut self, button: Button, now: u64) {
        self.hands.push_down(button, now);
        self.hands.release(button, now);
    }
}

/// Three neighbouring digits stand for the three buttons.
fn button_of(digit: char, first: char) -> Button {
    Button::ALL[digit as usize - first as usize]
}
