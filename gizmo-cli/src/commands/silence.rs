//! Says why a run that went well did nothing, or nothing new.

use std::collections::BTreeSet;

use gizmo_files::input::{Action, Input};
use gizmo_files::play::Pace;
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;
use midi_wire::Message;

use super::run_args::RunArgs;
use super::setup;

/// The settings that don't stand for a wish to change the notes.
const PASSIVE_KEYS: [&str; 11] = [
    "tempo",
    "clock",
    "divide",
    "in",
    "control",
    "brightness",
    "menu-delay",
    "groove",
    "groove.amount",
    "filter.kinds",
    "filter.channels",
];

/// The commonest surprise: the input's notes are on some other channel than In.
pub(super) fn unheard(
    args: &RunArgs,
    device: &Simulator<impl Edition>,
    input: &Input<'_>,
) -> Option<Problem> {
    let app = args.app.as_ref().filter(|_| !device.heard_notes())?;
    let (channel, used) = (device.get("in").ok()?, note_channels(input));
    // If so, the run stopped before it came to those notes.
    let would_hear = channel == "omni" || used.contains(&channel);
    let first = used.first().filter(|_| !would_hear)?;
    let other_way = match input {
        Input::MidiFile(_) if used.len() > 1 => "choose from 'gizmo parts' with 'gizmo run --part'",
        _ => "--set in=omni",
    };
    Some(Problem::new(format!(
        "{app} heard nothing, because no note was on the In channel (in={channel}); the input has \
         notes on {}, so try --set in={first} or {other_way}",
        used.join(", "),
    )))
}

/// A setting was made for an application, and nothing could have started one.
pub(super) fn no_app(
    args: &RunArgs,
    device: &Simulator<impl Edition>,
    input: &Input<'_>,
) -> Option<Problem> {
    let mut keys = setup::set_keys(args);
    let key = keys.find(|key| !PASSIVE_KEYS.contains(key)).filter(|_| args.app.is_none())?;
    let has_player = device.get("control").ok()? != "off"
        || input.stored_events().any(|event| matches!(event.action, Action::Button(..)));
    (!has_player && !note_channels(input).is_empty()).then(|| {
        Problem::new(format!(
            "{key} did nothing, because notes pass unchanged while no application runs; \
             choose one with --app"
        ))
    })
}

/// An application that needs no keys still needs to be told how long to play.
pub(super) fn no_time(args: &RunArgs, input: &Input<'_>) -> Option<Problem> {
    (args.app.is_some() && input.stored_events().next().is_none()).then(|| {
        Problem::new(
            "a run lasts only as long as its input; for 8 seconds, put 'echo \"8000 end\" |' \
             before the command",
        )
    })
}

/// Few MIDI files hold a clock, so a device that waits for one stands still.
pub(super) fn no_clock(
    args: &RunArgs,
    device: &Simulator<impl Edition>,
    input: &Input<'_>,
) -> Option<Problem> {
    let mode = device.get("clock").ok().filter(|mode| mode == "use" || mode == "consume")?;
    let mut has_clock = false;
    input.for_each_message(|_, message| has_clock |= message == Message::Clock);
    (args.app.is_some() && !has_clock).then(|| {
        let cure = match setup::set_keys(args).any(|key| key == "clock") {
            true => "leave out --set clock",
            false => "add --set clock=ignore",
        };
        Problem::new(format!(
            "the input has no MIDI clock for clock={mode} to follow, so nothing that keeps time \
             was played; {cure}"
        ))
    })
}

/// A tempo map says when each pulse comes.
pub(super) fn no_groove(
    pace: Pace,
    device: &Simulator<impl Edition>,
    input: &Input<'_>,
) -> Option<Problem> {
    let is_conducted = pace == Pace::Input && input.tempo_map().is_some();
    (is_conducted && device.get("groove").ok()? != "off").then(|| {
        Problem::new(
            "groove did nothing, because the clock kept to the file's tempo; add --set tempo=BPM",
        )
    })
}

/// The numbers of the channels that have notes, in order.
fn note_channels(input: &Input<'_>) -> Vec<String> {
    let mut used = BTreeSet::new();
    input.for_each_message(|_, message| {
        if let Message::NoteOn { channel, .. } = message.normalized() {
            used.insert(channel.number());
        }
    });
    used.iter().map(u8::to_string).collect()
}
