//! A memory as TOML.

use gizmo_device::EepromSize::{Mega, Uno};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_files::memory::document::{self, KINDS};
use gizmo_files::memory::{from_text, to_text};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::importing::{imported, used_mega};
use crate::program::Folder;

fn example() -> &'static str {
    let page = include_str!("../../../docs/text-form.md");
    page.split_once("```toml\n").unwrap().1.split_once("```").unwrap().0
}

fn records(image: &Image) -> Vec<Contents> {
    image.records().map(|record| image.read(record)).collect()
}

#[test]
fn the_manuals_example_plays_what_it_says() {
    let folder = Folder::with_input(example());
    folder.run("memory import in -o gig");
    folder.write("wait", "1300 end");
    let notes = |args| folder.run(&format!("run wait --eeprom gig {args}")).notes();
    // A sixteenth at 96 BPM is 156.25 ms, and at 128 BPM 117.1875 ms.
    let bass = ["0.000 C2", "468.750 C2", "937.500 Eb2", "1250.000 C2"];
    assert_eq!(notes("--app sequencer --slot 0"), bass);
    assert_eq!(
        notes("--app drums --slot 1"),
        ["0.000 C2", "625.000 C2", "625.000 D2", "1250.000 C2"]
    );
    assert_eq!(notes("--app recorder --slot 2"), ["0.000 C4", "1250.000 E4"]);
    assert_eq!(notes("--scene 0")[3], "937.500 C2");
}

#[test]
fn what_was_made_on_a_box_is_all_in_words() {
    let (folder, _) = imported(&used_mega(), "");
    folder.write("released", include_bytes!("../../../gizmo-device/tests/mega-v1.eeprom"));
    for name in ["new", "released"] {
        folder.run(&format!("memory export {name} -o gig.toml"));
        folder.run("memory import gig.toml -o back");
        let text = String::from_utf8(folder.read("gig.toml")).unwrap();
        assert!(!text.contains("other-bits"), "{text}");
        let [before, after] = [name, "back"].map(|it| Image::from_bytes(folder.read(it)).unwrap());
        assert_eq!(records(&before), records(&after));
    }
}

#[test]
fn it_reads_the_same_however_it_was_saved() {
    let expected = records(&from_text(example().as_bytes(), None).unwrap());
    let wide = format!("\u{FEFF}{}", example().replace('\n', "\r\n"));
    let spellings = [
        wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        wide.into_bytes(),
        example().to_uppercase().replace('\n', "\r").into_bytes(),
        example().replace("\"arp.pattern\"", "arp.pattern").replace("Eb2", "d#2").into_bytes(),
        [b"# caf\xE9\n", example().replace(" | ", "\t").as_bytes()].concat(),
    ];
    for text in spellings {
        assert_eq!(records(&from_text(&text, None).unwrap()), expected);
    }
}

#[test]
fn a_mistake_gets_its_line_and_its_cure_and_nothing_is_written() {
    let folder = Folder::with_input(example());
    folder.run("memory import in -o gig");
    let before = folder.read("gig");
    for (right, wrong, cure) in [
        ("version = 1", "version = 2", "reads version 1"),
        ("tempo = 96", "tempo = 1000", "1-999"),
        ("tempo = 96", "tmepo = 96", "did you mean 'tempo'?"),
        ("tempo = 96", "tempo = 96.5", "a whole number"),
        ("\"up-down\"", "up-down", "not TOML"),
        ("1 2 ~ .", "1 2 ~ 16", "1 to 15"),
        ("layout = 16", "layout = 17", "16, 24, 32, 48, 64, 96"),
        ("Eb2", "H2", "'H2' is no step"),
        ("G1:70", "G1:70 . .", "18 steps, and room for 16"),
        ("2 = { steps", "13 = { steps", "from 1 to 12"),
        ("number = 74", "nubmer = 74", "did you mean 'number'?"),
        ("1x3 2", "1x3 16", "from 1 to 15"),
        ("x.x. xxxx", "x.o. xxxx", "x for a hit"),
        ("E4:90@48", "E4:90@12", "earlier than"),
        ("app = \"sequencer\"", "app = \"sequence\"", "did you mean 'sequencer'?"),
    ] {
        folder.write("bad.toml", example().replacen(right, wrong, 1));
        let line = 1 + example().lines().position(|line| line.contains(right)).unwrap();
        let error = folder.refuse("memory import bad.toml -o gig");
        assert!(
            error.contains(&format!("bad.toml: line {line}: ")) && error.contains(cure),
            "{error}"
        );
    }
    folder.write("big.toml", example().to_owned() + &"# more\n".repeat(200_000));
    assert!(folder.refuse("memory import big.toml -o gig").contains("limit of 1 MiB"));
    assert!(folder.refuse("memory import in -o gig --uno").contains("line "));
    assert_eq!(folder.read("gig"), before);
}

#[test]
#[cfg(unix)]
fn an_import_that_erases_something_says_so_and_keeps_a_copy() {
    let folder = Folder::with_input(example());
    folder.run("memory import in -o gig");
    let before = folder.read("gig");
    assert_eq!(folder.run("memory import in -o gig").err, "");
    folder.write("less", example().split_once("[slot.2]").unwrap().0);
    assert!(folder.run("memory import less -o gig").err.contains("this erases slot 2, slot 8"));
    assert_eq!(std::fs::read(folder.data().join("before-restore-1.bin")).unwrap(), before);
    assert!(folder.refuse("memory set less tempo=90").contains("'gizmo memory import'"));
}

/// One of the example's records or an empty document, with any number of its bytes changed.
fn any_record() -> impl Strategy<Value = Vec<u8>> {
    let example = records(&from_text(example().as_bytes(), None).unwrap());
    let stored = example
        .into_iter()
        .filter_map(|it| if let Contents::Data(data) = it { Some(data) } else { None });
    let empty = KINDS.map(|kind| document::new(kind).unwrap().bytes().to_vec());
    let changes = prop_oneof![Just(3), Just(40), Just(600)]
        .prop_flat_map(|most| prop::collection::vec(any::<(Index, u8)>(), 0..most));
    (prop::sample::select(Vec::from_iter(stored.chain(empty))), changes).prop_map(
        |(mut data, changes)| {
            changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut data) = byte);
            data
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(18), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_memory_survives_the_trip_to_text_and_back(
        size in prop::sample::select(&[Mega, Mega, Uno]),
        contents in prop::collection::vec(any_record(), 20),
    ) {
        let mut image = Image::blank(size);
        for (record, data) in image.records().zip(&contents) {
            let fits = (0..=data.len()).rev().any(|length| image.write(record, &data[..length]).is_ok());
            prop_assert!(fits || matches!(record, Record::Slot(_)));
        }
        let back = from_text(to_text(&image).as_bytes(), None).unwrap();
        prop_assert_eq!((back.size(), records(&back)), (size, records(&image)));
    }
}
