//! Guesses at what a mistyped word was meant to be.

use crate::problem::quoted;

/// Says that `typed` is no known `thing`, with the nearest of `choices` and then all of them.
pub fn unknown(thing: &str, typed: &str, choices: &[&str]) -> String {
    let hint = did_you_mean(typed, choices.iter().copied());
    format!("unknown {thing} {}{hint}; use {}", quoted(typed), or_list(choices))
}

/// ` (did you mean 'x'?)`, or nothing if no choice is near.
pub fn did_you_mean<'a>(typed: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    nearest(typed, choices).map(|word| format!(" (did you mean '{word}'?)")).unwrap_or_default()
}

fn nearest<'a>(typed: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.chars().take(64).flat_map(char::to_lowercase).collect();
    let is_part = |part: &str, whole: &str| {
        part.len() >= 3 && (whole.starts_with(part) || whole.ends_with(part))
    };
    choices
        .into_iter()
        .map(|choice| (strsim::osa_distance(&typed, choice), choice))
        .filter(|&(slips, choice)| {
            slips <= typed.chars().count().max(choice.len()) / 3
                || is_part(&typed, choice)
                || is_part(choice, &typed)
        })
        .min_by_key(|&(slips, _)| slips)
        .map(|(_, choice)| choice)
}

/// `a, b or c`.
pub(crate) fn or_list(choices: &[&str]) -> String {
    match choices {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => choices.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_short_forms_find_their_word() {
        let choices = ["tempo", "transpose", "arp", "arp.pattern", "up-down", "in"];
        for (typed, meant) in [
            ("tmepo", Some("tempo")),
            ("TEMP", Some("tempo")),
            ("pattern", Some("arp.pattern")),
            ("arpeggiator", Some("arp")),
            ("updown", Some("up-down")),
            ("banana", None),
            ("x", None),
            ("テンポです", None),
        ] {
            assert_eq!(nearest(typed, choices), meant, "{typed}");
        }
    }

    #[test]
    fn the_message_lists_the_choices() {
        assert_eq!(
            unknown("pot", "lef", &["left", "right"]),
            "unknown pot 'lef' (did you mean 'left'?); use left or right"
        );
    }
}
