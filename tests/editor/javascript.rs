//! The editor's features on JavaScript.

use rstest::rstest;
use serde_json::json;

use crate::session::{Session, list};

/// Every `NEW` is first written as `old`, and the cursor is at the marked one.
#[rstest]
#[case::block("let old; { let §NEW = 1; NEW++; } old++;")]
#[case::properties("let §NEW; const o = { old: NEW, [NEW]: 1 }; o.old = `old ${NEW}`;")]
#[case::repeated_var("function f() { §NEW = 1; { var NEW; } var NEW; }")]
#[case::class_from_outside("class NEW { m() { return NEW; } } new §NEW();")]
#[case::class_from_inside("class NEW { m() { return §NEW; } } new NEW();")]
#[case::block_function("{ function §NEW() { NEW(); } } NEW();")]
#[case::var_that_copies_a_parameter("function f(§NEW = 1, g = () => NEW) { var NEW; return NEW; }")]
#[case::aliases("import { old as §NEW } from 'a'; export { NEW as old };")]
#[case::label("§NEW: for (let old; ; ) break NEW;")]
fn a_rename_changes_every_use(#[case] renamed: &str) {
    let mut session = Session::with(&[("a.js", &renamed.replace("NEW", "old"))]);
    let edit = session.ask_with("rename", json!({ "newName": "NEW" })).unwrap();
    assert_eq!(session.edited("a.js", &edit), renamed.replace('§', ""));
}

#[rstest]
#[case::shorthand("let §a;\nconsole.log({ a });", "line 2 also names a property")]
#[case::declaring_pattern("const { a = 1 } = {}; §a;", "also names a property")]
#[case::assigning_pattern("let §a; ({ a } = {});", "also names a property")]
#[case::exported_declaration("export const [§a] = [];", "is exported")]
#[case::export_list("let §a; export { a };", "is exported")]
#[case::import("import { a } from 'x'; §a;", "names what is imported")]
#[case::with("let §a;\nwith (Math) a;", "line 2 may reach")]
#[case::eval("let §a; eval('a');", "through `eval`")]
#[case::capture("let b; { let §a; b; }", "would mean something else")]
fn a_rename_that_changes_the_meaning_is_refused(#[case] source: &str, #[case] reason: &str) {
    let mut session = Session::with(&[("a.js", source)]);
    let refusal = session.ask_with("rename", json!({ "newName": "b" })).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[rstest]
#[case::whole("const n = 1;\nfunction f() { return §n; }")]
#[case::unclosed("const n = 1;\nfunction f() {\n  console.log(§n")]
#[case::below_a_mistake("const n = 1;\nn.é.;\nconsole.log(§n);")]
fn definition_and_hover_find_the_declaration(#[case] source: &str) {
    let mut session = Session::with(&[("a.js", source)]);
    let definition = session.ask("definition");
    assert_eq!(session.places(&definition), ["a.js:0:6"]);
    let hover = session.ask("hover");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("constant"), "{hover}");
}

#[test]
fn the_outline_has_the_top_level() {
    let source = "const limit = 1;\nfunction go(n) { let i; }\nclass Box {}";
    let outline = Session::with(&[("a.js", source)]).ask("documentSymbol");
    let names: Vec<_> = list(&outline).iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["limit", "go", "Box"]);
}

#[rstest]
#[case::whole("{ let gone; }\nfunction f(here) {\n  §\n}")]
#[case::unclosed("{ let gone; }\nfunction f(here) {\n  if (here) { console.log(§")]
#[case::after_an_operator("{ let gone; }\nfunction f(here) {\n  here = 1 + §\n}")]
fn completion_offers_what_is_in_scope(#[case] source: &str) {
    let answer = Session::with(&[("a.js", source)]).ask("completion");
    let items = &answer["items"];
    let offers = |name: &&str| list(items).iter().any(|it| it["label"] == *name);
    let offered = Vec::from_iter(["gone", "here", "parseInt"].into_iter().filter(offers));
    assert_eq!(offered, ["here", "parseInt"]);
}
