//! The sequencer's menus and lists.

use gizmo_apps::passes::{Pattern, repeats_at};
use gizmo_apps::sequencer::{BASIC_BYTES, Chord, Edit, Field, Layout, TrackType, Turn, Voicing};
use gizmo_shell::prelude::*;
use gizmo_shell::{Bypass, EepromSize, Record};
use gizmo_ui::{Table, table};
use midi_wire::U14;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::editing::FromMark;
use super::settings::*;
use super::{SEQUENCE, StepSequencer};
use crate::apps::shared::{CANT, REPEATS, place_of};
use crate::sizes::{EXTRAS, LAPTOP};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    /// With a [`TrackSetting`].
    AskSetting,
    Setting,
    Load,
    Layout,
    AskSave,
    Save,
    Solo,
    Reset,
    Transpose,
    ClockControl,
    Echo,
    BypassIn,
    AskType,
    Type,
    Number,
    AskPattern,
    Pattern,
    AskRepeats,
    Repeats,
    AskNext,
    Next,
    AskLength,
    Length,
    AskChord,
    Chord,
    Mark,
    /// With a [`FromMark`].
    FromMark,
    AskShift,
    ShiftFrom,
    ShiftTo,
    OwnChannels,
    Undo,
    AskRestKey,
    RestKey,
    AskTieKey,
    TieKey,
}

/// The fields of a track that are dialled, in the order of [`FIELDS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum TrackSetting {
    #[default]
    Length,
    Channel,
    Velocity,
    Fader,
}

const fn track_setting(label: Text, setting: TrackSetting) -> Item {
    choice!(label => Choice::AskSetting).answering(setting as u8)
}

pub(super) const MAIN: Menu = menu![
    choice!("SOLO|NO SOLO" => Choice::Solo),
    choice!("RESET TRACK" => Choice::Reset),
    track_setting(options::LENGTH.label(), TrackSetting::Length),
    track_setting(options::OUT.label(), TrackSetting::Channel),
    track_setting(text!("VELOCITY"), TrackSetting::Velocity),
    track_setting(text!("FADER"), TrackSetting::Fader),
    choice!("TYPE" => Choice::AskType).only_if(EXTRAS),
    choice!("PATTERN|REPEAT" => Choice::AskPattern).only_if(EXTRAS),
    choice!("TRANSPOSE|NO TRANSPOSE" => Choice::Transpose).only_if(EXTRAS),
    choice!(CLOCK_CONTROL.label() => Choice::ClockControl).only_if(EXTRAS),
    choice!(ECHO.label() => Choice::Echo).only_if(EXTRAS),
    Item::submenu(text!("PERFORMANCE"), PERFORMANCE).only_if(EXTRAS),
    choice!("SAVE" => Choice::AskSave),
    choice!("BYPASS IN|NO BYPASS" => Choice::BypassIn).only_if(EXTRAS),
    choice!("UNDO" => Choice::Undo).only_if(EXTRAS),
    Item::submenu(text!("EDIT"), EDIT).only_if(EXTRAS),
    choice!("CHORD" => Choice::AskChord).only_if(EXTRAS),
    choice!("SEQUENCE LENGTH" => Choice::AskLength).only_if(EXTRAS),
    Item::submenu(text!("ENTRY"), ENTRY).only_if(EXTRAS),
    options::ITEM,
];

const PERFORMANCE: Menu = menu![
    Item::dial(PLAY_ALONG),
    choice!("REPEAT SEQUENCE" => Choice::AskRepeats),
    choice!("NEXT SEQUENCE" => Choice::AskNext),
    Item::dial(SCHEDULES),
    Item::dial(STOPS_LATE),
    Item::dial(POT_IS_FADER),
];

const fn from_mark(label: Text, edit: FromMark) -> Item {
    choice!(label => Choice::FromMark).answering(edit as u8)
}

const EDIT: Menu = menu![
    choice!("MARK" => Choice::Mark),
    from_mark(text!("COPY"), FromMark::Copy),
    from_mark(text!("SPLAT"), FromMark::Splat),
    from_mark(text!("MOVE"), FromMark::Move),
    from_mark(text!("DUPLICATE"), FromMark::Duplicate),
    from_mark(text!("SWAP"), FromMark::Swap),
    choice!("PITCH SHIFT" => Choice::AskShift),
    choice!("OWN CHANNELS" => Choice::OwnChannels),
];

