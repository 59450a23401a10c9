//! The device with a file, a port and a keyboard all playing into it.

use std::iter::Peekable;
use std::mem;

use gizmo_files::input::{Action, Event, Input};
use gizmo_files::play::{Conductor, Pace};
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;
use midi_wire::Note;

use super::Stream;

/// Where a message came from. Each input is merged whole messages at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File,
    Port,
    Keyboard,
    Device,
}

/// A whole message on its way in or out.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Traffic {
    pub time: u64,
    pub origin: Origin,
    pub bytes: Vec<u8>,
}

pub(crate) struct Session<'a, E: Edition> {
    pub device: Simulator<E>,
    file: Peekable<Box<dyn Iterator<Item = Event<'a>> + 'a>>,
    conductor: Option<Conductor<'a>>,
    has_met_end: bool,
    /// By [`Origin`].
    streams: [Stream; 4],
    traffic: Vec<Traffic>,
    latest_output: u64,
}

impl<'a, E: Edition> Session<'a, E> {
    /// `device` is at time 0, where `file` starts to play.
    pub fn new(device: Simulator<E>, file: &'a Input<'_>, pace: Pace) -> Self {
        Self {
            device,
            file: file.events().peekable(),
            conductor: file.tempo_map().filter(|_| pace == Pace::Input).map(Conductor::new),
            has_met_end: false,
            streams: Default::default(),
            traffic: Vec::new(),
            latest_output: 0,
        }
    }

    pub fn now(&self) -> u64 {
        self.device.now()
    }

    /// The earliest time to which [`advance`](Self::advance) would do something.
    pub fn deadline(&mut self) -> Option<u64> {
        let pulse = self.conductor.as_ref().map(|conductor| conductor.due);
        let times = [self.device.next_event(), pulse, self.file.peek().map(|event| event.time)];
        times.into_iter().flatten().min().map(|time| time + 1)
    }

    /// Does everything that is due before `time`, but stops short at a script's `end`.
    pub fn advance(&mut self, time: u64) {
        while let Some(event) = self.file.next_if(|event| event.time < time) {
            self.run_until(event.time);
            self.play(event.action);
            if self.file.peek().is_none() {
                self.end_file();
            }
            if self.has_met_end {
                return;
            }
        }
        self.run_until(time);
    }

    /// Takes bytes, which need not be whole messages.
    pub fn receive(&mut self, origin: Origin, bytes: &[u8]) {
        for bytes in self.streams[origin as usize].push(bytes) {
            self.device.midi_in(&bytes);
            self.traffic.push(Traffic { time: self.now(), origin, bytes });
            self.collect();
        }
    }

    /// Lets go of the keys and pedals that an input has left down.
    pub fn release(&mut self, origin: Origin) {
        self.receive(origin, &self.streams[origin as usize].endings());
    }

    /// The notes that are on, in or out.
    pub fn notes(&self, origin: Origin) -> impl Iterator<Item = Note> {
        self.streams[origin as usize].notes()
    }

    /// Whether the file has events left.
    pub fn is_playing_file(&mut self) -> bool {
        self.file.peek().is_some()
    }

    /// Whether a script has said `end`.
    pub fn has_met_end(&self) -> bool {
        self.has_met_end
    }

    /// The messages since the last call.
    pub fn take_traffic(&mut self) -> Vec<Traffic> {
        self.collect();
        mem::take(&mut self.traffic)
    }

    /// Ends every note that has gone out, the device's own or passed, and completes any save.
    pub fn finish(&mut self) {
        self.device.finish();
        self.collect();
        self.send(self.now(), &self.streams[Origin::Device as usize].endings());
    }

    fn play(&mut self, action: Action<'_>) {
        match action {
            Action::Midi { status, bytes } => {
                self.receive(Origin::File, status.as_slice());
                self.receive(Origin::File, bytes);
            }
            Action::Button(button, down) => self.device.set_button(button, down),
            Action::Pot(side, position) => self.device.set_pot(side, position),
            Action::End => {
                self.has_met_end = true;
                self.file.by_ref().for_each(drop);
            }
            _ => {}
        }
    }

    fn end_file(&mut self) {
        if self.conductor.take().is_some() {
            self.device.stop_conducting();
        }
    }

    fn run_until(&mut self, time: u64) {
        while let Some((due, length)) =
            self.conductor.as_mut().and_then(|conductor| conductor.pulse_before(time))
        {
            self.device.run_until(due);
            self.device.conduct(length);
        }
        self.device.run_until(time);
        self.collect();
    }

    fn collect(&mut self) {
        let output: Vec<_> = self.device.drain_output().collect();
        output.into_iter().for_each(|(time, byte)| self.send(time, &[byte]));
    }

    fn send(&mut self, time: u64, bytes: &[u8]) {
        // On a real cable the last byte starts a little after the time that the device has reached.
        self.latest_output = self.latest_output.max(time);
        let (time, origin) = (self.latest_output, Origin::Device);
        let messages = self.streams[origin as usize].push(bytes);
        self.traffic.extend(messages.into_iter().map(|bytes| Traffic { time, origin, bytes }));
    }
}

#[cfg(test)]
mod tests {
    use gizmo_device::sim::{Cable, Simulator};

    use super::*;

    fn output(session: &mut Session<'_, impl Edition>) -> Vec<(u64, Vec<u8>)> {
        let sent = session.take_traffic().into_iter().filter(|t| t.origin == Origin::Device);
        sent.map(|traffic| (traffic.time, traffic.bytes)).collect()
    }

    #[test]
    fn a_key_does_not_break_into_half_a_message_from_a_port() {
        let nothing = Input::Raw(&[]);
        let mut session = Session::new(Simulator::new(Cable::Instant), &nothing, Pace::Device);
        session.receive(Origin::Port, &[0x91, 60]);
        session.receive(Origin::Keyboard, &[0x90, 72, 100]);
        session.receive(Origin::Port, &[99]);
        assert_eq!(output(&mut session), [(0, vec![0x90, 72, 100]), (0, vec![0x91, 60, 99])]);
    }

    #[test]
    fn the_tempo_setting_takes_over_when_a_file_ends() {
        // A C that is never released, for one beat at 60 BPM.
        let file = b"MThd\0\0\0\x06\0\0\0\x01\0\x01MTrk\0\0\0\x0F\
                     \0\xFF\x51\x03\x0F\x42\x40\0\x90\x3C\x64\x01\xFF\x2F\0";
        let (file, mut device) = (Input::parse(file).unwrap(), Simulator::new(Cable::Instant));
        device.launch("arp", None).unwrap();
        let mut session = Session::new(device, &file, Pace::Input);
        while let Some(time) = session.deadline().filter(|&time| time < 1_300_000) {
            session.advance(time);
        }
        let struck = output(&mut session).into_iter().filter(|(_, bytes)| bytes[0] == 0x90);
        let millis: Vec<_> = struck.map(|(time, _)| (time + 500) / 1000).collect();
        assert_eq!(millis, [0, 250, 500, 750, 1000, 1125, 1250]);
    }
}
