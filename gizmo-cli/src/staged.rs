//! Files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use gizmo_files::problem::Problem;

/// The next contents of a file. Until [`commit`](Self::commit) they have no name on the disk, so
/// neither an error nor Ctrl-C leaves anything behind.
pub(crate) struct StagedFile {
    /// As the user gave it.
    path: PathBuf,
    target: PathBuf,
    contents: File,
}

impl StagedFile {
    /// Fails at once if `path` could not be written later.
    pub fn new(path: &Path) -> Result<Self, Problem> {
        let target = resolve(path);
        let contents = check_replaceable(&target)
            .and_then(|()| tempfile::tempfile_in(folder_of(&target)))
            .map_err(|error| Problem::io(path, "write", &error))?;
        Ok(Self { path: path.into(), target, contents })
    }

    /// Where to write.
    pub fn contents(&self) -> &File {
        &self.contents
    }

    /// Reports that writing failed.
    pub fn problem(&self, error: &io::Error) -> Problem {
        Problem::io(&self.path, "write", error)
    }

    /// Puts the contents in place, keeping the permissions of any file that was there.
    pub fn commit(mut self) -> Result<(), Problem> {
        self.replace().map_err(|error| self.problem(&error))
    }

    fn replace(&mut self) -> io::Result<()> {
        let mut replacement = tempfile::Builder::new()
            .prefix(".gizmo-")
            .make_in(folder_of(&self.target), |path| File::create_new(path))?;
        if let Ok(existing) = fs::metadata(&self.target) {
            replacement.as_file().set_permissions(existing.permissions())?;
        }
        self.contents.rewind()?;
        io::copy(&mut self.contents, replacement.as_file_mut())?;
        replacement.as_file().sync_all()?;
        replacement.persist(&self.target)?;
        Ok(())
    }
}

/// The file that writing to `path` would replace: through a symbolic link, the one behind it.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
}

fn check_replaceable(target: &Path) -> io::Result<()> {
    match fs::metadata(target) {
        Ok(existing) if !existing.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(existing) if existing.permissions().readonly() => {
            Err(io::Error::other("it is read-only"))
        }
        Err(_) if !folder_of(target).is_dir() => Err(io::Error::other("its folder doesn't exist")),
        _ => Ok(()),
    }
}

fn folder_of(absolute: &Path) -> &Path {
    absolute.parent().unwrap_or(absolute)
}
