//! The data about a program that the runtime needs and the core does not have.

use ecow::{EcoString, EcoVec};
use purview_core::program::DeclarationId;
use purview_core::support::ids::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::natives::{self, Native};
use super::value::ValueType;
use crate::interpret::entry::Plan;
use crate::ir::{BinaryOp, Expr, UnaryOp};
use crate::syntax::literal;

#[derive(Default)]
pub(crate) struct Tables {
    /// The instructions, indexed by opcode.
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) variables: IdVec<DeclarationId, Variable>,
    /// The functions that take nothing, by the names that `ExecuteFunc` knows.
    pub(crate) entry_points: FxHashMap<EcoString, DeclarationId>,
    /// `None` for a run of `main`.
    pub(crate) plan: Option<Plan>,
    /// The natives that may be stubbed, each with the type of its result.
    pub(crate) stubs: FxHashMap<EcoString, Option<EcoString>>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Variable {
    pub(crate) kind: ValueType,
    pub(crate) is_array: bool,
    /// The global that holds a static's initial value.
    pub(crate) initial_value_global: Option<DeclarationId>,
}

#[derive(Clone)]
pub(crate) enum Instruction {
    Null,
    Boolean(bool),
    Integer(i32),
    Real(f32),
    String(EcoVec<u8>),
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// Indexes an array. The operands are the array and the index.
    Index,
    /// Calls a function of the game. The implementation is `None` if the runtime has none.
    Native(EcoString, Option<Native>),
    /// `function f`, where `f` is a function of the game.
    NativeCode(EcoString),
    /// One of the game's variables.
    External(EcoString),
}

impl Tables {
    /// Returns `None` for a variable that a policy declares implicitly.
    pub(super) fn variable(&self, declaration: Option<DeclarationId>) -> Option<Variable> {
        self.variables.values().get(declaration?.index()).copied()
    }
}

impl Variable {
    pub(crate) fn new(kind: ValueType, is_array: bool) -> Self {
        Self { kind, is_array, initial_value_global: None }
    }
}

impl Instruction {
    pub(crate) fn native(name: &EcoString) -> Self {
        Self::Native(name.clone(), natives::find(name))
    }

    /// The value of a literal, or of a number with its sign.
    pub(crate) fn literal(expr: &Expr) -> Option<Self> {
        match expr {
            Expr::Literal(text) => Self::parse(text),
            Expr::Unary(op, inner) if expr.is_literal() => Self::literal(inner)?.signed(*op),
            _ => None,
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let append = |value: i32, byte: u8| value << 8 | i32::from(byte);
        match text.as_bytes() {
            b"true" | b"false" => Some(Self::Boolean(text == "true")),
            [b'"', _, ..] => Some(Self::String(literal::bytes(text).into())),
            [b'\'', _, ..] => Some(Self::Integer(literal::bytes(text).into_iter().fold(0, append))),
            [b'-', ..] => Self::parse(&text[1..])?.signed(UnaryOp::Minus),
            _ if literal::is_real(text) => text.parse().ok().map(Self::Real),
            _ => literal::integer(text).map(Self::Integer),
        }
    }

    fn signed(self, sign: UnaryOp) -> Option<Self> {
        match (sign, self) {
            (UnaryOp::Minus, Self::Integer(number)) => Some(Self::Integer(number.wrapping_neg())),
            (UnaryOp::Minus, Self::Real(number)) => Some(Self::Real(-number)),
            (UnaryOp::Plus, number) => Some(number),
            _ => None,
        }
    }
}