const ENTRY: Menu = menu![
    choice!(REST_KEY.label() => Choice::AskRestKey),
    choice!(TIE_KEY.label() => Choice::AskTieKey),
    Item::dial(HELD_TIES),
    Item::dial(MUTED_KEYS_PLAY),
];

/// Each layout from 1, and on a Mega then each again for every other voicing.
const FORMATS: Range<u8> = range!(match EXTRAS {
    true => Spec::range(1, 16).shown(
        Style::Names,
        text!("16|24|32|48|64|96|MONO 16|MONO 24|MONO 32|MONO 48|MONO 64|MONO 96|DUO 16|DUO 24|DUO 32|DUO 48"),
    ),
    false => Spec::range(1, 5).shown(Style::Names, text!("16|24|32|48|64")),
});
const LAYOUTS: u8 = Layout::Steps96 as u8;
const LENGTHS: Range<u8> = range!(Spec::range(1, 96));
const CHORDS: Range<u8> = range!(Spec::names(
    1 + Chord::COUNT as i16,
    text!(
        "----|3|4|5|7|8|9|10|12|15|16|19|24|-12|-24|MIN|MIN 1|MIN 2|MAJ|MAJ 1|MAJ 2|DOM7|MIN7|MAJ7|DIM7"
    )
));
const TURNS: Range<u8> =
    range!(Spec::names(16, text!("LOOP|1|2|3|4|5|6|7|8|9|12|16|24|32|64|END")));

const FIELDS: Table<Field> =
    table!(Field = [Field::LENGTH, Field::CHANNEL, Field::VELOCITY, Field::FADER]);
const FIELD_RANGES: Table<Range<u8>> = table!(
    Range<u8> = [
        range!(up_to(Field::DEFAULT_LENGTH).shown(Style::HighWord, text!("DFLT"))),
        range!(up_to(Field::DEFAULT_CHANNEL).shown(Style::EndWords, text!("----|DFLT"))),
        range!(Spec::optional(1, 127)),
        range!(up_to(31)),
    ]
);

const TYPES: Range<TrackType> =
    range!(Spec::names(8, text!("NOTE|CC|14 BIT CC|NRPN|RPN|PC|BEND|AFTERTOUCH")));
const CONTROLLERS: Range<U14> = range!(up_to(127));
const WIDE_CONTROLLERS: Range<U14> = range!(up_to(31));
const PARAMETERS: Range<U14> = range!(Spec::range(0, U14::MAX.get() as i16));

const PATTERN_NAMES: Range<u8> = range!(Spec::names(
    20,
    text!(
        "OOOO|O-O-|-O-O|O---|-O--|--O-|---O|OO--|-OO-|--OO|O--O|OOO-|-OOO|O-OO|OO-O|RND|R1/8|R1/4|\
        ---X|XXXX"
    )
));
const PATTERNS: Table<Pattern> = {
    use Pattern::{OneOf, Passes as P, Sometimes};
    table!(
        Pattern = [
            P(15),
            P(5),
            P(10),
            P(1),
            P(2),
            P(4),
            P(8),
            P(3),
            P(6),
            P(12),
            P(9),
            P(7),
            P(14),
            P(13),
            P(11),
            Sometimes(4),
            Sometimes(1),
            Sometimes(2),
            OneOf(8),
            OneOf(15)
        ]
    )
};

const fn up_to(max: u8) -> Spec {
    Spec::range(0, max as i16)
}

pub(super) fn ask_layout(cx: &mut Services<impl Home>) {
    cx.ask(FORMATS, Layout::default().into(), Choice::Layout);
}

