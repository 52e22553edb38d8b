//! What a policy other than cJass's own makes of the names.
//!
//! Types, storage and members are always worked out under cJass's own rules, which they rely on.

use purview_core::program::UseId;
use purview_core::resolve::{Resolution, Resolved};

use crate::elaborate::Rebinding;

/// Compares two resolutions of the same program.
pub(crate) fn rebind(own: &Resolved, other: Resolved) -> Rebinding {
    let differs = |id: &UseId| match (own.resolution(*id), other.resolution(*id)) {
        (Resolution::Failed(_), Resolution::Failed(_)) => false,
        (mine, theirs) => mine != theirs,
    };
    Rebinding { changed: own.graph.program.uses.ids().filter(differs).collect(), resolved: other }
}
