//! `gizmo memory scene`, `set` and `erase`, and `--scene`.

use crate::program::Folder;

const SPLIT_ARP: &str = "--app effects --set effects.chain=zone,arp";
const BOTH_HANDS: &str =
    "0 midi 90 30 64 34 64; 60 midi 90 48 64; 200 midi CF 01 90 3E 64; 300 end";

fn with_scenes() -> Folder {
    let folder = Folder::with_input(BOTH_HANDS.replace("; ", "\n"));
    assert_eq!(
        folder.run(&format!("memory scene m --scene 0 {SPLIT_ARP}")).out,
        "Stored scene 0, in slot 8.\n"
    );
    folder.run("memory scene m --scene 1 --app effects --set effects.chain=chord");
    folder.run("memory set m control=16");
    folder
}

#[test]
fn a_run_starts_from_a_scene_and_a_program_change_swaps_it() {
    let folder = with_scenes();
    let expected =
        ["0.000 C3", "60.000 C5", "125.000 E3", "200.000 D4", "200.000 F4", "200.000 A4"];
    assert_eq!(folder.run("run in --eeprom m --scene 0").notes(), expected);
    assert_eq!(
        folder.run("run in --eeprom m --scene 0 --set arp.pattern=down").notes()[0],
        "0.000 E3"
    );
    folder.run("memory set m start.scene=0");
    let run = folder.run("run in --eeprom m --set swing=0");
    assert_eq!((run.notes(), run.err), (expected.map(String::from).into(), String::new()));
}

#[test]
fn the_listing_has_them_and_erasing_their_slot_removes_them() {
    let folder = with_scenes();
    let listed =
        "slot 8: scenes\n  scene 0: effects\n    effects.chain=zone,arp\n  scene 1: effects\n";
    assert_eq!(folder.run("memory show m").count(listed), 1);
    assert!(folder.refuse("memory export m --slot 8 -o x.mid").contains("holds scenes"));
    assert_eq!(folder.run("memory erase m --slot 8").out, "Erased slot 8.\n");
    assert!(folder.refuse("run in --eeprom m --scene 0").contains("no such scene"));
}

#[test]
fn what_is_wrong_is_named_and_the_file_is_left_alone() {
    let folder = with_scenes();
    let before = folder.read("m");
    for (args, cause) in [
        ("memory scene m --scene 2 --app efects", "effects"),
        ("memory scene m --scene 2 --set euclid.steps=40", "1-32"),
        ("memory scene m --scene 2 --app sequencer --slot 3", "is empty"),
        ("memory scene m --scene 2 --app sequencer --slot 8", "something else"),
        ("memory scene m --scene 2 --app sequencer --slot 9", "no slot 9"),
        ("memory set m tempo=90 swing=101", "0-100"),
        ("memory erase m --slot 9", "no slot 9"),
        ("memory erase none --slot 0", "none"),
        ("memory scene in --scene 0", "4096"),
        ("run in --scene 0", "--eeprom"),
    ] {
        let error = folder.refuse(args);
        assert!(error.contains(cause), "{args}: {error}");
    }
    assert_eq!(folder.read("m"), before);
}
