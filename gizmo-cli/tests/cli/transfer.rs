//! `gizmo memory backup` and `restore`, with a simulated board at the far end of a pseudo-terminal.

use std::fs;
use std::io::Read;
use std::process::Stdio;
use std::time::{Duration, Instant};

use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};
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
    assert!(success && printed.err.contains("will erase another program's"), "{}", printed.err);
    let restored = "Restored the options, arpeggio 9, slot 0, slot 2, slot 8.\n";
    assert_eq!(printed.out, format!("{restored}Erased another program's memory.\n"));

    assert!(serve(&folder, "backup -o again", board, Button::Back).0);
    assert_eq!(folder.run("memory show again").out, folder.run("memory show new").out);
}

/// A Mega's memory, with each of these slots full of its byte.
fn with_slots(slots: &[(u8, u8)]) -> Vec<u8> {
    let mut image = Image::blank(EepromSize::Mega);
    slots.iter().for_each(|&(slot, byte)| image.write(Record::Slot(slot), &[byte; 40]).unwrap());
    image.into_bytes()
}

#[test]
fn a_restore_says_what_it_will_erase_and_keeps_a_copy_that_undoes_it() {
    let (folder, before) = (Folder::with_input(with_slots(&[(0, 3), (2, 4)])), [(0, 1), (1, 2)]);
    let board = &mut Simulator::boot(with_slots(&before), Cable::Instant, 0).unwrap();
    let copy = |number: u8| folder.data().join(format!("before-restore-{number}.bin"));
    fs::create_dir_all(folder.data()).unwrap();
    fs::write(copy(7), "earlier").unwrap();

    let (success, printed) = serve(&folder, "restore in", board, Button::Select);
    let warning = format!(
        "note: this will replace slot 0\nnote: this will erase slot 1\nnote: this will add slot 2\n\
         note: the board's memory is copied to {}\nHold Select on the board to agree.\n",
        copy(8).display()
    );
    assert!(success && printed.err.ends_with(&warning), "{}", printed.err);
    assert_eq!(printed.out, "Restored slot 0, slot 2.\nErased slot 1.\n");
    assert_eq!(fs::read(copy(8)).unwrap(), with_slots(&before));

    let after = board.eeprom().to_vec();
    fs::copy(copy(8), folder.path("undo")).unwrap();
    let (_, printed) = serve(&folder, "restore undo", board, Button::Select);
    assert_eq!(printed.out, "Restored slot 0, slot 1.\nErased slot 2.\n");
    let (_, printed) = serve(&folder, "restore undo", board, Button::Select);
    assert_eq!(printed.out, "The board has all of it already.\n");

    let copies = [7, 8, 9].map(|number| fs::read(copy(number)).unwrap());
    assert_eq!(copies, [b"earlier".into(), with_slots(&before), after]);
    assert_eq!(fs::read_dir(folder.data()).unwrap().count(), 3);
}

#[test]
fn one_slot_is_restored_and_the_rest_of_the_board_stays() {
    let folder = Folder::with_input(with_slots(&[(0, 3), (2, 4)]));
    let board = &mut Simulator::boot(with_slots(&[(0, 1), (1, 2)]), Cable::Instant, 0).unwrap();
    let (_, printed) = serve(&folder, "restore in --slot 2", board, Button::Select);
    assert_eq!(printed.out, "Restored slot 2.\n");
    let slots = |bytes| {
        let image = Image::from_bytes(bytes).unwrap();
        [0, 1, 2].map(|slot| image.read(Record::Slot(slot)))
    };
    assert_eq!(slots(board.eeprom().into()), slots(with_slots(&[(0, 1), (1, 2), (2, 4)])));
}

#[test]
fn a_restore_that_cannot_keep_its_copy_changes_nothing() {
    let (folder, before) = (Folder::with_input(with_slots(&[])), with_slots(&[(1, 2)]));
    fs::create_dir_all(folder.data().parent().unwrap()).unwrap();
    fs::write(folder.data(), "a file in the folder's place").unwrap();
    let board = &mut Simulator::boot(before.clone(), Cable::Instant, 0).unwrap();

    let (success, Printed { out, err }) = serve(&folder, "restore in", board, Button::Select);
    assert!(!success && out.is_empty() && !err.contains("Hold Select"), "{out}{err}");
    assert!(err.contains(&format!("error: {}: can't create", folder.data().display())), "{err}");
    assert!(err.ends_with("can be kept, and nothing has changed\n"), "{err}");
    assert_eq!(board.eeprom(), before);
}

#[test]
fn a_serial_port_hears_nothing_for_two_seconds() {
    let (folder, mut cable, start) = (Folder::with_input(""), Pty::new(), Instant::now());
    let command = folder.command(&format!("memory backup -o out --port {}", cable.path));
    let _gizmo = Running::start(command, None);
    assert_eq!(cable.until([0xF0]), [0xF0]);
    assert!(start.elapsed() >= Duration::from_secs(2));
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
