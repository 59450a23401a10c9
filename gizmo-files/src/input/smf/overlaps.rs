//! Orders a file's notes so that two of one pitch don't cut each other short.
//!
//! On one tick, the earlier note ends before the next begins. Where notes overlap, their note-offs
//! all wait for the last.

use std::cell::OnceCell;
use std::iter::Peekable;

use midi_wire::Message;

use super::track::FileEvent;

/// The most events of one tick that are put in order together.
const MOST_AT_ONCE: usize = 1 << 16;
const PITCHES: usize = 128;

/// The same events, untangled. `stream_of` gives a small number to notes that share a synth's
/// channel, and `None` to those that must stay as they are.
pub(crate) fn untangled<'a, I: Iterator<Item = FileEvent<'a>>>(
    events: impl Fn() -> I,
    stream_of: impl Fn(&FileEvent<'a>) -> Option<usize>,
) -> impl Iterator<Item = FileEvent<'a>> {
    let (mut unread, mut tick) = (events().peekable(), Vec::<Queued<'a>>::new());
    let (mut keys, last_silences) = (Vec::<Key>::new(), OnceCell::new());
    std::iter::from_fn(move || {
        loop {
            match tick.last_mut() {
                Some(Queued { copies: 0, .. }) => drop(tick.pop()),
                Some(queued) => {
                    queued.copies -= 1;
                    return Some(queued.event);
                }
                None => {
                    read_tick(&mut unread, &stream_of, &mut tick)?;
                    end_earlier_notes_first(&mut tick, &mut keys);
                    // Most files have no overlap, and are spared this second reading.
                    hold_back_note_offs(&mut tick, &mut keys, |key| {
                        last_silences.get_or_init(|| find_last_silences(events(), &stream_of))[key]
                    });
                    tick.reverse();
                }
            }
        }
    })
}

struct Queued<'a> {
    event: FileEvent<'a>,
    stroke: Option<Stroke>,
    /// Its place among the events of its tick.
    rank: usize,
    /// 0 for a note-off that waits, and more than 1 for the one that it waits for.
    copies: u32,
}

/// A note-on or a note-off.
#[derive(Clone, Copy)]
struct Stroke {
    key: usize,
    is_on: bool,
}

impl Stroke {
    fn of<'a>(
        event: &FileEvent<'a>,
        stream_of: impl Fn(&FileEvent<'a>) -> Option<usize>,
    ) -> Option<Self> {
        let (note, is_on) = match event.content.message()?.normalized() {
            Message::NoteOn { note, .. } => (note, true),
            Message::NoteOff { note, .. } => (note, false),
            _ => return None,
        };
        Some(Self { key: stream_of(event)? * PITCHES + usize::from(note.get()), is_on })
    }
}

/// One pitch of one stream.
#[derive(Clone, Copy, Default)]
struct Key {
    sounding: u32,
    waiting_offs: u32,
    /// Within a tick: how many of the earlier notes have ended, and the rank of its first note-on.
    ended: u32,
    first_on: Option<usize>,
}

fn read_tick<'a>(
    unread: &mut Peekable<impl Iterator<Item = FileEvent<'a>>>,
    stream_of: impl Fn(&FileEvent<'a>) -> Option<usize>,
    tick: &mut Vec<Queued<'a>>,
) -> Option<()> {
    let now = unread.peek()?.tick;
    while tick.len() < MOST_AT_ONCE
        && let Some(event) = unread.next_if(|event| event.tick == now)
    {
        let (stroke, rank) = (Stroke::of(&event, &stream_of), 2 * tick.len() + 1);
        tick.push(Queued { event, stroke, rank, copies: 1 });
    }
    Some(())
}

fn end_earlier_notes_first(tick: &mut [Queued<'_>], keys: &mut Vec<Key>) {
    for Stroke { key, .. } in tick.iter().filter_map(|queued| queued.stroke) {
        let key = grown_to(keys, key);
        (key.ended, key.first_on) = (0, None);
    }
    for queued in tick.iter_mut() {
        let Some(stroke) = queued.stroke else { continue };
        let key = &mut keys[stroke.key];
        if stroke.is_on {
            key.first_on.get_or_insert(queued.rank);
        } else if key.ended < key.sounding {
            key.ended += 1;
            queued.rank = key.first_on.map_or(queued.rank, |rank| rank - 1);
        }
    }
    tick.sort_by_key(|queued| queued.rank);
}

fn hold_back_note_offs(
    tick: &mut [Queued<'_>],
    keys: &mut [Key],
    last_silence: impl Fn(usize) -> u64,
) {
    for queued in tick {
        let Some(stroke) = queued.stroke else { continue };
        let key = &mut keys[stroke.key];
        if stroke.is_on {
            key.sounding += 1;
        } else if key.sounding > 1 && queued.event.tick < last_silence(stroke.key) {
            (key.sounding, key.waiting_offs) = (key.sounding - 1, key.waiting_offs + 1);
            queued.copies = 0;
        } else {
            queued.copies += key.waiting_offs;
            (key.sounding, key.waiting_offs) = (0, 0);
        }
    }
}

/// For each key, the last tick at which every note-on has had its note-off. After that the file is
/// short of note-offs, and one that waited would wait for ever.
fn find_last_silences<'a>(
    events: impl Iterator<Item = FileEvent<'a>>,
    stream_of: impl Fn(&FileEvent<'a>) -> Option<usize>,
) -> Vec<u64> {
    let mut keys: Vec<(u32, u64)> = Vec::new();
    for event in events {
        let Some(stroke) = Stroke::of(&event, &stream_of) else { continue };
        let (sounding, last_silence) = grown_to(&mut keys, stroke.key);
        if !stroke.is_on && *sounding == 1 {
            *last_silence = event.tick;
        }
        *sounding = if stroke.is_on { *sounding + 1 } else { sounding.saturating_sub(1) };
    }
    keys.into_iter().map(|(_, last_silence)| last_silence).collect()
}

fn grown_to<T: Clone + Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    if list.len() <= index {
        list.resize(index + 1, T::default());
    }
    &mut list[index]
}
