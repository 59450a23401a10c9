//! The last stretch of the way out, after the effects.

use core::fmt;

use gizmo_apps::{Sink, Voice, Voices, Wire};
use midi_wire::{Channel, Full, Merger, Message, Note, U7, controller, status};

use super::cv::Cv;
use super::rack::{Home, Parts, Rack};
use crate::board::Board;
use crate::sizes::{CV, EXTRAS, NICETIES, USB, VOICES};

/// The Volume option's position for "times 1".
pub(crate) const UNITY_VOLUME: u8 = 3;
const CLICK: Voice = Voice::own(1, 0);

/// The board, seen as a wire.
struct Port<H: Parts> {
    board: H::Board,
    /// Whether nothing has been written in this turn of the main loop.
    is_idle: bool,
    /// Whether note-offs go as note-ons of velocity 0.
    ends_with_note_on: bool,
}

impl<H: Parts> fmt::Debug for Port<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Port").finish_non_exhaustive()
    }
}

impl<H: Home> Port<H> {
    /// Out of line, so that other messages need no room on the stack.
    #[inline(never)]
    fn end_with_note_on(&mut self, off: u8, note: u8) -> Result<(), Full> {
        self.write(&[off | status::NOTE_ON, note, 0])
    }
}

impl<H: Home> Wire for Port<H> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full> {
        if H::Rack::IS_FITTED
            && self.ends_with_note_on
            && let &[off @ status::NOTE_OFF..status::NOTE_ON, note, _] = bytes
        {
            return self.end_with_note_on(off, note);
        }
        self.board.send(bytes, core::mem::take(&mut self.is_idle))
    }

    #[inline(always)]
    fn is_taken(&mut self) -> bool {
        self.board.fast_path(|fast| fast.outputs.any(Merger::is_passing_sysex))
    }
}

/// Applies bypass, Transpose and Volume, in front of the [`Voices`] that end every note.
#[derive(Debug)]
pub(crate) struct Outlet<H: Parts> {
    /// The default Out channel.
    pub channel: Option<Channel>,
    /// Whether a note keeps its key's channel instead.
    pub keeps_channels: [bool; EXTRAS as usize],
    pub transpose: i8,
    /// Velocities are multiplied by 2 to this power, and divided by 8.
    pub volume: u8,
    pub muted: bool,
    pub cv: [Cv; CV as usize],
    /// How many channels are still to be told to be quiet.
    hushing: u8,
    voices: Voices<Port<H>, VOICES>,
}

impl<H: Home> Outlet<H> {
    pub const fn new(board: H::Board) -> Self {
        let voices = Voices::new(Port { board, is_idle: false, ends_with_note_on: false });
        Self {
            channel: None,
            keeps_channels: [false; EXTRAS as usize],
            transpose: 0,
            volume: UNITY_VOLUME,
            muted: false,
            cv: [const { Cv::new() }; CV as usize],
            hushing: 0,
            voices,
        }
    }

    #[inline]
    pub fn board(&self) -> &H::Board {
        &self.voices.wire().board
    }

    #[inline]
    pub fn board_mut(&mut self) -> &mut H::Board {
        &mut self.voices.wire_mut().board
    }

    /// Plays it as it is: Transpose would turn a click into another drum.
    pub fn click(&mut self, note: Note, velocity: U7) {
        if let Some(channel) = self.channel.filter(|_| !self.muted) {
            self.voices.play(CLICK, channel, note, velocity);
        }
    }

    #[inline(always)]
    pub fn end_click(&mut self) {
        self.voices.release(CLICK);
    }

    /// Sends a message that is the keyboard's own, and so goes past any effects.
    pub fn pass(&mut self, message: Message) {
        // A keyboard can't be asked to try again.
        _ = self.voices.send(message);
    }

    /// Ends every note, passed ones too, and sends All Notes Off and All Sound Off everywhere.
    pub fn hush(&mut self) {
        self.release(Voice::ALL);
        self.board_mut().fast_path(|fast| fast.outputs.each(Merger::release_passed));
        self.hushing = Channel::COUNT;
    }

    /// Whether [`flush`](Self::flush) has something that did not fit on the wire.
    pub fn is_owing(&self) -> bool {
        self.hushing > 0 || self.voices.is_owing()
    }

    #[inline]
    pub fn flush(&mut self) {
        self.voices.flush();
        self.voices.wire_mut().is_idle = true;
        while self.hushing > 0 {
            let status = status::CONTROL_CHANGE | (Channel::COUNT - self.hushing);
            let (notes, sound) = (controller::ALL_NOTES_OFF.get(), controller::ALL_SOUND_OFF.get());
            self.send_everywhere(true);
            let sent = self.voices.send_bytes(&[status, notes, 0, sound, 0]);
            self.send_everywhere(false);
            if sent.is_err() {
                return;
            }
            self.hushing -= 1;
        }
    }

    #[inline(always)]
    fn send_everywhere(&mut self, on: bool) {
        if USB {
            self.board_mut().fast_path(|fast| fast.outputs.usb().map(|usb| usb.is_hushing = on));
        }
    }

    /// Whether a note has been dropped since the last call.
    pub const fn take_dropped(&mut self) -> bool {
        self.voices.take_dropped()
    }

    pub const fn end_notes_with_note_on(&mut self, on: bool) {
        self.voices.wire_mut().ends_with_note_on = on;
    }

    #[inline(always)]
    fn cv_for(&mut self, channel: Option<Channel>) -> Option<&mut Cv> {
        let is_out = channel == self.channel || self.keeps_channels.contains(&true);
        self.cv.first_mut().filter(|_| is_out && !self.muted)
    }

    /// `None` if nothing is to be played.
    fn pitch(&self, note: Note) -> Option<Note> {
        note.transposed(if EXTRAS { self.transpose } else { 0 }).filter(|_| !self.muted)
    }

    fn loudness(&self, velocity: U7) -> U7 {
        if !EXTRAS || self.volume == UNITY_VOLUME || velocity == U7::MIN {
            return velocity;
        }
        U7::saturating((u16::from(velocity.get()) << (self.volume % 8) >> UNITY_VOLUME).max(1))
    }
}

impl<H: Home> Sink for Outlet<H> {
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        if let Some(cv) = self.cv_for(Some(channel)) {
            cv.play(voice, note, velocity);
        }
        if let Some(note) = self.pitch(note) {
            self.voices.play(voice, channel, note, self.loudness(velocity));
        }
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        if let Some(cv) = self.cv_for(Some(channel)) {
            cv.play(voice, note, velocity);
        }
        if let Some(note) = self.pitch(note) {
            self.voices.layer(voice, channel, note, self.loudness(velocity));
        }
    }

    fn release(&mut self, voice: Voice) {
        if let Some(cv) = self.cv.first_mut() {
            cv.release(voice);
        }
        self.voices.release(voice);
    }

    #[inline]
    fn set_release_velocity(&mut self, velocity: U7) {
        if NICETIES {
            self.voices.set_release_velocity(velocity);
        }
    }

    fn send(&mut self, mut message: Message) -> Result<(), Full> {
        if let Some(cv) = self.cv_for(message.channel()) {
            cv.message(&message);
        }
        if EXTRAS && let Message::PolyPressure { note, .. } = &mut message {
            let Some(pitch) = self.pitch(*note) else { return Ok(()) };
            *note = pitch;
        }
        if self.muted { Ok(()) } else { self.voices.send(message) }
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        if self.muted { Ok(()) } else { self.voices.send_bytes(bytes) }
    }

    fn report_dropped(&mut self) {
        self.voices.report_dropped();
    }
}
