//! MIDI engines that chain together and never leave a note sounding
#![no_std]
