//! Ports that are a stream of bytes behind a path: serial ports and raw MIDI devices.

use std::io::{self, ErrorKind, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use gizmo_device::backup::STARTING_TIME;
use gizmo_files::problem::{Problem, quoted};
use serialport::SerialPortType;

use super::worker::Worker;
use super::{Arrival, Direction, Listener, Outlet, Source, gone, listed, serial};

/// A port that takes no byte for this long is given up.
const STALL: Duration = Duration::from_secs(2);

/// How long one read or write may wait. Windows cancels a write that has timed out, which a USB
/// driver may have sent in part.
const TIMEOUT: Duration = if cfg!(windows) { STALL } else { Duration::from_millis(50) };

/// A port that is ready has room for this much, so that a write does not wait past its timeout.
const CHUNK: usize = 64;

type Reader = Box<dyn Read + Send>;
type Ends = (Reader, DeviceOutlet);

/// Whether `name` is a device's path, rather than part of the name of a system port.
pub(super) fn is_path(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    let is_com = lower.strip_prefix("com").is_some_and(|number| number.parse::<u8>().is_ok());
    cfg!(windows) && is_com || ["/", "./", "../", r"\\"].iter().any(|start| name.starts_with(start))
}

pub(super) fn list() -> Vec<(String, String)> {
    // Without `/sys/class/tty`, as in some containers, the library would panic.
    let can_list = !cfg!(target_os = "linux") || Path::new("/sys/class/tty").is_dir();
    let serial = can_list.then(serialport::available_ports).and_then(Result::ok);
    let serial = serial.into_iter().flatten().map(|port| match port.port_type {
        SerialPortType::UsbPort(usb) => {
            (port.port_name, usb.product.or(usb.manufacturer).unwrap_or("USB serial port".into()))
        }
        _ => (port.port_name, "serial port".into()),
    });
    #[cfg(unix)]
    let serial = serial.chain(super::raw::list().into_iter().map(|path| (path, "raw MIDI".into())));
    let mut devices: Vec<_> = serial.collect();
    devices.sort();
    devices
}

/// For the end of an error message.
pub(super) fn listing() -> String {
    let paths: Vec<_> = list().into_iter().map(|(path, _)| path).collect();
    format!("the devices here are: {}", listed(&paths))
}

pub(super) fn open_input(path: &str, baud: u32, listener: Listener) -> Result<Source, Problem> {
    let (reader, _) = open(path, baud, &[Direction::In])?;
    Ok(listen(path, reader, listener))
}

pub(super) fn open_output(path: &str, baud: u32) -> Result<Box<dyn Outlet>, Problem> {
    Ok(Box::new(open(path, baud, &[Direction::Out])?.1))
}

/// A serial port can be opened only once.
pub(super) fn open_both(
    path: &str,
    baud: u32,
    listener: Listener,
) -> Result<(Source, Box<dyn Outlet>), Problem> {
    let (reader, outlet) = open(path, baud, &[Direction::In, Direction::Out])?;
    Ok((listen(path, reader, listener), Box::new(outlet)))
}

fn open(path: &str, baud: u32, directions: &[Direction]) -> Result<Ends, Problem> {
    open_stream(path, baud, directions).map_err(|error| {
        let advice = match error.kind() {
            ErrorKind::NotFound => format!("; {}", listing()),
            ErrorKind::PermissionDenied if cfg!(target_os = "linux") => {
                "; join the group that owns it, which 'ls -l' shows".into()
            }
            _ => String::new(),
        };
        Problem::new(format!("can't open it: {error}{advice}")).in_file(Path::new(path))
    })
}

fn open_stream(path: &str, baud: u32, directions: &[Direction]) -> io::Result<Ends> {
    // It stays open meanwhile, because closing a serial port and opening it resets an Arduino.
    #[cfg(unix)]
    let device = super::raw::RawDevice::open(path, directions, TIMEOUT)?;
    #[cfg(unix)]
    if !io::IsTerminal::is_terminal(&device.file) {
        let (reader, writer) = (Box::new(device.try_clone()?), Box::new(device));
        return Ok((reader, DeviceOutlet { path: path.into(), writer, reset_at: None }));
    }
    let serial::Serial { reader, writer, has_dtr } = serial::open(path, baud, TIMEOUT)?;
    let reset_at = Some(Instant::now());
    if has_dtr && directions.contains(&Direction::Out) {
        // A clock or a note now would keep a Mega in its bootloader for as long as the music lasts.
        thread::sleep(STARTING_TIME);
    }
    Ok((reader, DeviceOutlet { path: path.into(), writer: Box::new(writer), reset_at }))
}

fn listen(path: &str, mut reader: Reader, listener: Listener) -> Source {
    let name = path.to_owned();
    let mut buffer = [0; 1024];
    let worker = Worker::repeat(move || {
        match reader.read(&mut buffer) {
            Ok(count @ 1..) => listener(Arrival::Bytes(Instant::now(), buffer[..count].to_vec())),
            Err(error) if is_passing(&error) => {}
            Ok(0) | Err(_) => {
                listener(Arrival::Lost(Direction::In, gone(&name)));
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    });
    Source { name: path.into(), _open: Box::new(worker) }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

struct DeviceOutlet {
    path: String,
    writer: Box<dyn Write>,
    reset_at: Option<Instant>,
}

impl Outlet for DeviceOutlet {
    fn name(&self) -> &str {
        &self.path
    }

    fn reset_at(&self) -> Option<Instant> {
        self.reset_at
    }

    fn send(&mut self, mut bytes: &[u8]) -> Result<(), Problem> {
        let mut last_taken = Instant::now();
        while !bytes.is_empty() {
            match self.writer.write(&bytes[..bytes.len().min(CHUNK)]) {
                Ok(count @ 1..) => (bytes, last_taken) = (&bytes[count..], Instant::now()),
                Err(error) if !is_passing(&error) => return Err(gone(&self.path)),
                _ if last_taken.elapsed() < STALL => {}
                _ => {
                    let name = quoted(&self.path);
                    return Err(Problem::new(format!("the port {name} has stopped taking bytes")));
                }
            }
        }
        Ok(())
    }
}
