//! The simple effects, the echo, and chains of them all.

use gizmo_apps::effects::chain::{self, Chain, Kind};
use gizmo_apps::effects::echo::{self, Delay, Echo};
use gizmo_apps::effects::looper::Command;
use gizmo_apps::effects::scale::{self, Degrees, Scale};
use gizmo_apps::effects::tracking::{Style, Tracking};
use gizmo_apps::effects::triad::{self, Quality, Triad};
use gizmo_apps::{Engine, Voice};
use gizmo_clock::{Clock, NoteSpeed, Tempo};
use midi_wire::{Note, U7};
use proptest::prelude::*;

use crate::{Stage, seeded};

fn played(engine: impl Engine, input: &[u8]) -> Vec<u8> {
    Stage::new(engine).midi(input).tape().bytes()
}

fn echo_with(change: impl FnOnce(&mut echo::Settings)) -> Stage<Echo<40>> {
    let (mut stage, mut settings) = (Stage::new(Echo::new(1)), echo::Settings::default());
    change(&mut settings);
    stage.engine.configure(settings);
    stage
}

fn chain_of(kinds: &[Kind]) -> Stage<Chain<16, 16, 16>> {
    let (mut stage, mut settings) = (Stage::new(Chain::new()), chain::Settings::default());
    settings.stages = std::array::from_fn(|index| kinds.get(index).copied());
    stage.engine.configure(&settings, &mut stage.out);
    stage
}

#[test]
fn tracking_copies_notes_and_wraps_from_channel_16() {
    let track = |style, input: &[u8]| played(Tracking::new(style), input);
    let doubled = [0x9F, 60, 99, 0x90, 60, 99, 0x8F, 60, 64, 0x80, 60, 64];
    assert_eq!(track(Style::Double, &[0x9F, 60, 99, 60, 0]), doubled);
    assert_eq!(track(Style::Drums, &[0x90, 36, 99]), [0x90, 36, 99, 0x99, 36, 99]);
    assert_eq!(track(Style::Drums, &[0x99, 36, 99]), [0x99, 36, 99]);

    let pans = [0xB0, 10, 0, 42, 0, 0xB1, 10, 127, 42, 127];
    let notes = [0x90, 60, 99, 0x91, 60, 99, 0x90, 5, 9, 0x91, 5, 9];
    assert_eq!(track(Style::Adt, &[0x90, 60, 99, 5, 9]), [&pans[..], &notes].concat());
    let tripled = [&pans[..], &[0xB2, 10, 64, 42, 0], &notes[..6], &[0x92, 48, 74], &notes[6..]];
    assert_eq!(track(Style::Triple, &[0x90, 60, 99, 5, 9]), tripled.concat());
    assert!(track(Style::Triple, &[0x90, 60, 1]).ends_with(&[0x92, 48, 1]));
}

#[test]
fn a_triad_has_four_qualities_a_bass_and_a_pedal() {
    let (mut stage, mut settings) = (Stage::new(Triad::new()), triad::Settings::default());
    assert_eq!(stage.midi(&[0x90, 60, 99, 122, 99]).take_notes(), [60, 64, 67, 48, 122, 126, 110]);
    (settings.bass, settings.pedal) = (false, U7::new(80));
    use Quality::{Augmented, Diminished, Minor};
    for (quality, third, fifth) in [(Minor, 63, 67), (Diminished, 63, 66), (Augmented, 64, 68)] {
        settings.quality = quality;
        stage.engine.configure(settings);
        assert_eq!(stage.midi(&[0x90, 60, 99]).take_notes(), [60, third, fifth]);
    }
    assert_eq!(stage.midi(&[0xB0, 80, 0, 0x90, 30, 99]).tape().bytes(), [0x90, 30, 99]);
}

#[test]
fn a_pitch_that_two_triads_share_lasts_until_both_are_released() {
    let mut stage = Stage::new(Triad::new());
    stage.midi(&[0x90, 60, 99]).wait(1).midi(&[0x90, 67, 99]).wait(1);
    stage.midi(&[0x80, 60, 0]).wait(1).midi(&[0x80, 67, 0]);
    let of_g = |kind| stage.tape().keys(kind).into_iter().filter(|&(_, key)| key == 67);
    assert!(of_g(0x90).eq([(0, 67), (1, 67)]) && of_g(0x80).eq([(1, 67), (3, 67)]));
}

