//! The shell's tools for a laptop, each for our own edition.

/// The whole device in simulated time, for a laptop or a test.
pub mod sim {
    pub use gizmo_shell::sim::{Cable, LaunchError, SceneError, Warning, WrongSize};

    use crate::edition::Gizmo;

    /// A Gizmo with no hardware.
    pub type Simulator = gizmo_shell::sim::Simulator<Gizmo>;
}

/// A copy of a board's EEPROM, read and written by record and by setting.
///
/// ```
/// use gizmo_device::EepromSize;
/// use gizmo_device::image::{Contents, Image, Record};
///
/// let mut image = Image::blank(EepromSize::Uno);
/// image.set("tempo", "96")?;
/// image.write(Record::Arpeggio(3), &[2, 0, 0x10])?;
///
/// let image = Image::from_bytes(image.into_bytes())?;
/// assert_eq!(image.get("tempo")?, "96");
/// assert_eq!(image.read(Record::Arpeggio(3)), Contents::Data(vec![2, 0, 0x10]));
/// assert_eq!(image.read(Record::Slot(0)), Contents::Empty);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod image {
    pub use gizmo_shell::image::{Contents, Record, Scene, SceneError, WriteError};

    /// The bytes of a Mega's or an Uno's EEPROM.
    pub type Image = gizmo_shell::image::Image<crate::edition::Gizmo>;
}

/// The applications and settings by name, for a command line.
pub mod catalog {
    use gizmo_shell::catalog;
    pub use gizmo_shell::catalog::{Key, SettingError};

    use crate::edition::Gizmo;

    /// The applications in this build, in the order of the root menu.
    pub fn apps() -> impl Iterator<Item = &'static str> + Clone {
        catalog::apps::<Gizmo>()
    }

    /// Every setting in this build: the options, and then each application's.
    pub fn keys() -> impl Iterator<Item = Key> + Clone {
        catalog::keys::<Gizmo>()
    }

    /// The setting of this name, in any letter case.
    ///
    /// # Errors
    /// [`SettingError::UnknownKey`].
    pub fn key(name: &str) -> Result<Key, SettingError> {
        catalog::key::<Gizmo>(name)
    }
}
