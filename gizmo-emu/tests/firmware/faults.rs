//! MIDI keeps flowing when the hardware around it fails.

use gizmo_emu::measure::{self, Stream};
use gizmo_emu::{Part, Player, ms};

use crate::playing::*;
use crate::{on_booted_boards, on_new_boards};

#[test]
fn it_plays_with_nothing_on_the_i2c_bus() {
    on_new_boards(|gizmo| {
        for part in [Part::Display, Part::DacA, Part::DacB] {
            gizmo.connect(part, false);
        }
        gizmo.boot();
        arpeggiate(gizmo, UP);
        keys(gizmo, &[60], 100);
        gizmo.wait(ms(490));
        assert_eq!(pitches(gizmo, ms(0)), [60; 4]);
    });
}

#[test]
fn it_plays_with_the_i2c_bus_stuck_and_draws_again_afterwards() {
    on_booted_boards(|gizmo| {
        gizmo.jam_i2c(true);
        let frozen = gizmo.screen();
        arpeggiate(gizmo, UP);
        keys(gizmo, &[60], 100);
        gizmo.wait(ms(490));
        assert_eq!(pitches(gizmo, ms(0)), [60; 4]);
        gizmo.jam_i2c(false);
        gizmo.wait(ms(100));
        assert_ne!(gizmo.screen().rows[..5], frozen.rows[..5]);
    });
}

#[test]
fn the_message_after_a_framing_error_is_understood() {
    on_booted_boards(|gizmo| {
        gizmo.midi(&[0xB1, 7]);
        gizmo.midi_with_framing_error(0);
        gizmo.wait(ms(10));
        assert_midi_passes(gizmo);
    });
}

#[test]
fn a_sender_that_is_1_percent_fast_loses_nothing_in_a_burst_and_no_note_off_ever() {
    on_booted_boards(|gizmo| {
        gizmo.set_sender_speed(1.01);
        let burst = measure::full_wire(gizmo, Stream::VelocityZero, ms(500));
        assert!(burst.is_whole(), "{burst}");
        // This one gains more bytes than either board can hold.
        let flood = measure::full_wire(gizmo, Stream::VelocityZero, ms(6000));
        assert!(flood.wrong == 0 && flood.lost < flood.sent / 50, "{flood}");
        assert_eq!(sounding(gizmo), []);
    });
}
