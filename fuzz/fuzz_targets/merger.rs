//! Whatever comes in and however slow the wire is, no generated message is lost, no passing one is
//! invented or reordered, and every note that passed can be ended.
#![no_main]

use gizmo_fuzz::{Choices, wire};
use midi_wire::{Channel, Merger, Message, U7, status};

/// Generated messages have this channel to themselves.
const OWN: Channel = Channel::masked(15);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut merger, mut choices) = (Merger::<32, 32>::new(), Choices(data));
    let (mut input, mut generated, mut output, mut passes) = (vec![], vec![], vec![], true);
    while let Some(choice) = choices.more() {
        let detail = choice >> 4;
        match choice & 0x0F {
            0..=5 => {
                for &byte in choices.bytes(12) {
                    let byte = if status::is_channel(byte) { byte & 0xF7 } else { byte };
                    input.push(byte);
                    merger.receive(byte, |_| passes);
                }
            }
            6..=8 => output.extend(std::iter::from_fn(|| merger.next_byte()).take(detail.into())),
            9 | 10 => {
                let status = (status::NOTE_OFF + detail % 7 * 16) | OWN.index();
                let message = Message::from_parts(status, U7::masked(choices.byte()), U7::MIN);
                generated.extend(message.filter(|&message| merger.send(message).is_ok()));
            }
            11 => passes ^= true,
            12 => merger.input_paused(),
            13 => merger.input_stalled(),
            14 => _ = merger.tidy(),
            _ if detail % 2 == 0 => merger.release_passed(),
            _ => {
                input.push(status::SYSEX_END);
                merger.input_garbled();
            }
        }
    }
    merger.input_stalled();
    merger.release_passed();
    for turn in 0.. {
        assert!(turn < 10_000, "it never empties");
        output.extend(std::iter::from_fn(|| merger.next_byte()));
        if !merger.tidy() {
            break;
        }
    }
    assert!(merger.is_empty() && !merger.is_releasing());
    let synth = gizmo_testing::Synth::after(&output);
    assert!(synth.is_at_rest(), "{synth:?}");

    let (own, passed): (Vec<_>, Vec<_>) =
        wire::messages(&output).into_iter().partition(|message| message.channel() == Some(OWN));
    assert_eq!(own, generated);
    let mut input = wire::messages(&input).into_iter();
    for message in passed.into_iter().filter(keeps_its_place) {
        assert!(input.any(|sent| sent == message), "{message:?} did not come in, or not there");
    }
});

/// Real-time messages overtake, and releases may be the merger's own.
fn keeps_its_place(message: &Message) -> bool {
    !matches!(message.normalized().to_parts(), (0x80..0x90 | 0xF8.., ..) | (0xB0..0xC0, 64 | 66 | 69, ..64))
}
