//! The drum sequencer. A step lasts 125 ms, and a pass of eight a second.

use gizmo_apps::drums::{Layout, Route, Sequence, Speed, Transition};
use gizmo_apps::passes::Pattern;
use gizmo_device::Side::{Left, Right};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_device::sim::LaunchError::Refused;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_ui::Button::{Back, Middle, Select};
use midi_wire::Channel;

use crate::player::Player;
use crate::slots::memory_with;

const WHITE_KEYS: [u8; 8] = [60, 62, 64, 65, 67, 69, 71, 72];

/// Eight steps and twenty tracks, with these rows from the first track of the first group on.
pub fn beat(rows: &[u64]) -> Sequence {
    let mut sequence = Sequence::new(Layout::new(8, 20));
    (0..).zip(rows).for_each(|(track, &row)| sequence.set_row(0, track, row));
    sequence
}

/// Each of the first groups has its first step on its own track.
pub fn groups(chain: &[Transition]) -> Sequence {
    let mut sequence = beat(&[]);
    (0..4).for_each(|group| sequence.set_row(group, group, 1));
    (0..).zip(chain).for_each(|(index, &transition)| sequence.set_transition(index, transition));
    sequence
}

fn memory(sequences: &[&Sequence]) -> Vec<u8> {
    memory_with(4096, &Vec::from_iter(sequences.iter().map(|it| &it.as_bytes()[..])))
}

fn stored(memory: &[u8], slot: u8) -> Sequence {
    let image = Image::from_bytes(memory.into()).unwrap();
    let Contents::Data(mut bytes) = image.read(Record::Slot(slot)) else {
        panic!("it is not saved")
    };
    bytes.resize(Sequence::BYTES, 0);
    Sequence::from_bytes(bytes.try_into().unwrap()).unwrap()
}

/// The first, in a performance from time 0.
pub fn performing(sequences: &[&Sequence], settings: &str) -> Player {
    let mut player = Player::with_memory(&memory(sequences));
    player.set("control=16").set(settings).gizmo.launch("drums", Some(0)).unwrap();
    player
}

/// Stopped, with the cursor on the first step.
pub fn editing(sequence: &Sequence) -> Player {
    let mut player = Player::with_memory(&memory(&[sequence]));
    player.set("control=16").choose(&["DRUMS"]).press(Select);
    player
}

impl Player {
    /// Chooses from the drums' menu, and goes back to the grid.
    pub fn drum_menu(&mut self, labels: &[&str]) -> &mut Self {
        self.hold(&[Select]).choose(labels);
        while !self.shown().starts_with("drums ") && self.shown() != "CANT" {
            self.press(Back);
        }
        self
    }

    /// Sends a controller on channel 16.
    pub fn remote(&mut self, controller: u8, value: u8) -> &mut Self {
        self.midi(&[0xBF, controller, value])
    }

    pub fn saved_drums(&mut self) -> Sequence {
        self.hold(&[Select]).choose(&["SAVE"]).turn(Left, 1023).turn(Left, 0).press(Select);
        if self.shown().contains("SURE") {
            self.press(Select);
        }
        stored(self.wait(4000).gizmo.eeprom(), 0)
    }

    fn velocities(&mut self) -> Vec<u8> {
        self.messages(0x90).iter().map(|bytes| bytes[2]).collect()
    }
}

#[test]
fn a_new_sequence_asks_for_a_layout_and_a_base_key() {
    let mut player = Player::new();
    assert_eq!(player.choose(&["DRUMS", "new"]).shown(), "16/11/12");
    for name in Player::new().choose(&["DRUMS", "new"]).items() {
        let [steps, groups, tracks] = name.split('/').collect::<Vec<_>>()[..] else { panic!() };
        assert_eq!(
            Player::new().choose(&["DRUMS", "new", &name]).keys(&[40]).shown(),
            format!("drums stopped: group 1 of {groups}, track 1 of {tracks}, step 1 of {steps}")
        );
    }
    player.set("drums.velocity=3").press(Select).keys(&[40]).turn(Left, 200).heard();
    assert_eq!(player.keys(&[59]).bytes(), [0x90, 42, 48, 0x80, 42, 0]);
}

