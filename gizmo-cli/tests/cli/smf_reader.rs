//! Reads the files that a run writes with `midly`, to compare them with what went in.

use midly::{Header, Smf};

use crate::program::Folder;
use crate::smf_builder::Track;

#[derive(Debug, PartialEq)]
pub struct Read {
    pub header: Header,
    /// With every status byte spelled out, and each track's end marker.
    pub tracks: Vec<Track>,
}

impl Read {
    pub fn new(file: &[u8]) -> Self {
        let smf = Smf::parse(file).unwrap();
        let tracks = smf.tracks.iter().map(|track| {
            let events = track.iter().scan(0, |tick, event| {
                *tick += event.delta.as_int();
                let (alone, mut file) = (midly::TrackEvent { delta: 0.into(), ..*event }, vec![]);
                midly::write_std(&smf.header, [&[alone]], &mut file).unwrap();
                // The two headers, and the delta.
                Some((*tick, file.split_off(14 + 8 + 1)))
            });
            events.collect()
        });
        Self { header: smf.header, tracks: tracks.collect() }
    }

    /// The tick, channel (1-16) and key of each note-on in a track.
    pub fn notes(&self, track: usize) -> Vec<(u32, u8, u8)> {
        self.strokes(track, true)
    }

    /// The same for note-offs.
    pub fn endings(&self, track: usize) -> Vec<(u32, u8, u8)> {
        self.strokes(track, false)
    }

    /// Everything in a track but its notes and meta events.
    pub fn controls(&self, track: usize) -> Track {
        let is_control = |(_, bytes): &&(u32, Vec<u8>)| (0xA0..0xFF).contains(&bytes[0]);
        self.tracks[track].iter().filter(is_control).cloned().collect()
    }

    fn strokes(&self, track: usize, on: bool) -> Vec<(u32, u8, u8)> {
        let strokes = self.tracks[track].iter().filter_map(|(tick, bytes)| match bytes[..] {
            [status @ 0x80..0xA0, key, velocity] if (status >= 0x90 && velocity > 0) == on => {
                Some((*tick, status % 16 + 1, key))
            }
            _ => None,
        });
        strokes.collect()
    }
}

/// The `.mid` that a run makes of a file, and its warnings.
pub fn through(file: &[u8], args: &str) -> (Read, String) {
    let folder = Folder::with_input(file);
    let warnings = folder.run(&format!("run in -o out.mid {args}")).err;
    (Read::new(&folder.read("out.mid")), warnings)
}

/// A beat of sixteenths from `start`, going round `keys`.
pub fn sixteenths(start: u32, channel: u8, keys: &[u8]) -> Vec<(u32, u8, u8)> {
    (0..4).zip(keys.iter().cycle()).map(|(step, &key)| (start + 24 * step, channel, key)).collect()
}
