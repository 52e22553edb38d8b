//! Records what was inlined into a statement, so that its line can be traced to the source.

use ecow::EcoString;
use purview_cjass::ir::{Inlining, Statement, StatementKind};
use thin_vec::ThinVec;

/// A chain of wrappers would otherwise take quadratic space.
const MAX_LENGTH: usize = 16;

/// The latest inlining is always kept, since it leads to the function that has the line.
pub(super) fn extend(trail: &mut ThinVec<Inlining>, more: impl IntoIterator<Item = Inlining>) {
    for inlining in more {
        trail.truncate(MAX_LENGTH - 1);
        // Most trails have one step, and a plain push would make room for four.
        trail.reserve_exact(usize::from(trail.is_empty()));
        trail.push(inlining);
    }
}

/// Marks `copy`, which was in the body of `function`, as standing in for its call in `site`.
pub(super) fn mark_copy(copy: &mut Statement, function: &EcoString, site: &Statement) {
    let steps = || {
        let own = Inlining::Copied { function: function.clone(), call: site.span };
        [own].into_iter().chain(site.inlinings.iter().filter(|it| is_copy(it)).cloned())
    };
    extend(&mut copy.inlinings, steps());
    if let StatementKind::If(arms) = &mut copy.kind {
        arms.iter_mut().for_each(|arm| extend(&mut arm.inlinings, steps()));
    }
    copy.blocks_mut().flatten().for_each(|it| mark_copy(it, function, site));
}

/// The inlinings that a statement gains with the expression of `source`, a statement of `function`.
pub(super) fn pasted(function: &EcoString, source: &Statement) -> impl Iterator<Item = Inlining> {
    let own = Inlining::Pasted { function: function.clone(), code: source.span };
    [own].into_iter().chain(pastes(&source.inlinings))
}

pub(super) fn pastes(trail: &[Inlining]) -> impl Iterator<Item = Inlining> {
    trail.iter().filter(|it| !is_copy(it)).cloned()
}

fn is_copy(inlining: &Inlining) -> bool {
    matches!(inlining, Inlining::Copied { .. })
}