#[test]
fn the_menus_are_the_manuals() {
    let items = |labels: &[&str]| editing(&beat(&[])).hold(&[Select]).choose(labels).items();
    for (labels, expected) in [
        (&[][..], "SOLO,MARK,LOCAL,TRACK,GROUP,CHAIN,PERFORMANCE,SAVE,CENTER,UNDO,OPTIONS"),
        (&["LOCAL"], "PATTERN,RANDOMIZE,COPY,SWAP,ROTATE"),
        (&["TRACK"], "VELOCITY,OUT MIDI,COPY,SWAP,DISTRIBUTE,ACCENT,GHOST,DEFAULT VELOCITY,CURVE"),
        (&["GROUP"], "LENGTH,SPEED,STAMP,COPY,SWAP,ROTATE,UNROLL"),
        (&["PERFORMANCE"], "KEYBOARD,REPEAT,NEXT,STOP,DO FILL,FILL GROUP,DO SEQUENCE"),
        (&["PERFORMANCE", "REPEAT"], "LOOP,1,2,3,4,5,6,7,8,9,10,12,16,24,32,64"),
    ] {
        assert_eq!(items(labels).join(","), expected);
    }
}

#[test]
fn hits_end_after_their_length() {
    let sequence = beat(&[0b11]);
    let events = |settings| performing(&[&sequence], settings).wait(900).events();
    assert_eq!(events(""), [(0, 0x90, 36), (125, 0x80, 36), (125, 0x90, 36), (250, 0x80, 36)]);
    assert_eq!(events("length=20")[..2], [(0, 0x90, 36), (24, 0x80, 36)]);
    assert_eq!(events("swing=50 transpose=2 out=10")[2], (187, 0x99, 38));
}

#[test]
fn each_speed_has_its_own_steps() {
    for (speed, second) in [(Speed::Half, 250), (Speed::Double, 62), (Speed::Quadruple, 31)] {
        let mut sequence = beat(&[0b11]);
        sequence.set_speed(0, speed);
        let notes = performing(&[&sequence], "").wait(2100).timed_notes();
        assert_eq!(notes[1].0, second);
        assert_eq!(notes[2].0, 250 * u64::from(speed.quarters()));
    }
}

#[test]
fn the_curves_give_the_levels_their_velocities() {
    let mut sequence = beat(&[1; 8]);
    (0..8).for_each(|track| sequence.change_track(track, |own| own.level = track + 1));
    let heard = |settings| performing(&[&sequence], settings).wait(10).velocities();
    assert_eq!(heard(""), [16, 32, 48, 64, 80, 96, 112, 127]);
    assert_eq!(heard("drums.curve=exponential"), [25, 32, 40, 50, 64, 80, 100, 127]);
}

#[test]
fn an_accent_track_is_silent_and_shifts_the_others_within_the_levels() {
    for (levels, accented) in [(1, 112), (2, 127), (3, 127), (-1, 80), (-2, 64)] {
        let mut sequence = beat(&[0b11]);
        sequence.set_row(0, 19, 0b10);
        sequence.change_track(19, |track| track.route = Route::Accent(levels));
        assert_eq!(performing(&[&sequence], "").wait(900).velocities(), [96, accented]);
    }
}

#[test]
fn a_choke_ends_the_track_above_and_sounds_on_its_channel() {
    let mut sequence = beat(&[0b0001, 0b1000, 0b10_0100]);
    sequence.change_track(0, |track| track.route = Route::Channel(Channel::masked(9)));
    sequence.change_track(1, |track| track.route = Route::Choke);
    sequence.change_track(2, |track| track.route = Route::SelfChoke);
    let mut player = performing(&[&sequence], "");
    let on_and_off = [(0, 0x99, 36), (250, 0x99, 38), (375, 0x89, 36), (375, 0x99, 37)];
    let later = [(500, 0x89, 37), (625, 0x89, 38), (625, 0x99, 38)];
    assert_eq!(player.wait(900).events(), [&on_and_off[..], &later].concat());
    assert_eq!(player.press(Select).sounding(), []);
}

#[test]
fn patterns_count_passes_from_the_transition() {
    let mut sequence = groups(&[Transition::Group(0, 3), Transition::Group(0, 0)]);
    sequence.set_pattern(0, 0, Pattern::Passes(0b0010));
    let notes = performing(&[&sequence], "").wait(9000).timed_notes();
    assert_eq!(notes, [(1000, 36), (4000, 36), (8000, 36)]);
}

