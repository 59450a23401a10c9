//! The effects' settings, and what they mean to the engines.

use gizmo_apps::effects::chain::{self, Kind};
use gizmo_apps::effects::echo::{self, Delay};
use gizmo_apps::effects::scale::Degrees;
use gizmo_apps::effects::triad::Quality;
use gizmo_clock::NoteSpeed;
use gizmo_ui::{Table, table, text};
use midi_wire::{Note, U7};

use super::rack::STAGES;
use crate::options::{NOTE_VALUES, SPEED_WORDS};
use crate::settings::{Key, Setting, Settings, Spec, Style, settings};

/// None, and then [`Kind::ALL`]. Its four bits have room for 15 effects.
const STAGE: Spec = Spec { style: Style::Names, ..Spec::range(0, Kind::ALL.len() as i16) };
const PEDAL: Spec = Spec::optional(0, 119);

settings! { KEYS:
    STAGE_1("", "") = STAGE.at(242);
    STAGE_2("", "") = STAGE.at(246);
    STAGE_3("", "") = STAGE.at(250);
    STAGE_4("", "") = STAGE.at(254);
    /// Whether the arpeggiator, sequencer and recorder play through the effects
    AFTER("effects.after", "AFTER APPS") = Spec::switch().at(258);
    /// The chord that each key gives
    TRIAD_KIND("triad.kind", "KIND") =
        Spec::names(4, text!("MAJOR|MINOR|DIMINISHED|AUGMENTED")).at(259);
    /// Whether the key is also played an octave down
    TRIAD_BASS("triad.bass", "BASS") = Spec::switch().default(1).at(261);
    /// The CC that turns the chords on from 64 up, and off below
    TRIAD_PEDAL("triad.pedal", "PEDAL CC") = PEDAL.at(262);
    ECHO_SPEED("", "DELAY") = NOTE_VALUES.default(6).at(269);
    ECHO_MILLIS("", "DELAY IN MS") = Spec::optional(FEWEST_MILLIS, 2000).at(273);
    /// How often each note is repeated
    ECHO_REPEATS("echo.repeats", "REPEATS") =
        Spec::range(1, echo::Settings::MAX_REPEATS as i16).default(3).at(284);
    /// Each repeat's velocity, in percent of the one before
    ECHO_DECAY("echo.decay", "DECAY") = Spec::range(1, 100).default(70).at(287);
    /// Semitones added with each repeat
    ECHO_TRANSPOSE("echo.transpose", "TRANSPOSE") = Spec::range(-12, 12).default(0).at(294);
    /// Whether a loop lasts from press to press, or is rounded to measures and follows the clock
    LOOPER_LENGTH("looper.length", "LENGTH") = Spec::names(2, text!("FREE|MEASURES")).at(299);
    /// The CC that records, closes the loop, and turns overdubbing on and off
    LOOPER_PEDAL("looper.pedal", "PEDAL CC") = PEDAL.at(300);
    /// Whether keys below the split sound a quartertone flat
    ROUNDER_QUARTERTONE("rounder.quartertone", "QUARTERTONE") = Spec::switch().default(1).at(307);
    /// The lowest key that is in tune
    ROUNDER_SPLIT("rounder.split", "SPLIT KEY") = Spec::range(0, 127).default(60).at(308);
    /// How many semitones the synth bends each way
    ROUNDER_BEND("rounder.bend-range", "BEND RANGE") = Spec::range(1, 24).default(2).at(315);
    /// The scale's first note; sharps are taken too
    SCALE_ROOT("scale.root", "ROOT", "C|Db=C#|D|Eb=D#|E|F|Gb=F#|G|Ab=G#|A|Bb=A#|B") =
        Spec::names(12, text!("C|D♭|D|E♭|E|F|G♭|G|A♭|A|B♭|B")).at(320);
    /// The scale that notes are held to
    SCALE_KIND(
        "scale.kind",
        "KIND",
        "major=ionian|minor=aeolian|dorian|phrygian|lydian|mixolydian|locrian|harmonic-minor|\
        major-pentatonic|minor-pentatonic|blues"
    ) = Spec::names(
        SCALES.len() as i16,
        text!(
            "MAJOR|MINOR|DORIAN|PHRYGIAN|LYDIAN|MIXOLYDIAN|LOCRIAN|HARMONIC MINOR|\
            MAJOR PENTATONIC|MINOR PENTATONIC|BLUES"
        ),
    )
    .at(324);
    + [
        Key {
            name: "effects.chain",
            help: "The effects, in the order in which notes go through them",
            words: super::list::WORDS,
            parts: &[STAGE_1, STAGE_2, STAGE_3, STAGE_4],
        },
        Key {
            name: "echo.delay",
            help: "The time between repeats; a note value follows the clock",
            words: SPEED_WORDS,
            parts: &[ECHO_SPEED, ECHO_MILLIS],
        },
    ]
}

