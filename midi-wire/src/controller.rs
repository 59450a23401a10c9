//! Controller numbers that have a fixed meaning.

use crate::U7;

/// The modulation wheel.
pub const MODULATION: U7 = U7::masked(1);
/// The high half of the selected parameter's value.
pub const DATA_ENTRY: U7 = U7::masked(6);
/// Pan.
pub const PAN: U7 = U7::masked(10);
/// The low half of the selected parameter's value.
pub const DATA_ENTRY_FINE: U7 = U7::masked(38);
/// The sustain pedal; see [`is_on`].
pub const SUSTAIN: U7 = U7::masked(64);
/// The sostenuto pedal, which holds only the notes that were down when it was pressed.
pub const SOSTENUTO: U7 = U7::masked(66);
/// A second hold pedal, which some synths use to freeze their envelopes.
pub const HOLD_2: U7 = U7::masked(69);
/// The low half of the velocity of the note-on or note-off that comes next.
pub const VELOCITY_PREFIX: U7 = U7::masked(88);
/// Raises the selected parameter.
pub const DATA_INCREMENT: U7 = U7::masked(96);
/// Lowers the selected parameter.
pub const DATA_DECREMENT: U7 = U7::masked(97);
/// The low half of an NRPN's number.
pub const NRPN_LOW: U7 = U7::masked(98);
/// The high half of an NRPN's number.
pub const NRPN_HIGH: U7 = U7::masked(99);
/// The low half of an RPN's number.
pub const RPN_LOW: U7 = U7::masked(100);
/// The high half of an RPN's number.
pub const RPN_HIGH: U7 = U7::masked(101);
/// All Sound Off, the first of the channel mode messages.
pub const ALL_SOUND_OFF: U7 = U7::masked(120);
/// Reset All Controllers.
pub const RESET_ALL_CONTROLLERS: U7 = U7::masked(121);
/// All Notes Off.
pub const ALL_NOTES_OFF: U7 = U7::masked(123);

/// Controllers below this are high halves; each has its low half this many numbers up.
pub const PAIRS: u8 = 32;

/// Whether `value` turns a switch such as the sustain pedal on.
#[inline]
pub const fn is_on(value: U7) -> bool {
    value.get() >= 64
}

/// Whether `controller` is a pedal that keeps notes sounding after their note-offs.
#[inline]
pub const fn holds_notes(controller: U7) -> bool {
    matches!(controller, SUSTAIN | SOSTENUTO | HOLD_2)
}

/// Whether `controller` is a pedal that changes how notes sound: sustain, portamento, sostenuto,
/// soft, legato or Hold 2.
#[inline]
pub const fn is_pedal(controller: U7) -> bool {
    controller.get() >= SUSTAIN.get() && controller.get() <= HOLD_2.get()
}

/// Whether `controller` is a channel mode message, such as All Sound Off or Reset All Controllers.
#[inline]
pub const fn is_channel_mode(controller: U7) -> bool {
    controller.get() >= ALL_SOUND_OFF.get()
}

/// Whether `controller` ends every note on its channel, as the four mode changes also do.
#[inline]
pub const fn ends_notes(controller: U7) -> bool {
    controller.get() == ALL_SOUND_OFF.get() || controller.get() >= ALL_NOTES_OFF.get()
}

/// Whether `controller` selects or changes an RPN or NRPN.
#[inline]
pub const fn is_parameter(controller: U7) -> bool {
    matches!(controller, DATA_ENTRY | DATA_ENTRY_FINE)
        || (controller.get() >= DATA_INCREMENT.get() && controller.get() <= RPN_HIGH.get())
}
