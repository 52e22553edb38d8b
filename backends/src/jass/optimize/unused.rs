//! Drops the functions and globals that nothing can reach, and globals that are only assigned.

use ecow::EcoString;
use fixedbitset::FixedBitSet;
use purview_cjass::ir::{
    Expr, Function, Global, Script, StatementKind, is_flushed, visit_blocks_mut, visit_statements,
};
use purview_core::support::ids::IdVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Facts, Scope, variable_of};
use super::propagate::{can_drop_store, drop_stores};
use super::{can_flatten, for_each_flat, unset};
use crate::jass::text_names::TextNames;

#[derive(Clone, Copy)]
enum Declared<'a> {
    Global(&'a Global),
    Function(&'a Function),
}

pub(super) fn drop_unused(script: &mut Script, facts: &Facts) {
    let unused = find(script, facts);
    script.globals.retain(|it| !unused.contains(&it.name));
    script.functions.retain(|it| !unused.contains(&it.name));
    let is_unused =
        |it: &Expr| matches!(variable_of(it), Expr::Global(name) if unused.contains(name));
    for_each_flat(script, |function| {
        let scope = Scope { facts, unset: &unset::find(function), locals: &function.locals };
        visit_blocks_mut(&mut function.body, &mut |block| drop_stores(block, scope, &is_unused));
    });
}

fn find(script: &Script, facts: &Facts) -> FxHashSet<EcoString> {
    let text_names = TextNames::of(script);
    let outside = Scope { facts, locals: &IdVec::default(), unset: &FixedBitSet::new() };
    let globals = script.globals.iter().map(|it| (&it.name, Declared::Global(it)));
    let functions = script.functions.iter().map(|it| (&it.name, Declared::Function(it)));
    let mut unused: FxHashMap<&EcoString, Declared> = globals.chain(functions).collect();
    let is_root = |_: &&EcoString, declared: &mut Declared| match declared {
        Declared::Global(it) => {
            text_names.has_global(it)
                || it.value.iter().any(|it| !outside.effects(it).can_be_skipped())
        }
        Declared::Function(it) => text_names.has_function(it),
    };
    let mut pending: Vec<Declared> = unused.extract_if(is_root).map(|it| it.1).collect();
    // A global that holds a handle keeps the game from reusing its id, even if it is never read.
    let holders: FxHashSet<&EcoString> =
        script.globals.iter().filter(|it| is_flushed(&it.type_name)).map(|it| &it.name).collect();

    while let Some(declared) = pending.pop() {
        let mut mark = |expr: &Expr| {
            if let Expr::Global(name) | Expr::Call(name, _) | Expr::Code(name) = expr {
                pending.extend(unused.remove(name));
            }
        };
        let function = match declared {
            Declared::Function(function) => function,
            Declared::Global(global) => {
                global.value.iter().for_each(|it| it.visit(&mut mark));
                continue;
            }
        };
        let scope = Scope { facts, unset: &unset::find(function), locals: &function.locals };
        visit_statements(&function.body, &mut |statement| match &statement.kind {
            StatementKind::Set(target, value)
                if can_flatten(function)
                    && matches!(variable_of(target), Expr::Global(name) if !holders.contains(name))
                    && can_drop_store(target, value, scope) =>
            {
                target.children().iter().skip(1).chain([value]).for_each(|it| it.visit(&mut mark))
            }
            _ => statement.exprs().for_each(|it| it.visit(&mut mark)),
        });
    }
    unused.into_keys().cloned().collect()
}
