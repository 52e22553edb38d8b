//! Checks for flushes that change a value which the program still reads.
//!
//! AdicHelper made one pass over a function, and ignored `exitwhen` and later iterations of loops.

use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::handle_set::HandleSet;
use super::{FunctionChecker, inc_dec, walk};
use crate::ir::is_flushed;
use crate::syntax::ast::{Expr, Loop, Statement, StatementKind};

/// purview flushes these types, and AdicHelper did not.
const OVERLOOKED_TYPES: [&str; 2] = ["ability", "buff"];

type Locals = FxHashSet<DeclarationId>;

#[derive(Clone, Copy)]
struct Candidate {
    is_in_block: bool,
    is_overlooked: bool,
}

struct FlushChecker<'s, 'a> {
    checker: &'s mut FunctionChecker<'a>,
    candidates: FxHashMap<DeclarationId, Candidate>,
    /// The locals that may hold a handle, according to AdicHelper.
    legacy: HandleSet,
    /// The locals that really may hold a handle.
    actual: HandleSet,
    /// The locals that may hold a handle at an exit of the innermost loop.
    at_exits: Locals,
    /// The locals that only purview sets to null, each with the flush that does it.
    newly_nulled: FxHashMap<DeclarationId, Span>,
}

impl FunctionChecker<'_> {
    pub(super) fn check_flushing(&mut self) {
        let (body, mut candidates) = (self.body, FxHashMap::default());
        walk::statements(body, |statement, enclosing| {
            let StatementKind::Declare(variables) = &statement.kind else { return };
            for variable in variables.iter().filter(|it| !it.is_array) {
                let type_name = self.source_text(variable.type_name.span);
                let candidate = Candidate {
                    is_in_block: enclosing.depth > 0,
                    is_overlooked: OVERLOOKED_TYPES.contains(&type_name),
                };
                candidates.extend(
                    variable
                        .declaration
                        .filter(|_| is_flushed(type_name))
                        .map(|it| (it, candidate)),
                );
            }
        });
        if self.has_flush || candidates.values().any(|it| it.is_in_block) {
            let (legacy, actual, at_exits, newly_nulled) = Default::default();
            FlushChecker { checker: self, candidates, legacy, actual, at_exits, newly_nulled }
                .statements(body);
        }
    }
}

impl<'a> FlushChecker<'_, 'a> {
    fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            self.check_reads(statement);
            self.assignments(statement)
                .into_iter()
                .for_each(|(local, holds)| self.assign(local, holds));
            match &statement.kind {
                StatementKind::If(arms) => {
                    arms.iter().for_each(|arm| self.block(|it| it.statements(&arm.body.statements)))
                }
                StatementKind::Block(block) => self.block(|it| it.statements(&block.statements)),
                StatementKind::Loop(header) => self.block(|it| it.check_loop(header)),
                StatementKind::ExitWhen(_) => self.at_exits.extend(self.actual.iter()),
                StatementKind::Return(Some(value)) if self.checker.model.config.auto_flush => {
                    self.check_result(value)
                }
                StatementKind::Flush => {
                    let newly_nulled = self.actual.iter().filter(|it| !self.legacy.contains(*it));
                    self.newly_nulled.extend(newly_nulled.map(|it| (it, statement.span)));
                    self.legacy.clear();
                    self.actual.clear();
                }
                _ => {}
            }
        }
    }

    /// The block may not run, so a local that held a handle before it may still hold one.
    fn block(&mut self, visit: impl FnOnce(&mut Self)) {
        let (legacy, actual) = (self.legacy.begin_block(), self.actual.begin_block());
        visit(self);
        self.legacy.end_block(legacy);
        self.actual.end_block(actual);
    }

    fn check_loop(&mut self, header: &'a Loop) {
        let start = header.init.as_deref().unwrap_or_default();
        self.statements(start);
        if let (Some(_), [Statement { kind: StatementKind::Declare(unit), .. }]) =
            (&header.units, start)
        {
            unit.iter().flat_map(|it| it.declaration).for_each(|it| self.assign(it, true));
        }
        walk::statements(&header.body.statements, |statement, _| {
            let non_null = self.assignments(statement).into_iter().filter(|(_, holds)| *holds);
            non_null.for_each(|(local, _)| self.actual.set(local, true));
        });
        let outer = std::mem::take(&mut self.at_exits);
        self.statements(&header.body.statements);
        self.statements(&header.steps);
        for local in std::mem::replace(&mut self.at_exits, outer) {
            self.actual.set(local, true);
        }
    }

    /// The candidates that `statement` assigns, and whether each may then hold a handle.
    fn assignments(&self, statement: &Statement) -> Vec<(DeclarationId, bool)> {
        let holds = |value: &Expr| {
            !matches!(self.checker.source_text(value.span), "null" | "null_cjnullex")
        };
        let is_candidate = |it: &(DeclarationId, bool)| self.candidates.contains_key(&it.0);
        match &statement.kind {
            StatementKind::Declare(variables) => variables
                .iter()
                .filter_map(|it| Some((it.declaration?, it.value.as_ref().is_some_and(holds))))
                .filter(is_candidate)
                .collect(),
            StatementKind::Assign(assignment) => {
                walk::declaration_of(self.checker.model, &assignment.target)
                    .map(|it| (it, holds(&assignment.value)))
                    .into_iter()
                    .filter(is_candidate)
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn assign(&mut self, local: DeclarationId, holds: bool) {
        let Some(candidate) = self.candidates.get(&local) else { return };
        self.newly_nulled.remove(&local);
        self.actual.set(local, holds);
        self.legacy.set(local, holds && !candidate.is_overlooked);
    }

    fn check_reads(&mut self, statement: &'a Statement) {
        if self.newly_nulled.is_empty() {
            return;
        }
        let model = self.checker.model;
        for expr in walk::evaluated_exprs(model, statement) {
            walk::subexpressions(expr, |part| {
                if let Some(flush) =
                    walk::declaration_of(model, part).and_then(|it| self.newly_nulled.remove(&it))
                {
                    let name = self.checker.source_text(part.span);
                    self.checker
                        .warn(
                            flush,
                            format!("this sets `{name}` to null; AdicHelper left it as it was"),
                        )
                        .related(model.text.locate(part.span), "it is read here");
                }
            });
        }
    }

    fn check_result(&mut self, value: &Expr) {
        let model = self.checker.model;
        let nulled = |is_in_block: bool| {
            walk::find(value, &mut |part| {
                walk::declaration_of(model, part).is_some_and(|it| {
                    self.legacy.contains(it) && self.candidates[&it].is_in_block == is_in_block
                })
            })
        };
        // If the result had `++`, `--` or a function-level handle in it, AdicHelper saved it first.
        if let (Some(local), None, false) =
            (nulled(true), nulled(false), inc_dec::has_inc_dec(value))
        {
            let name = self.checker.source_text(local.span);
            self.checker.warn(local.span, format!("the result is computed before `{name}` is flushed; AdicHelper set `{name}` to null first"));
        }
    }
}
