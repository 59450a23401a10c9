//! `gizmo live`, `bridge`, `monitor` and the simulator, through pseudo-terminals and pipes.

use std::process::Command;

use rustix::process::Signal;
use rustix::termios::{LocalModes, tcgetattr};

use crate::program::Folder;
use crate::running::{Pty, Running, eventually};

const LEAVE_SCREEN: &str = "\x1B[?1049l";

fn start(args: &str) -> Running {
    let folder = Folder::with_input("");
    Running::with_ports(folder.command(args))
}

#[test]
fn a_chord_from_a_serial_port_comes_back_as_an_arpeggio() {
    let mut cable = Pty::new();
    let _gizmo = start(&format!("live --port {} --app arp --set out=2", cable.path));
    cable.send([0x90, 60, 100, 64, 100, 67, 100]);
    cable.until([0x91, 60, 100]);
    assert_eq!(
        cable.until([0x91, 67, 100]),
        [0x81, 60, 64, 0x91, 64, 100, 0x81, 64, 64, 0x91, 67, 100]
    );
}

#[test]
fn every_signal_ends_the_notes_and_pedals_that_passed_through() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let mut cable = Pty::new();
        let mut gizmo = start(&format!("live --port {}", cable.path));
        cable.send([0x95, 60, 100, 0xB5, 64, 127]);
        cable.until([0xB5, 64, 127]);
        gizmo.signal(signal);
        assert_eq!(cable.until([0xB5, 64, 0])[..2], [0x85, 60]);
        assert_eq!(gizmo.exit_code(), Some(0));
    }
}

#[test]
fn an_input_that_vanishes_ends_its_notes_and_is_named() {
    for command in ["live --from IN --to OUT", "bridge IN --baud 115200 --to OUT"] {
        let (mut keys, mut synth) = (Pty::new(), Pty::new());
        let mut gizmo = start(&command.replace("IN", &keys.path).replace("OUT", &synth.path));
        keys.send([0x92, 60, 100, 62]);
        synth.until([0x92, 60, 100]);
        let complaint = format!("error: the port '{}' has gone\n", keys.path);
        drop(keys);
        assert_eq!(synth.until([0x82, 60]).len(), 2);
        gizmo.printed.until(complaint);
        assert_eq!(gizmo.exit_code(), Some(1));
    }
}

#[test]
fn a_recording_outlives_the_output_and_has_no_hanging_note() {
    let (folder, mut synth) = (Folder::with_input("0 midi 90 3C 64\n600000 end"), Pty::new());
    let args = format!("live in --app arp --to {} -o take.txt", synth.path);
    let mut gizmo = Running::with_ports(folder.command(&args));
    synth.until([0x90, 60, 100]);
    drop(synth);
    assert_eq!(gizmo.exit_code(), Some(1));
    let take = String::from_utf8(folder.read("take.txt")).unwrap();
    assert!(take.starts_with("0.000 midi 90 3C 64"), "{take}");
    assert_eq!(take.matches("note on").count(), take.matches("note off").count());
}

#[test]
fn a_file_played_live_gives_what_a_run_gives() {
    let folder = Folder::with_input("0 midi 90 3C 64 40 64\n110 midi 80 3C 40\n200 end");
    let args = "in --app arp --set tempo=600 --set arp.pattern=random --seed 7";
    folder.run(&format!("live {args} -o take.txt"));
    let (take, run) =
        (String::from_utf8(folder.read("take.txt")).unwrap(), folder.run(&format!("run {args}")));
    assert_eq!(run.count("note on"), 8);
    assert_eq!(take, run.out);
}

