//! Serial ports, which usually have an Arduino at the far end.

use std::io::{self, ErrorKind, Read};
use std::thread;
use std::time::Duration;

use serialport::SerialPort;

/// How often a [`Polled`] port is looked at.
const POLLING_INTERVAL: Duration = Duration::from_millis(1);

pub(super) struct Serial {
    pub reader: Box<dyn Read + Send>,
    pub writer: Box<dyn SerialPort>,
    /// Whether it has the line that resets an Arduino. A pseudo-terminal has none.
    pub has_dtr: bool,
}

/// `timeout` is how long a write may wait, and except on Windows a read.
pub(super) fn open(path: &str, baud: u32, timeout: Duration) -> io::Result<Serial> {
    let mut writer = serialport::new(path, baud).timeout(timeout).open()?;
    // Windows leaves it low, and a Leonardo then sends nothing.
    let has_dtr = writer.write_data_terminal_ready(true).is_ok();
    let port = writer.try_clone()?;
    let reader = if cfg!(windows) { Box::new(Polled(port)) as _ } else { Box::new(port) as _ };
    Ok(Serial { reader, writer, has_dtr })
}

/// Reads only what has already come. On Windows a read that waits holds up every write, and a
/// timeout short enough to prevent that would cut writes short too.
struct Polled(Box<dyn SerialPort>);

impl Read for Polled {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.bytes_to_read()? == 0 {
            thread::sleep(POLLING_INTERVAL);
            return Err(ErrorKind::WouldBlock.into());
        }
        self.0.read(buffer)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Write;

    use serialport::TTYPort;

    use super::*;

    #[test]
    fn a_polled_port_never_waits_out_its_timeout() {
        let (mut far, mut near) = TTYPort::pair().unwrap();
        near.set_timeout(Duration::from_secs(20)).unwrap();
        let (mut port, mut buffer) = (Polled(Box::new(near)), [0; 8]);
        assert_eq!(port.read(&mut buffer).unwrap_err().kind(), ErrorKind::WouldBlock);
        far.write_all(&[0xF8]).unwrap();
        let count = (0..20_000).find_map(|_| port.read(&mut buffer).ok());
        assert_eq!((count, buffer[0]), (Some(1), 0xF8));
    }
}
