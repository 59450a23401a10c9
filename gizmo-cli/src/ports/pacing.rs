//! Sends no faster than a MIDI system can pass messages on, because none says when it drops one.

use std::time::Duration;

use midi_wire::status;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// A longer message goes in pieces of this many bytes, and then its remainder.
    pub piece: usize,
    /// How long the system takes over a byte.
    byte_time: Duration,
    /// A piece waits until the system has no more bytes than this left to send.
    backlog: u32,
    is_for_sysex_only: bool,
}

impl Pace {
    /// The kernel holds 4,096 bytes for a cable. Notes are left alone, for synths that are programs.
    ///
    /// `midir` passes an unfinished SysEx on only when it fills a buffer as long as the longest
    /// message so far, so no piece but the last may be shorter than another.
    pub const ALSA: Self = Self {
        piece: 256,
        byte_time: Duration::from_micros(320),
        backlog: 2048,
        is_for_sysex_only: true,
    };

    /// About five cables' worth. The queue in front of JACK holds 2,047 messages, and may be emptied
    /// as seldom as every 93 ms.
    pub const JACK: Self = Self {
        piece: 1536,
        byte_time: Duration::from_micros(65),
        backlog: 512,
        is_for_sysex_only: false,
    };

    /// macOS and Windows take a whole SysEx, and pace it themselves.
    pub const FREE: Self =
        Self { piece: usize::MAX, byte_time: Duration::ZERO, backlog: 0, is_for_sysex_only: false };
}

pub(super) struct Pacer {
    pace: Pace,
    /// When the system will have sent all that it has been given.
    drained: Duration,
}

impl Pacer {
    pub const fn new(pace: Pace) -> Self {
        Self { pace, drained: Duration::ZERO }
    }

    /// How long to wait from `now` before sending `piece`, which is `message` or a part of it.
    pub fn delay(&mut self, message: &[u8], piece: &[u8], now: Duration) -> Duration {
        let Pace { byte_time, backlog, is_for_sysex_only, .. } = self.pace;
        if is_for_sysex_only && message.first() != Some(&status::SYSEX_START) {
            return Duration::ZERO;
        }
        let delay = self.drained.saturating_sub(now + byte_time * backlog);
        self.drained = self.drained.max(now) + byte_time * piece.len() as u32;
        delay
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sysex(len: usize) -> Vec<u8> {
        [&[0xF0][..], &vec![1; len - 2], &[0xF7]].concat()
    }

    /// When each piece is sent, and its length.
    fn sent(pace: Pace, messages: &[Vec<u8>]) -> Vec<(Duration, usize)> {
        let (mut pacer, mut now, mut pieces) = (Pacer::new(pace), Duration::from_secs(1), vec![]);
        for message in messages {
            for piece in message.chunks(pace.piece) {
                now += pacer.delay(message, piece, now);
                pieces.push((now - Duration::from_secs(1), piece.len()));
            }
        }
        pieces
    }

    #[test]
    fn dumps_neither_overfill_alsas_buffer_nor_leave_the_cable_idle() {
        // A DX7's bank, its voices one by one, and a firmware update.
        for messages in [vec![sysex(4104)], vec![sysex(163); 32], vec![sysex(100_000)]] {
            let mut given = 0;
            for (time, len) in sent(Pace::ALSA, &messages) {
                let waiting = given - (time.as_micros() / 320) as i64;
                assert!(waiting >= 0 && waiting + len as i64 <= 4096, "{waiting} at {time:?}");
                given += len as i64;
            }
            assert_eq!(given as usize, messages.concat().len());
        }
    }

    #[test]
    fn alsa_gets_notes_at_once_even_behind_a_dump() {
        let pieces = sent(Pace::ALSA, &[vec![sysex(4104)], vec![vec![0x90, 60, 1]; 5000]].concat());
        let (dump, notes) = pieces.split_at(pieces.len() - 5000);
        assert!(notes.iter().all(|&(time, _)| time == dump[dump.len() - 1].0));
    }

    #[test]
    fn jacks_queue_holds_what_is_sent_in_its_longest_period() {
        let pieces = sent(Pace::JACK, &vec![vec![0xF8]; 10_000]);
        assert!(pieces.windows(2048).all(|run| run[2047].0 - run[0].0 > Duration::from_millis(93)));
    }

    #[test]
    fn other_systems_get_a_dump_whole_and_at_once() {
        assert_eq!(sent(Pace::FREE, &vec![sysex(50_000); 2]), [(Duration::ZERO, 50_000); 2]);
    }
}
