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

/// A track's events at their ticks, each as a file stores it.
pub type Track = Vec<(u32, Vec<u8>)>;

/// A whole file with 96 ticks a beat. On one tick, events keep their order.
pub fn song(format: u8, tracks: &[Track]) -> Vec<u8> {
    song_in(PPQ_96, format, tracks)
}

pub fn song_in(division: [u8; 2], format: u8, tracks: &[Track]) -> Vec<u8> {
    let encode = |track: &Track| {
        let (mut track, mut bytes, mut now) = (track.clone(), Vec::new(), 0);
        track.sort_by_key(|&(tick, _)| tick);
        for (tick, event) in track {
            let delta = tick - std::mem::replace(&mut now, tick);
            bytes.extend([(delta >> 7) as u8 | 0x80, delta as u8 & 0x7F].into_iter().chain(event));
        }
        bytes
    };
    let tracks: Vec<_> = tracks.iter().map(encode).collect();
    midi_file(format, division, &tracks.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

pub fn meta(kind: u8, data: impl AsRef<[u8]>) -> Vec<u8> {
    [&[0xFF, kind, data.as_ref().len() as u8], data.as_ref()].concat()
}

/// Keys that are held together on a channel, 1-16.
pub fn chord(channel: u8, keys: &[u8], ticks: std::ops::Range<u32>) -> Track {
    let all = |tick, status: u8, velocity| {
        keys.iter().map(move |&key| (tick, vec![status + channel - 1, key, velocity]))
    };
    all(ticks.start, 0x90, 100).chain(all(ticks.end, 0x80, 30)).collect()
}

/// A track that begins with its name.
pub fn named(name: impl AsRef<[u8]>, events: &[Track]) -> Track {
    [vec![(0, meta(3, name))], events.concat()].concat()
}

/// One event, to go with others.
pub fn at(tick: u32, event: impl AsRef<[u8]>) -> Track {
    vec![(tick, event.as_ref().into())]
}
