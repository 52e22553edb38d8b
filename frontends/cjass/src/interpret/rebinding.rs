//! What a policy other than cJass's own makes of the names.
//!
//! Types, storage and members are always worked out under cJass's own rules, which they rely on.

use purview_core::policy::Unassigned;
use purview_core::program::UseId;
use purview_core::resolve::{Resolution, Resolved};

pub(crate) struct Rebinding {
    pub(crate) resolved: Resolved,
    /// The uses that mean something else than under cJass's own rules, in order.
    pub(crate) changed: Vec<UseId>,
}

impl Rebinding {
    /// Both resolve the same program.
    pub(crate) fn new(own: &Resolved, other: Resolved) -> Self {
        let differs = |id: &UseId| match (own.resolution(*id), other.resolution(*id)) {
            (Resolution::Failed(_), Resolution::Failed(_)) => false,
            (mine, theirs) => mine != theirs,
        };
        Self { changed: own.graph.program.uses.ids().filter(differs).collect(), resolved: other }
    }

    /// Whether a read above every assignment is still sure to end the thread.
    pub(crate) fn keeps_unset_reads(&self) -> bool {
        self.changed.is_empty() && self.resolved.graph.policy.general.unassigned == Unassigned::Junk
    }
}
