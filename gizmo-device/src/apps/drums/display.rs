//! The drum sequencer's screens, and the grid in plain words.

use gizmo_apps::drums::{Coming, Transition};
use gizmo_shell::prelude::*;
use gizmo_ui::{Button, Glyph};

use super::chain::places_of;
use super::{Drums, Mode};
use crate::apps::grid::Grid;

/// One group of the sequence.
struct View<'a>(&'a Drums, u8);

impl Grid for View<'_> {
    fn steps(&self) -> u8 {
        self.0.sequence().length(self.1)
    }

    fn tracks(&self) -> u8 {
        self.0.sequence().layout().tracks()
    }

    fn current(&self) -> u8 {
        self.0.track
    }

    fn is_muted(&self, track: u8) -> bool {
        self.0.engine.is_muted(track)
    }

    fn lit(&self, track: u8, first: u8) -> u8 {
        let Self(Drums { engine, .. }, group) = self;
        let heard = if *group == engine.group() { engine.heard_group() } else { *group };
        engine.sequence().eight_steps(heard, track, first).reverse_bits() << (first % 8) >> 4
    }

    fn mark(&self, track: u8, mut mark: impl FnMut(u8)) {
        let (Self(drums, group), position) = (self, self.0.engine.position());
        if *group != drums.engine.group() {
            return;
        } else if drums.cursor().is_none() || drums.engine.is_playing() {
            mark(position);
        }
        match drums.cursor() {
            _ if track != drums.track => {}
            Some(cursor) => mark(cursor),
            None => {
                let distance =
                    if drums.mode == Mode::Group && !drums.engine.is_performing() { 1 } else { 2 };
                mark(position.wrapping_sub(distance));
                mark(position + distance);
            }
        }
    }
}

/// Shows 1 to 16 as a bar of eight, and more as the first pixel and a bar of six.
fn draw_count(frame: &mut Frame, y: u8, count: u8) {
    match count.checked_sub(16) {
        Some(more @ 1..) => {
            frame.set(0, y, true);
            frame.bar(2, y, 6, more);
        }
        _ => frame.bar(0, y, 8, count),
    }
}

impl Drums {
    #[inline(never)]
    fn draw_group(&self, frame: &mut Frame, group: u8, blink: bool) {
        View(self, group).draw_grid(frame, blink);
    }

    pub(super) fn draw_playing(&self, frame: &mut Frame, cx: &Services<impl Home>) {
        let (engine, blink) = (&self.engine, cx.blink());
        self.draw_group(frame, engine.group(), blink);
        draw_count(frame, 6, self.track + 1);
        draw_count(
            frame,
            7,
            1 + if engine.is_performing() { engine.transition() } else { engine.group() },
        );
        frame.bar(8, 6, 2, if engine.is_playing() { engine.pass() + 1 } else { 0 });
        frame.set(10, 6, engine.is_performing());
        let is_ending = engine.schedule().stops() || engine.coming() == Some(Coming::NextSequence);
        frame.set(11, 6, if is_ending { blink } else { engine.coming().is_some() });
        frame.set(
            12,
            6,
            if self.is_scheduled() { blink } else { engine.is_in_pattern(self.track) },
        );
        frame.bar(
            13,
            6,
            2,
            1 + if self.cursor().is_some() { self.region() } else { self.action as u8 },
        );
        let quarters = u16::from(cx.clock().speed().pulses())
            * u16::from(self.sequence().speed(engine.group()).quarters());
        frame.set(15, 6, !engine.is_playing() || (blink && quarters % 4 != 0));
    }

    /// The transition's number, what it plays, and a bar for how long. Middle shows its group instead.
    pub(super) fn draw_chain(&self, frame: &mut Frame, cx: &Services<impl Home>) {
        let transition = self.sequence().transition(self.link);
        if let Some(group) = self.linked_group().filter(|_| cx.is_down(Button::Middle)) {
            return self.draw_group(frame, group, cx.blink());
        }
        frame.half_number(Half::Left, self.link + 1);
        match (transition, self.linked_group()) {
            (_, Some(group)) => frame.half_number(Half::Right, group + 1),
            (Transition::Random(groups, _), _) => {
                frame.glyph(9, Glyph::ascii(b'R'));
                frame.glyph(13, Glyph::digit(groups));
            }
            _ => return frame.glyph(13, Glyph::ascii(b'E')),
        }
        match places_of(transition).1 {
            0 => frame.bar(0, 6, Frame::WIDTH, Frame::WIDTH),
            15 => [0, 8].into_iter().for_each(|x| frame.row(x, 6, 0b1010_1010)),
            place => frame.bar(0, 6, Frame::WIDTH, place),
        }
        frame.set(0, 7, self.marked_link == Some(self.link));
    }

    pub(super) fn draw_key(&self, frame: &mut Frame) {
        let key = self.sequence().track(self.track).key.get();
        frame.note(Half::Left, key);
        frame.half_number(Half::Right, key);
    }

    fn is_scheduled(&self) -> bool {
        self.engine.schedule().mutes(self.track)
            || self.engine.schedule().solos()
            || self.engine.fills_next()
    }

    pub(super) fn in_words(&self, words: &mut dyn Write) -> fmt::Result {
        let (engine, layout) = (&self.engine, self.sequence().layout());
        let state = match (engine.is_started(), engine.is_playing()) {
            (_, true) => "playing",
            (true, _) => "waiting",
            _ => "stopped",
        };
        write!(words, "drums {state}: group {} of {}, ", engine.group() + 1, layout.groups())?;
        write!(words, "track {} of {}, ", self.track + 1, layout.tracks())?;
        match (self.cursor(), self.mode) {
            _ if engine.is_performing() => write!(words, "transition {}", engine.transition() + 1),
            (Some(cursor), _) => write!(words, "step {} of {}", cursor + 1, self.length()),
            (_, Mode::Group) => write!(words, "group mode"),
            _ => write!(words, "play position mode"),
        }?;
        let flags = [
            (engine.is_muted(self.track), ", muted"),
            (engine.solo().is_some(), ", solo"),
            (engine.schedule().stops(), ", stopping"),
            (engine.coming().is_some(), ", last pass"),
            (self.is_scheduled(), ", a change is scheduled"),
        ];
        flags.iter().filter(|flag| flag.0).try_for_each(|flag| words.write_str(flag.1))
    }
}
