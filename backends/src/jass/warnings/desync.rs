//! Warns about a change to the shared game that depends on the local player.
//!
//! Unlike `client_local`, which must miss nothing, this follows only what it is sure of: locals,
//! results, parameters, and globals within one function.

use ecow::EcoString;
use purview_cjass::ir::{Arm, BinaryOp, Expr, Function, Statement, StatementKind};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use purview_spec::natives::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Callee, Context, is_written, unhooked};
use super::step::{Action, Step, visit_exprs, visit_steps};
use super::summaries::{PerFunction, Summaries};

/// A function with more locals is skipped, which keeps the time linear in its size.
const MAX_LOCALS: usize = 1024;
/// How many globals one function may make differ, before further ones are ignored.
const MAX_GLOBALS: usize = 32;

/// What a value or a decision depends on.
#[derive(Clone, Copy, Default, PartialEq)]
struct Causes {
    /// Where the function gets a value that differs between players.
    local: Option<Span>,
    /// A bit for each of the function's parameters.
    parameters: u32,
}

#[derive(Clone, Default, PartialEq)]
struct Summary {
    result: Causes,
    /// A function of the game that it calls, and that must run for all players or none.
    change: Option<EcoString>,
    /// A bit for each parameter on which such a call depends.
    sensitive: u32,
}

#[derive(Clone)]
struct Variables<'a> {
    locals: Vec<Causes>,
    /// Only those that differ are listed.
    globals: FxHashMap<&'a str, Causes>,
}

struct Walker<'c, 'a, 'l> {
    context: &'c Context<'a>,
    linter: &'c mut Linter<'l>,
    summaries: &'c [Summary],
    always_differing: &'c FxHashSet<EcoString>,
    variables: Variables<'a>,
    /// What decides whether the function has returned, and whether the innermost loop has ended.
    running: Causes,
    looping: Causes,
    /// In an `if` whose arms all make the same changes, what decides whether that `if` is reached.
    balanced: Option<Causes>,
    /// The sources and changes that have been reported, and the last step that has a report.
    reported: FxHashSet<(u32, EcoString)>,
    reported_step: Span,
    summary: Summary,
}

#[derive(Default)]
pub(super) struct Memory {
    surveys: PerFunction<Survey>,
    /// The globals that only ever get a value that differs.
    always_differing: FxHashSet<EcoString>,
    summaries: PerFunction<Summary>,
}

/// What some code gets that differs between players, without regard to order.
#[derive(Default)]
struct Survey {
    has_source: bool,
    /// Each assignment to a global, with whether its value differs.
    assignments: Vec<(EcoString, bool)>,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let (script, memory, mut initial) = (context.script, &mut summaries.desync, Survey::default());
    for global in &script.globals {
        let value = global.value.as_ref().filter(|it| it.has_call());
        value.into_iter().for_each(|it| initial.note(context, Some(&global.name), it));
    }
    let surveys = memory.surveys.survey(script, |it| Survey::of(context, it));
    let surveys = || surveys.iter().chain([&initial]);
    let assignments = || surveys().flat_map(|it| &it.assignments);
    let mut always_differing: FxHashSet<_> =
        assignments().filter(|it| it.1).map(|it| it.0.clone()).collect();
    assignments().filter(|it| !it.1).for_each(|it| _ = always_differing.remove(&it.0));
    let has_source = surveys().any(|it| it.has_source);
    if !has_source || always_differing != memory.always_differing {
        memory.summaries.clear();
    }
    memory.always_differing = always_differing;
    if !has_source {
        return;
    }
    memory.summaries.summarize(script, linter, |function, summaries, linter| {
        let (running, looping, balanced, reported, reported_step, summary) = Default::default();
        let mut walker = Walker {
            context,
            linter,
            summaries,
            always_differing: &memory.always_differing,
            variables: Variables::at_entry(function),
            running,
            looping,
            balanced,
            reported,
            reported_step,
            summary,
        };
        if function.locals.len() <= MAX_LOCALS {
            walker.statements(&function.body, Causes::default());
        }
        // A caller reports its own call, and not where the value first came from.
        walker.summary.result.local = walker.summary.result.local.map(|_| Span::default());
        walker.summary
    });
}

