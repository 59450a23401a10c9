//! Notes as drums: a track for each key, and a group for each different measure.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gizmo_apps::drums::{Layout, Route, Sequence, Transition};
use gizmo_apps::passes::passes_at;
use midi_wire::{Channel, Note};

use super::{Fitted, Music, count, remark};

/// More than any chain can play.
const MOST_MEASURES: usize = 20 * 64;

/// Each track's row.
type Measure = Vec<u64>;

pub(super) fn fit(music: &Music) -> Fitted {
    let mut velocities = BTreeMap::<(Channel, Note), Vec<u32>>::new();
    for note in &music.notes {
        velocities.entry((note.channel, note.key)).or_default().push(note.velocity.get().into());
    }
    let mut drums = Vec::from_iter(velocities);
    drums.sort_by_key(|(_, hits)| Reverse(hits.len()));
    drums.truncate(Layout::MAX_TRACKS.into());
    drums.sort();

    let length = music.steps_in_a_measure().min(64);
    let mut sequence = Sequence::new(Layout::new(length as u8, drums.len().max(4) as u8));
    let mut evened = 0;
    for (track, ((channel, key), hits)) in (0..).zip(&drums) {
        let level = |velocity: u32| ((velocity + 8) / 16).clamp(1, 8) as u8;
        let usual = level(hits.iter().sum::<u32>() / hits.len() as u32);
        evened += hits.iter().filter(|&&velocity| level(velocity) != usual).count();
        sequence.change_track(track, |track| {
            (track.key, track.route, track.level) = (*key, Route::Channel(*channel), usual)
        });
    }

    let (mut measures, mut placed, mut moved) = (Vec::<Measure>::new(), Vec::new(), 0);
    for note in &music.notes {
        let Some(track) = drums.iter().position(|drum| drum.0 == (note.channel, note.key)) else {
            continue;
        };
        let (step, is_moved) = music.nearest_step(note.start);
        let measure = (step / length).min(MOST_MEASURES);
        measures.resize(measures.len().max(measure + 1), vec![0; drums.len()]);
        let is_new = measures[measure][track] >> (step % length) & 1 == 0;
        measures[measure][track] |= 1 << (step % length);
        placed.push((measure, is_new));
        moved += usize::from(is_moved);
    }
    let (groups, played) = chain(&mut sequence, &measures, length as u8);

    let summary = format!(
        "drums on {}, with {} in {}",
        count(drums.len(), "track"),
        count(played, "measure"),
        count(groups, "group")
    );
    let losses = [
        (placed.iter().filter(|note| note.0 >= played).count(), &*format!("past measure {played}")),
        (music.notes.len() - placed.len(), "past the 22 busiest keys"),
        (
            placed.iter().filter(|note| note.0 < played && !note.1).count(),
            "on the same step as another",
        ),
    ];
    let mut fitted = Fitted::new(sequence.as_bytes(), summary, (moved, "step"), &losses);
    fitted.changes.extend(remark(evened, "note", "given the one velocity that a track has"));
    fitted
}

/// Chains as many of the measures as fit. Returns how many groups and measures that is.
fn chain(sequence: &mut Sequence, measures: &[Measure], length: u8) -> (usize, usize) {
    let (mut groups, mut played) = (Vec::<&Measure>::new(), 0);
    (1..Sequence::TRANSITIONS).for_each(|index| sequence.set_transition(index, Transition::End));
    for index in 0..Sequence::TRANSITIONS {
        let Some(measure) = measures.get(played) else { break };
        let group = groups.iter().position(|&group| group == measure).unwrap_or(groups.len());
        if group == sequence.layout().groups().into() {
            break;
        } else if group == groups.len() {
            groups.push(measure);
            sequence.set_length(group as u8, length);
            (0..).zip(measure).for_each(|(track, &row)| sequence.set_row(group as u8, track, row));
        }
        let run = measures[played..].iter().take_while(|&later| later == measure).count();
        let passes =
            (1..15).map(passes_at).rfind(|&passes| usize::from(passes) <= run).unwrap_or(1);
        sequence.set_transition(index, Transition::Group(group as u8, passes));
        played += usize::from(passes);
    }
    (groups.len(), played)
}
