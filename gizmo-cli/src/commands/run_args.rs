//! The arguments of every command that boots a device.

use std::path::PathBuf;

use clap::ValueHint;
use clap::builder::RangedI64ValueParser;
use gizmo_device::image::Scene;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct RunArgs {
    /// A MIDI file, raw MIDI bytes or a script; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,

    /// Write a .mid, .syx, .svg, .wav or .txt file, instead of a script on standard output
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,

    /// Start with this application running, instead of the root menu
    #[arg(long, value_name = "NAME")]
    pub app: Option<String>,

    /// Change a setting for this run; 'gizmo settings' lists them
    #[arg(long = "set", value_name = "KEY=VALUE", hide_possible_values = true)]
    pub settings: Vec<String>,

    /// The device's memory: read at the start, written if the device saves, created if missing
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub eeprom: Option<PathBuf>,

    /// Have the application load this slot and play it from time 0
    #[arg(long, value_name = "N", requires = "app")]
    pub slot: Option<u8>,

    /// Start with this scene of the memory, 0-8
    #[arg(long, value_name = "N", value_parser = scene_number(), conflicts_with = "app")]
    pub scene: Option<u8>,

    /// Whether `app` only names what a scene has started.
    #[arg(skip)]
    pub is_from_scene: bool,

    /// Let each byte take 320 µs, as on a cable, instead of no time
    #[arg(long)]
    pub wire: bool,

    /// Seed for everything random; the same seed gives the same output
    #[arg(long, value_name = "N", default_value_t)]
    pub seed: u32,
}

impl RunArgs {
    /// These, as they would be if they had named the application that is `running`.
    pub fn with_running(&self, running: Option<&str>) -> Self {
        let app = self.app.clone().or(running.map(String::from));
        Self { is_from_scene: app != self.app, app, ..self.clone() }
    }
}

pub(super) fn scene_number() -> RangedI64ValueParser<u8> {
    clap::value_parser!(u8).range(0..i64::from(Scene::COUNT))
}
