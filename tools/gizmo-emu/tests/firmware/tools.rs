//! The gauge and the controller.

use gizmo_device::catalog;
use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, ms};

use crate::assert_sound;
use crate::same_as_host::Host;

/// Positions in the controller's menu, and in its list of types.
const GO: usize = 0;
const LEFT_KNOB: usize = 1;
const MIDDLE_BUTTON: usize = 3;
const RIGHT_BUTTON: usize = 4;
const WAVE: usize = 5;
const RANDOM: usize = 6;
const CC: usize = 1;
const NRPN: usize = 2;
const PC: usize = 4;

fn open(gizmo: &mut dyn Player, app: &str) {
    gizmo.choose(catalog::apps().position(|name| name == app).unwrap());
}

/// Runs a test on each image and the host, both at the root menu.
fn beside_the_host(test: impl Fn(&mut Emulator, &mut Host)) {
    for image in crate::BOARDS.map(Image::release) {
        println!("On the {:?}", image.board());
        let (mut gizmo, mut host) = (Emulator::new(&image), Host::new());
        gizmo.boot();
        host.boot();
        test(&mut gizmo, &mut host);
        assert_sound(&gizmo);
    }
}

#[test]
fn the_gauge_shows_what_it_does_on_the_host() {
    let messages: [&[u8]; 12] = [
        &[0x90, 70, 100],
        &[0xA0, 3, 9],
        &[0x80, 70, 64],
        &[0xB0, 74, 64],
        &[0xB0, 1, 127, 33, 5],
        &[0xB0, 99, 2, 98, 44, 96, 1],
        &[0xC0, 12],
        &[0xD0, 0],
        &[0xE0, 0, 0],
        &[0xF0, 0x7D, 0xF7],
        &[0xF8, 0xF1, 0],
        &[0xFC],
    ];
    beside_the_host(|gizmo, host| {
        let mut compare = |play: &dyn Fn(&mut dyn Player)| {
            play(gizmo);
            play(host);
            // The footers differ in the application's number, and in the phase of the beat.
            let [shown, expected] = [gizmo.screen().to_string(), host.0.screen().to_string()];
            assert!(shown[..127] == expected[..127], "\n{shown}\nshould be\n\n{expected}");
        };
        compare(&|gizmo| open(gizmo, "gauge"));
        for bytes in messages {
            // At rest, and half-way between two columns of the scrolling.
            compare(&|gizmo| {
                gizmo.midi(bytes);
                gizmo.wait(ms(40));
            });
            if bytes[0] == 0xB0 {
                (0..4).for_each(|_| compare(&|gizmo| gizmo.wait(ms(1008))));
            }
        }
        compare(&|gizmo| {
            gizmo.press(Button::Middle);
            crate::playing::steps(gizmo, 25);
        });
    });
}

#[test]
fn the_controller_sends_what_it_does_on_the_host() {
    beside_the_host(|gizmo, host| {
        knobs_and_buttons(gizmo);
        knobs_and_buttons(host);
        let expected: Vec<_> = host.0.drain_output().map(|(_, byte)| byte).collect();
        assert_eq!(gizmo.log().output.bytes(ms(0)), expected);
        assert!(expected.ends_with(&[0xB0, 99, 0, 98, 2, 96, 1, 0xC0, 3]), "{expected:02X?}");
    });
}

/// A real pot settles in steps that depend on when it is read, so the knob is turned by remote.
pub fn knobs_and_buttons(gizmo: &mut dyn Player) {
    gizmo.set_option("CONTROL MIDI", 2);
    open(gizmo, "controller");
    for position in [LEFT_KNOB, CC, 1, MIDDLE_BUTTON, PC, 4, 0, RIGHT_BUTTON, NRPN, 2, 6] {
        gizmo.choose(position);
    }
    gizmo.choose_last();
    gizmo.choose(GO);
    for value in [0, 64, 127] {
        gizmo.midi(&[0xB1, 99, 0, 98, 0, 6, value, 38, 127 - value]);
        gizmo.wait(ms(30));
    }
    [Button::Select, Button::Select, Button::Middle].into_iter().for_each(|b| gizmo.press(b));
}

/// Rises by three in a quarter of a second, for each of two keys.
pub fn wave_envelope(gizmo: &mut dyn Player) {
    open(gizmo, "controller");
    // CONTROL; ENVELOPE with 1 LENGTH and 2 VALUE; GO.
    [WAVE, 1, PC, 2, 1, 4, 2, 3].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.press(Button::Back);
    gizmo.choose(GO);
    for _ in 0..2 {
        gizmo.midi(&[0x90, 60, 100]);
        gizmo.wait(ms(400));
        gizmo.midi(&[0x90, 60, 0]);
    }
}

/// Chance differs from board to board, so the LFO is held to its rules instead of to the host.
#[test]
fn the_random_lfo_keeps_to_its_range_and_length_on_the_mega() {
    let mut gizmo = Emulator::booted(&Image::release(Board::Mega));
    open(&mut gizmo, "controller");
    // CONTROL, BEND; MODE, SH FREE; RANGE, 2; LENGTH, 3; GO.
    [RANDOM, 1, 5, 2, 7, 3, 1, 5, 3, GO].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.wait(ms(3000));
    let bends = gizmo.log().output.messages(ms(0));
    assert!(bends.len() >= 48);
    for two in bends.windows(2).skip(1) {
        let [from, to] = [0, 1].map(|n| two[n].message.to_bytes()[2]);
        let beats = (two[1].start - bends[1].start).as_secs_f64() / 0.0625;
        assert!(from.abs_diff(to) <= 2 && (beats - beats.round()).abs() < 0.02, "{two:?}");
    }
    gizmo.turn(Pot::Left, 1023);
    let since = gizmo.now();
    gizmo.wait(ms(500));
    assert_eq!(gizmo.log().output.bytes(since), []);
    assert_sound(&gizmo);
}
