//! The kinds of declaration, and the axes that each has for itself.

use serde::Deserialize;
use strum::{Display, EnumIter, EnumString, IntoStaticStr};

use super::axes::axes;
use super::{Home, Initialized, Redeclaration, Storage, Uniqueness, Visible};

/// A kind of declaration, told apart by what it declares and where it stands.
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
    /// Directly in a function, before its first statement.
    LeadingLocal,
    /// Directly in a function, after its first statement.
    FunctionLocal,
    BlockLocal,
    /// In the header of a loop.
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
    /// A global, function or type that is marked as its namespace's or file's own.
    Restricted,
    /// The target of a jump. Labels have a name space of their own.
    Label,
    /// A constant of the preprocessor. These too have a name space of their own.
    Macro,
}

axes! {
    /// The axes of one [`Role`].
    Rules, RulesPatch {
        /// The scope that it belongs to.
        home: Home = Home::Innermost,
        /// Where in that scope it starts to hold.
        visible: Visible = Visible::FromDeclaration,
        /// When what it declares comes to exist.
        storage: Storage = Storage::AtDeclaration,
        /// When it gets its initial value.
        initialized: Initialized = Initialized::InPlace,
        /// What it does when its scope already has the name.
        same_scope: Redeclaration = Redeclaration::Error,
        /// How far its name is taken, even where it is not visible.
        unique_in: Uniqueness = Uniqueness::Scope,
        /// The declarations of outer scopes whose names it may not take.
        may_not_hide: Vec<Role> = Vec::new(),
        /// The declarations of outer scopes whose names it may not take if they stand above it.
        may_not_hide_earlier: Vec<Role> = Vec::new(),
        /// The visible declarations of its name that it stands for, in place of a new one.
        reuses: Vec<Role> = Vec::new(),
    }
}

impl Rules {
    pub(super) fn default_for(role: Role) -> Self {
        let (home, storage) = match role {
            Role::Parameter => (Home::Function, Storage::OncePerCall),
            Role::Static | Role::Restricted => {
                return Self { storage: Storage::OncePerProgram, ..Self::default() };
            }
            Role::Global | Role::Function | Role::Type | Role::Label => {
                (Home::Innermost, Storage::OncePerProgram)
            }
            Role::Macro => (Home::Program, Storage::OncePerProgram),
            Role::Member => (Home::Innermost, Storage::WithOwner),
            _ => return Self::default(),
        };
        Self { home, storage, visible: Visible::WholeScope, ..Self::default() }
    }
}

impl Role {
    /// Whether it is a variable that the body of a function declares.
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

    /// Whether a function declares it, be it a local or not.
    pub(crate) fn belongs_to_function(self) -> bool {
        self.is_local() || matches!(self, Self::Parameter | Self::LocalFunction | Self::Static)
    }
}
