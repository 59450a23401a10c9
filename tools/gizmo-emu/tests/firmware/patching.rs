//! The later effects, scenes and knobs, on the Mega.

use gizmo_device::catalog;
use gizmo_device::image::{Image as Memory, Scene};
use gizmo_emu::measure::{self, Steadiness};
use gizmo_emu::{Board, Button, Emulator, Image, Player, ms, us};

use crate::effects::{EFFECTS, GO, build_chain};
use crate::playing::*;
use crate::{assert_sound, power_cycle};

// In the root menu, and then in that of the scenes.
const SCENES: usize = 11;
const SAVE: usize = 1;
// In the list of effects.
const ZONE: usize = 10;
const ARP: usize = 11;
const CHORDS: usize = 12;
const EUCLID: usize = 13;
const VELOCITY: usize = 16;
const HOLD: usize = 17;
const MAP: usize = 18;
const LFO: usize = 19;
const GENERATE: usize = 3;

/// Sets each by its NRPN, on channel 16.
fn turn_knobs(gizmo: &mut dyn Player, settings: &[(&str, u8)]) {
    for &(key, value) in settings {
        let number = catalog::key(key).unwrap().nrpns()[0];
        gizmo.midi(&[0xBF, 99, (number / 128) as u8, 98, (number % 128) as u8, 6, 0, 38, value]);
        gizmo.wait(ms(10));
    }
}

pub fn stepping(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", CONSUME);
    gizmo.set_option("CONTROL MIDI", 16);
    build_chain(gizmo, EFFECTS, &[ZONE, CHORDS, ARP, VELOCITY]);
    gizmo.choose(GO);
    turn_knobs(gizmo, &[("velocity.curve", 1), ("arp.velocity", 0), ("chord.size", 4)]);
    turn_knobs(gizmo, &[("arp.velocity", 50), ("arp.rhythm", 1), ("euclid.hits", 7)]);
    start(gizmo);
    keys(gizmo, &[50, 72], 90);
    // The later orders but the walk, which is random.
    for order in [16, 17, 18, 20, 21] {
        turn_knobs(gizmo, &[("arp.pattern", order)]);
        steps(gizmo, 7);
    }
    keys(gizmo, &[50, 72], 0);
    steps(gizmo, 2);
}

pub fn controls(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", CONSUME);
    gizmo.set_option("CONTROL MIDI", 16);
    build_chain(gizmo, EFFECTS, &[HOLD, EUCLID, MAP, LFO]);
    gizmo.choose(GO);
    turn_knobs(gizmo, &[("hold.mode", 1), ("map1.from", 3), ("map1.to", 3), ("map1.low", 100)]);
    turn_knobs(gizmo, &[("map1.high", 9), ("lfo.period", 9)]);
    start(gizmo);
    keys(gizmo, &C_MAJOR, 90);
    keys(gizmo, &C_MAJOR, 0);
    for shape in 0..4 {
        turn_knobs(gizmo, &[("lfo.shape", shape)]);
        gizmo.midi(&[0xD0, 42 * shape]);
        gizmo.wait(ms(10));
        steps(gizmo, 4);
    }
}

#[test]
fn a_split_arpeggio_is_set_up_on_the_panel_and_a_program_change_swaps_it_in_mid_phrase() {
    let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
    gizmo.set_option("CLOCK", GENERATE);
    gizmo.set_option("CONTROL MIDI", 16);
    for chain in [[ZONE, ARP], [CHORDS, 0]] {
        build_chain(gizmo, EFFECTS, &chain);
        gizmo.choose(GO);
        (0..2).for_each(|_| gizmo.press(Button::Back));
        [SCENES, SAVE].into_iter().for_each(|position| gizmo.choose(position));
        gizmo.press(Button::Select);
        gizmo.wait(ms(500));
        gizmo.press(Button::Back);
    }
    power_cycle(gizmo);
    gizmo.boot();

    let since = gizmo.now();
    gizmo.midi(&[0xCF, 0]);
    gizmo.wait(ms(50));
    keys(gizmo, &[48, 52, 55, 72], 100);
    gizmo.wait(ms(600));
    let (lead, left): (Vec<_>, Vec<_>) = pitches(gizmo, since).iter().partition(|&&key| key == 72);
    assert_eq!((&lead[..], &left[..4]), (&[72][..], &[48, 52, 55, 48][..]));

    gizmo.midi(&[0xCF, 1, 0x90, 62, 100]);
    gizmo.wait(ms(50));
    assert_eq!(sounding(gizmo), [(1, 62), (1, 65), (1, 69)]);
    gizmo.wait(ms(500));
    assert!(Steadiness::of(&gizmo.log().output.clocks(since), 24 * 120).jitter <= us(50));
    assert_eq!(gizmo.log().eeprom_writes.len(), 0);
    assert_sound(gizmo);
}

#[test]
fn a_scene_with_a_full_sequence_is_recalled_within_50_ms() {
    let mut memory = Memory::blank(gizmo_device::EepromSize::Mega);
    memory.set("control", "16").unwrap();
    memory.write(gizmo_device::image::Record::Slot(0), &[1; 388]).unwrap();
    for number in 0..3 {
        let mut scene = Scene::default();
        (scene.app, scene.slot) = (Some("sequencer".into()), Some(0));
        scene.settings.push(("out".into(), (number + 2).to_string()));
        scene.settings.push(("effects.chain".into(), "arp,echo,hold,lfo".into()));
        memory.write_scene(number, &scene).unwrap();
    }
    let gizmo = &mut Emulator::with_eeprom(&Image::release(Board::Mega), memory.as_bytes());
    gizmo.boot();
    for number in [2, 0, 1] {
        // The key is heard as soon as the scene is there to play it.
        let since = gizmo.now();
        gizmo.midi(&[0xCF, number, 0x90, 60, 100, 60, 0]);
        gizmo.wait(ms(100));
        let answers = gizmo.log().output.messages(since);
        let key = answers.iter().find(|it| it.message.to_bytes()[..2] == [0x91 + number, 60]);
        let delay = key.expect("the key leaves on the scene's channel").end - since;
        println!("scene {number}: {delay:?}");
        assert!(delay < ms(50));
    }
    assert_sound(gizmo);
}

#[test]
fn the_heaviest_chains_after_twelve_tracks_leave_256_bytes_of_ram() {
    for chain in measure::HEAVY_CHAINS {
        let spare = measure::ram_left_by(&chain);
        println!("{chain:?}: {spare} B");
        assert!(spare >= 256, "{chain:?} leaves {spare} B");
    }
}

#[test]
fn a_filter_that_takes_other_messages_adds_little_to_a_passing_note() {
    let thru = measure::notes_past_a_filter(gizmo_emu::Machine::Mega, ms(3000));
    assert!(thru.delivery.is_whole() && thru.delay.p99 <= us(400), "{}", thru.delay);
}
