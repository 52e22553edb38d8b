//! Finds the functions that generated code calls and the given API lacks.

use indexmap::IndexSet;

use super::{Lowering, order};
use crate::cjass::elaborate::model::Model;
use crate::cjass::plain::Function;
use crate::cjass::rule::Cjass;

/// An API that has these is taken to be the game's, which spares the search.
const LANDMARKS: [&str; 4] =
    ["ExecuteFunc", "TriggerEvaluate", "GroupEnumUnitsSelected", "TriggerRegisterAnyUnitEventBJ"];

pub(super) fn is_sought(model: &Model) -> bool {
    !model.options.api.is_empty()
        && !model.is_partial
        && !LANDMARKS.iter().all(|it| model.is_api_name(it))
}

impl Lowering<'_> {
    pub(super) fn report_missing_api(&mut self, functions: &mut [Function]) {
        let model = self.context.model;
        if !is_sought(model) {
            return;
        }
        let mut missing = IndexSet::<_, rustc_hash::FxBuildHasher>::default();
        for function in functions.iter_mut() {
            order::visit_callees(function, &mut |name| _ = missing.insert(name.clone()));
        }
        let declared = model.functions.values().iter().map(|it| &it.name);
        declared
            .chain(functions.iter().map(|it| &it.name))
            .for_each(|it| _ = missing.swap_remove(it));
        missing.sort_unstable();
        let first = model.tree.functions.values().iter().find(|it| !it.is_api);
        if let (Some(first), false) = (first, missing.is_empty()) {
            let names: Vec<String> = missing.iter().map(|it| format!("`{it}`")).collect();
            let message = format!(
                "the compiled script calls {}, which the API does not declare",
                names.join(", ")
            );
            self.error(Cjass::NeedsApi, first.signature.name, message)
                .help("name both of the game's files: `--api common.j --api Blizzard.j`");
        }
    }
}
