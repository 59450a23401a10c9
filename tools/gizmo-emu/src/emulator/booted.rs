//! Spares each test the two seconds of the boot screen.

use std::sync::{Mutex, PoisonError};

use super::Emulator;
use crate::{Image, Player};

/// Each image's flash, and a new board that has booted from it.
static BOOTED: Mutex<Vec<(Vec<u8>, Emulator)>> = Mutex::new(Vec::new());

impl Emulator {
    /// A [new](Self::new) board, exactly as it is after [`boot`](Player::boot).
    pub fn booted(image: &Image) -> Self {
        let mut booted = BOOTED.lock().unwrap_or_else(PoisonError::into_inner);
        let place =
            booted.iter().position(|(flash, _)| flash == image.flash()).unwrap_or_else(|| {
                let mut gizmo = Self::new(image);
                gizmo.boot();
                booted.push((image.flash().into(), gizmo));
                booted.len() - 1
            });
        let (mut copy, model) = (Self::new(image), &booted[place].1);
        copy.cpu.take_state_of(&model.cpu);
        (copy.chip, copy.now) = (model.chip.clone(), model.now);
        copy
    }
}
