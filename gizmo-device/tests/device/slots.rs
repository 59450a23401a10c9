//! The slots: the chooser, saving in the background, power cuts and damage.

use gizmo_apps::sequencer::{Layout, Sequence, Step};
use gizmo_device::EepromSize;
use gizmo_device::sim::LaunchError::Refused;
use gizmo_device::sim::{Cable, Simulator, Warning};
use gizmo_storage::{Job, Outcome, Store};
use gizmo_ui::Button::{Back, Middle, Select};
use midi_wire::{Note, U7};

use crate::player::Player;
use crate::recorder::record_two_notes;

const FIRST_SLOT: u8 = 11;
const RECORDING: &[u8] = &[6, 1, 1, 0, 70, 100, 6, 0x80 + 70];

pub fn one_note(layout: Layout, key: u8) -> Sequence {
    let mut sequence = Sequence::new(layout);
    sequence.set_step(0, 0, Step::note(Note::masked(key), U7::masked(100)));
    sequence
}

/// Every step has a note, and hardly a byte is the same for another `seed`.
pub fn filled(layout: Layout, seed: u8) -> Sequence {
    let mut sequence = Sequence::new(layout);
    for index in 0..192_u8 {
        let value = index.wrapping_add(seed.wrapping_mul(85)) % 127 + 1;
        let step = Step::note(Note::masked(value), U7::masked(value));
        sequence.set_step(index / layout.steps(), index % layout.steps(), step);
    }
    sequence
}

/// A memory of `size` bytes with these in its first slots.
pub fn memory_with(size: usize, slots: &[&[u8]]) -> Vec<u8> {
    let mut memory = vec![0xFF; size];
    let mut store = Store::open(EepromSize::from_bytes(size).unwrap().layout(), &mut memory[..]);
    for (record, bytes) in (FIRST_SLOT..).zip(slots) {
        let outcome = store.run(Job::Save(record), &mut memory[..], &mut bytes.to_vec());
        assert_eq!(outcome, Outcome::Written);
    }
    memory
}

/// What the first slots hold after a power-up.
fn stored<const N: usize>(memory: &[u8]) -> [Option<Sequence>; N] {
    let memory = &mut memory.to_vec()[..];
    let mut store = Store::open(EepromSize::from_bytes(memory.len()).unwrap().layout(), memory);
    std::array::from_fn(|slot| {
        let mut bytes = [0; 388];
        let outcome = store.run(Job::Load(FIRST_SLOT + slot as u8), memory, &mut bytes);
        assert_ne!(outcome, Outcome::Damaged, "slot {slot}");
        Sequence::from_bytes(bytes)
    })
}

fn editing_slot_0(memory: &[u8]) -> Player {
    let mut player = Player::with_memory(memory);
    player.choose(&["STEP SEQUENCER"]).press(Select);
    player
}

/// From the slot that the chooser opens on, moves on `by` and agrees to replace what is there.
/// Stops at the instant when Select is let go.
fn begin_save(player: &mut Player, by: usize) -> &mut Player {
    player.hold(&[Select]).choose(&["SAVE"]);
    (0..by).for_each(|_| _ = player.press(Middle));
    if by > 0 && !player.shown().ends_with("empty") {
        player.press(Select);
    }
    player.gizmo.set_button(Select, true);
    player.wait(60).gizmo.set_button(Select, false);
    player
}

#[test]
fn the_chooser_says_what_each_slot_holds() {
    let sequence = one_note(Layout::Steps24, 60);
    let mut memory = memory_with(4096, &[sequence.as_bytes(), RECORDING, RECORDING, &[15, 1]]);
    memory[577 + 2 * 391 + 5] ^= 0x10;
    let mut player = Player::with_memory(&memory);
    assert_eq!(player.gizmo.warnings(), [Warning::DamagedSlot(2)]);
    let items = player.press(Back).choose(&["STEP SEQUENCER"]).items();
    let contents: Vec<_> = items.iter().map(|item| item.rsplit(": ").next().unwrap()).collect();
    assert_eq!(
        contents[..5],
        ["a sequence", "a recording", "damaged", "of an unknown kind", "empty"]
    );
    assert_eq!(contents[9..], ["new"]);

    let mut letter = || player.picture()[..5].iter().map(|row| &row[4..7]).collect::<String>();
    assert!(letter().contains('#'), "its own kind is steady");
    let picture = player.press(Middle).picture();
    assert!(picture[0][4..7].contains('*') && picture[4].starts_with("###"), "{picture:#?}");

    assert_eq!(player.press(Middle).press(Select).shown(), "DAMAGED");
    assert_eq!(player.press(Back).shown(), "load slot 0: a sequence");
    assert_eq!(player.press(Select).start().wait(2000).notes(), [60]);
    for (slot, why) in [(1, "A RECORDING"), (2, "DAMAGED"), (4, "EMPTY")] {
        let refusal = player.gizmo.launch("sequencer", Some(slot));
        assert_eq!(refusal, Err(Refused(why.into())));
    }
    assert_eq!(player.wait(4000).notes(), []);
    assert_eq!(player.gizmo.eeprom(), memory);
}

