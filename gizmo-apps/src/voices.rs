//! The one place that sends note-ons and note-offs.

use midi_wire::{Channel, Full, Message, Note, U7, controller, status};

use crate::{Sink, Voice, Wire};

/// In place of a note number, this plus a controller number: the entry is a pedal that is down.
const PEDAL: u8 = 0x80;
/// In place of the note-offs owed, this plus a velocity: the note-on is waiting for the wire.
const WAITING: u8 = 0x80;
/// Up to this many notes are tidied so quickly that a short cut is not worth its flash.
const SHORT_TABLE: usize = 32;

/// The end of every chain: remembers up to `N` sounding notes, and ends each where it went.
///
/// - A note that would not fit, here or on the wire, is dropped whole.
/// - A note-off that does not fit on the wire waits for [`flush`](Self::flush), and no new note
///   starts until it has gone.
/// - While the wire [is taken](Wire::is_taken), a note-on waits for [`flush`](Self::flush) too. It
///   is dropped if its note is over by then.
/// - A pitch that is already sounding is ended and struck again, and lasts until the last of its
///   voices is released.
/// - A pedal that holds notes, once sent down, is lifted by releasing its [`Voice::pedal`].
/// - All Notes Off is not sent to a channel on which notes sound. Some keyboards send it whenever
///   their last key goes up, which must not end a latched or echoed note.
#[derive(Clone, Debug)]
pub struct Voices<W, const N: usize> {
    len: u8,
    owing: bool,
    waiting: bool,
    dropped: bool,
    release_velocity: U7,
    // One entry for each note, oldest first. Arrays side by side need no multiplication to index.
    voices: [Voice; N],
    channels: [Channel; N],
    notes: [u8; N],
    /// How many note-offs each owes. Of the entries that share a pitch, one owes them all.
    owed: [u8; N],
    wire: W,
}

