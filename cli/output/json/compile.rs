//! The JSON of `compile`.

use std::path::Path;

use purview::{Flush, FunctionLayout, Place, Report, Severity, Slot, SlotVariable};
use serde_json::{Value, json};

use super::{JsonLocation, at, diagnostics, document};
use crate::commands::compile::build::ALREADY_COMPILED;

pub(crate) fn compilation(reports: &[Report], layouts: Option<&Vec<FunctionLayout>>) -> Vec<u8> {
    let mut body = json!({ "diagnostics": diagnostics(reports) });
    if let Some(layouts) = layouts {
        body["functions"] = layouts.iter().map(layout).collect();
    }
    document(body)
}

pub(crate) fn already_compiled(map: &Path, diagnostic: Option<&(Severity, String)>) -> Vec<u8> {
    let to_json = |(severity, message): &(Severity, String)| {
        let fields = json!({
            "severity": severity.to_string(),
            "rule": ALREADY_COMPILED,
            "message": message,
            "help": null,
            "related": [],
            "trail": [],
            "end": { "line": 1, "column": 1 },
            "fix": null,
        });
        at(&Place::at(map.to_string_lossy(), 1, 1), fields)
    };
    document(json!({ "diagnostics": diagnostic.into_iter().map(to_json).collect::<Value>() }))
}

fn layout(layout: &FunctionLayout) -> Value {
    let variable = |it: &SlotVariable| {
        at(&it.declaration, json!({ "name": it.name, "end": JsonLocation::from(&it.end) }))
    };
    let slot = |it: &Slot| {
        let variables: Value = it.variables.iter().map(variable).collect();
        json!({ "name": it.name, "type": it.type_name, "variables": variables })
    };
    let flush = |it: &Flush| json!({ "place": it.place.as_ref().map(JsonLocation::from), "slots": it.slots });
    json!({
        "name": layout.name,
        "slots": layout.slots.iter().map(slot).collect::<Value>(),
        "flushes": layout.flushes.iter().map(flush).collect::<Value>(),
    })
}
