//! Warns of a global variable that nothing in the program reads.

use rustc_hash::FxHashSet;

use super::{Linter, unused_variable};
use crate::policy::{Lint, Role};
use crate::program::{Access, DeclarationKind};
use crate::resolve::Resolution;

pub(super) fn check(linter: &mut Linter) {
    let (graph, program, resolved) = (linter.graph, linter.program, linter.resolved);
    let (mut read_declarations, mut handled_names) = (FxHashSet::default(), FxHashSet::default());
    let reads =
        program.uses.iter().filter(|it| !matches!(it.1.access, Access::Write | Access::Define));
    for (id, used) in reads {
        match resolved.declaration(id) {
            Some(declaration) => read_declarations.insert(declaration),
            None => handled_names.insert(graph.name_index(used.name)),
        };
    }
    let declared = program.declarations.iter().filter(|(id, it)| {
        graph.role(*id) == Role::Global
            && matches!(it.kind, DeclarationKind::Variable | DeclarationKind::Constant)
            && !read_declarations.contains(&graph.original(*id))
            && !unused_variable::is_exempt(linter, *id)
    });
    let implicit = program.uses.iter().filter(|(id, it)| {
        resolved.resolution(*id) == Resolution::ImplicitGlobal
            && it.access == Access::Write
            && handled_names.insert(graph.name_index(it.name))
    });
    let unused: Vec<_> = declared.map(|it| it.1.span).chain(implicit.map(|it| it.1.span)).collect();
    for at in unused {
        let name = &linter.text[at];
        if !linter.is_known_global(name) && !linter.appears_in_inactive_code(name, None) {
            linter.warn(Lint::UnusedGlobal, at, format!("the global `{name}` is never read"));
        }
    }
}
