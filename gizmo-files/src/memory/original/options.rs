//! The options: a packed struct, of which the Uno's has only some fields.

use std::ops::RangeInclusive;

use gizmo_device::image::Image;
use gizmo_device::{EepromSize, catalog};

use self::Code::{
    Button, ByteOr, Chord, ClickVelocity, Listed, Offset, Opposite, Signed, Wide, Words,
};
use super::Conversion;
use crate::problem::Problem;

/// How an option is stored.
enum Code {
    /// A byte, to which this is added.
    Offset(RangeInclusive<u8>, u8),
    /// A byte that is a number in the range, or stands for one of the words.
    ByteOr(RangeInclusive<u8>, &'static [(u8, &'static str)]),
    /// A byte that is a place among the first so many of the key's words.
    Listed(u8),
    /// A byte that is a place among these.
    Words(&'static [&'static str]),
    /// A switch that is on where ours is off.
    Opposite,
    Signed(RangeInclusive<i8>),
    /// Two bytes, the low one first.
    Wide(RangeInclusive<u16>),
    /// A value of the Controller's button that has this key for its type.
    Button(&'static str),
    /// 0 until a click has been chosen.
    ClickVelocity,
    /// Eight keys, and then how many of them count.
    Chord,
}

const fn byte(range: RangeInclusive<u8>) -> Code {
    Offset(range, 0)
}

const SWITCH: Code = Listed(2);
const CHANNEL: Code = ByteOr(1..=16, &[(0, "off")]);
const KEY: Code = ByteOr(1..=127, &[(0, "off"), (255, "off")]);
const TYPE: Code = Listed(9);
const NUMBER: Code = Wide(0..=16383);
const LEVEL: Code = byte(0..=127);
const STAGE: Code = ByteOr(0..=254, &[(255, "off")]);

/// The types that come after these are the Mega's alone.
const UNO_TYPES: u8 = 5;
const HIGHEST_CC: u16 = 119;

/// Our key, the offset on a Mega and on an Uno, and the encoding. A button's values come after its
/// type, on which their meaning depends.
#[rustfmt::skip]
const OPTIONS: &[(&str, usize, Option<usize>, Code)] = &[
    ("tempo", 0, Some(0), Wide(1..=999)),
    ("brightness", 22, Some(18), Offset(0..=15, 1)),
    ("clock", 23, Some(19), Listed(5)),
    ("speed", 24, Some(20), Listed(16)),
    ("swing", 25, Some(21), byte(0..=99)),
    ("in", 26, Some(22), ByteOr(1..=16, &[(0, "off"), (17, "omni")])),
    ("out", 27, Some(23), CHANNEL),
    ("control", 28, Some(24), CHANNEL),
    ("length", 58, Some(29), byte(0..=100)),
    ("click", 62, Some(33), ByteOr(0..=127, &[(128, "off")])),
    ("click.velocity", 63, Some(34), ClickVelocity),
    ("divide", 64, None, ByteOr(2..=16, &[(1, "off")])),
    ("cv", 65, None, Listed(3)),
    ("menu-delay", 66, None, Listed(11)),
    ("transpose", 67, None, Signed(-60..=60)),
    ("volume", 68, None, Listed(7)),

    ("arp.octaves", 59, Some(30), byte(0..=6)),
    ("arp.velocity", 60, Some(31), ByteOr(0..=127, &[(128, "free")])),
    ("arp.latch", 61, Some(32), SWITCH),
    ("sequencer.echo", 89, None, Opposite),
    ("sequencer.clock-control", 90, None, SWITCH),
    ("sequencer.play-along", 91, None, ByteOr(1..=16, &[(0, "out"), (17, "transpose")])),
    ("recorder.repeat", 92, None, SWITCH),
    ("gauge.raw", 93, None, SWITCH),

    ("controller.left.type", 29, Some(25), TYPE),
    ("controller.right.type", 30, Some(26), TYPE),
    ("controller.middle.type", 31, Some(27), TYPE),
    ("controller.select.type", 32, Some(28), TYPE),
    ("controller.left.number", 2, Some(2), NUMBER),
    ("controller.right.number", 4, Some(4), NUMBER),
    ("controller.middle.number", 6, Some(6), NUMBER),
    ("controller.select.number", 8, Some(8), NUMBER),
    ("controller.middle.first", 10, Some(10), Button("controller.middle.type")),
    ("controller.middle.second", 12, Some(12), Button("controller.middle.type")),
    ("controller.select.first", 14, Some(14), Button("controller.select.type")),
    ("controller.select.second", 16, Some(16), Button("controller.select.type")),

    ("wave.value1", 33, None, LEVEL), ("wave.length1", 34, None, STAGE),
    ("wave.value2", 35, None, LEVEL), ("wave.length2", 36, None, STAGE),
    ("wave.value3", 37, None, LEVEL), ("wave.length3", 38, None, STAGE),
    ("wave.value4", 39, None, LEVEL), ("wave.length4", 40, None, STAGE),
    ("wave.value5", 41, None, LEVEL), ("wave.length5", 42, None, STAGE),
    ("wave.value6", 43, None, LEVEL), ("wave.length6", 44, None, STAGE),
    ("wave.value7", 45, None, LEVEL), ("wave.length7", 46, None, STAGE),
    ("wave.value8", 47, None, LEVEL), ("wave.length8", 48, None, STAGE),
    ("wave.mode", 49, None, Listed(4)),
    ("wave.sync", 50, None, SWITCH),
    ("wave.type", 51, None, TYPE),
    ("wave.number", 18, None, NUMBER),
    ("random.mode", 52, None, Listed(8)),
    ("random.range", 53, None, byte(1..=127)),
    ("random.length", 54, None, ByteOr(0..=254, &[(255, "high")])),
    ("random.initial", 55, None, LEVEL),
    ("random.sync", 56, None, SWITCH),
    ("random.type", 57, None, TYPE),
    ("random.number", 20, None, NUMBER),

    ("split.mode", 69, None, Listed(3)),
    ("split.channel", 70, None, byte(1..=16)),
    ("split.a", 71, None, byte(0..=127)),
    ("split.b", 72, None, ByteOr(0..=127, &[(128, "off")])),
    ("thru.extra", 73, None, ByteOr(1..=31, &[(0, "off")])),
    ("thru.distribute", 74, None, ByteOr(1..=15, &[(0, "off")])),
    ("thru.chord", 75, None, Chord),
    ("thru.debounce", 84, None, ByteOr(1..=255, &[(0, "off")])),
    ("thru.merge", 85, None, CHANNEL),
    ("thru.block", 86, None, SWITCH),
    ("measure.beats", 87, None, byte(1..=16)),
    ("measure.bars", 88, None, byte(1..=32)),
];

