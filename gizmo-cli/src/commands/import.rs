//! `gizmo memory import`.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use gizmo_device::EepromSize;
use gizmo_device::image::{Contents, Image};
use gizmo_files::memory::{self, Form, Version};
use gizmo_files::problem::Problem;

use super::image_files::{
    clause, is_named_as_text, read, read_image, stage_apart, warn_about, write,
};
use super::{console, data_folder};

#[derive(Debug, clap::Args)]
pub(super) struct ImportArgs {
    /// The text form; or an original's image, as raw bytes or Intel HEX, or a file of its dumps
    #[arg(value_hint = ValueHint::FilePath)]
    old: PathBuf,
    /// The image to write: Intel HEX if its name ends in .hex, or else raw bytes. Dumps are added to it.
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// Write an Uno's image, instead of a Mega's
    #[arg(long)]
    uno: bool,
    /// Leave out slots and arpeggios that are damaged
    #[arg(long)]
    skip_damaged: bool,
    /// The original's version, if that is in doubt
    #[arg(long, value_name = "VERSION")]
    original: Option<Original>,
    /// The slot or arpeggio that a dump goes to, instead of the first empty one
    #[arg(long, value_name = "N")]
    slot: Option<u8>,
    /// Let a dump overwrite what is there
    #[arg(long, requires = "slot")]
    replace: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Original {
    #[value(name = "5")]
    Five,
    #[value(name = "11")]
    Eleven,
}

impl ImportArgs {
    fn board(&self) -> EepromSize {
        if self.uno { EepromSize::Uno } else { EepromSize::Mega }
    }

    fn version(&self) -> Option<Version> {
        self.original.map(|original| match original {
            Original::Five => Version::Five,
            Original::Eleven => Version::Eleven,
        })
    }
}

pub(super) fn run(args: &ImportArgs) -> Result<(), Problem> {
    if is_named_as_text(&args.output) {
        let message = "this writes an image; 'gizmo memory export' writes the text form";
        return Err(Problem::new(message).in_file(&args.output));
    }
    let (staged, file) = (stage_apart(&args.output, &args.old)?, read(&args.old)?);
    let (bytes, report) =
        if memory::is_dump(&file) { add_dumps(&file, args) } else { convert(&file, args) }?;
    keep_what_is_erased(&bytes, &args.output)?;
    write(staged, &bytes)?;
    console::print(&report)
}

fn keep_what_is_erased(new: &[u8], output: &Path) -> Result<(), Problem> {
    let (Ok(old), Ok(new)) = (read_image(output), memory::parse(new)) else { return Ok(()) };
    let has = |image: &Image, record| image.read(record) != Contents::Empty;
    let erased = old.records().filter(|&record| has(&old, record) && !has(&new, record));
    if let Some(loss) = clause("this erases", &Vec::from_iter(erased)) {
        let copy = data_folder::keep_copy(old.as_bytes())?;
        let warning = format!("{loss}; the old image is copied to {}", copy.display());
        warn_about(output, [Problem::new(warning)]);
    }
    Ok(())
}

fn convert(file: &[u8], args: &ImportArgs) -> Result<(Vec<u8>, String), Problem> {
    let in_old = |problem: Problem| problem.in_file(&args.old);
    if args.slot.is_some() {
        return Err(in_old(Problem::new("--slot is for a SysEx dump, and this is none")));
    }
    if memory::is_text(file) {
        let image = memory::from_text(file, args.uno.then_some(EepromSize::Uno)).map_err(in_old)?;
        return Ok((Form::named(&args.output).encode(image.as_bytes()), String::new()));
    }
    let import = match args.version() {
        Some(version) => memory::import_from(version, file, args.board()),
        None => memory::import(file, args.board()),
    };
    let import = import.map_err(in_old)?;
    review(import.damage, import.warnings, args)?;
    let report = format!("Converted a memory of version {}.\n", import.version as u8);
    Ok((Form::named(&args.output).encode(import.image.as_bytes()), report))
}

fn add_dumps(file: &[u8], args: &ImportArgs) -> Result<(Vec<u8>, String), Problem> {
    let (mut image, mut form) = (Image::blank(args.board()), Form::named(&args.output));
    if args.output.exists() {
        let there = read(&args.output)?;
        (image, form) = (
            memory::parse(&there).map_err(|problem| problem.in_file(&args.output))?,
            Form::of(&there),
        );
    }
    let version = args.version().unwrap_or(Version::Eleven);
    let added = memory::import_dumps(file, &mut image, version, args.slot, args.replace);
    let dumps = added.map_err(|problem| problem.in_file(&args.old))?;
    review(dumps.damage, dumps.warnings, args)?;
    if dumps.placed.is_empty() {
        return Err(Problem::new("there is nothing in it to import").in_file(&args.old));
    }
    Ok((
        form.encode(image.as_bytes()),
        dumps.placed.iter().map(|record| format!("Stored {record}.\n")).collect(),
    ))
}

fn review(damage: Vec<Problem>, warnings: Vec<Problem>, args: &ImportArgs) -> Result<(), Problem> {
    if let Some(first) = damage.first().filter(|_| !args.skip_damaged) {
        return Err(
            Problem::new(format!("{first}; --skip-damaged imports the rest")).in_file(&args.old)
        );
    }
    warn_about(&args.old, damage.into_iter().chain(warnings));
    Ok(())
}
