//! The recorder's screen.

use gizmo_apps::recorder::{Recorder, State};
use gizmo_clock::PULSES_PER_BEAT;
use gizmo_shell::prelude::*;

/// Pixels count along the rows. The notes have the first five rows, and the measures come next.
const FIRST_MEASURE: u8 = 5 * Frame::WIDTH;
const END_OF_MEASURES: u8 = FIRST_MEASURE + 22;

pub(super) fn draw(frame: &mut Frame, recorder: &Recorder) {
    let (recording, state) = (recorder.recording(), recorder.state());
    dot(frame, recorder.notes_played());
    dot(frame, FIRST_MEASURE + recorder.measure());
    dot(frame, END_OF_MEASURES);
    if matches!(state, State::Stopped | State::Playing) {
        dot(frame, recording.notes());
        dot(frame, FIRST_MEASURE + recording.measures() - 1);
    }
    let lights = match state {
        State::Playing => 0b0100,
        State::Recording => 0b0010,
        State::CountingIn => 0b1111 >> (recorder.pulse() as u8 / PULSES_PER_BEAT % 4),
        _ => 0b1000,
    };
    frame.row(0, 7, lights << 4);
}

#[inline(never)]
fn dot(frame: &mut Frame, pixel: u8) {
    frame.set(pixel % Frame::WIDTH, pixel / Frame::WIDTH, true);
}
