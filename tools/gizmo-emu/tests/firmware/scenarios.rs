//! Performances that must give the same bytes on every board as on the host. Each application has
//! at least one.
//!
//! A scenario starts at the root menu of a new Gizmo. The boards' internal clocks are out of phase
//! with the host's, and their random numbers differ, so a scenario sends its own clock and uses
//! nothing random. Work takes no time on the host, so two sources that send at one instant may
//! take turns differently there.

use gizmo_emu::{Board, Button, Player, Pot, ms};
use midi_wire::status;

use crate::BOARDS;
use crate::playing::*;

pub struct Scenario {
    pub name: &'static str,
    pub boards: &'static [Board],
    pub play: fn(&mut dyn Player),
}

const MEGA: &[Board] = &[Board::Mega];

pub const SCENARIOS: &[Scenario] = &[
    Scenario { name: "every kind of message", boards: &BOARDS, play: every_kind_of_message },
    Scenario { name: "noise", boards: &BOARDS, play: noise },
    Scenario { name: "bypass", boards: &BOARDS, play: bypass },
    Scenario { name: "arpeggio presets", boards: &BOARDS, play: arpeggio_presets },
    Scenario { name: "arpeggio options", boards: &BOARDS, play: arpeggio_options },
    Scenario { name: "late and changing chords", boards: &BOARDS, play: late_and_changing_chords },
    Scenario { name: "arpeggio under a slow SysEx", boards: &BOARDS, play: slow_sysex },
    Scenario { name: "pedals and releases", boards: MEGA, play: expression },
    Scenario { name: "panics", boards: &BOARDS, play: panics },
    Scenario { name: "song position", boards: &BOARDS, play: song_position },
    Scenario { name: "a slot that is asked about", boards: &BOARDS, play: replacing_a_slot },
    Scenario { name: "saved arpeggio", boards: &BOARDS, play: saved_arpeggio },
    Scenario { name: "transpose, volume and divide", boards: MEGA, play: mega_options },
    Scenario { name: "saved sequence", boards: &BOARDS, play: saved_sequence },
    Scenario { name: "saved recording", boards: &BOARDS, play: saved_recording },
    Scenario { name: "wave envelope", boards: MEGA, play: crate::tools::wave_envelope },
    Scenario { name: "splitter", boards: MEGA, play: crate::routing::split },
    Scenario { name: "thru", boards: MEGA, play: crate::routing::thru },
    Scenario { name: "synth helpers", boards: MEGA, play: crate::routing::synths },
    Scenario { name: "measure counter", boards: MEGA, play: crate::routing::measure },
    Scenario { name: "effects on keys", boards: MEGA, play: crate::effects::on_keys },
    Scenario {
        name: "looped and echoed arpeggio",
        boards: MEGA,
        play: crate::effects::after_arpeggio,
    },
    Scenario { name: "chains that step", boards: MEGA, play: crate::patching::stepping },
    Scenario { name: "chains of controls", boards: MEGA, play: crate::patching::controls },
];

fn every_kind_of_message(gizmo: &mut dyn Player) {
    for channel in [0, 9] {
        for kind in (status::NOTE_OFF..status::SYSEX_START).step_by(16).rev() {
            gizmo.midi(&[kind | channel, 60, 100, 61, 0]);
        }
    }
    gizmo.midi(&[
        0xF0, 0x7D, 1, 0xF8, 2, 0xF7, 0xF1, 5, 0xF2, 1, 2, 0xF3, 4, 0xF6, 0xFA, 0xFC, 0xFF,
    ]);
    gizmo.wait(ms(50));
}

fn noise(gizmo: &mut dyn Player) {
    let mut chance = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let byte = if chance.u8(..3) == 0 { chance.u8(0x80..) } else { chance.u8(..0x80) };
        gizmo.midi(&[byte]);
        gizmo.wait(ms(2));
    }
}

fn bypass(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    arpeggiate(gizmo, UP);
    for _ in 0..2 {
        gizmo.hold(Button::Back);
        phrase(gizmo, &C_MAJOR, 3);
    }
}

/// Plays a chord for so many steps, from Start to Stop.
fn phrase(gizmo: &mut dyn Player, chord: &[u8], count: usize) {
    keys(gizmo, chord, 90);
    start(gizmo);
    steps(gizmo, count);
    keys(gizmo, chord, 0);
    steps(gizmo, 1);
    gizmo.midi(&[status::STOP]);
    gizmo.wait(ms(10));
}

fn arpeggio_presets(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    gizmo.choose(ARPEGGIATOR);
    for pattern in [UP, DOWN, UP_DOWN, ASSIGN, CHORD] {
        gizmo.choose(pattern);
        phrase(gizmo, &[67, 0, 127, 64], 7);
        gizmo.press(Button::Back);
    }
}

fn arpeggio_options(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    gizmo.set_option("OUT MIDI", 3);
    arpeggiate(gizmo, UP_DOWN);
    // OCTAVES, 2.
    gizmo.hold(Button::Select);
    gizmo.choose(0);
    gizmo.choose(2);
    gizmo.midi(&[0xB0, 64, 127, 0xE0, 0, 80, 0xC0, 5]);
    phrase(gizmo, &C_MAJOR, 18);
    gizmo.midi(&[0xB0, 64, 0, status::CONTINUE]);
    gizmo.wait(ms(10));
    steps(gizmo, 2);
}

