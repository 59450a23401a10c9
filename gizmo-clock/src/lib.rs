//! Drift-free musical time: pulses, swung steps, transport, clock following and tap tempo
#![no_std]
