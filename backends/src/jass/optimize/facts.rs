//! The types and effects of a script's names and expressions.

use std::sync::Arc;

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use purview_cjass::ir::{
    BinaryOp, Expr, Function, Game, Local, LocalId, Script, StatementKind, UnaryOp,
    visit_statements,
};
use purview_core::support::ids::{Id, IdVec};
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::effects::Effects;
use super::unset;

/// A function with more statements that changes something counts as doing anything, so that most
/// of a script need not be read.
const MAX_WRITER_LENGTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Type {
    Integer,
    Real,
    Boolean,
    String,
    /// A handle, `code`, `nothing`, or what only the missing API would tell.
    Other,
}

pub(super) struct Facts {
    game: Arc<Game>,
    /// The globals and then the functions of the script, in order.
    names: IndexMap<EcoString, Name, FxBuildHasher>,
    first_function: usize,
}

/// A global or a function of the script.
struct Name {
    ty: Type,
    /// The effects of calling or reading it.
    effects: Effects,
}

/// What one function does by itself, with the script's names as their indexes.
#[derive(Default)]
struct Summary {
    effects: Effects,
    /// The globals that it reads and the functions that it calls, as far as they matter.
    used: Vec<u32>,
    assigned: Vec<u32>,
}

/// The facts as they apply inside one function.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) facts: &'a Facts,
    pub(super) locals: &'a IdVec<LocalId, Local>,
    /// The locals that may be read before they are set.
    pub(super) unset: &'a FixedBitSet,
}

impl Type {
    pub(super) fn named(name: &str) -> Self {
        match name {
            "integer" => Self::Integer,
            "real" => Self::Real,
            "boolean" => Self::Boolean,
            "string" => Self::String,
            _ => Self::Other,
        }
    }

    fn of_literal(text: &str) -> Self {
        match text.as_bytes() {
            [b'"', ..] => Self::String,
            [b't' | b'f', ..] => Self::Boolean,
            [b'\'', ..] => Self::Integer,
            _ if text.contains('.') => Self::Real,
            _ => Self::Integer,
        }
    }
}

impl Facts {
    /// `is_closed` says that no other code can assign the script's globals.
    pub(super) fn new(script: &Script, is_closed: bool) -> Self {
        let (game, names) = (script.game.clone(), IndexMap::default());
        let first_function = script.globals.len() + script.natives.len();
        let mut facts = Self { game, names, first_function };
        facts.names.reserve(script.globals.len() + script.functions.len());
        for (index, global) in script.globals.iter().enumerate() {
            let is_set = global.is_array || global.value.is_some();
            let mut effects = if is_set { Effects::NONE } else { Effects::FAILS };
            if !is_closed && !global.is_constant {
                effects |= Effects::reading(index);
            }
            facts.add(&global.name, Some(&global.type_name), effects);
        }
        for function in script.natives.iter().chain(&script.functions) {
            facts.add(&function.name, function.returns.as_ref(), Effects::ANY);
        }
        let summaries: Vec<Summary> =
            script.functions.par_iter().map(|it| facts.summarize(it)).collect();
        for global in summaries.iter().flat_map(|it| &it.assigned) {
            facts.names[*global as usize].effects |= Effects::reading(*global as usize);
        }
        // A function is not known yet to its own calls, so recursion counts as any effect.
        for (function, Summary { effects, used, .. }) in script.functions.iter().zip(summaries) {
            let effects =
                used.iter().fold(effects, |all, it| all | facts.names[*it as usize].effects);
            facts.names[&function.name].effects = effects;
        }
        facts
    }

    /// Whether the name means a native of the game.
    pub(super) fn is_native(&self, name: &str) -> bool {
        !self.names.contains_key(name) && self.game.get(name).is_some_and(|it| it.is_native)
    }

    /// The type of a global, or of a function's result.
    pub(super) fn type_of_name(&self, name: &str) -> Type {
        let in_game = || Some(Type::named(self.game.get(name)?.type_name.as_ref()?));
        self.names.get(name).map(|it| it.ty).or_else(in_game).unwrap_or(Type::Other)
    }

    /// The effects of reading a global. One that has none always has the same value.
    pub(super) fn effects_of_global(&self, name: &str) -> Effects {
        match self.names.get(name) {
            Some(it) => it.effects,
            None if self.game.get(name).is_some_and(|it| it.is_constant) => Effects::NONE,
            None => Effects::READS_GAME | Effects::FAILS,
        }
    }

    pub(super) fn effects_of_call(&self, name: &str) -> Effects {
        match self.names.get(name) {
            Some(it) => it.effects,
            None => match Effects::of_native(name) {
                effects @ (Effects::NONE | Effects::ANY) => effects,
                effects if self.game.get(name).is_some_and(|it| it.is_native) => effects,
                _ => Effects::ANY,
            },
        }
    }