impl Survey {
    fn of<'a>(context: &Context<'a>, function: &'a Function) -> Self {
        let mut survey = Self::default();
        visit_steps(&function.body, &mut |step| {
            let target = step
                .target()
                .and_then(|it| if let Expr::Global(name) = it { Some(name) } else { None });
            step.value.into_iter().for_each(|it| survey.note(context, target, it));
        });
        survey
    }

    fn note<'a>(&mut self, context: &Context<'a>, target: Option<&EcoString>, value: &'a Expr) {
        let mut differs = false;
        value.visit(&mut |it| differs |= context.calls(it, Role::Differs));
        self.has_source |= differs;
        self.assignments.extend(target.map(|it| (it.clone(), differs)));
    }
}

impl std::ops::BitOr for Causes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { local: self.local.or(other.local), parameters: self.parameters | other.parameters }
    }
}

impl Variables<'_> {
    fn at_entry(function: &Function) -> Self {
        let mut locals = vec![Causes::default(); function.locals.len()];
        (0..function.parameters().count().min(32)).for_each(|it| locals[it].parameters = 1 << it);
        Self { locals, globals: FxHashMap::default() }
    }

    fn join(&mut self, other: Self) {
        self.locals.iter_mut().zip(other.locals).for_each(|(own, other)| *own = *own | other);
        self.globals.extend(other.globals);
    }
}

impl<'a> Walker<'_, 'a, '_> {
    /// `guard` is what decides whether these statements are reached.
    fn statements(&mut self, statements: &'a [Statement], guard: Causes) {
        for statement in statements {
            let reached = guard | self.running | self.looping;
            match &statement.kind {
                StatementKind::If(arms) => self.if_statement(arms, reached),
                StatementKind::Block(body) => self.statements(body, guard),
                StatementKind::Loop(body) => {
                    let outer = std::mem::take(&mut self.looping);
                    self.statements(body, reached);
                    self.looping = outer;
                }
                _ => Step::of(statement).into_iter().for_each(|it| self.step(it, reached)),
            }
        }
    }

    fn if_statement(&mut self, arms: &'a [Arm], mut guard: Causes) {
        let has_else = arms.last().is_some_and(|it| it.condition.is_none());
        let (before, outer) = (self.variables.clone(), self.balanced);
        if has_else && self.change_alike(arms) {
            self.balanced = outer.or(Some(guard));
        }
        let mut after = (!has_else).then(|| before.clone());
        for arm in arms {
            if let Some(condition) = &arm.condition {
                guard = guard | self.value(Step::test(condition, arm.span), condition, guard);
            }
            self.statements(&arm.body, guard);
            let end = std::mem::replace(&mut self.variables, before.clone());
            match &mut after {
                Some(after) => after.join(end),
                None => after = Some(end),
            }
        }
        (self.variables, self.balanced) = (after.unwrap_or(before), outer);
    }

