//! The AVR back end has had wrong-code bugs, so each image is held to what the host build plays.

use std::io::Write;
use std::time::Duration;

use gizmo_device::Side;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, Timed, Wire, ms, us};

use crate::assert_sound;
use crate::scenarios::{SCENARIOS, Scenario};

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

fn plays_as_the_host_does(board: Board) {
    let image = Image::release(board);
    let (mut stack, mut spare) = (0, usize::MAX);
    for scenario in SCENARIOS.iter().filter(|scenario| scenario.boards.contains(&board)) {
        println!("Playing {}", scenario.name);
        let (mut host, mut gizmo) = (Host::new(), Emulator::booted(&image));
        host.boot();
        perform(scenario, &mut host);
        perform(scenario, &mut gizmo);

        let expected = host.0.drain_output().map(|(at, value)| Timed { at: us(at), value });
        let wires = [&gizmo.log().output, &Wire(expected.collect())];
        // Messages first, because a difference there is easier to read.
        let [played, expected] = wires.map(|wire| wire.messages(ms(0)));
        assert!(!expected.is_empty(), "the scenario plays nothing");
        for (n, (played, expected)) in played.iter().zip(&expected).enumerate() {
            assert_eq!(played.message, expected.message, "message {n}, at {:?}", played.start);
        }
        assert_eq!(wires[0].bytes(ms(0)), wires[1].bytes(ms(0)));

        assert_sound(&gizmo);
        (stack, spare) = (stack.max(gizmo.peak_stack()), spare.min(gizmo.untouched_ram()));
    }
    // Unlike `eprintln!`, this is shown for a test that passes.
    let report = format!("{board:?}: peak stack {stack} B, {spare} B of RAM never touched\n");
    std::io::stderr().write_all(report.as_bytes()).unwrap();
}

#[test]
fn the_uno_plays_as_the_host_does() {
    plays_as_the_host_does(Board::Uno);
}

#[test]
fn the_mega_plays_as_the_host_does() {
    plays_as_the_host_does(Board::Mega);
}
