//! Gizmo on a laptop

fn main() {}
