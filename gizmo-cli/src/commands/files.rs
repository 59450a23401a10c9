//! Reads the input and the device's memory, and writes the memory back.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use gizmo_files::input::Input;
use gizmo_files::limits;
use gizmo_files::memory::Form;
use gizmo_files::problem::Problem;

use super::console;
use crate::staged::{self, StagedFile};

/// The bytes of the input, and what to call it in messages.
pub(super) struct Source {
    pub name: PathBuf,
    pub bytes: Vec<u8>,
}

impl Source {
    /// With no path, reads standard input unless that would mean waiting at a terminal.
    pub fn read(path: Option<&Path>) -> Result<Self, Problem> {
        let stdin = PathBuf::from("standard input");
        let (name, bytes) = match path {
            None if io::stdin().is_terminal() => (stdin, Ok(Vec::new())),
            Some(path) if path != Path::new("-") => (path.into(), read_file(path)),
            _ => (stdin, read_to_limit(io::stdin().lock())),
        };
        let bytes = bytes.map_err(|error| Problem::io(&name, "read", &error))?;
        // An empty script is what a silent run prints, but an empty MIDI file is a failed download.
        let is_midi_file = |name: &str| ["mid", "midi", "rmi"].contains(&&*name.to_lowercase());
        if bytes.is_empty()
            && name.extension().and_then(|name| name.to_str()).is_some_and(is_midi_file)
        {
            return Err(Problem::new("the file is empty; a MIDI file begins 'MThd'").in_file(&name));
        }
        Ok(Self { name, bytes })
    }

    /// Checks it, and warns of any flaws.
    pub fn parse(&self) -> Result<Input<'_>, Problem> {
        let input = Input::parse(&self.bytes).map_err(|problem| problem.in_file(&self.name))?;
        for warning in input.warnings() {
            console::warn(&warning.in_file(&self.name));
        }
        Ok(input)
    }
}

/// The file that `--eeprom` names.
pub(super) struct MemoryFile<'a> {
    pub path: &'a Path,
    /// `None` if the file has yet to be created.
    pub image: Option<Vec<u8>>,
    form: Form,
}

impl<'a> MemoryFile<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Problem> {
        match read_file(path) {
            Ok(file) => {
                let form = Form::of(&file);
                let image = form.decode(&file).map_err(|problem| problem.in_file(path))?;
                Ok(Self { path, image: Some(image), form })
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                // Fails now, rather than after the run, if the file can't be created.
                StagedFile::new(path)?;
                Ok(Self { path, image: None, form: Form::named(path) })
            }
            Err(error) => Err(Problem::io(path, "read", &error)),
        }
    }

    /// Leaves the file alone if it already holds `image`.
    pub fn write(&self, image: &[u8]) -> Result<(), Problem> {
        if self.image.as_deref() == Some(image) {
            return Ok(());
        }
        let file = StagedFile::new(self.path)?;
        file.contents()
            .write_all(&self.form.encode(image))
            .map_err(|error| file.problem(&error))?;
        file.commit()
    }
}

/// The input may be the only copy there is.
pub(super) fn check_is_not_input(output: &Path, input: &Path) -> Result<(), Problem> {
    if staged::resolve(output) == staged::resolve(input) {
        return Err(Problem::new("this is the input; give -o another name").in_file(output));
    }
    Ok(())
}

pub(super) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    within_limit(file.metadata()?.len())?;
    read_to_limit(file)
}

fn read_to_limit(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    within_limit(bytes.len() as u64).map(|()| bytes)
}

fn within_limit(length: u64) -> io::Result<()> {
    if length > limits::INPUT_BYTES as u64 {
        return Err(io::Error::other(limits::INPUT_TOO_BIG));
    }
    Ok(())
}
