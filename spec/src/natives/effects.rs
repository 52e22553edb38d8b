//! What a call of a native may do. Every compile asks, so these lists are cut out of the file when
//! purview is built, and not parsed when it runs.

use std::cmp::Reverse;
use std::sync::LazyLock;

use serde::Deserialize;

/// `natives.toml` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Effect {
    Calculates,
    ReadsTable,
    WritesTable,
    Asks,
    Draws,
    Unlimited,
}

const LISTS: [(Effect, &str); 6] = [
    (Effect::Calculates, list("\ncalculates = ")),
    (Effect::ReadsTable, list("\nreads-table = ")),
    (Effect::WritesTable, list("\nwrites-table = ")),
    (Effect::Asks, list("\nasks = ")),
    (Effect::Draws, list("\ndraws = ")),
    (Effect::Unlimited, list("\nunlimited = ")),
];

/// The patterns by their first byte, each group from the longest to the shortest.
static PATTERNS: LazyLock<[Vec<(&str, Effect)>; 256]> = LazyLock::new(|| {
    let mut groups = [const { Vec::new() }; 256];
    for (effect, list) in LISTS {
        for pattern in list.split_ascii_whitespace() {
            groups[usize::from(pattern.as_bytes()[0])].push((pattern, effect));
        }
    }
    groups.iter_mut().for_each(|it| it.sort_by_key(|(pattern, _)| Reverse(pattern.len())));
    groups
});

impl Effect {
    pub fn of(name: &str) -> Self {
        let fits = |(pattern, _): &&(&str, Self)| {
            pattern.strip_suffix('*').map_or(*pattern == name, |start| name.starts_with(start))
        };
        let group = &PATTERNS[usize::from(name.bytes().next().unwrap_or(0))];
        group.iter().find(fits).map_or(Self::Unlimited, |it| it.1)
    }
}

/// The text between the quotes that follow `key`. The build fails if there is none.
const fn list(key: &str) -> &'static str {
    let (text, key) = (super::TEXT.as_bytes(), key.as_bytes());
    let (mut start, mut matched) = (0, 0);
    while matched < key.len() {
        let is_next = text[start] == key[matched];
        matched = if is_next { matched + 1 } else { (text[start] == key[0]) as usize };
        start += 1;
    }
    while text[start] == b'"' {
        start += 1;
    }
    let mut end = start;
    while text[end] != b'"' {
        end += 1;
    }
    super::TEXT.split_at(end).0.split_at(start).1
}

#[cfg(test)]
mod tests {
    use super::{Effect, LISTS};
    use crate::natives::natives;

    #[test]
    fn the_lists_are_those_that_toml_reads() {
        let cut = LISTS.map(|(effect, list)| (effect, list.split_whitespace().collect::<Vec<_>>()));
        let parsed = natives().effects.iter();
        let parsed: Vec<_> = parsed.map(|it| (*it.0, it.1.split_whitespace().collect())).collect();
        assert_eq!(parsed, cut);
    }

    #[test]
    fn the_longest_pattern_decides() {
        use Effect::{Asks, Calculates, Draws, Unlimited};
        let found = ["GetUnitX", "GetHandleId", "GetRandomInt", "SaveGame", "Single"];
        assert_eq!(found.map(Effect::of), [Asks, Calculates, Draws, Unlimited, Unlimited]);
    }
}