/// What version 11 stores in another way.
#[rustfmt::skip]
const RECODED: &[(&str, Code)] = &[
    ("clock", Words(&["use", "consume", "ignore", "generate", "merge", "block"])),
    ("speed", Words(&[
        "1/64t", "1/32t", "1/32", "1/16t", "1/16", "1/8t", "1/8", "1/4t", "1/8.", "1/4", "1/4.", "1/2", "1/2.",
        "1/1", "1/1.", "2/1",
    ])),
    ("wave.mode", Words(&["gated", "faded", "triggered", "looped", "free"])),
    ("thru.merge", ByteOr(1..=16, &[(0, "off"), (17, "omni")])),
    ("sequencer.play-along",
        ByteOr(1..=16, &[(0, "out"), (17, "transpose"), (18, "transpose-and-play"), (255, "record")])),
];

/// Its further options. One that makes no sense keeps its default, and does not make the memory foreign.
#[rustfmt::skip]
const FURTHER: &[(&str, usize, Code)] = &[
    ("menu-delay", 39, ByteOr(0..=0, &[
        (1, "1/8"), (2, "1/4"), (3, "1/3"), (4, "1/2"), (8, "1"), (16, "2"), (24, "3"), (32, "4"), (64, "8"),
    ])),
    ("auto-return", 40, CHANNEL),
    ("route", 41, CHANNEL),
    ("arp.keyboard", 76, ByteOr(1..=16, &[(0, "out"), (17, "transpose")])),
    ("arp.arm-clock", 77, SWITCH),
    ("sequencer.stop", 101, SWITCH),
    ("sequencer.rest-note", 102, KEY),
    ("sequencer.tie-note", 103, KEY),
    ("drums.keyboard", 105, ByteOr(1..=16, &[(0, "out"), (17, "pick"), (255, "enter")])),
    ("drums.velocity", 107, Offset(0..=7, 1)),
    ("drums.stop", 108, SWITCH),
    ("drums.middle", 109, SWITCH),
    ("drums.both", 110, SWITCH),
    ("drums.randomize", 111, ByteOr(1..=100, &[(0, "off")])),
    ("drums.curve", 112, SWITCH),
    ("drums.center", 114, byte(0..=120)),
    ("recorder.play-along", 115, ByteOr(1..=16, &[(0, "out")])),
];
/// What it always does, and is a choice here.
const HABITS: [(&str, &str); 4] = [
    ("sequencer.schedule", "on"),
    ("sequencer.right-pot", "fader"),
    ("sequencer.held-ties", "on"),
    ("sequencer.muted-keys", "play"),
];
const EXTRA_POTS: RangeInclusive<usize> = 71..=72;

/// Where version 11 has what version 5 has on a Mega.
const fn moved(offset: usize) -> Option<usize> {
    Some(match offset {
        ..=21 => offset,
        22..=28 => offset + 4,
        29..=57 => offset + 13,
        58 => 33,
        59..=61 => offset + 14,
        62..=64 => offset - 28,
        67 | 68 => offset - 30,
        69..=91 => offset + 9,
        93 => 116,
        _ => return None,
    })
}

