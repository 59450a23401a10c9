//! Things that move a synth's parameters: knobs and buttons.

mod sender;
mod target;

pub use self::sender::Sender;
pub use self::target::Target;
