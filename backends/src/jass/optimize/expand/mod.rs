//! Inlines a call by putting the function's statements above the statement that has the call.
//!
//! The function's locals become block locals of the caller, and its parameters temporaries.

mod arguments;
mod callee;
mod conditions;
mod copy;

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    BinaryOp, Expr, Function, Local, LocalId, LocalKind, Script, Statement, StatementKind,
};
use purview_core::support::ids::IdVec;

pub(super) use self::callee::Candidates;
use self::copy::Sink;
use super::effects::Effects;
use super::facts::{Facts, Scope};
use super::substitute::Position;
use super::worth::{Place, SpareLocals};
use super::{can_flatten, returns, size, unset};
use crate::jass::EmitOptions;

/// It keeps the time linear in nested calls.
const MAX_ARGUMENTS_SIZE: usize = 400;

struct Expander<'a> {
    facts: &'a Facts,
    candidates: &'a Candidates,
    above: &'a [Function],
    options: EmitOptions,
    locals: &'a mut IdVec<LocalId, Local>,
    unset: FixedBitSet,
    spare: SpareLocals,
    /// The indices of the functions whose only call has been replaced.
    moved: Vec<usize>,
}

/// The statement or condition whose calls are being inlined.
struct Site {
    /// It has only the span and the inlinings.
    origin: Statement,
    place: Place,
    /// The code that must run first.
    lifted: Vec<Statement>,
    /// The effects of what is left in place and evaluated so far. Lifted code overtakes that.
    passed: Effects,
    /// Whether it is a `local` line, above which only other such lines can stand.
    is_local_line: bool,
}

/// Copies small functions, and those with one call if `drops_unused`. All must be flat.
pub(super) fn expand(script: &mut Script, facts: &Facts, drops_unused: bool, options: EmitOptions) {
    let mut candidates = Candidates::new(script, drops_unused);
    for index in 0..script.functions.len() {
        let (above, rest) = script.functions.split_at_mut(index);
        // Freeing them now keeps a long chain of such functions from filling the memory.
        for moved in expand_in(&mut rest[0], facts, &candidates, above, options) {
            above[moved] = Function::default();
        }
        candidates.consider(index, &rest[0]);
    }
    script.functions.retain(|it| !it.name.is_empty());
}

/// `above` holds the candidates. Returns the indices of those whose only call has been replaced.
pub(super) fn expand_in(
    function: &mut Function,
    facts: &Facts,
    candidates: &Candidates,
    above: &[Function],
    options: EmitOptions,
) -> Vec<usize> {
    if !can_flatten(function) || !candidates.is_called_in(&function.body) {
        return Vec::new();
    }
    let (unset, spare, moved) = (unset::find(function), SpareLocals::default(), Vec::new());
    let locals = &mut function.locals;
    let mut expander = Expander { facts, candidates, above, options, locals, unset, spare, moved };
    expander.block(&mut function.body, Place::TOP);
    expander.moved
}

impl Site {
    fn new(origin: Statement, place: Place) -> Self {
        Self { origin, place, lifted: Vec::new(), passed: Effects::NONE, is_local_line: false }
    }

    /// A statement of `kind` at this site, below the lifted code.
    fn finish(mut self, kind: Option<StatementKind>) -> Statement {
        self.lifted.extend(kind.map(|kind| Statement { kind, ..self.origin }));
        StatementKind::Block(self.lifted).into()
    }
}

