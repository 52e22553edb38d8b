//! A language's scoping rules, as plain data.
//!
//! Each field is one axis on which languages differ. The resolver reads these and nothing else
//! about a language. Every axis has a default, so a file stays valid when an axis is added.

mod axes;
mod difference;
mod file;
mod lint;
mod roles;
pub mod rule;
mod values;

use strum::IntoEnumIterator;

use self::axes::axes;
pub use self::axes::{Axis, Value};
pub use self::difference::{Difference, role_names};
pub use self::file::PolicyError;
pub use self::lint::Lint;
pub use self::roles::{Role, Rules};
pub use self::values::{
    Capture, DeclaringScope, EqualNames, Initialized, Redeclaration, Storage, Unassigned,
    Uniqueness, Unknown, UnsetGlobal, Visible,
};
use crate::program::ConstructKind;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Policy {
    pub name: String,
    /// A one-line description, for lists of policies.
    pub summary: String,
    /// The warnings that are on by default. This is not an axis, since it changes no binding.
    pub warnings: Vec<Lint>,
    pub general: General,
    /// The rules for each [`Role`], indexed by its discriminant.
    declarations: Vec<Rules>,
}

axes! {
    /// The axes that do not depend on the kind of declaration.
    General, GeneralPatch {
        /// When two spellings are the same name.
        equal_names: EqualNames = EqualNames::Exact,
        /// What opens a scope, besides functions, classes and namespaces.
        scopes: Vec<ConstructKind> = vec![
            ConstructKind::Block,
            ConstructKind::Arm,
            ConstructKind::LoopHeader,
            ConstructKind::LoopBody,
            ConstructKind::Alternative,
            ConstructKind::GuardedSentence,
        ],
        /// Whether the condition at the end of a loop sees the declarations in the loop's body.
        closing_condition_sees_body: bool = false,
        /// Whether the locals of a sentence's only alternative stay visible in later sentences.
        lone_alternative_reaches_on: bool = true,
        /// What reading a name with no visible declaration does.
        unknown_read: Unknown = Unknown::Error,
        /// What assigning to a name with no visible declaration does.
        unknown_write: Unknown = Unknown::Error,
        /// Whether an assignment can reach a variable outside its function.
        writes_reach_outer: bool = true,
        /// What reading an undeclared global does before anything is assigned to it.
        unset_global: UnsetGlobal = UnsetGlobal::Nothing,
        /// What a variable holds before its first assignment.
        unassigned: Unassigned = Unassigned::Nothing,
        /// Whether the variable of a for-each loop keeps the last item, or is reset at the end.
        loop_variable_keeps_last_item: bool = true,
        /// Whether a nested function captures the variables of the enclosing function.
        nested_functions: Capture = Capture::Shared,
        /// Whether each call of a nested function has variables of its own.
        nested_functions_have_own_frame: bool = true,
        /// Whether a field's definition sees the locals of the object that has the field.
        fields_see_locals: bool = true,
        /// Whether a derived object lacks its ancestors' private fields, and can use the protected ones only internally.
        inheritance_keeps_fields_private: bool = false,
        /// Whether a clause sees the enclosing locals.
        clauses_see_locals: bool = true,
        /// Whether a local keeps its value across a jump to a subroutine.
        locals_survive_subroutines: bool = true,
        /// Whether a call skips variables when it looks up the function's name.
        calls_skip_variables: bool = false,
        /// Whether a type name skips declarations that are not types.
        type_names_skip_variables: bool = false,
        /// Whether a variable's name, in its own initialiser, refers to a member of that name if there is one.
        own_initializer_prefers_member: bool = false,
        /// Whether the code of a class can use its members without a dot.
        class_code_sees_members: bool = true,
        /// Whether a name before a dot, or in a conversion, skips a member in favour of a matching type or function.
        selections_skip_members: bool = false,
        /// Whether a class's static code may use instance members.
        static_code_sees_instance: bool = true,
        /// Whether a member may have the name of an inherited instance variable.
        members_may_hide_inherited: bool = true,
        /// Whether a name refers to the inherited member when a class declares that name again.
        inherited_members_win: bool = false,
        /// Whether constant initialisers run before all others.
        constants_initialize_first: bool = false,
        /// Whether a new object's members are initialised before its base is constructed.
        members_initialize_before_base: bool = false,
    }
}

impl Default for Policy {
    /// Plain block scoping, with hiding and closures.
    fn default() -> Self {
        Self {
            name: "default".into(),
            summary: String::new(),
            warnings: Lint::DEFAULTS.into(),
            general: General::default(),
            declarations: Role::iter().map(Rules::default_for).collect(),
        }
    }
}

impl Policy {
    pub fn rules(&self, role: Role) -> &Rules {
        &self.declarations[role as usize]
    }

    /// Every axis with its value, in a fixed order.
    pub fn axes(&self) -> Vec<Axis> {
        let of_role = |role| self.rules(role).axes(Some(role));
        self.general.axes(None).into_iter().chain(Role::iter().flat_map(of_role)).collect()
    }

    /// Whether the two policies are equal apart from their names, summaries and warnings.
    pub fn has_same_rules(&self, other: &Self) -> bool {
        self.axes() == other.axes()
    }

    pub(crate) fn opens_scope(&self, kind: ConstructKind) -> bool {
        match kind {
            ConstructKind::LoneAlternative => {
                !self.general.lone_alternative_reaches_on
                    && self.opens_scope(ConstructKind::Alternative)
            }
            ConstructKind::ClosingCondition => false,
            _ => !kind.is_optional_scope() || self.general.scopes.contains(&kind),
        }
    }
}
