//! Benchmarks on the host
