//! Errors and warnings: where the trouble is, and what would be right.

use std::fmt::{self, Write as _};
use std::path::Path;

/// Where in a file a [`Problem`] lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, counted from 1.
    Line(usize),
    /// An offset from the start of the file, counted from 0.
    Byte(usize),
}

/// Something to tell the user. It always prints as one line with no control characters, whatever
/// file names and file contents it quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    file: Option<String>,
    place: Option<Place>,
    message: String,
}

impl Problem {
    /// One with no file or place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self { file: None, place: None, message: message.into() }
    }

    pub(crate) fn at(place: Place, message: impl Into<String>) -> Self {
        Self { place: Some(place), ..Self::new(message) }
    }

    /// A file could not be read, written, or whatever `verb` says.
    pub fn io(path: &Path, verb: &str, error: &std::io::Error) -> Self {
        Self::new(format!("can't {verb} it: {error}")).in_file(path)
    }

    /// The same, naming the file that it is in.
    pub fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), ..self }
    }

    /// The line or byte at fault, if there is one.
    pub fn place(&self) -> Option<Place> {
        self.place
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", Printable(file))?;
        }
        match self.place {
            Some(Place::Line(line)) => write!(f, "line {line}: ")?,
            Some(Place::Byte(offset)) => write!(f, "byte {offset}: ")?,
            None => {}
        }
        Printable(&self.message).fmt(f)
    }
}

impl std::error::Error for Problem {}

/// Shows text with anything that could steer a terminal, or hide, spelled out as an escape.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| {
            let invisible = matches!(
                character,
                '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}'
                    | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}'
            );
            if character.is_control() || invisible {
                character.escape_default().fmt(f)
            } else {
                f.write_char(character)
            }
        })
    }
}

/// A word from the user, in quotes and [`shortened`].
pub fn quoted(word: &str) -> String {
    format!("'{}'", shortened(word))
}

/// The user's text, cut to a length that reads well in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_problem_names_file_and_place() {
        let problem = Problem::at(Place::Line(3), "no good").in_file(Path::new("a.txt"));
        assert_eq!(problem.to_string(), "a.txt: line 3: no good");
    }

    #[test]
    fn escape_codes_are_spelled_out() {
        let problem = Problem::new("\x1b[2J\u{9b}é\n").in_file(Path::new("\x07\u{202e}"));
        assert_eq!(problem.to_string(), r"\u{7}\u{202e}: \u{1b}[2J\u{9b}é\n");
    }

    #[test]
    fn long_words_are_cut() {
        assert_eq!(quoted(&"é".repeat(1000)), format!("'{}...'", "é".repeat(40)));
    }
}
