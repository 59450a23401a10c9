//! Where settings lie among the bits of the options record.

use super::Spec;

/// The bits of a Mega's options record. An Uno stores the first 336.
pub(super) const BITS: u16 = 1024;
const GUEST_BITS: u16 = 24;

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
    start: u16,
    end: u16,
    /// A guest's is filled from its end, as far from ours as can be.
    fills_down: bool,
}

impl Area {
    /// The shell's own.
    pub const OPTIONS: Self = Self { start: 0, end: 85, fills_down: false };

    /// A guest's 24 bits.
    pub const fn guest(guest: Guest) -> Self {
        let end = BITS - GUEST_BITS * guest as u16;
        Self { start: end - GUEST_BITS, end, fills_down: true }
    }

    /// The `bits` that come after this area. They are the project's to give out.
    pub const fn then(self, bits: u16) -> Self {
        assert!(self.end + bits <= Self::guest(Guest::Fourth).start, "the rest is for guests");
        Self { start: self.end, end: self.end + bits, fills_down: false }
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
            if free.fills_down {
                free.end -= spec.bits();
                spec.offset = free.end;
            } else {
                spec.offset = free.start;
                free.start += spec.bits();
            }
            if index == wanted {
                return spec;
            }
            index += 1;
        }
    }
}
