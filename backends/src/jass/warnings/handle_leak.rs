//! Warns about a local that may still hold a handle when its function ends.

use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Lifetime, Local, LocalKind, Statement, StatementKind, UsedNames, is_flushed,
    visit_statements,
};
use purview_core::lints::Linter;
use purview_core::policy::Lint;
use purview_core::program::DeclarationId;
use purview_core::source::diagnostic::Fix;
use purview_core::source::files::Location;
use purview_core::source::span::Span;

use super::context::Context;
use super::summaries::Summaries;
use crate::jass::frame::Frame;
use crate::jass::{handle_flow, hoist, slots};

/// A function with more locals is skipped, which keeps the time linear in its size.
const MAX_LOCALS: usize = 1024;
/// A local that leaks at more exits gets no fix, since `--auto-flush` is better than so many lines.
const MAX_EXITS: usize = 32;

/// A point at which a function ends.
struct Exit<'a> {
    /// The `return`, or `None` for the end of the function's body.
    statement: Option<&'a Statement>,
    non_null: FixedBitSet,
}

pub(super) fn check(context: &Context, summaries: &mut Summaries, linter: &mut Linter) {
    summaries.handle_leak.summarize(context.script, linter, |function, _, linter| {
        if function.locals.len() <= MAX_LOCALS && function.locals.values().iter().any(can_leak) {
            check_function(function.clone(), &context.script.names, linter);
        }
    });
}

fn can_leak(local: &Local) -> bool {
    matches!(local.kind, LocalKind::Function | LocalKind::Block)
        && local.declaration.is_some()
        && !local.is_array
        && is_flushed(&local.type_name)
}

fn check_function(mut function: Function, names: &UsedNames, linter: &mut Linter) {
    hoist::hoist(&mut function);
    let body = std::mem::take(&mut function.body);
    let mut frame = Frame::new(&function, names);
    // Each local gets its own slot, so that a leaking slot identifies the local.
    let body = slots::assign(&mut frame, &function, body, &|_| true);
    let mut tracked = FixedBitSet::with_capacity(frame.slots.len());
    tracked.extend((0..frame.slots.len()).filter(|it| can_leak(&frame.slots[*it].local)));

    let mut points = handle_flow::non_null_slots(&frame, &body, &tracked, &tracked).into_iter();
    let (mut exits, mut destroyed) = (Vec::new(), FixedBitSet::with_capacity(tracked.len()));
    let mut created = destroyed.clone();
    visit_statements(&body, &mut |statement| match &statement.kind {
        StatementKind::Flush => _ = points.next(),
        StatementKind::Return(_) => {
            exits.extend(
                points.next().map(|non_null| Exit { statement: Some(statement), non_null }),
            );
        }
        StatementKind::Call(Expr::Call(name, arguments)) if is_destructor(name) => {
            if let Some(Expr::Local(local)) = arguments.last() {
                destroyed.extend(frame.slot(*local));
            }
        }
        StatementKind::Set(Expr::Local(local), value) if is_creation(value) => {
            created.extend(frame.slot(*local));
        }
        _ => {}
    });
    exits.extend(points.next().map(|non_null| Exit { statement: None, non_null }));

    for (index, slot) in frame.slots.iter().enumerate() {
        let is_created = created.contains(index) || slot.initial_value.iter().any(is_creation);
        let is_worthwhile = match Lifetime::of(&slot.local.type_name) {
            Lifetime::Short => true,
            Lifetime::OftenPooled => is_created || destroyed.contains(index),
            Lifetime::WholeGame => destroyed.contains(index),
        };
        let Some(declaration) = slot.local.declaration.filter(|_| is_worthwhile) else { continue };
        let is_read = |expr: &Expr| expr.any(&mut |it| *it == Expr::Local(slot.id));
        let leaks = exits.iter().filter(|it| it.non_null.contains(index)).map(|exit| {
            let statement = exit.statement;
            (statement.map(|it| it.span), statement.is_some_and(|it| it.exprs().any(is_read)))
        });
        report(
            linter,
            declaration,
            &leaks.take(MAX_EXITS + 1).collect::<Vec<_>>(),
            function.is_zinc,
        );
    }
}

