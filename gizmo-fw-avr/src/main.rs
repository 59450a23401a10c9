//! Gizmo firmware for the Arduino Uno and Mega 2560

fn main() {}
