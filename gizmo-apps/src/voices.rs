//! The one place that sends note-ons and note-offs.

use midi_wire::{Channel, Full, Message, Note, U7, controller, status};

use crate::{Sink, Voice, Wire};

/// In place of a note number: the entry is a sustain pedal that is down.
const PEDAL: u8 = 0x80;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    voice: Voice,
    channel: Channel,
    note: u8,
    /// How many note-offs it owes. Of the entries that share a pitch, one owes them all.
    owed: u8,
}

impl Entry {
    fn is_at(&self, channel: Channel, note: u8) -> bool {
        self.note == note && self.channel == channel
    }

    /// Sends what it owes, as far as the wire allows.
    fn pay(&mut self, wire: &mut impl Wire) -> Result<(), Full> {
        while self.owed > 0 {
            let (kind, first, second) = match self.note {
                PEDAL => (status::CONTROL_CHANGE, controller::SUSTAIN.get(), 0),
                note => (status::NOTE_OFF, note, U7::MAX.get()),
            };
            write(wire, kind | self.channel.index(), first, second)?;
            self.owed -= 1;
        }
        Ok(())
    }
}

/// The end of every chain: remembers up to `N` sounding notes, and ends each where it went.
///
/// - A note that would not fit, here or on the wire, is dropped whole.
/// - A note-off that does not fit on the wire waits for [`flush`](Self::flush), and no new note
///   starts until it has gone.
/// - A pitch that is already sounding is ended and struck again, and lasts until the last of its
///   voices is released.
/// - A sustain pedal that was sent down is lifted with [`Voice::PEDAL`].
#[derive(Debug)]
pub struct Voices<W, const N: usize> {
    len: u8,
    owing: bool,
    dropped: bool,
    entries: [Entry; N],
    wire: W,
}

impl<W: Wire, const N: usize> Voices<W, N> {
    /// Nothing is sounding.
    #[inline]
    pub fn new(wire: W) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self { len: 0, owing: false, dropped: false, entries: [Entry::default(); N], wire }
    }

    /// The wire.
    pub const fn wire(&self) -> &W {
        &self.wire
    }

    /// The wire, for traffic other than notes.
    pub const fn wire_mut(&mut self) -> &mut W {
        &mut self.wire
    }

    /// Whether note-offs are waiting for room on the wire.
    pub const fn is_owing(&self) -> bool {
        self.owing
    }

    /// Whether a note has been dropped since the last call.
    pub const fn take_dropped(&mut self) -> bool {
        core::mem::replace(&mut self.dropped, false)
    }

    /// Sends the note-offs that are waiting, as far as the wire allows.
    #[inline]
    pub fn flush(&mut self) {
        if self.owing {
            self.end_released();
        }
    }

    fn end_released(&mut self) {
        let (entries, wire) = self.parts();
        let (mut kept, mut owing) = (0_u8, false);
        for index in 0..entries.len() {
            let mut entry = entries[index];
            // The place is free now; it must not pass for a voice that holds the pitch.
            entries[index].voice = Voice::NONE;
            if entry.voice == Voice::NONE {
                let holds_pitch = |other: &&mut Entry| {
                    other.voice != Voice::NONE && other.is_at(entry.channel, entry.note)
                };
                if let Some(heir) = entries.iter_mut().find(holds_pitch) {
                    heir.owed = heir.owed.saturating_add(entry.owed);
                    continue;
                } else if !owing && entry.pay(wire).is_ok() {
                    continue;
                }
                owing = true;
            }
            if let Some(place) = entries.get_mut(usize::from(kept)) {
                (*place, kept) = (entry, kept + 1);
            }
        }
        (self.len, self.owing) = (kept, owing);
    }

    fn parts(&mut self) -> (&mut [Entry], &mut W) {
        (self.entries.get_mut(..usize::from(self.len)).unwrap_or(&mut []), &mut self.wire)
    }

    fn strike(&mut self, new: Entry, value: u8, layered: bool) -> Result<(), Full> {
        self.flush();
        let (owing, mut place) = (self.owing, self.len);
        if owing {
            return Err(Full);
        }
        let (entries, _) = self.parts();
        for (index, entry) in (0..).zip(entries) {
            if entry.is_at(new.channel, new.note) && entry.voice == new.voice {
                place = index;
            }
        }
        let is_new = place == self.len;
        let slot = self.entries.get_mut(usize::from(place)).ok_or(Full)?;
        if is_new {
            *slot = new;
        }
        if !layered {
            let (entries, wire) = self.parts();
            let mut same_pitch = entries.iter_mut().filter(|old| old.is_at(new.channel, new.note));
            same_pitch.try_for_each(|old| old.pay(wire))?;
        }
        let slot = self.entries.get_mut(usize::from(place)).ok_or(Full)?;
        let (kind, first, owed) = match new.note {
            PEDAL => (status::CONTROL_CHANGE, controller::SUSTAIN.get(), 1),
            note => (status::NOTE_ON, note, slot.owed.checked_add(1).ok_or(Full)?),
        };
        write(&mut self.wire, kind | new.channel.index(), first, value)?;
        slot.owed = owed;
        self.len += u8::from(is_new);
        Ok(())
    }

    fn start(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7, layered: bool) {
        if velocity != U7::MIN {
            let entry = Entry { voice, channel, note: note.get(), owed: 0 };
            self.dropped |= self.strike(entry, velocity.get(), layered).is_err();
        }
    }

    /// If the message that lifts a pedal doesn't fit, it is owed like a note-off.
    fn lift_pedal(&mut self, channel: Channel, sent: bool) {
        for entry in self.parts().0.iter_mut().filter(|entry| entry.is_at(channel, PEDAL)) {
            (entry.voice, entry.owed) = (Voice::NONE, (!sent).into());
        }
        self.end_released();
    }
}

impl<W: Wire, const N: usize> Sink for Voices<W, N> {
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.start(voice, channel, note, velocity, false);
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.start(voice, channel, note, velocity, true);
    }

    fn release(&mut self, voice: Voice) {
        for entry in self.parts().0.iter_mut().filter(|entry| voice.covers(entry.voice)) {
            entry.voice = Voice::NONE;
        }
        self.end_released();
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        let (status, first, second) = message.to_parts();
        let channel = Channel::masked(status);
        let is_pedal =
            status::kind(status) == status::CONTROL_CHANGE && first == controller::SUSTAIN.get();
        if is_pedal && controller::is_on(U7::masked(second)) {
            let entry = Entry { voice: Voice::PEDAL, channel, note: PEDAL, owed: 0 };
            return self.strike(entry, second, true);
        }
        self.flush();
        let sent =
            if self.owing { Err(Full) } else { write(&mut self.wire, status, first, second) };
        if is_pedal {
            self.lift_pedal(channel, sent.is_ok());
        }
        sent
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.flush();
        if self.owing { Err(Full) } else { self.wire.write(bytes) }
    }
}

fn write(wire: &mut impl Wire, status: u8, first: u8, second: u8) -> Result<(), Full> {
    let bytes = [status, first, second];
    wire.write(bytes.get(..=usize::from(status::data_len(status))).unwrap_or(&[]))
}
