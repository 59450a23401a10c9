//! `gizmo memory put`.

use std::path::PathBuf;

use clap::ValueHint;
use gizmo_device::Gizmo;
use gizmo_files::memory::{self, Shape, document};
use gizmo_files::problem::Problem;
use gizmo_files::song;

use super::files::Source;
use super::{edit, parts};

#[derive(Debug, clap::Args)]
pub(super) struct PutArgs {
    /// The image; it is created if missing
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The slot, from 0
    #[arg(long, value_name = "N")]
    slot: u8,
    /// The MIDI file
    #[arg(value_hint = ValueHint::FilePath)]
    song: PathBuf,
    /// What to make of it [default: drums of drum parts, or else whichever keeps more]
    #[arg(long = "as", value_name = "KIND", value_parser = document::KINDS, ignore_case = true)]
    kind: Option<String>,
    /// A part's number, or some of its name; 'gizmo parts' lists them. It can be repeated. [default: all but drums]
    #[arg(long = "part", value_name = "PART")]
    parts: Vec<String>,
    /// Overwrite what is there
    #[arg(long)]
    replace: bool,
}

pub(super) fn run(args: &PutArgs) -> Result<(), Problem> {
    let source = Source::read(Some(&args.song))?;
    let (input, in_song) = (source.parse()?, |problem: Problem| problem.in_file(&args.song));
    let song =
        parts::song_in(&input).map_err(|_| in_song(Problem::new("this is not a MIDI file")))?;
    if song.parts.is_empty() {
        return Err(in_song(Problem::new("it has no notes")));
    }
    let shape = args.kind.as_deref().and_then(Shape::named);
    let mut chosen = song::choose(&song.parts, &args.parts).map_err(in_song)?;
    let mut report = String::new();
    if args.parts.is_empty() {
        let wants_drums = shape == Some(Shape::Drums);
        let all = 0..song.parts.len();
        chosen = all.clone().filter(|&part| song.parts[part].is_drums() == wants_drums).collect();
        if chosen.is_empty() {
            chosen = all.collect();
        } else if chosen.len() < all.len() {
            let rest = if wants_drums { "parts that are not drums" } else { "drums" };
            report = format!("  The {rest} are left out; --part chooses.\n");
        }
    }
    edit::change::<Gizmo>(&args.file, |image| {
        let fitted = memory::put(image, (args.slot, args.replace), (&song, &chosen), shape);
        let fitted = fitted.map_err(|problem| problem.to_string())?;
        let changes =
            String::from_iter(fitted.changes.iter().map(|change| format!("  {change}.\n")));
        Ok(format!("Stored slot {}: {}.\n{changes}{report}", args.slot, fitted.summary))
    })
}
