//! The values of a sequence that are dialled. Each is heard meanwhile.

use gizmo_apps::drums::{Route, Row, Sequence, Speed};
use gizmo_apps::passes::Pattern;
use gizmo_shell::prelude::*;
use gizmo_ui::{Table, table};

use super::{Choice, Drums};
use crate::apps::shared::place_of;

const LEVELS: Range<u8> = range!(Spec::range(1, 8));
const ROUTES: Range<u8> =
    range!(Spec::channels(8, text!("----|DFLT|CHOKE|SELF CHOKE|A +1|A +2|A +3|A -1|A -2")));
const NUMBERS: Range<u8> = range!(Spec::range(1, 64));
const SPEEDS: Range<Speed> = range!(Spec::names(4, text!("1|2|4|½")));
const REPEATS: Range<u8> =
    range!(Spec::names(16, text!("LOOP|1|2|3|4|5|6|7|8|9|10|12|16|24|32|64")));

const PATTERN_NAMES: Range<u8> = range!(Spec::names(
    16,
    text!("OOOO|OOO-|---O|OO-O|--O-|O---|-O--|OO--|--OO|O-O-|-O-O|H1/8|H1/4|H1/2|---X|XXXX")
));
/// For a sequence that [hushes most](Sequence::hushes_most).
const IMPORTED_PATTERN_NAMES: Range<u8> = range!(Spec::names(
    16,
    text!("OOOO|OOO-|---O|OO-O|--O-|O---|-O--|OO--|--OO|O-O-|-O-O|H7/8|H3/4|H1/2|---X|XXXX")
));
const PATTERNS: Table<Pattern> = {
    use Pattern::{Hushed, OneOf, Passes as P};
    table!(
        Pattern = [
            P(15),
            P(7),
            P(8),
            P(11),
            P(4),
            P(1),
            P(2),
            P(3),
            P(12),
            P(5),
            P(10),
            Hushed(1),
            Hushed(2),
            Hushed(4),
            OneOf(8),
            OneOf(15)
        ]
    )
};

impl Drums {
    /// Opens the dial that answers with `choice`.
    pub(super) fn ask(&mut self, choice: Choice, cx: &mut Services<impl Home>) {
        self.asked_row = self.row();
        let (sequence, Row { group, track }) = (self.sequence(), self.row());
        match choice {
            Choice::Pattern => {
                let names =
                    if sequence.hushes_most() { IMPORTED_PATTERN_NAMES } else { PATTERN_NAMES };
                let own = match sequence.pattern(group, track) {
                    Pattern::Hushed(eighths) => Pattern::Hushed(eighths.min(8 - eighths)),
                    other => other,
                };
                cx.ask_live(
                    names,
                    PATTERNS.iter().position(|pattern| pattern == own).unwrap_or(0) as u8,
                    choice,
                );
            }
            Choice::Level => cx.ask_live(LEVELS, sequence.track(track).level, choice),
            Choice::Route => {
                let last = [Route::Accent(-2), Route::SelfChoke]
                    .into_iter()
                    .find(|&route| sequence.suits(track, route));
                cx.ask_live(ROUTES, sequence.track(track).route.number(), choice);
                cx.narrow(0..=last.unwrap_or_default().number());
            }
            Choice::Length => {
                cx.ask_live(NUMBERS, sequence.length(group), choice);
                cx.narrow(1..=sequence.layout().steps());
            }
            Choice::Speed => cx.ask_live(SPEEDS, sequence.speed(group), choice),
            Choice::Repeats => {
                cx.ask_live(REPEATS, place_of(sequence.repeats(), Sequence::repeats_at), choice)
            }
            Choice::Next => cx.ask_slot(sequence.next_slot(), choice),
            Choice::FillGroup => {
                cx.ask_live(NUMBERS, sequence.fill_group() + 1, choice);
                cx.narrow(1..=sequence.layout().groups());
            }
            _ => {}
        }
    }

    pub(super) fn dialled(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        let (Row { group, track }, sequence) = (self.asked_row, self.engine.sequence_mut());
        match choice {
            Choice::Pattern => sequence.set_pattern(
                group,
                track,
                PATTERNS.get(answer.get()).unwrap_or(Pattern::ALWAYS),
            ),
            Choice::Level => sequence.change_track(track, |track| track.level = answer.get()),
            Choice::Route => {
                sequence.change_track(track, |track| track.route = Route::from_number(answer.get()))
            }
            Choice::Length => sequence.set_length(group, answer.get()),
            Choice::Speed => sequence.set_speed(group, answer.get()),
            Choice::Repeats => sequence.set_repeats(Sequence::repeats_at(answer.get())),
            Choice::FillGroup => sequence.set_fill_group(answer.get::<u8, _>() - 1),
            Choice::Next => {
                sequence.set_next_slot(answer.get());
                self.cue_next(cx);
            }
            _ => {}
        }
    }
}
