//! Drums: rows such as `x... x...`, and a chain such as `1x4 2 3xloop`.

use gizmo_apps::drums::{Layout, Route, Sequence, Transition};
use gizmo_apps::passes::Pattern;
use midi_wire::{Note, names};

use super::{
    Field, Kind, Part, REST, check_count, no_step, number_or, slot_at, slot_or_none, switch,
};

/// The one value that is a note, however that is spelled.
pub(super) const KEY: &str = "key";
const HIT: &str = "x";
const SPEEDS: [&str; 4] = ["1", "2", "4", "1/2"];
const PAIRS: u8 = Layout::MAX_TRACKS / 2;

const WHOLE: &[Field<Sequence>] = &[
    Field {
        name: "layout",
        count: 4 * PAIRS as u16,
        show: |it, _| {
            let layout = it.layout();
            Some(format!("{}/{}/{}", layout.steps(), layout.groups(), layout.tracks()))
        },
        set: |it, _, index| {
            it.reset(Layout::new(8 << (index as u8 / PAIRS), 2 + index as u8 % PAIRS * 2))
        },
    },
    Field {
        name: "repeats",
        count: 16,
        show: |it, _| number_or(it.repeats(), &[(0, "forever")]),
        set: |it, _, index| it.set_repeats(Sequence::repeats_at(index as u8)),
    },
    Field {
        name: "next",
        count: 10,
        show: |it, _| slot_or_none(it.next_slot()),
        set: |it, _, slot| it.set_next_slot(slot_at(slot)),
    },
    Field {
        name: "fill",
        count: 15,
        show: |it, _| number_or(it.fill_group() + 1, &[]),
        set: |it, _, group| it.set_fill_group(group as u8),
    },
    Field {
        name: "hush",
        count: 2,
        show: |it, _| Some(if it.hushes_most() { "most" } else { "few" }.into()),
        set: |it, _, most| it.set_hushes_most(most != 0),
    },
];

const TRACK: &[Field<Sequence>] = &[
    Field {
        name: KEY,
        count: 128,
        show: |it, at| Some(names::note(it.track(at.track()).key).to_string()),
        set: |it, at, key| it.change_track(at.track(), |track| track.key = Note::masked(key as u8)),
    },
    Field {
        name: "velocity",
        count: 9,
        show: |it, at| number_or(it.track(at.track()).level, &[]),
        set: |it, at, level| it.change_track(at.track(), |track| track.level = level as u8),
    },
    Field {
        name: "out",
        count: 25,
        show: |it, at| match it.track(at.track()).route {
            Route::Accent(levels) => Some(format!("accent{levels:+}")),
            route => number_or(
                route.number(),
                &[(0, "off"), (17, "default"), (18, "choke"), (19, "self-choke")],
            ),
        },
        set: |it, at, number| {
            let route =
                Some(Route::from_number(number as u8)).filter(|&route| it.suits(at.track(), route));
            it.change_track(at.track(), |track| track.route = route.unwrap_or_default());
        },
    },
    Field {
        name: "mute",
        count: 2,
        show: |it, at| switch(it.track(at.track()).is_muted),
        set: |it, at, value| it.change_track(at.track(), |track| track.is_muted = value != 0),
    },
];

const GROUP: &[Field<Sequence>] = &[
    Field {
        name: "length",
        count: 65,
        show: |it, at| number_or(it.length(at.group()), &[]),
        set: |it, at, length| it.set_length(at.group(), length as u8),
    },
    Field {
        name: "speed",
        count: 4,
        show: |it, at| {
            SPEEDS.get(usize::from(u8::from(it.speed(at.group())))).map(|&name| name.into())
        },
        set: |it, at, index| it.set_speed(at.group(), (index as u8).try_into().unwrap_or_default()),
    },
];

