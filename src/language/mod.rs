//! The languages that purview reads.

use std::fmt;
use std::path::Path;

use purview_frontend::FrontEnd;

pub use self::table::Language;
use crate::Policy;

/// Makes [`Language`] from the rows of the table.
macro_rules! languages {
    ($($(#[$attribute:meta])* $variant:ident => $front_end:path,)*) => {
        /// A language that purview reads. Each has a [`Policy`](crate::Policy) of the same name.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Language {
            $($(#[$attribute])* $variant,)*
        }

        pub(super) const ROWS: &[(Language, &purview_frontend::FrontEnd)] =
            &[$((Language::$variant, &$front_end),)*];
    };
}

mod table;

impl Language {
    /// Every language, cJass first.
    pub fn all() -> impl Iterator<Item = Self> {
        table::ROWS.iter().map(|row| row.0)
    }

    /// The name that `--lang` takes, which is also that of its policy.
    pub fn name(self) -> &'static str {
        self.front_end().name
    }

    /// The extensions of its files, without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        self.front_end().extensions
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

    /// Only for the binary. It is not stable.
    #[doc(hidden)]
    pub fn front_end(self) -> &'static FrontEnd {
        table::ROWS[self as usize].1
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl From<Language> for &'static str {
    fn from(language: Language) -> Self {
        language.name()
    }
}

impl From<&Language> for &'static str {
    fn from(language: &Language) -> Self {
        language.name()
    }
}
