//! Encoders, switches and banks.

use gizmo_ui::{Address, BankedKey, Banks, Detents, Encoder, Switch};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The detents reported as the shaft is seen at these quarter steps.
fn clicks(detents: Detents, positions: &[i32]) -> Vec<i8> {
    let mut encoder = Encoder::new(detents);
    let contacts = [(true, true), (false, true), (false, false), (true, false)];
    let readings = positions.iter().map(|position| contacts[position.rem_euclid(4) as usize]);
    readings.map(|(a, b)| encoder.sample(a, b)).filter(|&clicks| clicks != 0).collect()
}

#[test]
fn an_encoder_counts_detents_either_way() {
    let there_and_back = [0, 1, 2, 3, 4, 3, 2, 1, 0];
    assert_eq!(clicks(Detents::Whole, &there_and_back), [1, -1]);
    assert_eq!(clicks(Detents::Half, &there_and_back), [1, 1, -1, -1]);
    assert_eq!(clicks(Detents::Quarter, &[0, -1, -3]), [-1, -2]);
    assert_eq!(clicks(Detents::Whole, &[0, 1, 2, 3, 2, 1, 0, -1, 0]), []);
}

#[test]
fn an_encoder_finds_its_direction_after_missing_the_first_state() {
    assert_eq!(clicks(Detents::Whole, &[0, -2, -3, -4, -2, -1, 0]), [-1, 1]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Each click goes its own way, bounces on every edge that is seen, and may have a state missed.
    #[test]
    fn no_click_is_lost_or_doubled(turns: Vec<(bool, u8, u8)>) {
        let mut positions = vec![0];
        let direction = |forwards| if forwards { 1 } else { -1 };
        for &(forwards, bounces, missed) in &turns {
            let (start, missed) = (positions[positions.len() - 1], i32::from(missed % 4));
            for state in (1..=4).filter(|&state| state != missed) {
                let at = start + state * direction(forwards);
                positions.push(at);
                (0..bounces % 3).for_each(|_| positions.extend([at - direction(forwards), at]));
            }
        }
        let expected: Vec<_> = turns.iter().map(|turn| direction(turn.0) as i8).collect();
        prop_assert_eq!(clicks(Detents::Whole, &positions), expected);
    }
}

/// The sample and the state of each change, over two bouncing presses of 30 samples.
fn changes(mut switch: Switch) -> Vec<(usize, bool)> {
    let closed =
        |sample: usize| (sample / 30).is_multiple_of(2) != matches!(sample % 30, 1 | 4 | 9);
    (0..120).filter_map(|sample| Some((sample, switch.sample(closed(sample))?))).collect()
}

#[test]
fn switches_act_at_once_and_ignore_bounce() {
    assert_eq!(changes(Switch::momentary()), [(0, true), (30, false), (60, true), (90, false)]);
    assert_eq!(changes(Switch::latching()), [(0, true), (60, false)]);
    assert_eq!(changes(Switch::pulsing())[..4], [(0, true), (16, false), (30, true), (46, false)]);
}

#[test]
fn banks_shift_a_number_or_a_channel_and_stay_in_range() {
    let (mut numbers, mut channels) = (Banks::of_numbers(4, 100), Banks::of_channels(4, 8));
    let base = Address::new(27, 7);
    numbers.next();
    channels.next();
    assert_eq!(numbers.address(base), Some(Address::new(127, 7)));
    assert_eq!(channels.address(base), Some(Address::new(27, 15)));
    numbers.select(200);
    channels.next();
    assert_eq!((numbers.index(), numbers.address(base), channels.address(base)), (3, None, None));
    numbers.next();
    assert_eq!(numbers.address(base), Some(base));
}

#[test]
fn a_key_released_in_another_bank_ends_the_note_that_it_began() {
    let (mut banks, mut key) = (Banks::of_numbers(2, 12), BankedKey::new(Address::new(60, 0)));
    assert_eq!(key.press(&banks), Some(Address::new(60, 0)));
    banks.next();
    assert_eq!(
        [key.press(&banks), key.release(), key.release()],
        [None, Some(Address::new(60, 0)), None]
    );
    assert_eq!(key.press(&banks), Some(Address::new(72, 0)));
}
