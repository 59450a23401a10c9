//! The whole device, worked through its buttons, pots and MIDI In.
#![cfg(all(feature = "sim", feature = "mega"))]

mod player;
