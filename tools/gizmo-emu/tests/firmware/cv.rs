//! The Mega's two DACs and its gate.

use std::time::Duration;

use gizmo_emu::{Board, Emulator, Image, Part, Player, Signal, Timed, ms, us};

use crate::assert_sound;
use crate::playing::*;

/// Arpeggiates C, E and G with CV and velocity, and says when it began.
fn arpeggio(missing: &[Part]) -> (Emulator, Duration) {
    let mut gizmo = Emulator::new(&Image::release(Board::Mega));
    missing.iter().for_each(|&part| gizmo.connect(part, false));
    gizmo.boot();
    gizmo.choose_last();
    gizmo.choose_option("CV");
    gizmo.press(gizmo_emu::Button::Back);
    arpeggiate(&mut gizmo, UP);
    let since = gizmo.now();
    gizmo.midi(&[0x90, 60, 127, 64, 127, 67, 127]);
    gizmo.wait(ms(3000));
    keys(&mut gizmo, &C_MAJOR, 0);
    gizmo.wait(ms(200));
    assert_sound(&gizmo);
    (gizmo, since)
}

fn outputs(gizmo: &Emulator) -> impl Iterator<Item = &Timed<Signal>> {
    let signals = gizmo.log().signals.iter();
    signals.filter(|signal| !matches!(signal.value, Signal::RedLed(_) | Signal::GreenLed(_)))
}

#[test]
fn both_voltages_arrive_before_each_gate_and_the_gate_before_its_note_has_left() {
    let (gizmo, since) = arpeggio(&[]);
    let (on, off) = (Signal::Gate(true), Signal::Gate(false));
    let note = |code| [Signal::DacA(code), Signal::DacB(4095), on, off, Signal::DacB(0)];
    let notes: Vec<_> = [1638, 1911, 2115].repeat(8).into_iter().flat_map(note).collect();
    // The DACs power up at half scale, so turning CV on sets B to 0.
    let rest = [Signal::DacB(0)];
    assert_eq!(
        outputs(&gizmo).map(|signal| signal.value).collect::<Vec<_>>(),
        [&rest[..], &notes].concat()
    );

    let gates = outputs(&gizmo).filter(|signal| signal.value == Signal::Gate(true));
    let notes = gizmo.log().output.messages(since).into_iter();
    for (gate, note) in gates.zip(notes.filter(|note| note.message.to_bytes()[0] == 0x90)) {
        assert!(gate.at < note.end + us(500), "{gate:?} is late for {note:?}");
    }
}

#[test]
fn a_missing_dac_changes_nothing_else() {
    let (whole, since) = arpeggio(&[]);
    for missing in [&[Part::DacA][..], &[Part::DacA, Part::DacB]] {
        let (gizmo, _) = arpeggio(missing);
        let is_left = |signal: &Signal| match signal {
            Signal::DacA(_) => false,
            Signal::DacB(_) => missing.len() == 1,
            _ => true,
        };
        let expected = outputs(&whole).map(|signal| signal.value).filter(is_left);
        assert!(outputs(&gizmo).map(|signal| signal.value).eq(expected));
        assert_eq!(gizmo.log().output.bytes(since), whole.log().output.bytes(since));
        assert_eq!(gizmo.screen(), whole.screen());
    }
}
