//! The ten later effects.

use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};
use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

const C_MAJOR: [u8; 7] = [0x90, 48, 100, 52, 100, 55, 100];

fn chain(stages: &str, settings: &str) -> Player {
    Player::running("effects", &format!("effects.chain={stages} {settings}"))
}

#[test]
fn the_defaults_are_the_specified_ones() {
    let defaults = "zone.low=0 zone.high=59 zone.channel=out chord.size=3 chord.inversion=0 \
        euclid.hits=3 euclid.steps=8 euclid.rotate=0 chance.percent=75 humanize.velocity=10 \
        humanize.time=10 humanize.pitch=0 velocity.low=1 velocity.high=127 velocity.curve=linear \
        hold.mode=length hold.length=1/8 map1.from=off map1.to=off map1.low=0 map2.high=127 \
        lfo.cc=1 lfo.shape=sine lfo.period=1/1 lfo.depth=63 lfo.center=64 lfo.reset=never \
        effects.play-along=off scale.follow=off arp.rhythm=off thru.allocate=turn \
        filter.kinds=off filter.channels=off trigger.channel=off trigger.note=any groove=off \
        start.scene=off";
    let player = Player::new();
    for (key, value) in defaults.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        assert_eq!(player.get(key), value, "{key}");
    }
}

#[test]
fn a_value_out_of_range_is_refused_with_the_range() {
    for (key, value, range) in [
        ("euclid.steps", "33", "1-32"),
        ("chance.percent", "101", "0-100"),
        ("humanize.time", "64", "0-63"),
        ("humanize.pitch", "25", "0-24"),
        ("chord.size", "5", "3-4"),
        ("zone.channel", "17", "out, 1-16"),
        ("arp.velocity", "128", "0-127, free, each"),
        ("filter.channels", "1,17", "of: 1-16"),
        ("filter.kinds", "notes", "note, cc, rpn"),
        ("start.scene", "9", "off, 0-8"),
    ] {
        let error = Player::new().gizmo.set(key, value).unwrap_err().to_string();
        assert!(error.contains(range), "{error}");
    }
}

#[test]
fn a_zone_arpeggiates_the_left_hand_under_an_untouched_right() {
    let mut player = chain("zone,arp", "");
    player.midi(&C_MAJOR).wait(60).midi(&[0x90, 60, 77]).wait(100).midi(&[0x80, 60, 9]).wait(100);
    let (lead, left): (Vec<_>, Vec<_>) =
        player.heard().into_iter().partition(|(_, bytes)| bytes[1] == 60);
    assert_eq!(lead, [(60_000, vec![0x90, 60, 77]), (160_000, vec![0x80, 60, 9])]);
    let struck =
        left.iter().filter(|(_, bytes)| bytes[0] == 0x90).map(|(at, bytes)| (at / 1000, bytes[1]));
    assert!(struck.eq([(0, 48), (125, 52), (250, 55)]));
}

#[test]
fn pedals_and_wheels_go_both_ways_from_a_zone_and_once_to_a_channel() {
    let expression = [0xB0, 64, 127, 0xE0, 0, 80, 0xB0, 1, 5];
    assert_eq!(chain("zone,scale", "").midi(&expression).bytes(), expression);
    let mut player = chain("zone", "zone.channel=3 zone.low=40");
    player.midi(&[0x90, 39, 1, 40, 2, 59, 3, 60, 4, 0xE0, 0, 80, 0xA0, 40, 9, 60, 9, 0xC0, 7]);
    let notes = [0x90, 39, 1, 0x92, 40, 2, 0x92, 59, 3, 0x90, 60, 4];
    let rest = [0xE0, 0, 80, 0xE2, 0, 80, 0xA2, 40, 9, 0xA0, 60, 9, 0xC0, 7];
    assert_eq!(player.bytes(), [&notes[..], &rest].concat());
}

