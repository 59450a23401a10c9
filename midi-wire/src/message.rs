//! Every MIDI 1.0 message of fixed length.

use core::fmt;
use core::ops::Deref;

use crate::{Channel, Note, U7, U14, status};

/// Any MIDI 1.0 message except System Exclusive, which [`Event`](crate::Event) streams.
///
/// The layout mirrors the wire, so converting in either direction is little more than a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(u8)]
#[expect(missing_docs, reason = "the fields' names and types say it all")]
pub enum Message {
    /// A key went up.
    NoteOff { channel: Channel, note: Note, velocity: U7 } = status::NOTE_OFF,
    /// A key went down, or up if `velocity` is 0; see [`Message::normalized`].
    NoteOn { channel: Channel, note: Note, velocity: U7 } = status::NOTE_ON,
    /// Aftertouch on one key.
    PolyPressure { channel: Channel, note: Note, pressure: U7 } = status::POLY_PRESSURE,
    /// A controller moved, or (from 120 up) the channel's mode changed.
    ControlChange { channel: Channel, controller: U7, value: U7 } = status::CONTROL_CHANGE,
    /// Another sound was chosen.
    ProgramChange { channel: Channel, program: U7 } = status::PROGRAM_CHANGE,
    /// Aftertouch on the whole channel.
    ChannelPressure { channel: Channel, pressure: U7 } = status::CHANNEL_PRESSURE,
    /// The pitch wheel moved; it rests at [`U14::CENTER`].
    PitchBend { channel: Channel, value: U14 } = status::PITCH_BEND,
    /// A quarter frame of time code: three bits of piece number over four of value.
    TimeCode(U7) = status::TIME_CODE,
    /// Where to continue from, in sixteenth notes.
    SongPosition(U14) = status::SONG_POSITION,
    /// Which song to play.
    SongSelect(U7) = status::SONG_SELECT,
    /// Asks analogue synths to tune themselves.
    TuneRequest = status::TUNE_REQUEST,
    /// One of 24 pulses in a quarter note.
    Clock = status::CLOCK,
    /// Play from the beginning, at the next clock.
    Start = status::START,
    /// Play from the song position, at the next clock.
    Continue = status::CONTINUE,
    /// Stop playing.
    Stop = status::STOP,
    /// The sender is still there, and will not be silent for longer than 300 ms.
    ActiveSensing = status::ACTIVE_SENSING,
    /// Return to the state at power-up.
    Reset = status::RESET,
}

/// The [`Message`] of a status and two data bytes, or else `return None`.
///
/// It is a macro so that the parser can build the message in place. On AVR, one that is returned by
/// a function and then moved is repacked as a 32-bit number, which takes 24 cycles.
macro_rules! decode {
    ($status:expr, $first:expr, $second:expr) => {{
        use $crate::{Channel, Message, Note, U14, status};

        let (status, first, second) = ($status, $first, $second);
        let (channel, note) = (Channel::masked(status), Note::masked(first.get()));
        let wide = U14::from_halves(second, first);
        match status::kind(status) {
            status::NOTE_OFF => Message::NoteOff { channel, note, velocity: second },
            status::NOTE_ON => Message::NoteOn { channel, note, velocity: second },
            status::POLY_PRESSURE => Message::PolyPressure { channel, note, pressure: second },
            status::CONTROL_CHANGE => {
                Message::ControlChange { channel, controller: first, value: second }
            }
            status::PROGRAM_CHANGE => Message::ProgramChange { channel, program: first },
            status::CHANNEL_PRESSURE => Message::ChannelPressure { channel, pressure: first },
            status::PITCH_BEND => Message::PitchBend { channel, value: wide },
            _ => match status {
                status::TIME_CODE => Message::TimeCode(first),
                status::SONG_POSITION => Message::SongPosition(wide),
                status::SONG_SELECT => Message::SongSelect(first),
                status::TUNE_REQUEST => Message::TuneRequest,
                status::CLOCK => Message::Clock,
                status::START => Message::Start,
                status::CONTINUE => Message::Continue,
                status::STOP => Message::Stop,
                status::ACTIVE_SENSING => Message::ActiveSensing,
                status::RESET => Message::Reset,
                _ => return None,
            },
        }
    }};
}
pub(crate) use decode;

impl Message {
    /// The message with this status byte, ignoring data bytes that it has no use for.
    ///
    /// `None` for a data byte, SysEx framing or an undefined status.
    #[inline(always)]
    pub const fn from_parts(status: u8, first: U7, second: U7) -> Option<Self> {
        Some(decode!(status, first, second))
    }

