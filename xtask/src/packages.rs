//! The system packages that builds and tests need, and how to get them.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::images::{IMAGES, Image};
use crate::shell;

pub struct Package {
    name: &'static str,
    is_installed: fn() -> bool,
    debian: &'static [&'static str],
    /// The whole command for each of [`OTHER_SYSTEMS`].
    elsewhere: [&'static str; 4],
}

const OTHER_SYSTEMS: [&str; 4] = ["Fedora", "Arch", "macOS", "Windows"];

pub const AVR_GCC: Package = Package {
    name: "avr-gcc with avr-libc",
    is_installed: || {
        let ask = ["-mmcu=atmega328p", "-print-file-name=libc.a"];
        shell::output(Command::new("avr-gcc").args(ask))
            .is_some_and(|path| Path::new(&path).is_absolute())
    },
    debian: &["gcc-avr", "avr-libc"],
    elsewhere: [
        "sudo dnf install avr-gcc avr-libc",
        "sudo pacman -S avr-gcc avr-libc",
        "brew trust osx-cross/avr && brew tap osx-cross/avr && brew install avr-gcc",
        "winget install ZakKemble.avr-gcc",
    ],
};

pub const AVRDUDE: Package = Package {
    name: "avrdude",
    // Its exit status for `-?` differs between versions.
    is_installed: || Command::new("avrdude").arg("-?").output().is_ok(),
    debian: &["avrdude"],
    elsewhere: [
        "sudo dnf install avrdude",
        "sudo pacman -S avrdude",
        "brew install avrdude",
        "winget install AVRDudes.AVRDUDE",
    ],
};

const CLONE_ARDUINO_CORE: &str = "git clone https://github.com/arduino/ArduinoCore-avr && \
                                  export ARDUINO_AVR_CORE=\"$PWD/ArduinoCore-avr\"";

pub const BOOTLOADERS: Package = Package {
    name: "Arduino's bootloaders",
    is_installed: || {
        IMAGES.iter().all(|image| bootloader(image.name).is_ok_and(|hex| hex.exists()))
    },
    debian: &["arduino-core-avr"],
    elsewhere: [
        CLONE_ARDUINO_CORE,
        CLONE_ARDUINO_CORE,
        CLONE_ARDUINO_CORE,
        "wsl --install -d Debian   (then run the tests there)",
    ],
};

/// The `.hex` file of the bootloader on an image's board: Debian's, unless `ARDUINO_AVR_CORE` names
/// another copy of Arduino's AVR core.
///
/// # Errors
/// If there is no such image.
pub fn bootloader(image: &str) -> Result<PathBuf> {
    let core = std::env::var_os("ARDUINO_AVR_CORE");
    let core = core.unwrap_or("/usr/share/arduino/hardware/arduino/avr".into());
    Ok(Path::new(&core).join("bootloaders").join(Image::named(image)?.board.bootloader))
}

pub const SIMAVR: Package = Package {
    name: "simavr's library",
    is_installed: || shell::succeeds("pkg-config", &["--cflags", "--libs", "simavr"]),
    debian: &["libsimavr-dev", "libelf-dev", "pkg-config"],
    elsewhere: [
        "sudo dnf install elfutils-libelf-devel git make pkgconf && \
         git clone https://github.com/buserror/simavr && \
         sudo make -C simavr/simavr install RELEASE=1 DESTDIR=/usr",
        "sudo pacman -S simavr pkgconf",
        "brew trust osx-cross/avr && brew tap osx-cross/avr && brew install simavr pkgconf",
        "wsl --install -d Debian   (then run the tests there)",
    ],
};

/// libFuzzer is written in C++.
pub const CXX: Package = Package {
    name: "a C++ compiler",
    is_installed: || shell::succeeds("c++", &["--version"]),
    debian: &["g++"],
    elsewhere: [
        "sudo dnf install gcc-c++",
        "sudo pacman -S gcc",
        "xcode-select --install",
        "wsl --install -d Debian   (then run the tests there)",
    ],
};

pub const NODE: Package = Package {
    name: "Node.js with npm",
    is_installed: || shell::succeeds(if cfg!(windows) { "npm.cmd" } else { "npm" }, &["--version"]),
    debian: &["nodejs", "npm"],
    elsewhere: [
        "sudo dnf install nodejs npm",
        "sudo pacman -S nodejs npm",
        "brew install node",
        "winget install OpenJS.NodeJS.LTS",
    ],
};