/// Blizzard.j's `GetUnitsInRectAll` and similar functions each create a group.
fn is_creation(value: &Expr) -> bool {
    matches!(value, Expr::Call(name, _) if name.starts_with("Create") || name.starts_with("GetUnits"))
}

fn is_destructor(name: &str) -> bool {
    ["Destroy", "Remove", "Flush"].iter().any(|it| name.starts_with(it) || name.ends_with(it))
}

/// Each leak is the span of a `return`, or `None` for the function's end, and whether it reads the
/// local.
fn report(
    linter: &mut Linter,
    local: DeclarationId,
    leaks: &[(Option<Span>, bool)],
    is_zinc: bool,
) {
    let (graph, text) = (&linter.resolved.graph, linter.text);
    let mut scopes = graph.enclosing(graph.declaring_scope(local)).map(|it| graph.scope(it));
    let function = scopes.find(|it| it.kind.is_callable()).and_then(|it| it.construct);
    let (Some(function), Some(&(first, is_returned))) = (function, leaks.first()) else { return };
    let (at, end) =
        (graph.program.declarations[local].span, graph.program.constructs[function].closer);
    let name = &text[at];
    let is_assignable = graph.declaring_construct(local) == Some(function)
        && !graph.program.lint_hints.opaque_variables.contains(&local);
    let assignment = if is_zinc { format!("{name} = null;") } else { format!("set {name} = null") };
    // In Zinc, a `return` on a line of its own may still be the whole body of an `if`.
    let is_in_block = |exit: Span| {
        !is_zinc || text.as_str()[..exit.start as usize].trim_end().ends_with([';', '{', '}'])
    };
    let null_before = |&(exit, is_read): &(Option<Span>, bool)| {
        (is_assignable && !is_read && exit.is_none_or(is_in_block))
            .then(|| insertion(linter, &assignment, exit, end))?
    };
    let edits: Option<Vec<_>> = leaks.iter().map(null_before).collect();
    let help = match is_returned {
        true => "pass the result through a global, or compile with `--auto-flush`".into(),
        false => format!("set `{name}` to null first, or compile with `--auto-flush`"),
    };
    let exit = first.filter(|it| it.start < it.end).unwrap_or(end);
    let message = format!("`{name}` may still hold a handle when its function ends");
    let warning = linter.warn(Lint::HandleLeak, at, message).help(help);
    warning.related(text.locate(exit), "the game never releases the handle's id");
    warning.fix = edits
        .filter(|it| it.len() <= MAX_EXITS)
        .map(|edits| Fix { title: format!("Set `{name}` to null"), edits });
}

/// Returns an edit that puts `assignment` above `exit`, or above the function's `end` if there is
/// no `exit`. That token must start a line in the user's file.
fn insertion(
    linter: &Linter,
    assignment: &str,
    exit: Option<Span>,
    end: Span,
) -> Option<(Location, String)> {
    let span = exit.unwrap_or(end);
    let at = linter.text.locate(span);
    let file = linter.sources.file(at);
    let (before, rest) = file.text().split_at(file.range(at).start);
    let above = before.trim_end_matches([' ', '\t']);
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|it| above.ends_with(it))?;
    let keywords: &[&str] =
        if exit.is_some() { &["return"] } else { &["endfunction", "endmethod", "}"] };
    let is_continued = above.trim_end().ends_with('\\');
    if span.start == span.end || is_continued || !keywords.iter().any(|it| rest.starts_with(it)) {
        return None;
    }
    let indent = &before[above.len()..];
    let extra_indent = match exit {
        Some(_) => "",
        None if indent.contains('\t') => "\t",
        None => "    ",
    };
    Some((
        Location { end: at.start, ..at },
        format!("{extra_indent}{assignment}{line_end}{indent}"),
    ))
}
