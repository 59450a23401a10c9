//! Scripts: one event a line, as milliseconds, a word and its arguments.

use gizmo_device::Side;
use gizmo_ui::Button;

use super::{Action, Event, line, text};
use crate::limits;
use crate::problem::{Place, Problem, quoted};
use crate::suggest;

/// How long a script's `press` keeps a button down.
pub const PRESS_MICROS: u64 = 60_000;
/// How long its `hold` does.
pub const HOLD_MICROS: u64 = 600_000;
const POT_MAX: u16 = gizmo_ui::Pot::MAX;

#[derive(Clone, Copy)]
enum Word {
    Midi,
    Press,
    Hold,
    Button,
    Pot,
    Screen,
    End,
}

const WORDS: [(&str, Word); 7] = [
    ("midi", Word::Midi),
    ("press", Word::Press),
    ("hold", Word::Hold),
    ("button", Word::Button),
    ("pot", Word::Pot),
    ("screen", Word::Screen),
    ("end", Word::End),
];
const BUTTONS: [(&str, Button); 3] =
    [("back", Button::Back), ("middle", Button::Middle), ("select", Button::Select)];
const DIRECTIONS: [(&str, bool); 2] = [("down", true), ("up", false)];
const POTS: [(&str, Side); 2] = [("left", Side::Left), ("right", Side::Right)];

/// An [`Action`] in eight bytes, so that the largest script fits in memory with room to spare.
#[derive(Clone, Copy, Debug)]
enum Cue {
    /// The next so many of the script's bytes.
    Midi(u32),
    Button(Button, bool),
    Pot(Side, u16),
    Screen,
    End,
}

/// A script that has been read and checked.
#[derive(Debug, Default)]
pub struct Script {
    cues: Vec<(u64, Cue)>,
    bytes: Vec<u8>,
    warnings: Vec<Problem>,
}

impl Script {
    /// Reads a script, or names the first line that is wrong.
    pub fn parse(source: &str) -> Result<Self, Problem> {
        let mut script = Self::default();
        let mut latest = (0, 0);
        let mut end_line = None;
        for (number, line) in (1..).zip(text::lines(source)) {
            let problem = |message| Problem::at(Place::Line(number), message);
            let mut words = line::words(line).map_err(problem)?;
            let Some(first) = words.next() else { continue };
            if let Some(end_line) = end_line {
                let message = format!("nothing after the 'end' on line {end_line} is played");
                script.warnings.push(problem(message));
                break;
            }
            let time = parse_time(first).map_err(problem)?;
            let word = script.add(time, &mut words).map_err(problem)?;
            if time < latest.0 {
                return Err(problem(format!(
                    "{first} is earlier than the time on line {}; times count from the start of \
                     the run, so put the lines in order",
                    latest.1
                )));
            }
            latest = (time, number);
            end_line = matches!(word, Word::End).then_some(number);
        }
        if script.cues.is_empty() {
            script.warnings.push(Problem::new("there are no events to play"));
        }
        // The sort takes half as much again, which the largest script has no room for otherwise.
        script.cues.shrink_to_fit();
        // Only the releases of `press` and `hold` are out of place, and they may fall after `end`.
        script.cues.sort_by_key(|&(time, _)| time);
        if let Some(end) = script.cues.iter().position(|(_, cue)| matches!(cue, Cue::End)) {
            script.cues.truncate(end + 1);
        }
        Ok(script)
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let mut unread = self.bytes.as_slice();
        self.cues.iter().map(move |&(time, cue)| {
            let action = match cue {
                Cue::Midi(count) => {
                    let bytes;
                    (bytes, unread) = unread.split_at(count as usize);
                    Action::Midi { status: None, bytes }
                }
                Cue::Button(button, down) => Action::Button(button, down),
                Cue::Pot(pot, position) => Action::Pot(pot, position),
                Cue::Screen => Action::Screen,
                Cue::End => Action::End,
            };
            Event { time, action }
        })
    }

    pub(super) fn duration(&self) -> u64 {
        self.cues.last().map_or(0, |&(time, _)| time)
    }

