use gizmo_apps::arp::{Arpeggiator, Editor, Entry, Order, Pattern, Refused, Settings, Step};
use gizmo_clock::Clock;
use midi_wire::{Channel, Note, U7};

use crate::Stage;

const STEP: u32 = 125;
/// E, C and G, in that order.
const TRIAD: &[u8] = &[0x90, 64, 90, 60, 100, 67, 110];
const TRIAD_UP: &[u8] = &[0x80, 64, 0, 60, 0, 67, 0];

fn arp(change: impl FnOnce(&mut Settings)) -> Stage<Arpeggiator> {
    let (mut arp, mut settings) = (Arpeggiator::new(1), Settings::default());
    change(&mut settings);
    arp.configure(settings);
    Stage::new(arp)
}

fn with_pattern(pattern: Pattern, length: u8) -> Stage<Arpeggiator> {
    let mut stage = arp(|settings| (settings.order, settings.length) = (Order::Pattern, length));
    *stage.engine.pattern_mut() = pattern;
    stage
}

fn entered(root: u8, notes: impl IntoIterator<Item = u8>) -> Editor {
    let mut editor = Editor::new(Note::masked(root));
    notes.into_iter().for_each(|note| editor.enter(Entry::Note(Note::masked(note))).unwrap());
    editor
}

#[test]
fn the_presets_play_in_their_order() {
    let cases: [(Order, u8, u32, &[u8]); 9] = [
        (Order::Up, 0, 4, &[60, 64, 67, 60]),
        (Order::Down, 0, 4, &[67, 64, 60, 67]),
        (Order::UpDown, 0, 6, &[60, 64, 67, 64, 60, 64]),
        (Order::Assign, 0, 4, &[64, 60, 67, 64]),
        (Order::Chord, 0, 2, &[60, 64, 67, 60, 64, 67]),
        (Order::Up, 1, 7, &[60, 64, 67, 72, 76, 79, 60]),
        (Order::Down, 1, 7, &[79, 76, 72, 67, 64, 60, 79]),
        (Order::UpDown, 1, 11, &[60, 64, 67, 72, 76, 79, 76, 72, 67, 64, 60]),
        (Order::Chord, 1, 3, &[60, 64, 67, 72, 76, 79, 60, 64, 67]),
    ];
    for (order, octaves, steps, expected) in cases {
        let mut stage = arp(|settings| (settings.order, settings.octaves) = (order, octaves));
        assert_eq!(stage.midi(TRIAD).wait(steps * STEP).take_notes(), expected, "{order:?}");
    }
}

#[test]
fn octaves_off_the_keyboard_are_silent_steps() {
    let mut stage = arp(|settings| settings.octaves = 2);
    stage.midi(&[0x90, 110, 100]).wait(4 * STEP);
    assert_eq!(stage.tape().keys(0x90), [(0, 110), (125, 122), (375, 110)]);
}

#[test]
fn random_uses_every_note_and_never_repeats_one() {
    let notes =
        arp(|settings| settings.order = Order::Random).midi(TRIAD).wait(300 * STEP).take_notes();
    assert!(notes.windows(2).all(|pair| pair[0] != pair[1]));
    for key in [60, 64, 67] {
        assert!((80..120).contains(&notes.iter().filter(|&&note| note == key).count()));
    }
}

#[test]
fn velocity_is_the_first_keys_unless_fixed() {
    for (velocity, expected) in [(None, 90), (U7::new(5), 5)] {
        let mut stage = arp(|settings| settings.velocity = velocity);
        assert_eq!(stage.midi(TRIAD).wait(1).tape().bytes(), [0x90, 60, expected]);
    }
}

#[test]
fn length_is_a_share_of_the_step_but_100_is_legato() {
    for (length, ends) in [(40, [50, 237]), (80, [100, 250]), (100, [187, 250])] {
        let mut stage = arp(|settings| settings.length = length);
        stage.clock.set_swing(50);
        stage.midi(TRIAD).wait(251);
        assert_eq!(stage.tape().keys(0x80), [(ends[0], 60), (ends[1], 64)]);
    }
}

#[test]
fn the_latch_keeps_a_chord_until_a_wholly_new_one() {
    let mut stage = arp(|settings| settings.latch = true);
    assert_eq!(stage.midi(TRIAD).midi(TRIAD_UP).wait(4 * STEP).take_notes(), [60, 64, 67, 60]);
    stage.midi(&[0x90, 50, 100, 53, 100, 50, 0, 57, 100, 53, 0, 57, 0]);
    assert_eq!(stage.wait(4 * STEP).take_notes(), [50, 53, 57, 50]);
    stage.engine.configure(Settings::default());
    assert_eq!(stage.wait(4 * STEP).take_notes(), []);
}

