//! Works the simulated device, and checks how it is left.

use gizmo_device::sim::Simulator;
use gizmo_device::{Side, catalog};
use gizmo_testing::Synth;
use gizmo_testing::monkey::Monkey;
use gizmo_ui::Button::{self, Back};
use midi_wire::status;

use crate::Choices;

const SHORT_MILLIS: u64 = 60;
const LONG_MILLIS: u64 = 600;

pub struct Player<'a> {
    pub gizmo: Simulator,
    monkey: Monkey<Choices<'a>>,
}

impl<'a> Player<'a> {
    pub fn new(gizmo: Simulator) -> Self {
        let mut monkey = Monkey::new(Choices(&[]));
        monkey.is_noisy = true;
        Self { gizmo, monkey }
    }

    pub fn midi(&mut self, bytes: &[u8]) {
        self.monkey.send(&mut self.gizmo, bytes);
    }

    pub fn wait(&mut self, millis: u64) {
        self.gizmo.run_until(self.gizmo.now() + millis * 1000);
    }

    pub fn press(&mut self, button: Button) {
        self.push(&[button], SHORT_MILLIS);
    }

    pub fn hold(&mut self, button: Button) {
        self.push(&[button], LONG_MILLIS);
    }

    /// Does whatever the rest of the choices say, and draws the screen after each step.
    pub fn improvise(&mut self, choices: &mut Choices<'a>) {
        self.monkey.chance.0 = std::mem::take(&mut choices.0);
        while let Some(choice) = self.monkey.chance.more() {
            if choice % 8 == 0 {
                let (app, slot) = (self.monkey.chance.one_of(catalog::apps()), choice >> 4);
                let _ = self.gizmo.launch(app, slot.checked_sub(8));
            }
            self.monkey.make_move(&mut self.gizmo);
            self.gizmo.screen();
        }
    }

    /// Lifts every key and pedal, and presses Back, which must lead to the root menu and to silence.
    pub fn leave(&mut self) {
        self.midi(&[status::SYSEX_END]);
        self.monkey.let_go(&mut self.gizmo);
        // A save may take this long, and Back waits for it.
        self.wait(3000);
        (0..12).for_each(|_| self.press(Back));
        self.gizmo.set_pot(Side::Left, 1023);
        self.wait(30);
        self.gizmo.set_pot(Side::Left, 0);
        self.wait(30);
        assert_eq!(self.gizmo.describe(), "ARPEGGIATOR", "this is not the root menu");

        self.gizmo.finish();
        let output: Vec<_> = self.gizmo.drain_output().map(|(_, byte)| byte).collect();
        let synth = Synth::after(&output);
        assert!(synth.is_at_rest(), "stuck notes or pedals: {synth:?}");
    }

    fn push(&mut self, buttons: &[Button], millis: u64) {
        for (is_down, millis) in [(true, millis), (false, 140)] {
            buttons.iter().for_each(|&button| self.gizmo.set_button(button, is_down));
            self.wait(millis);
        }
    }
}
