//! USB-MIDI event packets, against the table in section 4 of the class specification.

use midi_wire::usb::{Cable, Packer, Packet, PacketError, Unpacker};
use midi_wire::{Event, Message, Parser};
use proptest::prelude::*;

use crate::seeded;

fn pack(cable: u8, bytes: &[u8]) -> Vec<[u8; 4]> {
    let mut packer = Packer::new(Cable::masked(cable));
    let packets = Vec::from_iter(bytes.iter().filter_map(|&byte| packer.push(byte)));
    packets.into_iter().chain(packer.flush()).map(Into::into).collect()
}

fn unpack(packets: &[[u8; 4]]) -> Result<Vec<(u8, Event)>, PacketError> {
    let (mut unpacker, mut events) = (Unpacker::<4>::new(), Vec::new());
    for &packet in packets {
        unpacker.push(packet, |cable, event| events.push((cable.get(), event)))?;
    }
    Ok(events)
}

fn parse(bytes: &[u8]) -> Vec<Event> {
    let mut parser = Parser::new();
    bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
}

#[test]
fn each_kind_of_message_has_its_code() {
    for (bytes, packet) in [
        (&[0x93, 60, 100][..], [0xA9, 0x93, 60, 100]),
        (&[0xC0, 5], [0xAC, 0xC0, 5, 0]),
        (&[0xEF, 1, 2], [0xAE, 0xEF, 1, 2]),
        (&[0xF1, 7], [0xA2, 0xF1, 7, 0]),
        (&[0xF2, 1, 2], [0xA3, 0xF2, 1, 2]),
        (&[0xF6], [0xA5, 0xF6, 0, 0]),
        (&[0xF8], [0xAF, 0xF8, 0, 0]),
    ] {
        assert_eq!(pack(10, bytes), [packet]);
        let packet = Packet::try_from(packet).unwrap();
        assert_eq!((packet.cable().get(), packet.bytes()), (10, bytes));
        assert_eq!(*packet.message().unwrap().to_bytes(), *bytes);
    }
}

#[test]
fn a_sysex_ends_with_one_two_or_three_bytes_and_lets_a_clock_past() {
    assert_eq!(pack(0, &[0xF0, 0xF7]), [[6, 0xF0, 0xF7, 0]]);
    assert_eq!(pack(0, &[0xF0, 1, 0xF7]), [[7, 0xF0, 1, 0xF7]]);
    assert_eq!(pack(0, &[0xF0, 1, 2, 0xF7]), [[4, 0xF0, 1, 2], [5, 0xF7, 0, 0]]);
    let packets = [[4, 0xF0, 1, 2], [0xF, 0xF8, 0, 0], [7, 3, 4, 0xF7]];
    assert_eq!(pack(0, &[0xF0, 1, 2, 3, 0xF8, 4, 0xF7]), packets);
}

#[test]
fn cables_keep_their_sysex_apart_and_single_bytes_join_in() {
    let packets =
        [[0x04, 0xF0, 1, 2], [0x19, 0x90, 60, 1], [0; 4], [0x0F, 3, 9, 9], [0x06, 4, 0xF7, 0]];
    let on = |cable| {
        let events = unpack(&packets).unwrap().into_iter();
        events.filter(|&(own, _)| own == cable).map(|(_, event)| event).collect::<Vec<_>>()
    };
    assert_eq!((on(0), on(1)), (parse(&[0xF0, 1, 2, 3, 4, 0xF7]), parse(&[0x90, 60, 1])));
}

#[test]
fn a_sysex_that_a_status_byte_ends_is_closed_first() {
    let begun = [0x04, 0xF0, 0x7D, 1];
    assert_eq!(
        pack(0, &[0xF0, 0x7D, 1, 2, 0x90, 60, 100]),
        [begun, [6, 2, 0xF7, 0], [9, 0x90, 60, 100]]
    );
    assert_eq!(pack(0, &[0xF0, 0x7D, 1, 0xF0, 0xF7]), [begun, [5, 0xF7, 0, 0], [6, 0xF0, 0xF7, 0]]);
    assert_eq!(
        pack(0, &[0xF0, 0xF6, 0xF8]),
        [[6, 0xF0, 0xF7, 0], [5, 0xF6, 0, 0], [0x0F, 0xF8, 0, 0]]
    );
}

#[test]
fn a_malformed_packet_is_an_error() {
    for (packet, error) in [
        ([0x01, 0x90, 60, 1], PacketError::ReservedCode),
        ([0x08, 0x90, 60, 1], PacketError::Mismatch),
        ([0x02, 0xF2, 1, 0], PacketError::Mismatch),
        ([0x05, 0xF4, 0, 0], PacketError::Mismatch),
        ([0x07, 1, 2, 3], PacketError::Mismatch),
        ([0x09, 0x90, 0x80, 1], PacketError::BadData),
        ([0x04, 0xF0, 0xF7, 1], PacketError::BadData),
        ([0x04, 1, 2, 3], PacketError::StraySysEx),
        ([0x49, 0x90, 60, 1], PacketError::NoSuchCable(Cable::masked(4))),
    ] {
        assert_eq!(unpack(&[[0x09, 0x90, 60, 1], packet]), Err(error), "{packet:02X?}");
    }
}

#[test]
fn a_sysex_with_a_bad_packet_never_ends() {
    let mut unpacker = Unpacker::<1>::new();
    let results = [[4, 0xF0, 1, 2], [4, 1, 0x80, 3], [5, 0xF7, 0, 0]]
        .map(|packet| unpacker.push(packet, |_, event| assert_ne!(event, Event::SysExEnd)));
    assert_eq!(results, [Ok(()), Err(PacketError::BadData), Err(PacketError::StraySysEx)]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_messages_of_any_stream_survive(bytes: Vec<u8>) {
        let messages = |events: Vec<Event>| -> Vec<Message> {
            let found = events.into_iter();
            found.filter_map(|e| if let Event::Message(m) = e { Some(m) } else { None }).collect()
        };
        let events = unpack(&pack(3, &bytes)).unwrap().into_iter().map(|(_, event)| event);
        prop_assert_eq!(messages(events.collect()), messages(parse(&bytes)));
    }

    #[test]
    fn any_sysex_survives(body in proptest::collection::vec(0..0x80_u8, 0..40)) {
        let sysex = [&[0xF0], &body[..], &[0xF7]].concat();
        let packets = pack(0, &sysex).into_iter().map(|packet| Packet::try_from(packet).unwrap());
        prop_assert_eq!(packets.flat_map(|packet| packet.bytes().to_vec()).collect::<Vec<_>>(), sysex);
    }

    #[test]
    fn a_packet_that_is_taken_is_given_back(bytes: [u8; 4]) {
        if let Ok(packet) = Packet::try_from(bytes) {
            prop_assert!(bytes[1..].starts_with(packet.bytes()));
            prop_assert_eq!(Packet::try_from(<[u8; 4]>::from(packet)), Ok(packet));
        }
    }
}
