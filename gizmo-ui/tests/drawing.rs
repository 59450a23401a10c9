//! What appears on the matrix, and the bytes that put it there.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use gizmo_ui::{Frame, Glyph, Half, Ht16k33, Line, Text, ht16k33, text};

fn drawn(draw: impl FnOnce(&mut Frame)) -> Frame {
    let mut frame = Frame::new();
    draw(&mut frame);
    frame
}

fn glyphs(cells: &[(u8, char)]) -> Frame {
    drawn(|frame| cells.iter().for_each(|&(x, c)| frame.glyph(x, Glyph::from_char(c).unwrap())))
}

fn row(frame: &Frame, y: usize) -> String {
    frame.to_string().lines().nth(y).unwrap().to_owned()
}

fn scrolled(text: Text, columns: u32) -> Frame {
    drawn(|frame| Line::new().text(text).draw(frame, columns * 72_000))
}

#[test]
fn a_bar_fills_and_then_empties_from_the_left() {
    for (count, pixels) in
        [(0, "......"), (1, "#....."), (6, "######"), (8, "..####"), (12, "......")]
    {
        assert_eq!(
            row(&drawn(|frame| frame.bar(9, 7, 6, count)), 7),
            format!(".........{pixels}.")
        );
    }
}

#[test]
fn numbers_sit_in_their_cells() {
    let number = |number| drawn(|frame| frame.number(number));
    assert_eq!(number(0), glyphs(&[(13, '0')]));
    assert_eq!(number(-60), glyphs(&[(5, '-'), (9, '6'), (13, '0')]));
    assert_eq!(number(8191), glyphs(&[(1, '8'), (5, '1'), (9, '9'), (13, '1')]));
    assert_eq!(drawn(|frame| frame.half_number(Half::Left, 42)), glyphs(&[(0, '4'), (4, '2')]));
    assert_eq!(drawn(|frame| frame.half_number(Half::Right, 42)), glyphs(&[(9, '4'), (13, '2')]));
}

#[test]
fn a_leading_one_or_minus_is_squeezed_in() {
    let left_column = |frame: &Frame, x| (0..5).map(|y| frame.get(x, y)).collect::<Vec<_>>();
    assert_eq!(left_column(&drawn(|frame| frame.number(16383)), 0), [true; 5]);
    let minus = [false, false, true, false, false];
    assert_eq!(left_column(&drawn(|frame| frame.number(-8192)), 0), minus);
    let half = drawn(|frame| frame.half_number(Half::Right, 127));
    assert_eq!((left_column(&half, 8), row(&half, 0)), (vec![true; 5], "........#.##.###".into()));
}

#[test]
fn a_note_is_a_letter_a_flat_and_an_octave_bar() {
    let mut expected = glyphs(&[(8, 'B'), (12, '♭')]);
    expected.row(8, 6, 0b1111_1100);
    assert_eq!(drawn(|frame| frame.note(Half::Right, 70)), expected);
}

#[test]
fn every_glyph_can_be_told_from_the_others() {
    let characters = "'()+-./0123456789:?ABCDEFGHIJKLMNOPQRSTUVWXYZ♭↑↓↕⅛¼⅓½∞ ".chars();
    let all =
        characters.map(|c| Glyph::from_char(c).unwrap()).chain((0..16).map(Glyph::note_value));
    let pictures: Vec<_> = all.map(|glyph| drawn(|frame| frame.glyph(0, glyph))).collect();
    assert_eq!(pictures.iter().collect::<std::collections::HashSet<_>>().len(), pictures.len());
}

#[test]
fn text_starts_right_aligned_scrolls_off_and_comes_round() {
    let text = text!("CLOCK");
    assert_eq!(scrolled(text, 0), glyphs(&[(1, 'C'), (5, 'L'), (9, 'O'), (13, 'C')]));
    assert_eq!(scrolled(text, 5), glyphs(&[(0, 'L'), (4, 'O'), (8, 'C'), (12, 'K')]));
    assert_eq!(scrolled(text, 20), Frame::new());
    assert_eq!(scrolled(text, 24), glyphs(&[(13, 'C')]));
}

#[test]
fn text_that_fits_stays_still_and_a_space_is_three_columns() {
    assert_eq!(scrolled(text!("A B"), 9), glyphs(&[(7, 'A'), (13, 'B')]));
}

