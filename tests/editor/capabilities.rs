//! An editor gets nothing optional that it did not ask for.

use std::path::Path;

use serde_json::{Value, json};

use crate::client::Client;
use crate::session::{Session, list};

fn plain_editor(files: &[(&str, &str)]) -> Session {
    let start = |folder: &Path| {
        let mut client = Client::spawn();
        let offered = client.initialize(folder, json!({}));
        assert_eq!([&offered["codeActionProvider"], &offered["renameProvider"]], [false, true]);
        client
    };
    Session::started_by(start, files)
}

#[test]
fn hover_outline_and_completion_have_their_plain_forms() {
    let source = "constant integer MOST = 1\nstruct Bag { integer n\nnothing f() { n = §MOST } }";
    let mut session = plain_editor(&[("a.cj", source)]);
    let hover = session.ask("hover")["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert!(hover["value"].as_str().unwrap().starts_with("constant integer MOST = 1\n"), "{hover}");

    let symbols = session.ask("documentSymbol");
    let nesting = |it: &Value| json!([it["containerName"], it["name"]]);
    let nesting: Value = list(&symbols).iter().map(nesting).collect();
    assert_eq!(nesting, json!([["", "MOST"], ["", "Bag"], ["Bag", "n"], ["Bag", "f"]]));
    assert_eq!(symbols[0]["location"]["uri"], session.uri);

    let kind = |start: fn(&[(&str, &str)]) -> Session| {
        let items =
            start(&[("a.g", "define { MOST = 1 }\nfunc f { uint n = §$MOST }")]).ask("completion");
        list(&items["items"]).iter().find(|it| it["label"].to_string().contains("MOST")).unwrap()["kind"]
            .clone()
    };
    assert_eq!([kind(plain_editor), kind(Session::with)], [6, 21]);
}

#[test]
fn documentation_and_parameters_have_their_plain_forms() {
    let source = "// Heals *all*.\n// @param n How much.\nnothing Heal(integer n) { }\nnothing f() { Heal(§1) }";
    let mut session = plain_editor(&[("a.cj", source)]);
    let parameter = json!({ "label": "integer n", "documentation": "How much." });
    assert_eq!(
        session.ask("signatureHelp")["signatures"],
        json!([{ "label": "Heal(integer n)", "documentation": "Heals *all*.", "parameters": [parameter] }])
    );
    let items = session.ask("completion");
    let heal = list(&items["items"]).iter().find(|it| it["label"] == "Heal").unwrap();
    assert_eq!(heal["documentation"], "Heals *all*.");
}

#[test]
fn colors_and_folds_keep_to_what_the_editor_takes() {
    let answer = |document: Value, method: &str| {
        let start = |folder: &Path| {
            let mut client = Client::spawn();
            client.initialize(folder, json!({ "textDocument": document }));
            client
        };
        Session::started_by(
            start,
            &[("a.cj", "constant real a = 1\nnothing §f() {\nif true {\n\n}\n}")],
        )
        .ask(method)
    };
    let tokens =
        |wanted: Value, method| answer(json!({ "semanticTokens": wanted }), method)["data"].take();
    let (full, range) = ("semanticTokens/full", "semanticTokens/range");
    let has_grammar = json!({ "augmentsSyntaxTokens": true });
    assert_eq!(tokens(has_grammar.clone(), full), json!([0, 14, 1, 4, 3, 1, 8, 1, 6, 1]));
    assert_eq!(tokens(has_grammar, range), json!([1, 8, 1, 6, 1]));
    let few = json!({ "tokenTypes": ["variable", "number"], "tokenModifiers": ["readonly"] });
    assert_eq!(tokens(few, full), json!([0, 14, 1, 4, 2, 0, 4, 1, 12, 0]));
    let folds = answer(json!({ "foldingRange": { "rangeLimit": 1 } }), "foldingRange");
    assert_eq!(folds, json!([{ "startLine": 1, "endLine": 4 }]));
}

#[test]
fn diagnostics_have_no_extras_and_no_fix_is_offered() {
    let files = [("a.hws", "Local §spare\nNPrint(1)\n")];
    let mut session = plain_editor(&files);
    let warning = session.diagnostics("a.hws")[0].take();
    assert_eq!(warning["code"], "hollywood/unused-variable");
    assert_eq!([warning.get("tags"), warning.get("relatedInformation")], [None, None]);
    assert_eq!(session.ask("codeAction"), json!([]));

    let mut session = Session::with(&files);
    let mut count = |kind: &str| {
        let actions = session.ask_with("codeAction", json!({ "context": { "only": [kind] } }));
        list(&actions.unwrap()).len()
    };
    assert_eq!([count("quickfix"), count("refactor")], [1, 0]);
}

#[test]
fn an_editor_that_can_watch_files_is_asked_to() {
    let mut client = Client::spawn();
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    client.initialize(Path::new("/absent"), json!({ "workspace": watching }));
    let request = client.receive();
    assert_eq!(request["method"], "client/registerCapability");
    let registration = &request["params"]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    for pattern in ["**/*.j", "**/*.hws", "**/*.toml"] {
        let watcher = json!({ "globPattern": pattern });
        assert!(list(&registration["registerOptions"]["watchers"]).contains(&watcher));
    }

    let mut session = plain_editor(&[("a.cj", "integer n")]);
    assert_eq!(session.client.receive()["method"], "textDocument/publishDiagnostics");
}
