//! The page that `?` shows.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Padding, Paragraph, Widget};

const INTRODUCTION: [&str; 3] = [
    "Gizmo has three buttons and two pots. In a menu, Middle or the left pot",
    "chooses, Select enters and Back leaves. In most applications a long Select",
    "opens a menu. A long Back is bypass: MIDI passes, and Gizmo adds nothing.",
];

const KEYS: [(&str, &str); 15] = [
    ("1 2 3", "Press Back, Middle, Select. Esc is Back too, Enter is Select."),
    ("4 5 6", "The same, as a long press"),
    ("7", "A long press of Middle and Select together"),
    ("← →  ↓ ↑", "Turn the left pot, or the right one. Shift turns it less."),
    ("Mouse", "Click or hold buttons and keys. Drag a pot, or scroll on it."),
    ("", ""),
    ("A S D F ...", "The white keys from C; W E T Y U O P are the black ones"),
    ("Z X  C V", "Octave down and up; velocity down and up"),
    ("Tab", "Sticky keys: each stays down until it is pressed again"),
    ("Space", "Start or stop the demo's chords"),
    ("", ""),
    ("Q  Ctrl-C", "Quit. Whatever was saved on the device is there next time."),
    ("", ""),
    ("No sound?", "Gizmo sends MIDI, so it needs a synth. 'gizmo ports' lists"),
    ("", "them, and 'gizmo sim --to NAME' plays one."),
];

pub(super) fn draw(area: Rect, buffer: &mut Buffer) {
    let keys = KEYS.map(|(keys, what)| Line::from_iter([format!("{keys:13}").cyan(), what.into()]));
    let lines = [""].into_iter().chain(INTRODUCTION).chain([""]).map(Line::from).chain(keys);
    let block = Block::bordered().border_type(BorderType::Rounded).padding(Padding::horizontal(1));
    let block = block.title(" Help ".bold()).title_bottom(" Any key goes back ");
    Paragraph::new(Vec::from_iter(lines)).block(block).render(area, buffer);
}
