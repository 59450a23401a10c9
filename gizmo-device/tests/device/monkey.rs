//! Seeded random keys, clock, buttons and pots, through every application.

use gizmo_device::sim::{Cable, Simulator};
use gizmo_device::{Gizmo, Side, catalog};
use gizmo_testing::monkey::{Instrument, Monkey, memory_with_scenes};
use gizmo_ui::Button::Back;
use midi_wire::{Event, Parser};

use crate::player::Player;

const MOVES: u32 = 120;

/// Lets a monkey play an application on a device that has been on for `millis` with no clock, and
/// has some settings scrambled. It ends with its keys and pedals up.
fn perform(app: &str, seed: u16, millis: u64, presses_buttons: bool) -> Player {
    let cable = if seed.is_multiple_of(2) { Cable::Real } else { Cable::Instant };
    let mut monkey = Monkey::seeded(seed.into());
    let memory = match seed.is_multiple_of(3) {
        true => vec![0xFF; 1024],
        false => memory_with_scenes::<Gizmo>(&mut monkey.chance),
    };
    let mut player = Player::of(Simulator::boot(memory, cable, seed.into()).unwrap());
    player.set("clock=consume").wait(millis).set("clock=ignore");
    let gizmo = &mut player.gizmo;
    monkey.presses_buttons = presses_buttons;
    (0..seed % 8 * 4).for_each(|_| gizmo.meddle(&mut monkey.chance));
    for turn in 0..MOVES {
        if turn % 15 == 0 && !gizmo.is_busy() {
            // An empty pattern is refused, which is fine.
            let _ = gizmo.launch(app, None);
        }
        monkey.make_move(gizmo);
        gizmo.screen();
    }
    monkey.let_go(gizmo);
    player
}

fn is_at_root(player: &mut Player) -> bool {
    let shown = player.shown();
    player.press(Back).shown() == shown && player.press(Back).shown() == shown
}

fn play(app: &str, seed: u16) {
    let player = &mut perform(app, seed, 0, true);
    if seed % 4 < 2 {
        // Leaving would hide a stuck note. With no keys, clock or loop, none may sound even here.
        player.set("clock=consume effects.chain=off").wait(6000);
        assert_eq!(player.sounding(), [], "{app}, seed {seed}, before leaving");
    }
    player.wait(4000);
    assert!((0..8).any(|_| is_at_root(player)), "{app}, seed {seed}: Back leads nowhere");
    player.turn(Side::Left, 512).turn(Side::Left, 0);
    assert_eq!(player.shown(), "ARPEGGIATOR", "{app}, seed {seed}");
    assert_eq!(player.wait(1000).sounding(), [], "{app}, seed {seed}");
    assert_eq!(player.pedals_down(), [], "{app}, seed {seed}");
    assert!(!player.gizmo.gate(), "{app}, seed {seed}");
    assert!(is_well_formed(player.wire()), "{app}, seed {seed}");
    assert_eq!(player.power_cycled().gizmo.warnings(), [], "{app}, seed {seed}");
}

/// Whether every byte is part of a whole message.
fn is_well_formed(wire: &[u8]) -> bool {
    let mut parser = Parser::new();
    let fits = |&byte: &u8| {
        let (was_open, was_sysex) = (parser.is_mid_message(), parser.is_in_sysex());
        let event = parser.push(byte);
        match byte {
            0xF8.. => event.is_some(),
            0xF7 => was_sysex && event == Some(Event::SysExEnd),
            0x80.. if was_open => false,
            _ => event.is_some() || parser.is_mid_message(),
        }
    };
    wire.iter().all(fits) && !parser.is_mid_message()
}

fn for_each_app_and_seed(seeds: u16, check: impl Fn(&str, u16)) {
    let seeds = std::env::var("MONKEY_SEEDS").map_or(seeds, |count| count.parse().unwrap());
    catalog::apps().for_each(|app| (1..=seeds).for_each(|seed| check(app, seed)));
}

#[test]
fn nothing_sticks_breaks_or_traps_the_player() {
    for_each_app_and_seed(24, play);
}

#[test]
fn any_chain_ends_every_note_whatever_changes_under_the_keys() {
    let seeds = std::env::var("MONKEY_SEEDS").map_or(200, |count| count.parse().unwrap());
    let stages = catalog::key("effects.chain").unwrap().words();
    // A loop and a latch are meant to outlast their keys.
    let stages = Vec::from_iter(stages.iter().filter(|&stage| stage != "looper"));
    let is_a_stages =
        |key: &catalog::Key| stages.iter().any(|stage| key.name().starts_with(*stage));
    let keys = Vec::from_iter(catalog::keys().filter(is_a_stages));
    for seed in 0..seeds {
        let cable = if seed % 2 == 0 { Cable::Real } else { Cable::Instant };
        let (mut player, mut monkey) = (Player::of(Simulator::new(cable)), Monkey::seeded(seed));
        let chain =
            [(); 4].map(|()| stages[monkey.chance.usize(..stages.len())].as_str()).join(",");
        player.set(&format!("in=omni out=same effects.chain={chain}")).launch("effects");
        for _ in 0..60 {
            monkey.play(&mut player.gizmo, 50);
            let key = keys[monkey.chance.usize(..keys.len())];
            let number = monkey.chance.choice([0, 1, 2, 7, 30, 64, 66, 127]).unwrap().to_string();
            let _ =
                player.gizmo.set(key.name(), &monkey.chance.choice(key.words()).unwrap_or(number));
        }
        monkey.let_go(&mut player.gizmo);
        player.set("arp.latch=off hold.mode=length hold.length=1/8 echo.delay=10ms");
        player.set("map1.to=off map2.to=off lfo.cc=1").wait(3000);
        assert_eq!(
            (player.sounding(), player.pedals_down()),
            (vec![], vec![]),
            "{chain}, seed {seed}"
        );
    }
}

#[test]
fn a_performance_is_the_same_whenever_the_timer_wraps() {
    for_each_app_and_seed(6, |app, seed| {
        let played_from = |millis: u64| {
            let heard = perform(app, seed, millis, true).heard().into_iter();
            heard.map(|(time, bytes)| (time - millis * 1000, bytes)).collect::<Vec<_>>()
        };
        let (plain, lead) = (played_from(1000), 997 * u64::from(seed) % 60_000);
        // At half way a signed difference changes sign.
        for wrap in [1 << 31, 1 << 32] {
            let wrapped = played_from(wrap / 1000 - lead);
            let difference = plain.iter().zip(&wrapped).find(|(one, other)| one != other);
            assert_eq!((difference, plain.len()), (None, wrapped.len()), "{app}, seed {seed}");
        }
    });
}

#[test]
fn midi_and_pots_alone_never_write_to_the_memory() {
    for_each_app_and_seed(6, |app, seed| {
        let mut player = perform(app, seed, 0, false);
        assert_eq!(player.wait(4000).gizmo.eeprom_writes(), 0, "{app}, seed {seed}");
    });
}