    /// The effects of the assignment itself, apart from its operands.
    pub(super) fn effects_of_store(&self, target: &Expr) -> Effects {
        let Expr::Global(name) = variable_of(target) else { return Effects::NONE };
        if let Some(index) = self.names.get_index_of(name) {
            return self.store(index, target);
        }
        match self.game.get(name).and_then(|it| it.type_name.as_deref()) {
            None | Some("real") => Effects::ANY,
            Some(_) => Effects::WRITES_GAME,
        }
    }

    /// The place of a function in the script for which these facts were found.
    pub(super) fn index_of_function(&self, name: &str) -> Option<usize> {
        self.names.get_index_of(name)?.checked_sub(self.first_function)
    }

    /// Assigning a real may fire a trigger that watches it.
    fn store(&self, global: usize, target: &Expr) -> Effects {
        let may_be_watched =
            matches!(target, Expr::Global(_)) && self.names[global].ty == Type::Real;
        if may_be_watched { Effects::ANY } else { Effects::assigning(global) }
    }

    fn add(&mut self, name: &EcoString, type_name: Option<&EcoString>, effects: Effects) {
        let ty = type_name.map_or(Type::Other, |it| Type::named(it));
        self.names.insert(name.clone(), Name { ty, effects });
    }

    fn summarize(&self, function: &Function) -> Summary {
        let scope = Scope { facts: self, locals: &function.locals, unset: &FixedBitSet::new() };
        let Summary { mut effects, mut used, mut assigned } = Summary::default();
        effects |= if function.is_unchecked { Effects::ANY } else { Effects::NONE };
        visit_statements(&function.body, &mut |statement| {
            match &statement.kind {
                StatementKind::Set(target, _) if let Expr::Global(name) = variable_of(target) => {
                    let index = self.names.get_index_of(name);
                    assigned.extend(index.map(|it| it as u32));
                    effects |= index.map_or(Effects::ANY, |it| self.store(it, target));
                }
                // A loop may use up the thread's operations.
                StatementKind::Loop(_) => effects |= Effects::FAILS,
                _ => {}
            }
            if effects.writes() && function.body.len() > MAX_WRITER_LENGTH {
                effects = Effects::ANY;
            }
            if effects == Effects::ANY {
                return;
            }
            for expr in statement.exprs() {
                expr.visit(&mut |part| match part {
                    Expr::Global(name) | Expr::Call(name, _)
                        if let Some(index) = self.names.get_index_of(name) =>
                    {
                        used.push(index as u32)
                    }
                    _ => effects |= scope.own_effects(part),
                });
            }
        });
        if effects | Effects::FAILS != effects && !unset::find(function).is_clear() {
            effects |= Effects::FAILS;
        }
        Summary { effects, used, assigned }
    }
}

impl Scope<'_> {
    pub(super) fn effects(self, expr: &Expr) -> Effects {
        match self.own_effects(expr) {
            Effects::ANY => Effects::ANY,
            own => expr.children().iter().fold(own, |all, it| all | self.effects(it)),
        }
    }

    /// The effects of `expr` that follow those of its operands.
    pub(super) fn own_effects(self, expr: &Expr) -> Effects {
        match expr {
            Expr::Local(local) if self.unset.contains(local.index()) => Effects::FAILS,
            Expr::Global(name) => self.facts.effects_of_global(name),
            Expr::Call(name, _) => self.facts.effects_of_call(name),
            Expr::Binary(BinaryOp::Divide | BinaryOp::Remainder, operands)
                if !is_safe_divisor(&operands[1]) =>
            {
                Effects::FAILS
            }
            _ => Effects::NONE,
        }
    }

    pub(super) fn type_of(self, expr: &Expr) -> Type {
        match expr {
            Expr::Literal(text) => Type::of_literal(text),
            Expr::Local(local) => Type::named(&self.locals[*local].type_name),
            Expr::Global(name) | Expr::Call(name, _) => self.facts.type_of_name(name),
            Expr::Index(pair) => self.type_of(&pair[0]),
            Expr::Unary(UnaryOp::Not, _) => Type::Boolean,
            Expr::Unary(_, inner) | Expr::Group(inner) => self.type_of(inner),
            Expr::Binary(op, _) if op.precedence() < BinaryOp::Add.precedence() => Type::Boolean,
            Expr::Binary(_, operands) => match self.type_of(&operands[1]) {
                right @ (Type::Real | Type::String) => right,
                right => match self.type_of(&operands[0]) {
                    Type::Integer => right,
                    left => left,
                },
            },
            Expr::Null | Expr::Code(_) | Expr::Rebound(_) | Expr::Verbatim(_) => Type::Other,
        }
    }
}

/// The variable that an assignment to `target` changes.
pub(super) fn variable_of(target: &Expr) -> &Expr {
    match target {
        Expr::Index(pair) => &pair[0],
        _ => target,
    }
}

fn is_safe_divisor(divisor: &Expr) -> bool {
    let divisor = divisor.without_groups();
    match (divisor.integer(), divisor) {
        // The lowest integer divided by -1 crashes the game.
        (Some(value), _) => value > 0,
        (None, Expr::Literal(text)) => text.len() < 10 && text.parse().is_ok_and(|it: f32| it > 0.),
        _ => false,
    }
}
