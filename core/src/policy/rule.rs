//! The rules by which the resolver decides. Each policy has them, as `POLICY/RULE`.

use strum::{Display, EnumIter, EnumMessage, EnumString};

/// The comment on each is its statement, for a policy whose spec has none of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumIter, EnumMessage, EnumString)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// A name means its declaration in the nearest scope that has one.
    NearestDeclaration,
    /// A declaration hides others of its name, for as long as it is visible.
    Hiding,
    /// Different spellings can be one name.
    EqualNames,
    /// Some declarations hold in the whole of their scope, even above their own line.
    WholeScope,
    /// Some declarations hold only from their own place in the text.
    DeclaredLater,
    /// A variable starts to hold either before its initial value or after it.
    OwnInitializer,
    /// A name that a block declares ends with that block.
    BlockLifetime,
    /// A name lives on past a construct that is not its scope.
    OutlivesBlock,
    /// A name that one of several alternatives declares ends with that alternative.
    AlternativeLifetime,
    /// The only alternative of a sentence passes its names on to later sentences.
    LoneAlternative,
    /// A name that a question declares ends with the sentence that depends on the question.
    IssueLifetime,
    /// The test at the end of a loop stands either inside the loop's body or outside it.
    ClosingCondition,
    /// The header of a loop declares a variable, or takes over one that is visible.
    LoopVariable,
    /// A nested function shares the variables that are visible where it is written.
    Capture,
    /// Some nested code sees none of the locals around it.
    NoCapture,
    /// The definition of a field sees none of the locals of the object that has the field.
    FieldIsolation,
    /// A name with no visible declaration is a global.
    ImplicitGlobal,
    /// A name with no visible declaration becomes a local of its function.
    ImplicitLocal,
    /// A name with no visible declaration is an error.
    UnknownName,
    /// A name may come from the host, or from a part of the program that was not read.
    ExternalName,
    /// A second declaration in one scope is the same variable as the first.
    SameVariable,
    /// Of the functions that share a name, a call means the one that its arguments suit best.
    Overloads,
    /// A name that is taken cannot be declared again.
    Redeclaration,
    /// Some declarations may not take a name that an outer scope has.
    NoShadowing,
    /// A restricted name is only for the namespace, file or class that declares it.
    PrivateName,
    /// A name that is marked as a local means a local, and nothing else.
    LocalsOnly,
    /// A name that is qualified is sought only where the qualifier says.
    QualifiedName,
    /// A name before a dot, or in a conversion, can mean a type or function that a member hides.
    NameBeforeDot,
    /// An import makes names from elsewhere visible.
    Import,
    /// A class has the members of its ancestors.
    Inheritance,
    /// A member may not take the name of an instance variable that its class inherits.
    InheritedVariable,
    /// The static code of a class has no instance, and cannot use the members of one.
    NeedsInstance,
    /// An initial value that is computed once cannot use the variables of a call.
    StaticInitializer,
    /// A type cannot be its own ancestor.
    TypeCycle,
    /// Labels have a name space of their own, and a jump cannot leave its function.
    Labels,
    /// A local does not keep its value across a jump to a subroutine.
    SubroutineJump,
    /// Ancestors, and imports that depend on one another, are followed only so far.
    Limit,
}

impl Rule {
    pub fn statement(self) -> &'static str {
        self.get_documentation().unwrap_or_default()
    }
}
