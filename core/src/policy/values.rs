//! The enumerated values that an axis can have.

use std::borrow::Cow;

use super::axes::{AxisType, Value};

macro_rules! choices {
    ($($(#[$attribute:meta])* $name:ident { $($variants:tt)* })*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, strum::IntoStaticStr)]
        #[serde(rename_all = "kebab-case")]
        #[strum(serialize_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name { $($variants)* }

        impl AxisType for $name {
            fn value(&self) -> Value {
                Value::Word(self.into())
            }
        }
    )*};
}

choices! {
    EqualNames {
        Exact,
        IgnoringCase,
        /// Ignores case, the kind of hyphen, and any whitespace that does not separate two words.
        ByWords,
    }

    Capture {
        Shared,
        Nothing,
    }

    Unknown {
        Error,
        Global,
        /// The use declares a local of its function. Outside functions it is an error.
        Local,
    }

    Unassigned {
        /// The variable is uninitialized, and reading it is an error.
        Junk,
        /// The zero value of the variable's type.
        Zero,
        /// The language's own value for "no value".
        Nothing,
    }

    UnsetGlobal {
        Nothing,
        /// The read stops the run with an error.
        Error,
    }

    Initialized {
        InPlace,
        /// A literal is assigned when the scope is entered, and any other value at the declaration.
        LiteralAtEntry,
    }

    DeclaringScope {
        Innermost,
        Function,
        Program,
    }

    Visible {
        WholeScope,
        /// From the declared name on, which includes its own initializer.
        FromDeclaration,
        AfterStatement,
    }

    Storage {
        /// A new variable is created each time the declaration is executed.
        AtDeclaration,
        /// A new variable is created each time the scope is entered, and lives until the scope
        /// ends.
        AtBlockEntry,
        OncePerCall,
        OncePerProgram,
        /// The variable is created with the object or class that it belongs to.
        WithOwner,
    }

    Redeclaration {
        Error,
        Hides,
        SameVariable,
        /// Functions may share a name; anything else is an error.
        Overloads,
    }

    Uniqueness {
        Scope,
        /// The nearest block and the blocks nested in it, but not nested functions.
        Block,
        Function,
        /// The outermost function, together with the functions nested in it.
        OutermostFunction,
    }
}

impl EqualNames {
    /// The canonical form of `name`, which is the same for all equal spellings.
    pub fn fold(self, name: &str) -> Cow<'_, str> {
        match self {
            Self::Exact => name.into(),
            Self::IgnoringCase => name.to_lowercase().into(),
            Self::ByWords => by_words(name).into(),
        }
    }
}

fn by_words(name: &str) -> String {
    let (mut folded, mut previous, mut has_gap) = (String::new(), '-', false);
    for character in name.chars() {
        if character.is_whitespace() {
            has_gap = true;
            continue;
        }
        let character = if matches!(character, '\u{2010}' | '\u{2011}') { '-' } else { character };
        let is_between_words = previous != '-'
            && character != '-'
            && previous.is_ascii_digit() == character.is_ascii_digit();
        if has_gap && is_between_words {
            folded.push(' ');
        }
        folded.extend(character.to_lowercase());
        (previous, has_gap) = (character, false);
    }
    folded
}

#[cfg(test)]
mod tests {
    use super::by_words;

    #[test]
    fn only_a_space_between_two_words_counts() {
        assert_eq!(by_words("Row  2 Built\u{2011} in"), by_words("ROW2built-in"));
        assert_ne!(by_words("no table"), by_words("notable"));
        assert_ne!(by_words("a 1 2"), by_words("a 12"));
    }
}
