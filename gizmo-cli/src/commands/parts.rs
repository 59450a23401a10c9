//! `gizmo parts`.

use std::path::Path;

use gizmo_files::input::Input;
use gizmo_files::problem::{Printable, Problem, shortened};
use gizmo_files::song::{Part, Song};
use unicode_width::UnicodeWidthStr;

use super::console;
use super::files::Source;

const HEADINGS: [&str; 6] = ["part", "track", "channel", "instrument", "notes", "port"];
const IS_NUMBER: [bool; 6] = [true, false, true, false, true, true];

pub(super) fn list(path: &Path) -> Result<(), Problem> {
    let source = Source::read(Some(path))?;
    let input = source.parse()?;
    let song = song_in(&input).map_err(|problem| problem.in_file(&source.name))?;
    if song.parts.is_empty() {
        console::warn(&Problem::new("it has no notes, and so no parts").in_file(&source.name));
        return Ok(());
    }
    console::print(&table(&song.parts))
}

pub(super) fn song_in<'a>(input: &'a Input<'_>) -> Result<Song<'a>, Problem> {
    match input {
        Input::MidiFile(file) => Song::new(file),
        _ => Err(Problem::new(
            "only a MIDI file has parts; in a script or raw MIDI, choose a channel with --set in=N",
        )),
    }
}

/// Ports are shown only if they tell parts apart.
fn table(parts: &[Part]) -> String {
    let text = |name| Printable(&shortened(name)).to_string();
    let rows = (1..).zip(parts).map(|(number, part): (usize, _)| {
        [
            number.to_string(),
            text(if part.name.is_empty() { "-" } else { &part.name }),
            part.channel.number().to_string(),
            text(part.instrument()),
            part.notes.to_string(),
            part.port.to_string(),
        ]
    });
    let rows: Vec<_> = [HEADINGS.map(String::from)].into_iter().chain(rows).collect();
    let columns = HEADINGS.len() - usize::from(parts.iter().all(|part| part.port == parts[0].port));
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(widest).collect();
    let line = |row: &[String; 6]| {
        let cells = row.iter().zip(&widths).zip(IS_NUMBER).map(|((cell, width), is_number)| {
            let padding = " ".repeat(width - cell.width());
            if is_number { padding + cell } else { format!("{cell}{padding}") }
        });
        cells.collect::<Vec<_>>().join("  ") + "\n"
    };
    rows.iter().map(line).collect()
}
