//! Keeps a session to the wall clock, and carries its messages to the ports and the recording.

use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use gizmo_files::output::Sink;
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;
use ratatui::crossterm::event::Event;

use super::{Origin, Session, Traffic, punctual};
use crate::ports::{Arrival, Connection, Direction};

/// The longest sleep, in microseconds, so that a request to stop is soon seen.
const LONGEST_SLEEP: u64 = 50_000;

/// After a longer hold-up, such as Ctrl-Z, play goes on from where it was instead of catching up.
const LONGEST_LAG: u64 = 1_000_000;

/// What another thread has to tell.
pub(crate) enum Wake {
    Port(Arrival),
    Terminal(io::Result<Event>),
    Warning(Problem),
}

pub(crate) struct Stage<'a, E: Edition> {
    pub session: Session<'a, E>,
    pub connection: Connection,
    recording: io::Result<Box<dyn Sink + 'a>>,
    channel: (Sender<Wake>, Receiver<Wake>),
    /// The wall clock at the session's time 0, which is when it is first waited for.
    start: Option<Instant>,
}

impl<'a, E: Edition> Stage<'a, E> {
    /// `connection` must send what arrives into `channel`.
    pub fn new(
        session: Session<'a, E>,
        connection: Connection,
        recording: Box<dyn Sink + 'a>,
        channel: (Sender<Wake>, Receiver<Wake>),
    ) -> Self {
        Self { session, connection, recording: Ok(recording), channel, start: None }
    }

    pub fn waker(&self) -> Sender<Wake> {
        self.channel.0.clone()
    }

    /// Sleeps until something happens, and brings the session up to then, but not past `limit`.
    /// Bytes from the port go into the session; all other news is returned.
    pub fn wait(&mut self, limit: u64) -> Option<Wake> {
        let start = *self.start.get_or_insert_with(Instant::now);
        let due = self.session.deadline().unwrap_or(u64::MAX);
        let due = due.min(limit).min(self.session.now() + LONGEST_SLEEP);
        let sleep = Duration::from_micros(due).saturating_sub(start.elapsed());
        let wake = punctual::receive(&self.channel.1, sleep);

        let lag = (start.elapsed().as_micros() as u64).saturating_sub(due);
        let start = start + Duration::from_micros(if lag > LONGEST_LAG { lag } else { 0 });
        self.start = Some(start);
        let then = match wake {
            Some(Wake::Port(Arrival::Bytes(arrived, _))) => arrived,
            _ => Instant::now(),
        };
        self.session.advance(limit.min(then.saturating_duration_since(start).as_micros() as u64));
        match &wake {
            Some(Wake::Port(Arrival::Bytes(_, bytes))) => {
                self.session.receive(Origin::Port, bytes);
                return None;
            }
            Some(Wake::Port(Arrival::Lost(direction, _))) => {
                self.connection.close(*direction);
                if *direction == Direction::In {
                    self.session.release(Origin::Port);
                }
            }
            _ => {}
        }
        wake
    }

    /// Sends and records what the session has for the outside, and returns it.
    pub fn flush(&mut self) -> Vec<Traffic> {
        let traffic = self.session.take_traffic();
        let sent = traffic.iter().filter(|traffic| traffic.origin == Origin::Device);
        let bytes: Vec<u8> = sent.flat_map(|traffic| &traffic.bytes).copied().collect();
        if let Err(problem) = self.connection.send(&bytes) {
            self.connection.close(Direction::Out);
            self.tell(Wake::Port(Arrival::Lost(Direction::Out, problem)));
        }
        traffic.iter().for_each(|traffic| self.record(traffic));
        traffic
    }

    /// Ends every note, and completes the recording, which may have a warning.
    pub fn finish(&mut self) -> io::Result<Option<Problem>> {
        self.session.finish();
        self.flush();
        let mut recording = std::mem::replace(&mut self.recording, Err(io::Error::other("over")))?;
        recording.finish(self.session.now()).map(|()| recording.warning())
    }

    fn record(&mut self, Traffic { time, origin, bytes }: &Traffic) {
        let Ok(recording) = &mut self.recording else { return };
        match origin {
            Origin::File => {}
            Origin::Port | Origin::Keyboard => recording.heard(*time, bytes),
            Origin::Device => {
                if let Err(error) = recording.message(*time, bytes) {
                    self.tell(Wake::Warning(Problem::new(format!("recording stopped: {error}"))));
                    self.recording = Err(error);
                }
            }
        }
    }

    fn tell(&self, wake: Wake) {
        // The receiver is ours.
        let _ = self.channel.0.send(wake);
    }
}