#[test]
fn the_bridge_carries_whole_messages_both_ways() {
    let (mut arduino, mut midi) = (Pty::new(), Pty::new());
    let _gizmo = start(&format!("bridge {} --baud 250000 --port {}", arduino.path, midi.path));
    // A stray byte from the reset, running status, and the bytes that a terminal would act on.
    arduino.send([7, 0xB0, 10, 13, 17, 19, 3, 4]);
    assert_eq!(midi.until([3, 4]), [0xB0, 10, 13, 0xB0, 17, 19, 0xB0, 3, 4]);
    let sysex: Vec<u8> =
        [0xF0].into_iter().chain((0..2000).map(|n| n as u8 & 0x7F)).chain([0xF7]).collect();
    midi.send(&sysex);
    assert_eq!(arduino.until([0xF7]), sysex);
}

#[test]
fn the_monitor_hears_a_raw_device() {
    let folder = Folder::with_input("");
    assert!(Command::new("mkfifo").arg(folder.path("raw")).status().unwrap().success());
    let mut monitor = Running::with_ports(folder.command("monitor ./raw"));
    folder.write("raw", [0x99, 36, 90]);
    monitor.printed.until("ch 10  note on C2, velocity 90\nerror: the port './raw' has gone\n");
}

#[test]
fn a_bad_port_gets_one_line_and_no_file_is_touched() {
    let folder = Folder::with_input("0 screen");
    for (args, cure) in [
        ("live", "give --to PORT, --port PORT or --virtual"),
        ("live --to ./missing -o take.mid --eeprom memory", "; the devices here are: "),
        ("live --to ./in", "./in: can't open it: it is not a serial port"),
        ("bridge ./missing", "./missing: can't open it"),
        ("sim", "needs a terminal"),
    ] {
        let message = folder.refuse(args);
        assert!(message.contains(cure), "{args}: {message}");
    }
    assert_eq!((folder.file_count(), folder.read("in")), (1, b"0 screen".into()));
}

#[test]
#[cfg(all(target_os = "linux", not(any(feature = "alsa", feature = "jack"))))]
fn a_build_without_ports_says_how_to_get_them() {
    for args in ["live --to synth", "live --virtual", "monitor keys"] {
        let message = Folder::with_input("").refuse(args);
        assert!(message.contains("cargo install --locked --path gizmo-cli --features alsa"));
    }
}

fn simulator(folder: &Folder, args: &str, terminal: &mut Pty) -> Running {
    let mut command = folder.command(args);
    command.env("HOME", folder.path("home")).env_remove("XDG_DATA_HOME");
    let gizmo = Running::start(command, Some(terminal));
    terminal.until("╭");
    gizmo
}

#[test]
fn however_the_simulator_ends_the_terminal_is_restored_and_the_notes_end() {
    for ending in ["q", "\x03", "a signal"] {
        let (folder, mut terminal, mut synth) = (Folder::with_input(""), Pty::new(), Pty::new());
        let args = format!("sim --app arp --set speed=1/4 --to {}", synth.path);
        let mut gizmo = simulator(&folder, &args, &mut terminal);
        terminal.send("\td");
        synth.until([0x90, 64, 100]);
        match ending {
            "a signal" => gizmo.signal(Signal::TERM),
            key => terminal.send(key),
        }
        synth.until([0x80, 64]);
        terminal.until(LEAVE_SCREEN);
        assert_eq!(gizmo.exit_code(), Some(0));
        let modes = tcgetattr(&terminal.near).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ICANON | LocalModes::ECHO));
    }
}

#[test]
fn the_simulator_keeps_a_save_even_if_it_is_killed() {
    let (folder, mut terminal) = (Folder::with_input(""), Pty::new());
    let data =
        if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/share" };
    let memory = folder.path(&format!("home/{data}/gizmo/memory.bin"));
    let gizmo = simulator(&folder, "", &mut terminal);
    // In the arpeggiator the left pot leads to the tempo, and Select saves it.
    terminal.send("\x1B[C".repeat(32) + "3");
    eventually("the memory file", || memory.exists());
    gizmo.signal(Signal::KILL);
    folder.write("in", "0 midi 90 3C 64\n20 end");
    std::fs::copy(memory, folder.path("memory")).unwrap();
    let played = folder.run("run in --app arp --eeprom memory");
    assert_eq!(played.count("note on"), 2, "near 999 BPM a step takes 15 ms");
}
