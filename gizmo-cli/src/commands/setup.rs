//! Boots the device as the arguments ask.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use gizmo_device::EepromSize;
use gizmo_files::play::Pace;
use gizmo_files::problem::{Problem, quoted};
use gizmo_files::suggest;
use gizmo_shell::Edition;
use gizmo_shell::catalog::{self, Key};
use gizmo_shell::sim::{Cable, LaunchError, Simulator};

use super::files::MemoryFile;
use super::run_args::RunArgs;

/// Setting any of these takes the device off the input's tempo map.
const PACE_KEYS: [&str; 2] = ["tempo", "clock"];

/// The device at time 0, with its settings made and its application running.
pub(super) fn boot<E: Edition>(
    args: &RunArgs,
    memory: Option<&MemoryFile<'_>>,
) -> Result<(Simulator<E>, Pace), Problem> {
    let blank = || vec![0xFF; EepromSize::Mega.bytes().into()];
    let image = memory.and_then(|memory| memory.image.clone()).unwrap_or_else(blank);
    let mut device = Simulator::boot(image, cable(args), args.seed)
        .map_err(|error| about_memory(&error, memory))?;
    if let Some(scene) = args.scene {
        device.recall(scene).map_err(|error| match memory {
            Some(_) => about_memory(&format!("can't recall scene {scene}: {error}"), memory),
            None => Problem::new("--scene needs --eeprom, with a file in which it has been saved"),
        })?;
    }
    let mut pace = Pace::Input;
    for assignment in &args.settings {
        let key = assign::<E>(assignment, |name, value| device.set(name, value).is_ok())?;
        if PACE_KEYS.contains(&key.name()) {
            pace = Pace::Device;
        }
    }
    if let Some(app) = args.app.as_ref().filter(|_| !args.is_from_scene) {
        launch(&mut device, app, args.slot, memory)?;
    }
    Ok((device, pace))
}

pub(super) fn cable(args: &RunArgs) -> Cable {
    if args.wire { Cable::Real } else { Cable::Instant }
}

/// Those of our own keys that `--set` gives, as the device spells them.
pub(super) fn set_keys(args: &RunArgs) -> impl Iterator<Item = &'static str> {
    args.settings
        .iter()
        .filter_map(|setting| gizmo_device::catalog::key(split(setting).0).ok())
        .map(Key::name)
}

pub(super) fn about_memory(message: &impl ToString, memory: Option<&MemoryFile<'_>>) -> Problem {
    let problem = Problem::new(message.to_string());
    match memory {
        Some(memory) => problem.in_file(memory.path),
        None => problem,
    }
}

/// The key and the value of `KEY=VALUE`.
fn split(assignment: &str) -> (&str, &str) {
    let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
    (name.trim(), value.trim())
}

/// Gives `set` the key and the value of `KEY=VALUE`. It says whether it takes the value.
pub(super) fn assign<E: Edition>(
    assignment: &str,
    set: impl FnOnce(&str, &str) -> bool,
) -> Result<Key, Problem> {
    let (name, value) = split(assignment);
    let key = catalog::key::<E>(name).map_err(|_| {
        let hint = suggest::did_you_mean(name, catalog::keys::<E>().map(Key::name));
        Problem::new(format!("unknown setting {}{hint}; 'gizmo settings' lists them", quoted(name)))
    })?;
    let name = key.name();
    if value.is_empty() {
        return Err(Problem::new(format!(
            "{name} needs a value, as in {name}=VALUE; it takes {}",
            key.values()
        )));
    }
    set(name, value).then_some(key).ok_or_else(|| {
        let words = key.words();
        let unknown = value.split(',').find(|item| !words.iter().any(|word| word == item.trim()));
        let hint =
            suggest::did_you_mean(unknown.unwrap_or(value), words.iter().map(String::as_str));
        Problem::new(format!("{name} can't be {}{hint}; it takes {}", quoted(value), key.values()))
    })
}

fn launch<E: Edition>(
    device: &mut Simulator<E>,
    app: &str,
    slot: Option<u8>,
    memory: Option<&MemoryFile<'_>>,
) -> Result<(), Problem> {
    let Err(error) = device.launch(app, slot) else { return Ok(()) };
    let wanted = match app.eq_ignore_ascii_case("arp") {
        true => device.get("arp.pattern").ok().map(|pattern| format!("arpeggio {pattern}")),
        false => slot.map(|slot| format!("slot {slot}")),
    };
    let message = match (error, wanted, slot) {
        (LaunchError::UnknownApp(_), ..) => unknown_app::<E>(app),
        (LaunchError::Refused(notice), Some(wanted), _) => {
            let why = why_not(&wanted, &notice, memory);
            return Err(about_memory(&format!("can't start {app}: {why}"), memory));
        }
        (error, _, Some(slot)) => format!("can't start {app} with slot {slot}: {error}"),
        (error, _, None) => format!("can't start {app}: {error}"),
    };
    Err(Problem::new(message))
}

pub(super) fn unknown_app<E: Edition>(name: &str) -> String {
    suggest::unknown("application", name, &catalog::apps::<E>().collect::<Vec<_>>())
}

/// The device calls a slot or an arpeggio empty when the fault lies with the whole memory.
fn why_not(wanted: &str, notice: &str, memory: Option<&MemoryFile<'_>>) -> String {
    let Some(memory) = memory else {
        return format!("{wanted} is empty; give --eeprom a file in which it has been saved");
    };
    match memory.image.as_deref().map(gizmo_files::memory::parse) {
        None => format!("there is no such file to load {wanted} from"),
        Some(Err(problem)) => problem.to_string(),
        Some(Ok(_)) => {
            format!(
                "{wanted} is {}; 'gizmo memory show' lists what is saved",
                notice.to_lowercase()
            )
        }
    }
}

/// Has each command that takes `--app` and `--set` offer the edition's names for them.
pub(super) fn offer<E: Edition>(command: clap::Command) -> clap::Command {
    command.mut_args(|arg| match arg.get_long() {
        Some("app") => arg.value_parser(Offering(app_names::<E>)),
        Some("set") => arg.value_parser(Offering(assignments::<E>)),
        _ => arg,
    })
}

fn app_names<E: Edition>() -> Vec<PossibleValue> {
    catalog::apps::<E>().map(PossibleValue::new).collect()
}

fn assignments<E: Edition>() -> Vec<PossibleValue> {
    catalog::keys::<E>().map(|key| PossibleValue::new(format!("{}=", key.name()))).collect()
}

/// Offers values to `--help` and to shell completion, but takes any, which [`boot`] then checks.
#[derive(Clone)]
struct Offering(fn() -> Vec<PossibleValue>);

impl TypedValueParser for Offering {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0().into_iter()))
    }
}
