//! Declarations, which introduce names.

use super::{ConstructId, Name, NameSpace};
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Name,
    /// The name, or the text that implies it.
    pub span: Span,
    pub kind: DeclarationKind,
    pub visibility: Visibility,
    pub origin: Origin,
    /// The template expansion that contains the declaration.
    pub template: Option<ConstructId>,
    /// Whether this is an instance member, as opposed to a static one.
    pub is_per_instance: bool,
    /// Set only by front ends that report the order of initialization.
    pub initializer: Option<Initializer>,
    /// The number of parameters of a function, in languages with overloading.
    pub arity: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclarationKind {
    Parameter,
    /// A local inside a function, a field inside a class, and a global elsewhere.
    Variable,
    /// A variable that cannot be assigned.
    Constant,
    /// A local that has no name of its own.
    Anonymous,
    /// A member of the nearest class, even if it is declared among statements.
    Field,
    Static,
    Function,
    Type,
    Namespace,
    /// A name for something that is declared elsewhere.
    Import,
    Label,
    Macro,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    /// Visible only in the namespace, file, class or template that declares it.
    Restricted,
    /// A field that derived objects do not inherit.
    Private,
    /// A field that a derived object inherits, but can use only in its own sentences.
    Protected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Program,
    /// The host provides the declaration, and the program may not declare the name again.
    Host,
    /// The host is assumed to provide the declaration, and the program may declare the name itself.
    Assumed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initializer {
    /// The value is known at compile time.
    Constant,
    Computed,
}

impl DeclarationKind {
    pub(crate) fn name_space(self) -> NameSpace {
        match self {
            Self::Label => NameSpace::Labels,
            Self::Macro => NameSpace::Macros,
            _ => NameSpace::Ordinary,
        }
    }
}