#[test]
fn the_pedal_holds_both_the_arpeggio_and_the_lead() {
    let mut player = chain("zone,arp", "");
    player.midi(&[0xB0, 64, 127, 0x90, 48, 100, 48, 0]).wait(200);
    assert_eq!((player.notes(), player.pedals_down()), (vec![48, 48], vec![(1, 64)]));
    assert_eq!(player.midi(&[0xB0, 64, 0]).wait(200).sounding(), []);
}

#[test]
fn an_arpeggio_takes_what_earlier_stages_make_and_feeds_later_ones() {
    assert_eq!(chain("chord,arp", "").midi(&[0x90, 62, 100]).wait(400).notes(), [62, 65, 69, 62]);
    let mut player = chain("arp,chord", "");
    assert_eq!(player.midi(&[0x90, 60, 100, 62, 100]).wait(200).notes(), [60, 64, 67, 62, 65, 69]);
    let mut player = chain("arp,euclid", "");
    assert_eq!(player.midi(&C_MAJOR).wait(900).timed_notes(), [(0, 48), (375, 48), (750, 48)]);
}

#[test]
fn the_stage_plays_a_saved_arpeggio() {
    let mut image = Image::blank(EepromSize::Mega);
    image.write(Record::Arpeggio(4), &[3, 0, 0x02, 0x01]).unwrap();
    let mut player = Player::with_memory(image.as_bytes());
    player.set("effects.chain=arp arp.pattern=4").launch("effects");
    assert_eq!(player.midi(&C_MAJOR).wait(400).notes(), [55, 48, 52, 55]);
}

#[test]
fn each_key_gives_the_scales_own_chord() {
    let chord = |settings, key| {
        let mut notes = chain("chord", settings).midi(&[0x90, key, 100]).notes();
        notes.sort();
        notes
    };
    assert_eq!(chord("", 62), [62, 65, 69]);
    assert_eq!(chord("", 71), [71, 74, 77]);
    assert_eq!(chord("", 63), [62, 65, 69]);
    assert_eq!(chord("chord.size=4", 67), [67, 71, 74, 77]);
    assert_eq!(chord("chord.inversion=1", 60), [64, 67, 72]);
    assert_eq!(chord("chord.size=4 chord.inversion=3", 60), [71, 72, 76, 79]);
    assert_eq!(chord("scale.root=a scale.kind=harmonic-minor", 64), [64, 68, 71]);
    assert_eq!(chord("scale.kind=whole-tone chord.size=4 chord.inversion=1", 60), [64, 68, 72]);
    assert_eq!(chord("", 124), [124, 127]);
}

#[test]
fn euclid_strikes_where_the_formula_says() {
    for (hits, steps, rotate) in
        [(3, 8, 0), (5, 16, 3), (7, 12, 30), (4, 4, 0), (0, 8, 0), (1, 32, 1)]
    {
        let settings = format!("euclid.hits={hits} euclid.steps={steps} euclid.rotate={rotate}");
        let struck = chain("euclid", &settings).midi(&[0x90, 36, 100]).wait(8000).timed_notes();
        let expected = (0..64).filter(|step| (step + rotate) * hits % steps < hits);
        assert_eq!(struck, Vec::from_iter(expected.map(|step| (125 * step, 36))), "{settings}");
    }
}

#[test]
fn euclid_counts_from_start_and_not_from_the_key_and_keeps_each_velocity() {
    let mut player = chain("euclid", "length=40");
    player.wait(200).midi(&[0x90, 36, 120, 42, 30]).wait(300);
    assert_eq!(
        player.events(),
        [(375, 0x90, 36), (375, 0x90, 42), (425, 0x80, 36), (425, 0x80, 42)]
    );
    assert_eq!(player.wait(300).messages(0x90), [[0x90, 36, 120], [0x90, 42, 30]]);

    let mut player = chain("euclid", "clock=consume");
    player.clocks(7).midi(&[0x90, 36, 100, 0xFA]).heard();
    assert_eq!(player.clocks(24).timed_notes(), [(140, 36), (500, 36)]);
    // The fifth sixteenth is a rest, and the seventh a hit.
    player.midi(&[0xFC, 0xF2, 4, 0, 0xFB]).heard();
    assert_eq!(player.clocks(13).timed_notes(), [(860, 36)]);
}

