//! The grid in plain words.

use alloc::format;
use alloc::string::String;

use super::StepSequencer;
use crate::Board;
use crate::context::Context;

impl StepSequencer {
    pub(super) fn in_words(&self, cx: &Context<impl Board>) -> String {
        let (engine, sequence) = (&self.engine, self.engine.sequence());
        let state = match (engine.is_started(), engine.is_playing() && cx.clock.is_running()) {
            (_, true) => "playing",
            (true, _) => "waiting",
            _ => "stopped",
        };
        let mode = match (self.is_performing(), self.at_play_position) {
            (true, _) => "performance mode".into(),
            (_, true) => "play position mode".into(),
            _ => format!("step {} of {}", self.cursor + 1, sequence.steps()),
        };
        let flags = [
            (engine.is_muted(self.track), ", muted"),
            (self.solo, ", solo"),
            (engine.is_triggered(), ", last pass"),
        ];
        let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        format!(
            "sequence {state}: track {} of {}, {mode}{flags}",
            self.track + 1,
            sequence.tracks()
        )
    }
}
