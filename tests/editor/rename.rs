//! Rename changes every use, or refuses.

use rstest::rstest;
use serde_json::json;

use crate::session::Session;

/// `NEW` stands for the new name.
#[rstest]
#[case::block(
    "a.cj",
    "integer n\nnothing f() { vblock { integer §n = 1; n++ }; n++ }",
    "integer n\nnothing f() { vblock { integer NEW = 1; NEW++ }; n++ }"
)]
#[case::exact_case(
    "a.cj",
    "integer §n, N\nnothing f() { n = N /* n */ }",
    "integer NEW, N\nnothing f() { NEW = N /* n */ }"
)]
#[case::public(
    "a.cj",
    "library L { public integer §n }\nnothing f() { L_n++ }",
    "library L { public integer NEW }\nnothing f() { L_NEW++ }"
)]
#[case::macro_text(
    "a.cj",
    "define UP = n++\nnothing f(real §n) {\n UP\n debug n--\n}",
    "define UP = NEW++\nnothing f(real NEW) {\n UP\n debug NEW--\n}"
)]
#[case::overrides(
    "a.cj",
    "interface I { nothing go() }\nstruct S extends I { nothing §go() { } }\nnothing f(I i) { i.go() }",
    "interface I { nothing NEW() }\nstruct S extends I { nothing NEW() { } }\nnothing f(I i) { i.NEW() }"
)]
#[case::in_string(
    "a.g",
    "func f( uint §n ) { print( \"n é \\(n)\" ) }",
    "func f( uint NEW ) { print( \"n é \\(NEW)\" ) }"
)]
#[case::method_of_one_type(
    "a.g",
    "type a { uint n }\ntype b { uint n }\nmethod a.§go { }\nmethod b.go { }\nfunc f { a x; b y; x.go(); y.go() }",
    "type a { uint n }\ntype b { uint n }\nmethod a.NEW { }\nmethod b.go { }\nfunc f { a x; b y; x.NEW(); y.go() }"
)]
#[case::any_case(
    "a.hws",
    "§Total = 1\nt = { total = TOTAL }\nPrint(\"🌍\", t.total, total)",
    "NEW = 1\nt = { total = NEW }\nPrint(\"🌍\", t.total, NEW)"
)]
#[case::constant("a.hws", "Const #MOST = 1\nPrint(#§most)", "Const #NEW = 1\nPrint(#NEW)")]
#[case::implicit(
    "a.anvil",
    "function f() { §n = 1; print n; }\nfunction g() { n = 2; }",
    "function f() { NEW = 1; print NEW; }\nfunction g() { n = 2; }"
)]
#[case::constructor(
    "a.anvil",
    "class §C { function C() { } }\nvar c = new C();",
    "class NEW { function NEW() { } }\nvar c = new NEW();"
)]
#[case::words("a.o42a", "§Top speed := 1\nOther := top  speed", "NEW := 1\nOther := NEW")]
fn every_use_changes(#[case] name: &str, #[case] source: &str, #[case] expected: &str) {
    let mut session = Session::with(&[(name, source)]);
    assert!(session.ask("prepareRename")["placeholder"].is_string());
    let edit = session.ask_with("rename", json!({ "newName": "NEW" })).unwrap();
    assert_eq!(session.edited(name, &edit), expected);
}

#[rstest]
#[case::captures(
    "a.hws",
    "Local a = 1\nBlock Local §b = 2\n Print(a) EndBlock",
    "A",
    "`a` on line 3 would mean something else"
)]
#[case::is_captured("a.g", "func f { uint §a\n { uint b; a++ } }", "b", "line 2 would mean")]
#[case::merges_globals("a.hws", "a = 1\n§b = 2", "a", "would mean something else")]
#[case::hides_command("a.hws", "Local §a = 1\nPrint(a)", "print", "`Print` on line 2")]
#[case::module_variable("a.anvil", "var m;\nfunction f() { §n = 1; }", "m", "cannot rename")]
#[case::clash("a.cj", "nothing f(real a) { real §b }", "a", "would give an error on line 1")]
#[case::keyword("a.cj", "nothing f(real §a) { }", "endif", "would give an error")]
#[case::no_name("a.cj", "nothing f(real §a) { }", "b, real c", "is not a name")]
#[case::no_name_in_this_language("a.o42a", "§Speed := 1", "top_speed", "is not a name")]
#[case::external("a.cj", "nothing f() { §CreateTimer() }", "Make", "does not declare")]
#[case::never_set("a.hws", "Print(§plugin)", "other", "does not declare")]
#[case::entry("a.cj", "nothing §main() { }", "start", "is an entry point")]
#[case::by_text(
    "a.cj",
    "nothing §f() { }\nnothing g() { ExecuteFunc(\"f\") }",
    "h",
    "`f` on line 2 of a.cj"
)]
#[case::switched_off("a.cj", "nothing f(real §a) {\n#if 0\n a++\n#endif\n}", "b", "`a` on line 3")]
#[case::switched_off_below_a_string(
    "a.cj",
    "string s = \"x\n/*\"\nnothing f(real §a) {\n#if 0\n a++\n#endif\n}",
    "b",
    "`a` on line 5"
)]
#[case::dynamic_member(
    "a.anvil",
    "class C { var §x; }\nfunction f(c) { print c.x; }",
    "y",
    "`x` on line 2"
)]
fn a_change_of_meaning_is_refused(
    #[case] name: &str,
    #[case] source: &str,
    #[case] new: &str,
    #[case] reason: &str,
) {
    let refusal =
        Session::with(&[(name, source)]).ask_with("rename", json!({ "newName": new })).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn every_program_with_the_declaration_counts() {
    let mut session = Session::with(&[
        ("one.cj", "include \"lib.j\"\nnothing f() { §gold++ }"),
        ("lib.j", "integer gold = 0"),
        ("two.cj", "include \"lib.j\"\nnothing g(integer wood) { gold = wood }"),
    ]);
    let edit = session.ask_with("rename", json!({ "newName": "coins" })).unwrap();
    assert_eq!(session.edited("lib.j", &edit), "integer coins = 0");
    assert!(session.edited("two.cj", &edit).ends_with("{ coins = wood }"));
    assert!(session.ask_with("rename", json!({ "newName": "wood" })).is_err());
}
