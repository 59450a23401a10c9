//! The sequencer's menus and lists.

use gizmo_apps::sequencer::{BASIC_BYTES, Field, Layout, TrackType};
use gizmo_ui::{Dial, Rom, Table, rom, table, text};
use midi_wire::U14;

use super::{CLOCK_CONTROL, ECHO, PLAY_ALONG, StepSequencer};
use crate::apps::slots;
use crate::context::{Bypass, Context};
use crate::menu::{Item, Items, menu};
use crate::pages::Page;
use crate::settings::{Spec, Style};
use crate::{Board, EXTRAS, EepromSize, options};

/// Codes below this ask for one of [`FIELDS`], and as many again are the replies.
const FIELD_COUNT: u8 = 4;
const FIELD_REPLIES_END: u8 = 2 * FIELD_COUNT;
pub(super) const LOAD: u8 = 8;
pub(super) const LAYOUT: u8 = 9;
const ASK_SAVE: u8 = 10;
const SAVE: u8 = 11;
const SOLO: u8 = 12;
const RESET: u8 = 13;
const TRANSPOSE: u8 = 14;
const TOGGLE_CLOCK_CONTROL: u8 = 15;
const TOGGLE_ECHO: u8 = 16;
const BYPASS_IN: u8 = 17;
const ASK_TYPE: u8 = 18;
const TYPE: u8 = 19;
const NUMBER: u8 = 20;
const ASK_PATTERN: u8 = 21;
const PATTERN: u8 = 22;
const ASK_REPEATS: u8 = 23;
const REPEATS: u8 = 24;
const ASK_NEXT: u8 = 25;
const NEXT: u8 = 26;

pub(super) const MAIN: Items = menu![
    Item::app(text!("SOLO|NO SOLO"), SOLO),
    Item::app(text!("RESET TRACK"), RESET),
    Item::app(options::LENGTH.label, 0),
    Item::app(options::OUT.label, 1),
    Item::app(text!("VELOCITY"), 2),
    Item::app(text!("FADER"), 3),
    #[cfg(feature = "extras")]
    Item::app(text!("TYPE"), ASK_TYPE),
    #[cfg(feature = "extras")]
    Item::app(text!("PATTERN"), ASK_PATTERN),
    #[cfg(feature = "extras")]
    Item::app(text!("TRANSPOSE|NO TRANSPOSE"), TRANSPOSE),
    #[cfg(feature = "extras")]
    Item::app(CLOCK_CONTROL.label, TOGGLE_CLOCK_CONTROL),
    #[cfg(feature = "extras")]
    Item::app(ECHO.label, TOGGLE_ECHO),
    #[cfg(feature = "extras")]
    Item::submenu(text!("PERFORMANCE"), PERFORMANCE),
    Item::app(text!("SAVE"), ASK_SAVE),
    #[cfg(feature = "extras")]
    Item::app(text!("BYPASS IN|NO BYPASS"), BYPASS_IN),
    options::ITEM,
];

const PERFORMANCE: Items = menu![
    Item::dial(PLAY_ALONG),
    Item::app(text!("REPEAT SEQUENCE"), ASK_REPEATS),
    Item::app(text!("NEXT SEQUENCE"), ASK_NEXT),
];

pub(super) const LOAD_FROM: Rom<Spec> = rom!(Spec = slots::loading(text!("S")));
const SAVE_TO: Rom<Spec> = rom!(Spec = slots::saving(text!("S")));
const LAYOUTS: Rom<Spec> = rom!(Spec = Spec::names(5, text!("16|24|32|48|64")));

const FIELDS: Table<Field> =
    table!(Field = [Field::LENGTH, Field::CHANNEL, Field::VELOCITY, Field::FADER]);
const FIELD_RANGES: Table<Rom<Spec>> = table!(
    Rom<Spec> = [
        rom!(Spec = up_to(Field::DEFAULT_LENGTH).shown(Style::HighWord, text!("DFLT"))),
        rom!(Spec = up_to(Field::DEFAULT_CHANNEL).shown(Style::EndWords, text!("----|DFLT"))),
        rom!(Spec = Spec::optional(1, 127)),
        rom!(Spec = up_to(31)),
    ]
);

