//! The outside of a MIDI file: its RIFF wrapper, header and track chunks.
//!
//! `midly` reads these too, but doesn't say where a file is wrong or that it is cut short.

use std::ops::Range;

use midly::{Format, Fps};

use crate::problem::{Place, Problem};

const CHUNK_HEAD: usize = 8;

/// What a tick measures.
#[derive(Clone, Copy, Debug)]
pub(super) enum Division {
    PerBeat(u16),
    PerFrame(Fps, u8),
}

/// A file's header, and where its tracks lie.
#[derive(Debug)]
pub(super) struct Layout {
    pub format: Format,
    pub division: Division,
    /// The same, as the header has it.
    pub division_field: u16,
    pub tracks: Vec<Extent>,
    /// As the header has it, which is not always so.
    pub declared_tracks: usize,
}

/// The body of a chunk.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub range: Range<usize>,
    /// The file ends before the chunk does.
    pub is_cut: bool,
}

impl Layout {
    pub fn parse(file: &[u8]) -> Result<Self, Problem> {
        let smf = if file.starts_with(b"RIFF") { unwrap_riff(file)? } else { 0..file.len() };
        let mut chunks = chunks(file, smf.clone(), |length| (u32::from_be_bytes(length), 0));
        let header = chunks.next().filter(|(id, _)| id == b"MThd");
        let Some(&[f0, f1, t0, t1, d0, d1, ..]) = header.map(|(_, body)| &file[body.range]) else {
            return Err(Problem::at(
                Place::Byte(smf.start),
                "the header is incomplete; a MIDI file begins with 'MThd', a length and 6 bytes",
            ));
        };
        let field = |offset| Place::Byte(smf.start + CHUNK_HEAD + offset);
        let format = parse_format([f0, f1]).map_err(|message| Problem::at(field(0), message))?;
        let division =
            parse_division([d0, d1]).map_err(|message| Problem::at(field(4), message))?;

        let most = usize::from(u16::MAX);
        let tracks = chunks.filter(|(id, _)| id == b"MTrk").map(|(_, body)| body);
        let tracks: Vec<_> = tracks.take(most + 1).collect();
        if tracks.is_empty() {
            let message = "the file is incomplete: no track follows the header; expected 'MTrk'";
            return Err(Problem::at(field(6), message));
        }
        if let Some(extra) = tracks.get(most) {
            let place = Place::Byte(extra.range.start - CHUNK_HEAD);
            return Err(Problem::at(place, format!("a MIDI file has at most {most} tracks")));
        }
        let [declared, division_field] = [[t0, t1], [d0, d1]].map(u16::from_be_bytes);
        Ok(Self { format, division, division_field, tracks, declared_tracks: declared.into() })
    }
}

fn parse_format(field: [u8; 2]) -> Result<Format, String> {
    match u16::from_be_bytes(field) {
        0 => Ok(Format::SingleTrack),
        1 => Ok(Format::Parallel),
        2 => Ok(Format::Sequential),
        other => Err(format!("the file is of type {other}; a MIDI file is of type 0, 1 or 2")),
    }
}

fn parse_division(field: [u8; 2]) -> Result<Division, String> {
    match field {
        [0, 0] => Err("the header gives 0 ticks a beat; it must be 1-32767".into()),
        [..0x80, _] => Ok(Division::PerBeat(u16::from_be_bytes(field))),
        [_, 0] => Err("the header gives 0 ticks a frame; it must be 1-255".into()),
        [negated, ticks] => {
            let rate = negated.wrapping_neg();
            Fps::from_int(rate).map(|fps| Division::PerFrame(fps, ticks)).ok_or_else(|| {
                format!("the header gives {rate} frames a second; it must be 24, 25, 29 or 30")
            })
        }
    }
}

/// Finds the MIDI file inside an RMID file.
fn unwrap_riff(file: &[u8]) -> Result<Range<usize>, Problem> {
    let form = CHUNK_HEAD..CHUNK_HEAD + 4;
    let Some(kind) = file.get(form.clone()) else {
        let message = "the header is incomplete; an RMID file begins 'RIFF', a length and 'RMID'";
        return Err(Problem::at(Place::Byte(0), message));
    };
    if kind != b"RMID" {
        let message =
            "this RIFF file holds something other than MIDI, such as audio; expected 'RMID'";
        return Err(Problem::at(Place::Byte(form.start), message));
    }
    chunks(file, form.end..file.len(), |length| (u32::from_le_bytes(length), length[0] & 1))
        .find(|(id, _)| id == b"data")
        .map(|(_, body)| body.range)
        .ok_or_else(|| {
            let message = "the RMID file is incomplete: it has no 'data' chunk";
            Problem::at(Place::Byte(form.end), message)
        })
}

/// The chunks in part of a file. `measure` turns a length field into a length and its padding.
fn chunks(
    file: &[u8],
    mut unread: Range<usize>,
    measure: fn([u8; 4]) -> (u32, u8),
) -> impl Iterator<Item = ([u8; 4], Extent)> {
    std::iter::from_fn(move || {
        let (id, rest) = file.get(unread.clone())?.split_first_chunk()?;
        let (length, padding) = measure(*rest.first_chunk()?);
        let start = unread.start + CHUNK_HEAD;
        let declared_end = start.saturating_add(length as usize);
        let end = declared_end.min(unread.end);
        unread.start = end + usize::from(padding);
        Some((*id, Extent { range: start..end, is_cut: end < declared_end }))
    })
}
