//! The playing screen.

use gizmo_apps::effects::chain::Kind;
use gizmo_apps::effects::looper::Mode;
use gizmo_shell::prelude::*;
use gizmo_ui::Glyph;

use super::guests::Guests;
use super::list::LETTERS;
use super::rack::{Chain, has};
use super::settings::STAGE_1;
use crate::sizes::{ECHOES, STAGES};

/// A letter for each stage, a light under each for its notes, a pool's fullness, and the looper's
/// mode in the footer.
pub(super) fn draw<G: Guests>(frame: &mut Frame, chain: &Chain<G>) {
    for index in 0..STAGES as u8 {
        let mut letter = LETTERS;
        if let Some(stage) = chain.status(index.into()) {
            let is_off = stage.kind == Kind::Triad && !chain.triad_is_on();
            letter = if is_off { text!(".") } else { LETTERS.item(stage.kind as u8 + 1) };
            frame.set(4 * index + 1, 5, stage.activity);
        } else if let Some((guest, activity)) = chain.guest(index.into()) {
            letter = G::card(guest.number()).map_or(letter, |card| card.in_chain);
            frame.set(4 * index + 1, 5, activity);
        }
        frame.glyph(4 * index, letter.glyphs().next().unwrap_or(Glyph::SPACE));
    }
    let (mut used, mut room) = (chain.echoing(), ECHOES as u8);
    if let Some((looper, capacity)) = chain.looper() {
        (used, room) = (looper.notes, capacity);
        let pixels = match looper.mode {
            Mode::Stopped => 0b1000_0000,
            Mode::Playing => 0b0100_0000,
            Mode::Recording => 0b0010_0000,
            Mode::Overdubbing => 0b0110_0000,
            _ => 0,
        };
        frame.row(0, 7, pixels);
    }
    let lit = (u16::from(used) * u16::from(Frame::WIDTH)).div_ceil(room.max(1).into());
    frame.bar(0, 6, Frame::WIDTH, lit as u8);
}

/// The screen of the first stage that holds this guest.
pub(super) fn draw_guest(frame: &mut Frame, chain: &Chain<impl Guests>, value: u8) {
    let mut guests = (0..STAGES).filter_map(|index| chain.guest(index));
    match guests.find(|(guest, _)| guest.number() == value) {
        Some((guest, _)) => guest.draw(frame),
        None => frame.word(text!("----")),
    }
}

pub(super) fn describe<G: Guests>(
    words: &mut dyn Write,
    chain: &Chain<G>,
    settings: &Settings,
) -> fmt::Result {
    words.write_str("effects ")?;
    // Only the table with the chain's key has anything to say.
    G::KEYS.iter().try_for_each(|keys| write!(words, "{}", Key::spell(keys, STAGE_1, settings)))?;
    if has(chain, Kind::Triad) && !chain.triad_is_on() {
        words.write_str("; triad off")?;
    }
    let Some((looper, room)) = chain.looper() else { return Ok(()) };
    let mode = match looper.mode {
        Mode::Stopped => "stopped",
        Mode::Playing => "playing",
        Mode::Recording => "recording",
        Mode::Overdubbing => "overdubbing",
        _ => "empty",
    };
    write!(words, "; loop {mode}, {} of {room} notes", looper.notes)
}
