//! Warns about a global with no initial value that is read before anything can set it, which ends
//! the thread.

use ecow::EcoString;
use purview_cjass::ir::{BinaryOp, Expr, Global, Statement, StatementKind};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use rustc_hash::FxHashSet;

use super::context::{Context, is_written, unhooked};
use super::step::{Step, visit_exprs, visit_steps};
use super::summaries::{PerFunction, Summaries};
use crate::jass::text_names::{TextNames, known_text};

/// How deeply the calls at start-up are followed in order.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
pub(super) struct Memory {
    effects: PerFunction<Effects>,
    never_set: FxHashSet<EcoString>,
    /// Whether each function reads one of those.
    reads_never_set: PerFunction<bool>,
    opens_script: PerFunction<bool>,
}

/// What some code may do, without regard to order.
#[derive(Default)]
struct Effects {
    /// The functions that it calls, or makes a `code` of.
    starts: Vec<usize>,
    /// Whether it runs a function by a computed name.
    starts_any: bool,
    /// Each assigned global, with whether the assignment works while that has no value.
    assigns: Vec<(EcoString, bool)>,
}

/// Follows `main` for as long as it is certain what runs.
struct Startup<'c, 'a> {
    context: &'c Context<'a>,
    effects: &'c [Effects],
    /// The globals that nothing can have set so far.
    unset: FxHashSet<&'a str>,
    is_visited: Vec<bool>,
    reads: Vec<(Step<'a>, &'a Expr)>,
    depth: usize,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    let (script, main) = (context.script, context.function_index("main"));
    // Without a `main`, the rest of the map may set any global that is not private.
    let is_candidate = |it: &&Global| {
        it.value.is_none()
            && !it.is_array
            && it.origin.purpose.is_none()
            && (main.is_some() || it.name.contains("__"))
    };
    let candidates: FxHashSet<&str> =
        script.globals.iter().filter(is_candidate).map(|it| &*it.name).collect();
    let memory = &mut summaries.unset_global;
    let effects = memory.effects.survey(script, |it| Effects::of(context, &it.body));
    let mut never_set = candidates.clone();
    let assignments = effects.iter().flat_map(|it| &it.assigns);
    assignments.filter(|it| it.1).for_each(|it| _ = never_set.remove(&*it.0));
    let unset = &candidates - &never_set;
    let mut startup = Startup {
        context,
        effects,
        unset,
        is_visited: vec![false; script.functions.len()],
        reads: Vec::new(),
        depth: 0,
    };
    // The game calls `config` first, though it may do so in another run of the script.
    context.function_index("config").into_iter().for_each(|it| startup.assume_run(it));
    main.into_iter().for_each(|it| startup.enter(it));
    let mut reads: Vec<_> =
        startup.reads.into_iter().map(|it| (it, "before anything sets it")).collect();
    let names = never_set.iter().map(|it| EcoString::from(*it)).collect();
    if std::mem::replace(&mut memory.never_set, names) != memory.never_set {
        memory.reads_never_set.clear();
    }
    let readers = memory.reads_never_set.survey(script, |function| {
        let mut reads = false;
        visit_exprs(if never_set.is_empty() { &[] } else { &function.body }, &mut |_, expr| {
            reads |= matches!(expr, Expr::Global(name) if never_set.contains(&**name))
        });
        reads
    });
    for (function, _) in script.functions.iter().zip(readers).filter(|it| *it.1) {
        visit_exprs(&function.body, &mut |step, expr| {
            if matches!(expr, Expr::Global(name) if is_written(step.span) && never_set.remove(&**name))
            {
                reads.push(((step, expr), "and nothing can set it first"));
            }
        });
    }
    if reads.is_empty() {
        return memory.opens_script.clear();
    }
    let is_open = memory.opens_script.survey(script, |it| TextNames::of_parts([], [it]).is_open());
    if is_open.contains(&true) || TextNames::of_parts(&script.globals, []).is_open() {
        return;
    }
    for ((step, read), when) in reads {
        let Expr::Global(name) = read else { continue };
        let (declaration, name) =
            (linter.text.locate(context.globals[&**name].origin.name), context.source_name(name));
        linter
            .warn(
                Lint::UnsetGlobal,
                context.locate(step, read),
                format!("`{name}` is read {when}, which ends the thread"),
            )
            .related(declaration, "declared without a value")
            .help(format!("give `{name}` an initial value"));
    }
}

