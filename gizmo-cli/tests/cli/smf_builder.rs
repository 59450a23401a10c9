//! Builds MIDI files byte by byte.

/// Ticks a beat, as the header has them.
pub const PPQ_96: [u8; 2] = [0, 96];

pub const END_OF_TRACK: &[u8] = &[0, 0xFF, 0x2F, 0];

pub fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_be_bytes(), body].concat()
}

pub fn header(format: u8, tracks: u8, division: [u8; 2]) -> Vec<u8> {
    chunk(b"MThd", &[0, format, 0, tracks, division[0], division[1]])
}

/// A whole file. Each track gets its end marker.
pub fn midi_file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let chunks = tracks.iter().flat_map(|track| chunk(b"MTrk", &[track, END_OF_TRACK].concat()));
    header(format, tracks.len() as u8, division).into_iter().chain(chunks).collect()
}

pub fn tempo(delta: u8, micros_a_beat: u32) -> Vec<u8> {
    [&[delta, 0xFF, 0x51, 3], &micros_a_beat.to_be_bytes()[1..]].concat()
}
