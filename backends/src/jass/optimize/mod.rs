//! The passes that make a script cheaper to run.

use purview_cjass::ir::Script;

use super::EmitOptions;

/// Returns whether any pass ran.
pub(super) fn optimize(_script: &mut Script, _options: EmitOptions) -> bool {
    false
}
