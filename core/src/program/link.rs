//! Links: relations between parts of a program that their nesting does not show.

use super::{ConstructId, DeclarationId, Name, UseId};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Link {
    /// `class`, which may be a namespace, holds the members of `declaration`.
    Members { class: ConstructId, declaration: DeclarationId },
    /// `class` inherits from `parent`. Of several parents, the first is searched first.
    Inherits { class: ConstructId, parent: UseId },
    /// Like [`Self::Inherits`], but if the members of `parent` are not known, `class` is treated as
    /// having [`Self::UnknownMembers`].
    Derives { class: ConstructId, parent: UseId },
    /// `declaration` has the members of `target`, either by deriving from it or by being it.
    SharesMembers { declaration: DeclarationId, target: LinkTarget, is_derived: bool },
    /// Members that `class` lacks are looked up in `target`, the type of its field `field`.
    Delegates { class: ConstructId, field: DeclarationId, target: UseId },
    /// The expansion `template` is defined at `declaration`, and sees the namespaces around that.
    TemplateDefinition { template: ConstructId, declaration: DeclarationId },
    /// A use of `declaration`, which is an import or a forward declaration, refers to `target`.
    RefersTo { declaration: DeclarationId, target: LinkTarget },
    /// `into` sees all the members of `from`, after its own.
    ImportsAll { into: ConstructId, from: LinkTarget },
    /// `construct` has members that are not in the program's text.
    UnknownMembers { construct: ConstructId },
    /// `declaration` is the constructor of its class.
    Constructor { declaration: DeclarationId },
}

#[derive(Clone, Copy, Debug)]
pub enum LinkTarget {
    /// The declaration that this use resolves to.
    Use(UseId),
    Declaration(DeclarationId),
}

/// Another name for a declaration, in the scope that is `levels` above its declaring scope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alias {
    pub(crate) declaration: DeclarationId,
    pub(crate) name: Name,
    pub(crate) levels: usize,
}