impl Expander<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope { facts: self.facts, locals: self.locals, unset: &self.unset }
    }

    fn block(&mut self, statements: &mut Vec<Statement>, mut place: Place) {
        for mut statement in std::mem::replace(statements, Vec::with_capacity(statements.len())) {
            let inside = match statement.kind {
                StatementKind::Loop(_) => place.in_loop(),
                StatementKind::If(_) => place.in_arm(),
                _ => place,
            };
            statement.blocks_mut().for_each(|it| self.block(it, inside));
            let may_return = statement.blocks().any(|it| returns::has_return(it));
            if statement.exprs().any(|it| it.any(&mut |it| self.candidates.is_called_by(it))) {
                self.statement(statement, place, statements);
            } else {
                statements.push(statement);
            }
            place = if may_return { place.after_early_return() } else { place };
        }
    }

    fn statement(&mut self, mut statement: Statement, place: Place, output: &mut Vec<Statement>) {
        let position = Position::in_statement(&statement);
        let mut kind = std::mem::replace(&mut statement.kind, StatementKind::Flush);
        let mut site = Site::new(statement, place);
        let is_replaced = match &mut kind {
            StatementKind::Declare(local, Some(value))
                if self.locals[*local].kind == LocalKind::Function =>
            {
                site.is_local_line = true;
                self.lift(value, position, &mut site);
                output.append(&mut site.lifted);
                false
            }
            StatementKind::Declare(local, Some(value)) => {
                self.whole(value, position, Sink::Assign(Expr::Local(*local)), &mut site)
            }
            StatementKind::Set(target, value) => {
                let index = target.children_mut().iter_mut().skip(1);
                index.for_each(|it| self.lift(it, position, &mut site));
                let is_fixed = site.passed == Effects::NONE && size::of_expr(target) <= 3;
                let sink =
                    if is_fixed { Sink::Assign(target.clone()) } else { Sink::Value(position) };
                self.whole(value, position, sink, &mut site)
            }
            StatementKind::Call(call) => self.whole(call, position, Sink::Discard, &mut site),
            StatementKind::Return(Some(value)) => {
                self.whole(value, position, Sink::Return, &mut site)
            }
            StatementKind::ExitWhen(condition) => self.exit(condition, &mut site),
            StatementKind::If(arms) => self.conditions(arms, &mut site),
            _ => false,
        };
        if site.lifted.is_empty() && !is_replaced {
            return output.push(Statement { kind, ..site.origin });
        }
        // The block must not end the scope of the local.
        if let StatementKind::Declare(local, Some(value)) = kind {
            output.push(Statement::at(site.origin.span, StatementKind::Declare(local, None)));
            kind = StatementKind::Set(Expr::Local(local), value);
        }
        output.push(site.finish((!is_replaced).then_some(kind)));
    }

    /// Inlines the calls in the value of a statement. Returns whether the copy does the statement's
    /// own work too, as `sink` asks.
    fn whole(&mut self, value: &mut Expr, position: Position, sink: Sink, site: &mut Site) -> bool {
        if matches!(sink, Sink::Value(_)) || !value.is_call() {
            self.lift(value, position, site);
            return false;
        }
        let inside = position.inside(value);
        value.children_mut().iter_mut().for_each(|it| self.lift(it, inside, site));
        self.copy(value, sink, site).is_some()
    }

    /// Inlines the calls in `expr` that are always evaluated, and that may overtake what is before.
    fn lift(&mut self, expr: &mut Expr, position: Position, site: &mut Site) {
        let (before, inside) = (site.passed, position.inside(expr));
        match expr {
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                self.lift(&mut operands[0], inside, site);
                site.passed |= self.scope().effects(&operands[1]);
            }
            // The element is read after the index is known.
            Expr::Index(pair) => pair.iter_mut().rev().for_each(|it| self.lift(it, inside, site)),
            _ => expr.children_mut().iter_mut().for_each(|it| self.lift(it, inside, site)),
        }
        if self.candidates.is_called_by(expr)
            && !size::exceeds(expr.children(), MAX_ARGUMENTS_SIZE)
            && before.can_follow(self.scope().effects(expr))
            && let Some(result) = self.copy(expr, Sink::Value(position), site)
        {
            site.passed = before | self.scope().effects(&result);
            *expr = position.enclose(result);
        } else {
            site.passed |= self.scope().own_effects(expr);
        }
    }
}
