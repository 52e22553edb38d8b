//! Reports a local that is declared before a jump to a subroutine and used after it.

use super::reporter::Reporter;
use crate::policy::rule::Rule;

pub(super) fn check(reporter: &mut Reporter) {
    let (graph, jumps) = (reporter.graph, &reporter.graph.program.subroutine_jumps);
    if graph.policy.general.locals_survive_subroutines || jumps.is_empty() {
        return;
    }
    for (id, placed) in graph.uses.iter() {
        let Some(declaration) = reporter.resolved.declaration(id) else { continue };
        let declared = graph.declarations[declaration];
        let next = jumps.get(jumps.partition_point(|(position, _)| *position <= declared.end));
        let Some(&(_, jump)) = next.filter(|(position, _)| *position <= placed.point.position)
        else {
            continue;
        };
        if !graph.scope(declared.declaring_scope).kind.is_local() {
            continue;
        }
        let ((name, at), word) = (reporter.used(id), &reporter.text[jump]);
        let message =
            format!("`{name}` does not survive the `{word}` on line {}", reporter.line(jump));
        let (declared_at, jump_at) = (reporter.locate(declaration), reporter.text.locate(jump));
        reporter
            .error(Rule::SubroutineJump, at, message)
            .label("has an undefined value here")
            .related(declared_at, "declared here")
            .related(jump_at, "this leaves the block, and comes back without its locals")
            .help(format!("make the subroutine a function, or `{name}` a global"));
    }
}
