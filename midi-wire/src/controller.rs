//! Controller numbers that have a fixed meaning.

use crate::U7;

/// The high half of the bank for the next Program Change.
pub const BANK_SELECT: U7 = U7::masked(0);
/// The modulation wheel.
pub const MODULATION: U7 = U7::masked(1);
/// A breath controller.
pub const BREATH: U7 = U7::masked(2);
/// A foot controller.
pub const FOOT: U7 = U7::masked(4);
/// How long a glide takes.
pub const PORTAMENTO_TIME: U7 = U7::masked(5);
/// The high half of the selected parameter's value.
pub const DATA_ENTRY: U7 = U7::masked(6);
/// The channel's volume.
pub const VOLUME: U7 = U7::masked(7);
/// The balance between two sounds.
pub const BALANCE: U7 = U7::masked(8);
/// Pan.
pub const PAN: U7 = U7::masked(10);
/// A share of the volume.
pub const EXPRESSION: U7 = U7::masked(11);
/// The first free effect control.
pub const EFFECT_CONTROL_1: U7 = U7::masked(12);
/// The second.
pub const EFFECT_CONTROL_2: U7 = U7::masked(13);
/// General purpose controller 1.
pub const GENERAL_PURPOSE_1: U7 = U7::masked(16);
/// General purpose controller 2.
pub const GENERAL_PURPOSE_2: U7 = U7::masked(17);
/// General purpose controller 3.
pub const GENERAL_PURPOSE_3: U7 = U7::masked(18);
/// General purpose controller 4.
pub const GENERAL_PURPOSE_4: U7 = U7::masked(19);
/// The low half of [`BANK_SELECT`].
pub const BANK_SELECT_FINE: U7 = U7::masked(32);
/// The low half of [`MODULATION`].
pub const MODULATION_FINE: U7 = U7::masked(33);
/// The low half of [`BREATH`].
pub const BREATH_FINE: U7 = U7::masked(34);
/// The low half of [`FOOT`].
pub const FOOT_FINE: U7 = U7::masked(36);
/// The low half of [`PORTAMENTO_TIME`].
pub const PORTAMENTO_TIME_FINE: U7 = U7::masked(37);
/// The low half of [`DATA_ENTRY`].
pub const DATA_ENTRY_FINE: U7 = U7::masked(38);
/// The low half of [`VOLUME`].
pub const VOLUME_FINE: U7 = U7::masked(39);
/// The low half of [`BALANCE`].
pub const BALANCE_FINE: U7 = U7::masked(40);
/// The low half of [`PAN`].
pub const PAN_FINE: U7 = U7::masked(42);
/// The low half of [`EXPRESSION`].
pub const EXPRESSION_FINE: U7 = U7::masked(43);
/// The low half of [`EFFECT_CONTROL_1`].
pub const EFFECT_CONTROL_1_FINE: U7 = U7::masked(44);
/// The low half of [`EFFECT_CONTROL_2`].
pub const EFFECT_CONTROL_2_FINE: U7 = U7::masked(45);
/// The low half of [`GENERAL_PURPOSE_1`].
pub const GENERAL_PURPOSE_1_FINE: U7 = U7::masked(48);
/// The low half of [`GENERAL_PURPOSE_2`].
pub const GENERAL_PURPOSE_2_FINE: U7 = U7::masked(49);
/// The low half of [`GENERAL_PURPOSE_3`].
pub const GENERAL_PURPOSE_3_FINE: U7 = U7::masked(50);
/// The low half of [`GENERAL_PURPOSE_4`].
pub const GENERAL_PURPOSE_4_FINE: U7 = U7::masked(51);
/// The sustain pedal; see [`is_on`].
pub const SUSTAIN: U7 = U7::masked(64);
/// Turns glide on or off.
pub const PORTAMENTO: U7 = U7::masked(65);
/// The sostenuto pedal, which holds only the notes that were down when it was pressed.
pub const SOSTENUTO: U7 = U7::masked(66);
/// The soft pedal.
pub const SOFT: U7 = U7::masked(67);
/// The legato switch.
pub const LEGATO: U7 = U7::masked(68);
/// A second hold pedal, which some synths use to freeze their envelopes.
pub const HOLD_2: U7 = U7::masked(69);
/// Sound controller 1: a variation of the sound.
pub const SOUND_VARIATION: U7 = U7::masked(70);
/// Sound controller 2: usually a filter's resonance.
pub const TIMBRE: U7 = U7::masked(71);
/// Sound controller 3: the envelope's release.
pub const RELEASE_TIME: U7 = U7::masked(72);
/// Sound controller 4: the envelope's attack.
pub const ATTACK_TIME: U7 = U7::masked(73);
/// Sound controller 5: usually a filter's cutoff.
pub const BRIGHTNESS: U7 = U7::masked(74);
/// Sound controller 6: the envelope's decay.
pub const DECAY_TIME: U7 = U7::masked(75);
/// Sound controller 7: the vibrato's rate.
pub const VIBRATO_RATE: U7 = U7::masked(76);
/// Sound controller 8: the vibrato's depth.
pub const VIBRATO_DEPTH: U7 = U7::masked(77);
/// Sound controller 9: the vibrato's delay.
pub const VIBRATO_DELAY: U7 = U7::masked(78);
/// Sound controller 10: undefined.
pub const SOUND_CONTROLLER_10: U7 = U7::masked(79);
/// General purpose controller 5.
pub const GENERAL_PURPOSE_5: U7 = U7::masked(80);
/// General purpose controller 6.
pub const GENERAL_PURPOSE_6: U7 = U7::masked(81);
/// General purpose controller 7.
pub const GENERAL_PURPOSE_7: U7 = U7::masked(82);
/// General purpose controller 8.
pub const GENERAL_PURPOSE_8: U7 = U7::masked(83);
/// The key that the next note glides from.
pub const PORTAMENTO_CONTROL: U7 = U7::masked(84);
/// The low half of the velocity of the note-on or note-off that comes next.
pub const VELOCITY_PREFIX: U7 = U7::masked(88);
/// Effect depth 1: reverb.
pub const REVERB_DEPTH: U7 = U7::masked(91);
/// Effect depth 2: tremolo.
pub const TREMOLO_DEPTH: U7 = U7::masked(92);
/// Effect depth 3: chorus.
pub const CHORUS_DEPTH: U7 = U7::masked(93);
/// Effect depth 4: celeste.
pub const CELESTE_DEPTH: U7 = U7::masked(94);
/// Effect depth 5: phaser.
pub const PHASER_DEPTH: U7 = U7::masked(95);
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
/// Whether an instrument's own keys play it.
pub const LOCAL_CONTROL: U7 = U7::masked(122);
/// All Notes Off.
pub const ALL_NOTES_OFF: U7 = U7::masked(123);
/// Listen on one channel.
pub const OMNI_OFF: U7 = U7::masked(124);
/// Listen on every channel.
pub const OMNI_ON: U7 = U7::masked(125);
/// One note a channel, on as many channels as the value says.
pub const MONO_ON: U7 = U7::masked(126);
/// Many notes a channel.
pub const POLY_ON: U7 = U7::masked(127);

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
