//! What the warnings need to know of a cJass program, beyond its names and operations.

use purview_core::program::{ConstructKind, Program};
use purview_core::source::files::{ExpansionKind, Location, Sources};
use purview_core::source::span::MappedText;
use rustc_hash::FxHashSet;

use crate::preprocess::Notes;

/// How the names of the functions start that the World Editor writes anew with each save.
const GENERATED: [&str; 10] = [
    "CreateAllDestructables",
    "CreateAllItems",
    "CreateAllUnits",
    "CreateBuildingsForPlayer",
    "CreateNeutralHostile",
    "CreateNeutralPassive",
    "CreateRegions",
    "CreateUnitsForPlayer",
    "InitGlobals",
    "InitRandomGroups",
];

pub(crate) fn complete(program: &mut Program, sources: &Sources, text: &MappedText, notes: &Notes) {
    let Program { constructs, declarations, lint_hints: for_lints, .. } = program;
    for_lints.null_literals = &["null"];
    for_lints.inactive_code.clone_from(&notes.skipped);
    // Under other flags a macro may bring these words into any function that uses it.
    let is_in_macro =
        |it: &&Location| sources.expansion_chain(**it).any(|it| it.kind == ExpansionKind::Macro);
    let carried = notes.skipped.iter().filter(is_in_macro).chain(&notes.unused_definitions);
    let words: FxHashSet<&str> = carried.map(|it| sources.text(*it)).collect();
    let named =
        declarations.iter().filter(|(_, it)| !words.is_empty() && words.contains(&text[it.span]));
    for_lints.opaque_variables.extend(named.map(|(id, _)| id));
    let generated = (constructs.values().iter())
        .filter(|it| it.kind == ConstructKind::Function && is_generated(&text[it.opener]))
        .map(|it| it.opener.to(it.closer));
    // A member's plain name reads `this`, and no use shows that.
    let implied = declarations.values().iter().map(|it| it.span).filter(|it| &text[*it] == "this");
    for_lints.library_code.extend(generated.chain(implied));
}

fn is_generated(function: &str) -> bool {
    let is_numbered_table = function.ends_with("_DropItems")
        && ["Unit0", "Doodad0", "ItemTable0"].iter().any(|it| function.starts_with(it));
    is_numbered_table || GENERATED.iter().any(|it| function.starts_with(it))
}