#[test]
fn chance_lets_its_share_through() {
    for (percent, range) in [(0, 0..=0), (75, 710..=790), (100, 1000..=1000)] {
        let mut player = chain("chance", &format!("chance.percent={percent}"));
        assert!(range.contains(&player.keys(&[60; 1000]).notes().len()), "{percent}");
        assert_eq!(player.sounding(), []);
    }
}

#[test]
fn humanize_keeps_to_its_limits_and_each_note_to_its_length() {
    let heard = chain("humanize", "humanize.pitch=2").keys(&[60; 500]).heard();
    let (mut delays, mut keys, mut velocities) = (Vec::new(), Vec::new(), Vec::new());
    for (index, pair) in (0..).zip(heard.chunks(2)) {
        let [(start, on), (end, off)] = pair else { panic!("a note has no end") };
        assert_eq!((on[0], off[0], off[1], end - start), (0x90, 0x80, on[1], 20_000));
        delays.push(start / 1000 - 40 * index);
        keys.push(u64::from(on[1]));
        velocities.push(u64::from(on[2]));
    }
    let ends = |all: &[u64]| (*all.iter().min().unwrap(), *all.iter().max().unwrap());
    assert_eq!([ends(&delays), ends(&keys), ends(&velocities)], [(0, 10), (58, 62), (90, 110)]);
}

#[test]
fn velocity_maps_onto_its_ends() {
    let shaped = |settings| {
        let notes = chain("velocity", settings).midi(&[0x90, 1, 1, 2, 64, 3, 127]).messages(0x90);
        Vec::from_iter(notes.iter().map(|note| note[2]))
    };
    assert_eq!(shaped(""), [1, 64, 127]);
    assert_eq!(shaped("velocity.low=40 velocity.high=100"), [40, 70, 100]);
    assert_eq!(shaped("velocity.low=90 velocity.high=90 velocity.curve=hard"), [90; 3]);
    assert_eq!(shaped("velocity.low=127 velocity.high=1"), [127, 64, 1]);
    assert_eq!(shaped("velocity.high=101 velocity.curve=soft"), [1, 76, 101]);
    assert_eq!(shaped("velocity.high=101 velocity.curve=hard"), [1, 26, 101]);
}

#[test]
fn hold_gives_each_note_its_note_value() {
    let mut player = chain("hold", "");
    player.keys(&[60]).midi(&[0x90, 64, 100]).wait(1000);
    assert_eq!(player.events(), [(0, 0x90, 60), (40, 0x90, 64), (250, 0x80, 60), (290, 0x80, 64)]);
    let mut player = chain("hold", "hold.length=1/8. tempo=60");
    assert_eq!(player.wait(10).keys(&[60]).wait(1000).events()[1], (760, 0x80, 60));
}

#[test]
fn hold_latches_until_the_next_chord() {
    let mut player = chain("hold", "hold.mode=latch");
    player.midi(&[0x90, 60, 100, 64, 100, 60, 0, 67, 100, 64, 0, 67, 0]).wait(5000);
    assert_eq!(player.sounding(), [(1, 60), (1, 64), (1, 67)]);
    assert_eq!(player.keys(&[62]).sounding(), [(1, 62)]);
    assert_eq!(player.set("hold.mode=pedal").wait(1).sounding(), []);
}

#[test]
fn hold_does_the_pedals_work_for_a_synth_that_ignores_it() {
    let mut player = chain("hold", "hold.mode=pedal");
    player.keys(&[59]).midi(&[0xB0, 64, 127]).keys(&[60, 64]).midi(&[0x90, 67, 100]);
    assert_eq!(player.sounding(), [(1, 60), (1, 64), (1, 67)]);
    assert_eq!(player.midi(&[0xB0, 64, 0]).sounding(), [(1, 67)]);
    assert!(player.messages(0xB0).is_empty());
}

