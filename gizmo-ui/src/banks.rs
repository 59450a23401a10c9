//! Banks let a few controls stand for many.

/// Where a control sends, such as a MIDI note or controller on a channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Address {
    /// 0 to 127.
    pub number: u8,
    /// 0 to 15.
    pub channel: u8,
}

impl Address {
    /// A number on a channel.
    pub const fn new(number: u8, channel: u8) -> Self {
        Self { number, channel }
    }
}

/// Which bank is chosen, and how far each one moves the controls.
///
/// ```
/// use gizmo_ui::{Address, Banks};
///
/// let mut octaves = Banks::of_numbers(3, 12);
/// octaves.previous();
/// assert_eq!(octaves.address(Address::new(48, 0)), Some(Address::new(72, 0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Banks {
    index: u8,
    last: u8,
    stride: Address,
}

impl Banks {
    /// `count` banks, at least one, that are `stride` numbers apart.
    pub const fn of_numbers(count: u8, stride: u8) -> Self {
        Self { index: 0, last: count.saturating_sub(1), stride: Address::new(stride, 0) }
    }

    /// `count` banks, at least one, that are `stride` channels apart.
    pub const fn of_channels(count: u8, stride: u8) -> Self {
        Self { index: 0, last: count.saturating_sub(1), stride: Address::new(0, stride) }
    }

    /// The chosen bank, from 0.
    pub const fn index(&self) -> u8 {
        self.index
    }

    /// Chooses a bank, or the last if there are not that many.
    pub fn select(&mut self, index: u8) {
        self.index = index.min(self.last);
    }

    /// Chooses the next, and round from the last to the first.
    pub const fn next(&mut self) {
        self.index = if self.index < self.last { self.index + 1 } else { 0 };
    }

    /// Chooses the one before, and round from the first to the last.
    pub const fn previous(&mut self) {
        self.index = if self.index > 0 { self.index - 1 } else { self.last };
    }

    /// Where a control sends now, given where it does in bank 0. `None` if that is out of range.
    pub fn address(&self, base: Address) -> Option<Address> {
        let shift = |base: u8, stride: u8, end: u8| {
            stride.checked_mul(self.index)?.checked_add(base).filter(|&shifted| shifted < end)
        };
        let number = shift(base.number, self.stride.number, 128)?;
        Some(Address::new(number, shift(base.channel, self.stride.channel, 16)?))
    }
}

/// A key whose release goes where its press did, whatever bank is chosen by then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BankedKey {
    base: Address,
    pressed: Option<Address>,
}

impl BankedKey {
    /// A key that sends to `base` in bank 0.
    pub const fn new(base: Address) -> Self {
        Self { base, pressed: None }
    }

    /// Where to send the press. `None` if it is down already, or out of range in this bank.
    pub fn press(&mut self, banks: &Banks) -> Option<Address> {
        if self.pressed.is_some() {
            return None;
        }
        self.pressed = banks.address(self.base);
        self.pressed
    }

    /// Where to send the release. `None` if no press was sent.
    pub const fn release(&mut self) -> Option<Address> {
        self.pressed.take()
    }
}
