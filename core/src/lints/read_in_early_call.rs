//! Warns when the top level calls a function before a variable that the function reads is set.

use rustc_hash::FxHashMap;

use super::Linter;
use super::call_graph::{Call, CallGraph};
use super::linter::collapse_repeats;
use super::usage::{Mention, Usage, by_function};
use crate::policy::Lint;
use crate::program::{ConstructId, ConstructKind, OperationHint};

/// For each function, the first and the last top-level call from which it is reachable.
struct Schedule<'a> {
    calls: &'a CallGraph,
    first: FxHashMap<ConstructId, &'a Mention>,
    last: FxHashMap<ConstructId, &'a Mention>,
    /// The first top-level call that reaches the function through unconditional calls only.
    first_unconditional: FxHashMap<ConstructId, &'a Mention>,
}

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    let program = linter.program;
    let script = program.constructs.iter().find(|it| it.1.kind == ConstructKind::Script);
    let Some((script, _)) = script.filter(|_| program.first_missing_include.is_none()) else {
        return;
    };
    let Some(schedule) = Schedule::new(usage.calls(linter), script) else { return };
    for (variable, mentions) in usage.all().filter(|it| !it.0.is_opaque) {
        let stores = mentions.iter().filter(|it| it.writes());
        let first_store =
            stores.map(|it| (schedule.earliest(script, it), it)).min_by_key(|it| it.0);
        let Some((set_at, store)) = first_store else { continue };
        let is_early = |call: &&&Mention| call.flow.time < set_at;
        let with_early_call = |read: &'_ Mention| {
            let function = read.body.filter(|_| read.reads && read.flow.is_reached)?;
            let last = schedule.last.get(&function).filter(|_| !schedule.calls.escapes(function));
            // If a later call finds the variable set, the function may expect it to be unset at
            // first. Then only a read that is sure to fail is reported.
            let certain = (schedule.first_unconditional.get(&function)).filter(|_| {
                read.flow.is_always_reached && fails_without_value(linter, usage, read)
            });
            Some((*read, **certain.filter(is_early).or(last.filter(is_early))?))
        };
        let mut reads: Vec<_> =
            by_function(mentions).filter_map(|it| it.iter().find_map(with_early_call)).collect();
        let name = program.spelling(variable.name);
        let starts_unset = match variable.declaration {
            Some(_) => variable.owner == Some(script),
            None => store
                .used
                .is_none_or(|it| program.lint_hints.host_writes.binary_search(&it).is_err()),
        };
        if reads.is_empty()
            || !starts_unset
            || linter.is_known_global(name)
            || linter.appears_in_inactive_code(name, None)
        {
            continue;
        }
        let others = collapse_repeats(&mut reads);
        for (read, call) in reads {
            let [called_at, stored_at] = [call.span, store.span].map(|it| linter.text.locate(it));
            let message = format!("`{}` is read before it is set{others}", &linter.text[read.span]);
            linter
                .warn(Lint::ReadBeforeSet, read.span, message)
                .label("has no value yet")
                .related(called_at, "this call comes first")
                .related(stored_at, "set here")
                .help(format!("make that call after `{name}` is set"));
        }
    }
}

fn fails_without_value(linter: &Linter, usage: &Usage, read: &Mention) -> bool {
    read.is_call(linter.program) || usage.hint_for_read(linter, read) == OperationHint::Index
}

impl<'a> Schedule<'a> {
    /// Returns `None` if the top level has no calls, or their order is not known.
    fn new(calls: &'a CallGraph, script: ConstructId) -> Option<Self> {
        let mut top_level_calls: Vec<&Call> = calls.calls_from(script).iter().collect();
        top_level_calls.sort_by_key(|it| it.name.flow.time);
        if top_level_calls.first()?.name.flow.time == 0 {
            return None;
        }
        // A call of a function that is not defined yet fails, and never runs that function.
        let succeeds = |call: &Call, start: &Mention| call.defined_at <= start.flow.time;
        top_level_calls.retain(|it| it.name.flow.is_reached && succeeds(it, &it.name));
        let starts = || top_level_calls.iter().map(|it| (it.callee, &it.name));
        let is_always_reached =
            |call: &Call, start| call.name.flow.is_always_reached && succeeds(call, start);
        Some(Self {
            calls,
            first: calls.propagate(starts(), |_, _| true),
            last: calls.propagate(starts().rev(), succeeds),
            first_unconditional: calls.propagate(starts(), is_always_reached),
        })
    }

    /// The time before which `mention` cannot run.
    fn earliest(&self, script: ConstructId, mention: &Mention) -> u32 {
        match mention.body {
            Some(body) if body == script => mention.flow.time,
            Some(body) if !self.calls.escapes(body) => {
                self.first.get(&body).map_or(0, |it| it.flow.time)
            }
            _ => 0,
        }
    }
}
