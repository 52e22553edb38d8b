//! Adds what the lints need to know about a cJass program, beyond its names and operations.

use std::hash::BuildHasher;

use purview_core::program::{ConstructKind, Program};
use purview_core::source::files::{ExpansionKind, Location, Sources};
use purview_core::source::span::MappedText;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::preprocess::Notes;

/// The name prefixes of the functions that the World Editor regenerates on every save.
const GENERATED_PREFIXES: [&str; 10] = [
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

/// Returns a hash of the names that are exempt in all functions.
pub(crate) fn add_lint_hints(
    program: &mut Program,
    sources: &Sources,
    text: &MappedText,
    notes: &Notes,
) -> u64 {
    let Program { constructs, declarations, lint_hints: hints, .. } = program;
    hints.null_literals = &["null"];
    hints.inactive_code.clone_from(&notes.skipped);
    // With other flags, a macro could insert these words into any function that uses it.
    let is_in_macro =
        |it: &&Location| sources.expansion_chain(**it).any(|it| it.kind == ExpansionKind::Macro);
    let from_macros = notes.skipped.iter().filter(is_in_macro).chain(&notes.unused_definitions);
    let words: FxHashSet<&str> = from_macros.map(|it| sources.text(*it)).collect();
    let named =
        declarations.iter().filter(|(_, it)| !words.is_empty() && words.contains(&text[it.span]));
    hints.opaque_variables.extend(named.map(|(id, _)| id));
    let generated = (constructs.values().iter())
        .filter(|it| it.kind == ConstructKind::Function && is_generated(&text[it.opener]))
        .map(|it| it.opener.to(it.closer));
    // An unqualified member name reads `this` without a use that shows it.
    let implied = declarations.values().iter().map(|it| it.span).filter(|it| &text[*it] == "this");
    hints.library_code.extend(generated.chain(implied));
    words.iter().fold(0, |sum, it| sum.wrapping_add(FxBuildHasher.hash_one(it)))
}

fn is_generated(function: &str) -> bool {
    let is_numbered_table = function.ends_with("_DropItems")
        && ["Unit0", "Doodad0", "ItemTable0"].iter().any(|it| function.starts_with(it));
    is_numbered_table || GENERATED_PREFIXES.iter().any(|it| function.starts_with(it))
}
