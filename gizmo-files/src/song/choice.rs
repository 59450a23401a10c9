//! Picks parts by number or by name, and names them in messages.

use std::collections::BTreeSet;

use super::parts::Part;
use crate::problem::{Problem, quoted, shortened};

/// The places in `parts` of all that `wishes` name, in order and each once.
pub fn choose(parts: &[Part], wishes: &[String]) -> Result<Vec<usize>, Problem> {
    let mut chosen = BTreeSet::new();
    for wish in wishes {
        let fitting = fitting(parts, &wish.trim().to_lowercase());
        if fitting.is_empty() {
            let there_are = match parts {
                [] => "the file has no notes".into(),
                _ => format!("the parts are {}", listed(parts)),
            };
            return Err(Problem::new(format!("no part fits {}; {there_are}", quoted(wish))));
        }
        chosen.extend(fitting);
    }
    Ok(chosen.into_iter().collect())
}

fn fitting(parts: &[Part], wish: &str) -> Vec<usize> {
    let those = |fits: &dyn Fn(&Part) -> bool| -> Vec<usize> {
        (0..parts.len()).filter(|&index| fits(&parts[index])).collect()
    };
    let is_in = |name: &str| name.to_lowercase().contains(wish);
    if wish == "all" {
        return those(&|part| !part.is_drums());
    }
    if wish.is_empty() {
        return Vec::new();
    }
    if wish.bytes().all(|byte| byte.is_ascii_digit()) {
        let number = wish.parse().ok().filter(|number| (1..=parts.len()).contains(number));
        return number.map_or_else(|| those(&|part| part.name == wish), |number| vec![number - 1]);
    }
    let named = those(&|part| {
        is_in(&part.name)
            || is_in(&part.named_instrument)
            || part.stated_instrument().is_some_and(is_in)
    });
    // A file with no programs is all pianos, but then "piano" means the track of that name.
    if named.is_empty() { those(&|part| is_in(part.instrument())) } else { named }
}

/// Every part in one line: `1: Lead (Flute, channel 1); 2: Drums (channel 10)`.
pub fn listed(parts: &[Part]) -> String {
    Vec::from_iter((1..).zip(parts).map(|(number, part)| described(number, part))).join("; ")
}

/// One of those.
pub fn described(number: usize, part: &Part) -> String {
    let [name, instrument] = [&part.name, part.instrument()].map(shortened);
    let channel = part.channel.number();
    if name.is_empty() || name == instrument {
        format!("{number}: {instrument} (channel {channel})")
    } else {
        format!("{number}: {name} ({instrument}, channel {channel})")
    }
}