#[test]
fn map_turns_each_source_into_each_destination() {
    let mapped = |rule: &str, bytes: &[u8]| {
        let rule = rule.split(' ').map(|setting| format!(" map1.{setting}")).collect::<String>();
        chain("map", &rule).midi(bytes).bytes()
    };
    let wheel = "from=cc from-number=1";
    let of_wheel = |to: &str, value| mapped(&format!("{wheel} {to}"), &[0xB0, 1, value]);
    assert_eq!(of_wheel("to=cc to-number=7", 99), [0xB0, 7, 99]);
    assert_eq!(of_wheel("to=cc14 to-number=7", 127), [0xB0, 7, 127, 0xB0, 39, 127]);
    let nrpn = [0xB0, 99, 2, 0xB0, 98, 44, 0xB0, 6, 64, 0xB0, 38, 0];
    assert_eq!(of_wheel("to=nrpn to-number=300", 64), nrpn);
    assert_eq!(
        [0, 64, 127].map(|value| of_wheel("to=bend", value)),
        [[0xE0, 0, 0], [0xE0, 0, 64], [0xE0, 127, 127]]
    );
    assert_eq!(
        [0, 127].map(|value| of_wheel("to=aftertouch low=100 high=20", value)),
        [[0xD0, 100], [0xD0, 20]]
    );
    assert!(
        (0..128)
            .all(|value| of_wheel("to=aftertouch low=127 high=0", value) == [0xD0, 127 - value])
    );
    assert_eq!(mapped(wheel, &[0xB0, 1, 5, 2, 6]), [0xB0, 2, 6]);
    assert_eq!(mapped("from=bend to=cc to-number=74", &[0xE0, 0, 64]), [0xB0, 74, 64]);
    assert_eq!(mapped("from=aftertouch to=cc to-number=74", &[0xD0, 33]), [0xB0, 74, 33]);
    assert_eq!(
        mapped("from=velocity to=cc to-number=74", &[0x90, 60, 33]),
        [0xB0, 74, 33, 0x90, 60, 33]
    );
}

#[test]
fn both_rules_can_take_one_control_and_a_mapped_pedal_is_never_left_down() {
    let rules =
        "map1.from=aftertouch map1.to=cc map1.to-number=64 map2.from=aftertouch map2.to=bend";
    let mut player = chain("map", rules);
    assert_eq!(player.midi(&[0xD0, 127]).bytes(), [0xB0, 64, 127, 0xE0, 127, 127]);
    assert_eq!(player.set("map1.to-number=1").wait(1).pedals_down(), []);
}

#[test]
fn a_control_that_outruns_the_wire_comes_to_rest_in_the_right_place() {
    let mut player = Player::on_real_cable();
    player.set("effects.chain=map map1.from=aftertouch map1.to=nrpn").launch("effects");
    player.midi(&[0xD0]).midi(&Vec::from_iter(0..=100)).wait(1000);
    assert_eq!(player.messages(0xB0).iter().rfind(|bytes| bytes[1] == 6).unwrap()[2], 100);
}

/// The LFO's value at each of these milliseconds.
fn levels<const N: usize>(player: &mut Player, times: [u64; N]) -> [u8; N] {
    let sent = player.wait(8100).heard();
    times.map(|time| {
        sent.iter().rfind(|(at, bytes)| *at <= time * 1000 && bytes[0] == 0xB0).unwrap().1[2]
    })
}

