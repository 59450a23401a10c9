//! The drum sequencer on the Mega. The notes expected are those that version 11 of the original plays.

use std::time::Duration;

use gizmo_emu::Button::{Back, Middle, Select};
use gizmo_emu::measure::{self, Drums, Music};
use gizmo_emu::{Board, Emulator, Image, Player, Pot, ms, us};
use midi_wire::Message;

use crate::assert_sound;
use crate::playing::sounding;

const STEP: Duration = ms(125);
// In the list of layouts: its place, and its groups and tracks.
const EIGHT_STEPS: (usize, u16, u16) = (0, 10, 20);
const SIXTEEN_STEPS: (usize, u16, u16) = (5, 11, 12);
const THIRTY_TWO_STEPS: (usize, u16, u16) = (9, 6, 12);
// In the menu.
const GROUP: usize = 4;
const CHAIN: usize = 5;
const PERFORMANCE: usize = 6;

struct Drummer {
    gizmo: Emulator,
    groups: u16,
    tracks: u16,
    started: Duration,
}

impl Drummer {
    fn new((layout, groups, tracks): (usize, u16, u16)) -> Self {
        let mut gizmo = Emulator::booted(&Image::release(Board::Mega));
        gizmo.begin_drums(layout);
        Self { gizmo, groups, tracks, started: ms(0) }
    }

    fn pick(&mut self, place: u16, count: u16) -> &mut Self {
        self.gizmo.pick(place - 1, count);
        self
    }

    /// Toggles steps of a track. All count from 1.
    fn row(&mut self, track: u16, steps: &[u8]) -> &mut Self {
        self.pick(track, self.tracks).toggle(steps)
    }

    fn toggle(&mut self, steps: &[u8]) -> &mut Self {
        steps.iter().for_each(|step| self.gizmo.toggle_step(step - 1));
        self
    }

    fn key(&mut self, key: u8) -> &mut Self {
        self.gizmo.tap(key);
        self
    }

    fn right_pot(&mut self, position: u16) -> &mut Self {
        self.gizmo.turn(Pot::Right, position);
        self
    }

    fn group(&mut self, group: u16) -> &mut Self {
        let groups = self.groups;
        self.right_pot(1023).pick(group, groups).right_pot(300)
    }

    fn menu(&mut self, positions: &[usize]) -> &mut Self {
        self.gizmo.hold(Select);
        self.choose(positions)
    }

    fn choose(&mut self, positions: &[usize]) -> &mut Self {
        positions.iter().for_each(|&position| self.gizmo.choose(position));
        self
    }

    fn press(&mut self, buttons: &[gizmo_emu::Button]) -> &mut Self {
        buttons.iter().for_each(|&button| self.gizmo.press(button));
        self
    }

    fn hold_both(&mut self) -> &mut Self {
        self.gizmo.hold_both();
        self
    }

    fn start(&mut self) -> &mut Self {
        self.started = self.gizmo.now() + ms(60);
        self.press(&[Select])
    }

    fn at(&mut self, step: f64) -> &mut Self {
        self.gizmo.wait(self.started + STEP.mul_f64(step) - self.gizmo.now());
        self
    }

    /// The nearest step to each note-on so far, and its key. Then it stops, and nothing may sound.
    fn played(&mut self) -> Vec<(u32, u8)> {
        let messages = self.gizmo.log().output.messages(self.started).into_iter();
        let notes = Vec::from_iter(messages.filter_map(|it| match it.message.normalized() {
            Message::NoteOn { channel, note, velocity } => {
                assert_eq!((channel.number(), velocity.get()), (1, 96));
                Some(((it.start - self.started).div_duration_f64(STEP).round() as u32, note.get()))
            }
            _ => None,
        }));
        self.press(&[Back, Back, Back]);
        assert_eq!(sounding(&self.gizmo), []);
        assert_sound(&self.gizmo);
        notes
    }
}

#[test]
fn tracks_have_rising_keys_and_play_in_order() {
    let mut drummer = Drummer::new(SIXTEEN_STEPS);
    let played = drummer.row(1, &[1, 5, 9, 13]).row(3, &[5, 13]).start().at(31.5).played();
    let bar = [(0, 36), (4, 36), (4, 38), (8, 36), (12, 36), (12, 38)];
    assert_eq!(played, [bar, bar.map(|(step, key)| (step + 16, key))].concat());
}

