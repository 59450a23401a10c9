//! `cargo xtask flash`: uploads an image through the board's bootloader.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::images::Image;
use crate::{firmware, packages, shell};

/// How USB serial ports are named in `/dev`, on Linux and on macOS.
const PORT_PREFIXES: &[&str] = &["ttyACM", "ttyUSB", "cu.usbmodem", "cu.usbserial", "cu.wchusb"];

pub fn run(image: Image, port: Option<&str>) -> Result<()> {
    let port = match port {
        Some(port) => existing(port, serial_ports)?,
        None => only_port(serial_ports())?,
    };
    packages::require(&[&packages::AVR_GCC, &packages::AVRDUDE])?;
    firmware::run(&[image])?;
    println!("Uploading to {port}. The shield's switch must be at PROG.");
    println!("The upload also reaches the MIDI Out jack, so unplug whatever listens there.");
    shell::run(&mut avrdude(&image, &port)).with_context(|| {
        format!("no upload; check that the switch is at PROG, and which board is on {port}")
    })?;
    println!("Done. Set the switch to RUN.");
    Ok(())
}

/// The avrdude that `cargo xtask flash IMAGE --port PORT` runs.
///
/// # Errors
/// If there is no such image.
pub fn upload_command(image: &str, port: &str) -> Result<Command> {
    Ok(avrdude(&Image::named(image)?, port))
}

fn avrdude(image: &Image, port: &str) -> Command {
    let mut avrdude = Command::new("avrdude");
    avrdude
        .args(["-p", image.board.chip, "-c", image.board.programmer, "-P", port, "-b", "115200"])
        // The Mega's bootloader refuses a chip erase.
        .arg("-D")
        .args(["-U", &format!("flash:w:{}:i", image.hex().display())]);
    avrdude
}

/// Only a path can be checked: avrdude also takes names such as `COM3` and `net:HOST:PORT`.
fn existing(port: &str, list: fn() -> Vec<String>) -> Result<String> {
    if port.starts_with('/') && !Path::new(port).exists() {
        let found = list();
        let found = if found.is_empty() { "none".into() } else { found.join(", ") };
        bail!("there is no port {port}; the USB serial ports are: {found}");
    }
    Ok(port.to_owned())
}

fn only_port(mut ports: Vec<String>) -> Result<String> {
    ports.sort();
    match ports.len() {
        0 => bail!("no USB serial port was found; plug the board in, or give `--port PORT`"),
        1 => Ok(ports.remove(0)),
        _ => bail!("there are several ports; choose one with `--port`: {}", ports.join(", ")),
    }
}

fn serial_ports() -> Vec<String> {
    if cfg!(windows) {
        let ask = ["-NoProfile", "-Command", "[System.IO.Ports.SerialPort]::GetPortNames()"];
        let names = shell::output(Command::new("powershell").args(ask)).unwrap_or_default();
        return names.split_whitespace().map(str::to_owned).collect();
    }
    let devices = std::fs::read_dir("/dev").into_iter().flatten().flatten();
    devices
        .filter_map(|device| device.file_name().into_string().ok())
        .filter(|name| PORT_PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
        .map(|name| format!("/dev/{name}"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_is_chosen_only_when_it_is_the_only_one() {
        let choose = |ports: &[&str]| {
            only_port(ports.iter().map(|&port| port.into()).collect()).map_err(|e| e.to_string())
        };
        assert_eq!(choose(&["COM3"]).unwrap(), "COM3");
        assert!(choose(&[]).unwrap_err().contains("plug the board in"));
        assert!(choose(&["COM4", "COM3"]).unwrap_err().ends_with("COM3, COM4"));
    }

    #[test]
    fn a_port_that_is_not_there_is_named_beside_those_that_are() {
        let error =
            existing("/dev/ttyACM99", || vec!["/dev/ttyUSB0".into()]).unwrap_err().to_string();
        assert!(error.contains("no port /dev/ttyACM99") && error.ends_with("/dev/ttyUSB0"));
        assert_eq!(existing("COM3", Vec::new).unwrap(), "COM3");
    }

    #[test]
    fn each_board_gets_its_bootloaders_protocol() {
        for (board, start) in [
            ("uno", "-p atmega328p -c arduino -P COM3 -b 115200 -D -U flash:w:"),
            ("mega", "-p atmega2560 -c wiring -P COM3 -b 115200 -D -U flash:w:"),
        ] {
            let command = avrdude(&Image::named(board).unwrap(), "COM3");
            let line = command.get_args().collect::<Vec<_>>().join(" ".as_ref());
            let line = line.to_string_lossy();
            assert!(line.starts_with(start), "{line}");
            assert!(line.ends_with(&format!("gizmo-{board}.hex:i")), "{line}");
        }
    }

    #[test]
    fn the_manual_never_sends_the_eeprom_through_a_bootloader() {
        let page = std::fs::read_to_string(shell::root().join("docs/memory.md")).unwrap();
        let commands: Vec<_> = page.lines().filter(|line| line.starts_with("avrdude -")).collect();
        assert!(!commands.is_empty());
        for command in commands {
            assert!(command.contains(" -c usbasp "), "{command}");
        }
    }
}
