//! The whole device, worked through its buttons, pots and MIDI In.
#![cfg(all(feature = "sim", feature = "mega"))]

mod arp;
mod backup;
mod beat;
mod clock;
mod controller;
mod cv;
mod effects;
mod expression;
mod gauge;
mod late_hands;
mod long_night;
mod lost_work;
mod measure;
mod memory;
mod menus;
mod modulation;
mod monkey;
mod musician;
mod musicians;
mod notes_end;
mod performance;
mod player;
mod recorder;
mod remote;
mod routing;
mod sequencer;
mod slots;
mod split;
mod stored_settings;
mod synth;
mod thru;
mod transport;
