//! The whole device, worked through its buttons, pots and MIDI In.
#![cfg(all(feature = "sim", feature = "mega"))]

mod arp;
mod backup;
mod clock;
mod controller;
mod gauge;
mod memory;
mod menus;
mod notes_end;
mod player;
mod routing;
mod split;
