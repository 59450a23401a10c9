//! `gizmo bridge`: a serial port and a MIDI port, joined both ways.

use std::sync::mpsc;
use std::time::Duration;

use gizmo_files::problem::Problem;

use super::interrupt::Interrupt;
use super::live_args::BridgeArgs;
use super::{console, ports};
use crate::live::Stream;
use crate::ports::{Arrival, Connection, Direction, MIDI_BAUD, Route, require_device};

const PATIENCE: Duration = Duration::from_millis(50);

/// One bank of the bridge, and what has been sent to it.
struct Bank {
    connection: Connection,
    sent: Stream,
}

impl Bank {
    /// Only whole messages cross, each with its status byte, which simple sketches rely on.
    fn send(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.connection.send(&self.sent.push(bytes).concat())
    }
}

impl Drop for Bank {
    fn drop(&mut self) {
        // A port that has gone has no notes to end.
        let _ = self.connection.send(&self.sent.endings());
    }
}

pub(super) fn bridge(args: &BridgeArgs) -> Result<(), Problem> {
    require_device(&args.serial)?;
    let serial = Route::both_ways(&args.serial, args.route.baud);
    let mut midi = args.route.clone();
    midi.baud = MIDI_BAUD;
    midi.make_virtual |= !midi.has(Direction::In) && !midi.has(Direction::Out);

    let (sender, arrivals) = mpsc::channel();
    let open = |route, other_bank: usize| {
        let sender = sender.clone();
        Connection::open(route, move |arrival| drop(sender.send((other_bank, arrival))))
            .map(|connection| Bank { connection, sent: Stream::default() })
    };
    let mut banks = [open(&serial, 1)?, open(&midi, 0)?];
    let interrupt = Interrupt::catch()?;
    console::note(&Problem::new(format!("'{}' is open at {} baud", args.serial, serial.baud)));
    let midi = &banks[1].connection;
    ports::announce(midi.name(Direction::In), midi.name(Direction::Out));

    while !interrupt.is_raised() {
        match arrivals.recv_timeout(PATIENCE) {
            Ok((bank, Arrival::Bytes(_, bytes))) => banks[bank].send(&bytes)?,
            Ok((_, Arrival::Lost(_, problem))) => return Err(problem),
            Err(_) => {}
        }
    }
    Ok(())
}
