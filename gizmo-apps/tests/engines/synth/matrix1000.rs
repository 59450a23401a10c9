use super::{Model, helper};

#[test]
fn every_block_becomes_an_nrpn_on_the_channel_that_it_came_on() {
    let blocks = [
        ("DCO 1", 10, 0),
        ("DCO 2", 20, 10),
        ("cutoff", 31, 21),
        ("amplifier, on the number of data entry", 38, 28),
        ("FM and tracking", 40, 30),
        ("ramps and portamento", 50, 40),
        ("envelope 1, before the pedals", 63, 53),
        ("envelope 1, after them", 74, 54),
        ("envelope 2", 80, 60),
        ("envelope 3, on the number of an NRPN's high half", 99, 79),
        ("LFO 1", 100, 80),
        ("LFO 2", 119, 99),
    ];
    let mut matrix = helper(Model::Matrix1000);
    matrix.set_channel(None);
    for (block, controller, parameter) in blocks {
        let sent = matrix.midi(&[0xB4, controller, 61]).take();
        assert_eq!(sent, [[0xB4, 0x63, 0, 0x62, parameter, 0x06, 61]], "{block}");
        assert_eq!(matrix.shows(), (None, 61));
    }
}

#[test]
fn the_other_controllers_pass_without_waiting() {
    let passing = (0..=9).chain(64..=73).chain(120..=127);
    let input: Vec<_> = passing.flat_map(|controller| [0xB0, controller, 127]).collect();
    assert_eq!(helper(Model::Matrix1000).midi(&input).tape().bytes(), input);
}
