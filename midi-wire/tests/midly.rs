//! Conversions to and from `midly`. Its feature would upset type inference in the other crates'
//! tests, so this runs by itself.

use midi_wire::{Message, MessageError, U7};
use midly::live::LiveEvent;

#[test]
fn a_message_is_what_midly_reads_from_its_bytes() {
    for [status, first] in (0x8000..=0xFFFF_u16).map(u16::to_be_bytes) {
        if let Some(message) = Message::from_parts(status, U7::masked(first), U7::masked(!first)) {
            let bytes = message.to_bytes();
            let theirs = LiveEvent::parse(&bytes).unwrap();
            assert_eq!(
                (LiveEvent::from(message), Message::try_from(theirs)),
                (theirs, Ok(message))
            );
        }
    }
}

#[test]
fn a_sysex_is_no_message() {
    for bytes in [&[0xF0, 0xF7][..], &[0xF0, 1, 2, 3, 0xF7], &[0xF9]] {
        let event = LiveEvent::parse(bytes).unwrap();
        assert_eq!(Message::try_from(event), Err(MessageError::NoSuchStatus));
    }
}
