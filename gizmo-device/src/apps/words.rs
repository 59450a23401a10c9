//! Words that several applications use.

/// The ending of a noun that is counted.
pub(super) const fn plural(count: u8) -> &'static str {
    if count == 1 { "" } else { "s" }
}
