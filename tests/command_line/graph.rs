//! `purview graph`

use serde_json::json;

use crate::project::Project;

const SOURCE: &str = "integer total
integer unused
nothing add(integer n) {
    if n > 0 { total = total + n }
}
nothing other() { integer m = missing }";

#[test]
fn json_holds_scopes_declarations_and_uses() {
    let graph = Project::with(&[("a.cj", SOURCE)]).run("graph a.cj --format json").exits(1).json();
    let field = |list: &str, field: &str| -> Vec<_> {
        graph[list].as_array().unwrap().iter().map(|it| it[field].clone()).collect()
    };
    assert_eq!(field("scopes", "kind"), ["program", "function", "arm", "function"]);
    assert_eq!(graph["scopes"][2]["edges"], json!([{"kind": "parent", "to": 1}]));
    assert_eq!(field("declarations", "name"), ["total", "unused", "add", "n", "other", "m"]);
    assert_eq!(json!(field("uses", "declaration")), json!([3, 0, 0, 3, null]));
    assert_eq!(field("uses", "scope"), [1, 2, 2, 2, 3]);
}

#[test]
fn one_function_comes_with_what_it_uses() {
    let project = Project::with(&[("a.cj", SOURCE)]);
    project.run("graph a.cj --function add -o a.dot").exits(1);
    let dot = project.read("a.dot");
    assert!(dot.starts_with("digraph") && dot.contains("<b>total</b>") && dot.contains("s2 -> s1"));
    assert!(!dot.contains("unused") && !dot.contains("other"));
    project.run("graph a.cj --function nope").exits(2).says("no function or class named `nope`");
}

#[test]
fn text_stays_text() {
    let source = "string s = \"</text><script>&\u{1}\"";
    let run = Project::with(&[("a&b.cj", source)]).run("graph a&b.cj").exits(0);
    let run = run.prints("&lt;/text&gt;&lt;script&gt;&amp;\u{FFFD}").prints("a&amp;b.cj");
    assert!(!run.text().contains("<script"));
}

#[test]
fn a_source_is_not_overwritten() {
    let project = Project::with(&[("a.cj", "integer n")]);
    project.run("graph a.cj -o a.cj").exits(2).says("would be overwritten");
    assert_eq!(project.read("a.cj"), "integer n");
}

#[test]
fn every_global_is_drawn_however_many_scopes_use_it() {
    let source =
        "Function p_Again() p_Again() EndFunction\nFunction p_Once() EndFunction\np_Once()";
    let run = Project::with(&[("a.hws", source)]).run("graph a.hws --format dot").exits(0);
    run.prints("■ <b>p_Again</b>").prints("■ <b>p_Once</b>");
}
