//! Our later effects. Each is an engine of `gizmo-apps`, made an [`Effect`](super::Effect) as anyone's
//! would be.

mod controls;
mod notes;
mod stepping;

/// Puts them in front of an edition's guests.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_our_effects {
    ($(#[$doc:meta])* $visibility:vis enum $guests:ident { $($theirs:tt)* }) => {
        $crate::__guests! {
            $(#[$doc])*
            $visibility enum $guests {
                OurZone: $crate::apps::effects::__macros::engines::zone::Zone,
                OurArp: $crate::apps::effects::__macros::engines::arp::Arp,
                OurChord: $crate::apps::effects::__macros::engines::chord::Chord,
                OurEuclid: $crate::apps::effects::__macros::engines::euclid::Euclid,
                OurChance: $crate::apps::effects::__macros::engines::chance::Chance,
                OurHumanize: $crate::apps::effects::__macros::engines::humanize::Humanize,
                OurVelocity: $crate::apps::effects::__macros::engines::velocity::Velocity,
                OurHold: $crate::apps::effects::__macros::engines::hold::Hold,
                OurMap: $crate::apps::effects::__macros::engines::map::Map,
                OurLfo: $crate::apps::effects::__macros::engines::lfo::Lfo,
                $($theirs)*
            }
        }
    };
}
