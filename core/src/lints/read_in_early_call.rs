//! The top level calls a function before anything has set a variable that the function reads.

use rustc_hash::FxHashMap;

use super::Linter;
use super::calls::{Call, Calls};
use super::linter::abridge;
use super::usage::{Mention, Usage, by_function};
use crate::policy::Lint;
use crate::program::{ConstructId, ConstructKind, OperationHint};

/// For each function, some of the calls of the top level that lead to it.
struct Schedule<'a> {
    calls: &'a Calls,
    first: FxHashMap<ConstructId, &'a Mention>,
    last: FxHashMap<ConstructId, &'a Mention>,
    /// The first that leads to it whatever the conditions on the way.
    first_certain: FxHashMap<ConstructId, &'a Mention>,
}

pub(super) fn check(linter: &mut Linter, usage: &Usage) {
    let program = linter.program;
    let script = program.constructs.iter().find(|it| it.1.kind == ConstructKind::Script);
    let Some((script, _)) = script.filter(|_| program.unseen_from.is_none()) else { return };
    let Some(schedule) = Schedule::new(usage.calls(linter), script) else { return };
    for (variable, mentions) in usage.all().filter(|it| !it.0.is_opaque) {
        let stores = mentions.iter().filter(|it| it.writes());
        let first_store =
            stores.map(|it| (schedule.earliest(script, it), it)).min_by_key(|it| it.0);
        let Some((set_at, store)) = first_store else { continue };
        let is_early = |call: &&&Mention| call.flow.time < set_at;
        let with_early_call = |read: &'_ Mention| {
            let function = read.body.filter(|_| read.reads && read.flow.is_reached)?;
            let last =
                schedule.last.get(&function).filter(|_| !schedule.calls.is_exposed(function));
            // If a later call finds the value, its absence may be a part of the plan.
            let certain = (schedule.first_certain.get(&function))
                .filter(|_| read.flow.is_certain && fails_without_value(linter, usage, read));
            Some((*read, **certain.filter(is_early).or(last.filter(is_early))?))
        };
        let mut reads: Vec<_> =
            by_function(mentions).filter_map(|own| own.iter().find_map(with_early_call)).collect();
        let name = program.spelling(variable.name);
        let has_no_value_at_first = match variable.declaration {
            Some(_) => variable.owner == Some(script),
            None => store
                .used
                .is_none_or(|it| program.lint_hints.host_writes.binary_search(&it).is_err()),
        };
        if reads.is_empty()
            || !has_no_value_at_first
            || linter.is_known_global(name)
            || linter.is_in_skipped_text(name, None)
        {
            continue;
        }
        let others = abridge(&mut reads);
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
    read.is_call(linter.program) || usage.purpose_of_read(linter, read) == OperationHint::Index
}

impl<'a> Schedule<'a> {
    /// `None` if the order of the top level is not known.
    fn new(calls: &'a Calls, script: ConstructId) -> Option<Self> {
        let mut own: Vec<&Call> = calls.made_by(script).iter().collect();
        own.sort_by_key(|it| it.name.flow.time);
        if own.first()?.name.flow.time == 0 {
            return None;
        }
        // The call of a function that is not yet defined is itself the mistake.
        let succeeds = |call: &Call, start: &Mention| call.defined_at <= start.flow.time;
        own.retain(|it| it.name.flow.is_reached && succeeds(it, &it.name));
        let starts = || own.iter().map(|it| (it.callee, &it.name));
        let is_certain = |call: &Call, start| call.name.flow.is_certain && succeeds(call, start);
        Some(Self {
            calls,
            first: calls.spread(starts(), |_, _| true),
            last: calls.spread(starts().rev(), succeeds),
            first_certain: calls.spread(starts(), is_certain),
        })
    }

    /// The time before which `mention` cannot run.
    fn earliest(&self, script: ConstructId, mention: &Mention) -> u32 {
        match mention.body {
            Some(body) if body == script => mention.flow.time,
            Some(body) if !self.calls.is_exposed(body) => {
                self.first.get(&body).map_or(0, |it| it.flow.time)
            }
            _ => 0,
        }
    }
}
