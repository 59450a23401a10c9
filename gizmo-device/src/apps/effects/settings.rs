//! The effects' settings, and what they mean to the engines.

use gizmo_apps::effects::chain::{self, Kind};
use gizmo_apps::effects::echo::{self, Delay};
use gizmo_apps::effects::scale::{self, Degrees};
use gizmo_apps::effects::triad::Quality;
use gizmo_clock::NoteSpeed;
use gizmo_shell::options::{LAST_NOTE_VALUE, NOTE_VALUES, SPEED_WORDS};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use gizmo_ui::{Table, table};

use super::guests::Number;
use crate::areas;
use crate::sizes::{EXTRAS, HAS_ECHO, HAS_LOOPER, HAS_ROUNDER, STAGES};

macro_rules! first_scales {
    () => {
        "MAJOR|MINOR|DORIAN|PHRYGIAN|LYDIAN|MIXOLYDIAN|LOCRIAN|HARMONIC MINOR|\
        MAJOR PENTATONIC|MINOR PENTATONIC|BLUES"
    };
}

const PEDAL: Spec = Spec::optional(0, 119);
/// The value of `scale.kind` that comes after those in [`SCALES`].
const USER_SCALE: i16 = SCALES.len() as i16;
const SCALE_KINDS: Spec = match EXTRAS {
    true => Spec::names(
        USER_SCALE + 1,
        text!(concat!(first_scales!(), "|WHOLE TONE|MELODIC MINOR|USER")),
    ),
    false => Spec::names(USER_SCALE - 2, text!(first_scales!())),
};

/// None, then [`Kind::ALL`] from 1 up, then each guest's [`Number`].
const fn stage_spec(index: u16) -> Spec {
    Spec::range(0, 15).styled(Style::Names).extended(Number::LAST as i16, areas::MORE_STAGES, index)
}

settings! { KEYS:
    [areas::EFFECTS]
    STAGE_1("", ""): u8 = stage_spec(0);
    STAGE_2("", ""): u8 = stage_spec(1);
    STAGE_3("", ""): u8 = stage_spec(2);
    STAGE_4("", ""): u8 = stage_spec(3);
    /// Whether the arpeggiator, sequencer and recorder play through the effects
    AFTER("effects.after", "AFTER APPS"): bool = Spec::switch();
    /// The chord that each key gives
    TRIAD_KIND("triad.kind", "KIND"): Quality =
        Spec::names(4, text!("MAJOR|MINOR|DIMINISHED|AUGMENTED"));
    /// Whether the key is also played an octave down
    TRIAD_BASS("triad.bass", "BASS"): bool = Spec::switch().default(1);
    /// The CC that turns the chords on from 64 up, and off below
    TRIAD_PEDAL("triad.pedal", "PEDAL CC"): Option<U7> = PEDAL;
    ECHO_SPEED("", "DELAY"): NoteSpeed = NOTE_VALUES.default(6).extended(LAST_NOTE_VALUE, areas::MORE_DELAYS, 0);
    ECHO_MILLIS("", "DELAY IN MS"): i16 = Spec::optional(FEWEST_MILLIS, 2000);
    /// How often each note is repeated
    ECHO_REPEATS("echo.repeats", "REPEATS"): u8 =
        Spec::range(1, echo::Settings::MAX_REPEATS as i16).default(3);
    /// Each repeat's velocity, in percent of the one before
    ECHO_DECAY("echo.decay", "DECAY"): u8 = Spec::range(1, 100).default(70);
    /// Semitones added with each repeat
    ECHO_TRANSPOSE("echo.transpose", "TRANSPOSE"): i8 = Spec::range(-12, 12).default(0);
    /// Whether a loop lasts from press to press, or is rounded to measures and follows the clock
    LOOPER_IN_MEASURES("looper.length", "LENGTH"): bool = Spec::names(2, text!("FREE|MEASURES"));
    /// The CC that records, closes the loop, and turns overdubbing on and off
    LOOPER_PEDAL("looper.pedal", "PEDAL CC"): Option<U7> = PEDAL;
    /// Whether keys below the split sound a quartertone flat
    ROUNDER_QUARTERTONE("rounder.quartertone", "QUARTERTONE"): bool = Spec::switch().default(1);
    /// The lowest key that is in tune
    ROUNDER_SPLIT("rounder.split", "SPLIT KEY"): Note = Spec::range(0, 127).default(60);
    /// How many semitones the synth bends each way
    ROUNDER_BEND("rounder.bend-range", "BEND RANGE"): u8 = Spec::range(1, 24).default(2);
    /// The scale's first note; sharps are taken too
    SCALE_ROOT("scale.root", "ROOT", "C|Db=C#|D|Eb=D#|E|F|Gb=F#|G|Ab=G#|A|Bb=A#|B"): Note =
        Spec::names(12, text!("C|D♭|D|E♭|E|F|G♭|G|A♭|A|B♭|B"));
    /// The scale that notes are held to
    SCALE_KIND(
        "scale.kind",
        "KIND",
        "major=ionian|minor=aeolian|dorian|phrygian|lydian|mixolydian|locrian|harmonic-minor|\
        major-pentatonic|minor-pentatonic|blues|whole-tone|melodic-minor|user"
    ): u8 = SCALE_KINDS;
    [areas::MORE_EFFECTS]
    /// Whether the keys that are played along with a sequence go through the effects
    PLAY_ALONG("effects.play-along", "PLAY ALONG"): bool = Spec::switch();
    /// The channel whose keys set the scale's root, and are not heard
    SCALE_FOLLOW("scale.follow", "FOLLOW"): Option<Channel> = Spec::optional(1, 16);
    /// The notes of the user scale, in semitones above its root
    SCALE_USER("scale.user", "USER SCALE"): u16 =
        Spec::set(11, text!("1|2|3|4|5|6|7|8|9|10|11")).default(0b101_0101_1010);
}

