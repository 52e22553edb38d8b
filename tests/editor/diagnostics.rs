//! Diagnostics while typing, and the life of the server.

use rstest::rstest;
use serde_json::{Value, json};

use crate::session::{Session, list};

/// Formats each error as `line:character rule`, without its language.
fn errors(diagnostics: &Value) -> Vec<String> {
    let error = |it: &Value| {
        let (start, rule) = (&it["range"]["start"], it["code"].as_str().unwrap_or_default());
        format!(
            "{}:{} {}",
            start["line"],
            start["character"],
            rule.rsplit('/').next().unwrap_or(rule)
        )
    };
    list(diagnostics).iter().filter(|it| it["severity"] == 1).map(error).collect()
}

#[test]
fn diagnostics_follow_edits_after_non_ascii_text() {
    let source = "nothing main() {\r\n    BJDebugMsg(\"мир 🌍\" + name)\r\n}";
    let mut session = Session::with(&[("моя карта.cj", source)]);
    assert_eq!(errors(&session.diagnostics("моя карта.cj")), ["1:26 unknown-name"]);
    let mut edit =
        |version, at, text| errors(&session.client.edit(&session.uri, version, at, text));
    assert_eq!(edit(1, [1, 26, 30], "\"!\""), [""; 0]);
    assert_eq!(edit(2, [1, 99, 99], "; gold++"), ["1:32 unknown-name"]);
    assert_eq!(session.client.shut_down(), Some(0));
}

#[rstest]
#[case("a.cj", "nothing main() {\n  integer a = (\n  b++\n}", "2:2 unknown-name")]
#[case("a.g", "func main {\n  uint a = )\n  b++\n}", "2:2 unknown-name")]
#[case("a.hws", "Local = 1\nPrint(1)\nGoto(nowhere)", "2:5 ")]
#[case("a.anvil", "function f() { a = ; }\nvar b;\nvar b;", "2:4 redeclaration")]
#[case("a.o42a", "A := ]\nB := 1\nB := 2", "2:0 redeclaration")]
fn broken_code_still_gets_its_other_errors(
    #[case] name: &str,
    #[case] source: &str,
    #[case] last: &str,
) {
    let found = errors(&Session::with(&[(name, source)]).diagnostics(name));
    assert!(
        found.len() == 2 && found[0].ends_with("syntax") && found[1].starts_with(last),
        "{found:?}"
    );
}

#[test]
fn an_included_file_is_read_as_a_part_of_its_program() {
    let mut session = Session::with(&[
        ("parts/spell.j", "nothing Cast() { mana-- }"),
        ("main.cj", "integer mana = 1\ninclude \"parts/spell.j\"\nnothing main() { Cast() }"),
    ]);
    assert_eq!(errors(&session.diagnostics("parts/spell.j")), [""; 0]);
    session.client.edit(&session.uri, 1, [0, 13, 13], "integer power");
    let main = session.uri_of("main.cj");
    let told =
        session.client.wait_for(|it| it["uri"] == main && !errors(&it["diagnostics"]).is_empty());
    assert_eq!(errors(&told["diagnostics"]), ["2:17 argument-count"]);
    session
        .client
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": session.uri } }));
    session.client.wait_for(|it| it["uri"] == main && it["diagnostics"] == json!([]));
}

#[test]
fn the_project_file_counts_and_its_mistakes_are_shown() {
    let source = ("a.cj", "nothing main() { Unheard() }");
    let mut session =
        Session::with(&[source, ("common.j", ""), ("purview.toml", "api = ['common.j']")]);
    assert_eq!(errors(&session.diagnostics("a.cj")), ["0:17 unknown-name"]);
    let mut session = Session::with(&[source, ("purview.toml", "apis = []")]);
    let shown = session.client.wait_for(|it| it["message"].is_string());
    assert!(shown["message"].to_string().contains("purview.toml:1:1: unknown key"));
}

#[test]
fn a_wrong_request_is_refused_and_the_server_goes_on() {
    let mut session = Session::with(&[("a.hws", "Local §x = 1")]);
    assert!(session.client.request("textDocument/dance", json!({})).unwrap_err().contains("dance"));
    assert!(session.client.request("textDocument/hover", json!(7)).is_err());
    let far = json!({ "textDocument": { "uri": session.uri }, "position": { "line": 99, "character": 99 } });
    assert_eq!(session.client.request("textDocument/hover", far), Ok(Value::Null));
    assert!(session.ask("hover").is_object());
}

#[test]
fn a_warning_comes_with_its_fix() {
    let source = "Function p_Count()\n  NPrint(\"🌍\") For §i = 1 To 2 Do NPrint(i)\nEndFunction";
    let mut session = Session::with(&[("a.hws", source)]);
    let warning = session.diagnostics("a.hws")[0].take();
    assert_eq!(
        (&warning["code"], &warning["severity"]),
        (&json!("hollywood/accidental-global"), &json!(2))
    );
    let action = session.ask("codeAction")[0].take();
    assert!(
        session.edited("a.hws", &action["edit"]).contains("(\"🌍\") For Local i = 1"),
        "{action}"
    );
}
