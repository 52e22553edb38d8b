//! The editor's features on Lua.

use rstest::rstest;
use serde_json::json;

use crate::session::{Session, list};

#[rstest]
#[case::own_initializer(
    "local x = 1 local §x = x print(x)",
    "local x = 1 local NEW = x print(NEW)"
)]
#[case::fields("local §n = 1 t = {n = n, [n] = t.n}", "local NEW = 1 t = {n = NEW, [NEW] = t.n}")]
#[case::global("function §f() f() end t.f = f", "function NEW() NEW() end t.f = NEW")]
#[case::until("repeat local §done = 1 until done", "repeat local NEW = 1 until NEW")]
#[case::closed("local §file <close> = nil print(file)", "local NEW <close> = nil print(NEW)")]
#[case::label("goto §done ::done:: done = 1", "goto NEW ::NEW:: done = 1")]
fn a_rename_changes_every_use(#[case] source: &str, #[case] expected: &str) {
    let mut session = Session::with(&[("a.lua", source)]);
    let edit = session.ask_with("rename", json!({ "newName": "NEW" })).unwrap();
    assert_eq!(session.edited("a.lua", &edit), expected);
}

#[rstest]
#[case::field_of_globals("§score = 1\nprint(_G.score)", "points", "line 2 may reach")]
#[case::loaded_code("§score = 1\nload('print(score)')()", "points", "through `load`")]
#[case::inherited("§n = 1\nlocal _ENV = setmetatable({}, {__index = _G})\nprint(n)", "m", "line 3")]
#[case::environment("local §_ENV = {}\nx = 1", "env", "would mean something else")]
#[case::new_environment("local §env = {}\nx = env", "_ENV", "would mean something else")]
#[case::implied_self("function t:m() return §self end", "this", "does not declare")]
#[case::captured_self("local §me = 1\nfunction t:m() return me end", "self", "would mean")]
#[case::keyword("local §a = 1", "end", "would give an error")]
fn a_rename_that_changes_the_meaning_is_refused(
    #[case] source: &str,
    #[case] new: &str,
    #[case] reason: &str,
) {
    let mut session = Session::with(&[("a.lua", source)]);
    let refusal = session.ask_with("rename", json!({ "newName": new })).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[rstest]
#[case::whole("local n = 1\nlocal n = §n + 1")]
#[case::half_typed("local n = 1\nfunction f(\n  if §n then print(")]
fn definition_and_hover_find_the_local(#[case] source: &str) {
    let mut session = Session::with(&[("a.lua", source)]);
    let definition = session.ask("definition");
    assert_eq!(session.places(&definition), ["a.lua:0:6"]);
    let hover = session.ask("hover");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("local"), "{hover}");
}

#[test]
fn the_outline_has_the_functions_and_the_top_level() {
    let source = "local M = {}\nfunction M:go() local i end\nlocal function help() end\nlimit = 1";
    let outline = Session::with(&[("a.lua", source)]).ask("documentSymbol");
    let names: Vec<_> = list(&outline).iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["M", "M:go", "help", "limit"]);
}

#[rstest]
#[case::whole("do local gone end\nfunction t:m(here)\n  §\n  local later\nend")]
#[case::half_typed("do local gone end\nfunction t:m(here)\n  if x then print(§")]
#[case::after_an_operator("do local gone end\nfunction t:m(here)\n  local later = 1 + §\nend")]
fn completion_offers_what_is_in_scope(#[case] source: &str) {
    let answer = Session::with(&[("a.lua", source)]).ask("completion");
    let items = &answer["items"];
    let offers = |name: &&str| list(items).iter().any(|it| it["label"] == *name);
    let offered =
        Vec::from_iter(["gone", "here", "later", "pairs", "self"].into_iter().filter(offers));
    assert_eq!(offered, ["here", "pairs", "self"]);
}
