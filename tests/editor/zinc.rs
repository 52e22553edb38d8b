//! The editor's features in Zinc.

use rstest::rstest;
use serde_json::json;

use crate::session::{Session, own_names};

#[rstest]
#[case::private_below("library L {\n function f() { §n = 1; }\n integer n;\n}", "a.zn:2:9")]
#[case::range("library L { function f() {\n integer i;\n for (0 <= §i < 3) { }\n} }", "a.zn:1:9")]
#[case::member(
    "library L { struct S { real hp; }\n function f(S s) { s\n.§hp = 1; } }",
    "a.zn:0:28"
)]
#[case::past_a_local(
    "library L { integer n;\n function f(integer n) { code c = function() { §n = 1; }; } }",
    "a.zn:0:20"
)]
fn a_use_leads_to_its_declaration(#[case] source: &str, #[case] expected: &str) {
    let mut session = Session::with(&[("a.zn", source)]);
    let found = session.ask("definition");
    assert_eq!(session.places(&found), [expected]);
}

#[test]
fn references_cross_the_languages_and_list_a_loop_variable_once() {
    let mut session = Session::with(&[
        ("part.j", "library L { public integer §n;\n function f() { for (0 < n < 3) { } } }"),
        ("main.j", "//! import zinc \"part.j\"\ninteger m = n"),
    ]);
    let found =
        session.ask_with("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(session.places(&found.unwrap()), ["main.j:1:12", "part.j:1:25"]);
}

#[test]
fn hover_shows_the_zinc_line_and_its_rule() {
    let source = "library L { function f() { §n = 1; }\n integer n = 2, m;\n}";
    let hover = Session::with(&[("a.zn", source)]).ask("hover");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("integer n = 2, m;") && text.contains("cjass/whole-scope"), "{text}");
}

#[rstest]
#[case::range("library L { function f() { integer §NAME; for (0 < NAME < 3) NAME += 1; } }")]
#[case::private("library L { function f() { NAME.evaluate(); } function §NAME() { } }")]
#[case::function_type("library L { type F extends function(NAME) -> NAME; struct §NAME { } }")]
#[case::module(
    "library L { module M { real §NAME; } struct S { module M; method m() { NAME = 1; } } }"
)]
#[case::dead_code("library L { function f(real §NAME) { debug NAME = 1; } }")]
fn rename_changes_every_use(#[case] source: &str) {
    let mut session = Session::with(&[("a.zn", source)]);
    let edit = session.ask_with("rename", json!({ "newName": "other" })).unwrap();
    assert_eq!(session.edited("a.zn", &edit), source.replace('§', "").replace("NAME", "other"));
}

#[rstest]
#[case("library L { function §onInit() { } }", "start", "entry point")]
#[case("library L { function §start() { } }", "onInit", "entry point")]
#[case("library L { integer §n; }", "module", "reserved word")]
#[case(
    "library L { function f() { I2S(1); } function §g(integer n) { } }",
    "I2S",
    "below this use"
)]
fn rename_keeps_the_meaning(#[case] source: &str, #[case] new: &str, #[case] reason: &str) {
    let mut session = Session::with(&[("a.zn", source)]);
    let refusal = session.ask_with("rename", json!({ "newName": new })).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[rstest]
#[case::whole_library(
    "library K { integer hidden; public integer shown; }\nlibrary L { function f(real p) {\n integer i;\n §\n}\n integer below; }",
    "LIBRARY_K LIBRARY_L below f i p shown"
)]
#[case::anonymous(
    "library L { function f(real p) { Run(function() {\n integer i;\n §i\n}); } }",
    "LIBRARY_L f i"
)]
#[case::member(
    "library L { struct S { real hp; private real secret; }\n function f(S s) {\n s.§\n} }",
    "create destroy getType hp typeid"
)]
#[case::member_above_a_statement(
    "library L { struct S[] { real hp; }\n function f(S s) {\n s.§\n if (true) { integer n; }\n} }",
    "getType hp typeid"
)]
#[case::own_type(
    "library L { struct S[] { real hp; thistype next;\n method m() {\n next.§\n} } }",
    "getType hp m next typeid"
)]
#[case::unclosed("library L { function f(real p) {\n if (p > 0) {\n §", "LIBRARY_L f p")]
fn completion_has_the_names_in_scope(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(own_names(&Session::with(&[("a.zn", source)]).ask("completion")), expected);
}
