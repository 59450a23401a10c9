//! An arpeggio: `1 2 ~ . 4`.

use gizmo_apps::arp::{Pattern, Step};

use super::{Field, Kind, Part, REST, TIE, check_count, no_step, number_or};

const FIELDS: &[Field<Pattern>] = &[Field {
    name: "root",
    count: 15,
    show: |pattern, _| number_or(pattern.root() + 1, &[]),
    set: |pattern, _, root| {
        *pattern =
            Pattern::new(&Vec::from_iter(steps(pattern)), root as u8).unwrap_or(Pattern::EMPTY);
    },
}];

fn steps(pattern: &Pattern) -> impl Iterator<Item = Step> {
    (0..).map_while(|index| pattern.step(index))
}

impl Kind for Pattern {
    const NAME: &str = "arpeggio";

    fn stored(&self) -> &[u8] {
        self.as_bytes()
    }

    fn later_parts(&self) -> Vec<Part> {
        Vec::new()
    }

    fn fields(_: Part) -> &'static [Field<Self>] {
        FIELDS
    }

    fn words(&self, _: Part) -> Option<Vec<String>> {
        let word = |step| match step {
            Step::Note(rank) => (rank + 1).to_string(),
            Step::Rest => REST.into(),
            Step::Tie => TIE.into(),
        };
        Some(steps(self).map(word).collect())
    }

    fn set_words(&mut self, _: Part, words: &[&str]) -> Result<(), String> {
        check_count(words.len(), Self::MAX_STEPS)?;
        let step = |&word: &&str| match (word, word.parse::<u8>()) {
            (REST, _) => Ok(Step::Rest),
            (TIE, _) => Ok(Step::Tie),
            (_, Ok(number @ 1..=15)) => Ok(Step::Note(number - 1)),
            _ => Err(no_step(word, "1 to 15 for a note of the chord, . for a rest or ~ for a tie")),
        };
        let steps = words.iter().map(step).collect::<Result<Vec<_>, _>>()?;
        *self = Self::new(&steps, self.root())
            .ok_or("an arpeggio can't begin with a tie, or have ties as well as note 15")?;
        Ok(())
    }
}
