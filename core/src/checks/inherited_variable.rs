//! A member that takes the name of an instance variable which its class inherits.

use super::reporter::Reporter;
use crate::policy::Role;
use crate::policy::rule::Rule;
use crate::program::DeclarationKind;

pub(super) fn check(reporter: &mut Reporter) {
    let graph = reporter.graph;
    if graph.policy.general.members_may_hide_inherited {
        return;
    }
    for (id, placed) in graph.declarations.iter().filter(|(_, it)| it.role == Role::Member) {
        let inherited = graph
            .ancestry(placed.home)
            .skip(1)
            .flat_map(|ancestor| graph.holding(ancestor, graph.declared_key(id), u32::MAX))
            .find(|it| {
                let declared = &graph.program.declarations[*it];
                declared.is_per_instance && declared.kind == DeclarationKind::Variable
            });
        let Some(inherited) = inherited else { continue };
        let ((name, at), first_at) = (reporter.declared(id), reporter.locate(inherited));
        let message =
            format!("`{name}` is a variable that is inherited from {}", reporter.owner(inherited));
        reporter
            .error(Rule::InheritedVariable, at, message)
            .label("may not take this name")
            .related(first_at, "declared here")
            .help("rename it, or assign to the inherited variable in the constructor");
    }
}
