//! Several engines on one output.

use gizmo_apps::arp::Arpeggiator;
use gizmo_apps::effects::triad::Triad;
use gizmo_apps::sequencer::{Field, Layout, Sequence, Sequencer, Step};
use gizmo_apps::{Apart, Beside, Engine, Sink, Voice, Voices};
use gizmo_clock::{Clock, Instant, Tempo};
use gizmo_testing::Synth;
use midi_wire::{Channel, Message, Note, U7};

use crate::Tape;
use crate::runner::Desk;

fn message(bytes: &[u8]) -> Message {
    bytes.try_into().unwrap()
}

fn sounding(out: &Voices<Tape, 16>) -> Vec<(u8, u8)> {
    Synth::after(&out.wire().bytes()).sounding()
}

/// It holds a note on channel 2 for four steps.
fn drone(key: u8) -> Sequencer {
    let mut sequence = Sequence::new(Layout::Steps16);
    sequence.set(0, Field::CHANNEL, 2);
    sequence.set_step(0, 0, Step::note(Note::masked(key), U7::MAX));
    (1..4).for_each(|step| sequence.set_step(0, step, Step::TIE));
    let mut sequencer = Sequencer::new();
    *sequencer.sequence_mut() = sequence;
    sequencer.configure(Default::default(), &mut Voices::<_, 1>::new(Tape::default()));
    sequencer.start();
    sequencer
}

#[test]
fn an_arpeggiator_and_a_sequencer_do_not_cut_each_others_notes() {
    let (mut arp, mut sequencer, mut clock) = (Arpeggiator::new(0), drone(36), Clock::new());
    let mut out = Voices::<_, 16>::new(Tape::default());
    arp.feeding(&mut out).receive(message(&[0x90, 0, 100]));
    for pulse in 0..24 {
        let now = Instant::from_micros(pulse * 20_833);
        clock.pulse(now, Tempo::DEFAULT.period());
        while let Some(tick) = clock.poll(now) {
            arp.tick(tick, &clock, &mut out);
            sequencer.tick(tick, &clock, &mut out);
        }
        assert_eq!(sounding(&out), [(1, 0), (2, 36)], "pulse {pulse}");
    }
}

#[test]
fn nor_do_engines_of_one_type_side_by_side() {
    let mut desk = Desk::new(Beside::new(drone(36), Beside::new(drone(38), drone(40))));
    assert_eq!(desk.wait(200).synth().sounding(), [(2, 36), (2, 38), (2, 40)]);
    let (engines, out) = desk.runner.parts_mut();
    let (first, mut out) = engines.0.with(out);
    first.stop(&mut out);
    drop(out);
    assert_eq!(desk.wait(1).synth().sounding(), [(2, 38), (2, 40)]);
    assert!(desk.wait(400).synth().is_at_rest());
}

#[test]
fn an_engine_that_is_kept_apart_ends_all_of_its_own_notes_and_pedals_and_no_others() {
    let mut out = Voices::<_, 16>::new(Tape::default());
    let mut triads = [1, 2].map(|owner| Apart::new(None::<Triad>, owner));
    for (engine, channel) in triads.iter_mut().zip([0, 1]) {
        engine.play(Voice::own(0, 0), Channel::masked(channel), Note::MIDDLE_C, U7::MAX, &mut out);
        engine.feeding(&mut out).receive(message(&[0xB0 | channel, 64, 127]));
    }
    triads[0].release(Voice::ALL, &mut out);
    let synth = Synth::after(&out.wire().bytes());
    assert_eq!((synth.sounding(), synth.pedals_down()), (vec![(2, 60)], vec![(2, 64)]));
}

#[test]
fn all_notes_off_all_sound_off_and_reset_let_go_of_the_keys() {
    let cases: [(&[u8], &[_]); 4] = [
        (&[0xB0, 123, 0], &[(2, 62)]),
        (&[0xB0, 120, 0], &[(2, 62)]),
        (&[0xB0, 126, 1], &[(2, 62)]),
        (&[0xFF], &[]),
    ];
    for (bytes, left) in cases {
        let mut out = Voices::<_, 16>::new(Tape::default());
        [&[0x90, 60, 100], &[0x91, 62, 100], bytes]
            .map(message)
            .into_iter()
            .for_each(|message| out.receive(message));
        let notes = out.wire().written.iter().filter(|(_, bytes)| bytes[0] < 0xA0);
        assert_eq!(
            Synth::after(&Vec::from_iter(notes.flat_map(|(_, bytes)| bytes.clone()))).unended(),
            left
        );

        let mut arp = crate::Stage::new(Arpeggiator::new(0));
        assert_eq!(arp.midi(&[0x90, 60, 100]).wait(10).midi(bytes).wait(500).take_notes(), [60]);
    }
}
