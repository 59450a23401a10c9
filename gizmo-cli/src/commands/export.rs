//! `gizmo memory export`.

use std::path::PathBuf;

use clap::ValueHint;
use gizmo_files::memory;
use gizmo_files::problem::Problem;

use super::destination::check_is_midi_file;
use super::image_files::{read_image, stage_apart, warn_about, write};

#[derive(Debug, clap::Args)]
pub(super) struct ExportArgs {
    /// The image
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The slot, from 0
    #[arg(long, value_name = "N")]
    slot: u8,
    /// The MIDI file to write
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// How many times to play it [default: 1, or 4 if a track has a pattern]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=128))]
    passes: Option<u16>,
    /// Go on through each NEXT SEQUENCE, playing each as often as its REPEAT SEQUENCE says
    #[arg(long)]
    chain: bool,
}

pub(super) fn run(args: &ExportArgs) -> Result<(), Problem> {
    let ExportArgs { file, slot, output, passes, chain } = args;
    let staged = stage_apart(output, file)?;
    check_is_midi_file(output)?;
    let (midi, warnings) = memory::export(&read_image(file)?, *slot, *passes, *chain)
        .map_err(|problem| problem.in_file(file))?;
    warn_about(file, warnings);
    write(staged, &midi)
}
