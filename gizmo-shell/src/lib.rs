//! The Gizmo box with no application in it: routing, options, menus, saving, backup and a simulator.
//!
//! It has two halves. The [`FastPath`] passes bytes on and sends the clock, from interrupts. The
//! [`Device`] does everything else, from the main loop. Neither waits or reads a clock: they are
//! told the time, so the same code runs on a board, on a laptop and in tests.
//!
//! - To write an application, implement [`App`] and [`Laptop`], using the [`Services`].
//! - To choose what a Gizmo holds, list applications with [`edition!`].
//! - To run that on a board, implement [`Board`] and [`Panel`], and turn a [`MainLoop`].
//! - To run it on a laptop, use the simulator in `sim`.

#![no_std]
#![cfg_attr(not(feature = "sim"), allow(dead_code, reason = "only the simulator asks some things"))]

#[cfg(feature = "sim")]
extern crate alloc;

mod app;
pub mod backup;
mod board;
#[cfg(feature = "sim")]
pub mod catalog;
mod device;
mod edition;
mod fast_path;
#[cfg(feature = "sim")]
pub mod image;
#[cfg(feature = "usb")]
mod junction;
mod layout;
mod main_loop;
mod memory;
mod menu;
pub mod options;
mod output;
mod pages;
mod route;
mod scene;
mod services;
pub mod settings;
mod sieve;
#[cfg(feature = "sim")]
pub mod sim;
pub mod sizes;

pub use app::{App, Laptop, NoChoice};
pub use board::{Board, Dac, Leds, Panel, Readings, Side};
pub use device::Device;
pub use edition::{Edition, Listing, Running};
pub use fast_path::FastPath;
#[cfg(feature = "usb")]
pub use junction::Junction;
pub use layout::{ARPEGGIO_BYTES, EepromSize, Record, SLOT_BYTES};
pub use main_loop::MainLoop;
pub use memory::Content;
pub use menu::{Item, Menu};
pub use output::{Home, NoRack, Output, Parts, Rack, Routing};
pub use pages::{Manner, Screen};
pub use services::{Answer, Bypass, Opened, Services};

/// What an application imports.
pub mod prelude {
    pub use core::fmt::{self, Write};

    pub use gizmo_apps::{Engine, Sink, Voice};
    pub use gizmo_clock::{Clock, Instant, MILLISECOND, Tick};
    pub use gizmo_ui::{Frame, Gesture, Half, Text, text};
    pub use midi_wire::{Channel, Full, Message, Note, U7};

    pub use crate::settings::{Area, Key, Range, Setting, Settings, Spec, Style};
    pub use crate::{Answer, App, Home, Item, Laptop, Manner, Menu, NoChoice, Screen, Services};
    pub use crate::{Side, choice, menu, options, range, settings};
}

/// What the macros name.
#[doc(hidden)]
pub mod __macros {
    pub use gizmo_apps::Voice;
    pub use gizmo_clock::{Instant, Tick};
    pub use gizmo_ui::{Frame, Gesture, Table, Text, rom, table, text};
    pub use midi_wire::{Channels, Message, U7};

    pub use crate::edition::AllKeys;
}
