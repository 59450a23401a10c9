//! Shares out the memory in which effects keep their notes.

use super::guest::Guest;
use super::registry::{Kind, Stage, each_effect};
use crate::effects::{echo, looper, rounder};

/// The whole of each pool, or one stage's part.
#[derive(Default)]
pub(super) struct Pools<'a> {
    pub echoes: &'a mut [echo::Slot],
    pub loops: &'a mut [looper::Slot],
    pub keys: &'a mut [rounder::Key],
}

impl Pools<'_> {
    /// Fills `parts`, from its end, for all stages but the last. That one has what is left here.
    #[inline(never)]
    pub fn share_out(&mut self, parts: &mut [Option<Self>], mut stages: &[Stage<impl Guest>]) {
        for part in parts.iter_mut().rev() {
            if let Some(stage) = stages.split_off_first() {
                stage.take_share(self, part.get_or_insert_default(), stages);
            }
        }
    }
}

#[inline(always)]
fn share<'a, T>(pool: &mut &'a mut [T], kind: Kind, later: &[Stage<impl Guest>]) -> &'a mut [T] {
    let len = share_len(pool.len(), kind, later);
    let (own, rest) = core::mem::take(pool).split_at_mut_checked(len).unwrap_or_default();
    *pool = rest;
    own
}

pub(super) fn share_len(len: usize, kind: Kind, later: &[Stage<impl Guest>]) -> usize {
    let others = later.iter().fold(0_u8, |others, stage| others + u8::from(stage.is(kind)));
    (len as u8 / (others + 1)).into()
}

macro_rules! take_share {
    ($(
        $(#[doc = $doc:literal])*
        $kind:ident: $engine:ty = $new:expr $(, settings $field:ident)? $(, pool $pool:ident)?;
    )*) => {
        impl<G: Guest> Stage<G> {
            /// Takes its part of a pool, which it shares equally with the later ones of its kind.
            #[inline(always)]
            fn take_share<'a>(&self, from: &mut Pools<'a>, to: &mut Pools<'a>, later: &[Self]) {
                match self {
                    Self::Empty | Self::Guest(_) => {}
                    $(Self::$kind(_) => { $(to.$pool = share(&mut from.$pool, Kind::$kind, later);)? })*
                }
            }
        }
    };
}

each_effect!(take_share);
