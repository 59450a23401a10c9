//! What holds for every input of `gizmo run`.

use gizmo_device::sim::{Cable, Simulator};
use gizmo_files::input::{Action, Input};
use gizmo_files::limits;
use gizmo_files::output::Sink;
use gizmo_files::play::{Pace, play};
use gizmo_files::problem::{Place, Problem};

/// Longer inputs are read but not played, to keep the fuzzer quick.
const LONGEST_PLAYED: u64 = 5_000_000;
const MOST_PULSES: u64 = 2000;

/// Checks that the bytes are refused at a place inside them, or give events in order of time.
/// Returns an input that is short enough to play.
pub fn read(bytes: &[u8]) -> Option<Input<'_>> {
    let input = Input::parse(bytes).inspect_err(|problem| check_refusal(problem, bytes)).ok()?;
    let times: Vec<_> = input.events().map(|event| event.time).collect();
    assert!(times.is_sorted() && times.iter().all(|&time| time <= input.duration()));
    // The release of a button that is held at the last moment may come after it.
    assert!(input.duration() <= limits::RUN_MICROS + 600_000);
    let end_of_pulses = input.tempo_map().map_or(u64::MAX, |map| map.time_of_pulse(MOST_PULSES));
    (input.duration() <= LONGEST_PLAYED.min(end_of_pulses)).then_some(input)
}

/// Checks that a refusal is one line, and that its place is inside the bytes.
pub fn check_refusal(problem: &Problem, bytes: &[u8]) {
    let text = problem.to_string();
    assert!(!text.is_empty() && !text.contains(char::is_control), "{text:?}");
    match problem.place() {
        Some(Place::Byte(offset)) => assert!(offset <= bytes.len(), "{text}"),
        Some(Place::Line(line)) => assert!((1..=bytes.len()).contains(&line), "{text}"),
        _ => {}
    }
}

/// Plays an input through a new device.
pub fn run(input: &Input<'_>, sink: &mut dyn Sink) {
    play(&mut Simulator::new(Cable::Instant), input, Pace::Input, sink, &mut |_| {}).unwrap();
}

/// The messages that come out of a new device, with their times.
pub fn played(input: &Input<'_>) -> Vec<(u64, Vec<u8>)> {
    let mut messages = Vec::new();
    run(input, &mut messages);
    assert!(messages.is_sorted_by_key(|&(time, _)| time));
    messages
}

/// The MIDI in what a run wrote, with its times.
pub fn read_back(output: &[u8]) -> Vec<(u64, Vec<u8>)> {
    let input = Input::parse(output).unwrap();
    let midi = input.events().filter_map(|event| match event.action {
        Action::Midi { status, bytes } => Some((event.time, [status.as_slice(), bytes].concat())),
        _ => None,
    });
    midi.collect()
}
