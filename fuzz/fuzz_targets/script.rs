//! A script is refused with its place, or plays; and the script that comes out reads back exactly.
#![no_main]

use gizmo_files::output::ScriptWriter;
use gizmo_fuzz::files;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(input) = files::read(data) {
        let mut output = Vec::new();
        files::run(&input, &mut ScriptWriter(&mut output));
        assert_eq!(files::read_back(&output), files::played(&input));
    }
});
