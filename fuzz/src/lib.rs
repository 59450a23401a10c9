//! What the fuzz targets share.

mod choices;
pub mod files;
mod player;
pub mod wire;

pub use choices::Choices;
pub use player::Player;
