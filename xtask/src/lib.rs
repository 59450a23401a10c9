//! `cargo xtask`: builds, measures, flashes and tests Gizmo.
//!
//! It is a library so that the emulator's tests can upload just as `cargo xtask flash` does.

mod bench;
mod elf;
mod firmware;
mod flash;
mod fuzz;
mod images;
mod libraries;
mod npm;
mod packages;
mod pico;
mod pictures;
mod shell;
mod size;
mod test;
mod toolchain;
mod web;

use std::process::ExitCode;

use anyhow::{Result, bail};

pub use flash::upload_command;
use images::{IMAGES, Image};
pub use packages::bootloader;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  test                       Run every check, installing what is missing first
  firmware [IMAGE...]        Build images (all, by default) into target/firmware
  size [IMAGE]               Show where an image's flash and RAM go (the Uno's, by default)
  bench [--write]            Measure timing, size and speed; --write updates docs/performance.md
  flash IMAGE [--port PORT]  Build an image and upload it to a board
  web                        Write the page, target/web/index.html
  pictures                   Draw the pictures in docs/images

An IMAGE is a board (mega, uno, pico) or an image's name. In its place, firmware and flash take
--from FOLDER, for the Mega image of a crate that is an edition of its own. A Pico's PORT is its drive.";

/// Does what the command line asks.
pub fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    // `--port=COM3` is `--port COM3`.
    let words =
        args.iter().flat_map(|arg| arg.splitn(if arg.starts_with("--") { 2 } else { 1 }, '='));
    match run(&words.collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// The name of every image, such as `gizmo-uno-backup`.
pub fn image_names() -> impl Iterator<Item = &'static str> {
    IMAGES.iter().map(|image| image.name)
}

fn run(args: &[&str]) -> Result<()> {
    match *args {
        [] | ["help"] | [.., "-h" | "--help"] => {
            println!("{USAGE}\nThe images are {}.", images::names());
            Ok(())
        }
        ["test"] => test::run(),
        ["firmware"] => firmware::run(IMAGES).and_then(|()| pico::run().map(drop)),
        ["firmware", "--from", folder] => firmware::run(&[Image::of_crate(folder)?]),
        ["firmware", ref names @ ..] => {
            let others = names.iter().filter(|name| !pico::is_named(name));
            let images = others.map(|name| Image::named(name)).collect::<Result<Vec<_>>>()?;
            if images.len() < names.len() {
                pico::run()?;
            }
            if images.is_empty() { Ok(()) } else { firmware::run(&images) }
        }
        ["web"] => web::run(),
        ["pictures"] => pictures::run(),
        ["size"] => size::run(Image::named("uno")?),
        ["size", name] if pico::is_named(name) => bail!("size is for the Arduinos' images"),
        ["size", name] => size::run(Image::named(name)?),
        ["bench"] => bench::run().map(drop),
        ["bench", "--write"] => bench::write(&bench::run()?),
        ["flash"] | ["flash", "--port", _] => {
            bail!("name the image to upload: {}", images::names())
        }
        ["flash", "--from", folder] => flash::run(Image::of_crate(folder)?, None),
        ["flash", "--from", folder, "--port", port]
        | ["flash", "--port", port, "--from", folder] => {
            flash::run(Image::of_crate(folder)?, Some(port))
        }
        ["flash", name] if pico::is_named(name) => pico::flash(None),
        ["flash", name, "--port", drive] | ["flash", "--port", drive, name]
            if pico::is_named(name) =>
        {
            pico::flash(Some(drive))
        }
        ["flash", name] => flash::run(Image::named(name)?, None),
        ["flash", name, "--port", port] | ["flash", "--port", port, name] => {
            flash::run(Image::named(name)?, Some(port))
        }
        _ => bail!("cannot understand `{}`\n\n{USAGE}", args.join(" ")),
    }
}