#[test]
fn the_other_applications_slot_opens_as_new() {
    let memory = memory_with(1024, &[RECORDING, one_note(Layout::Steps16, 60).as_bytes()]);
    assert_eq!(editing_slot_0(&memory).items()[..5], ["16", "24", "32", "48", "64"]);
    assert_eq!(editing_slot_0(&memory).press(Select).start().wait(2000).bytes(), []);
    let mut player = Player::with_memory(&memory);
    assert_eq!(player.choose(&["RECORDER"]).items().len(), 3, "an Uno has two slots");
    assert_eq!(player.press(Middle).press(Select).shown(), "recorder stopped: 0 notes");
}

#[test]
fn a_save_disturbs_nothing_and_takes_none_of_the_edits_made_meanwhile() {
    let (old, new) = (filled(Layout::Steps64, 1), filled(Layout::Steps64, 2));
    let memory = memory_with(4096, &[new.as_bytes(), old.as_bytes()]);
    let [quiet, saving] = [Back, Select].map(|button| {
        let mut player = Player::of(Simulator::boot(memory.clone(), Cable::Real, 0).unwrap());
        player.set("clock=generate").gizmo.launch("sequencer", Some(0)).unwrap();
        player.hold(&[Select]).choose(&["SAVE"]).press(Middle).press(Select).press(button);
        if button == Back {
            assert!(player.press(Back).press(Back).shown().starts_with("sequence "));
        } else {
            assert!(player.wait(400).gizmo.is_busy() && player.shown().starts_with("sequence "));
        }
        (0..60).for_each(|n| _ = player.keys(&[n]).midi(&[0x95, n, 1, n, 0]));
        (player.wait(2000).heard(), player.gizmo.eeprom().to_vec())
    });
    assert!(quiet.0 == saving.0);
    assert_eq!(stored(&saving.1), [Some(new.clone()), Some(new)]);
}

#[test]
fn saves_queue_and_outlive_the_application() {
    let (old, new) = (filled(Layout::Steps16, 1), filled(Layout::Steps16, 2));
    let mut player = editing_slot_0(&memory_with(4096, &[new.as_bytes(), old.as_bytes()]));
    player.hold(&[Select]).turn(gizmo_device::Side::Left, 635).press(Select).press(Middle);
    player
        .press(Select)
        .press(Select)
        .keys(&[5])
        .hold(&[Select])
        .turn(gizmo_device::Side::Left, 645);
    player.press(Select).turn(gizmo_device::Side::Left, 0).press(Select);
    assert_eq!(player.press(Select).keys(&[6]).shown(), "waiting for the memory");
    player.gizmo.launch("sequencer", Some(0)).unwrap();
    assert_eq!(player.start().gizmo.warnings(), []);

    let mut edited = new.clone();
    edited.set_step(0, 0, Step::note(Note::masked(5), U7::masked(100)));
    assert_eq!(stored(player.gizmo.eeprom()), [Some(edited), Some(new)]);
}

/// Nine slots that differ throughout, and use every byte.
fn full_slots() -> [Sequence; 9] {
    let mut slots = std::array::from_fn(|slot| filled(Layout::Steps16, slot as u8));
    slots.iter_mut().for_each(|sequence| sequence.set_next_slot(Some(8)));
    slots
}

/// A Mega's memory whose options and arpeggios leave the journal no room either.
fn crammed(slots: &[&[u8]]) -> Vec<u8> {
    let mut memory = memory_with(4096, slots);
    let mut store = Store::open(EepromSize::Mega.layout(), &mut memory[..]);
    (1..=10).for_each(|record| _ = store.run(Job::Save(record), &mut memory[..], &mut [1; 18]));
    let mut options = [0; 128];
    options[127] = 0x80;
    store.run(Job::Save(0), &mut memory[..], &mut options);
    memory
}

#[test]
fn a_refused_save_is_not_mixed_up_with_the_one_behind_it() {
    let long = [&[6, 1, 72][..], &[1, 70, 100, 0, 0x80 + 70].repeat(72)].concat();
    let slots = full_slots();
    let mut slots = slots.each_ref().map(|slot| &slot.as_bytes()[..]);
    slots[0] = &long;
    let mut player = Player::with_memory(&crammed(&slots));
    player.choose(&["RECORDER"]).press(Select).press(Select).press(Middle).press(Select);
    assert_eq!(player.press(Select).press(Select).press(Select).shown(), "waiting for the memory");
    assert!(player.wait(2000).shown().starts_with("FULL"));
    let mut again = player.hold(&[Select]).power_cycled();
    again.gizmo.launch("recorder", Some(1)).unwrap();
    assert_eq!(again.wait(1900).notes(), [70; 72]);
}

