//! What `gizmo` plays when it is given nothing.

use gizmo_device::Gizmo;
use gizmo_files::problem::Problem;

use super::files::Source;
use super::run_args::RunArgs;
use super::{console, run};

const SCRIPT: &str = include_str!("demo.txt");

const INTRODUCTION: &str = "\
# Gizmo's arpeggiator plays A minor and F major, up and down over two octaves.
# Each line is a time in milliseconds and a MIDI message. 'gizmo --help' shows what else to try.
";

pub(super) fn play() -> Result<(), Problem> {
    let args = RunArgs {
        app: Some("arp".into()),
        settings: vec!["arp.pattern=up-down".into(), "arp.octaves=1".into()],
        ..RunArgs::default()
    };
    console::print(INTRODUCTION)?;
    run::run_with::<Gizmo>(&args, || Ok(Source { name: "demo".into(), bytes: SCRIPT.into() }))
}
