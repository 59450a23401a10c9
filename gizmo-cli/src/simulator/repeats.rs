//! Tells a held key's repeats from presses, where the terminal reports both as presses.

use ratatui::crossterm::event::{Event, KeyCode, KeyEventKind};

/// The keys that are down, in the order they went down. It needs every release to be reported, as
/// it is on Windows.
#[derive(Debug, Default)]
pub(super) struct Repeats(Vec<KeyCode>);

impl Repeats {
    /// The same event, but a press of a key that is down is a repeat.
    pub fn mark(&mut self, mut event: Event) -> Event {
        match &mut event {
            Event::Key(key) => {
                let code = match key.code {
                    KeyCode::Char(letter) => KeyCode::Char(letter.to_ascii_lowercase()),
                    other => other,
                };
                match (key.kind, self.0.iter().position(|&down| down == code)) {
                    (KeyEventKind::Release, Some(index)) => _ = self.0.remove(index),
                    // Shift has changed meanwhile: what went down as `?` comes up as `/`.
                    (KeyEventKind::Release, None) => _ = self.0.pop(),
                    (_, Some(_)) => key.kind = KeyEventKind::Repeat,
                    (_, None) => self.0.push(code),
                }
            }
            // The releases go to another window.
            Event::FocusLost => self.0.clear(),
            _ => {}
        }
        event
    }
}
