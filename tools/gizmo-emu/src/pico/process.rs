//! The Node.js process that runs `../rp2040`.

use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::image::folder;

const HAS_STOPPED: &str = "the Pico's emulator has stopped, for the reason above";

pub struct Process {
    child: Child,
    commands: BufWriter<ChildStdin>,
    events: BufReader<ChildStdout>,
}

pub struct Event {
    pub at: Duration,
    pub kind: String,
    pub value: usize,
    pub bytes: Vec<u8>,
}

impl Process {
    pub fn start() -> Self {
        let script = folder().join("rp2040.mjs");
        assert!(script.exists(), "there is no {}; run `cargo xtask test`", script.display());
        let mut node = Command::new("node");
        let started = node.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.expect("Node.js is installed");
        let (commands, events) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        Self { child, commands: BufWriter::new(commands), events: BufReader::new(events) }
    }

    pub fn tell(&mut self, word: &str, value: impl Into<u128>, bytes: &[u8]) {
        let hex = String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
        writeln!(self.commands, "{word} {} {hex}", value.into()).expect(HAS_STOPPED);
    }

    pub fn run_until(&mut self, time: Duration) -> Vec<Event> {
        self.tell("wait", time.as_nanos(), &[]);
        self.commands.flush().expect(HAS_STOPPED);
        let mut lines = (&mut self.events).lines().map_while(Result::ok);
        let next = || Some(lines.next().expect(HAS_STOPPED)).filter(|line| !line.is_empty());
        std::iter::from_fn(next).map(|line| parse(&line).expect("it is an event")).collect()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn parse(line: &str) -> Option<Event> {
    let [nanos, kind, value, hex] = Vec::from_iter(line.split(' '))[..] else { return None };
    let bytes =
        (0..hex.len()).step_by(2).map(|place| u8::from_str_radix(&hex[place..place + 2], 16).ok());
    let at = Duration::from_nanos(nanos.parse().ok()?);
    Some(Event {
        at,
        kind: kind.into(),
        value: value.parse().ok()?,
        bytes: bytes.collect::<Option<_>>()?,
    })
}
