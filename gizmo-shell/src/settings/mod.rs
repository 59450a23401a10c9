//! Settings, each declared once with its type. Its menu item, its stored bits, its `--set` key and
//! its line in the reference table all come from that declaration.

mod area;
mod key;
mod knob;
mod spec;
mod value;

use core::marker::PhantomData;

use gizmo_ui::{Rom, Text};

pub use self::area::{Area, Guest};
pub use self::key::Key;
#[cfg(feature = "sim")]
pub(crate) use self::key::Spelling;
pub use self::knob::Numbered;
pub(crate) use self::knob::{FIRST_NRPN, KNOBS, Knob};
pub use self::spec::{NONE, Spec, Style};
pub use self::value::{Named, Plain, Value};
use crate::layout::OPTIONS_BYTES;

/// Declares [`Setting`]s, and a table of their [`Key`]s.
///
/// Each has its key, its label and perhaps its [words](Key::words), then the type that it reads as
/// and its [`Spec`]. The doc comment is the key's help. An [`Area`] in square brackets says where
/// those that follow are stored. They fill it in order, so add new ones last. A `+ [...]` at the end
/// adds keys of several parts.
///
/// ```
/// use gizmo_shell::prelude::*;
/// use gizmo_shell::settings::Guest;
///
/// settings! { KEYS:
///     [Area::guest(Guest::First)]
///     /// How many times a key is struck
///     STRIKES("roll.strikes", "STRIKES"): u8 = Spec::range(1, 8).default(2);
///     /// Whether each strike is softer
///     FADES("roll.fades", "FADE|NO FADE"): bool = Spec::switch();
/// }
/// assert_eq!((Settings::new().get(STRIKES), Settings::new().get(FADES)), (2, false));
/// ```
#[macro_export]
macro_rules! settings {
    ($keys:ident: $(
        $([$area:expr])?
        $(#[doc = $help:literal])*
        $name:ident($key:literal, $label:literal $(, $words:expr)?): $type:ty = $spec:expr;
    )* $(+ [$($list:expr),* $(,)?])?) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum $keys {
            $($name,)*
        }

        impl $keys {
            const fn spec(self) -> $crate::settings::Spec {
                let declared = [$(([$(Some($area),)? None][0], $spec)),*];
                $crate::settings::Area::place(&declared, self as usize)
            }
        }

        $(
            $(#[doc = $help])*
            pub const $name: $crate::settings::Setting<$type> = $crate::settings::Setting::new(
                $crate::__macros::rom!($crate::settings::Spec = $keys::$name.spec().reading_as::<$type, _>()),
                $crate::__macros::text!($label),
            );
        )*

        /// The keys of these settings.
        pub const $keys: &[$crate::settings::Key] = &[
            $($crate::settings::Key::new($key, concat!($($help),*), &[$name.part()])
                .storing($keys::$name.spec())
                $(.words($words))?,)*
            $($($list),*)?
        ];
    };
}

/// Makes a [`Range`] of a [`Spec`].
#[macro_export]
macro_rules! range {
    ($spec:expr) => {
        $crate::settings::Range::new($crate::__macros::rom!($crate::settings::Spec = $spec))
    };
}

/// What a player may answer to a question about a `T`, made by [`range!`](crate::range!).
#[derive(Clone, Copy, Debug)]
pub struct Range<T>(pub(crate) Rom<Spec>, PhantomData<T>);

impl<T> Range<T> {
    #[doc(hidden)]
    pub const fn new(spec: Rom<Spec>) -> Self {
        Self(spec, PhantomData)
    }
}

/// A setting that reads as a `T`, made by [`settings!`](crate::settings!).
#[derive(Debug)]
pub struct Setting<T> {
    spec: Rom<Spec>,
    label: Text,
    reads_as: PhantomData<T>,
}

impl<T> Clone for Setting<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Setting<T> {}

impl<T> Setting<T> {
    #[doc(hidden)]
    pub const fn new(spec: Rom<Spec>, label: Text) -> Self {
        Self { spec, label, reads_as: PhantomData }
    }

    /// What its menu item says.
    pub const fn label(self) -> Text {
        self.label
    }

    /// It as one of several.
    pub const fn part(self) -> Part {
        Part(self.spec)
    }

    pub(crate) const fn spec(self) -> Rom<Spec> {
        self.spec
    }
}

/// A [`Setting`] without its label or type, for a list or a table. It reads as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part(pub(crate) Rom<Spec>);

impl Part {
    /// The setting again, to be read as a `T`.
    #[inline(always)]
    pub const fn of<T>(self) -> Setting<T> {
        Setting::new(self.0, gizmo_ui::text!(""))
    }

    /// The values that it takes.
    #[inline(always)]
    pub const fn range(self) -> Range<i16> {
        Range::new(self.0)
    }
}

/// Every setting's value, packed as it is stored.
#[derive(Debug)]
pub struct Settings {
    /// In force now, including whatever is being dialled.
    pub(crate) live: [u8; OPTIONS_BYTES],
    /// What the player has chosen to keep, and so what goes to the EEPROM.
    pub(crate) kept: [u8; OPTIONS_BYTES],
}

impl Settings {
    /// The factory defaults, which are all zeros.
    #[expect(clippy::new_without_default, reason = "only the device and tests make one")]
    pub const fn new() -> Self {
        Self { live: [0; OPTIONS_BYTES], kept: [0; OPTIONS_BYTES] }
    }

    /// A setting's value in force.
    #[inline(always)]
    pub fn get<T: Value<K>, K>(&self, setting: Setting<T>) -> T {
        T::from_number(self.value_of(setting.spec))
    }

    #[cfg_attr(feature = "extras", inline(never))]
    pub(crate) fn value_of(&self, spec: Rom<Spec>) -> i16 {
        spec.get().read(&self.live)
    }

    pub(crate) fn set(&mut self, spec: Rom<Spec>, value: i16) {
        write(&mut self.live, spec, value);
    }

    pub(crate) fn keep(&mut self, spec: Rom<Spec>, value: i16) {
        write(&mut self.kept, spec, value);
    }

    /// Puts what was kept in force.
    pub(crate) fn restore(&mut self) {
        self.live = self.kept;
    }
}

#[inline(never)]
fn write(bytes: &mut [u8; OPTIONS_BYTES], spec: Rom<Spec>, value: i16) {
    spec.get().write(bytes, value);
}