    /// The status byte and two data bytes, of which those not sent are 0.
    #[inline(always)]
    pub const fn to_parts(self) -> (u8, u8, u8) {
        let (kind, first, second) = match self {
            Self::NoteOff { note, velocity, .. } => (status::NOTE_OFF, note.get(), velocity.get()),
            Self::NoteOn { note, velocity, .. } => (status::NOTE_ON, note.get(), velocity.get()),
            Self::PolyPressure { note, pressure, .. } => {
                (status::POLY_PRESSURE, note.get(), pressure.get())
            }
            Self::ControlChange { controller, value, .. } => {
                (status::CONTROL_CHANGE, controller.get(), value.get())
            }
            Self::ProgramChange { program, .. } => (status::PROGRAM_CHANGE, program.get(), 0),
            Self::ChannelPressure { pressure, .. } => (status::CHANNEL_PRESSURE, pressure.get(), 0),
            Self::PitchBend { value, .. } => {
                (status::PITCH_BEND, value.low().get(), value.high().get())
            }
            Self::TimeCode(piece) => (status::TIME_CODE, piece.get(), 0),
            Self::SongPosition(at) => (status::SONG_POSITION, at.low().get(), at.high().get()),
            Self::SongSelect(song) => (status::SONG_SELECT, song.get(), 0),
            Self::TuneRequest => (status::TUNE_REQUEST, 0, 0),
            Self::Clock => (status::CLOCK, 0, 0),
            Self::Start => (status::START, 0, 0),
            Self::Continue => (status::CONTINUE, 0, 0),
            Self::Stop => (status::STOP, 0, 0),
            Self::ActiveSensing => (status::ACTIVE_SENSING, 0, 0),
            Self::Reset => (status::RESET, 0, 0),
        };
        match self.channel() {
            Some(channel) => (kind | channel.index(), first, second),
            None => (kind, first, second),
        }
    }

    /// The one to three bytes of the message, status included.
    #[inline]
    pub const fn to_bytes(self) -> Bytes {
        let (status, first, second) = self.to_parts();
        Bytes { bytes: [status, first, second], len: 1 + status::data_len(status) }
    }

    /// `None` for system messages.
    #[inline(always)]
    pub const fn channel(mut self) -> Option<Channel> {
        match self.channel_mut() {
            Some(channel) => Some(*channel),
            None => None,
        }
    }

    /// The same message on another channel. System messages are unchanged.
    #[inline]
    #[must_use]
    pub const fn with_channel(mut self, channel: Channel) -> Self {
        if let Some(own) = self.channel_mut() {
            *own = channel;
        }
        self
    }

    /// Turns a Note On with velocity 0 into the Note Off that it means, whose velocity is 64.
    #[inline]
    #[must_use]
    pub const fn normalized(self) -> Self {
        match self {
            Self::NoteOn { channel, note, velocity: U7::MIN } => {
                Self::NoteOff { channel, note, velocity: U7::masked(64) }
            }
            other => other,
        }
    }

    #[inline(always)]
    const fn channel_mut(&mut self) -> Option<&mut Channel> {
        match self {
            Self::NoteOff { channel, .. }
            | Self::NoteOn { channel, .. }
            | Self::PolyPressure { channel, .. }
            | Self::ControlChange { channel, .. }
            | Self::ProgramChange { channel, .. }
            | Self::ChannelPressure { channel, .. }
            | Self::PitchBend { channel, .. } => Some(channel),
            _ => None,
        }
    }
}

/// Why bytes are not one [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum MessageError {
    /// They do not begin with a message's status byte. SysEx is not a `Message`.
    NoSuchStatus,
    /// There are more or fewer than that status calls for.
    WrongLength,
    /// One of the data bytes is above 127.
    BadData,
}

impl fmt::Display for MessageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSuchStatus => "the first byte is not the status of a message of fixed length",
            Self::WrongLength => "the message has too many or too few data bytes",
            Self::BadData => "the message has a data byte above 127",
        })
    }
}

impl core::error::Error for MessageError {}

/// Takes exactly one message with its status byte, as an operating system delivers it. For a
/// stream, use a [`Parser`](crate::Parser).
impl TryFrom<&[u8]> for Message {
    type Error = MessageError;

    fn try_from(bytes: &[u8]) -> Result<Self, MessageError> {
        let (&status, data) = bytes.split_first().ok_or(MessageError::NoSuchStatus)?;
        let [first, second] = [0, 1].map(|at| U7::masked(data.get(at).copied().unwrap_or(0)));
        let message = Self::from_parts(status, first, second).ok_or(MessageError::NoSuchStatus)?;
        if data.len() != usize::from(status::data_len(status)) {
            return Err(MessageError::WrongLength);
        }
        data.iter()
            .all(|&byte| status::is_data(byte))
            .then_some(message)
            .ok_or(MessageError::BadData)
    }
}

impl From<Message> for Bytes {
    fn from(message: Message) -> Self {
        message.to_bytes()
    }
}

/// Up to `N` bytes ready for the wire. Dereferences to a slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bytes<const N: usize = 3> {
    // A `heapless::Vec` is not `Copy`.
    bytes: [u8; N],
    len: u8,
}

impl<const N: usize> Bytes<N> {
    pub(crate) const EMPTY: Self = Self { bytes: [0; N], len: 0 };

    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(free) = self.bytes.get_mut(usize::from(self.len)) {
            *free = byte;
            self.len += 1;
        }
    }
}

impl<const N: usize> AsRef<[u8]> for Bytes<N> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<const N: usize> Deref for Bytes<N> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.bytes.get(..usize::from(self.len)).unwrap_or(&[])
    }
}
