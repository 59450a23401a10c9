//! The Gizmo instrument, independent of any board
#![no_std]
