//! The applications and settings by name, for a command line.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use crate::edition::Edition;
use crate::options;
use crate::output::Rack;
use crate::settings::{self, FIRST_NRPN, Part, Settings, Spec, Spelling};

/// An edition's applications, in the order of the root menu.
pub fn apps<E: Edition>() -> impl Iterator<Item = &'static str> + Clone {
    E::APPS.iter().map(|app| app.name)
}

/// An edition's settings: the options, then each application's, then the effects'.
pub fn keys<E: Edition>() -> impl Iterator<Item = Key> + Clone {
    let (apps, effects) = (E::APPS.iter().map(|app| app.keys), E::Rack::KEYS.iter().copied());
    let declared = [options::KEYS].into_iter().chain(apps).chain(effects).flatten();
    declared.filter(|key| !key.name.is_empty()).map(Key)
}

/// The setting of this name, in any letter case.
///
/// # Errors
/// [`SettingError::UnknownKey`].
pub fn key<E: Edition>(name: &str) -> Result<Key, SettingError> {
    let found = keys::<E>().find(|key| key.name().eq_ignore_ascii_case(name));
    found.ok_or_else(|| SettingError::UnknownKey { key: name.into() })
}

/// The key that a setting has, or is a part of.
pub(crate) fn key_of<E: Edition>(spec: gizmo_ui::Rom<Spec>) -> Option<Key> {
    keys::<E>().find(|key| key.0.covers(spec))
}

/// A setting could not be changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingError {
    /// No setting has this name.
    UnknownKey {
        /// The name given.
        key: String,
    },
    /// The setting does not take this value.
    BadValue {
        /// The setting.
        key: Key,
        /// The value given.
        value: String,
    },
}

impl fmt::Display for SettingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownKey { key } => write!(f, "there is no setting {key:?}"),
            Self::BadValue { key, value } => {
                write!(f, "{} can't be {value:?}; it takes {}", key.name(), key.values())
            }
        }
    }
}

impl core::error::Error for SettingError {}

