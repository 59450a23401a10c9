//! Writes the device's memory to its file after each save, without holding up the music.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use gizmo_files::problem::Problem;
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;

use super::files::MemoryFile;
use crate::live::Wake;

/// A save is over once no byte has been written for this many microseconds.
const QUIET: u64 = 50_000;

pub(super) struct Keeper {
    images: Sender<Vec<u8>>,
    writer: JoinHandle<Result<(), Problem>>,
    writes: u64,
    due: Option<u64>,
}

impl Keeper {
    /// Trouble is told to `waker` as it happens.
    pub fn new(memory: &MemoryFile<'_>, waker: Sender<Wake>) -> Self {
        let mut file = KeptFile { path: memory.path.into(), image: memory.image.clone() };
        let (images, queue) = mpsc::channel::<Vec<u8>>();
        let first_path = file.path.clone();
        let writer = thread::spawn(move || {
            let mut outcome = Ok(());
            for image in queue {
                outcome = file.write(image).and_then(|()| file.check_is_at(&first_path));
                if let Err(problem) = &outcome {
                    // At the end nobody listens, and `finish` reports it.
                    let _ = waker.send(Wake::Warning(problem.clone()));
                }
            }
            outcome
        });
        Self { images, writer, writes: 0, due: None }
    }

    pub fn watch(&mut self, device: &Simulator<impl Edition>) {
        if self.writes != device.eeprom_writes() {
            (self.writes, self.due) = (device.eeprom_writes(), Some(device.now() + QUIET));
        } else if self.due.take_if(|due| *due <= device.now()).is_some() {
            self.write(device);
        }
    }

    pub fn finish(self, device: &Simulator<impl Edition>) -> Result<(), Problem> {
        self.write(device);
        drop(self.images);
        self.writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn write(&self, device: &Simulator<impl Edition>) {
        // If the writer has died, `finish` says so.
        let _ = self.images.send(device.eeprom().into());
    }
}

struct KeptFile {
    path: PathBuf,
    /// What it held when it was last read or written.
    image: Option<Vec<u8>>,
}

impl KeptFile {
    /// If another program has saved to the file meanwhile, moves to a file beside it.
    fn write(&mut self, image: Vec<u8>) -> Result<(), Problem> {
        let is_blank = self.image.is_none() && image.iter().all(|&byte| byte == 0xFF);
        if self.image.as_ref() == Some(&image) || is_blank && self.path.exists() {
            return Ok(());
        }
        let found = MemoryFile::read(&self.path)?.image;
        let was_blank = self.image.is_none() && found.iter().flatten().all(|&byte| byte == 0xFF);
        if found != self.image && found.is_some() && !was_blank {
            let mut spares = (1..).map(|number| self.path.with_extension(format!("{number}.bin")));
            self.path = spares.find(|path| !path.exists()).unwrap_or_default();
        }
        MemoryFile::read(&self.path)?.write(&image)?;
        self.image = Some(image);
        Ok(())
    }

    fn check_is_at(&self, path: &Path) -> Result<(), Problem> {
        if self.path == path {
            return Ok(());
        }
        let spare = self.path.display();
        let message = format!("another program changed it, so this one saved to {spare}");
        Err(Problem::new(message).in_file(path))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn two_programs_keep_a_save_each() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("memory.bin");
        let [mut first, mut second, mut idle] =
            [(); 3].map(|()| KeptFile { path: path.clone(), image: None });
        for image in [1, 2] {
            first.write(vec![image]).unwrap();
            second.write(vec![image + 10]).unwrap();
        }
        idle.write(vec![0xFF]).unwrap();
        assert_eq!(fs::read(&path).unwrap(), [2]);
        assert_eq!(fs::read(folder.path().join("memory.1.bin")).unwrap(), [12]);
        assert!(second.check_is_at(&path).is_err() && idle.check_is_at(&path).is_ok());
    }
}
