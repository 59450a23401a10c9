//! `cargo xtask flash`, and what else avrdude can do through a bootloader.

use std::process::Command;

use gizmo_emu::{Board, Emulator, Image, ms};

use crate::{assert_midi_passes, avrdude, new_flash, reset_with, starts_within};

fn varied_eeprom(board: Board) -> Vec<u8> {
    let mut chance = fastrand::Rng::with_seed(1);
    (0..board.eeprom_size()).map(|_| chance.u8(..)).collect()
}

/// Uploads each of a board's images to a new board.
fn upload_every_image(board: Board) {
    let prefix = format!("gizmo-{board:?}").to_lowercase();
    let names: Vec<_> = xtask::image_names().filter(|name| name.starts_with(&prefix)).collect();
    assert!(names.contains(&&*prefix));
    for name in names {
        let edition = name[prefix.len()..].strip_prefix('-');
        let image = edition.map_or_else(|| Image::release(board), |e| Image::edition(board, e));
        let eeprom = varied_eeprom(board);
        let gizmo = &mut Emulator::after_reset(&new_flash(board), &image, &eeprom);
        avrdude::run(gizmo, |port| xtask::upload_command(name, port).unwrap());
        println!("{name} was uploaded and verified");
        assert!(starts_within(gizmo, ms(1000), &[]), "{name}");
        assert_midi_passes(gizmo);
        assert!(gizmo.eeprom() == eeprom, "{name} changed the EEPROM");
    }
}

#[test]
fn every_uno_image_uploads_and_then_passes_midi() {
    upload_every_image(Board::Uno);
}

#[test]
fn every_mega_image_uploads_and_then_passes_midi() {
    upload_every_image(Board::Mega);
}

/// The reason for the warning in `docs/memory.md`.
#[test]
fn the_megas_bootloader_gives_avrdude_the_wrong_eeprom_and_no_error() {
    let eeprom = varied_eeprom(Board::Mega);
    let file = format!("{}/eeprom-{}.bin", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    avrdude::run(&mut reset_with(&Image::release(Board::Mega), &eeprom), |port| {
        let mut read = Command::new("avrdude");
        read.args(["-p", "atmega2560", "-c", "wiring", "-P", port, "-b", "115200"]);
        read.args(["-U", &format!("eeprom:r:{file}:r")]);
        read
    });
    let copy = std::fs::read(&file).unwrap();
    std::fs::remove_file(file).unwrap();
    // avrdude asks for eight bytes at a time, and the bootloader doubles the address of each eight.
    assert_eq!(copy[8..16], eeprom[16..24]);
    let wrong = copy.iter().zip(&eeprom).filter(|(copied, stored)| copied != stored).count();
    assert!(wrong > 4000, "only {wrong} bytes are wrong");
}
