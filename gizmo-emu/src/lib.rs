//! Runs the real firmware images on simavr, for tests
