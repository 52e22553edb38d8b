//! What the functions of the game do, from `natives.toml`.

mod effects;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

pub use self::effects::Effect;

const TEXT: &str = include_str!("../natives.toml");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Natives {
    pub destroyers: BTreeMap<String, String>,
    pub makers: BTreeMap<String, Names>,
    pub last_created: Vec<LastCreated>,
    pub roles: BTreeMap<Role, Names>,
    /// [`Effect::of`] answers from these lists without parsing the file.
    pub effects: BTreeMap<Effect, String>,
    pub client_local: ClientLocal,
    pub patch: Patch,
}

/// `natives.toml` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Destroys,
    DestroysLater,
    WorksWhileLingering,
    WorksWhenDestroyed,
    DestroysOnRequest,
    Keeps,
    Borrows,
    Differs,
    Changes,
    Counts,
    MakesLocally,
    Waits,
    Tests,
    Enumerates,
    Times,
    RunsCode,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LastCreated {
    #[serde(rename = "type")]
    pub type_name: String,
    pub makers: Vec<String>,
    pub global: String,
    pub getter: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClientLocal {
    pub sources: Names,
    pub stores: Names,
    pub loads: Names,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Patch {
    pub marker: String,
    pub before: Limits,
    pub since: Limits,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    pub players: i32,
    pub array_length: i32,
}

/// Patterns of names, sorted by their first character. The exceptions start with `!`.
#[derive(Deserialize)]
#[serde(from = "String")]
pub struct Names(Vec<String>);

pub fn natives() -> &'static Natives {
    static NATIVES: LazyLock<Natives> =
        LazyLock::new(|| toml::from_str(TEXT).expect("natives.toml is valid"));
    &NATIVES
}

impl From<String> for Names {
    fn from(text: String) -> Self {
        let mut patterns: Vec<String> = text.split_whitespace().map(Into::into).collect();
        patterns.sort_unstable();
        Self(patterns)
    }
}

impl Names {
    pub fn contains(&self, name: &str) -> bool {
        self.starting_with(name).any(|it| matches(it, name))
            && !self.starting_with("!").any(|it| matches(&it[1..], name))
    }

    fn starting_with<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a String> {
        let first = text.bytes().next();
        let start = self.0.partition_point(|it| it.bytes().next() < first);
        self.0[start..].iter().take_while(move |it| it.bytes().next() == first)
    }
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let Some(name) = name.strip_prefix(start) else { return false };
    (0..=name.len()).rev().any(|at| name.get(at..).is_some_and(|it| matches(rest, it)))
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn a_star_is_any_text_and_an_exception_wins() {
        let names = Names::from("Kill Group*Order* Set* !SetTimer*".to_owned());
        let found =
            ["Kill", "KillUnit", "GroupPointOrder", "GroupClear", "SetRect", "SetTimerData"]
                .map(|it| names.contains(it));
        assert_eq!(found, [true, false, true, false, true, false]);
    }
}