#[test]
fn keys_and_middle_work_at_the_cursor() {
    let mut drummer = Drummer::new(SIXTEEN_STEPS);
    drummer.row(1, &[1, 2, 3, 2]).right_pot(100).row(2, &[]).key(70).key(82).key(94);
    let played = drummer.press(&[Middle]).start().at(15.4).played();
    assert_eq!(played, [(0, 36), (0, 37), (2, 36), (2, 37), (3, 37)]);
}

#[test]
fn black_keys_choose_the_region() {
    let mut drummer = Drummer::new(THIRTY_TWO_STEPS);
    drummer.row(1, &[1]).key(63).toggle(&[1, 16]).key(61).toggle(&[3]);
    assert_eq!(drummer.start().at(33.4).played(), [0, 2, 16, 31, 32].map(|step| (step, 36)));
}

#[test]
fn a_group_has_its_own_length_and_speed() {
    let mut drummer = Drummer::new(EIGHT_STEPS);
    drummer.row(1, &[1, 3, 8]).menu(&[GROUP, 0, 5, 1, 1]).press(&[Back, Back]);
    let steps = [0, 1, 3, 4, 6, 7, 9, 10];
    assert_eq!(drummer.start().at(11.7).played(), steps.map(|step| (step, 36)));
}

#[test]
fn a_loop_waits_for_the_player_and_a_big_loop_goes_back() {
    let mut drummer = Drummer::new(EIGHT_STEPS);
    drummer.row(1, &[1]).group(2).row(2, &[1]).group(3).row(3, &[1]);
    // The third transition: EDIT, the same group, and the last kind of repeat.
    drummer.menu(&[CHAIN]).pick(3, 20).press(&[Select, Select, Select]).gizmo.choose_last();
    drummer.press(&[Back, Back]).hold_both().start().at(9.0).hold_both();
    let passes = [(0, 36), (8, 36), (16, 37), (24, 38), (32, 37), (40, 38), (48, 37)];
    assert_eq!(drummer.at(55.5).played(), passes);
}

#[test]
fn a_fill_takes_one_pass() {
    let mut drummer = Drummer::new(EIGHT_STEPS);
    drummer.row(1, &[1, 5]).group(2).row(2, &[1, 2, 3]).menu(&[PERFORMANCE, 4]);
    drummer.press(&[Back, Back]).hold_both().start().at(2.8).press(&[Middle]);
    let notes = [(0, 36), (4, 36), (8, 37), (9, 37), (10, 37), (16, 36), (20, 36)];
    assert_eq!(drummer.at(23.3).played(), notes);
}

#[test]
fn mutes_and_a_stop_wait_for_the_next_pass() {
    let mut drummer = Drummer::new(EIGHT_STEPS);
    drummer.row(2, &[5]).row(1, &[1]).hold_both().start();
    drummer.at(2.0).press(&[Middle]).at(18.0).press(&[Middle, Middle]).at(34.0).press(&[Select]);
    let notes = [(0, 36), (4, 37), (12, 37), (16, 36), (20, 37), (28, 37), (36, 37)];
    assert_eq!(drummer.at(50.0).played(), notes);
}

#[test]
fn a_live_hit_goes_to_the_nearest_step_and_sounds_once() {
    let mut drummer = Drummer::new(EIGHT_STEPS);
    drummer.right_pot(0).start().at(2.1).key(60).at(4.7).key(62);
    drummer.at(16.5).press(&[Middle]);
    let notes = [(2, 36), (5, 37), (10, 36), (13, 37), (18, 36), (21, 37), (29, 37)];
    assert_eq!(drummer.key(48).at(31.4).played(), notes);
}

#[test]
fn twelve_drums_meet_the_beat_targets() {
    let beat = measure::beat(gizmo_emu::Machine::Mega, Music::TwelveDrums, ms(3000));
    println!("{beat:?}");
    assert_eq!(beat.notes, 12);
    assert!(beat.first <= us(1050) && beat.last <= us(8200));
    assert!(beat.shortest_note >= ms(112) && beat.clock_jitter <= us(100));
}
