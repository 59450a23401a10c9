//! What this build has room for. The crate's features are read here.
//!
//! These are plain constants, so code that they turn off is still checked, and then costs no flash.
//! An optional part is an array of one or none, and so costs no RAM.

/// Whether it has what the manual marks "Mega only".
pub const EXTRAS: bool = cfg!(feature = "extras");
/// Whether it has control voltages and a gate.
pub const CV: bool = cfg!(feature = "cv");
/// Whether it has a USB port, beside DIN.
pub const USB: bool = cfg!(feature = "usb");
/// Whether it is a simulation.
pub const LAPTOP: bool = cfg!(feature = "sim");
/// Whether it has about 8 KB of RAM, and not 2.
pub const LARGE: bool = cfg!(feature = "large-buffers");
/// Whether an application can be started from outside its menus.
pub(crate) const LAUNCHES: bool = EXTRAS || LAPTOP;
pub(crate) const NICETIES: bool = cfg!(feature = "niceties");
pub(crate) const BACKUP: bool = cfg!(feature = "backup");

/// Notes that can sound at once.
pub(crate) const VOICES: usize = by_ram(128, 20);
/// Bytes on their way to the main loop.
pub(crate) const INBOX: usize = by_ram(128, 32);
/// The merger's two queues.
pub(crate) const PASSING: usize = by_ram(256, 64);
pub(crate) const SENDING: usize = by_ram(256, 128);

/// Something that only a simulation has to remember. On a board it is always false, and takes no RAM.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaptopFlag([bool; LAPTOP as usize]);

impl LaptopFlag {
    pub const CLEAR: Self = Self([false; LAPTOP as usize]);

    #[inline(always)]
    pub const fn get(self) -> bool {
        matches!(self.0.first(), Some(true))
    }

    #[inline(always)]
    pub const fn set(&mut self, value: bool) {
        self.0 = [value; LAPTOP as usize];
    }
}

/// The first size if [`LARGE`], and otherwise the second.
pub const fn by_ram(large: usize, small: usize) -> usize {
    if LARGE { large } else { small }
}
