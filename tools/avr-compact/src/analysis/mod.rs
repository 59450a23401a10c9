//! What is true of a whole program, whichever way it runs.

pub mod bits;
pub mod facts;
pub mod heat;
pub mod liveness;
pub mod values;
