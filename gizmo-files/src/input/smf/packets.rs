//! Joins a SysEx that a track stores in packets, so that no other track's event can come between.

use midi_wire::status::{self, SYSEX_END};

use super::track::Content;

/// The data of one track's joined messages, one after another, each up to and including its `F7`.
#[derive(Debug, Default)]
pub(super) struct Dumps(Vec<u8>);

impl Dumps {
    /// Takes each of the track's events in turn.
    pub fn gather(&mut self, content: Content<'_>) {
        match content {
            Content::SysEx(data) => {
                self.close();
                if !is_whole(data) {
                    // This keeps its place, which an empty first packet would not.
                    self.0.push(status::SYSEX_START);
                    self.0.extend(data);
                }
            }
            Content::Escape(data) if is_later_packet(data) && self.is_open() => {
                self.0.extend(up_to_end(data));
            }
            _ => {}
        }
    }

    /// Gives an `F7` to a message whose last packet never came.
    pub fn close(&mut self) {
        if self.is_open() {
            self.0.push(SYSEX_END);
        }
    }

    /// For the same events again: a first packet becomes the whole message, and later ones go.
    pub fn joiner<'a>(&'a self) -> impl FnMut(Content<'a>) -> Option<Content<'a>> {
        let mut unread = self.0.as_slice();
        move |content| match content {
            Content::SysEx(data) if !is_whole(data) => {
                let dump = unread.split_off(..up_to_end(unread).len())?;
                Some(Content::SysEx(dump.get(1..)?))
            }
            Content::Escape(data) if is_later_packet(data) => None,
            _ => Some(content),
        }
    }

    fn is_open(&self) -> bool {
        self.0.last().is_some_and(|&last| last != SYSEX_END)
    }
}

fn is_whole(data: &[u8]) -> bool {
    data.contains(&SYSEX_END)
}

/// Any other escape begins a message of its own, such as a clock.
fn is_later_packet(data: &[u8]) -> bool {
    data.first().is_none_or(|&first| status::is_data(first) || first == SYSEX_END)
}

fn up_to_end(data: &[u8]) -> &[u8] {
    data.split_inclusive(|&byte| byte == SYSEX_END).next().unwrap_or_default()
}