/// The page's tests look for the same names.
pub const CHROMIUM: Package = Package {
    name: "Chromium",
    is_installed: || {
        std::env::var_os("CHROMIUM").is_some()
            || ["chromium", "chromium-browser", "google-chrome"]
                .iter()
                .any(|name| shell::succeeds(name, &["--version"]))
    },
    debian: &["chromium"],
    elsewhere: [
        "sudo dnf install chromium",
        "sudo pacman -S chromium",
        "export CHROMIUM='/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'",
        "wsl --install -d Debian   (then run the tests there)",
    ],
};

/// Only Debian's Rust lacks one of its own.
pub const LLD: Package = Package {
    name: "LLVM's linker",
    is_installed: || shell::succeeds("wasm-ld-22", &["--version"]),
    debian: &["lld-22"],
    elsewhere: ["rustup default stable"; 4],
};

/// `midir` links ALSA on Linux even when it talks to JACK.
pub const JACK: Package = Package {
    name: "JACK's server and library",
    is_installed: || {
        Command::new("jackd").arg("--version").output().is_ok()
            && shell::succeeds("pkg-config", &["jack"])
            && (!cfg!(target_os = "linux") || shell::succeeds("pkg-config", &["alsa"]))
    },
    debian: &["jackd2", "libjack-jackd2-dev", "libasound2-dev", "pkg-config"],
    elsewhere: [
        "sudo dnf install jack-audio-connection-kit-devel alsa-lib-devel pkgconf",
        "sudo pacman -S jack2 alsa-lib pkgconf",
        "brew install jack pkgconf",
        "wsl --install -d Debian   (then run the tests there)",
    ],
};

/// Installs whichever of these are missing, or fails with the commands that would.
pub fn require(packages: &[&Package]) -> Result<()> {
    let missing = || packages.iter().copied().filter(|p| !(p.is_installed)()).collect::<Vec<_>>();
    let wanted = missing();
    if wanted.is_empty() {
        return Ok(());
    }
    let names: Vec<_> = wanted.iter().flat_map(|package| package.debian).copied().collect();
    apt_install(&names).with_context(|| advice(&wanted))?;
    ensure!(missing().is_empty(), "{}: installed, but still not found", advice(&missing()));
    Ok(())
}

/// Installs Debian packages, and never removes one to make room.
pub fn apt_install(names: &[&str]) -> Result<()> {
    ensure!(shell::succeeds("apt-get", &["--version"]), "this system has no apt-get");
    let is_root = shell::output(Command::new("id").arg("-u")).as_deref() == Some("0");
    let can_ask = std::io::stdin().is_terminal() && shell::succeeds("sudo", &["--version"]);
    ensure!(is_root || can_ask || shell::succeeds("sudo", &["-n", "true"]), "it takes root");
    let apt_get = |args: &[&str]| {
        let line = [&["sudo", "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"], args].concat();
        let line = &line[usize::from(is_root)..];
        shell::run(Command::new(line[0]).args(&line[1..]))
    };
    println!("About to install with apt-get: {}", names.join(" "));
    // One unreachable source fails the update, though the others may have all that we need.
    if let Err(error) = apt_get(&["update", "-qq"]) {
        eprintln!("warning: {error}");
    }
    apt_get(&[&["install", "-y", "-qq", "--no-remove", "--no-install-recommends"], names].concat())
}

/// The command by which a Debian user installs these packages.
pub fn apt_command(names: &[&str]) -> String {
    format!("sudo apt-get update && sudo apt-get install --no-remove {}", names.join(" "))
}

fn advice(missing: &[&Package]) -> String {
    let mut text = String::from("something is missing; install it and try again\n");
    for package in missing {
        text += &format!("\n{}\n  Debian   {}\n", package.name, apt_command(package.debian));
        for (system, command) in OTHER_SYSTEMS.iter().zip(package.elsewhere) {
            text += &format!("  {system:<8} {command}\n");
        }
    }
    text + "\nIt could not be installed for you"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_has_a_command_for_every_system() {
        let text = advice(&[&AVRDUDE]);
        assert!(text.contains("apt-get install --no-remove avrdude\n"), "{text}");
        for line in
            ["Fedora   sudo dnf", "Arch     sudo pacman", "macOS    brew", "Windows  winget"]
        {
            assert!(text.contains(line), "{text}");
        }
    }

    #[test]
    fn homebrew_is_told_to_trust_a_tap_before_it_is_tapped() {
        for package in [&AVR_GCC, &SIMAVR] {
            let text = advice(&[package]);
            assert!(text.contains("macOS    brew trust osx-cross/avr && brew tap"), "{text}");
        }
    }
}
