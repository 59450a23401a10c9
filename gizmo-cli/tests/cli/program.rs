//! Runs the built program in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Folder {
    /// A folder with one file, named `in`, so that only its content can tell its kind.
    pub fn with_input(contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("in", contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The data folder of its commands.
    #[cfg(unix)]
    pub fn data(&self) -> PathBuf {
        let data = if cfg!(target_os = "macos") { "Library/Application Support" } else { "data" };
        self.path(data).join("gizmo")
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gizmo"));
        command.args(args.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE");
        // The user's own data folder is left alone.
        command.env("HOME", self.0.path()).env("XDG_DATA_HOME", self.path("data"));
        command
    }

    /// Runs a command that must succeed.
    pub fn run(&self, args: &str) -> Printed {
        let (success, printed) = finish(&mut self.command(args));
        assert!(success, "gizmo {args}: {}", printed.err);
        printed
    }

    /// Runs a command that must fail with one line and no results, and returns that line.
    pub fn refuse(&self, args: &str) -> String {
        let (success, Printed { out, err }) = finish(&mut self.command(args));
        assert!(!success && out.is_empty() && err.lines().count() == 1, "gizmo {args}: {out}{err}");
        err
    }
}

pub fn finish(command: &mut Command) -> (bool, Printed) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.success(), Printed { out: text(output.stdout), err: text(output.stderr) })
}

impl Printed {
    /// The time and name of each note-on, as in `125.000 E4`.
    pub fn notes(&self) -> Vec<String> {
        let notes = self.out.lines().filter_map(|line| {
            Some(format!("{} {}", line.split_once(' ')?.0, line.split_once("# note on ")?.1))
        });
        notes.collect()
    }

    pub fn count(&self, words: &str) -> usize {
        self.out.matches(words).count()
    }
}
