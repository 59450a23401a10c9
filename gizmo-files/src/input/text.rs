//! Text as editors and sequencers save it, in any common encoding and with any line ending.

use std::borrow::Cow;

use encoding_rs::{SHIFT_JIS, mem::decode_latin1};

const UTF8_MARK: [u8; 3] = [0xEF, 0xBB, 0xBF];

/// Whether the bytes announce themselves as Unicode text.
pub(super) fn is_marked(bytes: &[u8]) -> bool {
    bytes.starts_with(&UTF8_MARK) || utf16_order(bytes).is_some()
}

/// Never fails: every word of a script is ASCII, so a wrong guess can only garble a comment.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(read_unit) = utf16_order(bytes) {
        let (pairs, odd_byte) = bytes.as_chunks();
        let characters = char::decode_utf16(pairs.iter().copied().map(read_unit))
            .map(Result::ok)
            .chain(odd_byte.iter().map(|_| None));
        return characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    }
    let bytes = bytes.strip_prefix(&UTF8_MARK).unwrap_or(bytes);
    str::from_utf8(bytes).map_or_else(|_| decode_latin1(bytes), Cow::from)
}

/// Text from a MIDI file, which doesn't say whether it is UTF-8, Shift-JIS or Latin-1.
pub fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    let japanese = || {
        let bytes = Some(bytes).filter(|bytes| looks_japanese(bytes))?;
        SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes)
    };
    let unicode = str::from_utf8(bytes.strip_prefix(&UTF8_MARK).unwrap_or(bytes));
    unicode.ok().map(Cow::from).or_else(japanese).unwrap_or_else(|| decode_latin1(bytes))
}

/// Many Western words are sound Shift-JIS too, so it takes a sign that they would not give.
fn looks_japanese(bytes: &[u8]) -> bool {
    let has_kana = bytes.iter().any(|byte| (0x81..=0x83).contains(byte));
    // After a letter, these are more likely Windows's curly quotes.
    let has_common_kanji = (b" ".iter().chain(bytes).zip(bytes))
        .any(|(before, byte)| (0x88..=0x9F).contains(byte) && !before.is_ascii_alphabetic());
    let is_narrow_kana = |byte| (0xA6..=0xDF).contains(byte);
    has_kana || has_common_kanji || bytes.windows(3).any(|run| run.iter().all(is_narrow_kana))
}

/// Lines ended by LF, CRLF or a lone CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// How to read a code unit, if there is a UTF-16 byte-order mark or the zero bytes of ASCII text.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}
