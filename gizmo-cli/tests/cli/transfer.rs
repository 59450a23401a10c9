//! `gizmo memory backup` and `restore`, with a simulated board at the far end of a pseudo-terminal.

use std::io::Read;
use std::process::Stdio;

use gizmo_device::sim::{Cable, Simulator};
use gizmo_ui::Button;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::importing::used_mega;
use crate::program::{Folder, Printed};
use crate::running::{Pty, Running};

/// Runs a command against `board`, whose time passes only when it is spoken to. A player holds
/// `button` if the board asks.
fn serve(folder: &Folder, args: &str, board: &mut Simulator, button: Button) -> (bool, Printed) {
    let mut cable = Pty::new();
    let mut command = folder.command(&format!("memory {args} --port {}", cable.path));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        let moment = Timespec { tv_sec: 0, tv_nsec: 10_000_000 };
        if poll(&mut [PollFd::new(&cable.far.source, PollFlags::IN)], Some(&moment)) != Ok(1) {
            continue;
        }
        let mut request = [0; 256];
        let count = cable.far.source.read(&mut request).unwrap();
        board.midi_in(&request[..count]);
        board.run_until(board.now() + 1_000_000);
        if board.describe().contains("HOLD SELECT") {
            board.set_button(button, true);
            board.run_until(board.now() + if button == Button::Select { 600_000 } else { 60_000 });
            board.set_button(button, false);
        }
        cable.send(board.drain_output().map(|(_, byte)| byte).collect::<Vec<_>>());
    }
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.success(), Printed { out: text(output.stdout), err: text(output.stderr) })
}

#[test]
fn an_original_gizmos_memory_goes_from_the_board_and_back_converted() {
    let (folder, original) = (Folder::with_input(""), used_mega().options(23, &[0]).bytes.clone());
    let board = &mut Simulator::boot(original.clone(), Cable::Instant, 0).unwrap();

    let (success, printed) = serve(&folder, "backup -o old", board, Button::Back);
    assert!(success && printed.err.contains("old: this is an original Gizmo's"), "{}", printed.err);
    assert_eq!(folder.read("old"), original);
    folder.run("memory import old -o new");

    let (success, printed) = serve(&folder, "restore new", board, Button::Back);
    assert!(!success && printed.err.contains("nothing has changed"), "{}", printed.err);
    assert_eq!(board.eeprom(), original);

    let (success, printed) = serve(&folder, "restore new", board, Button::Select);
    assert!(success && printed.err == "Hold Select on the board to agree.\n", "{}", printed.err);
    assert_eq!(printed.out, "Restored the options, arpeggio 9, slot 0, slot 2, slot 8.\n");

    assert!(serve(&folder, "backup -o again", board, Button::Back).0);
    assert_eq!(folder.run("memory show again").out, folder.run("memory show new").out);
}

#[test]
fn a_port_that_vanishes_is_named_and_the_old_backup_stays() {
    let (folder, mut cable) = (Folder::with_input("precious"), Pty::new());
    let command = folder.command(&format!("memory backup -o in --port {}", cable.path));
    let (mut gizmo, path) = (Running::start(command, None), cable.path.clone());
    cable.until([0xF7]);
    drop(cable);
    gizmo.printed.until(format!("the port '{path}' has gone"));
    assert_eq!((gizmo.exit_code(), folder.read("in")), (Some(1), b"precious".into()));
}
