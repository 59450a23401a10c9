//! The `gizmo memory` commands that change an image where it is.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use gizmo_device::EepromSize;
use gizmo_files::memory;
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;
use gizmo_shell::catalog;
use gizmo_shell::image::{Contents, Image, Record, Scene, SceneError, WriteError};

use super::files::MemoryFile;
use super::run_args::scene_number;
use super::{console, setup};

#[derive(Debug, clap::Args)]
pub(super) struct SceneArgs {
    /// The image; it is created if missing
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The scene to store, 0-8
    #[arg(long, value_name = "N", value_parser = scene_number())]
    scene: u8,
    /// The application that it runs
    #[arg(long, value_name = "NAME")]
    app: Option<String>,
    /// The slot that this plays
    #[arg(long, value_name = "N", requires = "app")]
    slot: Option<u8>,
    /// A setting in which it differs from the image's options
    #[arg(long = "set", value_name = "KEY=VALUE", hide_possible_values = true)]
    settings: Vec<String>,
}

pub(super) fn scene<E: Edition>(args: &SceneArgs) -> Result<(), Problem> {
    let mut scene = Scene::default();
    (scene.app, scene.slot) = (args.app.clone(), args.slot);
    let is_known = |name: &&String| catalog::apps::<E>().any(|app| app.eq_ignore_ascii_case(name));
    if let Some(name) = args.app.as_ref().filter(|name| !is_known(name)) {
        return Err(Problem::new(setup::unknown_app::<E>(name)));
    }
    scene.settings = checked::<E>(&args.settings)?;
    change::<E>(&args.file, |image| {
        let number = args.scene;
        let verb = if image.scene(number).is_ok() { "Replaced" } else { "Stored" };
        match image.write_scene(number, &scene) {
            _ if image.size() == EepromSize::Uno => Err("an Uno has no scenes".into()),
            Ok(record) => Ok(format!("{verb} scene {number}, in {record}.\n")),
            Err(error @ WriteError::Scene(SceneError::Full)) => Err(format!(
                "can't store scene {number}: {error}; 'gizmo memory erase FILE --slot N' does that"
            )),
            Err(error) => Err(format!("can't store scene {number}: {error}")),
        }
    })
}

pub(super) fn erase<E: Edition>(file: &Path, slot: u8) -> Result<(), Problem> {
    super::image_files::read(file)?;
    change::<E>(file, |image| {
        let (record, was) = (Record::Slot(slot), image.read(Record::Slot(slot)));
        image.erase(record).map_err(|error| error.to_string())?;
        Ok(match was {
            Contents::Empty => format!("Slot {slot} was empty already.\n"),
            _ => format!("Erased {record}.\n"),
        })
    })
}

pub(super) fn set<E: Edition>(file: &Path, settings: &[String]) -> Result<(), Problem> {
    let settings = checked::<E>(settings)?;
    change::<E>(file, |image| {
        if image.read(Record::Options) == Contents::Damaged {
            console::warn(
                &Problem::new("the options were damaged, and begin again from the defaults")
                    .in_file(file),
            );
        }
        let mut report = String::new();
        for (key, value) in &settings {
            image.set(key, value).map_err(|error| error.to_string())?;
            let stored = image.get(key).map_err(|error| error.to_string())?;
            report += &format!("Stored {key}={stored}.\n");
        }
        Ok(report)
    })
}

/// The key and the value of each `KEY=VALUE`.
fn checked<E: Edition>(assignments: &[String]) -> Result<Vec<(String, String)>, Problem> {
    let (mut settings, mut blank) = (Vec::new(), Image::<E>::blank(EepromSize::Mega));
    for assignment in assignments {
        setup::assign::<E>(assignment, |key, value| {
            settings.push((key.into(), value.into()));
            blank.set(key, value).is_ok()
        })?;
    }
    Ok(settings)
}

/// Writes the image back and prints what `work` says, unless that fails.
pub(super) fn change<E: Edition>(
    path: &Path,
    work: impl FnOnce(&mut Image<E>) -> Result<String, String>,
) -> Result<(), Problem> {
    let (file, in_file) = (MemoryFile::read(path)?, |problem: Problem| problem.in_file(path));
    let mut image = Image::blank(EepromSize::Mega);
    if let Some(bytes) = &file.image {
        let ours = memory::parse(bytes).map_err(in_file)?;
        image = Image::from_bytes(ours.into_bytes()).unwrap_or(image);
    }
    let report = work(&mut image).map_err(|message| in_file(Problem::new(message)))?;
    file.write(image.as_bytes())?;
    console::print(&report)
}
