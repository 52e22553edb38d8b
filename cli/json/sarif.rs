//! Diagnostics as SARIF, for code scanning.

use std::path::Path;

use purview::{Diagnostic, Edit, Fix, Place, Report, Rule};
use serde_json::{Value, json};

use crate::uri;

pub(crate) fn sarif(reports: &[Report]) -> Vec<u8> {
    let diagnostics: Vec<Diagnostic> = reports.iter().flat_map(Report::diagnostics).collect();
    let mut rules: Vec<&String> = diagnostics.iter().map(|it| &it.rule).collect();
    rules.sort();
    rules.dedup();
    let rule = |name: &&String| match Rule::named(name) {
        Some(Rule { title, statement, .. }) => json!({
            "id": name,
            "shortDescription": { "text": title },
            "fullDescription": { "text": statement },
        }),
        None => json!({ "id": name }),
    };
    let driver = json!({
        "name": "purview",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.iter().map(rule).collect::<Value>(),
    });
    let run = json!({
        "tool": { "driver": driver },
        "columnKind": "unicodeCodePoints",
        "results": diagnostics.iter().map(result).collect::<Value>(),
    });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    format!("{}\n", json!({ "$schema": schema, "version": "2.1.0", "runs": [run] })).into()
}

fn result(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { severity, rule, message, place, end, help, related, trail, fix, .. } =
        diagnostic;
    let location = |start: &Place, end: &Place| json!({ "artifactLocation": artifact(start), "region": region(start, end) });
    let notes = related.iter().chain(trail).enumerate().map(|(id, it)| {
        json!({ "id": id, "physicalLocation": location(&it.place, &it.place), "message": text(&it.message) })
    });
    json!({
        "ruleId": rule,
        "level": severity.to_string(),
        "message": text(&help.as_ref().map_or(message.clone(), |help| format!("{message}; {help}"))),
        "locations": [{ "physicalLocation": location(place, end) }],
        "relatedLocations": notes.collect::<Value>(),
        "fixes": fix.iter().filter_map(sarif_fix).collect::<Value>(),
    })
}

fn sarif_fix(fix: &Fix) -> Option<Value> {
    let replacement = |it: &Edit| json!({ "deletedRegion": region(&it.start, &it.end), "insertedContent": { "text": it.text } });
    let change = json!({
        "artifactLocation": artifact(&fix.edits.first()?.start),
        "replacements": fix.edits.iter().map(replacement).collect::<Value>(),
    });
    Some(json!({ "description": text(&fix.title), "artifactChanges": [change] }))
}

/// In SARIF, square brackets make a link.
fn text(message: &str) -> Value {
    json!({ "text": message.replace('[', "\\[").replace(']', "\\]") })
}

fn artifact(place: &Place) -> Value {
    let path = Path::new(&place.file);
    json!({ "uri": uri::from_path(path.strip_prefix(".").unwrap_or(path)) })
}

fn region(start: &Place, end: &Place) -> Value {
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}
