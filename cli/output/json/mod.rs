//! The JSON output. Fields may be added, but never removed or renamed.

mod compare;
mod compile;
mod locate;
mod sarif;

use purview::{
    Diagnostic, Edit, Event, Explanation, Fix, Initialization, JSON_VERSION, Note, Place, Report,
    Resolution, Rule, Run, Use,
};
use serde::Serialize;
use serde_json::{Value, json};

pub(crate) use self::compare::{comparison, diff};
pub(crate) use self::compile::{already_compiled, compilation};
pub(crate) use self::locate::locations;
pub(crate) use self::sarif::sarif;
use crate::output::terminal::DiagnosticCounts;

#[derive(Serialize)]
struct Document<T> {
    version: u32,
    #[serde(flatten)]
    body: T,
}

/// A program has many uses, so they are serialized directly, without building a `Value`.
#[derive(Serialize)]
struct JsonResolution<'a> {
    uses: Vec<JsonUse<'a>>,
    diagnostics: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    initialization: Option<Vec<Value>>,
}

#[derive(Serialize)]
struct JsonLocation<'a> {
    file: &'a str,
    line: u32,
    column: u32,
}

#[derive(Serialize)]
struct JsonUse<'a> {
    name: &'a str,
    #[serde(flatten)]
    place: JsonLocation<'a>,
    kind: &'static str,
    declaration: Option<JsonLocation<'a>>,
}

pub(crate) fn check(reports: &[Report], files: usize, counts: &DiagnosticCounts) -> Vec<u8> {
    let DiagnosticCounts { errors, warnings, fixable } = counts;
    document(json!({
        "diagnostics": diagnostics(reports),
        "summary": { "files": files, "errors": errors, "warnings": warnings, "fixable": fixable },
    }))
}

pub(crate) fn resolution(resolution: &Resolution, order: Option<Vec<Initialization>>) -> Vec<u8> {
    document(JsonResolution {
        uses: resolution.uses.iter().map(JsonUse::from).collect(),
        diagnostics: diagnostics([&resolution.report]),
        initialization: order.map(|order| order.iter().map(initialization).collect()),
    })
}

pub(crate) fn explanations(explanations: Vec<Explanation>) -> Vec<u8> {
    let explanation = |it: &Explanation| {
        let searched = it.searched.iter().map(|scope| {
            let place = scope.place.as_ref().map(JsonLocation::from);
            json!({ "description": scope.description, "place": place, "found": scope.has_declaration })
        });
        let fields = json!({
            "name": it.name,
            "summary": it.summary,
            "declaration": it.declaration.as_ref().map(JsonLocation::from),
            "searched": searched.collect::<Vec<_>>(),
            "passed_over": notes(&it.passed_over),
            "rule": it.rule,
        });
        at(&it.place, fields)
    };
    document(json!({ "explanations": explanations.iter().map(explanation).collect::<Vec<_>>() }))
}

pub(crate) fn run(run: &Run, is_traced: bool) -> Vec<u8> {
    let event = |it: &Event| {
        let fields = json!({
            "kind": it.kind.to_string(),
            "name": it.name,
            "variable": it.variable,
            "declaration": it.declaration.as_ref().map(JsonLocation::from),
            "value": it.value,
            "depth": it.depth,
        });
        at(&it.place, fields)
    };
    let diagnostics = diagnostics([&run.report]);
    let mut body =
        json!({ "output": String::from_utf8_lossy(&run.output), "diagnostics": diagnostics });
    if is_traced {
        body["trace"] = run.trace.iter().map(event).collect();
    }
    document(body)
}

pub(crate) fn rules(rules: &[Rule]) -> Vec<u8> {
    let rule = |it: &Rule| json!({ "name": it.name, "title": it.title, "statement": it.statement });
    document(json!({ "rules": rules.iter().map(rule).collect::<Vec<_>>() }))
}

fn document(body: impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec(&Document { version: JSON_VERSION, body })
        .expect("strings and numbers always serialize");
    bytes.push(b'\n');
    bytes
}

fn diagnostics<'a>(reports: impl IntoIterator<Item = &'a Report>) -> Value {
    reports.into_iter().flat_map(Report::diagnostics).map(diagnostic).collect()
}

fn diagnostic(diagnostic: Diagnostic) -> Value {
    let fields = json!({
        "severity": diagnostic.severity.to_string(),
        "rule": diagnostic.rule,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "related": notes(&diagnostic.related),
        "trail": notes(&diagnostic.trail),
        "end": { "line": diagnostic.end.line, "column": diagnostic.end.column },
        "fix": diagnostic.fix.as_ref().map(fix),
    });
    at(&diagnostic.place, fields)
}

fn fix(fix: &Fix) -> Value {
    let edit = |Edit { start, end, text, .. }: &Edit| {
        at(start, json!({ "end": { "line": end.line, "column": end.column }, "text": text }))
    };
    json!({ "title": fix.title, "edits": fix.edits.iter().map(edit).collect::<Value>() })
}

fn initialization(initialization: &Initialization) -> Value {
    let steps = initialization.steps.iter();
    let steps =
        steps.map(|it| at(&it.place, json!({ "name": it.name, "kind": it.kind.to_string() })));
    json!({ "class": initialization.class, "steps": steps.collect::<Vec<_>>() })
}

fn notes(notes: &[Note]) -> Vec<Value> {
    notes.iter().map(note).collect()
}

fn note(note: &Note) -> Value {
    at(&note.place, json!({ "message": note.message }))
}

/// Builds an object with the fields of `place`, followed by `fields`.
fn at(place: &Place, fields: Value) -> Value {
    let mut object = json!(JsonLocation::from(place));
    if let (Value::Object(object), Value::Object(fields)) = (&mut object, fields) {
        object.extend(fields);
    }
    object
}

impl<'a> From<&'a Place> for JsonLocation<'a> {
    fn from(place: &'a Place) -> Self {
        Self { file: &place.file, line: place.line, column: place.column }
    }
}

impl<'a> From<&'a Use> for JsonUse<'a> {
    fn from(found: &'a Use) -> Self {
        Self {
            name: &found.name,
            place: (&found.place).into(),
            kind: found.kind.into(),
            declaration: found.declaration.as_ref().map(Into::into),
        }
    }
}
