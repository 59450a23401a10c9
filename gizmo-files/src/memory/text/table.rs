//! A TOML table whose entries are taken one by one, so that any which is left over can be reported.

use toml::de::{DeTable, DeValue};

use crate::problem::{Place, Problem, quoted};
use crate::suggest;

#[derive(Debug, Default)]
pub(super) struct Node {
    pub line: usize,
    /// `None` for a table.
    value: Option<String>,
    entries: Vec<(String, Node)>,
    /// The keys that have been asked for.
    known: Vec<String>,
}

impl Node {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let starts = Vec::from_iter(text.match_indices('\n').map(|(place, _)| place + 1));
        let line_of = |place: usize| 1 + starts.partition_point(|&start| start <= place);
        let table = DeTable::parse(text).map_err(|error| {
            let line = error.span().map_or(1, |span| line_of(span.start));
            Problem::at(Place::Line(line), format!("this is not TOML: {}", error.message()))
        })?;
        Self::new(&DeValue::Table(table.into_inner()), 1, &line_of)
    }

    fn new(
        value: &DeValue<'_>,
        line: usize,
        line_of: &dyn Fn(usize) -> usize,
    ) -> Result<Self, Problem> {
        let mut node = Self { line, ..Self::default() };
        let DeValue::Table(table) = value else {
            let value = words(value)
                .ok_or_else(|| node.problem("write a whole number, or words in quotes"))?;
            return Ok(Self { value: Some(value), ..node });
        };
        for (key, value) in table {
            let entry = Self::new(value.get_ref(), line_of(key.span().start), line_of)?;
            node.entries.push((key.get_ref().to_lowercase(), entry));
        }
        node.entries.sort_by_key(|(_, entry)| entry.line);
        Ok(node)
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::at(Place::Line(self.line), message)
    }

    pub const fn is_table(&self) -> bool {
        self.value.is_none()
    }

    pub fn text(&self) -> Result<&str, Problem> {
        self.value
            .as_deref()
            .ok_or_else(|| self.problem("a value belongs here, and this is a table"))
    }

    pub fn child(&mut self, key: &str) -> Option<&mut Self> {
        self.know(key);
        self.entries.iter_mut().find(|entry| entry.0 == key).map(|entry| &mut entry.1)
    }

    pub fn take(&mut self, key: &str) -> Option<Self> {
        self.know(key);
        let place = self.entries.iter().position(|entry| entry.0 == key)?;
        Some(self.entries.remove(place).1)
    }

    /// All that is left, with the keys of tables within it joined by dots.
    pub fn take_values(&mut self) -> Vec<(String, Self)> {
        let flat = |(key, mut node): (String, Self)| match node.is_table() {
            true => node
                .take_values()
                .into_iter()
                .map(|(rest, node)| (format!("{key}.{rest}"), node))
                .collect(),
            false => vec![(key, node)],
        };
        self.entries.drain(..).flat_map(flat).collect()
    }

    /// Fails unless everything in it has been taken.
    pub fn finish(&self, name: &str) -> Result<(), Problem> {
        if !self.is_table() {
            return Err(self.problem(format!("{name} must be a table")));
        }
        for (place, (key, entry)) in self.entries.iter().enumerate() {
            let is_first = self.entries[..place].iter().all(|other| other.0 != *key);
            if !self.known.contains(key) {
                let hint = suggest::did_you_mean(key, self.known.iter().map(String::as_str));
                let numbers =
                    Vec::from_iter(self.known.iter().filter(|key| key.parse::<u8>().is_ok()));
                let hint = match (key.parse::<i64>(), &numbers[..]) {
                    (Ok(_), [first, .., last]) => format!("; they go from {first} to {last}"),
                    _ => hint,
                };
                return Err(entry.problem(format!("there is no {} in {name}{hint}", quoted(key))));
            } else if !is_first {
                return Err(entry.problem(format!("{} comes twice", quoted(key))));
            }
            entry.finish(key)?;
        }
        Ok(())
    }

    fn know(&mut self, key: &str) {
        if !self.known.iter().any(|known| known == key) {
            self.known.push(key.into());
        }
    }
}

/// A value as a command line would have it.
fn words(value: &DeValue<'_>) -> Option<String> {
    Some(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => {
            i64::from_str_radix(number.as_str(), number.radix()).ok()?.to_string()
        }
        DeValue::Boolean(is_on) => if *is_on { "on" } else { "off" }.into(),
        DeValue::Array(items) => {
            items.iter().map(|item| words(item.get_ref())).collect::<Option<Vec<_>>>()?.join(",")
        }
        _ => return None,
    })
}
