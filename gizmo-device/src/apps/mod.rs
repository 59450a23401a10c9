//! The applications, and the one list of them.

mod app;
#[cfg(feature = "arp")]
mod arp;
#[cfg(feature = "slots")]
mod click;
#[cfg(feature = "controller")]
mod controller;
#[cfg(feature = "effects")]
pub(crate) mod effects;
#[cfg(feature = "example")]
mod example;
#[cfg(feature = "gauge")]
mod gauge;
#[cfg(feature = "measure")]
mod measure;
#[cfg(feature = "recorder")]
mod recorder;
mod registry;
#[cfg(feature = "sequencer")]
mod sequencer;
#[cfg(feature = "slots")]
pub(crate) mod slots;
#[cfg(feature = "split")]
mod split;
#[cfg(feature = "synth")]
mod synth;
#[cfg(feature = "thru")]
mod thru;

pub(crate) use self::app::App;
use self::registry::registry;

// In the order of the root menu.
registry! {
    "arp" => arp::Arp,
    "sequencer" => sequencer::StepSequencer,
    "recorder" => recorder::NoteRecorder,
    "gauge" => gauge::Gauge,
    "controller" => controller::Controller,
    "split" => split::Split,
    "thru" => thru::Thru,
    "synth" => synth::Synth,
    "measure" => measure::Measure,
    "effects" => effects::Effects,
    "example" => example::Interval,
}
