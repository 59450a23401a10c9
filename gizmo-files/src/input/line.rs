//! Splits a line of a script into words, however it was typed or exported.

/// What a spreadsheet exports for a formula that failed, less the `#` that would make it a comment.
const FAILED_CELLS: [&str; 7] = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!"];

/// The words before any comment.
pub(super) fn words(line: &str) -> Result<impl Iterator<Item = &str>, String> {
    let (code, comment) = line.split_once('#').unwrap_or((line, ""));
    if let Some(cell) = FAILED_CELLS.iter().find(|&cell| comment.starts_with(cell)) {
        return Err(format!(
            "'#{cell}' is a spreadsheet's error; mend that cell, or put a space after the # if it \
             is a comment"
        ));
    }
    // A spreadsheet's marks count only if the time has one. Elsewhere `; C4` may be meant as a
    // comment, and must not be played as a byte.
    let after_time = code.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    let is_exported = match after_time.bytes().next() {
        Some(b'"') => true,
        // With no time, it is an empty row.
        Some(b';') => after_time != code || code.bytes().all(|byte| byte == b';'),
        _ => false,
    };
    let separates = move |c| is_separator(c) || (is_exported && matches!(c, '"' | ';'));
    Ok(code.split(separates).filter(|word| !word.is_empty()))
}

/// Beside spaces and commas, the marks that come from pasting text, joining files and DOS editors.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | '\u{200B}' | '\u{FEFF}' | '\x1A')
}
