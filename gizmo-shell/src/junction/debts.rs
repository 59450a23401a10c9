//! What a stream would leave sounding, or out of tune, if it broke off now.

use midi_wire::{Channels, HeldNotes, Message, U7, U14};

#[derive(Debug)]
pub(super) struct Debts {
    held: HeldNotes,
    bent: Channels,
}

impl Debts {
    pub const NONE: Self = Self { held: HeldNotes::new(), bent: Channels::NONE };

    pub fn follow(&mut self, message: Message) {
        match message {
            Message::PitchBend { channel, value: U14::CENTER } => self.bent.remove(channel),
            Message::PitchBend { channel, .. } => self.bent.insert(channel),
            _ => self.held.follow(message),
        }
    }

    /// Owes again whatever a message that may not have arrived would have paid.
    pub fn doubt(&mut self, message: Message) {
        self.follow(match message {
            Message::NoteOff { channel, note, .. } | Message::NoteOn { channel, note, .. } => {
                Message::NoteOn { channel, note, velocity: U7::MAX }
            }
            Message::ControlChange { channel, controller, .. } => {
                Message::ControlChange { channel, controller, value: U7::MAX }
            }
            Message::PitchBend { channel, .. } => Message::PitchBend { channel, value: U14::MAX },
            other => other,
        });
    }

    pub fn pay_one(&mut self) -> Option<Message> {
        self.held.release_one().or_else(|| {
            let channel = self.bent.iter().next()?;
            self.bent.remove(channel);
            Some(Message::PitchBend { channel, value: U14::CENTER })
        })
    }
}