const ROW: &[Field<Sequence>] = &[Field {
    name: "pattern",
    count: 20,
    show: |it, at| Some(it.pattern(at.group(), at.track()).to_string()),
    set: |it, at, index| {
        let pattern = match index as u8 {
            index @ ..15 => Pattern::Passes(15 - index),
            index @ ..18 => Pattern::Hushed(1 << (index - 15)),
            18 => Pattern::OneOf(0b1000),
            _ => Pattern::OneOf(0b1111),
        };
        it.set_pattern(at.group(), at.track(), pattern);
    },
}];

fn link_word(transition: Transition) -> String {
    let (plays, passes) = match transition {
        Transition::Group(group, passes) => ((group + 1).to_string(), passes),
        Transition::Random(groups, passes) => (format!("R{groups}"), passes),
        Transition::BigLoop(group) => return format!("{}xbig", group + 1),
        _ => return "end".into(),
    };
    match passes {
        0 => format!("{plays}xloop"),
        1 => plays,
        _ => format!("{plays}x{passes}"),
    }
}

fn set_chain(drums: &mut Sequence, words: &[&str]) -> Result<(), String> {
    if !(1..=Sequence::TRANSITIONS.into()).contains(&words.len()) {
        return Err(format!("a chain has 1 to 20 transitions, and this has {}", words.len()));
    }
    (0..Sequence::TRANSITIONS).for_each(|index| drums.set_transition(index, Transition::End));
    for (index, word) in (0..).zip(words) {
        let is_it =
            |&link: &Transition| link_word(link).eq_ignore_ascii_case(word.trim_end_matches("x1"));
        let link = (0..=u8::MAX).map(Transition::from_byte).find(is_it);
        link.inspect(|&link| drums.set_transition(index, link));
        if link != Some(drums.transition(index)) {
            let groups = drums.layout().groups();
            return Err(format!(
                "{} is no transition here; write a group from 1 to {groups} as 2, 2x4, 2xloop or 2xbig, \
                 or R3x2 for one of the first three. The passes are 1-9, 12, 16, 24, 32 or 64",
                crate::problem::quoted(word)
            ));
        }
    }
    Ok(())
}

impl Kind for Sequence {
    const NAME: &str = "drums";

    fn stored(&self) -> &[u8] {
        self.as_bytes()
    }

    fn later_parts(&self) -> Vec<Part> {
        let (tracks, groups) = (0..self.layout().tracks(), 0..self.layout().groups());
        let rows = |group| {
            [Part::Group(group)]
                .into_iter()
                .chain(tracks.clone().map(move |track| Part::Row(group, track)))
        };
        tracks.clone().map(Part::Track).chain(groups.flat_map(rows)).collect()
    }

    fn fields(part: Part) -> &'static [Field<Self>] {
        match part {
            Part::Whole => WHOLE,
            Part::Track(_) => TRACK,
            Part::Group(_) => GROUP,
            _ => ROW,
        }
    }

    fn words(&self, part: Part) -> Option<Vec<String>> {
        match part {
            Part::Whole => {
                let last = (0..Self::TRANSITIONS)
                    .rfind(|&index| self.transition(index) != Transition::End);
                Some((0..=last?).map(|index| link_word(self.transition(index))).collect())
            }
            Part::Row(group, track) => {
                let word = |step| if self.hit(group, track, step) { HIT } else { REST }.into();
                Some((0..self.layout().steps()).map(word).collect())
            }
            _ => None,
        }
    }

    fn set_words(&mut self, part: Part, words: &[&str]) -> Result<(), String> {
        let Part::Row(group, track) = part else { return set_chain(self, words) };
        let steps = words.concat();
        check_count(steps.chars().count(), self.layout().steps())?;
        let row = steps.chars().rev().try_fold(0, |row, step| match step {
            'x' | 'X' => Ok(row << 1 | 1),
            '.' | '-' => Ok(row << 1),
            _ => Err(no_step(&step.to_string(), "x for a hit, or . for none")),
        });
        self.set_row(group, track, row?);
        Ok(())
    }

    fn join(part: Part, words: &[String]) -> String {
        let together = if part == Part::Whole { 1 } else { 4 };
        Vec::from_iter(words.chunks(together).map(<[String]>::concat)).join(" ")
    }
}
