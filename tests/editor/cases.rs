//! Each file in `cases/` has sources with marked places, and what the server answers there.
//! `tests/README.md` has the format.

use std::fs;
use std::path::PathBuf;

use rstest::rstest;
use serde_json::{Value, json};

use crate::session::{Session, list, own_names, position_after};

const TYPES: &str = "namespace type class parameter variable property function method macro keyword comment string number";
const MODIFIERS: [&str; 4] = ["declaration", "readonly", "static", "defaultLibrary"];

#[rstest]
fn a_case(#[files("tests/editor/cases/*.txt")] path: PathBuf) {
    let case = fs::read_to_string(path).unwrap().replace('\r', "");
    let steps = case.split("\n=== ").skip(1).map(|step| {
        let (head, body) = step.split_once('\n').unwrap_or((step, ""));
        let (verb, subject) = head.split_once(' ').unwrap_or((head, ""));
        (verb, subject, body)
    });
    let (files, questions): (Vec<_>, Vec<_>) = steps.partition(|it| it.0 == "file");
    let texts = Vec::from_iter(files.iter().map(|it| without_marks(it.2)));
    let named = Vec::from_iter(files.iter().zip(&texts).map(|(it, text)| (it.1, text.as_str())));
    let (mut session, mut wrong) = (Session::with(&named), String::new());
    assert!(!questions.is_empty());
    for (verb, subject, expected) in questions {
        if let Some((before, _)) = files[0].2.split_once(&format!("‹{subject}›")) {
            session.position = position_after(&without_marks(before));
        } else {
            assert!(subject.is_empty() || verb == "symbols", "there is no mark `{subject}`");
        }
        let found = answer(&mut session, verb, subject, &texts[0]);
        let found = Vec::from_iter(found.lines().map(str::trim_end)).join("\n");
        let is_right = match expected.trim_end().strip_suffix("...") {
            Some(start) => found.starts_with(start),
            None => found == expected.trim_end(),
        };
        if !is_right {
            wrong += &format!("=== {verb} {subject}\n{found}\n");
        }
    }
    assert!(wrong.is_empty(), "the server answers:\n{wrong}");
}

fn without_marks(text: &str) -> String {
    text.split(['‹', '›']).step_by(2).collect()
}

fn answer(session: &mut Session, verb: &str, subject: &str, text: &str) -> String {
    let string = |it: &Value| it.as_str().unwrap_or_default().to_owned();
    let lines = |items: &Value, line: &dyn Fn(&Value) -> String| {
        Vec::from_iter(list(items).iter().map(line)).join("\n")
    };
    match verb {
        "names" => own_names(&session.ask("completion")),
        "completion" => lines(&session.ask("completion")["items"], &|it| {
            [&it["label"], &it["detail"], &it["documentation"]]
                .map(string)
                .join(" | ")
                .trim_end_matches([' ', '|'])
                .into()
        }),
        "hover" => string(&session.ask("hover")["contents"]["value"]),
        "definition" | "references" => {
            let found = session.ask(verb);
            session.places(&found).join(" ")
        }
        "signature" => signature(&session.ask("signatureHelp")),
        "folds" => lines(&session.ask("foldingRange"), &|it| {
            format!("{}-{} {}", it["startLine"], it["endLine"], string(&it["kind"]))
        }),
        "colors" => colors(&session.ask("semanticTokens/full")["data"], text),
        "symbols" => {
            let found = session.client.request("workspace/symbol", json!({ "query": subject }));
            lines(&found.expect("an answer"), &|it| {
                let place = session.places(&json!([it["location"]])).concat();
                format!("{} {place} {}", string(&it["name"]), string(&it["containerName"]))
            })
        }
        _ => panic!("unknown step `{verb}`"),
    }
}

/// The active signature with its active parameter in brackets, and then what is said of each.
fn signature(help: &Value) -> String {
    let index = |value: &Value| value.as_u64().unwrap_or_default() as usize;
    let signature = &help["signatures"][index(&help["activeSignature"])];
    let parameter = &signature["parameters"][index(&help["activeParameter"])];
    let mut label = signature["label"].as_str().unwrap_or_default().to_owned();
    if let [start, end] = list(&parameter["label"]) {
        label.insert(index(end), ']');
        label.insert(index(start), '[');
    }
    let said = [signature, parameter].map(|it| it["documentation"]["value"].as_str());
    Vec::from_iter([label.as_str()].into_iter().chain(said.into_iter().flatten())).join("\n")
}

/// A line for each line of the file that has tokens. Keywords are bare.
fn colors(data: &Value, text: &str) -> String {
    let numbers =
        Vec::from_iter(list(data).iter().map(|it| it.as_u64().expect("a number") as usize));
    let (mut shown, mut line, mut start) = (String::new(), 0, 0);
    for &[down, right, length, kind, modifiers] in numbers.as_chunks().0 {
        (line, start) = (line + down, if down == 0 { start + right } else { right });
        let units = Vec::from_iter(text.lines().nth(line).expect("a line").encode_utf16());
        shown += if down == 0 { " " } else { "\n" };
        shown += &String::from_utf16_lossy(&units[start..start + length]);
        let kind = TYPES.split(' ').nth(kind).filter(|it| *it != "keyword");
        shown.extend(kind.map(|it| format!(":{it}")));
        let set = (0..MODIFIERS.len()).filter(|it| modifiers & 1 << it != 0);
        shown.extend(set.map(|it| format!("+{}", MODIFIERS[it])));
    }
    shown.trim().into()
}
