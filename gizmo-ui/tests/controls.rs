//! Buttons, pots and the widgets that they work.

use gizmo_ui::{Buttons, Dial, Frame, Gesture, Glyph, Half, Line, Menu, Pot, text};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const BACK: u8 = 1;
const MIDDLE: u8 = 2;
const SELECT: u8 = 4;

/// Plays (buttons down, milliseconds) pairs, and then lets go.
fn gestures(script: &[(u8, u32)]) -> Vec<Gesture> {
    let mut buttons = Buttons::new();
    let readings = script.iter().chain(&[(0, 200)]);
    let readings = readings.flat_map(|&(down, ms)| vec![down; (ms * 1000).div_ceil(1280) as usize]);
    readings.filter_map(|down| buttons.sample(down)).collect()
}

#[test]
fn a_long_press_takes_516_ms_and_gives_no_short_one() {
    assert_eq!(gestures(&[(SELECT, 514)]), [Gesture::Select]);
    assert_eq!(gestures(&[(SELECT, 516)]), [Gesture::LongSelect]);
    assert_eq!(gestures(&[(BACK, 100_000)]), [Gesture::LongBack]);
}

#[test]
fn bounce_at_either_end_is_one_press() {
    let bouncy = [(MIDDLE, 2), (0, 2), (MIDDLE, 600), (0, 30), (MIDDLE, 60)];
    assert_eq!(gestures(&bouncy), [Gesture::LongMiddle]);
    assert_eq!(gestures(&[(MIDDLE, 60), (0, 101), (MIDDLE, 60)]), [Gesture::Middle; 2]);
}

#[test]
fn holding_middle_and_select_is_one_gesture() {
    for last in [0, MIDDLE, SELECT] {
        assert_eq!(gestures(&[(MIDDLE | SELECT, 600), (last, 50)]), [Gesture::LongMiddleSelect]);
    }
    assert_eq!(gestures(&[(BACK | SELECT, 60)]), [Gesture::Back, Gesture::Select]);
}

#[test]
fn a_spike_is_not_a_move() {
    let mut pot = Pot::new();
    assert_eq!([500, 500, 1023, 500, 500, 0, 500].map(|reading| pot.sample(reading)), [None; 7]);
}

#[test]
fn a_menu_shares_the_travel_and_wraps() {
    let mut menu = Menu::new();
    let mut turned = |position| {
        menu.turn(position, 4);
        menu.index()
    };
    assert_eq!([0, 255, 256, 1023].map(&mut turned), [0, 0, 1, 3]);
    menu.step(4);
    assert_eq!(menu.index(), 0);
}

#[test]
fn fine_tuning_applies_only_to_big_ranges_and_is_clamped() {
    let (mut tempo, mut transpose) = (Dial::new(1, 999, 120), Dial::new(-60, 60, 0));
    tempo.turn_fine(520);
    transpose.turn_fine(0);
    assert_eq!((tempo.value(), transpose.value()), (121, 0));
    tempo.turn_coarse(1023);
    transpose.turn_coarse(0);
    assert_eq!((tempo.value(), transpose.value()), (999, -60));
    tempo.step();
    assert_eq!(tempo.value(), 1);
}

fn extreme() -> impl Strategy<Value = i16> {
    prop_oneof![Just(i16::MIN), Just(i16::MAX), -2..3_i16, any::<i16>()]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_dial_with_any_ends_stays_between_them([min, max, value] in [extreme(), extreme(), extreme()], turn in extreme()) {
        let mut dial = Dial::new(min, max, value);
        for work in [Dial::turn_fine, Dial::turn_coarse, |dial: &mut Dial, _| dial.step()] {
            work(&mut dial, turn as u16);
            prop_assert!((min..=max.max(min)).contains(&dial.value()));
        }
        let (mut menu, len) = (Menu::new(), value as u8);
        menu.turn(turn as u16, max as u8);
        menu.step(len);
        prop_assert!(menu.index() < len.max(1));
        let mut pot = Pot::new();
        prop_assert!([min, max, value, turn].iter().all(|&reading| pot.sample(reading as u16) <= Some(Pot::MAX)));
    }

    #[test]
    fn drawing_with_any_arguments_only_lights_pixels(number in extreme(), [a, b, c] in [extreme(), extreme(), extreme()], time: u32) {
        let ([a, b, c], mut frame, mut line) = ([a, b, c].map(|value| value as u8), Frame::new(), Line::new());
        frame.set(3, 3, true);
        frame.number(number);
        frame.half_number(Half::Right, a);
        frame.note(Half::Right, a);
        frame.bar(a, b, c, number as u8);
        frame.row(a, b, c);
        frame.word(text!("A|B").item(a));
        for glyph in [Glyph::digit(b), Glyph::ascii(b), Glyph::note_value(b)] {
            frame.glyph(a, glyph);
            (0..c % 20).for_each(|_| _ = line.glyph(glyph));
        }
        line.number(number as u16).draw(&mut frame, time);
        prop_assert!(frame.get(3, 3) && line.to_string().chars().count() <= 36);
    }

    #[test]
    fn a_pot_at_rest_sends_nothing(rest in 1..1016_u16, noise in prop::collection::vec(0..8_u16, 500)) {
        let mut pot = Pot::new();
        prop_assert!(noise.iter().all(|noise| pot.sample(rest + noise).is_none()));
    }

    #[test]
    fn a_pot_settles_where_it_is_ends_included(
        from in 0..1024_u16,
        to in prop_oneof![Just(0), Just(1023), 0..1024_u16],
    ) {
        prop_assume!(from.abs_diff(to) >= 8 || to == 0 || to == 1023);
        let mut pot = Pot::new();
        pot.sample(from);
        (0..20).for_each(|_| _ = pot.sample(to));
        prop_assert_eq!((pot.position(), pot.is_settled(to)), (to, true));
    }
}
