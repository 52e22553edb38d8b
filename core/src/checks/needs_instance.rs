//! Reports an instance member that is used in static code.

use super::reporter::Reporter;
use crate::policy::Role;
use crate::policy::rule::Rule;
use crate::program::{DeclarationId, DeclarationKind};

pub(super) fn check(reporter: &mut Reporter) {
    let graph = reporter.graph;
    if graph.policy.general.static_code_sees_instance {
        return;
    }
    let is_static = |id: &DeclarationId| {
        let declared = &graph.program.declarations[*id];
        graph.role(*id) == Role::Member
            && !declared.is_per_instance
            && declared.kind != DeclarationKind::Type
    };
    let statics: Vec<DeclarationId> = graph.declarations.ids().filter(is_static).collect();
    for (id, placed) in graph.uses.iter() {
        let member = reporter.resolved.declaration(id);
        let Some(member) = member.filter(|it| graph.program.declarations[*it].is_per_instance)
        else {
            continue;
        };
        let position = placed.point.position;
        let preceding =
            statics.partition_point(|it| graph.declarations[*it].point.position < position);
        let enclosing =
            statics[..preceding].last().filter(|it| position < graph.declarations[**it].end);
        let Some(&enclosing) = enclosing.filter(|_| !(reporter.is_suppressed)(id)) else {
            continue;
        };
        let ((name, at), enclosing) = (reporter.used(id), reporter.declared(enclosing).0);
        let declared_at = reporter.locate(member);
        reporter
            .error(
                Rule::NeedsInstance,
                at,
                format!("`{name}` belongs to an instance, and `{enclosing}` has none"),
            )
            .label("used in static code")
            .related(declared_at, "each instance has its own")
            .help(format!("make `{name}` static too, or access it through an object"));
    }
}