fn convert_further(options: &[u8], conversion: &mut Conversion, image: &mut Image) {
    for &(key, offset, ref code) in FURTHER {
        let value = decode(key, code, &options[offset..], image);
        if value.is_none_or(|value| image.set(key, &value).is_err()) {
            conversion.warn(format!(
                "{key} keeps its default, as {} has no meaning here",
                options[offset]
            ));
        }
    }
    HABITS.into_iter().for_each(|(key, value)| _ = image.set(key, value));
    if options[EXTRA_POTS].iter().any(|&kind| kind != 0) {
        conversion.warn("the Controller's two extra pots are left out".into());
    }
}

/// Copies the options that begin at `start` into `image`.
pub(super) fn convert(
    memory: &[u8],
    start: usize,
    conversion: &mut Conversion,
    image: &mut Image,
) -> Result<(), Problem> {
    let mut unused = Vec::new();
    for &(key, on_mega, on_uno, ref code) in OPTIONS {
        let recoded = RECODED.iter().find(|recoded| conversion.is_later() && recoded.0 == key);
        let code = recoded.map_or(code, |recoded| &recoded.1);
        let offset = match conversion.is_from_mega() {
            true if conversion.is_later() => moved(on_mega),
            true => Some(on_mega),
            false => on_uno,
        };
        let Some(address) = offset.map(|offset| start + offset) else { continue };
        let bytes = &memory[address..];
        let is_megas_type = key.ends_with(".type") && bytes[0] >= UNO_TYPES;
        let value = decode(key, code, bytes, image)
            .filter(|_| conversion.is_from_mega() || !is_megas_type)
            .ok_or_else(|| {
                conversion.unrecognised(address, &format!("its {key} is out of range"))
            })?;

        if image.get(key).is_ok_and(|default| default == value) {
            continue;
        } else if conversion.to == EepromSize::Uno && (on_uno.is_none() || is_megas_type) {
            unused.push(format!("{key}={value}"));
        } else if let Err(error) = image.set(key, &value) {
            conversion.warn(format!("an option keeps its default: {error}"));
        } else if is_channel_mode(key, &value, image) {
            let why = format!("a CC here is 0-{HIGHEST_CC}");
            conversion.warn(format!("{key} is {value}, but {why}; choose another"));
        }
    }
    if !unused.is_empty() {
        conversion.warn(format!("an Uno does without {}", unused.join(", ")));
    }
    if conversion.is_later() && conversion.to == EepromSize::Mega {
        convert_further(&memory[start..], conversion, image);
    }
    Ok(())
}

/// The value as [`Image::set`] takes it, unless it is out of the original's range.
fn decode(key: &str, code: &Code, bytes: &[u8], image: &Image) -> Option<String> {
    let (byte, wide) = (bytes[0], u16::from_le_bytes([bytes[0], bytes[1]]));
    match code {
        Offset(range, added) => range.contains(&byte).then(|| (byte + added).to_string()),
        ByteOr(range, _) if range.contains(&byte) => Some(byte.to_string()),
        ByteOr(_, words) => words.iter().find(|word| word.0 == byte).map(|word| word.1.into()),
        Listed(count) if byte < *count => {
            catalog::key(key).ok()?.words().into_iter().nth(byte.into())
        }
        Listed(_) => None,
        Words(words) => words.get(usize::from(byte)).map(|&word| word.into()),
        Opposite => ["on", "off"].get(usize::from(byte)).map(|&word| word.into()),
        Signed(range) => range.contains(&(byte as i8)).then(|| (byte as i8).to_string()),
        Wide(range) => range.contains(&wide).then(|| wide.to_string()),
        Button(kind) => match (wide, image.get(kind).ok()? == "bend") {
            (1..=16384, true) => Some((i32::from(wide) - 8193).to_string()),
            (1..=129, false) => Some((wide - 1).to_string()),
            // None, or a bend that was left behind when the type changed.
            (..=16384, _) => Some("off".into()),
            _ => None,
        },
        ClickVelocity if byte == 0 => image.get(key).ok(),
        ClickVelocity => (byte <= 127).then(|| byte.to_string()),
        Chord => match bytes[..8].get(..bytes[8].into())? {
            [] => Some("off".into()),
            keys if keys.iter().any(|&key| key > 127) => None,
            keys => Some(keys.iter().map(u8::to_string).collect::<Vec<_>>().join(",")),
        },
    }
}

/// The original let a control send the channel mode messages, such as All Notes Off.
fn is_channel_mode(key: &str, value: &str, image: &Image) -> bool {
    key.strip_suffix("number").is_some_and(|control| {
        image.get(&format!("{control}type")).is_ok_and(|kind| kind == "cc")
            && value.parse().is_ok_and(|number: u16| number > HIGHEST_CC)
    })
}
