//! Warns about a global with no initial value that is read before anything can set it, which ends
//! the thread.

use purview_cjass::ir::{BinaryOp, Expr, Global, Statement, StatementKind};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use rustc_hash::FxHashSet;

use super::context::{Context, is_written, unhooked};
use super::step::{Step, visit_exprs, visit_steps};
use crate::jass::text_names::{TextNames, known_text};

/// How deeply the calls at start-up are followed in order.
const MAX_DEPTH: usize = 64;

/// Follows `main` for as long as it is certain what runs.
struct Startup<'c, 'a> {
    context: &'c Context<'a>,
    /// The globals that nothing can have set so far.
    unset: FxHashSet<&'a str>,
    is_visited: Vec<bool>,
    reads: Vec<(Step<'a>, &'a Expr)>,
    depth: usize,
}

pub(super) fn check(context: &Context, linter: &mut Linter) {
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
    let mut never_set = candidates.clone();
    for function in &script.functions {
        visit_steps(&function.body, &mut |step| {
            if let Some(target @ Expr::Global(name)) = step.target()
                && !step.operands().any(|it| certain_reads(it).contains(&target))
            {
                never_set.remove(&**name);
            }
        });
    }
    let unset = &candidates - &never_set;
    let mut startup = Startup {
        context,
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
    for function in
        script.functions.iter().take_while(|_| !never_set.is_empty()).collect::<Vec<_>>()
    {
        visit_exprs(&function.body, &mut |step, expr| {
            if matches!(expr, Expr::Global(name) if is_written(step.span) && never_set.remove(&**name))
            {
                reads.push(((step, expr), "and nothing can set it first"));
            }
        });
    }
    if reads.is_empty() || TextNames::of(script).is_open() {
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
            let mut pending = Vec::new();
            self.assume_statements(own, &mut pending);
            pending.into_iter().for_each(|it| self.assume_run(it));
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
            _ => self.started_by(expr).into_iter().for_each(|it| self.enter(it)),
        });
    }

    /// The function that a call runs.
    fn started_by(&mut self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Call(name, arguments) if unhooked(name) == "ExecuteFunc" => {
                let name = arguments.first().and_then(known_text);
                if name.is_none() {
                    self.unset.clear();
                }
                self.context.function_index(&name?)
            }
            Expr::Call(name, _) | Expr::Code(name) => self.context.function_index(name),
            _ => None,
        }
    }

    /// Counts everything that the function may assign as set, with no regard to order.
    fn assume_run(&mut self, function: usize) {
        let mut pending = vec![function];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut self.is_visited[function], true) {
                self.assume_statements(&self.context.script.functions[function].body, &mut pending);
            }
        }
    }

    fn assume_statements(&mut self, statements: &'a [Statement], pending: &mut Vec<usize>) {
        visit_steps(statements, &mut |step| {
            step.evaluate(&mut |it| pending.extend(self.started_by(it)));
            if let Some(Expr::Global(name)) = step.target() {
                self.unset.remove(&**name);
            }
        });
    }
}