impl Effects {
    fn of(context: &Context, statements: &[Statement]) -> Self {
        let mut effects = Self::default();
        visit_steps(statements, &mut |step| {
            step.evaluate(&mut |it| match started_by(context, it) {
                Start::Function(function) => effects.starts.push(function),
                Start::Any => effects.starts_any = true,
                Start::Nothing => {}
            });
            if let Some(target @ Expr::Global(name)) = step.target() {
                let needs_value = step.operands().any(|it| certain_reads(it).contains(&target));
                effects.assigns.push((name.clone(), !needs_value));
            }
        });
        effects
    }
}

/// What a call or a `code` value may run.
enum Start {
    Nothing,
    Function(usize),
    Any,
}

fn started_by(context: &Context, expr: &Expr) -> Start {
    let named = |name: &str| context.function_index(name).map_or(Start::Nothing, Start::Function);
    match expr {
        Expr::Call(name, arguments) if unhooked(name) == "ExecuteFunc" => {
            arguments.first().and_then(known_text).map_or(Start::Any, |it| named(&it))
        }
        Expr::Call(name, _) | Expr::Code(name) => named(name),
        _ => Start::Nothing,
    }
}

/// The globals that evaluating `expr` always reads.
fn certain_reads(expr: &Expr) -> Vec<&Expr> {
    let (mut reads, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Global(_) => reads.push(expr),
            Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => pending.push(&operands[0]),
            _ => pending.extend(expr.children()),
        }
    }
    reads
}

impl<'a> Startup<'_, 'a> {
    fn enter(&mut self, function: usize) {
        if self.depth == MAX_DEPTH {
            return self.assume_run(function);
        }
        if !std::mem::replace(&mut self.is_visited[function], true) {
            self.depth += 1;
            self.statements(&self.context.script.functions[function].body, &mut true);
            self.depth -= 1;
        }
    }

    /// `is_certain` says that the function cannot have returned.
    fn statements(&mut self, statements: &'a [Statement], is_certain: &mut bool) {
        for statement in statements {
            if self.unset.is_empty() {
                return;
            }
            let own = std::slice::from_ref(statement);
            match (&statement.kind, Step::of(statement)) {
                _ if !*is_certain => {}
                (StatementKind::Block(body), _) => {
                    self.statements(body, is_certain);
                    continue;
                }
                (_, Some(step)) => self.step(step),
                (StatementKind::If(arms), _) => {
                    let first = arms
                        .iter()
                        .take(1)
                        .filter_map(|it| Some(Step::test(it.condition.as_ref()?, it.span)));
                    first.for_each(|it| self.step(it));
                }
                _ => {}
            }
            let effects = Effects::of(self.context, own);
            self.assume(&effects);
            effects.starts.into_iter().for_each(|it| self.assume_run(it));
            visit_steps(own, &mut |it| {
                *is_certain &= !matches!(it.action, super::step::Action::Return)
            });
        }
    }

    fn step(&mut self, step: Step<'a>) {
        let is_lazy = |it: &Expr| matches!(it, Expr::Binary(BinaryOp::And | BinaryOp::Or, _));
        if step.operands().any(|it| it.any(&mut &is_lazy)) {
            return;
        }
        step.evaluate(&mut |expr| match expr {
            Expr::Global(name) if is_written(step.span) && self.unset.remove(&**name) => {
                self.reads.push((step, expr))
            }
            Expr::Code(name) => {
                self.context.function_index(name).into_iter().for_each(|it| self.assume_run(it))
            }
            _ => match started_by(self.context, expr) {
                Start::Function(function) => self.enter(function),
                Start::Any => self.unset.clear(),
                Start::Nothing => {}
            },
        });
    }

    /// Counts everything that the function may assign as set, with no regard to order.
    fn assume_run(&mut self, function: usize) {
        let mut pending = vec![function];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut self.is_visited[function], true) {
                self.assume(&self.effects[function]);
                pending.extend(&self.effects[function].starts);
            }
        }
    }

    fn assume(&mut self, effects: &Effects) {
        if effects.starts_any {
            self.unset.clear();
        }
        effects.assigns.iter().for_each(|it| _ = self.unset.remove(&*it.0));
    }
}
