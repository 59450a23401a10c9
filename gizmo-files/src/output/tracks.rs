//! A MIDI file whose tracks are filled side by side, in memory.

use std::io::{self, Write};

use super::track::{END_OF_TRACK, TrackWriter, write_header};
use crate::input::Content;
use crate::limits;

#[derive(Clone, Debug, Default)]
struct Track {
    /// Its name, port and the like, which stay ahead of whatever else is put at tick 0.
    opening: TrackWriter<Vec<u8>>,
    body: TrackWriter<Vec<u8>>,
    end: u64,
}

/// Tracks count from 0, and come into being when they are first used.
#[derive(Debug, Default)]
pub(crate) struct Tracks {
    tracks: Vec<Track>,
    bytes: usize,
}

impl Tracks {
    /// Adds a whole meta event, ahead of everything that [`add`](Self::add) gives the track.
    pub fn open_with(&mut self, track: usize, meta: &[u8]) -> io::Result<()> {
        self.track(track).opening.event(0, Content::Meta(meta))
    }

    pub fn add(&mut self, track: usize, tick: u64, content: Content<'_>) -> io::Result<()> {
        let body = &mut self.track(track).body;
        let before = body.out.len();
        body.event(tick, content)?;
        self.bytes += body.out.len() - before;
        if self.bytes > limits::SONG_BYTES {
            return Err(io::Error::other(limits::SONG_TOO_BIG));
        }
        Ok(())
    }

    /// Makes a track last at least until `tick`.
    pub fn extend(&mut self, track: usize, tick: u64) {
        self.track(track).end = tick;
    }

    /// Writes the file. `format` and `division` are as its header has them.
    pub fn write(self, out: &mut impl Write, format: u16, division: u16) -> io::Result<()> {
        let count = u16::try_from(self.tracks.len())
            .map_err(|_| io::Error::other("a MIDI file has no room for another track"))?;
        // Type 0 has only one track.
        write_header(out, [format.max((count > 1).into()), count, division])?;
        for Track { opening, mut body, end } in self.tracks {
            body.event(end, Content::Meta(END_OF_TRACK))?;
            let length = (opening.out.len() + body.out.len()) as u32;
            for bytes in [b"MTrk", &length.to_be_bytes(), &opening.out[..], &body.out] {
                out.write_all(bytes)?;
            }
        }
        out.flush()
    }

    fn track(&mut self, index: usize) -> &mut Track {
        if self.tracks.len() <= index {
            self.tracks.resize(index + 1, Track::default());
        }
        &mut self.tracks[index]
    }
}
