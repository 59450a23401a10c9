//! The computer's side of a backup, on cables to the simulated board.

use std::time::Duration;

use gizmo_device::backup::{Changes, Error, Host, Link, RestoreOptions};
use gizmo_device::image::{Image, Record};
use gizmo_device::sim::{Cable, Simulator};

use crate::player::Player;

#[derive(Debug, PartialEq)]
pub struct Unplugged;

/// The board, and whatever happens to it every two milliseconds.
pub struct Cables<F> {
    pub player: Player,
    pub meanwhile: F,
    /// Spoils one message in this many, each way.
    pub spoils: usize,
    pub messages: [usize; 2],
}

impl<F> Cables<F> {
    fn carry(&mut self, way: usize, mut message: Vec<u8>) -> Vec<u8> {
        self.messages[way] += 1;
        if self.messages[way].is_multiple_of(self.spoils) {
            let place = self.messages[way] % message.len();
            message[place] ^= 1 << (self.messages[way] % 8);
        }
        message
    }
}

impl<F: FnMut(&mut Player) -> Result<(), Unplugged>> Link for Cables<F> {
    type Error = Unplugged;

    fn send(&mut self, message: &[u8]) -> Result<(), Unplugged> {
        let message = self.carry(0, message.into());
        self.player.midi(&message);
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>, Unplugged> {
        (self.meanwhile)(self.player.wait(2))?;
        Ok(self.player.heard().into_iter().flat_map(|(_, bytes)| self.carry(1, bytes)).collect())
    }

    fn now(&self) -> Duration {
        Duration::from_micros(self.player.gizmo.now())
    }
}

pub type Outcome = Result<Vec<Record>, Error<Unplugged>>;
pub type Guarded = (Result<Changes, Error<Unplugged>>, Vec<(Image, Changes)>);

impl<F: FnMut(&mut Player) -> Result<(), Unplugged>> Cables<F> {
    pub fn to(board: &Image, meanwhile: F) -> Self {
        let player = Player::of(Simulator::boot(board.as_bytes().into(), Cable::Real, 0).unwrap());
        Self { player, meanwhile, spoils: usize::MAX, messages: [0; 2] }
    }

    pub fn backup(&mut self) -> Image {
        Host::new(self, &mut |_| {}).backup().unwrap()
    }

    pub fn restore(&mut self, image: &Image) -> Outcome {
        self.restore_with(image, |_| {})
    }

    pub fn restore_with(&mut self, image: &Image, choose: fn(&mut RestoreOptions)) -> Outcome {
        let mut options = RestoreOptions::default();
        choose(&mut options);
        Host::new(self, &mut |_| {}).restore(image, options)
    }

    /// Also gives what the guard was shown. It refuses once it has agreed `agreements` times.
    pub fn restore_guarded(&mut self, image: &Image, agreements: usize) -> Guarded {
        let mut shown = Vec::new();
        let mut guard = |board: &Image, changes: &Changes| {
            shown.push((board.clone(), changes.clone()));
            if shown.len() > agreements { Err(Unplugged) } else { Ok(()) }
        };
        let options = RestoreOptions::default();
        (Host::new(self, &mut |_| {}).restore_guarded(image, options, &mut guard), shown)
    }

    pub fn memory(&self) -> Image {
        memory_of(&self.player)
    }
}

pub fn memory_of(player: &Player) -> Image {
    Image::from_bytes(player.gizmo.eeprom().into()).unwrap()
}