#[test]
fn a_hush_is_the_chance_of_silence() {
    for (eighths, expected) in [(1, 1400), (2, 1200), (4, 800)] {
        let mut sequence = beat(&[0xFF]);
        sequence.set_pattern(0, 0, Pattern::Hushed(eighths));
        let heard = performing(&[&sequence], "").wait(200_000).notes().len();
        assert!(heard.abs_diff(expected) < 70, "{heard} of 1600");
    }
}

#[test]
fn of_the_x_tracks_one_plays_and_never_twice_running() {
    let mut sequence = beat(&[1; 3]);
    (0..3).for_each(|track| sequence.set_pattern(0, track, Pattern::OneOf(0b1111)));
    let notes = performing(&[&sequence], "").wait(59_900).notes();
    assert_eq!(notes.len(), 60);
    assert!(notes.windows(2).all(|pair| pair[0] != pair[1]));
    assert!((36..39).all(|key| notes.contains(&key)));
}

#[test]
fn a_random_transition_draws_from_the_first_groups() {
    let mut notes = performing(&[&groups(&[Transition::Random(3, 0)])], "").wait(60_000).notes();
    notes.sort_unstable();
    notes.dedup();
    assert_eq!(notes, [36, 37, 38]);
}

#[test]
fn the_chain_repeats_and_then_stops_or_goes_on_to_the_next_slot() {
    let mut first = groups(&[Transition::Group(1, 2), Transition::Group(0, 1), Transition::End]);
    first.set_repeats(2);
    let mut player = performing(&[&first], "");
    assert_eq!(player.wait(9000).notes(), [37, 37, 36, 37, 37, 36]);
    assert!(player.shown().starts_with("drums stopped"));
    first.set_next_slot(Some(1));
    let notes = performing(&[&first, &beat(&[0, 0, 0, 0, 1])], "").wait(7500).timed_notes();
    assert_eq!(notes[5..], [(5000, 36), (6000, 40), (7000, 40)]);
}

#[test]
fn holding_both_can_schedule_the_next_sequence_and_take_that_back() {
    let mut first = beat(&[1]);
    first.set_next_slot(Some(1));
    let mut player = performing(&[&first, &beat(&[0, 1])], "drums.both=sequence");
    assert_eq!(player.hold(&[Middle, Select]).wait(1200).notes(), [36, 37]);
    let mut player = performing(&[&first, &beat(&[0, 1])], "");
    assert_eq!(player.wait(10).remote(9, 127).remote(9, 127).wait(1500).notes(), [36, 36]);
}

#[test]
fn a_solo_and_a_third_press_of_mute() {
    let mut player = performing(&[&beat(&[1, 1])], "");
    assert_eq!(
        player.press(Middle).press(Middle).press(Middle).wait(500).notes(),
        [36, 37, 36, 37]
    );
    assert_eq!(player.hold(&[Middle]).wait(1260).notes(), [36, 36]);
    assert_eq!(player.hold(&[Middle]).wait(500).notes(), [36, 37]);
}

#[test]
fn a_stop_can_end_on_the_downbeat_and_pause_keeps_its_place() {
    let mut player = performing(&[&beat(&[0b11])], "drums.stop=downbeat");
    assert_eq!(player.press(Select).wait(3000).timed_notes(), [(0, 36), (125, 36), (1000, 36)]);
    assert_eq!(player.sounding(), []);

    let song = groups(&[Transition::Group(0, 1), Transition::Group(1, 0)]);
    let mut player = performing(&[&song], "");
    player.wait(1200).drum_menu(&["PAUSE"]).heard();
    assert_eq!(player.wait(2000).press(Select).notes(), [37]);
    assert_eq!(player.press(Select).press(Select).press(Select).notes(), [36]);
}

#[test]
fn on_an_outside_clock_it_waits_for_a_beat_and_follows_the_transport() {
    let mut player = editing(&beat(&[0b1_0001, 0, 0b100]));
    player.set("clock=consume").midi(&[0xFA, 0xFC]).press(Select).press(Select);
    player.midi(&[0xFA]).heard();
    assert_eq!(player.clocks(25).notes(), [36, 38, 36]);
    assert_eq!(player.midi(&[0xFC]).sounding(), []);
    assert_eq!(player.midi(&[0xF2, 2, 0, 0xFB]).clocks(1).notes(), [38]);
    player.press(Select).press(Select);
    assert_eq!(player.clocks(11).notes(), []);
    assert_eq!(player.clocks(1).notes(), [36]);
}

