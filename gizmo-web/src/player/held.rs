//! The notes, pedals and bends that one source has down.

use midi_wire::{Message, U7, U14, controller};

#[derive(Debug, Default)]
pub struct Held {
    /// The message that would end each.
    endings: Vec<Message>,
}

impl Held {
    pub fn hear(&mut self, message: Message) {
        let (ending, is_down) = match message.normalized() {
            Message::NoteOn { channel, note, .. } => {
                (Message::NoteOff { channel, note, velocity: U7::MIN }, true)
            }
            Message::NoteOff { channel, note, .. } => {
                (Message::NoteOff { channel, note, velocity: U7::MIN }, false)
            }
            Message::ControlChange { channel, controller, value }
                if controller::holds_notes(controller) =>
            {
                (
                    Message::ControlChange { channel, controller, value: U7::MIN },
                    controller::is_on(value),
                )
            }
            Message::PitchBend { channel, value } => {
                (Message::PitchBend { channel, value: U14::CENTER }, value != U14::CENTER)
            }
            _ => return,
        };
        self.endings.retain(|&other| other != ending);
        self.endings.extend(is_down.then_some(ending));
    }

    pub fn endings(&self) -> &[Message] {
        &self.endings
    }

    pub fn let_go(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.endings)
    }
}
