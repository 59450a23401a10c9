//! `gizmo run`, from the bytes of its input to the bytes of its output.

use std::io::{self, Seek, SeekFrom, Write};

use criterion::Throughput;
use gizmo_benches::{Table, Target, grouped};
use gizmo_cli::input::Input;
use gizmo_cli::output::{MidiFileWriter, ScriptWriter, Sink};
use gizmo_cli::{Pace, play};
use gizmo_device::sim::{Cable, Simulator};

use crate::HEAP;
use crate::stopwatch::Stopwatch;

const EVENTS: u64 = 100_000;
/// Between two events: about as close as a cable lets them come.
const GAP_MILLIS: u64 = 1;
const HOUR_MILLIS: u64 = 3_600_000;
const ARP: Option<&str> = Some("arp");

/// A kind of input, whose output is of the same kind.
struct Format {
    name: &'static str,
    /// Writes so many events, so many milliseconds apart.
    write: fn(u64, u64) -> Vec<u8>,
}

const FORMATS: [Format; 2] =
    [Format { name: "MIDI file", write: midi_file }, Format { name: "script", write: script }];

pub fn measure(stopwatch: &mut Stopwatch) -> Table {
    let times = FORMATS.map(|Format { name, write }| {
        let [long, short] = [EVENTS, EVENTS / 10].map(|events| write(events, GAP_MILLIS));
        // Ten short runs last as long as a long one, so other programs interrupt them as often.
        let cases = [
            ("passing", &long, None, 1),
            ("arpeggiating", &long, ARP, 1),
            ("arpeggiating in ten runs", &short, ARP, 10),
        ];
        let entries = cases.map(|(case, input, app, runs)| {
            (case, move || (0..runs).for_each(|_| run(input, app)))
        });
        stopwatch.race(&format!("run, {name}"), Throughput::Elements(EVENTS), entries)
    });
    let [passing, whole, in_tenths] = [0, 1, 2].map(|case| times.map(|format| format[case]));
    let entries = FORMATS.map(|Format { name, write }| {
        let input = write(2, HOUR_MILLIS);
        (name, move || run(&input, ARP))
    });
    let silence = stopwatch.race("run, an hour of silence", Throughput::Elements(1), entries);

    let mut table = Table::new(&FORMATS.map(|format| format.name));
    for (case, times) in [("passing through", passing), ("into the arpeggiator", whole)] {
        let rates = times.map(|seconds| Some(EVENTS as f64 / seconds? / 1e6));
        table.row(&format!("Events a second, {case}"), Target::AtLeast(1.0), (1, "million"), rates);
    }
    let [many, few] = [EVENTS, EVENTS / 10].map(|events| grouped(events as f64, 0));
    let slowdown = [0, 1].map(|n| Some(10.0 * whole[n]? / in_tenths[n]?));
    let growth = FORMATS.map(|format| Some(memory(&format, EVENTS) / memory(&format, EVENTS / 10)));
    for (what, ratios) in [("Time", slowdown), ("Memory", growth)] {
        let name = format!("{what} for {many} events against {few}");
        table.row(&name, Target::AtMost(12.0), (1, "×"), ratios);
    }
    let millis = silence.map(|seconds| Some(seconds? * 1e3));
    table.row("An hour of silence", Target::AtMost(100.0), (0, "ms"), millis);
    table
}

fn run(bytes: &[u8], app: Option<&str>) {
    let mut device = Simulator::new(Cable::Instant);
    if let Some(app) = app {
        device.launch(app, None).unwrap();
    }
    let input = Input::parse(bytes).unwrap();
    let mut sink: Box<dyn Sink> = match input {
        Input::MidiFile(_) => Box::new(MidiFileWriter::new(Tally(0), &input, 120).unwrap()),
        _ => Box::new(ScriptWriter(Tally(0))),
    };
    play(&mut device, &input, Pace::Input, &mut *sink, &mut |_| {}).unwrap();
}

/// The most bytes of heap that a run holds, its input included.
fn memory(format: &Format, events: u64) -> f64 {
    let input = (format.write)(events, GAP_MILLIS);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    run(&input, ARP);
    (input.len() + HEAP.peak_usage() - before) as f64
}

/// Keys go down and up in overlapping pairs, so that the arpeggiator always has one. A run of two
/// events is two releases, and so is silent.
fn event(n: u64, events: u64) -> [u8; 3] {
    let key = |n: u64| 48 + (n * 7 % 24) as u8;
    match n % 2 {
        0 if events > 2 => [0x90, key(n / 2 + 1), 100],
        _ => [0x80, key(n / 2), 64],
    }
}

fn script(events: u64, gap: u64) -> Vec<u8> {
    let line = |n| {
        let [status, key, velocity] = event(n, events);
        format!("{} midi {status:02X} {key:02X} {velocity:02X}\n", n * gap).into_bytes()
    };
    (0..events).flat_map(line).collect()
}

/// At the default 120 BPM, 500 ticks a beat makes a tick a millisecond.
fn midi_file(events: u64, gap: u64) -> Vec<u8> {
    use midly::{Header, Smf, Timing, TrackEvent, TrackEventKind, live::LiveEvent};

    let at = |delta: u64, kind| TrackEvent { delta: (delta as u32).into(), kind };
    let track = (0..events).map(|n| match LiveEvent::parse(&event(n, events)) {
        Ok(LiveEvent::Midi { channel, message }) => {
            at(gap * n.min(1), TrackEventKind::Midi { channel, message })
        }
        other => unreachable!("{other:?} is no note"),
    });
    let end = at(0, TrackEventKind::Meta(midly::MetaMessage::EndOfTrack));
    let header = Header::new(midly::Format::SingleTrack, Timing::Metrical(500.into()));
    let mut bytes = Vec::new();
    Smf { header, tracks: vec![track.chain([end]).collect()] }.write_std(&mut bytes).unwrap();
    bytes
}

/// An output that keeps nothing but its length, as a file keeps nothing in memory.
struct Tally(u64);

impl Write for Tally {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += std::hint::black_box(bytes).len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Tally {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Ok(self.0)
    }
}
