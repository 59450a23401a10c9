//! Conversions to and from `midly`'s live events.

use midly::live::{LiveEvent, MtcQuarterFrameMessage as Piece, SystemCommon, SystemRealtime};
use midly::{MidiMessage, PitchBend};

use crate::{Message, MessageError};

const PIECES: [Piece; 8] = [
    Piece::FramesLow,
    Piece::FramesHigh,
    Piece::SecondsLow,
    Piece::SecondsHigh,
    Piece::MinutesLow,
    Piece::MinutesHigh,
    Piece::HoursLow,
    Piece::HoursHigh,
];

impl From<Message> for LiveEvent<'_> {
    fn from(message: Message) -> Self {
        let (status, first, second) = message.to_parts();
        let (first, second) = (first.into(), second.into());
        let on_channel = |message| Self::Midi { channel: (status & 0x0F).into(), message };
        match message {
            Message::NoteOff { .. } => on_channel(MidiMessage::NoteOff { key: first, vel: second }),
            Message::NoteOn { .. } => on_channel(MidiMessage::NoteOn { key: first, vel: second }),
            Message::PolyPressure { .. } => {
                on_channel(MidiMessage::Aftertouch { key: first, vel: second })
            }
            Message::ControlChange { .. } => {
                on_channel(MidiMessage::Controller { controller: first, value: second })
            }
            Message::ProgramChange { .. } => {
                on_channel(MidiMessage::ProgramChange { program: first })
            }
            Message::ChannelPressure { .. } => {
                on_channel(MidiMessage::ChannelAftertouch { vel: first })
            }
            Message::PitchBend { value, .. } => {
                on_channel(MidiMessage::PitchBend { bend: PitchBend(value.get().into()) })
            }
            Message::TimeCode(code) => Self::Common(SystemCommon::MidiTimeCodeQuarterFrame(
                PIECES[usize::from(code.get() >> 4)],
                (code.get() & 0x0F).into(),
            )),
            Message::SongPosition(at) => Self::Common(SystemCommon::SongPosition(at.get().into())),
            Message::SongSelect(_) => Self::Common(SystemCommon::SongSelect(first)),
            Message::TuneRequest => Self::Common(SystemCommon::TuneRequest),
            _ => Self::Realtime(SystemRealtime::new(status)),
        }
    }
}

impl TryFrom<LiveEvent<'_>> for Message {
    type Error = MessageError;

    /// A SysEx or an undefined status is no message.
    fn try_from(event: LiveEvent<'_>) -> Result<Self, MessageError> {
        let mut bytes = [0; 3];
        let mut rest = &mut bytes[..];
        let written = event.write(&mut rest).map(|()| 3 - rest.len());
        Self::try_from(&bytes[..written.map_err(|_| MessageError::NoSuchStatus)?])
    }
}