const TYPES: Rom<Spec> =
    rom!(Spec = Spec::names(8, text!("NOTE|CC|14 BIT CC|NRPN|RPN|PC|BEND|AFTERTOUCH")));
const CONTROLLERS: Rom<Spec> = rom!(Spec = up_to(127));
const WIDE_CONTROLLERS: Rom<Spec> = rom!(Spec = up_to(31));
const PARAMETERS: Rom<Spec> = rom!(Spec = Spec::range(0, U14::MAX.get() as i16));

const PATTERNS: Rom<Spec> = rom!(
    Spec = Spec::names(
        16,
        text!("OOOO|O-O-|-O-O|O---|-O--|--O-|---O|OO--|-OO-|--OO|O--O|OOO-|-OOO|O-OO|OO-O|RND")
    )
);
const PATTERN_BITS: Table<u8> = table!(u8 = [15, 5, 10, 1, 2, 4, 8, 3, 6, 12, 9, 7, 14, 13, 11, 0]);

const REPEAT_NAMES: Rom<Spec> =
    rom!(Spec = Spec::names(16, text!("FOREVER|1|2|3|4|5|6|8|9|12|16|18|24|32|64|128")));
const REPEAT_COUNTS: Table<u8> =
    table!(u8 = [0, 1, 2, 3, 4, 5, 6, 8, 9, 12, 16, 18, 24, 32, 64, 128]);
const NEXT_SLOTS: Rom<Spec> = rom!(Spec = Spec::optional(0, EepromSize::Mega.slots() as i16 - 1));

const fn up_to(max: u8) -> Spec {
    Spec::range(0, max as i16)
}

pub(super) fn ask_layout(cx: &mut Context<impl Board>) {
    cx.ask(LAYOUTS, 0, LAYOUT);
}

fn place_in(table: Table<u8>, value: u8) -> i16 {
    table.iter().position(|entry| entry == value).unwrap_or(0) as i16
}

impl StepSequencer {
    /// Acts on a menu item or a reply.
    pub(super) fn obey(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        match code {
            ..FIELD_REPLIES_END => self.obey_field(code, value as u8, cx),
            LOAD if value == slots::NONE => ask_layout(cx),
            LOAD => cx.load(slots::record(value as u8)),
            LAYOUT => {
                let layout = Layout::from_first_byte(value as u8 + 1).unwrap_or_default();
                self.engine.sequence_mut().reset(layout);
                self.begin(cx);
            }
            ASK_SAVE => slots::ask_where_to_save(SAVE_TO, SAVE, cx),
            SAVE..=BYPASS_IN => {
                cx.close_page();
                self.act_on_grid(code, value as u8, cx);
            }
            _ if EXTRAS => self.obey_extra(code, value, cx),
            _ => {}
        }
    }

    /// Whether an item that toggles is on.
    pub(super) fn is_on(&self, code: u8, cx: &Context<impl Board>) -> bool {
        match code {
            SOLO => self.solo,
            _ if !EXTRAS => false,
            TRANSPOSE => self.get(Field::TRANSPOSABLE) != 0,
            TOGGLE_CLOCK_CONTROL => cx.settings.is_on(CLOCK_CONTROL),
            TOGGLE_ECHO => cx.settings.is_on(ECHO),
            BYPASS_IN => cx.bypass != Bypass::Off,
            _ => false,
        }
    }

    /// Puts a track setting in force while it is dialled, and takes it back if the player leaves.
    pub(super) fn follow_dial(&mut self, cx: &mut Context<impl Board>) {
        let Some(extras) = self.extras() else { return };
        let Some((field, mut value)) = extras.dialling else { return };
        if cx.pages.top() == Page::Dial {
            value = cx.question.dial.value() as u8;
        } else {
            extras.dialling = None;
        }
        self.set(field, value, cx);
    }

    /// Whether the player is saving this sequence, so that the next must not take its place.
    pub(super) fn is_about_to_save(cx: &Context<impl Board>) -> bool {
        cx.memory.holds_document() || (cx.pages.top() == Page::Dial && cx.question.spec == SAVE_TO)
    }

