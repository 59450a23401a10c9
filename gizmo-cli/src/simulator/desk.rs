//! Everything around the device: the piano, the hands on its controls, and what is on show.

use std::collections::{BTreeMap, VecDeque};

use gizmo_files::problem::{Printable, Problem};
use gizmo_shell::Edition;
use midi_wire::{Channel, Message, Note, U7};

use super::demo;
use super::hands::Hands;
use super::layout::{Layout, Target};
use super::piano::Piano;
use crate::live::{Origin, Session, Traffic};
use crate::words::{Narrator, Remark};

/// More lines than the tallest layout shows.
const LOG_LINES: usize = 64;

/// The latest messages in one direction.
#[derive(Debug, Default)]
pub(super) struct Log {
    narrator: Narrator,
    pub lines: VecDeque<Remark>,
}

#[derive(Debug, Default)]
pub(crate) struct Desk {
    pub(super) layout: Layout,
    pub(super) piano: Piano,
    pub(super) hands: Hands,
    /// In and out, as are `ports`.
    pub(super) logs: [Log; 2],
    pub(super) ports: [Option<String>; 2],
    /// The name of the file that is playing.
    pub(super) file: Option<String>,
    pub(super) recording: Option<String>,
    /// The first is on show, until a key other than the piano's is pressed.
    pub(super) warnings: VecDeque<String>,
    pub(super) plays_demo: bool,
    pub(super) shows_help: bool,
    pub(super) asks_to_quit: bool,
    pub(super) has_quit: bool,
    /// Whether the terminal has ever reported that a key went up.
    pub(super) hears_releases: bool,
    /// What the mouse is holding.
    pub(super) grabbed: Option<Target>,
    /// The notes that the keyboard has sent, and the channel that each must end on.
    sent: BTreeMap<Note, Channel>,
    /// Whether the device was writing notes down, at the latest [`act`](Self::act).
    took_notes: bool,
    /// The time of the latest [`act`](Self::act).
    acted: Option<u64>,
}

impl Desk {
    pub fn new(plays_demo: bool, file: Option<String>, recording: Option<String>) -> Self {
        let [file, recording] = [file, recording].map(|n| n.map(|n| Printable(&n).to_string()));
        Self { plays_demo, file, recording, ..Self::default() }
    }

    pub(super) fn warn(&mut self, problem: &Problem) {
        let words = problem.to_string();
        if !self.warnings.contains(&words) {
            self.warnings.push_back(words);
        }
    }

    /// When [`act`](Self::act) next has something to do.
    pub(super) fn deadline(&self) -> u64 {
        let demo = self.plays_demo.then(|| self.acted.map_or(0, demo::next_change));
        let times = [demo, self.hands.deadline(), self.piano.deadline()];
        times.into_iter().flatten().min().unwrap_or(u64::MAX)
    }

    /// Makes the device's controls and input agree with the hands and the piano.
    pub(super) fn act(&mut self, session: &mut Session<'_, impl Edition>) {
        self.acted = Some(session.now());
        self.hands.act(&mut session.device);
        // The demo's chords must not end up in the player's work.
        let takes_notes = session.device.is_editing() || session.device.asks_for_note();
        self.plays_demo &= self.took_notes || !takes_notes;
        self.took_notes = takes_notes;
        if !session.is_playing_file() && self.file.take().is_some() {
            session.release(Origin::File);
        }
        let (wanted, again) = match self.plays_demo {
            true => (demo::chord_at(session.now()).into(), None),
            false => self.piano.notes(session.now()),
        };
        self.sent.retain(|&note, &mut channel| {
            let stays = wanted.contains(&note) && again != Some(note);
            if !stays {
                send(session, Message::NoteOff { channel, note, velocity: U7::masked(64) });
            }
            stays
        });
        for note in wanted {
            self.sent.entry(note).or_insert_with(|| {
                let channel = keyboard_channel(session);
                send(session, Message::NoteOn { channel, note, velocity: self.piano.velocity });
                channel
            });
        }
    }

    pub(super) fn log(&mut self, traffic: Vec<Traffic>) {
        for Traffic { time, origin, bytes } in traffic {
            let log = &mut self.logs[usize::from(origin == Origin::Device)];
            log.lines.extend(log.narrator.tell(time, &bytes));
            if log.lines.len() > LOG_LINES {
                log.lines.pop_front();
            }
        }
    }
}

/// The keyboard plays on the In channel, so that applications hear it.
pub(super) fn keyboard_channel(session: &Session<'_, impl Edition>) -> Channel {
    let number = session.device.get("in").ok().and_then(|number| number.parse().ok());
    number.and_then(Channel::from_number).unwrap_or(Channel::FIRST)
}

fn send(session: &mut Session<'_, impl Edition>, message: Message) {
    session.receive(Origin::Keyboard, &message.to_bytes());
}
