//! Plays a song through its devices side by side, and merges what they send with what is kept.

use std::io;

use gizmo_shell::Edition;
use gizmo_shell::sim::{Cable, Simulator};
use midi_wire::{Channels, Event, Parser};

use super::plan::Plan;
use super::player::{Entry, Item, Player};
use crate::input::{Content, FileEvent, MidiFile, untangled};
use crate::limits;
use crate::output::SongSink;
use crate::play::{Pace, PlayError, STRIDE_MICROS};

/// The devices go each at its own pace, and meet after this many entries or a stride of time.
const STRIDE_ENTRIES: usize = 4096;

/// Plays `file` through freshly booted `devices`, one for each seat, and finishes `sink`. Returns
/// the channels on which each played notes.
pub fn perform(
    (file, plan): (&MidiFile<'_>, &Plan),
    devices: &mut [Simulator<impl Edition>],
    timing: (Pace, Cable),
    sink: &mut dyn SongSink,
    progress: &mut dyn FnMut(u64),
) -> Result<Vec<Channels>, PlayError> {
    let seated = plan.seats.iter().zip(devices).enumerate();
    let players = seated.map(|(n, (seat, device))| Player::new(file, seat, device, timing, n == 0));
    let mut band = Band { players: players.collect(), waiting: Vec::new(), latest: 0, sink };
    let (mut meeting, mut backlog) = (0, 0);
    for event in untangled(|| file.stored(), |event| plan.route(event)?.1.stream) {
        let time = file.time_of(event.tick);
        while meeting < time {
            progress(meeting);
            band.meet_at(meeting)?;
            meeting += STRIDE_MICROS;
        }
        // What a device has sent beyond the meeting can't go yet, and must not call another.
        if band.waiting.len() >= backlog + STRIDE_ENTRIES {
            band.meet_at(time)?;
            backlog = band.waiting.len();
        }
        band.deal(plan, time, event)?;
    }
    while band.players.iter().any(|player| !player.is_done) {
        if meeting > limits::RUN_MICROS + STRIDE_MICROS {
            return Err(PlayError::TooLong);
        }
        band.meet_at(meeting)?;
        meeting += STRIDE_MICROS;
    }
    band.meet_at(u64::MAX)?;
    let end = band.players.iter().map(Player::now).fold(file.duration(), u64::max);
    band.sink.finish(end)?;
    Ok(band.players.iter().map(Player::played).collect())
}

struct Band<'a, 's, E: Edition> {
    players: Vec<Player<'a, E>>,
    /// In order for each device, but not yet among them.
    waiting: Vec<Entry<'a>>,
    latest: u64,
    sink: &'s mut dyn SongSink,
}

impl<'a, E: Edition> Band<'a, '_, E> {
    fn deal(&mut self, plan: &Plan, time: u64, event: FileEvent<'a>) -> io::Result<()> {
        let Some((message, route)) = plan.route(&event) else {
            self.waiting.push((time, Item::Kept(event)));
            return self.share_system_messages(time, event.content);
        };
        if route.is_kept {
            self.waiting.push((time, Item::Kept(event)));
        }
        // However many devices pass it on, the song gets it once.
        let mut unchanged = Some(event.track).filter(|_| !route.is_kept);
        for &seat in &route.seats {
            let home = route.answers_go_home.then_some(plan.seats[seat].home);
            let is_blended = route.stream.is_some() && home.is_some();
            let tracks = (if is_blended { home } else { unchanged }, home.or(Some(event.track)));
            self.players[seat].hear((time, message), tracks, &mut self.waiting)?;
            unchanged = None;
        }
        Ok(())
    }

    /// A file can hold a clock in escapes, and every device hears it.
    fn share_system_messages(&mut self, time: u64, content: Content<'_>) -> io::Result<()> {
        let Content::Escape(bytes) = content else { return Ok(()) };
        let mut parser = Parser::new();
        for &byte in bytes {
            if let Some(Event::Message(message)) = parser.push(byte)
                && message.channel().is_none()
            {
                for player in &mut self.players {
                    player.hear((time, message), (None, None), &mut self.waiting)?;
                }
                if self.waiting.len() >= STRIDE_ENTRIES {
                    self.meet_at(time)?;
                }
            }
        }
        Ok(())
    }

    /// Brings every device up to `time`, and sends on all that has happened by then.
    fn meet_at(&mut self, time: u64) -> io::Result<()> {
        for player in &mut self.players {
            player.advance(time, &mut self.waiting)?;
        }
        self.waiting.sort_by_key(|&(time, _)| time);
        let due = self.waiting.partition_point(|&(due, _)| due <= time);
        for (time, item) in self.waiting.drain(..due) {
            // On a wire, a message that began before the last meeting may have ended after it.
            self.latest = self.latest.max(time);
            match item {
                Item::Kept(event) => self.sink.kept(self.latest, &event),
                Item::Message(track, sent) => self.sink.sent(self.latest, track, &sent.to_bytes()),
                Item::SysEx(track, bytes) => self.sink.sent(self.latest, track, &bytes),
            }?;
        }
        Ok(())
    }
}
