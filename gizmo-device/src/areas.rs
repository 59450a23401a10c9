//! How many bits of the options record each application has. This is the stored format: a width never
//! changes, and a new area goes last.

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
pub(crate) const MORE_CONTROLS: Area = MODULATION.then(23);
pub(crate) const SPLIT: Area = MORE_CONTROLS.then(32);
pub(crate) const THRU: Area = SPLIT.then(112);
pub(crate) const SYNTH: Area = THRU.then(8);
pub(crate) const MEASURE: Area = SYNTH.then(16);
