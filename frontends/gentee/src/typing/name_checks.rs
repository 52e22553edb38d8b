//! Reports variables that are used as functions or as types.

use purview_core::program::{Access, DeclarationKind};
use purview_core::resolve::Resolution;
use purview_frontend::Analysis;

use crate::lower::host;

pub(crate) fn calls_of_variables(analysis: &mut Analysis) {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else { return };
    let (graph, program) = (&resolved.graph, &resolved.graph.program);
    for (id, used) in program.uses.iter().filter(|(_, it)| it.access == Access::Call) {
        let Some(declaration) = resolved.declaration(id) else { continue };
        let declared = &program.declarations[declaration];
        if matches!(declared.kind, DeclarationKind::Variable | DeclarationKind::Parameter) {
            let (name, noun) = (program.spelling(used.name), graph.noun(declaration));
            let message = format!("`{name}` is {noun} here, and cannot be called");
            diagnostics
                .error("gentee/hiding", text.locate(used.span), message)
                .related(text.locate(declared.span), "this hides any function with the same name")
                .help("rename the variable, or call through it with `->func( )`");
        }
    }
}

/// Without the standard library an unknown type is external, but a visible variable is certainly
/// not a type.
pub(crate) fn variables_as_types(analysis: &mut Analysis) {
    let Analysis { resolved: Some(resolved), text, diagnostics, .. } = analysis else { return };
    let (graph, program) = (&resolved.graph, &resolved.graph.program);
    for (id, used) in program.uses.iter().filter(|(_, it)| it.access == Access::Type) {
        let name = program.spelling(used.name);
        if resolved.resolution(id) == Resolution::External
            && !host::TYPES.contains(&name)
            && !host::LIBRARY_TYPES.contains(&name)
            && let Some(other) = graph.lookup_at_use(id, name)
        {
            let message = format!("`{name}` is {}, not a type", graph.noun(other));
            diagnostics
                .error("gentee/type-names", text.locate(used.span), message)
                .label("expected a type");
        }
    }
}
