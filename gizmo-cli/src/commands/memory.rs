//! `gizmo memory`.

use std::path::{Path, PathBuf};

use clap::{Subcommand, ValueHint};
use gizmo_device::backup::{Changes, RestoreOptions};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_files::memory::{self, Form};
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;

use super::data_folder::keep_copy;
use super::edit::{self, SceneArgs};
use super::export::{self, ExportArgs};
use super::image_files::{clause, damage, read_image, warn_about, write};
use super::import::{self, ImportArgs};
use super::put::{self, PutArgs};
use super::{console, transfer};
use crate::ports::Route;
use crate::staged::StagedFile;

pub(super) const EXAMPLES: &str = "\
Examples:
  gizmo memory backup -o gig.bin --port /dev/ttyACM0
  gizmo memory show gig.bin
  gizmo memory scene gig.bin --scene 0 --app effects --set effects.chain=zone,arp
  gizmo memory export gig.bin --slot 0 -o verse.mid
  gizmo memory export gig.bin -o gig.toml
  gizmo memory put gig.bin --slot 1 song.mid --part bass
  gizmo memory import original.hex -o converted.bin
  gizmo memory restore converted.bin --port UM-ONE";

#[derive(Debug, Subcommand)]
pub(super) enum MemoryCommand {
    /// List the options, arpeggios, slots and scenes in an EEPROM image
    Show {
        /// The image
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Copy a board's memory to a file, over MIDI
    Backup {
        /// The image to write: Intel HEX if its name ends in .hex, or else raw bytes
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: PathBuf,
        #[command(flatten)]
        route: Route,
    },
    /// Put an image's options, arpeggios and slots on a board, over MIDI
    ///
    /// What is empty in the image is erased on the board. A copy of the board's memory is first kept
    /// in the data folder.
    Restore {
        /// The image
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Send this slot alone, and leave the rest of the board as it is
        #[arg(long, value_name = "N")]
        slot: Option<u8>,
        /// Agree for the player, over the board's Control channel
        #[arg(long)]
        remote: bool,
        /// Where the image is damaged, keep what the board has
        #[arg(long)]
        skip_damaged: bool,
        /// Erase a slot first if the board is too full; a power cut just then leaves it empty
        #[arg(long)]
        erase_if_full: bool,
        #[command(flatten)]
        route: Route,
    },
    /// Make an image of the text form or of an original Gizmo's EEPROM, or add its SysEx dumps to one
    Import(ImportArgs),
    /// Write a whole memory as text, or one slot as a MIDI file
    Export(ExportArgs),
    /// Fit a MIDI file into a slot
    Put(PutArgs),
    /// Store a scene in an image
    Scene(SceneArgs),
    /// Store settings in an image's options
    Set {
        /// The image; it is created if missing
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// 'gizmo settings' lists them
        #[arg(value_name = "KEY=VALUE", required = true)]
        settings: Vec<String>,
    },
    /// Empty a slot of an image
    Erase {
        /// The image
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// The slot
        #[arg(long, value_name = "N")]
        slot: u8,
    },
}

pub(super) fn run<E: Edition>(command: &MemoryCommand) -> Result<(), Problem> {
    match *command {
        MemoryCommand::Show { ref file } => show(file),
        MemoryCommand::Backup { ref output, ref route } => backup(output, route),
        MemoryCommand::Restore {
            ref file,
            slot,
            remote,
            skip_damaged,
            erase_if_full,
            ref route,
        } => {
            let mut options = RestoreOptions::default();
            (options.remote, options.skip_damaged) = (remote, skip_damaged);
            (options.erase_if_full, options.only) = (erase_if_full, slot.map(Record::Slot));
            restore(file, options, route)
        }
        MemoryCommand::Import(ref args) => import::run(args),
        MemoryCommand::Export(ref args) => export::run(args),
        MemoryCommand::Put(ref args) => put::run(args),
        MemoryCommand::Scene(ref args) => edit::scene::<E>(args),
        MemoryCommand::Set { ref file, ref settings } => edit::set::<E>(file, settings),
        MemoryCommand::Erase { ref file, slot } => edit::erase::<E>(file, slot),
    }
}

/// What is whole is listed even if something else is damaged.
fn show(file: &Path) -> Result<(), Problem> {
    let image = read_image(file)?;
    console::print(&memory::listing(&image))?;
    damage(&image).map_or(Ok(()), |damage| Err(Problem::new(damage).in_file(file)))
}

fn backup(output: &Path, route: &Route) -> Result<(), Problem> {
    let staged = StagedFile::new(output)?;
    let image = transfer::backup(route)?;
    write(staged, &Form::named(output).encode(image.as_bytes()))?;
    let foreign = memory::parse(image.as_bytes()).err();
    warn_about(output, foreign.into_iter().chain(damage(&image).map(Problem::new)));
    console::print(&format!("Copied the {:?}'s {} bytes.\n", image.size(), image.size().bytes()))
}

fn restore(file: &Path, options: RestoreOptions, route: &Route) -> Result<(), Problem> {
    let image = read_image(file)?;
    let refusal = options.only.and_then(|record| match image.read(record) {
        _ if !image.records().any(|own| own == record) => Some(format!("it has no {record}")),
        Contents::Empty => {
            Some(format!("{record} is empty, and restoring it would only erase the board's"))
        }
        Contents::Damaged => Some(format!("{record} is damaged")),
        Contents::Data(_) => None,
    });
    refusal.map_or(Ok(()), |refusal| Err(Problem::new(refusal).in_file(file)))?;
    match damage(&image).filter(|_| options.only.is_none()) {
        Some(damage) if !options.skip_damaged => {
            let message = format!("{damage}; --skip-damaged restores the rest");
            return Err(Problem::new(message).in_file(file));
        }
        damage => warn_about(file, damage.map(Problem::new)),
    }
    console::print(&report(&transfer::restore(&image, options, route, safeguard)?))
}

/// Says what a restore is about to do, and keeps a copy of the memory that it will do it to.
fn safeguard(board: &Image, changes: &Changes) -> Result<(), Problem> {
    for clause in changes.in_words() {
        console::note(&Problem::new(format!("this will {clause}")));
    }
    let copy = keep_copy(board.as_bytes())?;
    console::note(&Problem::new(format!("the board's memory is copied to {}", copy.display())));
    Ok(())
}

fn report(changes: &Changes) -> String {
    let foreign = changes.erases_foreign.then(|| "Erased another program's memory".into());
    let clauses =
        [clause("Restored", &changes.restored()), clause("Erased", &changes.erased), foreign];
    let lines: String = clauses.into_iter().flatten().map(|clause| clause + ".\n").collect();
    if lines.is_empty() { "The board has all of it already.\n".into() } else { lines }
}