impl StepSequencer {
    /// Acts on a menu item or an answer.
    pub(super) fn obey(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::AskSetting => self.ask_setting(answer.get(), cx),
            Choice::Setting => {
                if let Some(field) = FIELDS.get(self.asked.into()) {
                    self.set(field, answer.get(), cx);
                }
            }
            Choice::Load => match answer.get() {
                Some(slot) => cx.load(Record::Slot(slot)),
                None => ask_layout(cx),
            },
            Choice::Layout if EXTRAS => self.begin_format(answer.get::<u8, _>() - 1, cx),
            Choice::Layout => self.begin_empty(answer.get(), cx),
            Choice::AskSave => cx.ask_slot_to_save(SEQUENCE, Choice::Save),
            Choice::Save
            | Choice::Solo
            | Choice::Reset
            | Choice::Transpose
            | Choice::ClockControl
            | Choice::Echo
            | Choice::BypassIn => {
                if EXTRAS {
                    cx.close_menus()
                } else {
                    cx.close_page()
                }
                self.act_on_grid(choice, answer, cx);
            }
            _ if EXTRAS => self.obey_extra(choice, answer, cx),
            _ => {}
        }
    }

    /// Whether an item that toggles is on.
    pub(super) fn is_on(&self, choice: Choice, cx: &Services<impl Home>) -> bool {
        match choice {
            Choice::Solo => self.solo,
            _ if !EXTRAS => false,
            Choice::Transpose => self.get(Field::TRANSPOSABLE) != 0,
            Choice::ClockControl => cx.get(CLOCK_CONTROL),
            Choice::Echo => cx.get(ECHO),
            Choice::BypassIn => cx.bypass() != Bypass::Off,
            Choice::AskPattern => self.takes_turns(),
            Choice::AskRestKey => cx.get(REST_KEY).is_some(),
            Choice::AskTieKey => cx.get(TIE_KEY).is_some(),
            _ => false,
        }
    }

    fn begin_format(&mut self, format: u8, cx: &mut Services<impl Home>) {
        self.begin_empty((format % LAYOUTS + 1).try_into().unwrap_or_default(), cx);
        self.engine
            .sequence_mut()
            .set_voicing(Voicing::try_from(format / LAYOUTS).unwrap_or_default());
    }

    fn ask_setting(&mut self, setting: TrackSetting, cx: &mut Services<impl Home>) {
        let place = setting.into();
        let (Some(field), Some(range)) = (FIELDS.get(place), FIELD_RANGES.get(place)) else {
            return;
        };
        let sequence = self.engine.sequence();
        if !self.has_notes() && setting != TrackSetting::Channel {
            return cx.notify(text!("NOTES ONLY"));
        } else if setting == TrackSetting::Fader && sequence.chord(self.track).is_some() {
            return cx.notify(text!("NOT WITH A CHORD"));
        }
        let is_shared = setting == TrackSetting::Channel && self.takes_turns();
        let value = if is_shared { sequence.get(0, field) } else { self.get(field) };
        self.asked = setting;
        cx.ask_live(range, value, Choice::Setting);
    }

    fn act_on_grid(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Save => self.save(answer.get(), cx),
            Choice::Solo => self.toggle_solo(cx),
            Choice::Reset => {
                self.checkpoint_track(cx);
                self.engine.reset_track(self.track, cx.out());
            }
            _ if !EXTRAS => {}
            Choice::Transpose => self.toggle(Field::TRANSPOSABLE, cx),
            Choice::ClockControl => cx.cycle(CLOCK_CONTROL),
            Choice::Echo => cx.cycle(ECHO),
            _ => cx.toggle_play_along(),
        }
    }

    fn save(&mut self, slot: u8, cx: &mut Services<impl Home>) {
        // Only a simulated Mega can have an Uno's memory.
        if LAPTOP
            && cx.eeprom_size() == EepromSize::Uno
            && self.engine.sequence().as_bytes().iter().skip(BASIC_BYTES).any(|&byte| byte != 0)
        {
            return cx.notify(text!("TOO BIG FOR AN UNO"));
        }
        cx.save_to_slot(slot);
        if EXTRAS && self.engine.sequence().next_slot() == Some(slot) {
            self.cue_next(cx);
        }
    }

    fn obey_extra(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        let (sequence, track) = (self.engine.sequence_mut(), self.track);
        match choice {
            Choice::AskType => cx.ask(TYPES, sequence.track_type(track), Choice::Type),
            Choice::Type => self.ask_number(answer.get(), cx),
            Choice::Number => self.change_type(answer.get(), cx),
            Choice::AskPattern if sequence.voicing() != Voicing::Poly => {
                cx.ask_live(TURNS, sequence.turn(track).index(), Choice::Pattern);
                cx.narrow(0..=Turn::End.index() - u8::from(sequence.first_of_turn(track) == 0));
            }
            Choice::AskPattern => {
                let place = PATTERNS.iter().position(|pattern| pattern == sequence.pattern(track));
                cx.ask_live(PATTERN_NAMES, place.unwrap_or(0) as u8, Choice::Pattern);
            }
            // Only one of these applies.
            Choice::Pattern => {
                sequence.set_turn(track, Turn::from_index(answer.get()));
                sequence.set_pattern(track, PATTERNS.get(answer.get()).unwrap_or(Pattern::ALWAYS));
            }
            Choice::AskRepeats => {
                cx.ask_live(REPEATS, place_of(sequence.repeats(), repeats_at), Choice::Repeats)
            }
            Choice::Repeats => sequence.set_repeats(repeats_at(answer.get())),
            Choice::AskLength => {
                cx.ask_live(LENGTHS, sequence.length(), Choice::Length);
                cx.narrow(sequence.layout().shortest()..=sequence.steps());
            }
            Choice::Length => {
                sequence.set_length(answer.get());
                self.cursor = self.cursor.min(sequence.length() - 1);
            }
            Choice::AskChord | Choice::AskShift
                if sequence.track_type(track) != TrackType::Notes =>
            {
                cx.notify(CANT)
            }
            Choice::AskChord if sequence.get(track, Field::FADER) != Field::UNITY_FADER => {
                cx.notify(text!("NOT WITH A FADER"));
            }
            Choice::AskChord => {
                cx.ask_live(
                    CHORDS,
                    sequence.chord(track).map_or(0, |chord| chord.index() + 1),
                    Choice::Chord,
                );
            }
            Choice::Chord => {
                sequence.set_chord(track, Chord::from_index(answer.get::<u8, _>().wrapping_sub(1)))
            }
            Choice::AskNext => cx.ask_slot(sequence.next_slot(), Choice::Next),
            Choice::Next => {
                sequence.set_next_slot(answer.get());
                self.cue_next(cx);
            }
            Choice::AskRestKey if cx.get(REST_KEY).is_some() => cx.keep(REST_KEY, None),
            Choice::AskRestKey => cx.ask_note(Choice::RestKey),
            Choice::RestKey => cx.keep(REST_KEY, answer.get()),
            Choice::AskTieKey if cx.get(TIE_KEY).is_some() => cx.keep(TIE_KEY, None),
            Choice::AskTieKey => cx.ask_note(Choice::TieKey),
            Choice::TieKey => cx.keep(TIE_KEY, answer.get()),
            _ => {
                cx.close_menus();
                self.obey_edit(choice, answer, cx);
            }
        }
    }

    fn obey_edit(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        let (track, Some(extras)) = (self.track, self.extras()) else { return };
        match choice {
            Choice::Mark => self.set_mark(),
            Choice::FromMark => self.edit_from_mark(answer.get(), cx),
            Choice::AskShift => cx.ask_note(Choice::ShiftFrom),
            Choice::ShiftFrom => {
                extras.shift_from = answer.get();
                cx.ask_note(Choice::ShiftTo);
            }
            Choice::ShiftTo => {
                let semitones = answer.get::<i8, _>() - extras.shift_from.get() as i8;
                self.edit(Edit::Shift(track, semitones), cx);
            }
            Choice::OwnChannels => self.edit(Edit::OwnChannels, cx),
            Choice::Undo => self.undo(cx),
            _ => {}
        }
    }

    fn ask_number(&mut self, new_type: TrackType, cx: &mut Services<impl Home>) {
        if let Some(extras) = self.extras() {
            extras.new_type = new_type;
        }
        let numbers = match new_type {
            TrackType::Controller => CONTROLLERS,
            TrackType::WideController => WIDE_CONTROLLERS,
            TrackType::Nrpn | TrackType::Rpn => PARAMETERS,
            _ => return self.change_type(U14::MIN, cx),
        };
        cx.ask(numbers, self.engine.sequence().number(self.track), Choice::Number);
    }

    fn change_type(&mut self, number: U14, cx: &mut Services<impl Home>) {
        let Some(extras) = self.extras() else { return };
        let new_type = extras.new_type;
        extras.listener.forget();
        self.checkpoint_track(cx);
        self.engine.set_type(self.track, new_type, number, cx.out());
        cx.close_page();
    }
}
