//! Finds the targets of Zinc's `+=` whose evaluation changes something, which matters because
//! JassHelper evaluated them twice.

use indexmap::IndexMap;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::body::BodyLowerer;
use super::plugins::Event;
use super::{Bodies, ScriptLowerer};
use crate::syntax::ast::FunctionId;

/// What some code does besides computing a value. It is only recorded in a program that has Zinc.
#[derive(Clone, Default)]
pub(super) struct SideEffects {
    /// Whether the code itself may change something.
    is_direct: bool,
    callees: Vec<FunctionId>,
}

/// Whether the game's function `name` only reads or computes something.
fn is_query(name: &str) -> bool {
    const PREFIXES: [&str; 7] =
        ["Get", "Is", "Load", "HaveSaved", "HaveStored", "Convert", "BlzGet"];
    const NAMES: [&str; 17] = [
        "FirstOfGroup",
        "I2R",
        "I2S",
        "IAbsBJ",
        "IMaxBJ",
        "IMinBJ",
        "ModuloInteger",
        "OrderId",
        "Player",
        "R2I",
        "R2S",
        "S2I",
        "StringHash",
        "StringLength",
        "SubString",
        "UnitItemInSlot",
        "TimerGetElapsed",
    ];
    NAMES.contains(&name)
        || (PREFIXES.iter().any(|it| name.starts_with(it)) && !name.starts_with("GetRandom"))
}

impl SideEffects {
    pub(super) fn note_change(&mut self) {
        self.is_direct = true;
    }
}

impl BodyLowerer<'_> {
    pub(super) fn note_call_of_game(&mut self, name: &str) {
        self.output.side_effects.is_direct |= self.model.tree.has_zinc && !is_query(name);
    }

    pub(super) fn note_call(&mut self, id: FunctionId) {
        if self.model.tree.functions[id].is_provided_by_game() {
            self.note_call_of_game(&self.model.functions[id].name);
        } else if self.model.tree.has_zinc {
            self.output.side_effects.callees.push(id);
        }
    }

    /// Runs `lower` on the target of a compound assignment, and records its side effects.
    pub(super) fn watching_target<T>(
        &mut self,
        target: Span,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::take(&mut self.output.side_effects);
        let lowered = lower(self);
        let inner = std::mem::replace(&mut self.output.side_effects, outer);
        self.output.side_effects.is_direct |= inner.is_direct;
        self.output.side_effects.callees.extend(&inner.callees);
        if self.is_zinc() && (inner.is_direct || !inner.callees.is_empty()) {
            self.output.compound_targets.push((target, inner));
        }
        lowered
    }
}

impl ScriptLowerer<'_> {
    /// Reports one target for each function, since a map may use an accessor in hundreds.
    pub(super) fn report_targets_with_side_effects(&mut self, bodies: &Bodies) {
        if self.output.compound_targets.is_empty() {
            return;
        }
        let may_change = functions_with_side_effects(bodies);
        let mut by_callee: IndexMap<_, Vec<Span>> = IndexMap::new();
        for (index, (target, effects)) in self.output.compound_targets.iter().enumerate() {
            match effects.callees.iter().find(|it| may_change[it.index()]) {
                Some(callee) => by_callee.entry(Ok(*callee)).or_default().push(*target),
                None if effects.is_direct => by_callee.entry(Err(index)).or_default().push(*target),
                None => {}
            }
        }
        for (callee, targets) in by_callee {
            let event = Event::TargetsWithSideEffects { targets: &targets, callee: callee.ok() };
            (self.context.plugins.observer)(
                self.context.model,
                event,
                &mut self.output.diagnostics,
            );
        }
    }
}

fn functions_with_side_effects(bodies: &Bodies) -> Vec<bool> {
    let (mut callers, mut pending) = (vec![Vec::new(); bodies.len()], Vec::new());
    for (id, body) in bodies.iter() {
        let Some(effects) = body.as_ref().map(|it| &it.side_effects) else { continue };
        effects.callees.iter().for_each(|callee| callers[callee.index()].push(id.index()));
        pending.extend(effects.is_direct.then_some(id.index()));
    }
    let mut may_change = vec![false; bodies.len()];
    while let Some(function) = pending.pop() {
        if !std::mem::replace(&mut may_change[function], true) {
            pending.append(&mut callers[function]);
        }
    }
    may_change
}
