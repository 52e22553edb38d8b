//! Runs the verifier over the finished script, and reports what it finds.

use std::sync::Arc;

use purview_core::source::diagnostic::Diagnostics;

use crate::elaborate::model::Model;
use crate::ir::verify::{self, Violation};
use crate::ir::{GameName, Rejection, Script};
use crate::shared::config::Goal;

/// The program must have no errors.
pub(crate) fn report(model: &Model, script: &mut Script, diagnostics: &mut Diagnostics) {
    let has_api = !model.config.api.is_empty();
    // The back end verifies what it prints, and needs nothing from here if the API is known.
    if has_api && model.config.goal == Goal::Jass {
        return;
    }
    let mut violations = verify::verify(script, has_api);
    if !has_api {
        let is_of_game =
            |it: &mut Violation| it.may_be_of_game() && !model.names.is_global(&it.name);
        let assumed =
            violations.extract_if(.., is_of_game).map(|it| (it.name, GameName::default()));
        Arc::make_mut(&mut script.game).extend(assumed);
    }
    if let Some(rejection) = Rejection::of(violations, &script.names) {
        rejection.report(model.text, diagnostics);
    }
}