impl<W: Wire, const N: usize> Voices<W, N> {
    /// Nothing is sounding.
    pub const fn new(wire: W) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self {
            len: 0,
            owing: false,
            waiting: false,
            dropped: false,
            release_velocity: U7::CENTER,
            voices: [Voice::NONE; N],
            channels: [Channel::FIRST; N],
            notes: [0; N],
            owed: [0; N],
            wire,
        }
    }

    /// The wire.
    pub const fn wire(&self) -> &W {
        &self.wire
    }

    /// The wire, for traffic other than notes.
    pub const fn wire_mut(&mut self) -> &mut W {
        &mut self.wire
    }

    /// Whether note-offs or note-ons are waiting for the wire.
    pub const fn is_owing(&self) -> bool {
        self.owing || self.waiting
    }

    /// Whether a note has been dropped since the last call.
    pub const fn take_dropped(&mut self) -> bool {
        core::mem::replace(&mut self.dropped, false)
    }

    /// Sends the note-offs and note-ons that are waiting, as far as the wire allows.
    #[inline]
    pub fn flush(&mut self) {
        if self.owing | self.waiting {
            self.catch_up();
        }
    }

    #[inline(never)]
    fn catch_up(&mut self) {
        self.end_released();
        if !self.waiting || self.owing || self.wire.is_taken() {
            return;
        }
        self.waiting = false;
        for entry in self.entries() {
            if let Some(velocity) = self.owed[entry].checked_sub(WAITING) {
                let status = status::NOTE_ON | self.channels[entry].index();
                let sent = write(&mut self.wire, status, self.notes[entry], velocity).is_ok();
                (self.owed[entry], self.dropped) = (sent.into(), self.dropped | !sent);
            }
        }
    }

    fn entries(&self) -> impl Iterator<Item = usize> + use<W, N> {
        (0..self.len.min(N as u8)).map(usize::from)
    }

    fn is_at(&self, entry: usize, channel: Channel, note: u8) -> bool {
        self.notes[entry] == note && self.channels[entry] == channel
    }

    fn has_notes_on(&self, channel: Channel) -> bool {
        self.entries().any(|entry| self.channels[entry] == channel && self.notes[entry] < PEDAL)
    }

    /// An entry whose voice still holds this pitch.
    fn holder(&self, channel: Channel, note: u8) -> Option<u8> {
        (0..self.len.min(N as u8)).find(|&entry| {
            let entry = usize::from(entry);
            self.is_at(entry, channel, note) && self.voices[entry] != Voice::NONE
        })
    }

    /// Sends what an entry owes, as far as the wire allows.
    #[inline]
    fn pay(&mut self, entry: u8) -> Result<(), Full> {
        let entry = usize::from(entry);
        while self.owed.get(entry).is_some_and(|&owed| owed > 0) {
            if self.owed[entry] >= WAITING {
                self.owed[entry] = 0;
                break;
            }
            let (kind, first, second) = match self.notes[entry] {
                pedal @ PEDAL.. => (status::CONTROL_CHANGE, pedal - PEDAL, 0),
                note => (status::NOTE_OFF, note, self.release_velocity.get()),
            };
            write(&mut self.wire, kind | self.channels[entry].index(), first, second)?;
            self.owed[entry] -= 1;
        }
        Ok(())
    }

    /// The quick way to a voice's first note-off, among many notes.
    #[inline]
    fn end_first_note(&mut self, voice: Voice) {
        let len = usize::from(self.len).min(N);
        let alone_at_its_pitch = places(&self.voices[..len], voice).find(|&entry| {
            self.owed[entry] > 0
                && places(&self.notes[..len], self.notes[entry])
                    .all(|other| other == entry || self.channels[other] != self.channels[entry])
        });
        if let Some(entry) = alone_at_its_pitch {
            let _ = self.pay(entry as u8);
        }
    }

    fn end_released(&mut self) {
        let mut kept = 0;
        self.owing = false;
        for entry in self.entries() {
            let (voice, channel, note) =
                (self.voices[entry], self.channels[entry], self.notes[entry]);
            if voice == Voice::NONE {
                let owed = self.owed[entry];
                let heir = self.holder(channel, note);
                if let Some(debt) = heir.and_then(|heir| self.owed.get_mut(usize::from(heir))) {
                    // A pitch has at most 127 layers, or else one note-on that waits.
                    *debt = debt.wrapping_add(owed);
                    continue;
                } else if !self.owing && self.pay(entry as u8).is_ok() {
                    continue;
                }
                self.owing = true;
            }
            // The old place must not pass for a voice that still holds the pitch.
            self.voices[entry] = Voice::NONE;
            self.put(kept, voice, channel, note, self.owed[entry]);
            kept += 1;
        }
        self.len = kept;
    }

    #[inline(never)]
    fn put(&mut self, entry: u8, voice: Voice, channel: Channel, note: u8, owed: u8) {
        let entry = usize::from(entry);
        if entry < N {
            (self.voices[entry], self.channels[entry]) = (voice, channel);
            (self.notes[entry], self.owed[entry]) = (note, owed);
        }
    }

    fn strike(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: u8,
        value: u8,
        layered: bool,
    ) -> Result<(), Full> {
        self.flush();
        let (mut place, mut owed, mut layers) = (self.len, 0, 0_u8);
        if self.owing || usize::from(place) == N {
            return Err(Full);
        }
        for entry in self.entries() {
            if self.is_at(entry, channel, note) {
                if !layered || self.owed[entry] >= WAITING {
                    self.pay(entry as u8)?;
                }
                layers = layers.wrapping_add(self.owed[entry]);
                if self.voices[entry] == voice {
                    (place, owed) = (entry as u8, self.owed[entry]);
                }
            }
        }
        let (kind, first, mut owed) = match note {
            PEDAL.. => (status::CONTROL_CHANGE, note - PEDAL, 1),
            _ if layers < WAITING - 1 => (status::NOTE_ON, note, owed + 1),
            _ => return Err(Full),
        };
        if !layered && self.wire.is_taken() {
            (owed, self.waiting) = (WAITING | value, true);
        } else {
            write(&mut self.wire, kind | channel.index(), first, value)?;
        }
        self.put(place, voice, channel, note, owed);
        self.len = self.len.max(place + 1);
        Ok(())
    }

    fn start(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7, layered: bool) {
        if velocity != U7::MIN
            && self.strike(voice, channel, note.get(), velocity.get(), layered).is_err()
        {
            self.dropped = true;
        }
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
        if N > SHORT_TABLE && !self.owing {
            match self.len {
                1 if self.voices[0] == voice => _ = self.pay(0),
                3.. => self.end_first_note(voice),
                _ => {}
            }
        }
        for entry in self.entries() {
            if voice.covers(self.voices[entry]) {
                self.voices[entry] = Voice::NONE;
                if !self.owing && self.holder(self.channels[entry], self.notes[entry]).is_none() {
                    // The first note-off need not wait for the tidying, which retries it if need be.
                    let _ = self.pay(entry as u8);
                }
                self.owing = true;
            }
        }
        self.flush();
    }

    #[inline]
    fn set_release_velocity(&mut self, velocity: U7) {
        self.release_velocity = velocity;
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        let (status, first, second) = message.to_parts();
        let channel = Channel::masked(status);
        let (pedal, number) = (PEDAL | first, U7::masked(first));
        let is_control = status::kind(status) == status::CONTROL_CHANGE;
        if is_control && number == controller::ALL_NOTES_OFF && self.has_notes_on(channel) {
            return Ok(());
        }
        let is_pedal = is_control && controller::holds_notes(number);
        if is_pedal && controller::is_on(U7::masked(second)) {
            return self.strike(Voice::pedal(number), channel, pedal, second, true);
        }
        let sent = self.send_bytes(
            [status, first, second].get(..=status::data_len(status).into()).unwrap_or(&[]),
        );
        if is_pedal
            && let Some(entry) = self.entries().find(|&entry| self.is_at(entry, channel, pedal))
        {
            // If the message that lifts a pedal doesn't fit, it is owed like a note-off.
            self.put(entry as u8, Voice::NONE, channel, pedal, sent.is_err().into());
            self.end_released();
        }
        sent
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.flush();
        if self.owing { Err(Full) } else { self.wire.write(bytes) }
    }

    fn report_dropped(&mut self) {
        self.dropped = true;
    }
}

/// Each place in `items` that has `wanted`.
fn places<T: Copy + Eq>(items: &[T], wanted: T) -> impl Iterator<Item = usize> + use<'_, T> {
    let mut rest = items;
    core::iter::from_fn(move || {
        rest = after(rest, wanted)?;
        Some(items.len() - rest.len() - 1)
    })
}

/// Out of line, so that on AVR the loop stays in registers and takes a third of the time.
#[inline(never)]
fn after<T: Copy + Eq>(items: &[T], wanted: T) -> Option<&[T]> {
    let mut items = items.iter();
    items.find(|&&item| item == wanted).map(|_| items.as_slice())
}

fn write(wire: &mut impl Wire, status: u8, first: u8, second: u8) -> Result<(), Full> {
    wire.write(&[status, first, second])
}