#[test]
fn a_scale_takes_the_nearest_note_and_the_lower_on_a_tie() {
    let held = |root, degrees, keys: std::ops::Range<u8>| {
        let (mut scale, mut settings) = (Scale::new(), scale::Settings::default());
        (settings.root, settings.degrees) = (Note::masked(root), degrees);
        scale.configure(settings);
        keys.filter_map(|key| scale.nearest(Note::masked(key))).map(Note::get).collect::<Vec<_>>()
    };
    assert_eq!(held(0, Degrees::MAJOR, 60..72), [60, 60, 62, 62, 64, 65, 65, 67, 67, 69, 69, 71]);
    let a_minor = [57, 57, 60, 60, 60, 62, 62, 64, 64, 67, 67, 67];
    assert_eq!(held(9, Degrees::MINOR_PENTATONIC, 57..69), a_minor);
    // Key 0 would go down to the B below the keyboard.
    assert_eq!(held(11, Degrees::MAJOR, 0..2), [1]);
}

#[test]
fn an_echo_fades_and_keeps_the_notes_length() {
    let mut stage = echo_with(|_| {});
    stage.wait(10).midi(&[0x90, 60, 100]).wait(100).midi(&[0x80, 60, 0]).wait(2000);
    assert_eq!(stage.tape().keys(0x90), [(10, 60), (260, 60), (510, 60), (760, 60)]);
    assert_eq!(stage.tape().keys(0x80), [(110, 60), (360, 60), (610, 60), (860, 60)]);
    assert_eq!(stage.engine.deadline(), None);
}

#[test]
fn the_repeats_of_a_long_note_overlap_and_each_ends_in_its_turn() {
    let mut stage = echo_with(|echo| (echo.delay, echo.transpose) = (Delay::Millis(10), 12));
    stage.midi(&[0x90, 100, 100]).wait(100).midi(&[0x80, 100, 0]).wait(100);
    assert_eq!(stage.tape().keys(0x90), [(0, 100), (10, 112), (20, 124)]);
    assert_eq!(stage.tape().keys(0x80), [(100, 100), (110, 112), (120, 124)]);
}

#[test]
fn repeats_stop_at_velocity_0() {
    let mut stage = echo_with(|echo| (echo.repeats, echo.decay) = (8, 10));
    stage.midi(&[0x90, 60, 127, 60, 0]).wait(3000);
    let ons = stage.tape().written.iter().filter(|(_, bytes)| bytes[0] == 0x90);
    assert!(ons.map(|(_, bytes)| bytes[2]).eq([127, 12, 1]) && stage.tape().is_silent());
}

#[test]
fn an_echo_stays_on_the_beat_when_the_tempo_changes() {
    let mut stage = echo_with(|echo| echo.delay = Delay::Note(NoteSpeed::QUARTER));
    stage.midi(&[0x90, 60, 100]).wait(750);
    let (now, slower) = (stage.now(), Tempo::saturating(60).period());
    stage.metronome = gizmo_clock::Metronome::new(slower, now);
    assert_eq!(stage.wait(3000).tape().keys(0x90), [(0, 60), (500, 60), (1250, 60), (2250, 60)]);
}

#[test]
fn an_echo_rings_out_when_the_clock_stops() {
    let mut stage = echo_with(|_| {});
    stage.midi(&[0x90, 60, 100]).wait(100).midi(&[0x80, 60, 0]).transport(Clock::stop).wait(1000);
    assert_eq!((stage.tape().keys(0x90).len(), stage.tape().is_silent()), (4, true));
}

#[test]
fn a_note_that_finds_the_echo_full_sounds_once() {
    let mut stage = echo_with(|echo| echo.repeats = 1);
    (0..41).for_each(|key| _ = stage.midi(&[0x90, key, 100, key, 0]));
    assert!(stage.wait(300).out.take_dropped() && stage.tape().is_silent());
    assert!(stage.take_notes().into_iter().eq((0..41).chain(0..40)));
}

#[test]
fn the_order_of_a_chain_matters_and_an_effect_can_come_twice() {
    let notes = |kinds| chain_of(kinds).midi(&[0x90, 62, 100, 62, 0]).wait(3000).take_notes();
    assert_eq!(notes(&[Kind::Scale, Kind::Triad]), [62, 66, 69, 50]);
    assert_eq!(notes(&[Kind::Triad, Kind::Scale]), [62, 65, 69, 50]);
    assert_eq!(notes(&[Kind::Echo, Kind::Echo]), [62; 16]);
}

