//! The answer for one use of a name, in the terms that users see.

use crate::program::Access;
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The name where it is used.
    pub span: Span,
    pub access: Access,
    pub kind: BindingKind,
    /// The name where it is declared.
    pub declaration: Option<Span>,
}

/// What a used name turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum BindingKind {
    Local,
    Parameter,
    Static,
    Global,
    /// A global that comes to exist by being used.
    ImplicitGlobal,
    Member,
    Function,
    /// Something that the program's host provides.
    External,
    Unresolved,
}