    fn obey_field(&mut self, code: u8, value: u8, cx: &mut Context<impl Board>) {
        let Some(field) = FIELDS.get(code % FIELD_COUNT) else { return };
        let mut dialling = None;
        match FIELD_RANGES.get(code) {
            None => self.set(field, value, cx),
            Some(_) if !self.has_notes() && field != Field::CHANNEL => {
                cx.notify(text!("NOTES ONLY"))
            }
            Some(range) => {
                let old = self.get(field);
                cx.ask(range, old.into(), code + FIELD_COUNT);
                dialling = Some((field, old));
            }
        }
        if let Some(extras) = self.extras() {
            extras.dialling = dialling;
        }
    }

    fn act_on_grid(&mut self, code: u8, value: u8, cx: &mut Context<impl Board>) {
        match code {
            SAVE => self.save(value, cx),
            SOLO => self.toggle_solo(cx),
            RESET => self.engine.reset_track(self.track, &mut cx.output),
            _ if !EXTRAS => {}
            TRANSPOSE => self.toggle(Field::TRANSPOSABLE, cx),
            TOGGLE_CLOCK_CONTROL => cx.cycle(CLOCK_CONTROL.spec),
            TOGGLE_ECHO => cx.cycle(ECHO.spec),
            _ if cx.bypass == Bypass::Off => cx.set_bypass(Bypass::PlayAlong),
            _ => cx.set_bypass(Bypass::Off),
        }
    }

    fn save(&mut self, slot: u8, cx: &mut Context<impl Board>) {
        // Only a simulated Mega can have an Uno's memory.
        if cfg!(feature = "sim")
            && cx.output.board().eeprom_size() == EepromSize::Uno
            && self.engine.sequence().as_bytes().iter().skip(BASIC_BYTES).any(|&byte| byte != 0)
        {
            return cx.notify(text!("TOO BIG FOR AN UNO"));
        }
        slots::save(slot, cx);
        if EXTRAS && self.engine.sequence().next_slot() == Some(slot) {
            self.cue_next(cx);
        }
    }

    fn obey_extra(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        let (sequence, track, byte) = (self.engine.sequence_mut(), self.track, value as u8);
        match code {
            ASK_TYPE => cx.ask(TYPES, sequence.track_type(track) as i16, TYPE),
            TYPE => self.ask_number(byte, cx),
            NUMBER => self.change_type(U14::masked(value as u16), cx),
            ASK_PATTERN => {
                cx.ask(PATTERNS, place_in(PATTERN_BITS, self.get(Field::PATTERN)), PATTERN);
            }
            PATTERN => self.set(Field::PATTERN, PATTERN_BITS.get(byte).unwrap_or(0), cx),
            ASK_REPEATS => {
                cx.ask(REPEAT_NAMES, place_in(REPEAT_COUNTS, sequence.repeats()), REPEATS)
            }
            REPEATS => sequence.set_repeats(REPEAT_COUNTS.get(byte).unwrap_or(0)),
            ASK_NEXT => {
                let next = sequence.next_slot().map_or(slots::NONE, i16::from);
                cx.ask(NEXT_SLOTS, next, NEXT);
                cx.question.dial = Dial::new(slots::NONE, i16::from(cx.slot_count()) - 1, next);
            }
            _ => {
                sequence.set_next_slot(u8::try_from(value).ok());
                self.cue_next(cx);
            }
        }
    }

    fn ask_number(&mut self, new_type: u8, cx: &mut Context<impl Board>) {
        if let Some(extras) = self.extras() {
            extras.new_type = new_type;
        }
        let numbers = match TrackType::from_index(new_type) {
            TrackType::Controller => CONTROLLERS,
            TrackType::WideController => WIDE_CONTROLLERS,
            TrackType::Nrpn | TrackType::Rpn => PARAMETERS,
            _ => return self.change_type(U14::MIN, cx),
        };
        cx.ask(numbers, self.engine.sequence().number(self.track).get() as i16, NUMBER);
    }

    fn change_type(&mut self, number: U14, cx: &mut Context<impl Board>) {
        let Some(extras) = self.extras() else { return };
        let new_type = TrackType::from_index(extras.new_type);
        extras.listener.forget();
        self.engine.set_type(self.track, new_type, number, &mut cx.output);
        cx.close_page();
    }
}
