//! The display, as SVG.

use gizmo_ui::Frame;

const MARGIN: u16 = 14;
const LED_PITCH: u16 = 24;
const BACKGROUND: &str = "#1b1e25";
/// The colour of a pixel that is on.
pub const LED_LIT: &str = "#ff5540";
const LED_BLINKING: &str = "#ffc9a0";
const LED_DARK: &str = "#30343e";

/// The display at a size to go beside text. A pixel that is lit in only some of the frames blinks.
pub fn screen(frames: &[Frame]) -> String {
    display(frames, 2)
}

/// A picture of this size, around `body`, shown `shrink` times smaller.
pub fn document(title: &str, [width, height]: [u16; 2], shrink: u16, body: &str) -> String {
    let (width, height) = (width + 2 * MARGIN, height + 2 * MARGIN);
    let (shown_width, shown_height) = (width / shrink, height / shrink);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}" font-family="ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace" font-size="16" text-anchor="middle">
<title>{title}</title>
<rect width="{width}" height="{height}" rx="10" fill="{BACKGROUND}"/>
<g transform="translate({MARGIN} {MARGIN})">
{body}</g>
</svg>
"#
    )
}

/// The display, shown `shrink` times smaller than in full.
pub fn display(frames: &[Frame], shrink: u16) -> String {
    let lit_in = |x, y| frames.iter().filter(|frame| frame.get(x, y)).count();
    // Round ends make a dot of each line of no length, which keeps the files small.
    let dots = |count: usize, colour: &str| {
        let leds = (0..Frame::HEIGHT).flat_map(|y| (0..Frame::WIDTH).map(move |x| (x, y)));
        let dots = leds.filter(|&(x, y)| lit_in(x, y) == count).map(|(x, y)| {
            let [x, y] = [x, y].map(|index| u16::from(index) * LED_PITCH + LED_PITCH / 2);
            format!("M{x} {y}h0")
        });
        let dots: String = dots.collect();
        format!(
            "<path d=\"{dots}\" stroke=\"{colour}\" stroke-width=\"20\" stroke-linecap=\"round\"/>\n"
        )
    };
    let blinking = (1..frames.len()).map(|count| dots(count, LED_BLINKING));
    let body: String = blinking.chain([dots(0, LED_DARK), dots(frames.len(), LED_LIT)]).collect();
    let size = [Frame::WIDTH, Frame::HEIGHT].map(|count| u16::from(count) * LED_PITCH);
    document("Gizmo's display", size, shrink, &body)
}
