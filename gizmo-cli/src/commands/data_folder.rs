//! Where Gizmo keeps files that the user has not named.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gizmo_files::problem::Problem;

const COPY_PREFIX: &str = "before-restore-";
const COPY_SUFFIX: &str = ".bin";

/// Creates it if it is missing. `advice` ends the error message.
pub(super) fn data_folder(advice: &str) -> Result<PathBuf, Problem> {
    let data = dirs::data_dir();
    let folder = data.ok_or_else(|| Problem::new(format!("there is no data folder, {advice}")))?;
    let folder = folder.join("gizmo");
    fs::create_dir_all(&folder).map_err(|error| {
        Problem::new(format!("can't create it ({error}), {advice}")).in_file(&folder)
    })?;
    Ok(folder)
}

/// Puts a board's memory in a new file there, safely on the disk, and says which.
pub(super) fn keep_copy(memory: &[u8]) -> Result<PathBuf, Problem> {
    let advice = "so no copy of the old memory can be kept, and nothing has changed";
    let folder = data_folder(advice)?;
    write_numbered(&folder, memory).map_err(|error| {
        Problem::new(format!("can't write to it ({error}), {advice}")).in_file(&folder)
    })
}

/// The newest copy has the highest number, even if older ones have been deleted.
fn write_numbered(folder: &Path, memory: &[u8]) -> io::Result<PathBuf> {
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(memory)?;
    file.as_file().sync_all()?;
    let numbers = fs::read_dir(folder)?.flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        name.strip_prefix(COPY_PREFIX)?.strip_suffix(COPY_SUFFIX)?.parse::<u32>().ok()
    });
    let mut number = u64::from(numbers.max().unwrap_or(0));
    loop {
        number += 1;
        let path = folder.join(format!("{COPY_PREFIX}{number}{COPY_SUFFIX}"));
        match file.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            // Another restore has just taken the name.
            Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => file = taken.file,
            Err(failed) => return Err(failed.error),
        }
    }
}