pub(super) const FEWEST_MILLIS: i16 = 10;

const _: () = assert!(STAGE.mask == 0b1111);

pub(super) const STAGE_SETTINGS: Table<Setting> =
    table!(Setting = [STAGE_1, STAGE_2, STAGE_3, STAGE_4]);

const QUALITIES: Table<Quality> =
    table!(Quality = [Quality::Major, Quality::Minor, Quality::Diminished, Quality::Augmented]);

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
    ]
);

/// A stage's value: 0 for none, or a place in [`Kind::ALL`] from 1.
#[inline(never)]
pub(super) fn stage(settings: &Settings, index: u8) -> u8 {
    STAGE_SETTINGS.get(index).map_or(0, |stage| settings.byte(stage))
}

pub(super) fn echoes_in_millis(settings: &Settings) -> bool {
    settings.get(ECHO_MILLIS) >= FEWEST_MILLIS
}

#[inline(always)]
pub(super) fn for_chain(settings: &Settings) -> chain::Settings {
    let mut chain = chain::Settings::default();
    for index in 0..STAGES {
        let place = stage(settings, index as u8).wrapping_sub(1);
        chain.stages[index] = Kind::from_index(place);
    }

    chain.triad.quality = QUALITIES.get(settings.byte(TRIAD_KIND)).unwrap_or_default();
    chain.triad.bass = settings.is_on(TRIAD_BASS);
    // The value for no pedal is -1.
    chain.triad.pedal = U7::new(settings.byte(TRIAD_PEDAL));

    chain.scale.root = Note::masked(settings.byte(SCALE_ROOT));
    chain.scale.degrees = SCALES.get(settings.byte(SCALE_KIND)).unwrap_or(Degrees::MAJOR);

    if cfg!(feature = "effects-echo") {
        chain.echo.delay = match echoes_in_millis(settings) {
            true => Delay::Millis(settings.get(ECHO_MILLIS) as u16),
            false => {
                Delay::Note(NoteSpeed::from_index(settings.byte(ECHO_SPEED)).unwrap_or_default())
            }
        };
        chain.echo.repeats = settings.byte(ECHO_REPEATS);
        chain.echo.decay = settings.byte(ECHO_DECAY);
        chain.echo.transpose = settings.get(ECHO_TRANSPOSE) as i8;
    }
    if cfg!(feature = "effects-looper") {
        chain.looper.in_measures = settings.is_on(LOOPER_LENGTH);
        chain.looper.pedal = U7::new(settings.byte(LOOPER_PEDAL));
    }
    if cfg!(feature = "effects-rounder") {
        let split = Note::masked(settings.byte(ROUNDER_SPLIT));
        chain.rounder.split = settings.is_on(ROUNDER_QUARTERTONE).then_some(split);
        chain.rounder.bend_range = settings.byte(ROUNDER_BEND);
    }
    chain
}
