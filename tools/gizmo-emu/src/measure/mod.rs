//! Timing measurements.
//!
//! A function that takes a board measures it in whatever state it has been put in, for a given time.
//! [`Figures`] is the standard set of them.

mod applications;
mod beat;
mod drums;
mod effects;
mod figures;
mod statistics;

use std::time::Duration;

use midi_wire::{Message, status};

pub use applications::{LoadedClock, loaded_clock, split_notes};
pub use beat::{Beat, Music, beat, swung_notes};
pub use drums::Drums;
pub use effects::{CHAINS, HEAVY_CHAINS, notes_through, ram_left_by};
pub use figures::Figures;
pub use statistics::{Delivery, Spread, Steadiness};

use crate::{BYTE_TIME, Button, Machine, Passage, Pico, Player, Pot, Rig, ms, us};

/// Long enough for whatever is queued to leave.
const DRAIN: Duration = ms(100);

/// How messages pass through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thru {
    /// How long they take.
    pub delay: Spread,
    /// Whether they arrive.
    pub delivery: Delivery,
}

/// What else arrives while the clock is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// Nothing.
    Idle,
    /// Notes that fill 70% of the cable's time.
    Busy,
}

/// A way to fill the cable with notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Ons and offs in turn, each with its status byte.
    FullStatus,
    /// Only Note Ons, under running status.
    RunningStatus,
    /// Running status, with a velocity of 0 for each note's end.
    VelocityZero,
}

/// Notes on channel 2, from the end of the last byte in to the end of the last byte out.
pub fn note_thru(gizmo: &mut dyn Rig, time: Duration) -> Thru {
    let since = gizmo.now();
    send_spaced(gizmo, time, ms(5)..ms(11), note);
    let (delivery, pairs) = delivery(gizmo, since, is_on_a_channel);
    Thru { delay: Spread::of(pairs.iter().map(|(sent, out)| out.end - sent.end)), delivery }
}

/// The same on a board whose filter drops Active Sensing, and so looks at every status byte.
pub fn notes_past_a_filter(machine: Machine, time: Duration) -> Thru {
    let gizmo = &mut *machine.booted();
    gizmo.choose_last();
    gizmo.choose_option("FILTER");
    // KINDS, then SENSING.
    [0, 12].into_iter().for_each(|position| gizmo.choose(position));
    let since = gizmo.now();
    gizmo.midi(&[status::ACTIVE_SENSING]);
    (0..3).for_each(|_| gizmo.press(Button::Back));
    assert_eq!(gizmo.log().output.bytes(since), [], "the filter is not on");
    note_thru(gizmo, time)
}

/// Notes across a Pico. The first is from the end of the last byte in at DIN until the computer has the
/// packet, and the second from when the Pico takes a packet to the end of the last byte out.
pub fn usb_thru(time: Duration) -> [Thru; 2] {
    let pico = &mut Pico::booted();
    send_spaced(pico, time, ms(5)..ms(11), note);
    let to_usb = Delivery::of(&pico.log().input.messages(ms(0)), &pico.usb_output.messages(ms(0)));
    let since = pico.now();
    for n in 0..time.as_millis() as usize / 8 {
        pico.usb(&note(n));
        pico.wait(us(8013));
    }
    let to_din = Delivery::of(&pico.usb_input.messages(since), &pico.log().output.messages(since));
    let thru = |(delivery, pairs): (_, Vec<_>), delay: fn(&(Passage, Passage)) -> Duration| Thru {
        delay: Spread::of(pairs.iter().map(delay)),
        delivery,
    };
    [
        thru(to_usb, |(sent, out)| out.start.saturating_sub(sent.end)),
        thru(to_din, |(sent, out)| out.end - sent.start),
    ]
}

/// Clock bytes, from the end of the byte in to the start of the byte out. A UART has a byte half a
/// bit before it ends, and one that leaves within that time counts as no delay.
pub fn clock_thru(gizmo: &mut dyn Rig, time: Duration) -> Thru {
    gizmo.midi(&[status::START]);
    gizmo.wait(ms(50));
    let since = gizmo.now();
    send_spaced(gizmo, time, ms(5)..ms(11), |_| [status::CLOCK]);
    let (delivery, pairs) = delivery(gizmo, since, |message| message == Message::Clock);
    let delays = pairs.iter().map(|(sent, out)| out.start.saturating_sub(sent.end));
    Thru { delay: Spread::of(delays), delivery }
}

/// The clock that the board is generating, which should be at `bpm`.
pub fn generated_clock(gizmo: &mut dyn Rig, bpm: u32, input: Input, time: Duration) -> Steadiness {
    let since = gizmo.now();
    match input {
        Input::Idle => gizmo.wait(time),
        Input::Busy => send_spaced(gizmo, time, us(960)..us(1780), note),
    }
    Steadiness::of(&gizmo.log().output.clocks(since), 24 * bpm)
}

