//! A function assigns to a global that nothing declares, and that the top level never sets.

use super::look_alike::LookAlikes;
use super::usage::{Mention, Store, Usage, by_function};
use super::{Linter, use_before_local};
use crate::policy::Lint;
use crate::source::diagnostic::Fix;
use crate::source::files::Location;

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    let (program, mut look_alikes) = (linter.program, LookAlikes::new(usage));
    let of_host: rustc_hash::FxHashSet<_> = program.lint_hints.host_writes.iter().collect();
    for (variable, mentions) in usage.implicit_globals() {
        let is_stray = |it: &&Mention| it.writes() && it.is_in_function(program);
        let Some(stray) = mentions.iter().find(is_stray).and_then(|it| it.used) else { continue };
        if variable.is_function
            || of_host.contains(&stray)
            || linter.is_known_global(program.spelling(variable.name))
        {
            continue;
        }
        let is_intended = is_intended(linter, mentions);
        let is_read = mentions.iter().any(|it| it.reads);
        // A function that also has a local of the name has only lost track of that.
        let is_shared = by_function(mentions).any(|own| {
            let passes_value = own.iter().any(Mention::reads_outside_value)
                || (is_read && own.iter().all(|it| !it.reads && it.store != Some(Store::Counter)));
            passes_value && !usage.has_local_namesake(linter, &own[0])
        });
        // Then no function can tell whether it has the variable to itself.
        let is_private = !is_intended
            && !variable.is_open_to_unread_text(program)
            && keeps_its_values(linter, usage, mentions);
        for own in by_function(mentions).filter(|own| own[0].is_in_function(program)) {
            let counters = own.iter().filter(|it| it.store == Some(Store::Counter));
            let first = own.iter().find(|it| it.writes()).filter(|_| !is_intended);
            // If there are fixes, there is one for each counter, or else one for the first store.
            let mut fixes =
                is_private.then(|| localize(linter, own)).flatten().into_iter().flatten();
            for counter in counters.clone() {
                report_counter(linter, counter, fixes.next());
            }
            let Some(first) = first.filter(|_| counters.count() == 0) else { continue };
            let name = &linter.text[first.span];
            if is_shared {
                let message = format!("only functions assign the global `{name}`");
                linter
                    .warn(Lint::SharedGlobal, first.span, message)
                    .help("give it its first value at the top level, or make it a local");
            } else if is_read {
                let help = advice(linter, name);
                let message = format!("`{name}` is a global, but this function uses it as a local");
                let warning = linter.warn(Lint::AccidentalGlobal, first.span, message);
                warning.label("every call shares it").help(help).fix = fixes.next();
            } else if linter.is_on(Lint::UseBeforeLocal)
                && use_before_local::later_local(linter, first).is_some()
            {
                // That warning names the cause.
            } else if !linter.is_in_skipped_text(name, None) {
                let help = look_alikes.suggest(linter, first);
                let help = help.unwrap_or_else(|| advice(linter, name));
                let message = format!("this makes a global `{name}`, which nothing reads");
                linter.warn(Lint::AccidentalGlobal, first.span, message).help(help);
            }
        }
    }
}

/// Whether the program says that the global is one, or sets it up outside all functions.
pub(super) fn is_intended(linter: &Linter, mentions: &[Mention]) -> bool {
    let sets_up = |it: &Mention| {
        it.store.is_some_and(|it| it != Store::Counter) && !it.is_in_function(linter.program)
    };
    mentions.iter().any(|it| it.is_marked || sets_up(it))
}

/// Whether each read gets what the same run of its function has stored.
fn keeps_its_values(linter: &Linter, usage: &Usage, mentions: &[Mention]) -> bool {
    let calls = usage.calls(linter);
    let is_set_by_callback =
        mentions.iter().any(|it| it.writes() && it.body.is_some_and(|it| calls.is_exposed(it)));
    mentions.iter().all(|it| {
        let is_kept =
            if is_set_by_callback { it.flow.is_uninterrupted } else { it.flow.is_undisturbed };
        !it.reads_outside_value() && (is_kept || !it.flow.is_reached)
    })
}

fn report_counter(linter: &mut Linter, counter: &Mention, fix: Option<Fix>) {
    let name = &linter.text[counter.span];
    let help = advice(linter, name);
    let message = format!("the counter `{name}` is a global");
    let warning = linter.warn(Lint::AccidentalGlobal, counter.span, message);
    warning.label("any function that the loop calls can change it").help(help).fix = fix;
}

fn advice(linter: &Linter, name: &str) -> String {
    match linter.program.lint_hints.local_keyword {
        Some(keyword) => format!("declare it with `{keyword} {name}`"),
        None => format!("declare `{name}` as a local"),
    }
}

/// Declares a local at as many of one function's stores as it takes to cover all its mentions.
/// No value passes from one of these locals to another, so each fix is safe alone.
fn localize(linter: &Linter, own: &[Mention]) -> Option<Vec<Fix>> {
    let (graph, keyword) = (linter.graph, linter.program.lint_hints.local_keyword?);
    if linter.is_in_skipped_text(&linter.text[own[0].span], None) {
        return None;
    }
    let (mut fixes, mut rest) = (Vec::new(), own);
    while let Some((first, later)) = rest.split_first() {
        let home = graph.point_of_use(first.used?).scope;
        let is_inside = |id| graph.enclosing(graph.point_of_use(id).scope).any(|it| it == home);
        let count = later.iter().take_while(|it| it.used.is_some_and(is_inside)).count();
        let (covered, after) = later.split_at(count);
        let is_counter = |it: &Mention| it.store == Some(Store::Counter);
        let can_declare = match first.store? {
            Store::Sole | Store::Zero => {
                covered.len() + 1 == own.len()
                    && !covered.is_empty()
                    && !covered.iter().any(is_counter)
            }
            Store::Counter => !covered.iter().any(Mention::writes),
            _ => false,
        };
        let at = linter.text.locate(first.span);
        fixes.push(can_declare.then(|| Fix {
            title: format!("Declare `{}` as a local", &linter.text[first.span]),
            edits: vec![(Location { end: at.start, ..at }, format!("{keyword} "))],
        })?);
        rest = after;
    }
    Some(fixes)
}
