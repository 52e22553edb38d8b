//! Flushing, where it changes a value that the program still reads.
//!
//! AdicHelper went down a function once, and knew nothing of `exitwhen` or of a loop's next pass.

use purview_core::program::DeclarationId;
use purview_core::source::span::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::held::Held;
use super::{Survey, steps, walk};
use crate::ir::is_flushed;
use crate::syntax::ast::{Expr, Loop, Statement, StatementKind};

/// We flush these, and AdicHelper did not.
const OVERLOOKED_TYPES: [&str; 2] = ["ability", "buff"];

type Locals = FxHashSet<DeclarationId>;

#[derive(Clone, Copy)]
struct Candidate {
    is_in_block: bool,
    is_overlooked: bool,
}

struct Flushing<'s, 'a> {
    survey: &'s mut Survey<'a>,
    candidates: FxHashMap<DeclarationId, Candidate>,
    /// The locals that may hold a handle, as AdicHelper saw it and in fact.
    legacy: Held,
    actual: Held,
    /// What is held where the innermost loop is left.
    at_exits: Locals,
    /// The locals that only we have set to null, each with the flush that did it.
    only_ours: FxHashMap<DeclarationId, Span>,
}

impl Survey<'_> {
    pub(super) fn flushing(&mut self) {
        let (body, mut candidates) = (self.body, FxHashMap::default());
        walk::statements(body, |statement, around| {
            let StatementKind::Declare(variables) = &statement.kind else { return };
            for variable in variables.iter().filter(|it| !it.is_array) {
                let type_name = self.word(variable.type_name.span);
                let candidate = Candidate {
                    is_in_block: around.depth > 0,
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
            let (legacy, actual, at_exits, only_ours) = Default::default();
            Flushing { survey: self, candidates, legacy, actual, at_exits, only_ours }
                .statements(body);
        }
    }
}

impl<'a> Flushing<'_, 'a> {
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
                StatementKind::Loop(header) => self.block(|it| it.repetition(header)),
                StatementKind::ExitWhen(_) => self.at_exits.extend(self.actual.iter()),
                StatementKind::Return(Some(value)) if self.survey.model.config.auto_flush => {
                    self.check_result(value)
                }
                StatementKind::Flush => {
                    let only_ours = self.actual.iter().filter(|it| !self.legacy.contains(*it));
                    self.only_ours.extend(only_ours.map(|it| (it, statement.span)));
                    self.legacy.clear();
                    self.actual.clear();
                }
                _ => {}
            }
        }
    }

    /// The block may not run, so what was held before it still may be.
    fn block(&mut self, follow: impl FnOnce(&mut Self)) {
        let (legacy, actual) = (self.legacy.begin_block(), self.actual.begin_block());
        follow(self);
        self.legacy.end_block(legacy);
        self.actual.end_block(actual);
    }

    fn repetition(&mut self, header: &'a Loop) {
        let start = header.init.as_deref().unwrap_or_default();
        self.statements(start);
        if let (Some(_), [Statement { kind: StatementKind::Declare(unit), .. }]) =
            (&header.units, start)
        {
            unit.iter().flat_map(|it| it.declaration).for_each(|it| self.assign(it, true));
        }
        walk::statements(&header.body.statements, |statement, _| {
            let filled = self.assignments(statement).into_iter().filter(|(_, holds)| *holds);
            filled.for_each(|(local, _)| self.actual.set(local, true));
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
        let holds =
            |value: &Expr| !matches!(self.survey.word(value.span), "null" | "null_cjnullex");
        let is_candidate = |it: &(DeclarationId, bool)| self.candidates.contains_key(&it.0);
        match &statement.kind {
            StatementKind::Declare(variables) => variables
                .iter()
                .filter_map(|it| Some((it.declaration?, it.value.as_ref().is_some_and(holds))))
                .filter(is_candidate)
                .collect(),
            StatementKind::Assign(assignment) => walk::named(self.survey.model, &assignment.target)
                .map(|it| (it, holds(&assignment.value)))
                .into_iter()
                .filter(is_candidate)
                .collect(),
            _ => Vec::new(),
        }
    }

    fn assign(&mut self, local: DeclarationId, holds: bool) {
        let Some(candidate) = self.candidates.get(&local) else { return };
        self.only_ours.remove(&local);
        self.actual.set(local, holds);
        self.legacy.set(local, holds && !candidate.is_overlooked);
    }

    fn check_reads(&mut self, statement: &'a Statement) {
        if self.only_ours.is_empty() {
            return;
        }
        let model = self.survey.model;
        for expr in walk::evaluated(model, statement) {
            walk::parts(expr, |part| {
                if let Some(flush) =
                    walk::named(model, part).and_then(|it| self.only_ours.remove(&it))
                {
                    let name = self.survey.word(part.span);
                    self.survey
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
        let model = self.survey.model;
        let nulled = |is_in_block: bool| {
            walk::find(value, &mut |part| {
                walk::named(model, part).is_some_and(|it| {
                    self.legacy.contains(it) && self.candidates[&it].is_in_block == is_in_block
                })
            })
        };
        // With a step or a function-level handle in it, AdicHelper saved the result first.
        if let (Some(local), None, false) = (nulled(true), nulled(false), steps::has_step(value)) {
            let name = self.survey.word(local.span);
            self.survey.warn(local.span, format!("the result is computed before `{name}` is flushed; AdicHelper set `{name}` to null first"));
        }
    }
}