#[test]
fn the_pedal_holds_the_chord_in_any_order_and_is_consumed() {
    const DOWN: &[u8] = &[0xB0, 64, 127];
    for moves in [[DOWN, TRIAD, TRIAD_UP], [TRIAD, DOWN, TRIAD_UP]] {
        let mut stage = arp(|_| {});
        stage.midi(&moves.concat()).wait(3 * STEP).midi(&[0xB0, 64, 0]).wait(3 * STEP);
        assert!(stage.tape().is_silent() && stage.tape().keys(0xB0).is_empty());
        assert_eq!(stage.take_notes(), [60, 64, 67]);
    }
}

#[test]
fn other_messages_go_to_the_out_channel() {
    let mut stage = arp(|settings| settings.channel = Some(Channel::DRUMS));
    stage.midi(&[0xE0, 1, 2, 0xC0, 3, 0xB0, 1, 4, 0xD0, 5]);
    assert_eq!(stage.tape().bytes(), [0xE9, 1, 2, 0xC9, 3, 0xB9, 1, 4, 0xD9, 5]);
}

#[test]
fn the_transport_moves_the_pattern_and_stop_ends_the_note() {
    let mut stage = arp(|_| {});
    assert!(stage.midi(TRIAD).wait(2 * STEP).transport(Clock::stop).tape().is_silent());
    assert_eq!(stage.transport(Clock::start).wait(STEP).take_notes(), [60, 64, 60]);
    assert_eq!(stage.transport(|clock| clock.seek(5)).wait(2 * STEP).take_notes(), [67, 60]);
}

#[test]
fn the_manuals_example_plays_c_e_e_g_b_flat_e_g() {
    let mut stage = with_pattern(entered(30, [30, 32, 32, 40, 41, 32, 40]).pattern(), 100);
    stage.midi(&[0x90, 60, 1, 64, 1, 67, 1, 70, 1]).wait(8 * STEP);
    assert_eq!(stage.take_notes(), [60, 64, 64, 67, 70, 64, 67, 60]);
}

#[test]
fn a_small_chord_is_extended_by_octaves_both_ways() {
    let mut stage = with_pattern(entered(48, [48, 52, 55, 52, 43]).pattern(), 100);
    assert_eq!(stage.midi(&[0x90, 60, 1, 64, 1]).wait(5 * STEP).take_notes(), [60, 64, 72, 64, 52]);
}

#[test]
fn a_tie_stretches_a_note_and_a_rest_is_silent() {
    let steps = [Step::Note(0), Step::Tie, Step::Rest, Step::Note(1)];
    for (length, end) in [(40, 175), (100, 250)] {
        let mut stage = with_pattern(Pattern::new(&steps, 0).unwrap(), length);
        stage.midi(TRIAD).wait(376);
        assert_eq!(stage.tape().keys(0x90), [(0, 60), (375, 64)]);
        assert_eq!(stage.tape().keys(0x80), [(end, 60)]);
    }
}

#[test]
fn the_editor_refuses_what_a_pattern_cannot_hold() {
    let note = Entry::Note(Note::MIDDLE_C);
    assert_eq!(entered(0, []).enter(Entry::Tie), Err(Refused::NothingToTie));
    assert_eq!(entered(0, [1; 32]).enter(Entry::Rest), Err(Refused::Full));
    let mut editor = entered(0, 0..14);
    assert_eq!((editor.enter(note), editor.len()), (Err(Refused::TooManyNotes), 14));
    editor.allow_fifteen_notes();
    assert_eq!(
        (editor.enter(note), editor.enter(Entry::Tie)),
        (Ok(()), Err(Refused::TooManyNotes))
    );
    assert_eq!(editor.pattern().step(14), Some(Step::Note(14)));
}

#[test]
fn entering_after_scrolling_back_discards_the_rest() {
    let mut editor = entered(0, [5, 9, 7]);
    editor.move_to(1);
    assert_eq!((editor.latest(), editor.len()), (Some(Entry::Note(Note::masked(5))), 3));
    editor.enter(Entry::Rest).unwrap();
    assert_eq!(Some(editor.pattern()), Pattern::new(&[Step::Note(0), Step::Rest], 0));
}
