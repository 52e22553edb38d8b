//! The functions and globals of `--api` that a program needs, in order to run them too.

use ecow::EcoString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions;
use crate::interpret::runtime;
use crate::ir::Script;

/// `InitBlizzard` needs the game and does not run, so what these would assign is not known.
const SETUP: [&str; 2] = ["InitBlizzardGlobals", "InitMapRects"];

/// It is empty if the API does not compile on its own.
pub(super) fn needed_by(script: &Script, compile_api: impl FnOnce() -> Option<Script>) -> Script {
    let mut wanted = Vec::new();
    script.functions.iter().for_each(|it| mentions::in_body(&it.body, &mut wanted));
    script
        .globals
        .iter()
        .flat_map(|it| &it.value)
        .for_each(|it| mentions::in_expr(it, &mut wanted));
    let (globals, functions) = (script.globals.iter(), script.functions.iter());
    let own: FxHashSet<_> =
        globals.map(|it| &it.name).chain(functions.map(|it| &it.name)).collect();
    wanted.retain(|name| !own.contains(name) && !runtime::provides(name));
    if wanted.is_empty() {
        return Script::default();
    }
    compile_api().map(|api| reachable(api, wanted)).unwrap_or_default()
}

fn reachable(mut api: Script, mut wanted: Vec<EcoString>) -> Script {
    let mut unknown = FxHashSet::default();
    for setup in api.functions.iter().filter(|it| SETUP.contains(&&*it.name)) {
        mentions::assigned(&setup.body, &mut unknown);
    }
    let bodies: FxHashMap<_, _> = api.functions.iter().map(|it| (&it.name, &it.body)).collect();
    let values: FxHashMap<_, _> = api.globals.iter().map(|it| (&it.name, &it.value)).collect();
    let mut needed = FxHashSet::default();
    while let Some(name) = wanted.pop() {
        if !unknown.contains(&name) && !runtime::provides(&name) && needed.insert(name.clone()) {
            bodies.get(&name).into_iter().for_each(|body| mentions::in_body(body, &mut wanted));
            values
                .get(&name)
                .copied()
                .into_iter()
                .flatten()
                .for_each(|it| mentions::in_expr(it, &mut wanted));
        }
    }
    // A global whose value needs the game stops the run where it is used, not at the start.
    let mut loaded = FxHashSet::default();
    api.globals.retain(|global| {
        let mut used = Vec::new();
        global.value.iter().for_each(|it| mentions::in_expr(it, &mut used));
        needed.contains(&global.name)
            && used.iter().all(|it| runtime::provides(it) || loaded.contains(it))
            && loaded.insert(global.name.clone())
    });
    api.functions.retain(|it| needed.contains(&it.name));
    api
}
