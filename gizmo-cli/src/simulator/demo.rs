//! A player who holds chords until someone else wants the keyboard.

use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;
use midi_wire::Note;

/// A minor, F, C and G.
const CHORDS: [[u8; 3]; 4] = [[57, 60, 64], [53, 57, 60], [55, 60, 64], [55, 59, 62]];

/// A measure at 120 BPM.
const CHORD_MICROS: u64 = 2_000_000;

/// Starts the arpeggiator. `may_style` lets the demo choose the pattern, which it does only until
/// the player has saved something.
pub(crate) fn prepare_demo(device: &mut Simulator<impl Edition>, may_style: bool) {
    if may_style && device.eeprom().iter().all(|&byte| byte == 0xFF) {
        for (key, value) in [("arp.pattern", "up-down"), ("arp.octaves", "1")] {
            device.set(key, value).expect("the demo's settings exist");
        }
    }
    // If the saved pattern is an empty arpeggio, the device says so on its display.
    let _ = device.launch("arp", None);
}

/// The chord that is held at `time`.
pub(super) fn chord_at(time: u64) -> [Note; 3] {
    CHORDS[(time / CHORD_MICROS) as usize % CHORDS.len()].map(Note::masked)
}

/// When the chord after that begins.
pub(super) fn next_change(time: u64) -> u64 {
    (time / CHORD_MICROS + 1) * CHORD_MICROS
}
