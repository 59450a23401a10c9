//! Rests, and what each note keeps of its own key.

use gizmo_clock::Clock;

use super::Arpeggiator;

/// Whether the later orders and the variations are built.
pub(super) const VARIES: bool = cfg!(feature = "patching");

/// Hits that are spread over some steps as evenly as can be.
///
/// ```
/// let tresillo = gizmo_apps::arp::Rhythm::new(3, 8, 0);
/// assert!((0..8).filter(|&step| tresillo.is_hit(step)).eq([0, 3, 6]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Rhythm {
    /// How many steps are hits. With as many as there are steps, or more, all are.
    pub hits: u8,
    /// After how many steps it repeats.
    pub steps: u8,
    /// How many steps into itself it begins.
    pub rotate: u8,
}

impl Rhythm {
    /// From its fields.
    pub const fn new(hits: u8, steps: u8, rotate: u8) -> Self {
        Self { hits, steps, rotate }
    }

    /// Whether this step of the song, counted from 0, is a hit.
    pub fn is_hit(self, step: u32) -> bool {
        self.is_hit_at(self.position(step))
    }

    fn position(self, step: u32) -> u8 {
        // An AVR divides 16 bits in a third of the time.
        match u16::try_from(step) {
            Ok(step) => (step % u16::from(self.steps.max(1))) as u8,
            Err(_) => (step % u32::from(self.steps.max(1))) as u8,
        }
    }

    fn is_hit_at(self, position: u8) -> bool {
        let steps = self.steps.max(1);
        let turned = u16::from(position) + u16::from(self.rotate % steps);
        let turned = turned.checked_sub(steps.into()).unwrap_or(turned);
        turned * u16::from(self.hits) % u16::from(steps) < u16::from(self.hits)
    }
}

impl Default for Rhythm {
    fn default() -> Self {
        Self::new(3, 8, 0)
    }
}

/// More ways to arpeggiate, beside the [`Settings`](super::Settings). They need the `patching`
/// feature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Variations {
    /// It rests where this does. A rest uses up no note.
    pub rhythm: Option<Rhythm>,
    /// Whether each note has its own key's velocity, whatever the settings say.
    pub keeps_velocities: bool,
    /// Whether each note and message stays on the channel that it came on, likewise.
    pub keeps_channels: bool,
    /// Whether each note also sounds an octave up.
    pub doubles: bool,
    /// Semitones added to each note.
    pub transpose: i8,
}

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "patching"), allow(dead_code))]
pub(super) struct Varying {
    variations: Variations,
    /// Where in the rhythm the latest step fell.
    position: u8,
}

#[cfg(feature = "patching")]
impl Arpeggiator {
    /// Changes the variations, from the next step on.
    pub const fn vary(&mut self, variations: Variations) {
        self.varying[0].variations = variations;
    }

    /// Where in the [rhythm](Variations::rhythm) the latest step fell, from 0.
    pub const fn rhythm_position(&self) -> u8 {
        self.varying[0].position
    }

    pub(crate) const fn set_owner(&mut self, owner: u8) {
        self.struck.first_voice = [crate::Voice::own(owner, 0)];
    }

    /// Takes a step, and says whether the rhythm rests on it.
    pub(super) fn rests(&mut self, clock: &Clock) -> bool {
        let [Varying { variations, position }] = &mut self.varying;
        let Some(rhythm) = variations.rhythm else { return false };
        *position = rhythm.position(clock.step_count());
        !rhythm.is_hit_at(*position)
    }
}

impl Arpeggiator {
    /// Whether the next step begins the order anew.
    pub const fn is_at_beginning(&self) -> bool {
        self.position == 0
    }

    /// The variations in force.
    #[inline(always)]
    pub fn variations(&self) -> Variations {
        self.varying.first().map_or_else(Variations::default, |varying| varying.variations)
    }

    /// Without the `patching` feature, this does nothing.
    #[cfg(not(feature = "patching"))]
    pub const fn vary(&mut self, _: Variations) {}

    #[cfg(not(feature = "patching"))]
    pub(super) const fn rests(&mut self, _: &Clock) -> bool {
        false
    }
}
