//! The AVR back end has had wrong-code bugs, so each image is held to what the host build plays.

use std::io::Write;
use std::time::Duration;

use gizmo_device::Side;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_emu::{Board, Button, Machine, Player, Pot, Timed, Wire, ms, us};

use crate::SPARE_RAM;
use crate::scenarios::{SCENARIOS, Scenario};

/// Its emulator is slow, so the others are played only if `ALL_SCENARIOS` is set.
const ON_A_PICO: [&str; 5] =
    ["every kind of message", "noise", "arpeggio under a slow SysEx", "panics", "saved sequence"];

pub struct Host(pub Simulator);

impl Host {
    pub fn new() -> Self {
        Self(Simulator::new(Cable::Real))
    }
}

impl Player for Host {
    fn wait(&mut self, time: Duration) {
        self.0.run_until(self.0.now() + time.as_micros() as u64);
    }

    fn midi(&mut self, bytes: &[u8]) {
        self.0.midi_in(bytes);
    }

    fn button(&mut self, button: Button, is_down: bool) {
        self.0.set_button(button, is_down);
    }

    fn pot(&mut self, pot: Pot, position: u16) {
        self.0.set_pot(if pot == Pot::Left { Side::Left } else { Side::Right }, position);
    }

    fn board(&self) -> Board {
        Board::Mega
    }
}

fn perform(scenario: &Scenario, gizmo: &mut dyn Player) {
    (scenario.play)(gizmo);
    gizmo.wait(ms(500));
}

fn plays_as_the_host_does(machine: Machine) {
    let board = if machine == Machine::Uno { Board::Uno } else { Board::Mega };
    let (mut stack, mut spare) = (0, usize::MAX);
    let plays_all = machine != Machine::Pico || std::env::var_os("ALL_SCENARIOS").is_some();
    let is_played =
        |it: &&Scenario| it.boards.contains(&board) && (plays_all || ON_A_PICO.contains(&it.name));
    for scenario in SCENARIOS.iter().filter(is_played) {
        println!("Playing {}", scenario.name);
        let (mut host, mut gizmo) = (Host::new(), machine.booted());
        host.boot();
        perform(scenario, &mut host);
        perform(scenario, &mut *gizmo);

        let expected = host.0.drain_output().map(|(at, value)| Timed { at: us(at), value });
        let wires = [&gizmo.log().output, &Wire(expected.collect())];
        // Messages first, because a difference there is easier to read.
        let [played, expected] = wires.map(|wire| wire.messages(ms(0)));
        assert!(!expected.is_empty(), "the scenario plays nothing");
        for (n, (played, expected)) in played.iter().zip(&expected).enumerate() {
            assert_eq!(played.message, expected.message, "message {n}, at {:?}", played.start);
        }
        assert_eq!(wires[0].bytes(ms(0)), wires[1].bytes(ms(0)));

        let ram = gizmo.stack_and_spare_ram();
        assert!(gizmo.log().overruns.is_empty() && ram.1 >= SPARE_RAM, "{ram:?}");
        (stack, spare) = (stack.max(ram.0), spare.min(ram.1));
    }
    // Unlike `eprintln!`, this is shown for a test that passes.
    let report = format!("{machine:?}: peak stack {stack} B, {spare} B of RAM never touched\n");
    std::io::stderr().write_all(report.as_bytes()).unwrap();
}

#[test]
fn the_uno_plays_as_the_host_does() {
    plays_as_the_host_does(Machine::Uno);
}

#[test]
fn the_mega_plays_as_the_host_does() {
    plays_as_the_host_does(Machine::Mega);
}

#[test]
fn the_pico_plays_as_the_host_does() {
    plays_as_the_host_does(Machine::Pico);
}
