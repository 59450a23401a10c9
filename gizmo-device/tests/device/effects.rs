//! The effects, as an application and after the others.

use gizmo_device::{Side, catalog};
use gizmo_ui::Button::{Back, Middle, Select};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::player::Player;

fn effects(settings: &str) -> Player {
    Player::running("effects", settings)
}

#[test]
fn the_menus_list_the_stages_and_each_effects_settings() {
    let mut player = Player::new();
    let main = [
        "GO",
        "1 ----",
        "2 ----",
        "3 ----",
        "4 ----",
        "TRIAD",
        "ECHO",
        "LOOPER",
        "ROUNDER",
        "SCALE",
        "AFTER APPS",
        "PLAY ALONG",
        "MORE EFFECTS",
        "OPTIONS",
    ];
    assert_eq!(player.choose(&["EFFECTS"]).items(), main);
    let names = player.choose(&["2 ----"]).items();
    for (name, word) in names.iter().zip(catalog::key("effects.chain").unwrap().words()).skip(1) {
        player.choose(&[name]);
        assert_eq!((player.shown(), player.get("effects.chain")), (format!("2 {name}"), word));
        assert_eq!(&player.press(Select).shown(), name);
    }
    assert_eq!(names.len(), 20);
}

#[test]
fn a_chain_built_by_buttons_is_saved_and_echoes_an_arpeggio() {
    let mut player = Player::new();
    player.choose(&["EFFECTS", "1 ----", "ECHO", "ECHO", "REPEATS", "echo.repeats 1"]);
    player.choose(&["TRANSPOSE", "echo.transpose 12"]).press(Back);
    player.choose(&["AFTER APPS", "effects.after on"]);
    let mut player = player.power_cycled();
    player.launch("arp").midi(&[0x90, 60, 100, 64, 100]).wait(200).midi(&[0x90, 60, 0, 64, 0]);
    assert_eq!(player.wait(1000).timed_notes(), [(0, 60), (125, 64), (250, 72), (375, 76)]);
    assert_eq!(player.sounding(), []);
}

#[test]
fn other_applications_are_left_alone_unless_asked() {
    let mut player = Player::new();
    player.set("effects.chain=triad").launch("arp").midi(&[0x90, 60, 100]);
    assert_eq!(player.wait(100).notes(), [60]);
    assert_eq!(player.set("effects.after=on").wait(100).notes(), [60, 64, 67, 48]);
    assert_eq!(player.set("effects.after=off").sounding(), []);
}

#[test]
fn the_in_channel_goes_to_the_out_channel_and_pans_come_first() {
    let mut player = effects("effects.chain=adt in=2 out=16");
    let pans = [0xBF, 10, 0, 0xBF, 42, 0, 0xB0, 10, 127, 0xB0, 42, 127];
    assert_eq!(player.bytes(), pans);
    player.midi(&[0x91, 60, 99, 0xC1, 5, 0x94, 61, 99]);
    assert_eq!(player.bytes(), [0x9F, 60, 99, 0x90, 60, 99, 0xCF, 5, 0x94, 61, 99]);
}

#[test]
fn the_rounder_ends_notes_as_the_original_does_and_leaves_the_synth_in_tune() {
    let mut player = effects("effects.chain=rounder");
    player.midi(&[0x90, 0x34, 0x50, 0x40, 0x60]);
    assert_eq!(player.bytes(), [0xE0, 0, 0x30, 0x90, 0x34, 0x50, 0x90, 0x34, 0, 0x90, 0x34, 0x60]);
    assert_eq!(player.press(Back).bytes(), [0x90, 0x34, 0, 0xE0, 0, 0x40]);
}

#[test]
fn an_echo_follows_an_external_clock_and_outlasts_it() {
    let mut player = effects("effects.chain=echo clock=consume echo.repeats=2");
    player.clocks(4).midi(&[0x90, 60, 100, 60, 0]).clocks(14).wait(1000);
    assert_eq!(player.timed_notes(), [(80, 60), (320, 60), (560, 60)]);
    assert_eq!(player.sounding(), []);
}

#[test]
fn pulses_that_wait_for_half_a_message_are_all_counted() {
    let wheel: fn(&mut Player) = |player| _ = player.midi(&[0xB0, 1]).wait(2).midi(&[9]).wait(1);
    let stalled: fn(&mut Player) = |player| _ = player.midi(&[0xB0]).wait(3);
    for interrupt in [wheel, stalled] {
        let mut player = Player::on_real_cable();
        player.set("effects.chain=echo echo.repeats=2").launch("effects").keys(&[60]);
        (0..200).for_each(|_| interrupt(&mut player));
        let times: Vec<_> = player.timed_notes().iter().map(|&(time, _)| time).collect();
        assert_eq!(times.len(), 3);
        // A message that is leaving can hold an echo up by a millisecond. A pulse lasts 21.
        assert!(times.windows(2).all(|pair| (pair[1] - pair[0]).abs_diff(250) <= 1), "{times:?}");
    }
}

#[test]
fn the_delay_is_a_note_value_or_milliseconds() {
    let mut player = effects("effects.chain=echo echo.delay=333MS echo.repeats=1");
    assert_eq!(player.keys(&[60]).wait(500).timed_notes(), [(0, 60), (333, 60)]);
    assert_eq!(player.get("echo.delay"), "333ms");
    player.hold(&[Select]).choose(&["ECHO", "DELAY"]).press(Middle).press(Select);
    assert_eq!(player.get("echo.delay"), "1/4");
    assert_eq!(player.set("echo.delay=1/64t scale.root=f#").get("echo.delay"), "1/64t");
    assert_eq!(player.get("scale.root"), "Gb");
}

