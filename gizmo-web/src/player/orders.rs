//! What the player does when it is told to.

use gizmo_device::Side;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_ui::Button;
use midi_wire::{Channel, Message, Note, U7, controller};

use super::Player;
use super::tape::Tape;
use crate::order::{Order, Running};
use crate::{parse, words};

const UNSAVED: &str =
    "The panel has work that was never saved. Save it from its menu, or do that again to drop it";

impl Player {
    pub fn obey(&mut self, request: &[u8]) {
        if let Err(why) = parse(request).and_then(|(order, file)| self.carry_out(order, file)) {
            // The desk may have counted on it.
            (self.news.notice, self.told.settings) = (Some(why), Vec::new());
        }
    }

    fn carry_out(&mut self, order: Order, file: &[u8]) -> Result<(), String> {
        match order {
            Order::Key(key, 0) => {
                let is_its =
                    |it: &Message| matches!(it, Message::NoteOff { note, .. } if note.get() == key);
                let endings = Vec::from_iter(self.piano.endings().iter().copied().filter(is_its));
                endings.into_iter().for_each(|ending| self.play_piano(ending));
            }
            Order::Key(key, velocity) => {
                let (note, velocity) = (Note::masked(key), U7::masked(velocity));
                self.play_piano(Message::NoteOn { channel: self.in_channel(), note, velocity });
            }
            Order::Pedal(is_down) => {
                let value = if is_down { U7::MAX } else { U7::MIN };
                self.play_piano(Message::ControlChange {
                    channel: self.in_channel(),
                    controller: controller::SUSTAIN,
                    value,
                });
            }
            Order::Midi(bytes) => {
                self.take_over_for(gizmo_files::output::short_message(&bytes));
                self.receive(&bytes).into_iter().for_each(|message| self.keyboard.hear(message));
            }
            Order::Unplug => {
                let endings = self.keyboard.let_go();
                self.receive_all(endings);
            }
            Order::Button(index, is_down) => {
                self.has_warned = false;
                self.device
                    .set_button([Button::Back, Button::Middle, Button::Select][index % 3], is_down);
            }
            Order::Pot(index, position) => {
                self.device.set_pot([Side::Left, Side::Right][index % 2], position)
            }
            Order::Load(revision, records, settings) => {
                self.revision = revision;
                for (place, data) in records {
                    self.device.write(place.record(), &data).map_err(words)?;
                }
                settings.into_iter().for_each(|settings| self.device.put_in_force(&settings));
            }
            Order::Demonstrate(running, script) => {
                let tape = Tape::new(script.as_bytes(), None, true).map_err(words)?;
                self.begin(&running, Some(tape).filter(|tape| tape.loops))?;
            }
            Order::Play(running, part) => {
                self.begin(&running, Some(Tape::new(file, part, false).map_err(words)?))?
            }
            Order::Recall(scene) => {
                self.device
                    .recall(scene)
                    .map_err(|why| format!("Scene {scene} can't be recalled: {why}"))?;
            }
            Order::Stop => self.begin(&Running::default(), None)?,
        }
        Ok(())
    }

    fn in_channel(&self) -> Channel {
        self.device
            .get("in")
            .ok()
            .and_then(|channel| channel.parse().ok())
            .unwrap_or(Channel::FIRST)
    }

    fn play_piano(&mut self, message: Message) {
        self.take_over_for(Some(message));
        self.piano.hear(message);
        self.receive(&message.to_bytes());
    }

    /// A demonstration gives way to whoever plays a key.
    fn take_over_for(&mut self, message: Option<Message>) {
        let is_key = matches!(message.map(Message::normalized), Some(Message::NoteOn { .. }));
        self.has_warned &= !is_key;
        if is_key && self.tape.as_ref().is_some_and(|tape| tape.loops) {
            self.end_tape();
        }
    }

    /// Switches the device off and on, so that the music begins on a bar line as it does in `gizmo run`.
    fn begin(&mut self, running: &Running, tape: Option<Tape>) -> Result<(), String> {
        self.has_warned = !self.has_warned && self.device.has_unsaved_work();
        if self.has_warned {
            return Err(UNSAVED.into());
        }
        self.end_tape();
        let (now, settings) = (self.now(), self.device.settings_in_force().to_vec());
        self.device.finish();
        self.collect(now);
        for mut held in [&mut self.piano, &mut self.keyboard].map(std::mem::take) {
            held.let_go()
                .into_iter()
                .for_each(|ending| self.waiting.push((now, ending.to_bytes().to_vec())));
        }
        self.device =
            Simulator::boot(self.device.eeprom().into(), Cable::Instant, 0).map_err(words)?;
        self.origin = now;
        self.synth.reset();
        self.device.put_in_force(&settings);
        if let Some(app) = &running.app {
            // In a performance, keys don't change the slot behind the editor's back.
            let started = match running.slot {
                Some(slot) => self.device.launch_on_stage(app, slot),
                None => self.device.launch(app, None),
            };
            started.map_err(|why| format!("Can't start {app}: {why}"))?;
        }
        self.tape = tape;
        Ok(())
    }
}
