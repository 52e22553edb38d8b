//! The syntax tree of a sketch.

pub type Name = &'static str;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Declare(Kind, Name, Option<Value>),
    Assign(Name, Value),
    Print(Name),
    Call(Name, Option<Value>),
    /// Names a type, a constant of the preprocessor, or the label to jump to.
    Mention(Kind, Name),
    /// Runs a subroutine that does nothing.
    Gosub,
    /// Creates an object, and calls its method if there is one.
    New(Name, Option<Name>),
    Nest(Nest, Vec<Statement>),
}

/// The kind of a statement that contains others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nest {
    Block,
    /// Its condition always holds.
    If,
    For(Name),
    /// Runs once. Its closing test reads the name, and may print it.
    Repeat {
        test: Name,
        prints: bool,
    },
    Function {
        name: Name,
        parameter: Option<Name>,
    },
    /// A function without a name, which is called after `main` has ended.
    Deferred,
    Namespace,
    Class {
        name: Name,
        parent: Option<Name>,
    },
    /// An object whose fields are declared among its statements.
    Object,
    Clause,
    /// Each child is one of its alternatives.
    Sentence,
    /// A sentence that is a question, then the sentence that depends on it.
    Question,
    Alternative,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Variable,
    Static,
    Private,
    Anonymous,
    Field,
    Type,
    Macro,
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(u32),
    /// A number that is printed when it is computed.
    Printed(u32),
    Of(Name),
}

impl Statement {
    /// Whether `test` holds for this statement or one inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || matches!(self, Self::Nest(_, body) if body.iter().any(|it| it.any(test)))
    }
}
