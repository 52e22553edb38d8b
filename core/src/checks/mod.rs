//! What can be wrong with a resolved program, one file for each kind of mistake.

mod failed_use;
mod inherited_variable;
mod limit;
mod needs_instance;
mod redeclaration;
mod reporter;
mod shadowing;
mod subroutine_jump;
mod taken_name;
mod type_cycle;

use self::reporter::Reporter;
use crate::program::UseId;
use crate::resolve::Resolved;
use crate::source::diagnostic::Diagnostics;
use crate::source::files::Sources;
use crate::source::span::MappedText;

const CHECKS: [fn(&mut Reporter); 9] = [
    failed_use::check,
    redeclaration::check,
    taken_name::check,
    shadowing::check,
    inherited_variable::check,
    needs_instance::check,
    subroutine_jump::check,
    type_cycle::check,
    limit::check,
];

/// Reports every unresolved use and every conflict between declarations.
///
/// `is_suppressed` selects the uses whose failure only follows from an error already reported.
pub fn report(
    resolved: &Resolved,
    sources: &Sources,
    text: &MappedText,
    is_suppressed: &dyn Fn(UseId) -> bool,
    diagnostics: &mut Diagnostics,
) {
    let graph = &resolved.graph;
    let mut reporter = Reporter { resolved, graph, sources, text, is_suppressed, diagnostics };
    CHECKS.iter().for_each(|check| check(&mut reporter));
}
