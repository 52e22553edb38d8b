//! The places that introduce a name.

use super::{ConstructId, Name, Space};
use crate::source::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Name,
    /// The name, or the text that implies it.
    pub span: Span,
    pub kind: DeclarationKind,
    pub visibility: Visibility,
    pub origin: Origin,
    /// The pasted template whose text this is.
    pub template: Option<ConstructId>,
    /// Whether it is a member that belongs to an instance, not to the class.
    pub is_per_instance: bool,
    /// Given only where the order of initialisation is to be shown.
    pub initializer: Option<Initializer>,
    /// How many parameters a function has, where functions may share a name.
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
    /// A member of the nearest class, even when it stands among statements.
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
    /// The name is only for the namespace, file, class or template that declares it.
    Restricted,
    /// A field that is not for the objects that derive from its own.
    Private,
    /// A field that a derived object has, but only for its own sentences.
    Protected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Program,
    /// The host provides it, and the program may not declare the name again.
    Host,
    /// The host is assumed to provide it, and the program may take the name.
    Assumed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initializer {
    /// Its value is known without running anything.
    Constant,
    Computed,
}

impl DeclarationKind {
    pub(crate) fn space(self) -> Space {
        match self {
            Self::Label => Space::Labels,
            Self::Macro => Space::Macros,
            _ => Space::Ordinary,
        }
    }
}