#[test]
fn blinking_is_three_frames_on_and_two_off() {
    let lit = [0, 1, 2, 3, 4, 5].map(|frame| Frame::blink_is_lit(frame * 10_240));
    assert_eq!(lit, [true, true, true, false, false, true]);
}

#[test]
fn the_driver_sets_up_retries_and_follows_the_brightness() {
    let corners =
        drawn(|frame| [(0, 0), (15, 0), (7, 7)].iter().for_each(|&(x, y)| frame.set(x, y, true)));
    let ram = vec![0x00, 0x01, 0x80, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0];
    let write = |bytes| Transaction::write(0x70, bytes);
    let expected = [
        write(vec![0x21]).with_error(ErrorKind::Bus),
        write(vec![0x21]),
        write(ram.clone()),
        write(vec![0xE3]),
        write(vec![0x81]),
        write(ram.clone()),
        write(vec![0xEF]),
        write(ram),
    ];
    let mut display = Ht16k33::new(Mock::new(&expected), ht16k33::DEFAULT_ADDRESS);
    assert_eq!(display.update(&corners, 3), Err(ErrorKind::Bus));
    for level in [3, 3, 3, 3, 3, 15, 15] {
        display.update(&corners, level).unwrap();
    }
    display.release().done();
}

#[test]
fn frames_go_out_while_the_brightness_keeps_changing() {
    let writes: [&[u8]; 8] =
        [&[0x21], &[0; 17], &[0xE2], &[0x81], &[0xE4], &[0; 17], &[0xE6], &[0; 17]];
    let expected = writes.map(|bytes| Transaction::write(0x70, bytes.into()));
    let mut display = Ht16k33::new(Mock::new(&expected), Ht16k33::<Mock>::DEFAULT_ADDRESS);
    (0..8).for_each(|level| display.update(&Frame::new(), level).unwrap());
    display.release().done();
}

#[test]
fn rows_and_bars_are_clipped_at_the_right_edge() {
    for x in 12..=u8::MAX {
        let expected = format!("{:#<16}", ".".repeat(usize::from(x).min(16)));
        assert_eq!(row(&drawn(|frame| frame.row(x, 0, 0xFF)), 0), expected, "{x}");
        assert_eq!(row(&drawn(|frame| frame.bar(x, 0, 255, 255)), 0), expected, "{x}");
    }
}

#[test]
fn the_widest_line_scrolls_through_once_and_comes_round() {
    let (mut line, wide) = (Line::new(), Glyph::note_value(0));
    (0..40).for_each(|_| _ = line.glyph(wide));
    let at = |columns: u32| drawn(|frame| line.draw(frame, columns * 72_000));
    // 36 glyphs of eight columns and a gap, and then a frame's width.
    assert!((9..300).all(|columns| at(columns) == at(columns + 9) && at(columns) != Frame::new()));
    assert_eq!((at(331), at(340)), (Frame::new(), at(0)));
}

#[test]
fn a_line_can_be_written_to() {
    use std::fmt::Write;
    let mut line = Line::new();
    write!(line, "cc {}%", 7).unwrap();
    assert_eq!(line.to_string(), "CC 7?");
    assert_eq!(Glyph::try_from('%').unwrap_err().to_string(), "the font has no '%'");
}

#[cfg(feature = "embedded-graphics")]
#[test]
fn embedded_graphics_draws_on_a_frame_and_is_clipped() {
    use embedded_graphics_core::pixelcolor::BinaryColor;
    use embedded_graphics_core::prelude::{DrawTarget, Point, Size};
    use embedded_graphics_core::primitives::Rectangle;
    let across = Rectangle::new(Point::new(-300, 7), Size::new(303, 300));
    let frame = drawn(|frame| frame.fill_solid(&across, BinaryColor::On).unwrap());
    assert_eq!(frame, drawn(|frame| frame.bar(0, 7, 3, 3)));
}

#[test]
fn the_dac_driver_writes_twelve_bits_to_the_register_alone() {
    let expected = [
        Transaction::write(0x63, vec![0x40, 0x66, 0x60]),
        Transaction::write(0x63, vec![0x40, 0xFF, 0xF0]).with_error(ErrorKind::Bus),
    ];
    let mut dac = gizmo_ui::Mcp4725::new(Mock::new(&expected), 0x63);
    assert_eq!([dac.set(0x666), dac.set(5000)], [Ok(()), Err(ErrorKind::Bus)]);
    dac.release().done();
}
