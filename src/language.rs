//! The languages that purview reads.

use std::path::Path;

use strum::{Display, IntoStaticStr};

use crate::Policy;

/// A language that purview reads. Each has a [`Policy`] of the same name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Display, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// cJass, which includes vJass and JASS2.
    #[default]
    Cjass,
    Gentee,
    Hollywood,
    Anvil,
    O42a,
}

impl Language {
    /// Every language, cJass first.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Cjass, Self::Gentee, Self::Hollywood, Self::Anvil, Self::O42a].into_iter()
    }

    /// The name that `--lang` takes, which is also that of its policy.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The extensions of its files, without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Cjass => &["cj", "j", "cjass", "vj", "vjass", "ai"],
            Self::Gentee => &["g"],
            Self::Hollywood => &["hws"],
            Self::Anvil => &["anvil"],
            Self::O42a => &["o42a"],
        }
    }

    /// The language that the extension of `file` stands for.
    pub fn of_file(file: impl AsRef<Path>) -> Option<Self> {
        let extension = file.as_ref().extension()?;
        Self::all().find(|it| it.extensions().iter().any(|it| extension.eq_ignore_ascii_case(it)))
    }

    /// Its own scoping rules.
    pub fn policy(self) -> Policy {
        Policy::built_in(self.name()).expect("each language has a policy of its name")
    }
}
