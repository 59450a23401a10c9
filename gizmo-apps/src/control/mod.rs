//! Things that move a synth's parameters: a [`Sender`] for knobs and buttons, and a [`Modulator`]
//! that plays an eight-stage [`Envelope`] or a [`RandomWalk`].

mod envelope;
mod modulator;
mod random_walk;
mod sender;
mod shape;
mod target;
mod timebase;

pub use self::envelope::{Envelope, Stage};
pub use self::modulator::{Modulator, Settings, Trigger};
pub use self::random_walk::RandomWalk;
pub use self::sender::Sender;
pub use self::shape::Shape;
pub use self::target::Target;
