//! Reports assignments to names that are not variables. This check runs after name resolution.

use purview_core::program::DeclarationKind;
use purview_frontend::Analysis;
use rustc_hash::FxHashSet;

pub(crate) fn check_assignment_targets(
    analysis: &mut Analysis,
    unparsed_names: &FxHashSet<String>,
) {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else { return };
    let program = &resolved.graph.program;
    for (id, used) in program.uses.iter().filter(|(_, used)| used.access.writes()) {
        let Some(declaration) = resolved.declaration(id) else { continue };
        let (declared, name) = (&program.declarations[declaration], program.spelling(used.name));
        let noun = match declared.kind {
            _ if unparsed_names.contains(name) => continue,
            DeclarationKind::Constant => "a constant",
            DeclarationKind::Function => "a function",
            DeclarationKind::Type => "a type",
            DeclarationKind::Namespace => "a namespace",
            _ => continue,
        };
        let message = format!("`{name}` is {noun}, and cannot be assigned");
        let error = diagnostics.error("anvil/assignment-target", text.locate(used.span), message);
        error.label("not a variable").related(text.locate(declared.span), "declared here");
        if program.qualifier(id).is_none() {
            error.help(format!("to declare a local with this name, write `var {name}`"));
        }
    }
}
