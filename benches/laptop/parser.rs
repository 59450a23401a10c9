//! The stream parser against its peers.

use std::hint::black_box;

use criterion::Throughput;
use gizmo_benches::streams::{self, Stream};
use gizmo_benches::{Table, Target};

use crate::peers::{self, Found};
use crate::stopwatch::Stopwatch;

const LENGTH: usize = 256 << 10;

struct Contender {
    name: &'static str,
    parse: fn(&[u8]) -> Found,
    keeps_sysex: bool,
}

const CONTENDERS: [Contender; 4] = [
    Contender { name: "Parser::feed", parse: peers::feed, keeps_sysex: true },
    Contender { name: "Parser::push", parse: peers::push, keeps_sysex: true },
    Contender { name: "midly", parse: peers::midly, keeps_sysex: true },
    Contender { name: "midi-convert", parse: peers::midi_convert, keeps_sysex: false },
];

pub fn measure(stopwatch: &mut Stopwatch) -> Table {
    let streams = streams::all(LENGTH);
    let times = streams.each_ref().map(|stream| nanos_a_byte(stream, stopwatch));
    let mut table = Table::new(&streams.map(|stream| stream.name));
    for (n, Contender { name, .. }) in CONTENDERS.iter().enumerate() {
        table.row(&format!("`{name}`, a byte"), Target::None, (2, "ns"), times.map(|all| all[n]));
    }
    let leads = times.map(|[feed, _, midly, convert]| Some(midly?.min(convert?) / feed?));
    table.row("`feed` against the faster peer", Target::AtLeast(1.5), (1, "×"), leads);
    table
}

fn nanos_a_byte(stream: &Stream, stopwatch: &mut Stopwatch) -> [Option<f64>; CONTENDERS.len()] {
    let entries = CONTENDERS.map(|Contender { name, parse, keeps_sysex }| {
        let sysex_data = if keeps_sysex { stream.sysex_data } else { 0 };
        let expected = Found { messages: stream.messages, sysex_data };
        (name, move || assert_eq!(parse(black_box(&stream.bytes)), expected, "{name}"))
    });
    let (group, length) = (format!("parser, {}", stream.name), stream.bytes.len());
    let times = stopwatch.race(&group, Throughput::Bytes(length as u64), entries);
    times.map(|seconds| Some(seconds? * 1e9 / length as f64))
}
