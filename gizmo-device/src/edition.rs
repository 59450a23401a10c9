//! The one list of the applications. Each image holds those whose features it has.

#[cfg(feature = "example")]
use gizmo_interval::Interval;

#[allow(unused_imports, reason = "an image may have none")]
use crate::apps::{effects::NoGuests, *};

gizmo_shell::edition! {
    /// Our own edition.
    pub struct Gizmo {
        apps: [
            #[cfg(feature = "arp")] Arp,
            #[cfg(feature = "sequencer")] StepSequencer,
            #[cfg(feature = "recorder")] NoteRecorder,
            #[cfg(feature = "gauge")] Gauge,
            #[cfg(feature = "controller")] Controller,
            #[cfg(feature = "split")] Split,
            #[cfg(feature = "thru")] Thru,
            #[cfg(feature = "synth")] Synth,
            #[cfg(feature = "measure")] Measure,
            #[cfg(feature = "effects")] Effects<NoGuests>,
            #[cfg(feature = "drums")] Drums,
            #[cfg(feature = "example")] Interval,
        ],
        rack: Rack,
    }
}

#[cfg(feature = "effects")]
type Rack = Effects<NoGuests>;
#[cfg(not(feature = "effects"))]
type Rack = gizmo_shell::NoRack;
