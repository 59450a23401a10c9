//! Text as editors save it: UTF-8, UTF-16 or a Western code page, with any line ending.

use std::borrow::Cow;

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
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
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