/// The ends of the Note Ons that the board is playing, which should be `per_minute` a minute.
pub fn played_notes(gizmo: &mut dyn Rig, per_minute: u32, time: Duration) -> Steadiness {
    let since = gizmo.now();
    gizmo.wait(time);
    let mut played = gizmo.log().output.messages(since);
    played.retain(|note| matches!(note.message.normalized(), Message::NoteOn { .. }));
    Steadiness::of(&played.iter().map(|note| note.end).collect::<Vec<_>>(), per_minute)
}

/// Notes on channel 2, with no gap between their bytes.
pub fn full_wire(gizmo: &mut dyn Rig, stream: Stream, time: Duration) -> Delivery {
    let since = gizmo.now();
    let mut bytes = if stream == Stream::FullStatus { vec![] } else { vec![0x91] };
    for n in (0..).step_by(2) {
        let on @ [_, key, velocity] = note(n);
        match stream {
            _ if BYTE_TIME * bytes.len() as u32 >= time => break,
            Stream::FullStatus => bytes.extend([on, note(n + 1)].concat()),
            Stream::RunningStatus => bytes.extend([key, velocity]),
            Stream::VelocityZero => bytes.extend([key, velocity, key, 0]),
        }
    }
    gizmo.midi(&bytes);
    gizmo.wait(time + DRAIN);
    delivery(gizmo, since, is_on_a_channel).0
}

/// Whether a SysEx of `length` bytes, counting F0 and F7, comes out as it went in.
pub fn sysex_passes(gizmo: &mut dyn Rig, length: usize) -> bool {
    let since = gizmo.now();
    let body = [0x7D].into_iter().chain((0..127).cycle()).take(length - 2);
    let dump: Vec<u8> =
        [status::SYSEX_START].into_iter().chain(body).chain([status::SYSEX_END]).collect();
    gizmo.midi(&dump);
    gizmo.wait(BYTE_TIME * length as u32 + DRAIN);
    let output = gizmo.log().output.bytes(since);
    output.into_iter().filter(|&byte| !status::is_real_time(byte)).eq(dump)
}

/// On the Tempo screen of a board that generates clock, turns the pots until it comes out at `bpm`.
///
/// # Panics
/// If it never does.
pub fn dial_tempo(gizmo: &mut dyn Rig, bpm: u32) {
    // The left pot spans 1-999, and eight counts of the right add one.
    gizmo.turn(Pot::Left, ((bpm - 1) * 1024 / 999) as u16);
    let mut fine = 516.0;
    for _ in 0..8 {
        gizmo.turn(Pot::Right, fine as u16);
        // A pulse at the last tempo on the way may still be running.
        let turned = gizmo.now();
        while gizmo.log().output.clocks(turned).len() < 2 && gizmo.now() < turned + ms(5000) {
            gizmo.wait(ms(20));
        }
        let time = ms(200).max(ms(10_000) / bpm);
        let excess = generated_clock(gizmo, bpm, Input::Idle, time).ppm / 1e6 * f64::from(bpm);
        if excess.abs() < 0.5 {
            return;
        }
        fine = (fine - 8.0 * excess.round()).clamp(0.0, 1023.0);
    }
    panic!("the pots cannot dial {bpm} BPM");
}

/// The `n`th of 32,512 different messages on channel 2, which start and end notes in turn.
fn note(n: usize) -> [u8; 3] {
    [[0x91, 0x81][n % 2], (n / 2 % 128) as u8, 1 + (n / 256 % 127) as u8]
}

fn send_spaced<const N: usize>(
    gizmo: &mut dyn Rig,
    time: Duration,
    gap: std::ops::Range<Duration>,
    message: impl Fn(usize) -> [u8; N],
) {
    let (end, mut chance) = (gizmo.now() + time, fastrand::Rng::with_seed(1));
    for n in 0.. {
        // Stopping after an odd message leaves no note sounding.
        if gizmo.now() >= end && n % 2 == 0 {
            break;
        }
        gizmo.midi(&message(n));
        gizmo.wait(gap.start + (gap.end - gap.start).mul_f64(chance.f64()));
    }
    gizmo.wait(DRAIN);
}

fn is_on_a_channel(message: Message) -> bool {
    message.channel().is_some()
}

fn delivery(
    gizmo: &dyn Rig,
    since: Duration,
    counts: fn(Message) -> bool,
) -> (Delivery, Vec<(Passage, Passage)>) {
    let [input, output] = [&gizmo.log().input, &gizmo.log().output].map(|wire| {
        wire.messages(since)
            .into_iter()
            .filter(|passage| counts(passage.message))
            .collect::<Vec<_>>()
    });
    Delivery::of(&input, &output)
}
