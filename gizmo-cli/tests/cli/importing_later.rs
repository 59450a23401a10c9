//! `gizmo memory import` of version 11, and what `memory show` and `export` make of its drums.

use gizmo_cli::memory::{Version, import, import_from};
use gizmo_device::EepromSize::{Mega, Uno};
use gizmo_device::sim::{Cable, Simulator};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::importing::{imported, played};
use crate::original_builder::{Original, mega_notes};
use crate::program::Folder;

const SLOT: usize = 388;
const FIRST_ARPEGGIO: usize = 9 * SLOT;

/// At 125 BPM, so that a step takes 120 ms.
fn used() -> Original {
    let mut old = Original::later_mega();
    old.options(0, &[125]).arpeggio(0, 0, &[0, 2, 1]);

    // Four steps of sixteen, with the first track at three quarters and the second a major chord.
    old.sequence(0, 4 << 3, 0).put(3, &[0]);
    (2..12).for_each(|track| _ = old.track(0, track, &mega_notes(0, 17, 101, 0, 1, 16, 15), &[]));
    old.track(0, 0, &mega_notes(0, 17, 101, 0, 1, 12, 15), &[(0, 60, 100)]);
    old.track(0, 1, &[mega_notes(0, 2, 101, 0, 1, 17, 15), vec![(1, 1)]].concat(), &[(2, 48, 80)]);

    // Sixteen steps, 11 groups and 12 tracks. Once through: group 1 twice, and then group 2.
    let chain = [&[0x20, 0x11][..], &[0x0F; 18]].concat();
    let tracks =
        Vec::from_iter((0..12).flat_map(|track| [10 << 3 | (7 - track % 8), (36 + track) << 1]));
    let lengths = [&[4 << 2, 2 << 2 | 1][..], &[0; 9]].concat();
    let drums =
        [&[21, 1 << 4 | 8, 1 << 4][..], &chain, &tracks, &lengths, &[0xFF; 66], &[0; 264]].concat();
    old.put(SLOT, &drums).put(SLOT + 124, &[0b0001, 0, 0, 0, 0b0100]).put(SLOT + 124 + 26, &[0b11]);
    old
}

fn note_ons(folder: &Folder, end: u32, args: &str) -> String {
    let messages = played(folder, &format!("{end} end"), args);
    messages.into_iter().filter(|line| line.contains(" 9")).collect::<Vec<_>>().join(", ")
}

#[test]
fn what_comes_across_plays_as_it_did() {
    let (folder, warnings) = imported(&used(), "");
    assert_eq!(warnings, "");
    assert_eq!(
        note_ons(&folder, 500, "--app sequencer --slot 0"),
        "0 90 3C 4B, 240 91 30 50, 240 91 34 50, 240 91 37 50, 480 90 3C 4B"
    );
    assert_eq!(
        note_ons(&folder, 5000, "--app drums --slot 1"),
        "0 99 24 7F, 240 99 26 60, 480 99 24 7F, 720 99 26 60, 960 99 25 70, 1020 99 25 70"
    );
}

#[test]
fn drums_are_drawn_and_exported() {
    let (folder, _) = imported(&used(), "");
    let listing = folder.run("memory show new").out;
    let grids =
        "  group 1: 4 steps\n     1 x...\n     3 ..x.\n  group 2: 2 steps, speed x2\n     2 xx\n";
    assert!(
        listing.contains("chain: group 1 x2, group 2 x1") && listing.ends_with(grids),
        "{listing}"
    );

    folder.run("memory export new --slot 1 -o beat.mid");
    let heard = folder.run("run beat.mid").out;
    let keys =
        heard.lines().filter_map(|line| line.split_once("midi 99 ")).map(|(_, rest)| &rest[..2]);
    assert_eq!(keys.collect::<Vec<_>>(), ["24", "26", "24", "26", "25", "25"]);
}

