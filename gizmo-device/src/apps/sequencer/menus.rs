//! The sequencer's menus and lists.

use gizmo_apps::sequencer::{BASIC_BYTES, Field, Layout, TrackType};
use gizmo_shell::prelude::*;
use gizmo_shell::{Bypass, EepromSize, Record};
use gizmo_ui::{Table, table};
use midi_wire::U14;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::{CLOCK_CONTROL, ECHO, PLAY_ALONG, SEQUENCE, StepSequencer};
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
    choice!("PATTERN" => Choice::AskPattern).only_if(EXTRAS),
    choice!("TRANSPOSE|NO TRANSPOSE" => Choice::Transpose).only_if(EXTRAS),
    choice!(CLOCK_CONTROL.label() => Choice::ClockControl).only_if(EXTRAS),
    choice!(ECHO.label() => Choice::Echo).only_if(EXTRAS),
    Item::submenu(text!("PERFORMANCE"), PERFORMANCE).only_if(EXTRAS),
    choice!("SAVE" => Choice::AskSave),
    choice!("BYPASS IN|NO BYPASS" => Choice::BypassIn).only_if(EXTRAS),
    options::ITEM,
];

const PERFORMANCE: Menu = menu![
    Item::dial(PLAY_ALONG),
    choice!("REPEAT SEQUENCE" => Choice::AskRepeats),
    choice!("NEXT SEQUENCE" => Choice::AskNext),
];

const LAYOUTS: Range<Layout> = range!(
    Spec::range(Layout::Steps16 as i16, Layout::Steps64 as i16)
        .shown(Style::Names, text!("16|24|32|48|64"))
);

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

const PATTERNS: Range<u8> = range!(Spec::names(
    16,
    text!("OOOO|O-O-|-O-O|O---|-O--|--O-|---O|OO--|-OO-|--OO|O--O|OOO-|-OOO|O-OO|OO-O|RND")
));
const PATTERN_BITS: Table<u8> = table!(u8 = [15, 5, 10, 1, 2, 4, 8, 3, 6, 12, 9, 7, 14, 13, 11, 0]);

const REPEAT_NAMES: Range<u8> =
    range!(Spec::names(16, text!("FOREVER|1|2|3|4|5|6|8|9|12|16|18|24|32|64|128")));
const REPEAT_COUNTS: Table<u8> =
    table!(u8 = [0, 1, 2, 3, 4, 5, 6, 8, 9, 12, 16, 18, 24, 32, 64, 128]);

const fn up_to(max: u8) -> Spec {
    Spec::range(0, max as i16)
}

pub(super) fn ask_layout(cx: &mut Services<impl Home>) {
    cx.ask(LAYOUTS, Layout::default(), Choice::Layout);
}

fn place_in(table: Table<u8>, value: u8) -> u8 {
    table.iter().position(|entry| entry == value).unwrap_or(0) as u8
}

impl StepSequencer {
    /// Acts on a menu item or an answer.
    pub(super) fn obey(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::AskSetting => self.ask_setting(answer.get(), cx),
            Choice::Setting => {
                self.follow_dial_with(None);
                if let Some(field) = FIELDS.get(self.asked.into()) {
                    self.set(field, answer.get(), cx);
                }
            }
            Choice::Load => match answer.get() {
                Some(slot) => cx.load(Record::Slot(slot)),
                None => ask_layout(cx),
            },
            Choice::Layout => self.begin_empty(answer.get(), cx),
            Choice::AskSave => cx.ask_slot_to_save(SEQUENCE, Choice::Save),
            Choice::Save
            | Choice::Solo
            | Choice::Reset
            | Choice::Transpose
            | Choice::ClockControl
            | Choice::Echo
            | Choice::BypassIn => {
                cx.close_page();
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
            _ => false,
        }
    }

    /// Puts a track setting in force while it is dialled, and takes it back if the player leaves.
    pub(super) fn follow_dial(&mut self, cx: &mut Services<impl Home>) {
        let Some((field, old)) = self.extras().and_then(|extras| extras.dialling) else { return };
        if cx.dialled().is_none() {
            self.follow_dial_with(None);
        }
        self.set(field, cx.dialled().map_or(old, Answer::get), cx);
    }

    fn follow_dial_with(&mut self, dialling: Option<(Field, u8)>) {
        if let Some(extras) = self.extras() {
            extras.dialling = dialling;
        }
    }

    fn ask_setting(&mut self, setting: TrackSetting, cx: &mut Services<impl Home>) {
        let place = setting.into();
        let (Some(field), Some(range)) = (FIELDS.get(place), FIELD_RANGES.get(place)) else {
            return;
        };
        if self.has_notes() || setting == TrackSetting::Channel {
            let old = self.get(field);
            self.asked = setting;
            cx.ask(range, old, Choice::Setting);
            self.follow_dial_with(Some((field, old)));
        } else {
            cx.notify(text!("NOTES ONLY"));
        }
    }

    fn act_on_grid(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Save => self.save(answer.get(), cx),
            Choice::Solo => self.toggle_solo(cx),
            Choice::Reset => self.engine.reset_track(self.track, cx.out()),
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
            Choice::AskPattern => {
                cx.ask(PATTERNS, place_in(PATTERN_BITS, self.get(Field::PATTERN)), Choice::Pattern);
            }
            Choice::Pattern => {
                self.set(Field::PATTERN, PATTERN_BITS.get(answer.get()).unwrap_or(0), cx)
            }
            Choice::AskRepeats => {
                cx.ask(REPEAT_NAMES, place_in(REPEAT_COUNTS, sequence.repeats()), Choice::Repeats);
            }
            Choice::Repeats => sequence.set_repeats(REPEAT_COUNTS.get(answer.get()).unwrap_or(0)),
            Choice::AskNext => cx.ask_slot(sequence.next_slot(), Choice::Next),
            Choice::Next => {
                sequence.set_next_slot(answer.get());
                self.cue_next(cx);
            }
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
        self.engine.set_type(self.track, new_type, number, cx.out());
        cx.close_page();
    }
}
