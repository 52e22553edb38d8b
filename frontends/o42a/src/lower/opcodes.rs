//! The instructions that lowering emits and the runtime executes, and the tables that go with them.

use std::sync::Arc;

use purview_core::program::{ConstructId, DeclarationId, UseId};
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtin;

/// A description of a feature that the runtime does not support, and its location.
pub(crate) type UnsupportedFeature = (&'static str, Span);

#[derive(Default)]
pub(crate) struct Tables {
    /// Indexed by opcode.
    pub(crate) instructions: Vec<Instruction>,
    /// An object that has only fields may have no entry.
    pub(crate) classes: FxHashMap<ConstructId, ClassInfo>,
    pub(crate) overrides: FxHashSet<DeclarationId>,
    /// The file's own object.
    pub(crate) module: Option<ConstructId>,
    /// The folded name of the file's object.
    pub(crate) module_name: Option<String>,
    pub(crate) has_console: bool,
    /// The object that `Use object` imports under each folded name, if the runtime implements it.
    pub(crate) imports: FxHashMap<String, Option<Builtin>>,
    pub(crate) unsupported_feature: Option<UnsupportedFeature>,
}

/// What the runtime needs to know about one object body.
#[derive(Default)]
pub(crate) struct ClassInfo {
    /// The function that contains the object's sentences, if any of them is executable.
    pub(crate) sentences: Option<ConstructId>,
    pub(crate) has_claim: bool,
    /// Whether the object has a self-assignment of anything but `void` or `false`.
    pub(crate) returns_value: bool,
    pub(crate) has_clauses: bool,
    /// Whether a clause may redefine an operator, an assignment or braces.
    pub(crate) has_operators: bool,
    /// The definitions of the object's adapters to built-in objects.
    pub(crate) adapters: Vec<(Builtin, ConstructId)>,
    pub(crate) unsupported_feature: Option<UnsupportedFeature>,
}

/// An operation specific to o42a.
#[derive(Clone)]
pub(crate) enum Instruction {
    Literal(Literal),
    /// A row literal. Children: the items.
    Row,
    /// A plain name. Child: the use, unless it names a type.
    Name(UseId),
    /// Reads the local of a local scope, to assign to it.
    ReadLocal(DeclarationId),
    /// `name::`
    Enclosing(UseId),
    Scope(Scope),
    /// `owner: name`. Child: the owner.
    Member(Arc<str>),
    /// `link->`. Child: the link.
    FollowLink,
    /// `object @@type`. Children: the object, then the type.
    Adapt,
    /// Applies a type argument. Children: the argument, then the link, variable, row or array.
    TypeArgument,
    /// One part of a phrase. Children: the phrase so far, then the part's expressions.
    Part(Part),
    /// Derives an object with a given value. Children: the ancestor, then the value.
    WithValue,
    /// `ancestor & sample`. Children: the ancestor, then the samples.
    Samples,
    /// Creates an object from a body. Children: the ancestor, if there is one, then the class.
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

    /// Initializes a local. Child: the definition.
    Local,
    /// Defines a field. Child: the definition.
    Field(DeclarationId),
    /// Defines an adapter. Child: the definition.
    Adapter(Option<Builtin>),
    /// An assignment. Children: the target, then the value.
    Assign(Assignment),
    /// A self-assignment. Child: the value.
    SelfAssignment,
    /// The rest of a body that has claims. Children: the sentences after the claims.
    Propositions,
}

#[derive(Clone)]
pub(crate) enum Literal {
    False,
    Integer(i64),
    Float(f64),
    String(Arc<str>),
    /// An invalid literal, with the error to report if it is evaluated.
    Invalid(&'static str),
}

#[derive(Clone)]
pub(crate) enum Part {
    /// A folded name.
    Name(Arc<str>),
    String,
    Arguments,
    Interval {
        has_start: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Own,
    /// `::`, the object of the nearest enclosing field.
    Member(ConstructId),
    Module,
    Root,
    Implied,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Compare,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Assignment {
    /// `<-`
    Bind,
    Value,
    Combined(Operator),
}

impl Scope {
    pub(crate) fn from_symbol(symbol: &str, member: Option<ConstructId>) -> Option<Self> {
        Some(match symbol {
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
    pub(crate) fn from_symbol(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "+" => Self::Add,
            "-" | "−" => Self::Subtract,
            "*" | "×" | "⋅" => Self::Multiply,
            "/" | "÷" | "∕" => Self::Divide,
            "<=>" => Self::Compare,
            "==" => Self::Equal,
            "<>" | "≠" => Self::NotEqual,
            "<" => Self::Less,
            "<=" | "≤" => Self::LessOrEqual,
            ">" => Self::Greater,
            ">=" | "≥" => Self::GreaterOrEqual,
            _ => return None,
        })
    }
}

impl Assignment {
    pub(crate) fn from_symbol(symbol: &str) -> Option<Self> {
        match symbol {
            "<-" => Some(Self::Bind),
            "=" => Some(Self::Value),
            _ => Operator::from_symbol(symbol.strip_suffix('=')?).map(Self::Combined),
        }
    }
}
