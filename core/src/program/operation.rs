//! What a program does with its names. The resolver ignores all of this; the evaluator runs it.
//!
//! An operation wraps the nodes that were built since a [`Mark`](super::Mark): its children.
//! Where a child is optional, an empty [`Operation::Sequence`] keeps its place. A *target* is a
//! use, a declaration, an [`Operation::Intrinsic`], or a sequence of targets to unpack into.

use super::{ConstructId, UseId};

/// Stands for a literal, an operator or a built-in form. Only the language's runtime reads it.
pub type Opcode = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Runs its children, and gives the value of the last.
    Sequence,
    /// Text that does not run, such as a type. It is no child of anything.
    Unevaluated,
    /// What the evaluator does not model, such as "`with`". Reaching it ends the run.
    Unsupported(&'static str),
    /// Its children are ignored.
    Literal(Opcode),
    /// The runtime gets the values of its children.
    Intrinsic(Opcode),
    /// The runtime gets its children, and decides which of them run.
    SpecialForm(Opcode),
    /// Each gives the operand that decides.
    And,
    Or,

    /// The targets, then the values.
    Assign {
        targets: u32,
    },
    /// The target, then any further operands of `operator`.
    Update {
        operator: Opcode,
        returns_old_value: bool,
    },
    /// The callee, then the arguments.
    Call,
    /// The values.
    Return,

    /// Conditions and arms in turn, then perhaps a last arm. It gives the value of the arm.
    If,
    /// The subject, then its cases.
    Switch {
        falls_through: bool,
        is_breakable: bool,
    },
    /// The values, then the arm. One without values is the default.
    Case,
    FallThrough,

    /// Runs its children again and again.
    Loop,
    /// A child of a [`Self::Loop`] that runs after the others, wherever it is written.
    LoopStep,
    /// The condition. It leaves the nearest loop if that has this truth.
    ExitWhen(bool),
    /// The optional start, the limit, the optional step, the target and the body.
    ///
    /// `test` gets the counter, the limit and any step. `advance` gets the counter and any step.
    NumericFor {
        test: Opcode,
        advance: Opcode,
    },
    /// The sources, the targets and the body.
    ForEach {
        targets: u32,
    },
    /// How many loops it leaves.
    Break(u32),
    Continue(u32),
    Goto(UseId),
    /// Runs from a label to the next [`Self::Return`], without a call's frame.
    Subroutine(UseId),
    /// Ends the program.
    End,

    /// The body, then any catches, then perhaps a [`Self::Finally`].
    Try,
    /// The target, an optional condition, and the body.
    Catch,
    Finally,
    Throw,

    Class(ClassOperation),
    Sentence(SentenceOperation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClassOperation {
    /// Makes an object of the class that the use names. Its children are the arguments.
    New(UseId),
    /// A constructor's call of its base's. Its children are the arguments.
    ConstructBase,
    /// The body of a constructor that has no such call. The base's runs first, without arguments.
    AfterBase,
    /// The object that the code of this class is running for.
    Current(ConstructId),
    /// A keyword that names a class or a namespace, such as the base. It stands before a member.
    Scope,
    /// The object, then the use of the member's name. It can be a target.
    ///
    /// An override wins, unless a class stands in the place of the object.
    Member,
    /// The same, but for a value that is no object it is the runtime's own operation on that value.
    MemberOrIntrinsic(Opcode),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SentenceOperation {
    /// Runs its children until one succeeds, and fails if none does.
    Alternatives,
    /// The questions, then a sentence that runs only if they all succeed. A question may fail.
    Guard,
    /// Fails unless the value of its child is true.
    Require,
    /// Makes its child, a block, one that can be repeated and left. A label in it is its name.
    Repeatable,
    /// Starts the named block again, or the nearest repeatable one.
    Repeat(Option<UseId>),
    /// Leaves the named block, or the nearest repeatable one, which then succeeds.
    Leave(Option<UseId>),
}
