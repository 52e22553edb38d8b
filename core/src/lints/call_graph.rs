//! An approximate call graph, built from calls of functions by name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Linter;
use super::usage::{Mention, Usage, VariableId};
use crate::program::{ConstructId, ConstructKind, NodeKind, Operation, OperationHint};

#[derive(Default)]
pub(super) struct CallGraph {
    /// The variable that holds each function, if it holds nothing else.
    names: FxHashMap<ConstructId, VariableId>,
    /// For each function or script, its calls by name.
    by_caller: FxHashMap<ConstructId, Vec<Call>>,
    /// The functions that may be called at any time: those used as values, and all that they call.
    escaping: FxHashSet<ConstructId>,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) callee: ConstructId,
    pub(super) name: Mention,
    /// The [`time`](super::usage::FlowFacts::time) before which the callee is not defined.
    pub(super) defined_at: u32,
}

impl CallGraph {
    pub(super) fn new(linter: &Linter, usage: &Usage) -> Self {
        let (program, mut calls) = (linter.program, Self::default());
        let mut only_called = FxHashSet::default();
        for (variable, mentions) in usage.all() {
            let mut stores = mentions.iter().filter(|it| it.writes());
            let (Some(store), None) = (stores.next(), stores.next()) else { continue };
            calls.add_methods(linter, usage, mentions);
            let Some(NodeKind::Construct(callee)) = store.value.map(|it| usage.tree.kind(it))
            else {
                continue;
            };
            calls.names.insert(callee, store.variable);
            // A local function may be visible from the start of its scope.
            let defined_at = if variable.owner.is_none() { store.flow.time } else { 0 };
            for &name in mentions.iter().filter(|it| it.is_call(program)) {
                calls.add(Call { callee, name, defined_at });
            }
            if mentions.iter().all(|it| !it.reads || it.is_call(program))
                && !variable.may_be_used_in_missing_include(program)
                && !linter.is_known_global(program.spelling(variable.name))
            {
                only_called.insert(callee);
            }
        }
        let escaping = (program.constructs.iter())
            .filter(|(id, it)| it.kind == ConstructKind::Function && !only_called.contains(id));
        calls.escaping =
            calls.propagate(escaping.map(|it| (it.0, ())), |_, ()| true).into_keys().collect();
        calls
    }

    /// Adds the calls of functions that are stored in one collection under literal keys. These
    /// functions still count as escaping.
    fn add_methods(&mut self, linter: &Linter, usage: &Usage, collection: &[Mention]) {
        let (tree, equal_names) = (&usage.tree, linter.graph.policy.general.equal_names);
        let (mut stores, mut calls) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for mention in
            collection.iter().filter(|it| usage.hint_for_read(linter, it) == OperationHint::Index)
        {
            let Some(member) = mention.consumer else { continue };
            let (Some(parent), &[_, key]) = (tree.parent(member), tree.children(member)) else {
                continue;
            };
            let NodeKind::Operation(Operation::Literal(_)) = tree.kind(key) else { continue };
            let key = equal_names.fold(&linter.text[tree.span(key)]);
            match (tree.kind(parent), tree.children(parent)) {
                (NodeKind::Operation(Operation::Call), &[callee, ..]) if callee == member => {
                    calls.push((key, *mention))
                }
                (NodeKind::Operation(Operation::Assign { targets }), children) => {
                    let index = children.iter().take(targets as usize).position(|it| *it == member);
                    let value = index
                        .map(|it| children.get(it + targets as usize).map(|it| tree.kind(*it)));
                    stores.entry(key).or_default().extend(value.map(|it| (it, mention.flow.time)));
                }
                _ => {}
            }
        }
        for (key, name) in calls {
            if let Some(&[(Some(NodeKind::Construct(callee)), defined_at)]) =
                stores.get(&key).map(Vec::as_slice)
            {
                self.add(Call { callee, name, defined_at });
            }
        }
    }

    fn add(&mut self, call: Call) {
        if let Some(caller) = call.name.body {
            self.by_caller.entry(caller).or_default().push(call);
        }
    }

    pub(super) fn name_of(&self, function: ConstructId) -> Option<VariableId> {
        self.names.get(&function).copied()
    }

    pub(super) fn calls_from(&self, caller: ConstructId) -> &[Call] {
        self.by_caller.get(&caller).map_or(&[], Vec::as_slice)
    }

    pub(super) fn escapes(&self, function: ConstructId) -> bool {
        self.escaping.contains(&function)
    }

    /// Maps each function to the value of the first of `starts` from which it is reachable.
    pub(super) fn propagate<T: Copy>(
        &self,
        starts: impl Iterator<Item = (ConstructId, T)>,
        is_followed: impl Fn(&Call, T) -> bool,
    ) -> FxHashMap<ConstructId, T> {
        let mut reached = FxHashMap::default();
        for (start, value) in starts {
            let mut pending = vec![start];
            while let Some(function) = pending.pop() {
                if reached.contains_key(&function) {
                    continue;
                }
                reached.insert(function, value);
                let calls = self.calls_from(function).iter().filter(|it| is_followed(it, value));
                pending.extend(calls.map(|it| it.callee));
            }
        }
        reached
    }
}
