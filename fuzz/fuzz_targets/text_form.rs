//! A memory's text is refused at a line inside it, or makes a memory that comes back from its own text.
#![no_main]

use gizmo_device::image::Image;
use gizmo_files::memory::{from_text, listing, to_text};
use gizmo_fuzz::{Choices, files};

const MANUAL: &str = include_str!("../../docs/text-form.md");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check(data);
    // Random bytes are seldom TOML, so they also make changes to the manual's example.
    let example = MANUAL.split("```").find_map(|block| block.strip_prefix("toml")).unwrap();
    let (choices, mut text) = (&mut Choices(data), example.as_bytes().to_vec());
    for _ in 0..choices.below(4) {
        let place = choices.below(text.len() - 3);
        let new = if choices.byte() < 128 {
            choices.bytes(8)
        } else {
            &example.as_bytes()[choices.below(500)..][..2]
        };
        text.splice(place..place + choices.below(3), new.iter().copied());
    }
    check(&text);
});

fn check(text: &[u8]) {
    let records = |image: &Image| Vec::from_iter(image.records().map(|record| image.read(record)));
    match from_text(text, None) {
        Err(problem) => files::check_refusal(&problem, text),
        Ok(image) => {
            _ = listing(&image);
            assert_eq!(
                records(&from_text(to_text(&image).as_bytes(), None).unwrap()),
                records(&image)
            );
        }
    }
}
