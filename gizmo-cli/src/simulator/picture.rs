//! The simulator and the display as SVG pictures.

use gizmo_device::Side;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_files::input::Input;
use gizmo_files::output::as_xml_text;
use gizmo_files::picture::{LED_LIT, display, document};
use gizmo_files::play::Pace;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::{Desk, draw, prepare_demo};
use crate::live::Session;

/// A moment in the demo's third chord.
const MOMENT: u64 = 4_560_000;

const CELL_WIDTH: u16 = 10;
const CELL_HEIGHT: u16 = 20;

/// The whole simulator and the display alone, as they are a few seconds into the demo.
pub(crate) fn pictures() -> (String, String) {
    let (mut device, nothing) = (Simulator::new(Cable::Instant), Input::Raw(&[]));
    prepare_demo(&mut device, true);
    device.set("cv", "velocity").expect("a Mega has CV");
    let mut session = Session::new(device, &nothing, Pace::Device);
    let mut desk = Desk::new(true, None, None);
    desk.ports[1] = Some("Synth".into());
    desk.hands.pots[Side::Left as usize] = 384;
    desk.hands.pots[Side::Right as usize] = 768;
    while session.now() < MOMENT {
        session.advance(desk.deadline().min(MOMENT));
        desk.act(&mut session);
        desk.log(session.take_traffic());
    }
    (terminal(&draw::draw(&desk, &mut session)), display(&[session.device.screen()], 1))
}

fn terminal(buffer: &Buffer) -> String {
    let cells =
        || buffer.area.positions().map(|at| (&buffer[at], at.x * CELL_WIDTH, at.y * CELL_HEIGHT));
    let backgrounds = cells().filter(|(cell, ..)| cell.bg != Color::Reset);
    let backgrounds = backgrounds.map(|(cell, x, y)| block(x, y, cell.bg));
    let body: String =
        backgrounds.chain(cells().map(|(cell, x, y)| character(cell, x, y))).collect();
    let (width, height) = (buffer.area.width * CELL_WIDTH, buffer.area.height * CELL_HEIGHT);
    document("The Gizmo simulator in a terminal", [width, height], 1, &body)
}

/// Lines and blocks are shapes, so that they join in any font. Letters are placed one by one.
fn character(cell: &Cell, x: u16, y: u16) -> String {
    let colour = hex(cell.fg);
    let (outline, thickness) = match cell.symbol() {
        " " => return String::new(),
        draw::LIT => return block(x, y, cell.fg),
        "─" => ("m0 10h10", 1),
        "━" => ("m0 10h10", 3),
        "│" => ("m5 0v20", 1),
        "╭" => ("m10 10q-5 0-5 5v5", 1),
        "╮" => ("m0 10q5 0 5 5v5", 1),
        "╰" => ("m10 10q-5 0-5-5v-5", 1),
        "╯" => ("m0 10q5 0 5-5v-5", 1),
        symbol => {
            let is_bold = cell.modifier.contains(Modifier::BOLD);
            let weight = if is_bold { " font-weight=\"bold\"" } else { "" };
            let (x, y, text) = (x + CELL_WIDTH / 2, y + 15, as_xml_text(symbol));
            return format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\"{weight}>{text}</text>\n");
        }
    };
    format!(
        "<path d=\"M{x} {y}{outline}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{thickness}\"/>\n"
    )
}

fn block(x: u16, y: u16, colour: Color) -> String {
    format!(
        "<path d=\"M{x} {y}h{CELL_WIDTH}v{CELL_HEIGHT}H{x}\" fill=\"{}\" shape-rendering=\"crispEdges\"/>\n",
        hex(colour)
    )
}

fn hex(colour: Color) -> &'static str {
    match colour {
        Color::Black => "#0b0c10",
        Color::DarkGray => "#687080",
        Color::Gray => "#d0d4dc",
        Color::LightRed => LED_LIT,
        Color::LightGreen => "#6fdc8c",
        Color::Yellow => "#f0c050",
        Color::Cyan => "#5cc8e0",
        _ => "#e4e7ee",
    }
}
