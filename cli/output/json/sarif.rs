//! Diagnostics as SARIF, for code scanning.

use std::path::{Component, Path, PathBuf};

use purview::{Diagnostic, Edit, Fix, Place, Report, Rule};
use serde_json::{Value, json};

use crate::input::{files, uri};

/// The most characters that GitHub accepts in a description.
const MAX_DESCRIPTION_LENGTH: usize = 1024;

pub(crate) fn sarif(reports: &[Report]) -> Vec<u8> {
    let diagnostics: Vec<Diagnostic> = reports.iter().flat_map(Report::diagnostics).collect();
    let mut rules: Vec<&String> = diagnostics.iter().map(|it| &it.rule).collect();
    rules.sort();
    rules.dedup();
    let driver = json!({
        "name": "purview",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.iter().map(|it| rule(it)).collect::<Value>(),
    });
    let run = json!({
        "tool": { "driver": driver },
        "columnKind": "unicodeCodePoints",
        "results": diagnostics.iter().map(result).collect::<Value>(),
    });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    format!("{}\n", json!({ "$schema": schema, "version": "2.1.0", "runs": [run] })).into()
}

/// Describes a rule. GitHub requires both descriptions and the help text.
fn rule(name: &str) -> Value {
    let (title, statement, help) = match Rule::named(name) {
        Some(rule) => (rule.title.clone(), rule.statement.clone(), rule.render()),
        None => (name.into(), name.into(), name.into()),
    };
    let description = |words: &str| {
        let mut words = escape_braces(words);
        if words.len() > MAX_DESCRIPTION_LENGTH {
            // Cutting at a space cannot split a doubled brace.
            let fitting = &words[..words.floor_char_boundary(MAX_DESCRIPTION_LENGTH - 1)];
            words = format!("{}…", fitting.rsplit_once(' ').map_or(fitting, |it| it.0));
        }
        json!({ "text": words })
    };
    json!({
        "id": name,
        "shortDescription": description(&title),
        "fullDescription": description(&statement),
        "help": { "text": escape_braces(&help) },
    })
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
    let change = |edits: &[Edit]| {
        json!({
            "artifactLocation": artifact(&edits[0].start),
            "replacements": edits.iter().map(replacement).collect::<Value>(),
        })
    };
    let by_file = fix.edits.chunk_by(|one, other| one.start.file == other.start.file);
    let changes: Vec<Value> = by_file.map(change).collect();
    (!changes.is_empty())
        .then(|| json!({ "description": text(&fix.title), "artifactChanges": changes }))
}

/// Builds a message. Square brackets are escaped, as SARIF would read them as a link.
fn text(message: &str) -> Value {
    json!({ "text": escape_braces(message).replace('[', "\\[").replace(']', "\\]") })
}

/// Doubles braces, as SARIF would read single ones as a placeholder.
fn escape_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn artifact(place: &Place) -> Value {
    json!({ "uri": uri::from_path(&without_dots(Path::new(&place.file))) })
}

/// Removes `.` and `..`, which SARIF forbids. A file outside the working folder gets an absolute
/// path.
fn without_dots(path: &Path) -> PathBuf {
    // Only the file system knows where `..` leads after a link. The rest of the path is not
    // canonicalized, as it may name a trigger in a map.
    let up_to_last_dots = path.ancestors().find(|it| it.ends_with(".."));
    let rest = up_to_last_dots.and_then(|it| path.strip_prefix(it).ok()).unwrap_or(path);
    let path = up_to_last_dots.map(files::canonical).unwrap_or_default().join(rest);
    let inside = path.is_absolute().then(|| files::canonical(Path::new(".")));
    let path = inside.and_then(|it| path.strip_prefix(it).ok()).unwrap_or(&path);
    path.components().filter(|it| *it != Component::CurDir).collect()
}

fn region(start: &Place, end: &Place) -> Value {
    json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column })
}
