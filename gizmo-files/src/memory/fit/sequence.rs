//! Notes as a step sequence. Those that sound together take a track each.

use gizmo_apps::sequencer::{Field, Layout, Sequence, Step};
use midi_wire::Channel;

use super::{Fitted, Music, count};

/// The shortest of the layouts that lose the fewest notes.
pub(super) fn fit(music: &Music, is_uno: bool) -> Fitted {
    let layouts = (1..).map_while(|code| Layout::try_from(code).ok());
    let layouts = layouts.filter(|&layout| !is_uno || layout != Layout::Steps96);
    let all = layouts.map(|layout| fit_to(music, layout, is_uno));
    all.min_by_key(|fitted| fitted.lost).unwrap_or_else(|| fit_to(music, Layout::default(), is_uno))
}

fn fit_to(music: &Music, layout: Layout, is_uno: bool) -> Fitted {
    let (mut sequence, room): (Sequence, _) = (Sequence::new(layout), usize::from(layout.steps()));
    let measure = music.steps_in_a_measure();
    let last = music.notes.iter().map(|note| music.nearest_step(note.start).0).max().unwrap_or(0);
    let whole_measures = (last / measure + 1).min(room / measure) * measure;
    let length =
        if is_uno || whole_measures < layout.shortest().into() { room } else { whole_measures };
    sequence.set_length(length as u8);

    // Each track's channel, the step of its latest note, and the step from which it is free.
    let mut tracks = Vec::<(Channel, usize, usize)>::new();
    let [mut late, mut crowded, mut moved, mut cut] = [0; 4];
    for note in &music.notes {
        let ((start, is_moved), (end, _)) =
            (music.nearest_step(note.start), music.nearest_step(note.end));
        if start >= length {
            late += 1;
            continue;
        }
        let own = || (0..tracks.len()).filter(|&track| tracks[track].0 == note.channel);
        let free = own().find(|&track| tracks[track].2 <= start);
        let new = Some(tracks.len()).filter(|&track| track < layout.tracks().into());
        let oldest =
            own().filter(|&track| tracks[track].1 < start).min_by_key(|&track| tracks[track].1);
        let Some(track) = free.or(new).or(oldest) else {
            crowded += 1;
            continue;
        };
        let end = end.clamp(start + 1, length);
        tracks.resize(tracks.len().max(track + 1), (note.channel, 0, 0));
        tracks[track] = (note.channel, start, end);
        (moved, cut) = (moved + usize::from(is_moved), cut + usize::from(free.or(new).is_none()));
        for step in start..length {
            let later = if step < end { Step::TIE } else { Step::REST };
            let first = Step::note(note.key, note.velocity);
            sequence.set_step(track as u8, step as u8, if step == start { first } else { later });
        }
    }
    // A part by itself follows the Out option.
    if tracks.iter().any(|track| track.0 != tracks[0].0) {
        (0..)
            .zip(&tracks)
            .for_each(|(index, track)| sequence.set(index, Field::CHANNEL, track.0.number()));
    }
    let summary =
        format!("a sequence of {} on {}", count(length, "step"), count(tracks.len(), "track"));
    let losses = [(late, &*format!("past step {length}")), (crowded, "with no track free")];
    let mut fitted = Fitted::new(sequence.as_bytes(), summary, (moved, "step"), &losses);
    fitted.changes.extend(super::remark(cut, "note", "cut short, to free a track"));
    fitted
}
