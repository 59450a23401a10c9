//! The real avrdude, joined to an emulated board by a pseudo-terminal.
//!
//! The board's time passes only while it has something to do, so a busy machine can't make its
//! bootloader give up.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use gizmo_emu::{Emulator, Player, ms, us};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios;

/// A byte's ten bits at 115,200 baud, rounded up.
const BYTE_MICROS: u64 = 87;

/// Runs the avrdude that `command` makes from a port's path, which must succeed.
pub fn run(gizmo: &mut Emulator, command: impl FnOnce(&str) -> Command) {
    let far = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&far).and_then(|()| pty::unlockpt(&far)).unwrap();
    let path = pty::ptsname(&far, []).unwrap().into_string().unwrap();
    // Held open, because the far end fails whenever nobody has the near one.
    let near = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
    let mut far = File::from(far);

    // avrdude says nothing for longer than this after it has reset the board.
    gizmo.wait(ms(450));
    let mut command = command(&path);
    let avrdude = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let avrdude = avrdude.expect("`cargo xtask test` installs avrdude");
    let avrdude = std::thread::spawn(|| avrdude.wait_with_output().unwrap());
    while !avrdude.is_finished() {
        if has_spoken(&far, 20) {
            let mut request = [0; 1024];
            let count = far.read(&mut request).unwrap();
            gizmo.set_sender_baud(termios::tcgetattr(&near).unwrap().output_speed());
            let answer = answer(gizmo, &request[..count]);
            // avrdude sends two greetings whose answers it only throws away if they come in time.
            if !has_spoken(&far, 0) {
                far.write_all(&answer).unwrap();
            }
        }
    }
    gizmo.set_sender_baud(31_250);
    let output = avrdude.join().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

fn has_spoken(far: &File, within_millis: i64) -> bool {
    let patience = Timespec { tv_sec: 0, tv_nsec: within_millis * 1_000_000 };
    poll(&mut [PollFd::new(far, PollFlags::IN)], Some(&patience)) == Ok(1)
}

/// What the board says to the last request in these bytes.
fn answer(gizmo: &mut Emulator, requests: &[u8]) -> Vec<u8> {
    let count = |gizmo: &Emulator| gizmo.log().output.0.len();
    let earlier = count(gizmo);
    gizmo.midi(requests);
    gizmo.wait(us(BYTE_MICROS * requests.len() as u64));
    // The receiver has a byte before its stop bit is over.
    let heard = gizmo.log().input.0.last().unwrap().at + us(BYTE_MICROS - 7);
    let mut sent = None;
    while sent.replace(count(gizmo)) != Some(count(gizmo)) {
        gizmo.wait(ms(2));
    }
    let output = gizmo.log().output.0[earlier..].iter();
    output.filter(|byte| byte.at >= heard).map(|byte| byte.value).collect()
}
