//! The grid in plain words.

use gizmo_shell::prelude::*;

use super::StepSequencer;

impl StepSequencer {
    pub(super) fn in_words(&self, words: &mut dyn Write, cx: &Services<impl Home>) -> fmt::Result {
        let (engine, sequence) = (&self.engine, self.engine.sequence());
        let state = match (engine.is_started(), engine.is_playing() && cx.clock().is_running()) {
            (_, true) => "playing",
            (true, _) => "waiting",
            _ => "stopped",
        };
        write!(words, "sequence {state}: track {} of {}, ", self.track + 1, sequence.tracks())?;
        match (self.is_performing(), self.at_play_position) {
            (true, _) => write!(words, "performance mode"),
            (_, true) => write!(words, "play position mode"),
            _ => write!(words, "step {} of {}", self.cursor + 1, sequence.length()),
        }?;
        let flags = [
            (engine.is_muted(self.track), ", muted"),
            (self.solo, ", solo"),
            (engine.is_triggered(), ", last pass"),
            (engine.schedule().stops(), ", stopping"),
            (self.is_scheduled(), ", a change is scheduled"),
        ];
        flags.iter().filter(|flag| flag.0).try_for_each(|flag| words.write_str(flag.1))
    }
}
