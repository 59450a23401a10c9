//! `gizmo memory export`.

use std::path::PathBuf;

use clap::ValueHint;
use gizmo_files::memory;
use gizmo_files::problem::Problem;

use super::destination::check_is_midi_file;
use super::image_files::{damage, is_named_as_text, read_image, stage_apart, warn_about, write};

#[derive(Debug, clap::Args)]
pub(super) struct ExportArgs {
    /// The image
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The slot, from 0, for a MIDI file
    #[arg(long, value_name = "N")]
    slot: Option<u8>,
    /// The file to write: .toml for the whole memory, or .mid for a slot
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// How many times to play it [default: 1, or 4 if a track has a pattern]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=128), requires = "slot")]
    passes: Option<u16>,
    /// Go on through each NEXT SEQUENCE, playing each as often as its REPEAT SEQUENCE says
    #[arg(long, requires = "slot")]
    chain: bool,
}

pub(super) fn run(args: &ExportArgs) -> Result<(), Problem> {
    let ExportArgs { file, slot, output, passes, chain } = args;
    let staged = stage_apart(output, file)?;
    let is_text = is_named_as_text(output);
    let Some(slot) = slot else {
        if !is_text {
            let message = "a whole memory's name must end in .toml, and a MIDI file needs --slot";
            return Err(Problem::new(message).in_file(output));
        }
        let image = read_image(file)?;
        warn_about(file, damage(&image).map(|damage| Problem::new(damage + ", which is left out")));
        return write(staged, memory::to_text(&image).as_bytes());
    };
    if is_text {
        return Err(
            Problem::new("the text form has the whole memory; leave out --slot").in_file(output)
        );
    }
    check_is_midi_file(output)?;
    let (midi, warnings) = memory::export(&read_image(file)?, *slot, *passes, *chain)
        .map_err(|problem| problem.in_file(file))?;
    warn_about(file, warnings);
    write(staged, &midi)
}
