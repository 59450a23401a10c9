//! Measures the images in the emulator, for `cargo xtask bench`.
//!
//! The arguments are a folder for the tables, and then `IMAGE:BYTES` for each image and the flash
//! that its board has.

use std::error::Error;
use std::path::Path;
use std::time::Duration;
use std::{env, fs, thread};

use gizmo_benches::{Table, Target, avr, streams};
use gizmo_emu::measure::{self, Figures, Input, Music, Thru};
use gizmo_emu::{BYTE_TIME, Board, Image, Machine, ms};

/// The first two have everything.
const BOARDS: [Machine; 3] = [Machine::Mega, Machine::Pico, Machine::Uno];
const LARGE: [Machine; 2] = [Machine::Mega, Machine::Pico];
const TIME: Duration = ms(10_000);
const MICROS: (usize, &str) = (0, "µs");
const BYTES: (usize, &str) = (0, "B");
const COUNT: (usize, &str) = (0, "");

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = env::args().skip(1).collect();
    let (folder, images) = args.split_first().ok_or("run this with `cargo xtask bench`")?;
    fs::create_dir_all(folder)?;
    let tables =
        [("sizes", sizes(images)?), ("cycles", cycles()), ("beat", beat()), ("timing", timing())];
    for (name, table) in tables {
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
    table.row("`Parser::push`, a byte", Target::AtMost(avr::MOST_CYCLES), (1, "cycles"), ours);
    table.row("`midi-convert`, a byte", Target::None, (1, "cycles"), peer);
    table
}

fn beat() -> Table {
    let mut table = Table::new(&["The wire's limit", "Mega", "Pico", "Uno"]);
    let [arpeggio, chord, tracks] = [Music::Arpeggio, Music::Chord, Music::TwelveTracks]
        .map(|music| on(BOARDS, |board| measure::beat(board, music, TIME)));
    // Under running status, the first note takes three bytes and each later one two.
    let mut row = |name, target, notes: u32, boards: &[Duration]| {
        let limit = (notes > 0).then(|| (1 + 2 * notes) * BYTE_TIME);
        let figures =
            [limit, boards.first().copied(), boards.get(1).copied(), boards.get(2).copied()];
        table.row(name, target, MICROS, figures.map(|figure| figure.map(micros)));
    };
    let first = Target::AtMost(1050.0);
    row("Arpeggio note", first, 1, &arpeggio.map(|beat| beat.first));
    row("Chord of four, first note", first, 1, &chord.map(|beat| beat.first));
    row("Chord of four, last note", Target::AtMost(3000.0), 4, &chord.map(|beat| beat.last));
    row("Twelve tracks, first note", first, 1, &tracks.map(|beat| beat.first));
    row("Twelve tracks, last note", Target::AtMost(8200.0), 12, &tracks.map(|beat| beat.last));
    let shortest = tracks.map(|beat| beat.shortest_note);
    row("Twelve tracks, shortest note of 125 ms", Target::AtLeast(112_000.0), 0, &shortest);
    let [drums, chained, hit] = [Music::TwelveDrums, Music::ChainedArpeggio, Music::EuclideanChord]
        .map(|music| on(LARGE, |board| measure::beat(board, music, TIME)));
    row("Twelve drums, first note", first, 1, &drums.map(|beat| beat.first));
    row("Twelve drums, last note", Target::AtMost(8200.0), 12, &drums.map(|beat| beat.last));
    row("Arpeggio note in a chain", first, 1, &chained.map(|beat| beat.first));
    row("Euclidean chord of four, first note", first, 1, &hit.map(|beat| beat.first));
    row(
        "Euclidean chord of four, last note",
        Target::AtMost(3000.0),
        4,
        &hit.map(|beat| beat.last),
    );
    let swung = on(BOARDS, |board| measure::swung_notes(board, ms(1), TIME));
    row("Jitter of swung notes under a wobbling clock", Target::AtMost(3000.0), 0, &swung);
    let split = on(LARGE, |board| measure::split_notes(board, TIME).delay.p99);
    row("Note moved by the splitter, p99", first, 1, &split);
    let slowest = on(LARGE, |board| {
        let chains =
            measure::CHAINS.map(|chain| measure::notes_through(board, &chain, 6 * TIME).p99);
        chains.into_iter().max().unwrap_or_default()
    });
    row("Note through four effects, p99", Target::AtMost(1200.0), 1, &slowest);
    table
}

fn timing() -> Table {
    let boards = on(BOARDS, |board| Figures::of(board, TIME));
    let mut table = Table::new(&["Mega", "Pico", "Uno"]);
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

    let [mega, pico] =
        on(LARGE, |board| Some(micros(measure::notes_past_a_filter(board, TIME).delay.p99)));
    table.row(
        "Note passing a filter that is on, p99",
        Target::AtMost(400.0),
        MICROS,
        [mega, pico, None],
    );
    let loaded = on(BOARDS, |board| Some(micros(measure::loaded_clock(board).clock.jitter)));
    table.row("Clock jitter under full load", Target::AtMost(50.0), MICROS, loaded);
    let [to_usb, to_din] =
        measure::usb_thru(TIME).map(|thru| [None, Some(micros(thru.delay.p99)), None]);
    table.row("Note from DIN to USB, p99", Target::AtMost(400.0), MICROS, to_usb);
    table.row("Note from USB to DIN, p99", Target::AtMost(1200.0), MICROS, to_din);

    let [mega, uno] =
        [Board::Mega, Board::Uno].map(|it| Some(Image::release(it).static_ram() as f64));
    table.row("Static RAM", Target::None, BYTES, [mega, None, uno]);
    let mut ram = |name, target, bytes: [usize; 3]| {
        table.row(name, target, BYTES, bytes.map(|bytes| Some(bytes as f64)));
    };
    ram("Peak stack", Target::None, boards.each_ref().map(|figures| figures.peak_stack));
    ram("RAM never touched", Target::AtLeast(128.0), boards.map(|figures| figures.untouched_ram));
    let left = measure::HEAVY_CHAINS.iter().map(|chain| measure::ram_left_by(chain)).min();
    let left = [left.map(|bytes| bytes as f64), None, None];
    table.row("The same, under the heaviest chain", Target::AtLeast(256.0), BYTES, left);
    table
}

/// Takes a measurement on several boards at once.
fn on<T: Send, const N: usize>(
    boards: [Machine; N],
    measure: impl Fn(Machine) -> T + Sync,
) -> [T; N] {
    thread::scope(|scope| {
        let measure = &measure;
        let runs = boards.map(|board| scope.spawn(move || measure(board)));
        runs.map(|run| run.join().expect("the firmware keeps running"))
    })
}

fn micros(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}