#[test]
fn with_no_room_for_the_journal_the_player_decides() {
    let slots = full_slots();
    let memory = crammed(&slots.each_ref().map(|slot| &slot.as_bytes()[..]));
    for agrees in [false, true] {
        let mut player = editing_slot_0(&memory);
        assert_eq!(begin_save(&mut player, 1).wait(3000).shown(), "FULL: HOLD SELECT TO OVERWRITE");
        if agrees { player.hold(&[Select]) } else { player.press(Back) }.wait(3000);
        let mut expected = slots.clone().map(Some);
        expected[1] = Some(slots[usize::from(!agrees)].clone());
        assert_eq!(stored(player.gizmo.eeprom()), expected);
        if !agrees {
            assert_eq!(player.shown(), "NOT SAVED");
            assert!(player.press(Middle).shown().ends_with("step 1 of 16"), "no rest was entered");
        }
        assert!(player.shown().starts_with("sequence "));
    }
}

/// Cuts the power at each write of the save that has begun, leaving each of `values` in that byte.
fn cut_everywhere(player: &mut Player, old: &[u8], values: &[u8]) {
    let (mut before, mut cuts) = (old.to_vec(), Vec::new());
    for _ in 0..4000 {
        let after = player.gizmo.eeprom();
        let changed = Vec::from_iter((0..after.len()).filter(|&at| after[at] != before[at]));
        if let [address] = changed[..] {
            cuts.push((std::mem::replace(&mut before, after.to_vec()), address));
        }
        assert!(changed.len() <= 1);
        if !player.wait(1).gizmo.is_busy() && before == player.gizmo.eeprom() {
            break;
        }
    }
    let (old, new) = (stored::<2>(old), stored::<2>(&before));
    assert!(old != new && cuts.len() > 20);
    for (mut memory, address) in cuts {
        for &value in values {
            memory[address] = value;
            let found = stored::<2>(&memory);
            assert!(found == old || found == new, "{value:02X} at {address}");
        }
        assert_eq!(Player::with_memory(&memory).gizmo.warnings(), []);
    }
}

#[test]
fn a_cut_at_any_byte_with_any_value_leaves_all_old_or_all_new() {
    let tune = one_note(Layout::Steps16, 36);
    for size in [1024, 4096] {
        let memory = memory_with(size, &[tune.as_bytes()]);
        for slot in [0, 1] {
            let mut player = editing_slot_0(&memory);
            begin_save(player.keys(&Vec::from_iter(72..88)), slot);
            cut_everywhere(&mut player, &memory, &Vec::from_iter(0..=255));
        }
    }
}

#[test]
fn so_does_a_cut_in_the_longest_save() {
    let (old, new) = (filled(Layout::Steps16, 1), filled(Layout::Steps32, 2));
    let memory = memory_with(4096, &[new.as_bytes(), old.as_bytes()]);
    cut_everywhere(begin_save(&mut editing_slot_0(&memory), 1), &memory, &[0, 0x5A, 0xFF]);
}

#[test]
fn an_unos_memory_refuses_what_it_would_cut_short() {
    let mut player = editing_slot_0(&[0xFF; 1024]);
    player.press(Select).menu(&["TYPE", "PC"]);
    assert_eq!(begin_save(&mut player, 0).wait(2000).shown(), "TOO BIG FOR AN UNO");
    assert_eq!(player.gizmo.eeprom_writes(), 0);
}

/// Version 1 of the stored format, which every later version must still open.
const IMAGE: &[u8] = include_bytes!("../mega-v1.eeprom");

#[test]
fn the_checked_in_image_opens() {
    let mut player = Player::with_memory(IMAGE);
    assert_eq!((player.gizmo.warnings(), player.get("brightness")), (vec![], "9".into()));
    player.gizmo.launch("sequencer", Some(0)).unwrap();
    let first_beat = [0xB9, 74, 99, 0x90, 60, 50, 0x80, 60, 64, 0x90, 67, 50, 0x80, 67, 64];
    assert_eq!(player.wait(1000).bytes(), first_beat);

    let mut player = Player::with_memory(IMAGE);
    player.gizmo.launch("recorder", Some(1)).unwrap();
    assert_eq!(player.wait(3000).timed_notes(), [(500, 60), (2020, 64)]);

    let mut player = Player::with_memory(IMAGE);
    player.set("arp.pattern=0").launch("arp").midi(&[0x90, 50, 9, 55, 9]);
    assert_eq!(player.wait(300).notes(), [50, 55, 55]);
}

#[test]
fn the_device_still_writes_that_image() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "BRIGHTNESS", "brightness 9"]).press(Back);
    crate::arp::create(&mut player, &[60, 64, 64]).hold(&[Select]).press(Select).wait(500);
    player.launch("sequencer").keys(&[60]).hold(&[Middle]).press(Middle).keys(&[67]);
    player.menu(&["FADER", "4"]).menu(&["PERFORMANCE", "REPEAT SEQUENCE", "8"]).track(1);
    player.menu(&["TYPE", "CC", "74"]).menu(&["OUT MIDI", "10"]).midi(&[0xB0, 74, 99]);
    begin_save(player.press(Middle), 0).wait(2000);
    record_two_notes(player.launch("recorder")).press(Select).press(Select).wait(500);
    assert!(player.gizmo.eeprom() == IMAGE);
}
