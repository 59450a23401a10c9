//! Programs that run until they are stopped, and pseudo-terminals to talk to them through.
//!
//! Tests wait for what they expect, so the machine's speed decides only how long they take.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, Winsize};

const PATIENCE: Duration = Duration::from_secs(30);

/// Fails the test unless `is_done` comes true.
pub fn eventually(what: &str, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Something to read from, and what has been read but not yet expected.
pub struct Tap<R> {
    pub source: R,
    unread: Vec<u8>,
}

impl<R: Read + AsFd> Tap<R> {
    fn new(source: R) -> Self {
        Self { source, unread: Vec::new() }
    }

    /// Reads up to and including `wanted`.
    pub fn until(&mut self, wanted: impl AsRef<[u8]>) -> Vec<u8> {
        let (wanted, start) = (wanted.as_ref(), Instant::now());
        loop {
            if let Some(at) = self.unread.windows(wanted.len()).position(|part| part == wanted) {
                return self.unread.drain(..at + wanted.len()).collect();
            }
            let is_open = self.read_some();
            let (wanted, got) = (wanted.escape_ascii(), self.unread.escape_ascii());
            assert!(is_open && start.elapsed() < PATIENCE, "wanted {wanted}, but got {got}");
        }
    }

    fn read_some(&mut self) -> bool {
        let second = Timespec { tv_sec: 1, tv_nsec: 0 };
        if poll(&mut [PollFd::new(&self.source, PollFlags::IN)], Some(&second)) != Ok(1) {
            return true;
        }
        let mut buffer = [0; 4096];
        let count = self.source.read(&mut buffer).unwrap_or(0);
        self.unread.extend(&buffer[..count]);
        count > 0
    }
}

/// The far end of a serial cable, or a terminal.
pub struct Pty {
    pub path: String,
    pub far: Tap<File>,
    pub near: File,
}

impl Pty {
    pub fn new() -> Self {
        let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
        // Another test's child must not inherit it, or it would outlive its closing.
        #[cfg(target_os = "linux")]
        let flags = flags | OpenptFlags::CLOEXEC;
        let far = pty::openpt(flags).unwrap();
        fcntl_setfd(&far, FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&far).and_then(|()| pty::unlockpt(&far)).unwrap();
        let path = pty::ptsname(&far, []).unwrap().into_string().unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let near = rustix::fs::open(&path, flags, Mode::empty()).unwrap();
        let size = Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        termios::tcsetwinsize(&near, size).unwrap();
        Self { path, far: Tap::new(far.into()), near: near.into() }
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.far.source.write_all(bytes.as_ref()).unwrap();
    }

    pub fn until(&mut self, wanted: impl AsRef<[u8]>) -> Vec<u8> {
        self.far.until(wanted)
    }
}

/// A child, which is stopped if the test ends first.
pub struct Running {
    child: Child,
    /// Its standard output, unless that is a terminal, and its standard error.
    pub printed: Tap<std::io::PipeReader>,
}

impl Running {
    pub fn start(mut command: Command, terminal: Option<&Pty>) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        if let Some(Pty { near, .. }) = terminal {
            let near = || Stdio::from(near.try_clone().unwrap());
            command.stdin(near()).stdout(near()).env("TERM", "xterm");
        }
        Self { child: command.spawn().unwrap(), printed: Tap::new(reader) }
    }

    /// Starts a command that says when its ports are open.
    pub fn with_ports(command: Command) -> Self {
        let mut running = Self::start(command, None);
        running.printed.until("Ctrl-C stops\n");
        running
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        eventually("the program to exit", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::TERM);
            self.child.wait().unwrap();
        }
    }
}
