//! Whatever comes in and however slow the wire is, no input's message is invented or reordered, one
//! that waits loses none, and every note that passed can be ended.
#![no_main]

use gizmo_fuzz::{Choices, wire};
use midi_wire::{Message, MultiMerger, status};

/// Each has the channel of its number. The first waits when it is told to.
const INPUTS: usize = 3;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut merger, mut choices) = (MultiMerger::<INPUTS, 32>::new(), Choices(data));
    let (mut inputs, mut output) = ([const { Vec::new() }; INPUTS], vec![]);
    while let Some(choice) = choices.more() {
        let input = usize::from(choice >> 4) % INPUTS;
        match choice & 0x0F {
            0..=8 => {
                for &byte in choices.bytes(12) {
                    let byte =
                        if status::is_channel(byte) { byte & 0xF0 | input as u8 } else { byte };
                    if input > 0 {
                        merger.receive(input, byte, |_| true);
                    } else if merger.try_receive(input, byte, |_| true).is_err() {
                        break;
                    }
                    inputs[input].push(byte);
                }
            }
            9..=13 => {
                output.extend(std::iter::from_fn(|| merger.next_byte()).take((choice >> 4).into()))
            }
            14 => merger.input_stalled(input),
            _ => {
                inputs[input].push(status::SYSEX_END);
                merger.input_garbled(input);
            }
        }
    }
    (0..INPUTS).for_each(|input| merger.input_unplugged(input));
    output.extend(std::iter::from_fn(|| merger.next_byte()).take(100_000));
    assert!(merger.is_empty());
    let synth = gizmo_testing::Synth::after(&output);
    assert!(synth.is_at_rest(), "{synth:?}");

    for (input, bytes) in inputs.iter().enumerate() {
        let is_its = |message: &Message| {
            message.channel().is_some_and(|channel| usize::from(channel.index()) == input)
                && keeps_its_place(message)
        };
        let [mut sent, mut passed] =
            [bytes, &output].map(|bytes| wire::messages(bytes).into_iter().filter(is_its));
        if input == 0 {
            assert!(sent.eq(passed));
        } else {
            assert!(passed.all(|message| sent.any(|sent| sent == message)));
        }
    }
});

/// Releases may be the merger's own.
fn keeps_its_place(message: &Message) -> bool {
    !matches!(message.normalized().to_parts(), (0x80..0x90, ..) | (0xB0..0xC0, 64 | 66 | 69, ..64))
}
