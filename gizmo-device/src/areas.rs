//! How many bits of the options record each application has. This is the stored format: no area
//! ever moves, and a new one takes bits that were spare.

#![cfg_attr(not(feature = "extras"), allow(dead_code, reason = "an Uno has fewer effects"))]

use gizmo_shell::settings::Area;

pub(crate) const ARP: Area = Area::OPTIONS.then(16);
pub(crate) const SEQUENCER: Area = ARP.then(7);
pub(crate) const RECORDER: Area = SEQUENCER.then(1);
pub(crate) const GAUGE: Area = RECORDER.then(1);
pub(crate) const CONTROLS: Area = GAUGE.then(132);
pub(crate) const EFFECTS: Area = CONTROLS.then(86);
pub(crate) const MORE_ARP: Area = EFFECTS.then(8);
// An Uno stores no further.
pub(crate) const MODULATION: Area = MORE_ARP.then(185);
pub(crate) const MORE_CONTROLS: Area = MODULATION.then(4);
pub(crate) const MORE_WAVE_MODES: Area = MORE_CONTROLS.then(4);
pub(crate) const ARP_KEYBOARD: Area = MORE_WAVE_MODES.then(5);
pub(crate) const RECORDER_KEYBOARD: Area = ARP_KEYBOARD.then(5);
pub(crate) const SEQUENCER_SWITCHES: Area = RECORDER_KEYBOARD.then(5);
pub(crate) const SPLIT: Area = SEQUENCER_SWITCHES.then(32);
pub(crate) const THRU: Area = SPLIT.then(88);
pub(crate) const DRUMS: Area = THRU.then(24);
pub(crate) const SYNTH: Area = DRUMS.then(8);
pub(crate) const MEASURE: Area = SYNTH.then(16);
/// These three, and the wave's modes, [extend](gizmo_shell::settings::Spec::extended) settings that have outgrown their bits.
pub(crate) const MORE_PATTERNS: Area = MEASURE.then(4);
pub(crate) const MORE_DELAYS: Area = MORE_PATTERNS.then(4);
pub(crate) const MORE_STAGES: Area = MORE_DELAYS.then(16);
pub(crate) const ARP_RHYTHM: Area = MORE_STAGES.then(1);
pub(crate) const MORE_EFFECTS: Area = ARP_RHYTHM.then(17);
pub(crate) const ZONE: Area = MORE_EFFECTS.then(19);
pub(crate) const CHORD: Area = ZONE.then(3);
pub(crate) const EUCLID: Area = CHORD.then(16);
pub(crate) const CHANCE: Area = EUCLID.then(7);
pub(crate) const HUMANIZE: Area = CHANCE.then(17);
pub(crate) const VELOCITY: Area = HUMANIZE.then(16);
pub(crate) const HOLD: Area = VELOCITY.then(7);
pub(crate) const MAP: Area = HOLD.then(82);
pub(crate) const LFO: Area = MAP.then(30);
pub(crate) const SEQUENCER_KEYS: Area = LFO.then(16);
