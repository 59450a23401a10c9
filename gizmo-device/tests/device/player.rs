//! Works the simulated device as a player does, and listens to what comes out.

use gizmo_device::Side;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_testing::Synth;
use gizmo_ui::{Button, Frame};
use midi_wire::{Event, Parser};

/// One whole message, with its status byte, and the microsecond at which its last byte started.
pub type Heard = (u64, Vec<u8>);

pub struct Player {
    pub gizmo: Simulator,
    parser: Parser,
    sysex: Vec<u8>,
    wire: Vec<u8>,
    heard: Vec<Heard>,
    synth: Synth,
}

impl Player {
    /// At the root menu of a new Mega, with a cable that takes no time.
    pub fn new() -> Self {
        Self::of(Simulator::new(Cable::Instant))
    }

    /// With `app` launched under these [settings](Self::set).
    pub fn running(app: &str, settings: &str) -> Self {
        let mut player = Self::new();
        player.set(settings).launch(app);
        player
    }

    pub fn on_real_cable() -> Self {
        Self::of(Simulator::new(Cable::Real))
    }

    pub fn with_memory(eeprom: &[u8]) -> Self {
        Self::of(Simulator::boot(eeprom.to_vec(), Cable::Instant, 0).unwrap())
    }

    pub fn of(gizmo: Simulator) -> Self {
        Self {
            gizmo,
            parser: Parser::new(),
            sysex: Vec::new(),
            wire: Vec::new(),
            heard: Vec::new(),
            synth: Synth::default(),
        }
    }

    /// Lets any save finish, and switches off and on again.
    pub fn power_cycled(&mut self) -> Self {
        Self::with_memory(self.wait(4000).gizmo.eeprom())
    }

