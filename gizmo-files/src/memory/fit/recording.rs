//! Notes as a recording, which keeps them to the pulse.

use gizmo_apps::recorder::{Event, Recording};
use gizmo_clock::PULSES_PER_MEASURE;
use midi_wire::U7;

use super::{Fitted, Music, Played, count, remark};

const MEASURE: u16 = PULSES_PER_MEASURE as u16;
const END: u16 = Recording::MAX_MEASURES as u16 * MEASURE;
/// As many notes as the recorder sounds at once.
const POLYPHONY: usize = 16;

pub(super) fn fit(music: &Music) -> Fitted {
    let (mut kept, mut moved) = (Vec::<(u16, u16, &Played)>::new(), 0);
    let [mut late, mut surplus, mut crowded] = [0; 3];
    for note in &music.notes {
        let [start, end] = [note.start, note.end].map(|pulse| pulse.round().min(END.into()) as u16);
        let is_struck = kept.iter().any(|other| (other.0, other.2.key) == (start, note.key));
        let sounding = kept.iter().filter(|other| other.1 > start && other.2.key != note.key);
        if start == END {
            late += 1;
        } else if kept.len() == Recording::MAX_NOTES.into() {
            surplus += 1;
        } else if is_struck || sounding.count() == POLYPHONY {
            crowded += 1;
        } else {
            let same_key = kept.iter_mut().filter(|other| other.2.key == note.key);
            same_key.for_each(|other| other.1 = other.1.min(start));
            kept.push((start, end.max(start + 1), note));
            moved += usize::from((note.start - f64::from(start)).abs() > 0.1);
        }
    }
    // Whatever still rings at the bar line after the last note ends there, so that it loops in time.
    let measures = kept
        .iter()
        .map(|note| note.0.max(note.1.saturating_sub(MEASURE / 4)) / MEASURE + 1)
        .max()
        .unwrap_or(1);
    let events = kept.iter().flat_map(|&(start, end, note)| {
        [
            Event::new(start, note.key, note.velocity),
            Event::new(end.min(measures * MEASURE), note.key, U7::MIN),
        ]
    });
    let (mut events, mut recording) = (Vec::from_iter(events), Recording::new());
    events.sort_by_key(|event| (event.pulse, event.velocity != U7::MIN));
    // There is room for the most notes, however far apart.
    events.into_iter().for_each(|event| _ = recording.push(event));
    recording.extend_to(measures as u8);

    let summary = format!(
        "a recording of {} in {}",
        count(kept.len(), "note"),
        count(recording.measures(), "measure")
    );
    let losses = [
        (surplus, "past the 72 that a recording holds"),
        (late, "past the 21 measures that a recording holds"),
        (crowded, "doubling another or past 16 at once"),
    ];
    let mut fitted = Fitted::new(recording.as_bytes(), summary, (moved, "24th of a beat"), &losses);
    let strangers = kept.iter().filter(|note| note.2.channel != kept[0].2.channel).count();
    fitted.changes.extend(remark(
        strangers,
        "note",
        "moved to the one channel that a recording has",
    ));
    if f64::from(measures * MEASURE) % music.measure != 0.0 {
        fitted.changes.push(
            "A recording's measures have four beats, so it loops out of step with the song's"
                .into(),
        );
    }
    fitted
}