#[test]
fn in_a_performance_keys_play_along_or_pick_transitions() {
    let song = groups(&[]);
    let mut player = performing(&[&song], "drums.keyboard=5");
    assert_eq!(player.wait(10).keys(&[70]).messages(0x90)[1], [0x94, 70, 100]);
    assert_eq!(player.set("drums.keyboard=pick").keys(&[64]).wait(1000).notes(), [38]);
}

#[test]
fn at_the_play_position_black_keys_choose_to_set_or_clear() {
    let mut player = editing(&beat(&[]));
    player.turn(Right, 1023).turn(Right, 0).press(Select);
    // Each is two steps after a downbeat.
    let strike =
        |player: &mut Player, action| player.wait(80).keys(&[action, 62]).wait(1840).notes().len();
    assert_eq!([63, 63, 66, 66, 61, 61].map(|key| strike(&mut player, key)), [2, 2, 1, 0, 2, 1]);
}

#[test]
fn a_held_high_key_sends_entries_to_the_next_track() {
    let mut player = editing(&beat(&[]));
    player.midi(&[0x90, 88, 100]).keys(&WHITE_KEYS[..2]).midi(&[0x80, 88, 0]).keys(&[72]);
    assert_eq!(player.saved_drums(), beat(&[0x80, 0b11]));
}

#[test]
fn a_tracks_key_is_asked_for_and_others_can_be_tried_first() {
    let mut player = editing(&beat(&[1]));
    assert_eq!(player.hold(&[Middle]).press(Back).shown(), "track 1 has key 36");
    assert_eq!(player.keys(&[50]).notes(), [50]);
    assert_eq!(player.press(Select).keys(&[51]).press(Select).notes(), [51]);
}

#[test]
fn the_screen_has_the_grid_the_track_and_the_group() {
    let mut player = editing(&beat(&[0b0001_0010, 0b1000_0000]));
    let picture = player.picture();
    assert_eq!(picture[..2], ["*#..#...........", ".......#........"]);
    assert_eq!((&picture[6][..], &picture[7][..8]), ("#...........##.#", "#......."));
}

#[test]
fn a_damaged_slot_is_reported_and_never_played() {
    let mut bytes = memory(&[&beat(&[0xA5])]);
    let place = bytes.iter().position(|&byte| byte == 0xA5).unwrap();
    bytes[place] ^= 4;
    let mut player = Player::with_memory(&bytes);
    assert_eq!(player.gizmo.launch("drums", Some(0)), Err(Refused("DAMAGED".into())));
    assert_eq!(player.wait(3000).notes(), []);
}

#[test]
fn a_save_disturbs_nothing_and_a_power_cut_leaves_the_old_or_the_new() {
    let (old, new) = (beat(&[0x11; 20]), beat(&[0xEE; 20]));
    let played = |saves: bool| {
        let gizmo = Simulator::boot(memory(&[&new, &old]), Cable::Real, 0).unwrap();
        let mut player = Player::of(gizmo);
        player.gizmo.launch("drums", Some(0)).unwrap();
        player.hold(&[Select]).choose(&["SAVE"]).press(Middle).press(Select);
        player.gizmo.set_button(if saves { Select } else { Back }, true);
        player.wait(60).gizmo.set_button(if saves { Select } else { Back }, false);
        let cuts = Vec::from_iter((0..1500).map(|_| player.wait(2).gizmo.eeprom().to_vec()));
        (player.heard(), cuts)
    };
    let (heard, mut cuts) = played(true);
    assert!(heard == played(false).0);
    cuts.dedup();
    let mut found =
        Vec::from_iter(cuts.iter().map(|cut| stored(Player::with_memory(cut).gizmo.eeprom(), 1)));
    found.dedup();
    assert!(cuts.len() > 20 && found == [old, new]);
}

#[test]
fn a_hit_that_is_early_for_a_new_group_goes_into_that() {
    let song = groups(&[Transition::Group(0, 1), Transition::Group(1, 0)]);
    let mut player = performing(&[&song], "drums.keyboard=enter");
    let notes = player.wait(980).keys(&[64]).wait(1500).timed_notes();
    assert_eq!(notes, [(0, 36), (980, 38), (1000, 37), (2000, 37), (2000, 38)]);
}

#[test]
fn the_next_slot_counts_only_once_it_is_chosen() {
    let mut player = performing(&[&beat(&[1]), &beat(&[0, 1])], "");
    player.wait(10).remote(29, 32).remote(9, 127).wait(3000);
    assert_eq!(player.notes(), [36]);
}
