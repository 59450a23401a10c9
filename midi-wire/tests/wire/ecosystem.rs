//! The features that join other crates.
#![cfg(all(feature = "embedded-io-async", feature = "serde"))]

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use midi_wire::{Message, io};
use proptest::prelude::*;

use crate::{any_stream, events, seeded};

fn at_once<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("a slice never waits"),
    }
}

#[test]
fn serde_spells_values_as_numbers_and_refuses_those_out_of_range() {
    let json = r#"{"PitchBend":{"channel":10,"value":8192}}"#;
    let bend = Message::try_from(&[0xE9, 0, 64][..]).unwrap();
    let mut written = [0; 64];
    let len = serde_json_core::to_slice(&bend, &mut written).unwrap();
    assert_eq!(
        (&written[..len], serde_json_core::from_str(json)),
        (json.as_bytes(), Ok((bend, len)))
    );
    for wrong in
        [json.replace("10", "0"), json.replace("8192", "16384"), r#"{"SongSelect":128}"#.into()]
    {
        assert!(serde_json_core::from_str::<Message>(&wrong).is_err(), "{wrong}");
    }
}

#[test]
fn after_a_failed_write_the_status_is_sent_again() {
    let (mut short, mut long, note) =
        ([0; 4], [0; 3], Message::try_from(&[0x90, 1, 2][..]).unwrap());
    let mut writer = io::Writer::new(&mut short[..]);
    assert!(writer.write(note).is_ok() && writer.write(note).is_err());
    *writer.stream_mut() = &mut long;
    writer.write(note).unwrap();
    assert_eq!(long, [0x90, 1, 2]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_stream_means_the_same_after_reading_and_writing_it(bytes in any_stream(), is_async: bool) {
        let mut sent = [0xFD; 900];
        let (mut reader, mut writer) = (io::Reader::new(&bytes[..]), io::Writer::new(&mut sent[..]));
        while let Some(event) = if is_async { at_once(reader.read_async()) } else { reader.read() }? {
            if is_async { at_once(writer.write_async(event)) } else { writer.write(event) }?;
        }
        prop_assert_eq!(events(&sent), events(&bytes));
    }
}
