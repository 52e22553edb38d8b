//! The roles of declarations, and the axes that a policy sets for each role.

use serde::Deserialize;
use strum::{Display, EnumIter, EnumString, IntoStaticStr};

use super::axes::axes;
use super::{DeclaringScope, Initialized, Redeclaration, Storage, Uniqueness, Visible};

/// A kind of declaration, distinguished by what it declares and where it is written.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Deserialize,
    Display,
    EnumIter,
    EnumString,
    IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    Parameter,
    /// A local directly in a function, before its first statement.
    LeadingLocal,
    /// A local directly in a function, after its first statement.
    FunctionLocal,
    BlockLocal,
    /// A local in the header of a loop.
    LoopVariable,
    /// A local that is written without a name.
    AnonymousLocal,
    /// A function that is declared inside another, or as a local.
    LocalFunction,
    Static,
    Global,
    Function,
    /// A type, a namespace or an import.
    Type,
    Member,
    /// A global, function or type that is private to its namespace or file.
    Restricted,
    /// The target of a jump. Labels have a name space of their own.
    Label,
    /// A preprocessor constant. Macros also have a name space of their own.
    Macro,
}

axes! {
    /// The axes of one [`Role`].
    Rules, RulesPatch {
        /// The scope that the declaration belongs to.
        home: DeclaringScope = DeclaringScope::Innermost,
        /// Where in its scope the declaration becomes visible.
        visible: Visible = Visible::FromDeclaration,
        /// When the declared variable is created.
        storage: Storage = Storage::AtDeclaration,
        /// When the variable gets its initial value.
        initialized: Initialized = Initialized::InPlace,
        /// What happens if the scope already has a declaration of that name.
        same_scope: Redeclaration = Redeclaration::Error,
        /// The region in which the name must be unique, even where it is not visible.
        unique_in: Uniqueness = Uniqueness::Scope,
        /// The kinds of outer declaration that may not be shadowed.
        may_not_hide: Vec<Role> = Vec::new(),
        /// The kinds of outer declaration that may not be shadowed if they come earlier in the text.
        may_not_hide_earlier: Vec<Role> = Vec::new(),
        /// The kinds of visible variable that are reused instead of declaring a new one.
        reuses: Vec<Role> = Vec::new(),
    }
}

impl Rules {
    pub(super) fn default_for(role: Role) -> Self {
        let (home, storage) = match role {
            Role::Parameter => (DeclaringScope::Function, Storage::OncePerCall),
            Role::Static | Role::Restricted => {
                return Self { storage: Storage::OncePerProgram, ..Self::default() };
            }
            Role::Global | Role::Function | Role::Type | Role::Label => {
                (DeclaringScope::Innermost, Storage::OncePerProgram)
            }
            Role::Macro => (DeclaringScope::Program, Storage::OncePerProgram),
            Role::Member => (DeclaringScope::Innermost, Storage::WithOwner),
            _ => return Self::default(),
        };
        Self { home, storage, visible: Visible::WholeScope, ..Self::default() }
    }
}

impl Role {
    /// Whether the role is that of a variable declared in a function's body.
    pub fn is_local(self) -> bool {
        matches!(
            self,
            Self::LeadingLocal
                | Self::FunctionLocal
                | Self::BlockLocal
                | Self::LoopVariable
                | Self::AnonymousLocal
        )
    }

    /// Whether the role is that of a local, a parameter, a local function or a static.
    pub(crate) fn is_declared_in_function(self) -> bool {
        self.is_local() || matches!(self, Self::Parameter | Self::LocalFunction | Self::Static)
    }
}
