//! The parts of a program that hold others.

use super::ConstructId;
use crate::source::span::Span;

/// Something that holds other nodes, and may open a scope.
#[derive(Clone, Copy, Debug)]
pub struct Construct {
    pub kind: ConstructKind,
    /// The word or name that starts it.
    pub opener: Span,
    pub closer: Span,
    /// The earlier part of the same namespace.
    pub continues: Option<ConstructId>,
}

/// A policy's `scopes` can list the kinds that serde does not skip.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    serde::Deserialize,
    strum::IntoStaticStr,
    strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum ConstructKind {
    /// A function without its parameters.
    FunctionBody,
    Block,
    /// One arm of a branch, without its condition.
    Arm,
    /// A loop that has a header, with its body.
    LoopHeader,
    LoopBody,
    /// One of several ways in which a sentence may succeed.
    Alternative,
    /// One or more questions, with the sentence that depends on them.
    GuardedSentence,
    /// The only alternative of its sentence.
    #[serde(skip)]
    LoneAlternative,
    /// The test that ends a loop body. It stands inside that body.
    #[serde(skip)]
    ClosingCondition,
    #[serde(skip)]
    Function,
    /// A top level that runs, and has locals as a function does.
    #[serde(skip)]
    Script,
    /// The definition of a field that is declared among statements.
    #[serde(skip)]
    FieldDefinition,
    /// A pattern that is declared among statements, for phrases to use.
    #[serde(skip)]
    Clause,
    #[serde(skip)]
    Namespace,
    /// A file. Its scope holds only what is restricted to it.
    #[serde(skip)]
    File,
    #[serde(skip)]
    Class,
    /// One pasting of a template into the class around it.
    #[serde(skip)]
    Template,
}

impl ConstructKind {
    /// Whether a policy's `scopes` decides if it opens a scope.
    pub fn is_optional_scope(self) -> bool {
        self < Self::LoneAlternative
    }

    /// Whether it is a function, or lies inside one.
    #[inline]
    pub fn is_local(self) -> bool {
        self < Self::Namespace
    }

    /// Whether each run of it has variables of its own.
    pub fn is_callable(self) -> bool {
        matches!(self, Self::Function | Self::Script)
    }
}
