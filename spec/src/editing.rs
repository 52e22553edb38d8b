//! How the page's editor colours and indents, from `editing.toml`, which describes each field.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Editing {
    pub first_language: String,
    pub languages: BTreeMap<String, Syntax>,
}

/// It is serialized for the page, which needs no keywords.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all(deserialize = "kebab-case", serialize = "camelCase"))]
pub struct Syntax {
    #[serde(skip_serializing)]
    keywords: String,
    #[serde(default)]
    ignores_case: bool,
    indent: u8,
    comment: String,
    string: String,
    opens: String,
    closes: String,
    arm: Option<String>,
    #[serde(default)]
    wrappers: BTreeMap<String, Wrapper>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Wrapper {
    before: String,
    after: String,
    ignored: String,
    unless: String,
}

impl Syntax {
    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.keywords.split_whitespace()
    }

    /// A test of whether a word is a keyword.
    pub fn keyword_test(&self) -> impl Fn(&str) -> bool {
        let keywords: Vec<&str> = self.keywords().collect();
        move |word| {
            keywords
                .iter()
                .any(|it| *it == word || self.ignores_case && it.eq_ignore_ascii_case(word))
        }
    }
}

pub fn editing() -> &'static Editing {
    static EDITING: LazyLock<Editing> = LazyLock::new(|| {
        toml::from_str(include_str!("../editing.toml")).expect("the editing data is valid")
    });
    &EDITING
}
