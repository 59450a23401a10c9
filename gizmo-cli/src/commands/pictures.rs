//! The pictures in the manual, for `cargo xtask pictures`.

use std::fs;
use std::path::{Path, PathBuf};

use gizmo_files::problem::Problem;

use super::files::Source;
use super::run_args::RunArgs;
use super::{run, screens};
use crate::simulator;

const CHORDS: &str = "\
0    midi 90 39 64 3C 64 40 64   # A minor
2000 midi 80 39 40 3C 40 40 40 90 35 64 39 64 3C 64   # F major
4000 midi 80 35 40 39 40 3C 40 90 37 64 3C 64 40 64   # C major
6000 midi 80 37 40 3C 40 40 40 90 37 64 3B 64 3E 64   # G major
8000 midi 80 37 40 3B 40 3E 40";

pub(super) fn draw(folder: &Path, scripts: &[PathBuf]) -> Result<(), Problem> {
    fs::create_dir_all(folder).map_err(|error| Problem::io(folder, "create", &error))?;
    let (simulator, display) = simulator::pictures();
    let mut pictures = vec![("simulator".into(), simulator), ("display".into(), display)];
    for script in scripts {
        pictures.extend(screens::draw(script).map_err(|problem| problem.in_file(script))?);
    }
    for (name, picture) in pictures {
        let path = folder.join(name).with_extension("svg");
        fs::write(&path, picture).map_err(|error| Problem::io(&path, "write", &error))?;
    }
    let args = RunArgs {
        output: Some(folder.join("piano-roll.svg")),
        app: Some("arp".into()),
        settings: ["arp.pattern=up-down", "arp.octaves=1", "length=80"].map(Into::into).into(),
        ..RunArgs::default()
    };
    run::run_with::<gizmo_device::Gizmo>(&args, || {
        Ok(Source { name: "Four chords".into(), bytes: CHORDS.into() })
    })
}