    /// Takes `key=value` pairs with spaces between.
    pub fn set(&mut self, settings: &str) -> &mut Self {
        for (key, value) in settings.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
            self.gizmo.set(key, value).unwrap();
        }
        self
    }

    pub fn get(&self, key: &str) -> String {
        self.gizmo.get(key).unwrap()
    }

    pub fn launch(&mut self, app: &str) -> &mut Self {
        self.gizmo.launch(app, None).unwrap();
        self
    }

    pub fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.gizmo.midi_in(bytes);
        self
    }

    /// Plays each key on channel 1 for 20 ms, with 20 ms between.
    pub fn keys(&mut self, keys: &[u8]) -> &mut Self {
        for &key in keys {
            self.midi(&[0x90, key, 100]).wait(20).midi(&[0x80, key, 0]).wait(20);
        }
        self
    }

    /// Sends this many clocks, 20 ms apart, the first of them now.
    pub fn clocks(&mut self, count: u32) -> &mut Self {
        (0..count).for_each(|_| _ = self.midi(&[0xF8]).wait(20));
        self
    }

    pub fn wait(&mut self, millis: u64) -> &mut Self {
        self.gizmo.run_until(self.gizmo.now() + millis * 1000);
        self
    }

    /// Takes 200 ms, and acts after 60.
    pub fn press(&mut self, button: Button) -> &mut Self {
        self.push(&[button], 60)
    }

    /// Takes 740 ms, and acts after 600.
    pub fn hold(&mut self, buttons: &[Button]) -> &mut Self {
        self.push(buttons, 600)
    }

    pub fn turn(&mut self, side: Side, position: u16) -> &mut Self {
        self.gizmo.set_pot(side, position);
        self.wait(30)
    }

    /// For each of `labels` in turn, steps through the menu or list to it and selects it.
    pub fn choose(&mut self, labels: &[&str]) -> &mut Self {
        for label in labels {
            self.step_to(label).press(Button::Select);
        }
        self
    }

    pub fn step_to(&mut self, label: &str) -> &mut Self {
        for _ in 0..300 {
            if self.shown() == label {
                return self;
            }
            self.press(Button::Middle);
        }
        panic!("{label:?} never came; the screen says {:?}", self.shown());
    }

    /// The items of the menu or list on show, going round once from the present one.
    pub fn items(&mut self) -> Vec<String> {
        let mut items = vec![self.shown()];
        while self.press(Button::Middle).shown() != items[0] {
            items.push(self.shown());
            assert!(items.len() < 300, "this is no menu: {items:?}");
        }
        items
    }

    /// The screen in words.
    pub fn shown(&self) -> String {
        self.gizmo.describe()
    }

    /// One row of the display, as `#` and `.`.
    pub fn row(&self, y: usize) -> String {
        self.gizmo.screen().to_string().lines().nth(y).unwrap().to_owned()
    }

    /// Checks the five rows of text against what `draw` puts on a dark frame.
    #[track_caller]
    pub fn assert_draws(&self, draw: impl FnOnce(&mut Frame)) {
        let mut expected = Frame::new();
        draw(&mut expected);
        let [shown, expected] = [self.gizmo.screen(), expected].map(|frame| frame.to_string());
        let text_rows = ..5 * (usize::from(Frame::WIDTH) + 1);
        assert!(shown[text_rows] == expected[text_rows], "\n{shown}\n\nshould be\n\n{expected}");
    }

    /// Takes what has come out since the last time.
    pub fn heard(&mut self) -> Vec<Heard> {
        self.listen();
        std::mem::take(&mut self.heard)
    }

    /// Every byte that has ever come out, as it was on the wire.
    pub fn wire(&mut self) -> &[u8] {
        self.listen();
        &self.wire
    }

    /// What [`heard`](Self::heard) gives, as one run of bytes.
    pub fn bytes(&mut self) -> Vec<u8> {
        self.heard().into_iter().flat_map(|(_, bytes)| bytes).collect()
    }

    /// The millisecond and key of each note-on in the same.
    pub fn timed_notes(&mut self) -> Vec<(u64, u8)> {
        let ons = self.heard().into_iter().filter(|(_, bytes)| is_note_on(bytes));
        ons.map(|(time, bytes)| (time / 1000, bytes[1])).collect()
    }

    /// The bytes of each message of one kind in the same, such as 0x90.
    pub fn messages(&mut self, kind: u8) -> Vec<Vec<u8>> {
        self.heard()
            .into_iter()
            .map(|(_, bytes)| bytes)
            .filter(|bytes| bytes[0] & 0xF0 == kind)
            .collect()
    }

    /// The millisecond, status and key of every message in the same.
    pub fn events(&mut self) -> Vec<(u64, u8, u8)> {
        let event =
            |(time, bytes): Heard| (time / 1000, bytes[0], bytes.get(1).copied().unwrap_or(0));
        self.heard().into_iter().map(event).collect()
    }

    pub fn notes(&mut self) -> Vec<u8> {
        self.timed_notes().into_iter().map(|(_, key)| key).collect()
    }

    /// The channel, from 1, and key of every note that has not had its note-off.
    pub fn sounding(&mut self) -> Vec<(u8, u8)> {
        self.listen();
        self.synth.unended()
    }

    /// The channel, from 1, and number of every sustain, sostenuto or Hold 2 pedal that is down.
    pub fn pedals_down(&mut self) -> Vec<(u8, u8)> {
        self.listen();
        self.synth.pedals_down()
    }

    fn push(&mut self, buttons: &[Button], millis: u64) -> &mut Self {
        buttons.iter().for_each(|&button| self.gizmo.set_button(button, true));
        self.wait(millis);
        buttons.iter().for_each(|&button| self.gizmo.set_button(button, false));
        self.wait(140)
    }

    fn listen(&mut self) {
        for (time, byte) in self.gizmo.drain_output() {
            self.wire.push(byte);
            self.synth.hear(&[byte]);
            match self.parser.push(byte) {
                Some(Event::Message(message)) => {
                    self.heard.push((time, message.to_bytes().to_vec()))
                }
                Some(Event::SysExStart) => self.sysex = vec![byte],
                Some(Event::SysExData(_)) => self.sysex.push(byte),
                Some(Event::SysExEnd) => {
                    self.heard.push((time, [&self.sysex[..], &[byte]].concat()))
                }
                None => {}
            }
        }
    }
}

fn is_note_on(bytes: &[u8]) -> bool {
    matches!(bytes, [0x90..0xA0, _, 1..=127])
}
