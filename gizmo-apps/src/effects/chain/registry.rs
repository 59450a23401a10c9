//! The one list of the effects that a [`Chain`](super::Chain) can hold.

use gizmo_clock::{Instant, Tick};

use super::Settings;
use super::guest::Guest;
use crate::Engine;
use crate::effects::tracking::{Style, Tracking};
use crate::effects::{echo, looper, rounder, scale, triad};

/// Gives the list to a macro. Each line has a name, an engine, and how to make one given an owner for
/// its voices. Then may come its field of [`Settings`], and the pool that it keeps its notes in.
macro_rules! each_effect {
    ($then:ident) => {
        $then! {
            /// See [`Style::Double`].
            Double: Tracking = |_| Tracking::new(Style::Double);
            /// See [`Style::Adt`].
            Adt: Tracking = |_| Tracking::new(Style::Adt);
            /// See [`Style::Triple`].
            Triple: Tracking = |_| Tracking::new(Style::Triple);
            /// See [`Style::Drums`].
            Drums: Tracking = |_| Tracking::new(Style::Drums);
            /// See [`triad`].
            Triad: triad::Triad = |_| triad::Triad::new(), settings triad;
            /// See [`echo`].
            Echo: echo::State = echo::State::new, settings echo, pool echoes;
            /// See [`looper`].
            Looper: looper::State = looper::State::new, settings looper, pool loops;
            /// See [`rounder`].
            Rounder: rounder::State = rounder::State::new, settings rounder, pool keys;
            /// See [`scale`].
            Scale: scale::Scale = |_| scale::Scale::new(), settings scale;
        }
    };
}
pub(super) use each_effect;

macro_rules! declare {
    ($(
        $(#[doc = $doc:literal])*
        $kind:ident: $engine:ty = $new:expr $(, settings $field:ident)? $(, pool $pool:ident)?;
    )*) => {
        /// One of the effects.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[doc = $doc])* $kind,)*
        }

        impl Kind {
            /// Every effect. New ones go at the end, so a place here can be stored.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// The effect at a place in [`ALL`](Self::ALL). On AVR this keeps that list out of RAM.
            pub const fn from_index(index: u8) -> Option<Self> {
                match index {
                    $(_ if index == Self::$kind as u8 => Some(Self::$kind),)*
                    _ => None,
                }
            }
        }

        #[derive(Clone, Debug)]
        #[repr(u8)]
        pub(super) enum Stage<G> {
            Empty,
            $($kind($engine),)*
            Guest(G),
        }

        // `offered` is a constant, so no code is left of an effect that a chain doesn't offer.
        impl<G: Guest> Stage<G> {
            pub fn kind(&self) -> Option<Kind> {
                match self {
                    Self::Empty | Self::Guest(_) => None,
                    $(Self::$kind(_) => Some(Kind::$kind),)*
                }
            }

            #[inline(always)]
            pub fn is(&self, kind: Kind) -> bool {
                match kind {
                    $(Kind::$kind => matches!(self, Self::$kind(_)),)*
                }
            }

            #[inline(always)]
            pub fn replace(&mut self, kind: Option<Kind>, owner: u8, offered: u32) {
                match kind {
                    $(Some(Kind::$kind) if Kind::$kind.is_in(offered) => {
                        self.put(|| Self::$kind($new(owner)));
                    })*
                    _ => *self = Self::Empty,
                }
            }

            #[inline(always)]
            pub fn configure(&mut self, settings: &Settings, offered: u32) {
                match self {
                    $(Self::$kind(_engine) if Kind::$kind.is_in(offered) => {
                        $(_engine.configure(settings.$field);)?
                    })*
                    _ => {}
                }
            }

            #[inline(always)]
            pub fn deadline(&self, offered: u32) -> Option<Instant> {
                match self {
                    $(Self::$kind(engine) if Kind::$kind.is_in(offered) => engine.deadline(),)*
                    Self::Guest(guest) => guest.deadline(),
                    _ => None,
                }
            }
        }
    };
}

each_effect!(declare);

impl<G: Guest> Stage<G> {
    pub fn guest(&self) -> Option<u8> {
        if let Self::Guest(guest) = self { Some(guest.number()) } else { None }
    }

    pub fn wants(&self, tick: Tick) -> bool {
        match self {
            Self::Echo(_) | Self::Looper(_) => !G::ANY || tick != Tick::Step,
            Self::Guest(guest) => guest.wants(tick),
            _ => false,
        }
    }

    pub fn has_pool(&self) -> bool {
        matches!(self, Self::Echo(_) | Self::Looper(_) | Self::Rounder(_))
    }

    /// Kept apart from its caller, or that would have room on the stack for one of each effect.
    #[inline(never)]
    fn put(&mut self, new: impl FnOnce() -> Self) {
        *self = new();
    }
}

impl Kind {
    /// These effects as a set, for a [`Chain`](super::Chain)'s `OFFERED`.
    pub const fn set(mut kinds: &[Self]) -> u32 {
        let mut set = 0;
        while let [first, rest @ ..] = kinds {
            (set, kinds) = (set | 1 << *first as u8, rest);
        }
        set
    }

    pub(super) const fn is_in(self, set: u32) -> bool {
        set >> self as u8 & 1 != 0
    }
}