    /// The usual way to show one player another effect is to make one in each arm.
    fn change_alike(&self, arms: &'a [Arm]) -> bool {
        let changes = |arm: &'a Arm| {
            let mut changes = Vec::new();
            visit_exprs(&arm.body, &mut |_, expr| {
                let Expr::Call(name, arguments) = expr else { return };
                let Summary { change: Some(_), sensitive, .. } = self.summary_of(name) else {
                    return;
                };
                changes.push((name, Vec::from_iter(chosen(arguments, sensitive))));
            });
            changes
        };
        let first = arms.first().map(changes).unwrap_or_default();
        !first.is_empty() && arms.iter().skip(1).all(|it| changes(it) == first)
    }

    fn step(&mut self, step: Step<'a>, reached: Causes) {
        let causes = step.operands().fold(reached, |all, it| all | self.value(step, it, reached));
        match step.action {
            Action::SetLocal(local) => self.variables.locals[local.index()] = causes,
            Action::Store(Expr::Global(name))
                if causes.local.is_some() && self.variables.globals.len() < MAX_GLOBALS =>
            {
                _ = self.variables.globals.insert(name, causes)
            }
            Action::Store(Expr::Global(name)) => _ = self.variables.globals.remove(&**name),
            Action::Test => self.looping = causes,
            Action::Return => {
                (self.summary.result, self.running) = (self.summary.result | causes, reached)
            }
            Action::Store(_) | Action::Call => {}
        }
    }

    fn value(&mut self, step: Step<'a>, expr: &'a Expr, reached: Causes) -> Causes {
        match expr {
            Expr::Local(local) => self.variables.locals[local.index()],
            Expr::Global(name) if self.always_differing.contains(name) => self.source(step, expr),
            Expr::Global(name) => self.variables.globals.get(&**name).copied().unwrap_or_default(),
            Expr::Call(name, arguments) => {
                let arguments: Vec<Causes> =
                    arguments.iter().map(|it| self.value(step, it, reached)).collect();
                self.call(step, expr, name, &arguments, reached)
            }
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
                let left = self.value(step, &operands[0], reached);
                left | self.value(step, &operands[1], reached | left)
            }
            _ => expr
                .children()
                .iter()
                .fold(Causes::default(), |all, it| all | self.value(step, it, reached)),
        }
    }

    fn call(
        &mut self,
        step: Step<'a>,
        call: &'a Expr,
        name: &'a str,
        arguments: &[Causes],
        reached: Causes,
    ) -> Causes {
        let summary = self.summary_of(name);
        let of_arguments =
            |bits| chosen(arguments, bits).fold(Causes::default(), |all, it| all | *it);
        if let Some(change) = &summary.change {
            let (reached, passed) =
                (self.balanced.unwrap_or(reached), of_arguments(summary.sensitive));
            self.summary.change.get_or_insert_with(|| change.clone());
            self.summary.sensitive |= (reached | passed).parameters;
            self.report(step, call, name, change, reached, passed);
        }
        let own = if summary.result.local.is_some() {
            self.source(step, call)
        } else {
            Causes::default()
        };
        own | of_arguments(summary.result.parameters)
    }

    fn summary_of(&self, name: &'a str) -> Summary {
        let native = match self.context.callee(name) {
            Callee::Script(index) => return self.summaries.get(index).cloned().unwrap_or_default(),
            Callee::Game(native) => native,
        };
        let changes = native.has(Role::Changes);
        let counts =
            native.has(Role::Counts) || (native.makes.is_some() && !native.has(Role::MakesLocally));
        // A new effect is the same object for all, even if it looks different to each.
        let is_shared = changes
            || native.has(Role::Counts)
            || matches!(native.makes, Some("effect" | "lightning"));
        let local = native.has(Role::Differs).then(Span::default);
        Summary {
            result: Causes { local, parameters: if is_shared { 0 } else { !0 } },
            change: (changes || counts).then(|| unhooked(name).into()),
            sensitive: if changes { !0 } else { 0 },
        }
    }

    fn source(&self, step: Step<'a>, expr: &'a Expr) -> Causes {
        Causes { local: Some(self.context.locate(step, expr)), parameters: 0 }
    }

    fn report(
        &mut self,
        step: Step<'a>,
        call: &'a Expr,
        name: &'a str,
        change: &EcoString,
        reached: Causes,
        passed: Causes,
    ) {
        let Some(source) = (reached | passed).local.filter(|_| is_written(step.span)) else {
            return;
        };
        if self.reported_step == step.span || !self.reported.insert((source.start, change.clone()))
        {
            return;
        }
        self.reported_step = step.span;
        let (name, text) = (self.context.source_name(name), self.linter.text);
        let subject = if change == name {
            format!("`{name}`")
        } else {
            format!("`{name}`, which calls `{change}`,")
        };
        let (how, help) = match reached.local {
            Some(_) => (
                "runs for only some players",
                "call it for all players, and let only what they see depend on this",
            ),
            None => (
                "gets a value that differs between players",
                "send the value to all players first, as with `BlzSendSyncData`",
            ),
        };
        let message = format!("{subject} changes the shared game, but {how}");
        let warning =
            self.linter.warn(Lint::Desync, self.context.locate(step, call), message).help(help);
        if is_written(source) {
            warning.related(text.locate(source), "this differs between players");
        }
    }
}

/// The arguments whose bits are set.
fn chosen<T>(arguments: &[T], bits: u32) -> impl Iterator<Item = &T> {
    (0..u32::BITS).zip(arguments).filter(move |(index, _)| bits >> index & 1 == 1).map(|it| it.1)
}