#[test]
fn the_version_is_told_or_asked_for() {
    let version = |old: &Original| import(&old.bytes, Mega).unwrap().version;
    assert_eq!([&Original::mega(), &used()].map(version), [Version::Five, Version::Eleven]);

    let folder = Folder::with_input(&used().bytes);
    assert!(folder.refuse("memory import in -o new --original 5").contains("not from version 5"));
    let error = import_from(Version::Eleven, &Original::uno().bytes, Uno).unwrap_err();
    assert!(error.to_string().contains("import SysEx dumps of its slots instead"));

    // Every slot is in use, and these options mean something to both.
    let mut either = Original::later_mega();
    (0..9).for_each(|slot| _ = either.recording(slot, &[]).put(slot * SLOT + 3, &[0]));
    either.options(22, &[1; 95]);
    let folder = Folder::with_input(&either.bytes);
    assert!(folder.refuse("memory import in -o new").contains("--original 5 or --original 11"));
    assert!(folder.run("memory import in -o new --original 11").out.contains("version 11"));
}

#[test]
fn dumps_go_to_empty_places_and_replace_nothing_unasked() {
    let old = used();
    let folder = Folder::with_input([old.dump(SLOT, SLOT), old.dump(FIRST_ARPEGGIO, 18)].concat());
    assert_eq!(folder.run("memory import in -o new").out, "Stored slot 0.\nStored arpeggio 0.\n");
    assert_eq!(folder.run("memory import in -o new").out, "Stored slot 1.\nStored arpeggio 1.\n");
    let before = folder.read("new");
    assert!(folder.refuse("memory import in -o new --slot 1").contains("slot 1 is full"));

    let mut damaged = old.dump(SLOT, SLOT);
    damaged[40] ^= 1;
    for (bytes, complaint) in [(&damaged[..], "fails its check"), (&damaged[..99], "is cut short")]
    {
        folder.write("in", [&old.dump(0, SLOT), bytes].concat());
        assert!(folder.refuse("memory import in -o new").contains(complaint));
    }
    folder.write("in", [0xF0, 0x41, 1, 0xF7]);
    assert!(folder.refuse("memory import in -o new").contains("is not an original Gizmo's"));
    assert_eq!(folder.read("new"), before);

    // As recorded from a cable that also has a clock on it.
    let mut recorded = [&[0xFE], &damaged[..], &old.dump(0, SLOT), &[0xF8]].concat();
    recorded.insert(1000, 0xF8);
    folder.write("in", recorded);
    assert_eq!(folder.run("memory import in -o new --skip-damaged").out, "Stored slot 2.\n");
    assert!(note_ons(&folder, 100, "--app drums --slot 1").starts_with("0 99 24 7F"));
}

#[test]
fn a_record_of_no_known_kind_can_be_skipped() {
    let (folder, warnings) =
        imported(used().put(0, &[99]).put(FIRST_ARPEGGIO, &[200]), "--skip-damaged");
    assert!(warnings.contains("slot 0 is damaged") && warnings.contains("arpeggio 0 is damaged"));
    assert!(folder.run("memory show new").out.contains("slot 1: drums"));
}

#[test]
fn an_uno_is_told_what_it_cannot_have() {
    let (_, warnings) = imported(&used(), "--uno");
    assert!(warnings.contains("slot 0 is left out") && warnings.contains("no drum sequencer"));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_change_is_refused_or_gives_a_sound_image(
        changes in prop::collection::vec((prop_oneof![0..2 * SLOT, 3672..3789_usize], any::<u8>()), 0..12),
    ) {
        let mut old = used();
        changes.into_iter().for_each(|(address, byte)| old.bytes[address] = byte);
        if let Ok(import) = import(&old.bytes, Mega) {
            let device = Simulator::boot(import.image.into_bytes(), Cable::Instant, 0);
            prop_assert_eq!(device.unwrap().warnings(), []);
        }
    }
}
