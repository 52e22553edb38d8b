//! Selects the functions and globals of the API files that a program needs, so that they can run
//! too.

use ecow::EcoString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::references;
use crate::interpret::runtime;
use crate::ir::Script;

/// `InitBlizzard` needs the game and does not run, so the globals that these functions assign are
/// unknown.
const SETUP_FUNCTIONS: [&str; 2] = ["InitBlizzardGlobals", "InitMapRects"];

/// Returns an empty script if the API does not compile on its own.
pub(super) fn needed_by(script: &Script, compile_api: impl FnOnce() -> Option<Script>) -> Script {
    let mut worklist = Vec::new();
    script.functions.iter().for_each(|it| references::in_body(&it.body, &mut worklist));
    script
        .globals
        .iter()
        .flat_map(|it| &it.value)
        .for_each(|it| references::in_expr(it, &mut worklist));
    let (globals, functions) = (script.globals.iter(), script.functions.iter());
    let declared: FxHashSet<_> =
        globals.map(|it| &it.name).chain(functions.map(|it| &it.name)).collect();
    worklist.retain(|name| !declared.contains(name) && !runtime::provides(name));
    if worklist.is_empty() {
        return Script::default();
    }
    compile_api().map(|api| reachable(api, worklist)).unwrap_or_default()
}

fn reachable(mut api: Script, mut worklist: Vec<EcoString>) -> Script {
    let mut unknown = FxHashSet::default();
    for setup in api.functions.iter().filter(|it| SETUP_FUNCTIONS.contains(&&*it.name)) {
        references::assigned(&setup.body, &mut unknown);
    }
    let bodies: FxHashMap<_, _> = api.functions.iter().map(|it| (&it.name, &it.body)).collect();
    let values: FxHashMap<_, _> = api.globals.iter().map(|it| (&it.name, &it.value)).collect();
    let mut needed = FxHashSet::default();
    while let Some(name) = worklist.pop() {
        if !unknown.contains(&name) && !runtime::provides(&name) && needed.insert(name.clone()) {
            bodies.get(&name).into_iter().for_each(|body| references::in_body(body, &mut worklist));
            values
                .get(&name)
                .copied()
                .into_iter()
                .flatten()
                .for_each(|it| references::in_expr(it, &mut worklist));
        }
    }
    // A global whose value needs the game stops the run where it is used, not at the start.
    let mut loaded = FxHashSet::default();
    api.globals.retain(|global| {
        let mut used = Vec::new();
        global.value.iter().for_each(|it| references::in_expr(it, &mut used));
        needed.contains(&global.name)
            && used.iter().all(|it| runtime::provides(it) || loaded.contains(it))
            && loaded.insert(global.name.clone())
    });
    api.functions.retain(|it| needed.contains(&it.name));
    api
}
