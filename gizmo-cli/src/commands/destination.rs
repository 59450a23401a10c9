//! Picks the output's format from its name.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use gizmo_files::input::{Input, MidiFile};
use gizmo_files::output::{
    MidiFileWriter, PianoRoll, RawWriter, ScriptWriter, Sink, SongSink, SongWriter,
};
use gizmo_files::problem::Problem;
use gizmo_files::sound::WavWriter;
use gizmo_files::suggest;
use gizmo_ui::Frame;

use crate::staged::StagedFile;

#[derive(Clone, Copy)]
enum Format {
    MidiFile,
    Raw,
    Picture,
    Sound,
    Script,
}

const EXTENSIONS: [(&str, Format); 6] = [
    ("mid", Format::MidiFile),
    ("midi", Format::MidiFile),
    ("syx", Format::Raw),
    ("svg", Format::Picture),
    ("wav", Format::Sound),
    ("txt", Format::Script),
];

/// The file that `-o` names.
pub(super) struct Destination {
    pub file: StagedFile,
    format: Format,
}

impl Format {
    fn named(extension: &str) -> Option<Self> {
        let found = EXTENSIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(extension));
        found.map(|&(_, format)| format)
    }
}

/// A MIDI file under another name would not open in a DAW, and might replace a backup.
pub(super) fn check_is_midi_file(path: &Path) -> Result<(), Problem> {
    match Format::named(&path.extension().unwrap_or_default().to_string_lossy()) {
        Some(Format::MidiFile) => Ok(()),
        _ => Err(Problem::new("a MIDI file's name must end in .mid").in_file(path)),
    }
}

impl Destination {
    pub fn new(path: &Path) -> Result<Self, Problem> {
        let typed = path.extension().unwrap_or_default().to_string_lossy();
        let Some(format) = Format::named(&typed) else {
            let hint = suggest::did_you_mean(&typed, EXTENSIONS.map(|(name, _)| name));
            let message =
                format!("an output's name must end in .mid, .syx, .svg, .wav or .txt{hint}");
            return Err(Problem::new(message).in_file(path));
        };
        Ok(Self { file: StagedFile::new(path)?, format })
    }

    pub fn has_tracks(&self) -> bool {
        matches!(self.format, Format::MidiFile)
    }

    /// A sink for a file that [has tracks](Self::has_tracks).
    pub fn song_sink<'a>(&'a self, input: &'a MidiFile<'_>) -> io::Result<impl SongSink + 'a> {
        SongWriter::new(BufWriter::new(self.file.contents()), input)
    }

    /// A sink for the file. Screens go to `stdout` unless the file is a script.
    pub fn sink<'a>(
        &'a self,
        input: &'a Input<'_>,
        title: &str,
        bpm: u16,
        stdout: impl Write + 'a,
    ) -> io::Result<Box<dyn Sink + 'a>> {
        let out = BufWriter::new(self.file.contents());
        let messages: Box<dyn Sink> = match self.format {
            Format::Script => return Ok(Box::new(ScriptWriter(out))),
            Format::MidiFile => Box::new(MidiFileWriter::new(out, input, bpm)?),
            Format::Raw => Box::new(RawWriter(out)),
            Format::Picture => Box::new(PianoRoll::new(out, input, title)),
            Format::Sound => Box::new(WavWriter::new(out, input.duration())?),
        };
        Ok(Box::new(ScreensApart { messages, screens: ScriptWriter(stdout) }))
    }
}

struct ScreensApart<'a, W> {
    messages: Box<dyn Sink + 'a>,
    screens: ScriptWriter<W>,
}

impl<W: Write> Sink for ScreensApart<'_, W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        self.messages.message(time, bytes)
    }

    fn heard(&mut self, time: u64, bytes: &[u8]) {
        self.messages.heard(time, bytes);
    }

    fn screen(&mut self, time: u64, frame: &Frame) -> io::Result<()> {
        self.screens.screen(time, frame)
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        self.screens.finish(time)?;
        self.messages.finish(time)
    }

    fn warning(&self) -> Option<Problem> {
        self.messages.warning()
    }
}
