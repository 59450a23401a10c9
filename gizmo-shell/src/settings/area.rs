//! Where settings lie among the bits of the options record.

use super::Spec;

/// The bits of a Mega's options record. An Uno stores the first 336.
pub(super) const BITS: u16 = 1288;
const GUEST_BITS: u16 = 24;
/// The bits that [extend](Spec::extended) a setting.
pub(super) const EXTENSION_BITS: u16 = 4;

/// One of the four places that are kept for applications and effects from outside the project. No
/// release will use them. Two guests in one edition must take different ones, or it won't compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are only counted")]
pub enum Guest {
    First,
    Second,
    Third,
    Fourth,
}

/// A run of stored bits, which settings fill in the order of their declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub(crate) start: u16,
    pub(crate) end: u16,
}

impl Area {
    /// The shell's own.
    pub const OPTIONS: Self = Self { start: 0, end: 85 };
    pub(crate) const MORE_SPEEDS: Self = Self { start: 967, end: 971 };
    pub(crate) const MORE_OPTIONS: Self = Self { start: 971, end: 1023 };
    /// Never a setting's, so that a scene can tell its two forms apart.
    pub(crate) const SCENE_MARK: Self = Self { start: 1023, end: 1024 };
    /// No scene holds these three.
    pub(crate) const POWER_UP: Self = Self { start: 1120, end: 1136 };
    pub(crate) const KNOBS: Self = Self { start: 1136, end: 1280 };
    pub(crate) const PORTS: Self = Self { start: 1280, end: BITS };

    /// A guest's 24 bits.
    pub const fn guest(guest: Guest) -> Self {
        let start = Self::SCENE_MARK.end + GUEST_BITS * guest as u16;
        Self { start, end: start + GUEST_BITS }
    }

    /// The `bits` that come after this area. They are the project's to give out.
    pub const fn then(self, bits: u16) -> Self {
        assert!(self.end + bits <= Self::MORE_SPEEDS.start, "the rest is taken");
        Self { start: self.end, end: self.end + bits }
    }

    /// One of the declared specs, with its place. Each comes with the area that it begins, if any.
    #[doc(hidden)]
    pub const fn place(declared: &[(Option<Self>, Spec)], wanted: usize) -> Spec {
        let (mut free, mut index) = (declared[0].0.expect("settings begin with an [area]"), 0);
        loop {
            let (area, mut spec) = declared[index];
            if let Some(area) = area {
                free = area;
            }
            assert!(
                spec.bits() <= free.end - free.start,
                "these settings overflow their area; a guest has 24 bits"
            );
            spec.offset = free.start;
            free.start += spec.bits();
            if index == wanted {
                return spec;
            }
            index += 1;
        }
    }
}
