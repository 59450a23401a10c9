//! Measures the images in the emulator, for `cargo xtask bench`.
//!
//! The arguments are a folder for the tables, and then `IMAGE:BYTES` for each image and the flash
//! that its board has.

use std::error::Error;
use std::path::Path;
use std::time::Duration;
use std::{env, fs, thread};

use gizmo_benches::{Table, Target, avr, streams};
use gizmo_emu::measure::{self, Figures, Input, Thru};
use gizmo_emu::{Board, Image, ms};

const BOARDS: [Board; 2] = [Board::Mega, Board::Uno];
const TIME: Duration = ms(10_000);
const MICROS: (usize, &str) = (0, "µs");
const BYTES: (usize, &str) = (0, "B");
const COUNT: (usize, &str) = (0, "");

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = env::args().skip(1).collect();
    let (folder, images) = args.split_first().ok_or("run this with `cargo xtask bench`")?;
    fs::create_dir_all(folder)?;
    for (name, table) in [("sizes", sizes(images)?), ("cycles", cycles()), ("timing", timing())] {
        fs::write(Path::new(folder).join(name).with_extension("md"), table.to_string())?;
    }
    Ok(())
}

fn sizes(images: &[String]) -> Result<Table, Box<dyn Error>> {
    let mut table = Table::new(&["Result"]);
    for image in images {
        let (name, limit) = image.split_once(':').ok_or("an image needs its board's flash")?;
        let flash = [Some(avr::image(name).flash().len() as f64)];
        table.row(&format!("Flash of `{name}`"), Target::AtMost(limit.parse()?), BYTES, flash);
    }
    Ok(table)
}

fn cycles() -> Table {
    let streams = streams::all(avr::LENGTH);
    let cycles = streams.each_ref().map(|stream| avr::cycles(&stream.bytes));
    let mut table = Table::new(&streams.map(|stream| stream.name));
    let [ours, peer] = [0, 1].map(|parser| cycles.map(|both| Some(both[parser])));
    table.row("`Parser::push`, a byte", Target::AtMost(avr::MOST_CYCLES), (0, "cycles"), ours);
    table.row("`midi-convert`, a byte", Target::None, (0, "cycles"), peer);
    table
}

fn timing() -> Table {
    let images = BOARDS.map(Image::release);
    let boards = thread::scope(|scope| {
        let runs = images.each_ref().map(|image| scope.spawn(|| Figures::of(image, TIME)));
        runs.map(|run| run.join().expect("the firmware keeps running"))
    });
    let mut table = Table::new(&["Mega", "Uno"]);
    // Each row is the worst of the conditions that its measurement was taken under.
    let mut row = |name, target, unit, all: &dyn Fn(&Figures) -> Vec<f64>| {
        table.row(name, target, unit, boards.iter().map(|f| all(f).into_iter().reduce(f64::max)));
    };
    let p99 = |(_, thru): &(&str, Thru)| micros(thru.delay.p99);
    row("Note passing through, p99", Target::AtMost(400.0), MICROS, &|figures| {
        figures.note_thru.iter().map(p99).collect()
    });
    row("Clock passing through, p99", Target::AtMost(100.0), MICROS, &|figures| {
        figures.clock_thru.iter().map(p99).collect()
    });
    for (name, input) in
        [("Clock jitter, input idle", Input::Idle), ("Clock jitter, input 70% busy", Input::Busy)]
    {
        row(name, Target::AtMost(50.0), MICROS, &|figures| {
            let runs = figures.generated_clock.iter().filter(|((_, with), _)| *with == input);
            runs.map(|(_, clock)| micros(clock.jitter)).collect()
        });
    }
    row("Tempo error", Target::AtMost(2.0), (1, "ppm"), &|figures| {
        figures.generated_clock.iter().map(|(_, clock)| clock.ppm.abs()).collect()
    });
    row("Arpeggio jitter", Target::AtMost(150.0), MICROS, &|figures| {
        figures.arpeggio.iter().map(|(_, notes)| micros(notes.jitter)).collect()
    });
    row("Messages lost or wrong on a full wire", Target::AtMost(0.0), COUNT, &|figures| {
        figures.full_wire.iter().map(|(_, all)| (all.lost + all.wrong) as f64).collect()
    });
    row("SysEx dumps damaged", Target::AtMost(0.0), COUNT, &|figures| {
        vec![figures.sysex.iter().filter(|(_, is_intact)| !is_intact).count() as f64]
    });

    let split = [Some(micros(measure::split_notes(TIME).delay.p99)), None];
    table.row("Note moved by the splitter, p99", Target::AtMost(1100.0), MICROS, split);
    let loaded = BOARDS.map(|board| Some(micros(measure::loaded_clock(board).clock.jitter)));
    table.row("Clock jitter under full load", Target::AtMost(50.0), MICROS, loaded);

    let mut ram = |name, target, bytes: [usize; 2]| {
        table.row(name, target, BYTES, bytes.map(|bytes| Some(bytes as f64)));
    };
    ram("Static RAM", Target::None, images.each_ref().map(Image::static_ram));
    ram("Peak stack", Target::None, boards.each_ref().map(|figures| figures.peak_stack));
    ram("RAM never touched", Target::AtLeast(128.0), boards.map(|figures| figures.untouched_ram));
    table
}

fn micros(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}
