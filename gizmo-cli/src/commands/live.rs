//! `gizmo live` and `gizmo sim`: the device in real time, without a screen or with one.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc;

use gizmo_files::input::Input;
use gizmo_files::output::{RawWriter, Sink};
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;

use super::data_folder::data_folder;
use super::destination::Destination;
use super::files::{MemoryFile, Source};
use super::interrupt::Interrupt;
use super::keeper::Keeper;
use super::live_args::LiveArgs;
use super::run_args::RunArgs;
use super::{console, ports, run, setup, silence};
use crate::live::{Session, Stage, Wake};
use crate::ports::{Arrival, Connection, Direction, require};
use crate::simulator::{self, Desk};

/// What stands between the user and the [`Stage`].
enum Front {
    None,
    Simulator { demo: bool },
}

pub(super) fn live<E: Edition>(args: &LiveArgs) -> Result<(), Problem> {
    if args.run.output.is_none() {
        require(&args.route, &[Direction::Out])?;
    }
    perform::<E>(args, args.run.eeprom.clone(), &Front::None)
}

pub(super) fn has_terminal() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb
}

pub(super) fn sim<E: Edition>(args: &LiveArgs) -> Result<(), Problem> {
    if !has_terminal() {
        return Err(Problem::new("the simulator needs a terminal; 'gizmo live' works without one"));
    }
    let RunArgs { input, app, eeprom, .. } = &args.run;
    let demo = input.is_none() && app.is_none() && !args.route.has(Direction::In);
    let memory = eeprom.clone().map_or_else(usual_memory, Ok)?;
    perform::<E>(args, Some(memory), &Front::Simulator { demo })
}

fn usual_memory() -> Result<PathBuf, Problem> {
    Ok(data_folder("so give --eeprom a file for the memory")?.join("memory.bin"))
}

/// Everything that can be checked is checked before a port is opened.
fn perform<E: Edition>(
    args: &LiveArgs,
    memory: Option<PathBuf>,
    front: &Front,
) -> Result<(), Problem> {
    run::check_files_differ(&args.run)?;
    let destination = args.run.output.as_deref().map(Destination::new).transpose()?;
    let memory = memory.as_deref().map(MemoryFile::read).transpose()?;
    let (mut device, pace) = setup::boot::<E>(&args.run, memory.as_ref())?;
    if let Front::Simulator { demo: true } = front {
        simulator::prepare_demo(&mut device, args.run.settings.is_empty());
    }
    let source = match &args.run.input {
        Some(path) => Source::read(Some(path))?,
        None => Source { name: "live input".into(), bytes: Vec::new() },
    };
    let input = match args.run.input {
        Some(_) => Input::parse(&source.bytes).map_err(|problem| problem.in_file(&source.name))?,
        None => Input::Raw(&[]),
    };
    let recording: Box<dyn Sink> = match &destination {
        Some(to) => to
            .sink(&input, &run::title(&args.run, &source), run::bpm(&device), io::sink())
            .map_err(|error| to.file.problem(&error))?,
        None => Box::new(RawWriter(io::sink())),
    };

    let (waker, wakes) = mpsc::channel();
    let flaws = input.warnings().into_iter().map(|warning| warning.in_file(&source.name));
    let damage = device.warnings().into_iter().map(|w| setup::about_memory(&w, memory.as_ref()));
    flaws.chain(damage).for_each(|warning| drop(waker.send(Wake::Warning(warning))));
    let port_waker = waker.clone();
    let connection =
        Connection::open(&args.route, move |arrival| drop(port_waker.send(Wake::Port(arrival))))?;
    let interrupt = Interrupt::catch()?;
    let mut keeper = memory.as_ref().map(|memory| Keeper::new(memory, waker.clone()));
    let session = Session::new(device, &input, pace);
    let mut stage = Stage::new(session, connection, recording, (waker, wakes));

    let mut goes_on = |stage: &Stage<'_, E>| {
        keeper.iter_mut().for_each(|keeper| keeper.watch(&stage.session.device));
        !interrupt.is_raised()
    };
    let outcome = match *front {
        Front::None => play_unseen(&mut stage, args, &mut goes_on),
        Front::Simulator { demo } => {
            let name = |path: &PathBuf| path.file_name().unwrap_or_default().display().to_string();
            let (file, recording) = (args.run.input.as_ref(), args.run.output.as_ref());
            let desk = Desk::new(demo, file.map(name), recording.map(name));
            simulator::run(&mut stage, desk, &mut goes_on)
        }
    };

    // Whatever went wrong, the notes end and all that was played or saved is kept.
    let recorded = stage.finish();
    let kept = keeper.map_or(Ok(()), |keeper| keeper.finish(&stage.session.device));
    let unheard = silence::unheard(&args.run, &stage.session.device, &input);
    drop(stage);
    unheard.iter().for_each(console::warn);
    let recorded = destination.map_or(Ok(()), |Destination { file, .. }| {
        recorded.map_err(|error| file.problem(&error))?.iter().for_each(console::warn);
        file.commit()
    });
    let mut problems = [outcome, recorded, kept].into_iter().filter_map(Result::err);
    let last = problems.next_back();
    problems.for_each(|problem| console::error(&problem));
    last.map_or(Ok(()), Err)
}

fn play_unseen<E: Edition>(
    stage: &mut Stage<'_, E>,
    args: &LiveArgs,
    goes_on: &mut dyn FnMut(&Stage<'_, E>) -> bool,
) -> Result<(), Problem> {
    ports::announce(stage.connection.name(Direction::In), stage.connection.name(Direction::Out));
    let stops_with_file = args.run.input.is_some() && !args.route.has(Direction::In);
    while goes_on(stage) && !stage.session.has_met_end() {
        match stage.wait(u64::MAX) {
            Some(Wake::Port(Arrival::Lost(_, problem))) => return Err(problem),
            Some(Wake::Warning(problem)) => console::warn(&problem),
            _ => {}
        }
        stage.flush();
        let session = &mut stage.session;
        if stops_with_file && !session.is_playing_file() && !session.device.has_more_to_play() {
            break;
        }
    }
    Ok(())
}
