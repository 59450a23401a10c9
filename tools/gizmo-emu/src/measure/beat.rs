//! How soon after a step's clock byte its notes have left, and how steady swung notes are.

use std::time::Duration;

use midi_wire::{Message, status};

use super::applications::{SEQUENCER, fill_a_new_sequence};
use super::effects::play_chain;
use super::figures::{GENERATE, USE};
use super::{Drums, Spread, Steadiness};
use crate::{BYTE_TIME, Button, Machine, Pot, Rig, ms, us};

const STEP: Duration = ms(125);
/// In the arpeggiator's menu.
const UP: usize = 0;
const CHORD: usize = 5;
/// In the list of effects.
const ZONE: usize = 10;
const ARP: usize = 11;
const EUCLID: usize = 13;
const VELOCITY: usize = 16;

/// What plays on the sixteenths, at 120 BPM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Music {
    /// One note of a chord.
    Arpeggio,
    /// All four notes of one.
    Chord,
    /// A note on every track, on one channel.
    TwelveTracks,
    /// As many hits, from the Mega's drum sequencer.
    TwelveDrums,
    /// One note of a chord, from the Mega's chain `zone,arp,velocity`.
    ChainedArpeggio,
    /// All four, on the hits of its chain `zone,euclid,velocity`.
    EuclideanChord,
}

/// The worst of many steps, under USE and under GENERATE.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Beat {
    /// The fewest note-ons that a step had.
    pub notes: usize,
    /// From the end of the step's clock byte to the end of its first note-on.
    pub first: Duration,
    /// The same, to the end of its last.
    pub last: Duration,
    /// From the end of a note-on to the end of its note-off.
    pub shortest_note: Duration,
    /// How far from even the clock bytes that leave are.
    pub clock_jitter: Duration,
}

/// Plays `music` for `time` in each of the two clock modes.
pub fn beat(machine: Machine, music: Music, time: Duration) -> Beat {
    let [used, generated] = [USE, GENERATE].map(|mode| {
        let gizmo = &mut *machine.booted();
        gizmo.set_option("CLOCK", mode);
        match music {
            Music::Arpeggio => arpeggiate(gizmo, UP),
            Music::Chord => arpeggiate(gizmo, CHORD),
            Music::TwelveTracks => {
                gizmo.choose(SEQUENCER);
                fill_a_new_sequence(gizmo);
                gizmo.press(Button::Select);
            }
            Music::TwelveDrums => gizmo.play_twelve_drums(),
            Music::ChainedArpeggio | Music::EuclideanChord => {
                let stepping = if music == Music::ChainedArpeggio { ARP } else { EUCLID };
                play_chain(gizmo, &[ZONE, stepping, VELOCITY]);
                hold_a_chord(gizmo);
            }
        }
        // A sequence starts with the next measure.
        let since = gizmo.now() + ms(2200);
        match mode {
            USE => send_clock(gizmo, time + ms(2200), Duration::ZERO),
            _ => gizmo.wait(time + ms(2200)),
        }
        Beat::of(gizmo, since)
    });
    Beat {
        notes: used.notes.min(generated.notes),
        first: used.first.max(generated.first),
        last: used.last.max(generated.last),
        shortest_note: used.shortest_note.min(generated.shortest_note),
        clock_jitter: used.clock_jitter.max(generated.clock_jitter),
    }
}

/// The jitter of the late notes of an arpeggio at a swing of 50, when each pulse of the clock that
/// it follows is up to `wobble` early or late.
pub fn swung_notes(machine: Machine, wobble: Duration, time: Duration) -> Duration {
    let gizmo = &mut *machine.booted();
    gizmo.set_option("CLOCK", USE);
    gizmo.choose_last();
    gizmo.choose_option("SWING");
    gizmo.turn(Pot::Left, 512);
    [Button::Select, Button::Back].into_iter().for_each(|button| gizmo.press(button));
    arpeggiate(gizmo, UP);
    let since = gizmo.now() + ms(2000);
    send_clock(gizmo, time + ms(2000), wobble);
    let starts = Vec::from_iter(notes(gizmo, since).into_iter().map(|(start, _)| start));
    let late = starts.windows(2).filter(|pair| pair[1] - pair[0] > STEP * 5 / 4);
    Steadiness::of(&Vec::from_iter(late.map(|pair| pair[1])), 2 * 120).jitter
}

impl Beat {
    pub(super) fn of(gizmo: &dyn Rig, since: Duration) -> Self {
        let (clocks, notes) = (gizmo.log().output.clocks(since), notes(gizmo, since));
        let steps = Vec::from_iter(notes.chunk_by(|one, next| next.0 - one.0 < STEP / 2));
        // The steps at either end may be cut.
        let steps = &steps[1..steps.len() - 1];
        let delays = |place: fn(usize) -> usize| {
            Spread::of(steps.iter().map(|step| {
                let clock = clocks[clocks.partition_point(|&clock| clock < step[0].0) - 1];
                step[place(step.len())].0 - clock - BYTE_TIME
            }))
        };
        Self {
            notes: steps.iter().map(|step| step.len()).min().unwrap_or(0),
            first: delays(|_| 0).max,
            last: delays(|len| len - 1).max,
            shortest_note: notes.iter().map(|&(on, off)| off - on).min().unwrap_or_default(),
            clock_jitter: Steadiness::of(&clocks, 24 * 120).jitter,
        }
    }
}

fn arpeggiate(gizmo: &mut dyn Rig, pattern: usize) {
    [0, pattern].into_iter().for_each(|position| gizmo.choose(position));
    hold_a_chord(gizmo);
}

fn hold_a_chord(gizmo: &mut dyn Rig) {
    gizmo.midi(&[0x90, 48, 100, 52, 100, 55, 100, 59, 100]);
    gizmo.wait(ms(100));
}

/// Sends Start, and then 120 BPM.
pub(super) fn send_clock(gizmo: &mut dyn Rig, time: Duration, wobble: Duration) {
    gizmo.midi(&[status::START]);
    let (first, mut chance) = (gizmo.now() + ms(20), fastrand::Rng::with_seed(1));
    for due in (0..).map(|pulse| STEP * pulse / 6).take_while(|&due| due < time) {
        let lateness = us(chance.u64(..=2 * wobble.as_micros() as u64));
        gizmo.wait(first + due + lateness - wobble - gizmo.now());
        gizmo.midi(&[status::CLOCK]);
    }
}

/// When each whole note's note-on ended, and when its note-off did.
fn notes(gizmo: &dyn Rig, since: Duration) -> Vec<(Duration, Duration)> {
    let (mut sounding, mut notes) = (std::collections::HashMap::new(), Vec::new());
    for passage in gizmo.log().output.messages(since) {
        match passage.message.normalized() {
            Message::NoteOn { channel, note, .. } => {
                _ = sounding.insert((channel, note), passage.end)
            }
            Message::NoteOff { channel, note, .. } => {
                notes.extend(sounding.remove(&(channel, note)).map(|start| (start, passage.end)));
            }
            _ => {}
        }
    }
    notes.sort();
    notes
}