#[test]
fn bad_values_are_refused_with_the_choices() {
    let mut player = effects("effects.chain=triad");
    let kinds = "up to 4 with commas of: double, adt, triple, drums, triad, echo, looper, rounder";
    for (key, value, choices) in [
        ("effects.chain", "scale,flanger", kinds),
        ("effects.chain", "echo,echo,echo,echo,echo", kinds),
        ("echo.delay", "9ms", "1/4t, 10ms-2000ms"),
        ("echo.delay", "2001ms", "10ms-2000ms"),
        ("echo.delay", "250", "10ms-2000ms"),
        ("echo.repeats", "9", "1-8"),
        ("echo.transpose", "-13", "-12 to 12"),
    ] {
        let error = player.gizmo.set(key, value).unwrap_err().to_string();
        assert!(error.contains(choices), "{error}");
    }
    assert_eq!([player.get("effects.chain"), player.get("echo.delay")], ["triad", "1/8"]);
}

#[test]
fn the_pots_reach_the_most_useful_settings() {
    let mut player = effects("effects.chain=scale,echo");
    assert_eq!(player.turn(Side::Right, 1023).shown(), "echo.decay 100");
    player.press(Select).set("effects.chain=scale");
    assert_eq!(player.turn(Side::Left, 1023).shown(), "scale.root B");
}

#[test]
fn buttons_work_the_triad_and_the_looper() {
    let mut player = effects("effects.chain=triad,looper");
    player.press(Select).keys(&[60]).press(Middle).keys(&[72]).press(Select);
    assert_eq!(player.shown(), "effects triad,looper; triad off; loop playing, 5 of 200 notes");
    let screen = [1, 6].map(|y| player.row(y));
    assert_eq!(screen, ["....#...........", "#..............."]);
    assert_eq!(player.wait(400).notes(), [60, 64, 67, 48, 72].repeat(2));
    player.press(Select).keys(&[30]).hold(&[Middle, Select]).hold(&[Middle]);
    assert!(player.shown().ends_with("stopped, 5 of 200 notes") && player.sounding().is_empty());
    player.press(Back).choose(&["GO"]).set("effects.chain=scale,looper");
    assert!(player.shown().ends_with("stopped, 5 of 200 notes"));
    assert!(player.hold(&[Middle]).shown().ends_with("empty, 0 of 200 notes"));
}

#[test]
fn a_full_wire_drops_notes_says_so_and_ends_the_rest() {
    let mut player = Player::on_real_cable();
    player.set("effects.chain=triad,echo,triple").launch("effects");
    (30..90).for_each(|key| _ = player.midi(&[0x90, key, 100, key - 5, 0]));
    assert_eq!(player.wait(200).shown(), "FULL: notes were dropped");
    (85..90).for_each(|key| _ = player.midi(&[0x90, key, 0]));
    assert_eq!(player.wait(3000).shown(), "effects triad,echo,triple");
    assert_eq!(player.sounding(), []);
}

#[test]
fn a_run_waits_for_echoes_but_not_for_a_loop() {
    let mut player = effects("effects.chain=looper,echo looper.pedal=80");
    player.midi(&[0xB0, 80, 127]).keys(&[60]).midi(&[0xB0, 80, 127]);
    assert!(player.wait(700).gizmo.is_busy());
    assert!(!player.wait(400).gizmo.is_busy());
}

#[test]
fn bypass_ends_the_echoes() {
    let mut player = effects("effects.chain=echo echo.delay=2000ms");
    player.keys(&[60]).hold(&[Back]).hold(&[Back]);
    assert_eq!(player.wait(7000).notes(), [60]);
}

const CHANGES: &[&str] = &[
    "echo.delay=10ms",
    "echo.delay=1/16t",
    "echo.repeats=8",
    "echo.transpose=-7",
    "triad.kind=minor",
    "triad.bass=off",
    "scale.root=Eb",
    "scale.kind=blues",
    "rounder.split=70",
    "looper.length=measures",
    "effects.after=on",
    "effects.after=off",
    "out=16",
    "out=3",
    "in=omni",
    "in=1",
    "transpose=5",
    "tempo=300",
    "clock=use",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_keys_through_random_chains_all_end(
        app in proptest::sample::select(&["effects", "effects", "arp"][..]),
        first_chain: u16,
        acts in proptest::collection::vec((0..16_u8, any::<u16>()), 0..120),
    ) {
        let names = catalog::key("effects.chain").unwrap().words();
        let chain = |number: u16| {
            let stages = [1, 10, 100, 1000].map(|place| &*names[usize::from(number / place % 10)]);
            format!("effects.chain={}", stages.join(","))
        };
        let key = |number: u16| 50 + 3 * (number % 8) as u8;
        let mut player = Player::on_real_cable();
        player.set(&chain(first_chain)).set("effects.after=on looper.pedal=80").launch(app);
        for (act, number) in acts {
            match act {
                0..5 => player.midi(&[0x90, key(number), 100]),
                5..8 => player.midi(&[0x80, key(number), 0]),
                8..12 => player.wait((number % 200).into()),
                12 => player.midi(&[0xB0, 80, 127]),
                13 => player.set(&chain(number)),
                _ => player.set(CHANGES[usize::from(number) % CHANGES.len()]),
            };
        }
        (0..8).for_each(|number| _ = player.midi(&[0x80, key(number), 0]));
        // Only a loop has the right to go on.
        if player.wait(100).get("effects.chain").contains("looper") {
            player.press(Back);
        }
        prop_assert_eq!(player.wait(12_000).sounding(), []);
    }
}
