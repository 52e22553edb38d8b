//! Ties between the parts of a program that the nesting does not show.

use super::{ConstructId, DeclarationId, Name, UseId};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Link {
    /// `class`, which may be a namespace, holds the members of `declaration`.
    Members { class: ConstructId, declaration: DeclarationId },
    /// A class may have several parents. The first one is searched first.
    Inherits { class: ConstructId, parent: UseId },
    /// The same, but if the members of `parent` are not known, `class` is [`Self::UnknownMembers`].
    Derives { class: ConstructId, parent: UseId },
    /// `declaration` has the members of `target`, which it is, or else derives from.
    SharesMembers { declaration: DeclarationId, target: LinkTarget, is_derived: bool },
    /// Members that `class` lacks are sought in the type of its field `field`.
    Delegates { class: ConstructId, field: DeclarationId, target: UseId },
    /// The text of `template` is written at `declaration`, and sees the namespaces there.
    TemplateDefinition { template: ConstructId, declaration: DeclarationId },
    /// A use of `declaration`, which is an import or an announcement, means `target`.
    RefersTo { declaration: DeclarationId, target: LinkTarget },
    /// `into` sees all the members of `from`, after its own.
    ImportsAll { into: ConstructId, from: LinkTarget },
    /// `construct` has members that the text does not show.
    UnknownMembers { construct: ConstructId },
    /// `declaration` is the constructor of the class that has it.
    Constructor { declaration: DeclarationId },
}

#[derive(Clone, Copy, Debug)]
pub enum LinkTarget {
    /// Whatever this use means.
    Use(UseId),
    Declaration(DeclarationId),
}

/// A further name for a declaration, in a scope `levels` above its home.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alias {
    pub(crate) declaration: DeclarationId,
    pub(crate) name: Name,
    pub(crate) levels: usize,
}
