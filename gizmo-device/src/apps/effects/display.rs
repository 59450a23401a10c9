//! The playing screen.

use gizmo_apps::effects::chain::Kind;
use gizmo_apps::effects::looper::Mode;
use gizmo_ui::{Frame, Glyph, text};

use super::list::LETTERS;
use super::rack::{ECHOES, STAGES};
use crate::Board;
use crate::context::Context;

/// A letter for each stage, a light under each for its notes, a pool's fullness, and the looper's
/// mode in the footer.
pub(super) fn draw(frame: &mut Frame, cx: &Context<impl Board>) {
    let chain = &cx.output.chain;
    for index in 0..STAGES as u8 {
        let mut letter = LETTERS;
        if let Some(stage) = chain.status(index.into()) {
            let is_off = stage.kind == Kind::Triad && !chain.triad_is_on();
            letter = if is_off { text!(".") } else { LETTERS.item(stage.kind as u8 + 1) };
            frame.set(4 * index + 1, 5, stage.activity);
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

#[cfg(feature = "sim")]
pub(super) fn describe(cx: &Context<impl Board>) -> alloc::string::String {
    use alloc::format;

    let chain = &cx.output.chain;
    let mut text = format!("effects {}", crate::catalog::value_of(super::STAGE_1, &cx.settings));
    if cx.output.has(Kind::Triad) && !chain.triad_is_on() {
        text += "; triad off";
    }
    if let Some((looper, room)) = chain.looper() {
        let mode = format!("{:?}", looper.mode).to_lowercase();
        text += &format!("; loop {mode}, {} of {room} notes", looper.notes);
    }
    text
}
