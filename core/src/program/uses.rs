//! The places that mention a name.

use super::{ConstructId, Name, Space, UseId};
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub name: Name,
    pub span: Span,
    pub access: Access,
    /// The pasted template whose text this is.
    pub template: Option<ConstructId>,
    /// Whether it names the inherited field that its object replaces.
    pub is_override: bool,
    pub(super) is_qualified: bool,
}

/// What the position of a name asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Access {
    Read,
    Write,
    ReadWrite,
    /// A write by a statement that defines a function, where that declares nothing.
    Define,
    Call,
    Type,
    /// The name of a label.
    Jump,
    /// The name of a constant of the preprocessor.
    Macro,
    /// A name that the text only implies, such as the object of `.x`. It may well be absent.
    Implied,
}

/// What the text around a name says about where to find it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Qualifier {
    LocalOnly,
    NotLocal,
    /// Among the members of what an earlier use means, as `b` in `a.b`.
    MemberOf(UseId),
    /// Among the members of a class or namespace that the text names with a keyword or a sign.
    Inside(ConstructId),
    /// Among the fields in whose objects it stands.
    Enclosing,
    /// Among the members of a value. It is bound only if the front end knows the type of that.
    OfValue,
    /// A call with this many arguments, where functions may share a name.
    Arguments(u8),
}

/// What the text goes on to ask of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    /// `b` in `a.b`.
    Member { name: Name, is_of_functions: bool },
    /// A call with one argument, which converts it if the name is a type's.
    Conversion,
}

impl Access {
    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::ReadWrite | Self::Define)
    }

    pub(crate) fn space(self) -> Space {
        match self {
            Self::Jump => Space::Labels,
            Self::Macro => Space::Macros,
            _ => Space::Ordinary,
        }
    }
}
