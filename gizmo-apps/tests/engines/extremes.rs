//! Every engine, under any settings and arguments.

use gizmo_apps::arp::{self, Arpeggiator, Editor, Entry, Pattern, Rhythm, Variations};
use gizmo_apps::control::{
    self, Envelope, Modulator, RandomWalk, Sender, Shape, Stage as Ramp, Target,
};
use gizmo_apps::drums::{self, Coming, Drummer, Route, Row, Transition};
use gizmo_apps::effects::chain::{self, Chain, Kind};
use gizmo_apps::effects::echo::Delay;
use gizmo_apps::effects::looper::Command;
use gizmo_apps::effects::{chance, chord, euclid, hold, humanize, lfo, map, scale, velocity, zone};
use gizmo_apps::gauge::TempoMeter;
use gizmo_apps::measure::Counter;
use gizmo_apps::passes::{self, Stop};
use gizmo_apps::recorder::{Event, Recorder};
use gizmo_apps::sequencer::{
    Chord, Cue, Edit, Field, Place, Sequence, Sequencer, Step, TrackType, Turn,
};
use gizmo_apps::split::Splitter;
use gizmo_apps::synth::Helper;
use gizmo_apps::thru::Thru;
use gizmo_apps::{Engine, Sink, Voice, Voices};
use gizmo_clock::{Clock, Instant, NoteSpeed, Period};
use midi_wire::{Channel, Message, Note, U7, U14};
use proptest::prelude::*;

use crate::{Tape, seeded};

type Out = Voices<Tape, 64>;
type Call = (u8, [u8; 4], u32);

fn extreme() -> impl Strategy<Value = u8> {
    prop_oneof![0..3_u8, 253..=255_u8, 126..130_u8, any::<u8>()]
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let micros =
        prop_oneof![4 => 0..50_000_u32, 1 => Just(0), 1 => Just(u32::MAX), 1 => any::<u32>()];
    prop::collection::vec((0..12_u8, [extreme(), extreme(), extreme(), extreme()], micros), 0..80)
}

/// Works an engine, with `own` for its own methods, and says whether all its notes then end.
fn survives<E: Engine>(
    mut engine: E,
    calls: &[Call],
    own: impl Fn(&mut E, [u8; 4], &mut Out),
) -> bool {
    let (mut clock, mut now, out) = (Clock::new(), Instant::ZERO, &mut Out::new(Tape::default()));
    for &(call, bytes @ [a, b, c, _], micros) in calls {
        let [first, second] = [b, c].map(U7::masked);
        match call {
            0..3 => own(&mut engine, bytes, out),
            3..6 => {
                let status = [0x90, 0x80, 0x80 | a][usize::from(call - 3)];
                Message::from_parts(status, first, second)
                    .into_iter()
                    .for_each(|message| engine.feeding(out).receive(message));
            }
            6 => {
                clock.set_speed(NoteSpeed::all().nth(usize::from(a % 18)).unwrap());
                clock.set_triggered(a == 255);
                clock.set_swing(b);
                clock.set_wire(micros as u16, u16::from(c) * 257);
            }
            7 => {
                let tick =
                    [Clock::start, Clock::stop, Clock::resume][usize::from(a % 3)](&mut clock);
                engine.tick(if b < 128 { tick } else { clock.seek(micros as u16) }, &clock, out);
            }
            _ => {
                now = now.after(micros % 3_000_000);
                engine.advance(now, out);
                clock.pulse(now, Period::from_micros(micros));
                while let Some(tick) = clock.poll(now) {
                    engine.tick(tick, &clock, out);
                }
                engine.look_ahead(&clock);
            }
        }
        _ = engine.deadline();
    }
    engine.release(Voice::ALL, out);
    out.wire().is_silent()
}

#[rustfmt::skip]
fn drum_edit([a, b, c, which]: [u8; 4]) -> drums::Edit {
    use drums::Edit::*;
    let (row, other) = (Row { group: b, track: a }, Row { group: c, track: b });
    let edits = [
        ClearRow(row), CopyRow(row, other), SwapRows(row, other), RotateRow(row, a, c), CopyTrack(a, c), SwapTracks(a, c),
        Distribute(a), Accent(a, c as i8), ClearGroup(a), CopyGroup(b, c), SwapGroups(b, c), RotateGroup(b, a, c),
        Unroll { group: b, step: c, size: a.wrapping_mul(8), to_all: which < 128 }, SetTransition(a, Transition::Random(b, c)),
        InsertTransition(a, Transition::Group(b, c)), DeleteTransition(a), SwapTransitions(a, c), MoveTransition(a, c),
    ];
    edits[usize::from(which) % edits.len()]
}