/// One setting.
#[derive(Clone, Copy, Debug)]
pub struct Key(&'static settings::Key);

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Key {}

impl Key {
    /// Its name, such as `arp.octaves`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What it does, in a line.
    pub fn help(self) -> &'static str {
        self.0.help.trim()
    }

    /// The values that it takes, such as `off, 1-16, omni`.
    pub fn values(self) -> String {
        let spec = self.0.spec();
        if spec.is_set() {
            let words = self.words();
            let is_numbers = words.iter().all(|word| word.parse::<u8>().is_ok());
            let members = if is_numbers { format!("1-{}", words.len()) } else { words.join(", ") };
            return format!("off, or any with commas of: {members}");
        }
        let first = self.word_or_alias(spec.min);
        let from_top = (spec.min + 1..=spec.max).rev().map_while(|value| self.word_or_alias(value));
        let last = Vec::from_iter(Vec::from_iter(from_top).into_iter().rev());
        let (low, high) = (spec.min + i16::from(first.is_some()), spec.max - last.len() as i16);
        let mut values = match self.word(low) {
            Some(_) => self.words(),
            None => {
                let numbers =
                    if low < 0 { format!("{low} to {high}") } else { format!("{low}-{high}") };
                first.into_iter().chain([numbers]).chain(last).collect()
            }
        };
        if let Some(millis) = self.0.millis().map(|part| part.0.get()) {
            values.push(format!("{}ms-{}ms", millis.min + 1, millis.max));
        }
        if self.is_list() {
            let none = values.remove(0);
            let most = self.0.parts.len();
            return format!("{none}, or up to {most} with commas of: {}", values.join(", "));
        }
        values.join(", ")
    }

    /// Those of its values that are words.
    pub fn words(self) -> Vec<String> {
        let spec = self.0.spec();
        (spec.min..=spec.last()).filter_map(|value| self.word(value)).collect()
    }

    /// Each of its values in order, unless it takes several at once or a time.
    pub fn choices(self) -> Option<impl Iterator<Item = String>> {
        let spec = self.0.spec();
        let spelled = move |value| match self.0.spelling(value) {
            Spelling::Number(number) => Some(number.to_string()),
            _ => self.word(value),
        };
        (self.0.parts.len() == 1 && !spec.is_set())
            .then(|| (spec.min..=spec.last()).filter_map(spelled))
    }

    /// Its value from the factory.
    pub fn default_value(self) -> String {
        self.value_in(&Settings::new())
    }

    /// The NRPN of each of its parts, on the Control channel.
    pub fn nrpns(self) -> Vec<u16> {
        self.0.parts.iter().map(|part| FIRST_NRPN + part.0.get().offset).collect()
    }

    pub(crate) fn value_in(self, settings: &Settings) -> String {
        self.0.value_in(settings).to_string()
    }

    /// Each of its parts with the value that `text` gives it.
    pub(crate) fn parse(self, text: &str) -> Result<Vec<(Part, i16)>, SettingError> {
        let refusal = || SettingError::BadValue { key: self, value: text.into() };
        if let Some(millis) = self.0.millis() {
            return self.parse_duration(&text.trim().to_lowercase(), millis).ok_or_else(refusal);
        }
        if self.0.spec().is_set() {
            return Ok(vec![(self.0.parts[0], self.parse_set(text.trim()).ok_or_else(refusal)?)]);
        }
        let items = if self.is_list() { text.split(',').collect() } else { vec![text] };
        let values: Option<Vec<_>> =
            items.into_iter().map(|item| self.parse_one(item.trim())).collect();
        let values = values.filter(|values| values.len() <= self.0.parts.len());
        let values = values.ok_or_else(refusal)?;
        let padded = values.into_iter().chain(core::iter::repeat(self.0.spec().min));
        Ok(self.0.parts.iter().copied().zip(padded).collect())
    }

    fn parse_set(self, text: &str) -> Option<i16> {
        if ["off", "none"].iter().any(|none| text.eq_ignore_ascii_case(none)) {
            return Some(0);
        }
        let mut members = text.split(',').map(|member| self.parse_one(member.trim()));
        members.try_fold(0, |set, place| Some(set | 1 << place?))
    }

    fn parse_duration(self, text: &str, millis: Part) -> Option<Vec<(Part, i16)>> {
        let Spec { min: unused, max, .. } = millis.0.get();
        let Some(number) = text.strip_suffix("ms") else {
            return Some(vec![(self.0.parts[0], self.parse_one(text)?), (millis, unused)]);
        };
        let value =
            number.trim().parse().ok().filter(|value| (unused + 1..=max).contains(value))?;
        Some(vec![(millis, value)])
    }

    fn parse_one(self, text: &str) -> Option<i16> {
        let spec = self.0.spec();
        let text = if text.eq_ignore_ascii_case("none") { "off" } else { text };
        let is_named = |&value: &i16| {
            let spellings = self.spellings(value);
            spellings.is_some_and(|all| all.split('=').any(|word| word.eq_ignore_ascii_case(text)))
        };
        let is_number = |&value: &i16| {
            (spec.min..=spec.max).contains(&value)
                && matches!(self.0.spelling(value), Spelling::Number(_))
        };
        // The display's word comes last, since it may look like a number or another value's name.
        let is_shown = |&value: &i16| {
            let shown = spec.word_index(value).map(|index| spec.words.item(index).to_string());
            shown.is_some_and(|shown| shown.eq_ignore_ascii_case(text))
        };
        let values = || spec.min..=spec.last();
        let is_word = !text.bytes().all(|byte| byte.is_ascii_digit());
        (values().find(is_named))
            .or_else(|| text.parse().ok().filter(is_number))
            .or_else(|| values().find(|value| is_word && is_shown(value)))
    }

    fn word(self, value: i16) -> Option<String> {
        self.spellings(value)?.split('=').next().map(String::from)
    }

    /// Such as `off (or 0)`.
    fn word_or_alias(self, value: i16) -> Option<String> {
        let spellings = self.spellings(value)?;
        let Some((word, aliases)) = spellings.split_once('=') else { return Some(spellings) };
        Some(format!("{word} (or {})", aliases.replace('=', " or ")))
    }

    /// A value's word, and any others that are taken for it, with `=` between.
    fn spellings(self, value: i16) -> Option<String> {
        match self.0.spelling(value) {
            Spelling::Words(words) => Some(words.into()),
            shown @ Spelling::Shown(_) => Some(shown.to_string()),
            Spelling::Number(_) | Spelling::Unused => None,
        }
    }

    fn is_list(self) -> bool {
        self.0.parts.len() > 1 && self.0.millis().is_none()
    }
}