    pub(super) fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// Adds the cues for the part of a line after its time.
    fn add<'a>(
        &mut self,
        time: u64,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<Word, String> {
        let word = parse_word(words.next())?;
        let cue = match word {
            Word::Midi => self.add_bytes(words.by_ref())?,
            Word::Press | Word::Hold => {
                let button = choose("button", words.next(), &BUTTONS)?;
                let length = if matches!(word, Word::Hold) { HOLD_MICROS } else { PRESS_MICROS };
                self.cues.push((time + length, Cue::Button(button, false)));
                Cue::Button(button, true)
            }
            Word::Button => Cue::Button(
                choose("button", words.next(), &BUTTONS)?,
                choose("direction", words.next(), &DIRECTIONS)?,
            ),
            Word::Pot => {
                Cue::Pot(choose("pot", words.next(), &POTS)?, parse_position(words.next())?)
            }
            Word::Screen => Cue::Screen,
            Word::End => Cue::End,
        };
        if let Some(extra) = words.next() {
            return Err(format!(
                "{} is one word too many; write one event a line, and begin a comment with #",
                quoted(extra)
            ));
        }
        self.cues.push((time, cue));
        Ok(word)
    }

    fn add_bytes<'a>(&mut self, words: impl Iterator<Item = &'a str>) -> Result<Cue, String> {
        let before = self.bytes.len();
        for word in words {
            self.bytes.push(parse_byte(word)?);
        }
        match u32::try_from(self.bytes.len() - before) {
            Ok(0) => Err("'midi' needs bytes in hexadecimal, as in 'midi 90 3C 64'".into()),
            Ok(count) => Ok(Cue::Midi(count)),
            Err(_) => Err(limits::INPUT_TOO_BIG.into()),
        }
    }
}

/// Milliseconds in decimal, to the nearest microsecond.
fn parse_time(word: &str) -> Result<u64, String> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    if word == "." || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return Err(format!(
            "{} is not a time; begin the line with milliseconds from the start, as in 500 or 62.5",
            quoted(word)
        ));
    }
    let digits = whole.bytes().chain(fraction.bytes().chain([b'0'; 4]).take(4));
    let tenths = digits
        .fold(0_u64, |sum, digit| sum.saturating_mul(10).saturating_add(u64::from(digit - b'0')));
    let time = tenths.saturating_add(5) / 10;
    if time > limits::RUN_MICROS {
        return Err(format!("{} ({} ms)", limits::RUN_TOO_LONG, limits::RUN_MICROS / 1000));
    }
    Ok(time)
}

fn parse_word(word: Option<&str>) -> Result<Word, String> {
    choose("word", word, &WORDS).map_err(|message| match word {
        // `1,500` could mean either of two times, so it is never guessed at.
        Some(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => format!(
            "found the number {} where a word such as 'midi' belongs; write a time with no comma \
             or space in it, as in 1500 or 62.5",
            quoted(word)
        ),
        _ => message,
    })
}

fn parse_byte(word: &str) -> Result<u8, String> {
    let digits = word.strip_prefix("0x").or(word.strip_prefix("0X")).unwrap_or(word);
    match u8::from_str_radix(digits, 16) {
        Ok(byte) if digits.len() <= 2 && !digits.starts_with('+') => Ok(byte),
        _ => Err(format!(
            "{} is not a byte; write each in hexadecimal, 00-FF, as in 'midi 90 3C 64'",
            quoted(word)
        )),
    }
}

fn parse_position(word: Option<&str>) -> Result<u16, String> {
    let word = word.ok_or_else(|| format!("the pot needs a position, 0-{POT_MAX}"))?;
    let position = word.parse().ok().filter(|&position| position <= POT_MAX);
    position.ok_or_else(|| format!("{} is not a pot position; use 0-{POT_MAX}", quoted(word)))
}

fn choose<T: Copy>(thing: &str, word: Option<&str>, choices: &[(&str, T)]) -> Result<T, String> {
    let found =
        word.and_then(|word| choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        match word {
            Some(word) => suggest::unknown(thing, word, &names),
            None => format!("the line needs a {thing}: {}", suggest::or_list(&names)),
        }
    })
}
