//! Builds, tests and flashes Gizmo

fn main() {}
