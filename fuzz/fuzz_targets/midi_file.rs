//! A MIDI file is refused with its place, or plays; and the file that comes out is flawless, and
//! holds every message that a file can.
#![no_main]

use std::io::Cursor;

use gizmo_files::input::Input;
use gizmo_files::output::MidiFileWriter;
use gizmo_fuzz::files;
use midi_wire::status;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The shorter the way to a first event, the sooner the fuzzer gets there.
    let bytes = match data {
        [form @ ..3, high, low, track @ ..] => {
            let length = (track.len() as u32).to_be_bytes();
            [b"MThd\0\0\0\x06\0", &[*form, 0, 1, *high, *low][..], b"MTrk", &length, track].concat()
        }
        _ => data.into(),
    };
    if let Some(input) = files::read(&bytes) {
        let mut output = Cursor::new(Vec::new());
        files::run(&input, &mut MidiFileWriter::new(&mut output, &input, 120).unwrap());
        let output = output.into_inner();
        assert!(Input::parse(&output).unwrap().warnings().is_empty());

        let [written, played] = [files::read_back(&output), files::played(&input)].map(|all| {
            let messages = all.into_iter().map(|(_, bytes)| bytes);
            messages.filter(|bytes| bytes[0] <= status::SYSEX_START).collect::<Vec<_>>()
        });
        assert_eq!(written, played);
    }
});