/// The keys of several parts, given the words for our effects and for the guests.
pub(super) const fn lists(words: &'static str, guests: &'static [(u8, &'static str)]) -> [Key; 2] {
    let help = "The effects, in the order in which notes go through them";
    let chain = Key::new("effects.chain", help, &STAGE_PARTS).words(words).more_words(guests);
    let help = "The time between repeats; a note value follows the clock";
    [chain, Key::new("echo.delay", help, &DELAY_PARTS).words(SPEED_WORDS)]
}

pub(super) const FEWEST_MILLIS: i16 = 10;

const DELAY_PARTS: [Part; 2] = [ECHO_SPEED.part(), ECHO_MILLIS.part()];
const STAGE_PARTS: [Part; chain::MAX_STAGES] =
    [STAGE_1.part(), STAGE_2.part(), STAGE_3.part(), STAGE_4.part()];
pub(super) const STAGE_SETTINGS: Table<Part> = table!(Part = STAGE_PARTS);

const SCALES: Table<Degrees> = table!(
    Degrees = [
        Degrees::MAJOR,
        Degrees::MINOR,
        Degrees::DORIAN,
        Degrees::PHRYGIAN,
        Degrees::LYDIAN,
        Degrees::MIXOLYDIAN,
        Degrees::LOCRIAN,
        Degrees::HARMONIC_MINOR,
        Degrees::MAJOR_PENTATONIC,
        Degrees::MINOR_PENTATONIC,
        Degrees::BLUES,
        Degrees::WHOLE_TONE,
        Degrees::MELODIC_MINOR,
    ]
);

/// A stage's value; see [`stage_spec`].
#[inline(never)]
pub(super) fn stage(settings: &Settings, index: u8) -> u8 {
    STAGE_SETTINGS.get(index).map_or(0, |stage| settings.get(stage.of()))
}

pub(super) fn echoes_in_millis(settings: &Settings) -> bool {
    settings.get(ECHO_MILLIS) >= FEWEST_MILLIS
}

#[inline]
pub(super) fn for_scale(settings: &Settings) -> scale::Settings {
    let own = || Degrees::try_from(settings.get(SCALE_USER) << 1 | 1).ok().filter(|_| EXTRAS);
    let mut scale = scale::Settings::default();
    scale.root = settings.get(SCALE_ROOT);
    scale.degrees = SCALES.get(settings.get(SCALE_KIND)).or_else(own).unwrap_or(Degrees::MAJOR);
    scale
}

#[inline(always)]
pub(super) fn for_chain(settings: &Settings) -> chain::Settings {
    let mut chain = chain::Settings::default();
    for index in 0..STAGES {
        let place = stage(settings, index as u8).wrapping_sub(1);
        chain.stages[index] = Kind::from_index(place);
    }

    chain.triad.quality = settings.get(TRIAD_KIND);
    chain.triad.bass = settings.get(TRIAD_BASS);
    chain.triad.pedal = settings.get(TRIAD_PEDAL);

    chain.scale = for_scale(settings);

    if HAS_ECHO {
        chain.echo.delay = match echoes_in_millis(settings) {
            true => Delay::Millis(settings.get(ECHO_MILLIS) as u16),
            false => Delay::Note(settings.get(ECHO_SPEED)),
        };
        chain.echo.repeats = settings.get(ECHO_REPEATS);
        chain.echo.decay = settings.get(ECHO_DECAY);
        chain.echo.transpose = settings.get(ECHO_TRANSPOSE);
    }
    if HAS_LOOPER {
        chain.looper.in_measures = settings.get(LOOPER_IN_MEASURES);
        chain.looper.pedal = settings.get(LOOPER_PEDAL);
    }
    if HAS_ROUNDER {
        let split = settings.get(ROUNDER_SPLIT);
        chain.rounder.split = settings.get(ROUNDER_QUARTERTONE).then_some(split);
        chain.rounder.bend_range = settings.get(ROUNDER_BEND);
    }
    chain
}
