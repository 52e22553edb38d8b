//! What the lowering tells the runtime.

use std::sync::Arc;

use purview_core::program::{ConstructId, DeclarationId, UseId};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Builtin;

/// Something that a run cannot do, and where it is written.
pub(super) type Refusal = (&'static str, Span);

#[derive(Default)]
pub(super) struct Table {
    /// By the code of an operation.
    pub(super) steps: Vec<Step>,
    /// An object with nothing but fields may be absent.
    pub(super) classes: FxHashMap<ConstructId, Class>,
    pub(super) overrides: FxHashSet<DeclarationId>,
    /// The file's own object, and its folded name.
    pub(super) module: Option<ConstructId>,
    pub(super) module_name: Option<String>,
    pub(super) has_console: bool,
    /// What `Use object` gives each folded name, if a run knows that.
    pub(super) imports: FxHashMap<String, Option<Builtin>>,
    pub(super) refusal: Option<Refusal>,
}

/// The body of one object in the text.
#[derive(Default)]
pub(super) struct Class {
    /// The function that holds its sentences, if any of them runs.
    pub(super) sentences: Option<ConstructId>,
    pub(super) has_claim: bool,
    /// Whether it has a self-assignment of more than a truth.
    pub(super) gives_value: bool,
    pub(super) has_clauses: bool,
    /// Whether a clause may redefine an operator, an assignment or braces.
    pub(super) has_operators: bool,
    /// The definitions of its adapters to built-in objects.
    pub(super) adapters: Vec<(Builtin, ConstructId)>,
    pub(super) refusal: Option<Refusal>,
}

/// An operation that only o42a has. The comments name its children.
#[derive(Clone)]
pub(super) enum Step {
    Literal(Literal),
    /// The items.
    Row,
    /// The use, unless it names a type.
    Name(UseId),
    /// The local of a local scope, as the target of its assignment.
    ReadLocal(DeclarationId),
    /// `name::`
    Enclosing(UseId),
    Scope(Scope),
    /// The owner.
    Member(Arc<str>),
    /// The link.
    Target,
    /// The object, then the type.
    Adapt,
    /// The argument, then the link, variable, row or array.
    TypeArgument,
    /// The phrase so far, then the part's expressions.
    Part(Part),
    /// An object, then the value that an object derived from it is to have.
    Initial,
    /// The ancestor, then the samples.
    Samples,
    /// The ancestor, if there is one, then the class.
    Object(ConstructId),

    Binary(Operator),
    Sign {
        negates: bool,
    },
    /// `++` and `--`.
    Succeeds(bool),
    ValueOf,
    Keep,
    Link,
    Variable,

    /// The definition.
    Local,
    /// The definition.
    Field(DeclarationId),
    /// The definition.
    Adapter(Option<Builtin>),
    /// The target, then the value.
    Assign(Assignment),
    /// The value of a self-assignment.
    Result,
    /// The sentences after the claims.
    Propositions,
}

#[derive(Clone)]
pub(super) enum Literal {
    False,
    Integer(i64),
    Float(f64),
    Text(Arc<str>),
    /// Why it has no value.
    Invalid(&'static str),
}

#[derive(Clone)]
pub(super) enum Part {
    /// It is folded.
    Name(Arc<str>),
    Text,
    Arguments,
    Interval {
        has_start: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Own,
    /// The object of the nearest field.
    Member(ConstructId),
    Module,
    Root,
    Implied,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compare,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    /// `<-`
    Bind,
    Value,
    Combined(Operator),
}

impl Scope {
    pub(super) fn written(sign: &str, member: Option<ConstructId>) -> Option<Self> {
        Some(match sign {
            ":" => Self::Own,
            "::" => member.map_or(Self::Module, Self::Member),
            "/" => Self::Module,
            "//" => Self::Root,
            "*" => Self::Implied,
            _ => return None,
        })
    }
}

impl Operator {
    pub(super) fn written(sign: &str) -> Option<Self> {
        Some(match sign {
            "+" => Self::Add,
            "-" | "−" => Self::Subtract,
            "*" | "×" | "⋅" => Self::Multiply,
            "/" | "÷" | "∕" => Self::Divide,
            "<=>" => Self::Compare,
            "==" => Self::Equal,
            "<>" | "≠" => Self::Unequal,
            "<" => Self::Less,
            "<=" | "≤" => Self::AtMost,
            ">" => Self::Greater,
            ">=" | "≥" => Self::AtLeast,
            _ => return None,
        })
    }
}

impl Assignment {
    pub(super) fn written(sign: &str) -> Option<Self> {
        match sign {
            "<-" => Some(Self::Bind),
            "=" => Some(Self::Value),
            _ => Operator::written(sign.strip_suffix('=')?).map(Self::Combined),
        }
    }
}