#[test]
fn no_bytes_or_too_few_are_no_sequence() {
    assert!(Sequence::from_bytes([]).is_none() && Sequence::from_bytes([1; 40]).is_none());
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_arpeggiator(calls in calls()) {
        let own = |arp: &mut Arpeggiator, [a, b, c, d]: [u8; 4], _: &mut Out| {
            let mut settings = arp::Settings::default();
            settings.order = (a % 13).try_into().unwrap();
            (settings.octaves, settings.length, settings.catch_millis) = (b, c, Some(d));
            settings.latch = d % 2 == 0;
            arp.configure(settings);
            let mut variations = Variations::default();
            variations.rhythm = (a < 128).then(|| Rhythm::new(b, c, d));
            (variations.doubles, variations.transpose) = (d % 3 == 0, c as i8);
            (variations.keeps_velocities, variations.keeps_channels) = (b % 2 == 0, c % 2 == 0);
            arp.vary(variations);
            *arp.pattern_mut() = Pattern::from_bytes(std::array::from_fn(|at| [b, c, d][at % 3]));
        };
        prop_assert!(survives(Arpeggiator::new(0), &calls, own));
        let mut editor = Editor::default();
        for (call, [a, ..], _) in calls {
            editor.move_to(if call == 0 { a } else { editor.cursor() });
            _ = editor.enter([Entry::Rest, Entry::Tie, Entry::Note(Note::masked(a))][usize::from(call.min(2))]);
            prop_assert!(editor.pattern().len() <= Pattern::MAX_STEPS);
        }
    }

    #[test]
    fn the_sequencer(calls in calls(), bytes in prop::collection::vec(extreme(), 388)) {
        let mut sequencer = <Sequencer>::new();
        sequencer.sequence_mut().as_bytes_mut().copy_from_slice(&bytes);
        sequencer.start();
        let own = |engine: &mut Sequencer, [a, track, c, d]: [u8; 4], out: &mut Out| {
            let fields = [Field::MUTE, Field::CHANNEL, Field::LENGTH, Field::VELOCITY, Field::FADER, Field::PATTERN];
            let (step, mut settings) = (Step::note(Note::masked(c), U7::masked(d)), engine.settings());
            settings.length = d;
            let (from, to) = (Place { track, step: c }, Place { track: d % 13, step: d });
            let edits = [Edit::Copy(from, to), Edit::Splat(from, to), Edit::Move(from, to), Edit::Duplicate(track, c), Edit::Swap(track, c), Edit::Shift(track, c as i8)];
            match a % 16 {
                9 => _ = engine.sequence_mut().edit(edits[usize::from(d % 6)]),
                10 => engine.sequence_mut().set_length(c),
                11 => engine.sequence_mut().set_voicing((c % 3).try_into().unwrap()),
                12 => engine.sequence_mut().set_chord(track, Chord::from_index(c)),
                13 => engine.sequence_mut().set_turn(track, Turn::Passes(c)),
                14 => engine.set_turn(track),
                15 => engine.schedule_mut().mute(track),
                0 => engine.set(track, fields[usize::from(c % 6)], d, out),
                1 => engine.set_type(track, TrackType::from_index(c), U14::MAX, out),
                2 => engine.set_solo(Some(track), out),
                3 => engine.record(track, step),
                4 => engine.record_early(track, step, d < 128),
                5 => engine.configure(settings, out),
                6 => engine.reset_track(track, out),
                7 => engine.sequence_mut().set_step(track, c, step),
                _ => engine.set_performing(c < 128),
            }
            engine.set_transposition(d as i8);
            _ = (engine.is_muted(track), engine.channel(track), engine.position());
            _ = (engine.sequence().occupied(track, c), engine.sequence().number(track));
        };
        prop_assert!(survives(sequencer, &calls, own));
    }

    #[test]
    fn the_drummer(calls in calls(), bytes in prop::collection::vec(extreme(), 388)) {
        let mut drummer = Drummer::new();
        drummer.sequence_mut().as_bytes_mut().copy_from_slice(&bytes);
        drummer.cued_mut().as_bytes_mut().iter_mut().zip(bytes.iter().rev()).for_each(|(own, byte)| *own = *byte);
        drummer.start(drums::Entry::Beat);
        let own = |engine: &mut Drummer, [a, b, c, d]: [u8; 4], out: &mut Out| {
            let mut settings = engine.settings();
            settings.length = d;
            match a % 12 {
                0 => engine.configure(settings),
                1 => engine.set_group(b, c < 128),
                2 => engine.set_solo(Some(b)),
                3 => engine.set_performing(c < 128),
                4 => engine.set_coming(Some(if c < 128 { Coming::Transition(b) } else { Coming::NextSequence })),
                5 => engine.set_cue(Cue::Ready),
                6 => engine.schedule_mut().stop(Stop::AfterDownbeat),
                7 => engine.sequence_mut().change_track(b, |track| (track.level, track.route) = (c, Route::Accent(d as i8))),
                8 => engine.sequence_mut().set_pattern(b, c, passes::Pattern::Hushed(d)),
                9 => engine.sequence_mut().set_length(b, c),
                10 => engine.audition(b, Voice::own(1, 0), out),
                _ => _ = engine.sequence_mut().edit(drum_edit([b, c, d, a])),
            }
            engine.skip(b);
            _ = (engine.is_muted(b), engine.channel(b), engine.position(), engine.nearest_step(Instant::ZERO));
        };
        prop_assert!(survives(drummer, &calls, own));
    }

    #[test]
    fn a_drum_edit_is_made_whole_or_not_at_all(
        bytes in prop::collection::vec(extreme(), 388),
        edits in prop::collection::vec([(0..24_u8).boxed(), (0..9_u8).boxed(), extreme().boxed(), any::<u8>().boxed()], 40),
    ) {
        let mut sequence = drums::Sequence::new(Default::default());
        sequence.as_bytes_mut()[1..].copy_from_slice(&bytes[1..]);
        for edit in edits.into_iter().map(drum_edit) {
            let before = sequence.clone();
            prop_assert!(sequence.edit(edit).is_ok() || sequence == before);
            prop_assert_eq!((sequence.layout(), sequence.repeats()), (before.layout(), before.repeats()));
        }
    }

    #[test]
    fn the_recorder(calls in calls(), bytes in prop::collection::vec(extreme(), 374)) {
        let mut recorder = Recorder::new();
        recorder.recording_mut().as_bytes_mut().copy_from_slice(&bytes);
        let own = |engine: &mut Recorder, [a, b, c, d]: [u8; 4], out: &mut Out| match a % 4 {
            0 => engine.record(out),
            1 => _ = engine.recording_mut().push(Event::new(u16::from_le_bytes([b, c]), Note::masked(d), U7::MAX)),
            _ => engine.start(out),
        };
        prop_assert!(survives(recorder, &calls, own));
    }

    #[test]
    fn the_effects(calls in calls(), kinds: [u8; 4]) {
        let own = |chain: &mut Chain<8, 8, 4>, [a, b, c, d]: [u8; 4], out: &mut Out| {
            let mut settings = chain::Settings::default();
            settings.stages = kinds.map(|kind| Kind::from_index(kind % 10));
            let millis = Delay::Millis(u16::from_le_bytes([a, b]));
            settings.echo.delay = NoteSpeed::from_index(a).map_or(millis, Delay::Note);
            (settings.echo.repeats, settings.echo.decay, settings.echo.transpose) = (b, c, d as i8);
            (settings.rounder.bend_range, settings.scale.root) = (a, Note::masked(b));
            settings.looper.in_measures = c % 2 == 0;
            chain.configure(&settings, out);
            chain.command_looper([Command::Press, Command::Press, Command::Undo][usize::from(d % 3)], out);
            _ = chain.status(usize::from(a));
        };
        prop_assert!(survives(Chain::new(), &calls, own));
    }

    #[test]
    fn the_later_effects(calls in calls()) {
        /// Has an engine survive the changes that `$change` makes to its settings.
        macro_rules! check {
            ($engine:expr, |$settings:ident, $bytes:pat_param| $change:expr) => {
                prop_assert!(survives($engine, &calls, |engine, $bytes, _| {
                    let mut $settings = engine.settings();
                    $change;
                    engine.configure($settings);
                }), "{}", stringify!($engine));
            };
        }
        let (key, value) = (Note::masked, U7::masked);
        check!(zone::Zone::new(), |it, [a, b, c, _]| (it.low, it.high, it.channel) = (key(a), key(b), Channel::from_number(c)));
        check!(chance::Chance::new(0), |it, [a, ..]| it.percent = a);
        check!(chord::Chord::new(), |it, [a, b, c, d]| {
            (it.size, it.inversion, it.scale.root, it.scale.degrees) = (a, b, key(c), scale::Degrees::new(&[d % 12]))
        });
        check!(euclid::Euclid::new(1), |it, [a, b, c, d]| (it.rhythm, it.length) = (Rhythm::new(a, b, c), d));
        check!(humanize::Humanize::<3>::new(0, 1), |it, [a, b, c, _]| (it.velocity, it.millis, it.pitch) = (a, b, c));
        check!(velocity::Velocity::new(), |it, [a, b, c, _]| (it.low, it.high, it.curve) = (value(a), value(b), (c % 3).try_into().unwrap()));
        check!(hold::Hold::<3>::new(1), |it, [a, ..]| it.mode = (a % 3).try_into().unwrap());
        check!(map::Map::new(), |it, [a, b, c, d]| {
            let rule = &mut it.rules[usize::from(d % 2)];
            (rule.from, rule.to) = ((a % 5).try_into().unwrap(), (b % 6).try_into().unwrap());
            (rule.low, rule.high, rule.to_number) = (value(c), value(d), U14::masked(u16::from(c) * u16::from(d)))
        });
        check!(lfo::Lfo::new(0), |it, [a, b, c, d]| {
            (it.shape, it.pulses, it.restarts) = ((a % 5).try_into().unwrap(), u16::from_le_bytes([b, c]), a < 128);
            (it.depth, it.center, it.controller) = (value(d), value(b), value(c))
        });
    }

    #[test]
    fn the_routers_and_helpers(calls in calls()) {
        let thru = |thru: &mut Thru, [a, b, c, d]: [u8; 4], _: &mut Out| {
            let mut settings = thru.settings();
            (settings.debounce_millis, settings.extra_channels, settings.extra_notes) = (a, b, c);
            settings.chord = [b, c, d].map(Note::masked).into_iter().collect();
            settings.allocation = (d % 2).try_into().unwrap();
            thru.configure(settings);
        };
        let split = |splitter: &mut Splitter, [a, b, c, _]: [u8; 4], _: &mut Out| {
            let mut settings = splitter.settings();
            settings.mode = (a % 3).try_into().unwrap();
            (settings.right_from, settings.left_to) = (Note::masked(b), Note::new(c));
            splitter.configure(settings);
        };
        let edit = |helper: &mut Helper, bytes: [u8; 4], out: &mut Out| {
            for (controller, value) in [99, 98, 6, 38].into_iter().zip(bytes) {
                helper.feeding(out).receive(Message::try_from(&[0xB0, controller, value % 128][..]).unwrap());
            }
        };
        prop_assert!(survives(Thru::new(), &calls, thru) && survives(Splitter::new(), &calls, split));
        for model in 0..5 {
            prop_assert!(survives(Helper::new(model.try_into().unwrap()), &calls, edit));
        }
    }

    #[test]
    fn the_controls_and_meters(calls in calls()) {
        let own = |modulator: &mut Modulator, [a, b, c, d]: [u8; 4], _: &mut Out| {
            let mut settings = control::Settings::default();
            (settings.synced, settings.target, settings.channel) = (a % 2 == 0, Target::Bend, Some(Channel::FIRST));
            modulator.configure(settings);
            match modulator.shape_mut() {
                Shape::Envelope(envelope) => {
                    envelope.stages[usize::from(a % 8)] = Ramp::new(U7::masked(b), Some(c));
                    envelope.loops = d < 128;
                }
                Shape::RandomWalk(walk) => {
                    walk.set_length(Some(b));
                    (walk.range, walk.initial) = (U7::masked(c), U7::masked(d));
                }
                _ => {}
            }
        };
        for shape in [Shape::Envelope(Envelope::default()), Shape::RandomWalk(RandomWalk::new(0))] {
            prop_assert!(survives(Modulator::new(shape), &calls, own));
        }
        let (mut sender, mut counter, mut meter) = (Sender::<2>::new(Some(Channel::FIRST)), Counter::new(), TempoMeter::new());
        for (call, [a, b, ..], micros) in calls {
            let now = Instant::from_micros(micros);
            match call {
                0 => _ = (sender.assign(a, &Target::Controller(U7::masked(b))), counter.restart(now)),
                1 => _ = (sender.turn(a, U14::MAX), counter.seek(micros)),
                2 => _ = (sender.step(a, true), sender.press(b, U14::MIN), counter.pause(now)),
                _ => _ = (meter.observe(&Message::Clock, now), counter.advance(now), counter.elapsed(now)),
            }
            counter.tick(gizmo_clock::Tick::Pulse, &Clock::new(), now);
            sender.advance(now, &mut Out::new(Tape::default()));
            prop_assert!(counter.position(a, b).bar <= b.max(1));
        }
    }
}