#[test]
fn the_lfo_has_its_shapes_in_step_with_the_clock() {
    let lfo = |settings| levels(&mut chain("lfo", settings), [0, 250, 500, 1000, 1500, 1990, 2000]);
    // 63 times the sine of 45 degrees is 44.5.
    assert!(matches!(lfo(""), [64, 108 | 109, 127, 64, 1, 60, 64]));
    assert_eq!(lfo("lfo.shape=triangle lfo.depth=48"), [64, 88, 112, 64, 16, 62, 64]);
    assert_eq!(lfo("lfo.shape=square lfo.center=100"), [127, 127, 127, 37, 37, 37, 127]);
    assert!(matches!(lfo("lfo.shape=ramp"), [1, 17, 33, 64 | 65, 96, 127, 1]));
    assert_eq!(levels(&mut chain("lfo", "lfo.period=4/1"), [2000, 6000, 8000]), [127, 1, 64]);
    let mut player = chain("lfo", "lfo.shape=random lfo.period=1/4 lfo.cc=74 lfo.depth=20");
    let sent = player.wait(8000).heard();
    let is_right = |(at, bytes): &(u64, Vec<u8>)| {
        at % 500_000 == 0 && bytes[1] == 74 && (44..=84).contains(&bytes[2])
    };
    assert!(sent.len() > 12 && sent.iter().all(is_right));
}

#[test]
fn a_key_goes_by_the_lfo_and_may_begin_its_wave() {
    for (reset, expected) in [("never", [127, 1]), ("key", [64, 64])] {
        let mut player = chain("lfo", &format!("lfo.reset={reset}"));
        player.wait(501).midi(&[0x90, 60, 100]);
        assert_eq!(levels(&mut player, [501, 1500]), expected);
        assert_eq!(player.sounding(), [(1, 60)]);
    }
}

#[test]
fn the_menu_has_the_settings_of_the_chain_first_and_in_its_order() {
    let mut player = Player::new();
    player.choose(&[
        "EFFECTS", "1 ----", "ZONE", "2 ----", "ARP", "3 ----", "SCALE", "4 ----", "ARP",
    ]);
    let items = player.step_to("GO").items();
    assert_eq!(
        items[5..13],
        ["ZONE", "ARP", "SCALE", "TRIAD", "ECHO", "LOOPER", "ROUNDER", "AFTER APPS"]
    );
    player.choose(&["ZONE", "HIGHEST KEY", "zone.high 62"]).press(Back);
    assert_eq!(player.choose(&["MORE EFFECTS"]).items().len(), 10);
    player.choose(&["LFO", "SHAPE", "lfo.shape ramp"]);
    let again = player.power_cycled();
    let kept = ["effects.chain", "zone.high", "lfo.shape"].map(|key| again.get(key));
    assert_eq!(kept, ["zone,arp,scale,arp", "62", "ramp"]);
}

#[test]
fn a_set_is_edited_member_by_member() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "FILTER", "CHANNELS", "filter.channels off; Select adds 16"]);
    assert_eq!(player.row(6), "################");
    player
        .choose(&["filter.channels 16; Select adds 2", "filter.channels 2,16; Select adds 3"])
        .press(Select);
    assert_eq!(player.power_cycled().get("filter.channels"), "2,16");
}

#[test]
fn a_pitch_that_two_keys_share_is_arpeggiated_until_both_are_up() {
    for (first_up, expected) in [(64, [60, 64, 67]), (60, [64, 67, 71])] {
        let mut player = chain("chord,arp", "");
        player.midi(&[0x90, 60, 100, 64, 100]).wait(10).midi(&[first_up, 0]).heard();
        let mut notes = player.wait(375).notes();
        notes.sort();
        assert_eq!(notes, expected);
        assert_eq!(player.midi(&[60, 0, 64, 0]).wait(500).notes(), []);
    }
    let mut player = Player::running("arp", "in=omni out=same");
    player.midi(&[0x91, 60, 100, 0x92, 60, 100, 60, 0]);
    assert_eq!(player.wait(10).messages(0x90), [[0x91, 60, 100]]);
}

#[test]
fn map_turns_a_pedal_upside_down() {
    let rule = "from=cc from-number=64 to=cc to-number=64 low=127 high=0".replace(' ', " map1.");
    let mut player = chain("map", &format!("map1.{rule}"));
    assert_eq!(player.midi(&[0xB0, 64, 0]).wait(10).pedals_down(), [(1, 64)]);
    assert_eq!(player.midi(&[0xB0, 64, 127]).pedals_down(), []);
}
