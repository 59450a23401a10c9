//! A raw MIDI device or a named pipe, with a timeout as a serial port has.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::FileTypeExt;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};

use super::Direction;

pub(super) struct RawDevice {
    pub file: File,
    timeout: Duration,
}

impl RawDevice {
    pub fn open(path: &str, directions: &[Direction], timeout: Duration) -> io::Result<Self> {
        let kind = fs::metadata(path)?.file_type();
        if !kind.is_char_device() && !kind.is_fifo() {
            return Err(io::Error::other("it is not a serial port, a MIDI device or a pipe"));
        }
        let access = match directions {
            [Direction::In] => OFlags::RDONLY,
            [Direction::Out] => OFlags::WRONLY,
            _ if kind.is_fifo() => return Err(io::Error::other("a pipe goes only one way")),
            _ => OFlags::RDWR,
        };
        let flags = access | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        Ok(Self { file: rustix::fs::open(path, flags, Mode::empty())?.into(), timeout })
    }

    pub fn try_clone(&self) -> io::Result<Self> {
        Ok(Self { file: self.file.try_clone()?, timeout: self.timeout })
    }

    fn wait_for(&self, readiness: PollFlags) -> io::Result<()> {
        let timeout = self.timeout.try_into().map_err(io::Error::other)?;
        match poll(&mut [PollFd::new(&self.file, readiness)], Some(&timeout))? {
            0 => Err(io::ErrorKind::TimedOut.into()),
            _ => Ok(()),
        }
    }
}

impl Read for RawDevice {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.wait_for(PollFlags::IN)?;
        self.file.read(buffer)
    }
}

impl Write for RawDevice {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wait_for(PollFlags::OUT)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// ALSA's raw devices, which need no library.
pub(super) fn list() -> Vec<String> {
    let entries = fs::read_dir("/dev/snd").into_iter().flatten().flatten();
    let midi = entries.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b"midi"));
    midi.map(|entry| entry.path().display().to_string()).collect()
}
