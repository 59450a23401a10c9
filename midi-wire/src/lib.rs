//! MIDI 1.0 from the wire up: typed messages, a streaming parser, a running-status writer and a merger
#![no_std]
