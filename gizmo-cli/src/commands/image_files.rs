//! Reading and writing files, for the `gizmo memory` commands.

use std::io::Write;
use std::path::Path;

use gizmo_device::image::{Contents, Image, Record};
use gizmo_files::memory;
use gizmo_files::problem::Problem;

use super::console;
use super::files::{check_is_not_input, read_file};
use crate::staged::StagedFile;

pub(super) fn warn_about(file: &Path, warnings: impl IntoIterator<Item = Problem>) {
    warnings.into_iter().for_each(|warning| console::warn(&warning.in_file(file)));
}

pub(super) fn read(file: &Path) -> Result<Vec<u8>, Problem> {
    read_file(file).map_err(|error| Problem::io(file, "read", &error))
}

pub(super) fn read_image(file: &Path) -> Result<Image, Problem> {
    memory::parse_any(&read(file)?).map_err(|problem| problem.in_file(file))
}

/// Names the records that fail their check, if any do.
pub(super) fn damage(image: &Image) -> Option<String> {
    let damaged = image.records().filter(|&record| image.read(record) == Contents::Damaged);
    clause("there is damage in", &Vec::from_iter(damaged))
}

/// `words` and then the records, if there are any.
pub(super) fn clause(words: &str, records: &[Record]) -> Option<String> {
    let names: Vec<_> = records.iter().map(ToString::to_string).collect();
    (!names.is_empty()).then(|| format!("{words} {}", names.join(", ")))
}

pub(super) fn is_named_as_text(file: &Path) -> bool {
    file.extension().is_some_and(|name| name.eq_ignore_ascii_case("toml"))
}

pub(super) fn stage_apart(output: &Path, input: &Path) -> Result<StagedFile, Problem> {
    check_is_not_input(output, input)?;
    StagedFile::new(output)
}

pub(super) fn write(file: StagedFile, bytes: &[u8]) -> Result<(), Problem> {
    file.contents().write_all(bytes).map_err(|error| file.problem(&error))?;
    file.commit()
}
