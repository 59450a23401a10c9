use midi_wire::{Change, Channel, Control, ControlDecoder, Message, Parameter, U7, U14, Value};
use proptest::prelude::*;

use crate::seeded;

fn decoded(changes: &[(u8, u8)]) -> Vec<Control> {
    let mut decoder = ControlDecoder::new();
    changes
        .iter()
        .filter_map(|&(cc, value)| decoder.push(U7::masked(cc), U7::masked(value)))
        .collect()
}

fn coarse(high: u8) -> Value {
    Value::Coarse(U7::masked(high))
}

fn fine(value: u16) -> Value {
    Value::Fine(U14::masked(value))
}

fn nrpn_300(change: Change) -> Control {
    Control::Parameter(Parameter::NonRegistered(U14::masked(300)), change)
}

#[test]
fn a_high_half_counts_alone_and_low_halves_refine_it() {
    let set = |value| nrpn_300(Change::Set(value));
    let changes = [(99, 2), (98, 44), (6, 64), (38, 1), (38, 2), (6, 65)];
    assert_eq!(decoded(&changes), [coarse(64), fine(8193), fine(8194), coarse(65)].map(set));
}

#[test]
fn low_halves_may_come_first() {
    let set = |value| nrpn_300(Change::Set(value));
    let changes = [(98, 44), (99, 2), (38, 0), (6, 64), (38, 5), (6, 1)];
    assert_eq!(decoded(&changes), [fine(8192), fine(8197), fine(133)].map(set));
    let volume = Control::Wide { controller: U7::masked(7), value: fine(133) };
    assert_eq!(decoded(&[(39, 5), (7, 1)]), [volume]);
}

#[test]
fn each_pair_ends_on_its_own_value_in_either_order_whatever_stray_low_half_came_before() {
    for (stray, order) in [(false, [1, 33]), (true, [1, 33]), (false, [33, 1]), (true, [33, 1])] {
        let mut changes = Vec::from_iter(stray.then_some((33, 99)));
        for value in [127, 128, 8191] {
            let half = |number| if number == 1 { value / 128 } else { value % 128 } as u8;
            changes.extend(order.map(|number| (number, half(number))));
            let wheel = Control::Wide { controller: U7::masked(1), value: fine(value) };
            assert_eq!(decoded(&changes).last(), Some(&wheel), "{changes:?}");
        }
        changes.extend([(1, 5), (1, 6)]);
        let wheel = Control::Wide { controller: U7::masked(1), value: coarse(6) };
        assert_eq!(decoded(&changes).last(), Some(&wheel));
    }
}

#[test]
fn reset_all_controllers_forgets_every_half() {
    assert_eq!(decoded(&[(1, 64), (121, 0), (33, 1)]).len(), 2);
}

#[test]
fn increment_and_decrement() {
    let one = U7::masked(1);
    let expected = [Change::Increment(one), Change::Decrement(one)].map(nrpn_300);
    assert_eq!(decoded(&[(99, 2), (98, 44), (96, 1), (97, 1)]), expected);
}

#[test]
fn null_deselects() {
    let entry = Control::Wide { controller: U7::masked(6), value: coarse(9) };
    let changes = [(99, 2), (98, 44), (101, 127), (100, 127), (6, 9)];
    assert_eq!(decoded(&changes), [Control::Null, entry]);
    assert_eq!(*Control::Null.to_bytes(Channel::DRUMS), [0xB9, 101, 127, 100, 127]);
}

#[test]
fn controllers_keep_their_halves_apart() {
    let wide = |number, value| Control::Wide { controller: U7::masked(number), value };
    let last_two = &decoded(&[(1, 1), (2, 2), (33, 3), (34, 4)])[2..];
    assert_eq!(last_two, [wide(1, fine(131)), wide(2, fine(260))]);
}

fn any_control() -> impl Strategy<Value = Control> {
    let value = || prop_oneof![any::<u8>().prop_map(coarse), any::<u16>().prop_map(fine)];
    let amount = || any::<u8>().prop_map(U7::masked);
    let number = || (0..16383_u16).prop_map(U14::masked);
    let parameter = prop_oneof![
        number().prop_map(Parameter::Registered),
        number().prop_map(Parameter::NonRegistered)
    ];
    let change = prop_oneof![
        value().prop_map(Change::Set),
        amount().prop_map(Change::Increment),
        amount().prop_map(Change::Decrement)
    ];
    prop_oneof![
        (64..96_u8, amount())
            .prop_map(|(number, value)| Control::Plain { controller: U7::masked(number), value }),
        (7..32_u8, value())
            .prop_map(|(number, value)| Control::Wide { controller: U7::masked(number), value }),
        (parameter, change).prop_map(|(parameter, change)| Control::Parameter(parameter, change)),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn encode_then_decode_is_the_identity(controls in prop::collection::vec(any_control(), 1..20)) {
        let mut decoder = ControlDecoder::new();
        for control in controls {
            let decoded = control.messages(Channel::FIRST).filter_map(|message| match message {
                Message::ControlChange { controller, value, .. } => decoder.push(controller, value),
                other => panic!("{other:?} is no Control Change"),
            });
            prop_assert_eq!(decoded.last(), Some(control));
        }
    }
}