#[test]
fn joined_engines_play_what_a_chain_does() {
    fn perform(mut stage: Stage<impl Engine>) -> Vec<(u32, Vec<u8>)> {
        stage.wait(7).midi(&[0x90, 61, 100]).wait(300).midi(&[0x80, 61, 0]).wait(2000);
        stage.tape().written.clone()
    }
    let joined = Scale::new().then(Echo::<16>::new(1)).then(Triad::new());
    let chained = perform(chain_of(&[Kind::Scale, Kind::Echo, Kind::Triad]));
    assert_eq!((chained.len(), perform(Stage::new(joined))), (32, chained));
}

#[derive(Clone, Debug)]
enum Act {
    Midi([u8; 3]),
    Wait(u32),
    Stage(usize, Option<Kind>),
    Set(u8, u8),
    Loop(Command),
    Room(Option<usize>),
}

fn acts() -> impl Strategy<Value = Vec<Act>> {
    let kind = proptest::option::weighted(0.9, proptest::sample::select(Kind::ALL));
    let commands = &[Command::Press, Command::Press, Command::Stop, Command::Undo, Command::Clear];
    let act = prop_oneof![
        8 => (0x90..0x92_u8, 0..10_u8, 1..128_u8).prop_map(|(on, key, v)| Act::Midi([on, key * 14, v])),
        6 => (0x80..0x82_u8, 0..10_u8).prop_map(|(off, key)| Act::Midi([off, key * 14, 0])),
        1 => (0..128_u8).prop_map(|value| Act::Midi([0xB0, 64, value])),
        6 => (0..700_u32).prop_map(Act::Wait),
        1 => (0..chain::MAX_STAGES, kind).prop_map(|(index, kind)| Act::Stage(index, kind)),
        2 => any::<(u8, u8)>().prop_map(|(which, value)| Act::Set(which, value)),
        3 => proptest::sample::select(commands).prop_map(Act::Loop),
        1 => proptest::option::of(0..20_usize).prop_map(Act::Room),
    ];
    proptest::collection::vec(act, 0..80)
}

fn set(settings: &mut chain::Settings, which: u8, value: u8) {
    match which % 9 {
        0 => settings.echo.delay = Delay::Millis(value.into()),
        1 => settings.echo.delay = Delay::Note(NoteSpeed::from_index(value % 8).unwrap()),
        2 => settings.echo.repeats = value % 10,
        3 => settings.echo.decay = value,
        4 => settings.echo.transpose = value as i8 / 8,
        5 => settings.triad.bass = value > 127,
        6 => settings.looper.in_measures = value > 127,
        7 => settings.rounder.split = Note::new(value),
        _ => settings.scale.root = Note::masked(value),
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// Nothing but the keys and the looper is stopped at the end: the rest must die away unaided.
    #[test]
    fn no_note_is_left_sounding(
        kinds in proptest::array::uniform4(proptest::sample::select(Kind::ALL)),
        acts in acts(),
    ) {
        let (mut stage, mut settings) = (chain_of(&kinds), chain::Settings::default());
        settings.stages = kinds.map(Some);
        for act in acts {
            stage.midi(&[]);
            match act {
                Act::Midi(bytes) => _ = stage.midi(&bytes),
                Act::Wait(millis) => _ = stage.wait(millis),
                Act::Stage(index, kind) => settings.stages[index] = kind,
                Act::Set(which, value) => set(&mut settings, which, value),
                Act::Loop(command) => stage.engine.command_looper(command, &mut stage.out),
                Act::Room(room) => stage.out.wire_mut().room = room,
            }
            stage.engine.configure(&settings, &mut stage.out);
        }
        stage.midi(&[]).out.wire_mut().room = None;
        stage.engine.release(Voice::ALL_KEYS, &mut stage.out);
        stage.engine.command_looper(Command::Stop, &mut stage.out);
        stage.wait(17_000).out.flush();
        prop_assert!(stage.tape().is_silent());
        prop_assert_eq!((stage.engine.deadline(), stage.engine.echoing()), (None, 0));
    }
}
