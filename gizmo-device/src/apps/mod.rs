//! Our applications, for an [`edition!`](gizmo_shell::edition!) to list. They use only what the
//! shell offers to anyone's.

mod arp;
mod controller;
mod drums;
pub mod effects;
mod gauge;
mod grid;
mod measure;
mod recorder;
mod sequencer;
mod shared;
mod split;
mod synth;
mod thru;
mod words;

pub use self::arp::Arp;
pub use self::controller::Controller;
pub use self::drums::Drums;
pub use self::effects::Effects;
pub use self::gauge::Gauge;
pub use self::measure::Measure;
pub use self::recorder::NoteRecorder;
pub use self::sequencer::StepSequencer;
pub use self::split::Split;
pub use self::synth::Synth;
pub use self::thru::Thru;