fn late_and_changing_chords(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    arpeggiate(gizmo, UP);
    gizmo.midi(&[status::START]);
    for change in [&[0x90, 60, 100, 64, 100, 67, 100][..], &[64, 0], &[55, 100], &[55, 0, 60, 0]] {
        gizmo.midi(&[status::CLOCK]);
        gizmo.wait(ms(10));
        gizmo.midi(change);
        gizmo.wait(ms(10));
        pulses(gizmo, 17);
    }
    gizmo.midi(&[status::STOP]);
}

fn slow_sysex(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", CONSUME);
    arpeggiate(gizmo, UP);
    keys(gizmo, &C_MAJOR, 90);
    start(gizmo);
    for byte in [0xF0, 0x7D, 1, 2, 0xF7] {
        pulses(gizmo, 7);
        gizmo.midi(&[byte]);
        gizmo.wait(ms(5));
    }
    gizmo.midi(&[status::STOP]);
}

fn expression(gizmo: &mut dyn Player) {
    // STEP SEQUENCER, a new one, of 16 steps.
    [1, 0, 0].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.midi(&[0xB0, 64, 127, 0xE0, 0, 80, 0x90, 60, 100, 0x80, 60, 17, 0xB0, 64, 0]);
}

fn panics(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", CONSUME);
    arpeggiate(gizmo, UP);
    gizmo.press(Button::Middle);
    keys(gizmo, &C_MAJOR, 90);
    start(gizmo);
    for mode in [123, 120] {
        pulses(gizmo, 8);
        gizmo.midi(&[0xB0, mode, 0]);
        gizmo.wait(ms(5));
    }
    steps(gizmo, 2);
}

fn song_position(gizmo: &mut dyn Player) {
    for mode in [USE, CONSUME] {
        gizmo.set_option("CLOCK", mode);
        gizmo.midi(&[status::STOP, 0xF2, 16, 0, status::CONTINUE]);
    }
}

fn replacing_a_slot(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    let save = if gizmo.board() == Board::Mega { 12 } else { 6 };
    for (key, answer) in [(60, None), (62, Some(Button::Back)), (64, Some(Button::Select))] {
        [1, 0, 0].into_iter().for_each(|position| gizmo.choose(position));
        keys(gizmo, &[key], 90);
        keys(gizmo, &[key], 0);
        gizmo.hold(Button::Select);
        [save, 0].into_iter().for_each(|position| gizmo.choose(position));
        answer.into_iter().for_each(|button| gizmo.press(button));
        gizmo.wait(ms(1500));
        (0..5).for_each(|_| gizmo.press(Button::Back));
        gizmo.choose(1);
        (0..2).for_each(|_| gizmo.press(Button::Select));
        phrase(gizmo, &[], 1);
        (0..2).for_each(|_| gizmo.press(Button::Back));
    }
}

fn saved_arpeggio(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    enter_the_manuals_pattern(gizmo);
    gizmo.press(Button::Select);
    gizmo.choose(FIRST_SAVED);
    phrase(gizmo, &C_MAJOR, 9);
}

fn mega_options(gizmo: &mut dyn Player) {
    for (option, position) in [("CLOCK", USE), ("TRANSPOSE", 2), ("VOLUME", 1), ("DIVIDE", 2)] {
        gizmo.set_option(option, position);
    }
    arpeggiate(gizmo, UP);
    phrase(gizmo, &[24, 90, 100], 6);
}

/// Leaves the sequencer or the recorder, and loads slot 0 again.
fn reload(gizmo: &mut dyn Player) {
    for button in [Button::Back, Button::Back, Button::Select, Button::Select] {
        gizmo.wait(ms(300));
        gizmo.press(button);
    }
}

fn saved_sequence(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    // STEP SEQUENCER, a new one, of 24 steps.
    [1, 0, 1].into_iter().for_each(|position| gizmo.choose(position));
    for (track, chord) in [(0, [0, 127, 60]), (1023, C_MAJOR)] {
        gizmo.turn(Pot::Left, track);
        for key in chord {
            keys(gizmo, &[key], key | 9);
            keys(gizmo, &[key], 0);
        }
        gizmo.hold(Button::Middle);
    }
    // FADER 3, and then SAVE.
    gizmo.hold(Button::Select);
    let save = if gizmo.board() == Board::Mega { 12 } else { 6 };
    [5, 3, save, 0].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.wait(ms(1500));
    reload(gizmo);
    phrase(gizmo, &[], 26);
}

fn saved_recording(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    // RECORDER, a new one.
    [2, 0].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.hold(Button::Middle);
    start(gizmo);
    steps(gizmo, 15);
    for key in [0, 64, 127] {
        keys(gizmo, &[key], key | 9);
        steps(gizmo, 2);
        keys(gizmo, &[key], 0);
    }
    gizmo.press(Button::Select);
    gizmo.press(Button::Select);
    reload(gizmo);
    gizmo.press(Button::Middle);
    phrase(gizmo, &[], 18);
}
