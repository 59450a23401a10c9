//! `gizmo run`. Everything that can be checked is checked before anything is played or written.

use std::io::{self, BufWriter, Write};

use gizmo_files::input::Input;
use gizmo_files::output::{OneCable, ScriptWriter, Sink, SongSink};
use gizmo_files::play::{PlayError, play};
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;

use super::console::{self, Persistent, Progress};
use super::destination::Destination;
use super::files::{MemoryFile, Source, check_is_not_input};
use super::run_args::RunArgs;
use super::song_run::{self, SongRun};
use super::{parts, setup, silence};
use crate::staged;

pub(super) fn run<E: Edition>(args: &RunArgs, parts: &[String]) -> Result<(), Problem> {
    run_parts::<E>(args, parts, || Source::read(args.input.as_deref()))
}

pub(super) fn run_with<E: Edition>(
    args: &RunArgs,
    read: impl FnOnce() -> Result<Source, Problem>,
) -> Result<(), Problem> {
    run_parts::<E>(args, &[], read)
}

fn run_parts<E: Edition>(
    args: &RunArgs,
    wishes: &[String],
    read: impl FnOnce() -> Result<Source, Problem>,
) -> Result<(), Problem> {
    check_files_differ(args)?;
    let destination = args.output.as_deref().map(Destination::new).transpose()?;
    let memory = args.eeprom.as_deref().map(MemoryFile::read).transpose()?;
    let (mut device, pace) = setup::boot::<E>(args, memory.as_ref())?;
    let args = &args.with_running(device.running());
    let source = read()?;
    let input = source.parse()?;
    let in_input = |problem: Problem| problem.in_file(&source.name);
    let is_song = matches!(input, Input::MidiFile(_)) || !wishes.is_empty();
    let song = is_song.then(|| parts::song_in(&input)).transpose().map_err(in_input)?;
    let tracks = destination.as_ref().filter(|destination| destination.has_tracks());
    let mut band = match &song {
        Some(song) => SongRun::cast(song, wishes, &device, args, tracks.is_some()),
        None => Ok(None),
    }
    .map_err(in_input)?;
    let mut devices = band.as_ref().map_or(Ok(Vec::new()), |band| band.boot(memory.as_ref()))?;

    let tempo = bpm(&device);
    let title =
        band.as_ref().map_or_else(String::new, SongRun::chosen_names) + &title(args, &source);
    let cable = || -> io::Result<Box<dyn Sink>> {
        let stdout = stdout(destination.is_some() || memory.is_some());
        match &destination {
            Some(destination) => destination.sink(&input, &title, tempo, stdout),
            None => Ok(Box::new(ScriptWriter(stdout))),
        }
    };
    let mut progress = Progress::new(input.duration(), destination.is_none());
    let mut play_all = || -> Result<Option<Problem>, PlayError> {
        let progress = &mut |time| progress.reach(time);
        let Some(band) = &mut band else {
            let mut sink = cable()?;
            return play(&mut device, &input, pace, &mut *sink, progress).map(|()| sink.warning());
        };
        let mut sink: Box<dyn SongSink> = match tracks {
            Some(destination) => Box::new(destination.song_sink(band.song.file)?),
            None => Box::new(OneCable(cable()?)),
        };
        band.play(&mut devices, pace, &mut *sink, progress).map(|()| sink.warning())
    };
    let outcome = play_all();
    drop(progress);
    let left_out = match (outcome, &destination) {
        (Ok(warning), _) => warning,
        (Err(PlayError::Output(error)), Some(to)) => return Err(to.file.problem(&error)),
        (Err(PlayError::Output(error)), None) => return console::stdout_failed(error),
        (Err(error), _) => return Err(in_input(Problem::new(error.to_string()))),
    };

    let (saver, unsaved) = song_run::saver(&devices, &device);
    let listener = devices.iter().find(|device| device.heard_notes()).unwrap_or(saver);
    let damage = saver.warnings().into_iter().map(|w| setup::about_memory(&w, memory.as_ref()));
    damage
        .chain(unsaved.filter(|_| memory.is_some()))
        .chain(silence::unheard(args, listener, &input))
        .chain(silence::no_app(args, listener, &input))
        .chain(silence::no_time(args, &input))
        .chain(silence::no_groove(pace, listener, &input))
        .chain(silence::no_clock(args, listener, &input))
        .chain(song.iter().filter_map(|song| song_run::folded(song, args, listener)))
        .chain(song.iter().filter(|_| tracks.is_none()).filter_map(song_run::merged_ports))
        .chain(band.iter().flat_map(SongRun::warnings))
        .chain(left_out)
        .for_each(|warning| console::warn(&warning));
    // The memory goes first: an output can be made again, and a failure here leaves it untouched.
    memory.map_or(Ok(()), |memory| memory.write(saver.eeprom()))?;
    destination.map_or(Ok(()), |destination| destination.file.commit())
}

pub(super) fn check_files_differ(args: &RunArgs) -> Result<(), Problem> {
    let Some(output) = &args.output else { return Ok(()) };
    if args.eeprom.as_ref().is_some_and(|memory| staged::resolve(memory) == staged::resolve(output))
    {
        return Err(Problem::new("--eeprom and -o need a file each").in_file(output));
    }
    args.input.as_ref().map_or(Ok(()), |input| check_is_not_input(output, input))
}

/// A closed pipe ends a run, unless the run has files to write.
fn stdout(has_files: bool) -> BufWriter<Box<dyn Write>> {
    let stdout = io::stdout().lock();
    let out: Box<dyn Write> =
        if has_files { Box::new(Persistent(stdout)) } else { Box::new(stdout) };
    BufWriter::with_capacity(1 << 16, out)
}

pub(super) fn title(args: &RunArgs, source: &Source) -> String {
    let name = source.name.file_name().unwrap_or_default().to_string_lossy();
    format!("{name} through {}", args.app.as_deref().unwrap_or("Gizmo"))
}

pub(super) fn bpm(device: &Simulator<impl Edition>) -> u16 {
    device.get("tempo").ok().and_then(|tempo| tempo.parse().ok()).unwrap_or(120)
}
