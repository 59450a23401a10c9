//! A drum sequence of version 11: its chain, its tracks, its groups, their patterns, and then their steps.

use gizmo_apps::drums::{Layout, Route, Sequence, Transition};
use gizmo_apps::passes::Pattern;
use midi_wire::Note;

use super::sequence::later_pattern;
use super::{Conversion, Converted};

/// Steps and tracks. As many groups fit there as here.
#[rustfmt::skip]
const LAYOUTS: [(u8, u8); 16] = [
    (8, 20), (16, 20), (32, 22), (8, 16), (16, 16), (32, 16), (64, 18), (8, 14),
    (16, 12), (32, 12), (64, 12), (16, 8), (32, 8), (64, 8), (32, 6), (64, 4),
];
const FIRST_TRANSITION: usize = 3;

pub(super) fn convert(slot: &[u8], index: u8, conversion: &mut Conversion) -> Converted {
    let (steps, tracks) = LAYOUTS[usize::from(slot[1] & 0x0F)];
    let mut sequence = Sequence::new(Layout::new(steps, tracks));
    let groups = sequence.layout().groups();
    // This is the group that it played, which is one after the one that it showed.
    sequence.set_fill_group(slot[1] >> 4);
    sequence.set_repeats(Sequence::repeats_at(slot[2] >> 4));
    sequence.set_next_slot(conversion.next_slot(slot[2] << 4)?);

    let (chain, rest) = slot[FIRST_TRANSITION..].split_at(Sequence::TRANSITIONS.into());
    let (settings, rest) = rest.split_at(2 * usize::from(tracks));
    let (lengths, rest) = rest.split_at(groups.into());
    let (patterns, rows) = rest.split_at(usize::from(groups) * usize::from(tracks / 2));
    for (link, &byte) in (0..).zip(chain) {
        if (groups..15).contains(&(byte & 0x0F)) {
            return Err(format!("transition {} has group {}", link + 1, (byte & 0x0F) + 1));
        }
        sequence.set_transition(link, Transition::from_byte(byte));
    }
    for (track, pair) in (0..).zip(settings.chunks(2)) {
        let route = Route::from_number(pair[0] >> 3);
        if route.number() != pair[0] >> 3 {
            return Err(format!("track {} has channel {}", track + 1, pair[0] >> 3));
        } else if matches!(route, Route::Choke | Route::SelfChoke) {
            let track = track + 1;
            conversion.warn(format!(
                "slot {index}, track {track} chokes; there it was silent, and here it sounds too"
            ));
        }
        sequence.change_track(track, |own| {
            (own.route, own.level) = (route, (pair[0] & 7) + 1);
            (own.key, own.is_muted) = (Note::masked(pair[1] >> 1), pair[1] & 1 != 0);
        });
    }
    let mut patterns = patterns.iter().flat_map(|pair| [pair & 0x0F, pair >> 4]);
    let mut rows = rows.chunks(usize::from(steps / 8));
    for (group, &byte) in (0..).zip(lengths) {
        sequence.set_length(group, if byte >> 2 == 0 { steps } else { byte >> 2 });
        sequence.set_speed(group, (byte & 3).try_into().unwrap_or_default());
        for (track, (code, row)) in (0..tracks).zip(patterns.by_ref().zip(rows.by_ref())) {
            // There the chance was that of a hit's sounding.
            let pattern = later_pattern(code, |eighths| Pattern::Hushed(8 - eighths));
            sequence
                .set_hushes_most(sequence.hushes_most() || matches!(pattern, Pattern::Hushed(5..)));
            sequence.set_pattern(group, track, pattern);
            sequence.set_row(
                group,
                track,
                row.iter().rfold(0, |row, &byte| row << 8 | u64::from(byte)),
            );
        }
    }
    Ok(sequence.as_bytes().into())
}
