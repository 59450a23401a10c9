//! The effects that send controls.

use gizmo_apps::effects::lfo::{self, Lfo, Shape};
use gizmo_apps::effects::map::{self, Destination, Map, Source};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Part;
use gizmo_ui::{Table, table};
use midi_wire::U14;

use crate::apps::effects::{Effect, Names, Number, Timing, show};
use crate::areas;

const SOURCES: Spec = Spec::names(5, text!("OFF|CC|BEND|AFTERTOUCH|VELOCITY"));
const DESTINATIONS: Spec = Spec::names(6, text!("OFF|CC|CC14|NRPN|BEND|AFTERTOUCH"));

settings! { MAP_KEYS:
    [areas::MAP]
    /// The control that the first rule takes
    FROM_1("map1.from", "FROM"): Source = SOURCES;
    /// Its CC
    FROM_NUMBER_1("map1.from-number", "FROM NUMBER"): U7 = Spec::range(0, 127);
    /// What it is sent as; off drops it
    TO_1("map1.to", "TO"): Destination = DESTINATIONS;
    /// The NRPN, or the CC: up to 119, and for cc14 up to 31
    TO_NUMBER_1("map1.to-number", "TO NUMBER"): U14 = Spec::range(0, 16383);
    /// What its lowest value becomes
    LOW_1("map1.low", "LOW"): U7 = Spec::range(0, 127);
    /// What its highest becomes
    HIGH_1("map1.high", "HIGH"): U7 = Spec::range(0, 127).default(127);
    /// The control that the second rule takes
    FROM_2("map2.from", "FROM"): Source = SOURCES;
    /// Its CC
    FROM_NUMBER_2("map2.from-number", "FROM NUMBER"): U7 = Spec::range(0, 127);
    /// What it is sent as; off drops it
    TO_2("map2.to", "TO"): Destination = DESTINATIONS;
    /// The NRPN, or the CC: up to 119, and for cc14 up to 31
    TO_NUMBER_2("map2.to-number", "TO NUMBER"): U14 = Spec::range(0, 16383);
    /// What its lowest value becomes
    LOW_2("map2.low", "LOW"): U7 = Spec::range(0, 127);
    /// What its highest becomes
    HIGH_2("map2.high", "HIGH"): U7 = Spec::range(0, 127).default(127);
}

impl Effect for Map {
    const NUMBER: Number = Number::ours(8);
    const NAMES: Names = crate::names!("map", "MAP", "M");
    const KEYS: &[Key] = MAP_KEYS;
    const TIMING: Timing = Timing::Nothing;
    const MENU: Menu = menu![
        Item::submenu(
            text!("RULE 1"),
            menu![
                Item::dial(FROM_1),
                Item::dial(FROM_NUMBER_1),
                Item::dial(TO_1),
                Item::dial(TO_NUMBER_1),
                Item::dial(LOW_1),
                Item::dial(HIGH_1)
            ]
        ),
        Item::submenu(
            text!("RULE 2"),
            menu![
                Item::dial(FROM_2),
                Item::dial(FROM_NUMBER_2),
                Item::dial(TO_2),
                Item::dial(TO_NUMBER_2),
                Item::dial(LOW_2),
                Item::dial(HIGH_2)
            ]
        )
    ];

    fn new(_: u8, _: u16) -> Self {
        Self::new()
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = map::Settings::default();
        let rules = [
            (FROM_1, FROM_NUMBER_1, TO_1, TO_NUMBER_1, LOW_1, HIGH_1),
            (FROM_2, FROM_NUMBER_2, TO_2, TO_NUMBER_2, LOW_2, HIGH_2),
        ];
        for (rule, (from, from_number, to, to_number, low, high)) in own.rules.iter_mut().zip(rules)
        {
            (rule.from, rule.from_number) = (settings.get(from), settings.get(from_number));
            (rule.to, rule.to_number) = (settings.get(to), settings.get(to_number));
            (rule.low, rule.high) = (settings.get(low), settings.get(high));
        }
        self.configure(own);
    }
}

/// In pulses.
const PERIODS: Table<u16> =
    table!(u16 = [1, 2, 3, 4, 6, 8, 12, 16, 18, 24, 32, 36, 48, 64, 72, 96, 144, 192, 288, 384]);

settings! { LFO_KEYS:
    [areas::LFO]
    /// The CC that the LFO sends
    LFO_CC("lfo.cc", "CC"): U7 = Spec::range(0, 119).default(1);
    /// Its wave
    LFO_SHAPE("lfo.shape", "SHAPE"): Shape = Spec::names(5, text!("SINE|TRIANGLE|RAMP|SQUARE|RANDOM"));
    /// The length of one wave
    LFO_PERIOD("lfo.period", "PERIOD"): u8 = Spec::names(
        PERIODS.len() as i16,
        text!(
            "1/64T|1/32T|1/32|1/16T|1/16|1/8T|1/8|1/4T|1/8.|1/4|1/2T|1/4.|1/2|1/1T|1/2.|1/1|1/1.|\
            2/1|3/1|4/1"
        ),
    )
    .default(15);
    /// How far it goes from the centre, either way
    LFO_DEPTH("lfo.depth", "DEPTH"): U7 = Spec::range(0, 127).default(63);
    /// The centre
    LFO_CENTER("lfo.center", "CENTER"): U7 = Spec::range(0, 127).default(64);
    /// Whether each key begins a wave
    LFO_RESETS("lfo.reset", "RESET"): bool = Spec::names(2, text!("NEVER|KEY"));
}

impl Effect for Lfo {
    const NUMBER: Number = Number::ours(9);
    const NAMES: Names = crate::names!("lfo", "LFO", "O");
    const KEYS: &[Key] = LFO_KEYS;
    const TIMING: Timing = Timing::Pulses;
    const POTS: Option<[Part; 2]> = Some([LFO_PERIOD.part(), LFO_DEPTH.part()]);
    const MENU: Menu = menu![
        Item::dial(LFO_CC),
        Item::dial(LFO_SHAPE),
        Item::dial(LFO_PERIOD),
        Item::dial(LFO_DEPTH),
        Item::dial(LFO_CENTER),
        Item::dial(LFO_RESETS),
        show(Lfo::NUMBER)
    ];

    fn new(_: u8, seed: u16) -> Self {
        Self::new(seed)
    }

    fn configure(&mut self, settings: &Settings) {
        let mut own = lfo::Settings::default();
        own.channel = options::out_channel(settings);
        own.controller = settings.get(LFO_CC);
        own.shape = settings.get(LFO_SHAPE);
        own.pulses = PERIODS.get(settings.get(LFO_PERIOD)).unwrap_or(own.pulses);
        own.depth = settings.get(LFO_DEPTH);
        own.center = settings.get(LFO_CENTER);
        own.restarts = settings.get(LFO_RESETS);
        self.configure(own);
    }

    fn draw(&self, frame: &mut Frame) {
        let value = self.value().unwrap_or(self.settings().center).get();
        frame.number(value.into());
        frame.bar(0, 6, Frame::WIDTH, value / 8 + 1);
    }

    fn is_ringing(&self) -> bool {
        false
    }
}
