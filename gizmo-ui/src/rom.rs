//! Constants that stay in flash.
//!
//! An AVR's flash is a separate address space, so ordinary constants are copied to RAM at start-up.
//! These are not, and are read with `lpm`, which reaches the first 64 KiB. On other targets they are
//! plain statics.

use core::{fmt, marker::PhantomData, mem::MaybeUninit, ptr::NonNull};

/// Puts a value in flash, and gives a [`Rom`] of it.
///
/// ```
/// const RANGE: gizmo_ui::Rom<(u8, u16)> = gizmo_ui::rom!((u8, u16) = (1, 999));
/// assert_eq!(RANGE.get(), (1, 999));
/// ```
#[macro_export]
macro_rules! rom {
    ($type:ty = $value:expr) => {{
        #[cfg_attr(target_arch = "avr", unsafe(link_section = ".progmem.data"))]
        static IN_FLASH: $type = $value;
        // SAFETY: the static is immutable and, on AVR, in flash.
        unsafe { $crate::Rom::<$type>::from_static(&raw const IN_FLASH) }
    }};
}

/// Puts up to 255 values in flash, and gives a [`Table`] of them.
///
/// ```
/// const PRIMES: gizmo_ui::Table<u8> = gizmo_ui::table!(u8 = [2, 3, 5]);
/// assert_eq!((PRIMES.get(2), PRIMES.get(3)), (Some(5), None));
/// ```
#[macro_export]
macro_rules! table {
    ($type:ty = $values:expr) => {
        $crate::Table::new($crate::rom!([$type; <[$type]>::len(&$values)] = $values))
    };
}

/// A value in flash, made by [`rom!`]. Two are equal if they are the same value in the same place.
#[repr(transparent)]
pub struct Rom<T: 'static>(NonNull<T>, PhantomData<&'static T>);

// SAFETY: it is a shared reference to an immutable static, in all but address space.
unsafe impl<T: Sync> Sync for Rom<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Send for Rom<T> {}

impl<T: Copy> Rom<T> {
    /// # Safety
    /// `value` points to an immutable static, which on AVR is in the first 64 KiB of flash.
    #[doc(hidden)]
    pub const unsafe fn from_static(value: *const T) -> Self {
        // SAFETY: a static's address is not null.
        Self(unsafe { NonNull::new_unchecked(value.cast_mut()) }, PhantomData)
    }

    /// Reads the value.
    #[inline(always)]
    pub fn get(self) -> T {
        let (from, mut value) = (self.0.as_ptr().cast::<u8>(), MaybeUninit::<T>::uninit());
        // SAFETY: `from` is a valid `T` in flash, and all of it is copied.
        unsafe {
            copy_from_flash(from, value.as_mut_ptr().cast(), size_of::<T>());
            value.assume_init()
        }
    }

    /// # Safety
    /// The static must hold `count` more values after this one.
    #[inline(always)]
    pub(crate) unsafe fn add(self, count: u8) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { self.0.add(count.into()) }, PhantomData)
    }
}

#[cfg(target_arch = "avr")]
#[inline(always)]
unsafe fn copy_from_flash(from: *const u8, to: *mut u8, len: usize) {
    #[inline(always)]
    #[allow(clippy::pointers_in_nomem_asm_block, reason = "flash is not memory that Rust can see")]
    unsafe fn copy_byte(from: *const u8, to: *mut u8, offset: usize) {
        // SAFETY: `lpm` only reads flash, which never changes.
        unsafe {
            let byte: u8;
            core::arch::asm!("lpm {}, Z", out(reg) byte, in("Z") from.add(offset),
                options(pure, nomem, nostack, preserves_flags));
            to.add(offset).write(byte);
        }
    }

    #[inline(never)]
    unsafe fn copy_many(from: *const u8, to: *mut u8, len: u8) {
        // SAFETY: the caller's promise.
        (0..len).for_each(|offset| unsafe { copy_byte(from, to, offset.into()) });
    }

    // SAFETY: the caller's promise. Small values go straight to registers.
    unsafe {
        match len {
            1 => copy_byte(from, to, 0),
            2 => {
                copy_byte(from, to, 0);
                copy_byte(from, to, 1);
            }
            ..256 => copy_many(from, to, len as u8),
            _ => (0..len).for_each(|offset| copy_byte(from, to, offset)),
        }
    }
}

#[cfg(not(target_arch = "avr"))]
#[inline(always)]
unsafe fn copy_from_flash(from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: the caller's promise; here flash is ordinary memory.
    unsafe { from.copy_to_nonoverlapping(to, len) }
}

impl<T> Clone for Rom<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Rom<T> {}

impl<T> PartialEq for Rom<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Rom<T> {}

impl<T: Copy + fmt::Debug> fmt::Debug for Rom<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Values in flash, made by [`table!`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Table<T: 'static> {
    first: Rom<T>,
    len: u8,
}

impl<T: Copy> Table<T> {
    /// The elements of an array in flash.
    pub const fn new<const N: usize>(array: Rom<[T; N]>) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self { first: Rom(array.0.cast(), PhantomData), len: N as u8 }
    }

    /// How many values there are.
    #[inline]
    pub const fn len(self) -> u8 {
        self.len
    }

    /// Whether there are none.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.len == 0
    }

    /// Reads one value.
    #[inline(always)]
    pub fn get(self, index: u8) -> Option<T> {
        // SAFETY: the index is checked first.
        (index < self.len).then(|| unsafe { self.first.add(index) }.get())
    }

    /// Reads the values in order.
    pub fn iter(self) -> impl Iterator<Item = T> {
        (0..self.len).filter_map(move |index| self.get(index))
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// Bytes in flash, up to a 0. The handle is a single pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Terminated(Rom<u8>);

impl Terminated {
    /// # Safety
    /// The last byte is 0.
    pub const unsafe fn new<const N: usize>(bytes: Rom<[u8; N]>) -> Self {
        Self(Rom(bytes.0.cast(), PhantomData))
    }

    /// The first byte and the rest, or `None` at the end.
    #[inline]
    pub fn split_first(self) -> Option<(u8, Self)> {
        let byte = self.0.get();
        // SAFETY: a byte that is not 0 is not the last.
        (byte != 0).then(|| (byte, Self(unsafe { self.0.add(1) })))
    }
}
