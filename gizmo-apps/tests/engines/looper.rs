//! The looper pedal.

use gizmo_apps::effects::looper::{Command, Looper, Mode, Settings};
use gizmo_clock::{Metronome, Tempo};
use midi_wire::U7;

use crate::Stage;

type Pedal = Stage<Looper<200>>;

impl Pedal {
    fn with(change: impl FnOnce(&mut Settings)) -> Self {
        let (mut stage, mut settings) = (Stage::new(Looper::new(1)), Settings::default());
        change(&mut settings);
        stage.engine.configure(settings);
        stage
    }

    fn work(&mut self, command: Command) -> &mut Self {
        self.midi(&[]);
        self.engine.command(command, &mut self.out);
        self
    }

    fn press(&mut self) -> &mut Self {
        self.work(Command::Press)
    }

    fn tap(&mut self, key: u8, millis: u32) -> &mut Self {
        self.midi(&[0x90, key, 100]).wait(millis).midi(&[0x80, key, 0])
    }
}

#[test]
fn a_phrase_comes_round_with_its_timing() {
    let mut stage = Pedal::with(|_| {});
    stage.wait(30).press().tap(60, 100).wait(200).tap(64, 50).wait(650).press().wait(1500);
    let ons = [(30, 60), (330, 64), (1030, 60), (1330, 64), (2030, 60), (2330, 64)];
    let offs = [(130, 60), (380, 64), (1130, 60), (1380, 64), (2130, 60), (2380, 64)];
    assert_eq!((stage.tape().keys(0x90), stage.tape().keys(0x80)), (ons.into(), offs.into()));
}

#[test]
fn layers_are_added_and_undone_one_at_a_time() {
    let mut stage = Pedal::with(|_| {});
    stage.press().tap(60, 100).wait(900).press();
    stage
        .wait(200)
        .press()
        .tap(62, 100)
        .press()
        .tap(70, 100)
        .press()
        .tap(64, 100)
        .press()
        .wait(500);
    assert_eq!(stage.take_notes(), [60, 60, 62, 70, 64]);
    assert_eq!(stage.wait(1000).take_notes(), [60, 62, 64]);
    assert_eq!(stage.work(Command::Undo).wait(1000).take_notes(), [60, 62]);
    stage.wait(250).work(Command::Undo);
    assert!(stage.tape().is_silent());
    assert_eq!(stage.work(Command::Undo).engine.status().mode, Mode::Empty);
}

#[test]
fn a_stopped_loop_starts_again_from_its_beginning() {
    let mut stage = Pedal::with(|_| {});
    stage.press().wait(100).tap(60, 500).wait(400).press().wait(300).work(Command::Stop);
    assert!(stage.tape().is_silent());
    stage.wait(3000).press().wait(200).work(Command::Clear).wait(3000);
    assert_eq!(stage.tape().keys(0x90), [(100, 60), (1100, 60), (4400, 60)]);
    assert!(stage.tape().is_silent());
}

#[test]
fn a_note_held_over_the_join_keeps_its_length() {
    let mut stage = Pedal::with(|_| {});
    stage.press().wait(900).midi(&[0x90, 60, 100]).wait(100).press().wait(200);
    stage.midi(&[0x80, 60, 0]).wait(1500);
    assert_eq!(stage.tape().keys(0x80), [(1200, 60), (2200, 60)]);
}

#[test]
fn a_note_held_for_laps_sounds_for_all_but_a_moment_of_each() {
    let mut stage = Pedal::with(|_| {});
    stage.press().wait(1000).press().wait(100).press().tap(60, 4500).press().wait(1600);
    assert_eq!(stage.tape().keys(0x90), [(1100, 60), (6100, 60), (7100, 60)]);
    assert_eq!(stage.tape().keys(0x80), [(5600, 60), (7099, 60)]);
}

#[test]
fn a_free_loop_does_not_drift_across_the_timers_wrap() {
    let mut stage = Pedal::with(|_| {});
    stage.press().tap(60, 100).wait(900).out.wire_mut().now += 333;
    stage.press();
    (0..8).for_each(|_| _ = stage.wait(600_000));
    let ons: Vec<_> = stage.tape().written.iter().filter(|(_, bytes)| bytes[0] == 0x90).collect();
    assert_eq!(ons.len(), 4800);
    assert!((0_u32..).zip(ons).all(|(lap, &(time, _))| time == lap.wrapping_mul(1_000_333)));
}

#[test]
fn a_loop_in_measures_stays_with_the_clock_for_an_hour() {
    let mut stage = Pedal::with(|looper| looper.in_measures = true);
    stage.metronome = Metronome::new(Tempo::saturating(133).period(), stage.now());
    stage.press().tap(60, 100).wait(1500).press();
    (0..6).for_each(|_| _ = stage.wait(600_000));
    let ons = stage.tape().written.iter().filter(|(_, bytes)| bytes[0] == 0x90);
    let errors: Vec<_> =
        (0..).zip(ons).map(|(lap, on)| u64::from(on.0).abs_diff(lap * 240_000_000 / 133)).collect();
    assert_eq!(errors.len(), 1996);
    assert!(errors.iter().all(|&micros| micros <= 1));
}

#[test]
fn a_late_press_rounds_down_and_still_plays_the_downbeat() {
    let mut stage = Pedal::with(|looper| looper.in_measures = true);
    stage.press().tap(60, 500).wait(3625).midi(&[0x90, 64, 100]).wait(50).press().wait(75);
    stage.midi(&[0x80, 64, 0]).wait(4500);
    assert_eq!(stage.tape().keys(0x90), [(0, 60), (4125, 64), (4175, 60), (8000, 60), (8125, 64)]);
    assert_eq!(stage.tape().keys(0x80)[3..], [(8250, 64), (8500, 60)]);
}

#[test]
fn note_201_sounds_but_is_not_kept() {
    let mut stage = Pedal::with(|_| {});
    stage.press();
    (0..201).for_each(|index| _ = stage.tap(index / 2, 5));
    assert_eq!((stage.take_notes().len(), stage.out.take_dropped()), (201, true));
    assert_eq!(stage.press().wait(1005).take_notes().len(), 200);
}

#[test]
fn a_pedal_acts_once_for_each_press_and_goes_no_further() {
    let mut stage = Pedal::with(|looper| looper.pedal = U7::new(80));
    let mut mode = |input: &[u8]| stage.wait(100).midi(input).engine.status().mode;
    assert_eq!(mode(&[0xB0, 80, 70, 80, 100, 80, 127, 80, 0]), Mode::Recording);
    assert_eq!(mode(&[0xB0, 80, 127]), Mode::Playing);
    assert_eq!(mode(&[0xB0, 80, 127]), Mode::Overdubbing);
    assert_eq!(stage.tape().bytes(), []);
}

#[test]
fn a_forgotten_recording_closes_after_ten_minutes() {
    let mut stage = Pedal::with(|_| {});
    stage.press().tap(60, 100).wait(700_000);
    assert_eq!(stage.tape().keys(0x90), [(0, 60), (600_000, 60)]);
}
