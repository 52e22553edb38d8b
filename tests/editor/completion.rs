//! Completion offers exactly the names in scope.

use rstest::rstest;

use crate::session::{Session, list, own_names};

/// Only the program's own names are compared.
#[rstest]
#[case::block(
    "a.cj",
    "integer g\nnothing f(real p) {\n vblock { integer gone }\n if true {\n  integer here\n  §\n  integer later\n }\n}",
    "f g here p"
)]
#[case::after_block(
    "a.cj",
    "nothing f() {\n if true { integer gone }\n §he\n integer whole = 1\n}",
    "f whole"
)]
#[case::else_arm(
    "a.cj",
    "nothing f() {\n if true then\n  integer gone\n else\n  §\n endif\n}",
    "f"
)]
#[case::lambda(
    "a.cj",
    "nothing f() {\n integer outer\n code c = lambda nothing() {\n  integer inner\n  §\n }\n}",
    "f inner"
)]
#[case::between_functions("a.cj", "nothing f(real p) { }\n§\nnothing g() { }", "f g")]
#[case::private(
    "a.cj",
    "library L {\n private integer mine\n public integer ours\n}\nnothing f() { § }",
    "LIBRARY_L L_ours f"
)]
#[case::member(
    "a.cj",
    "struct S { integer hp; private integer secret }\nnothing f(S s) {\n s.§\n}",
    "create destroy getType hp typeid"
)]
#[case::path(
    "a.cj",
    "struct S extends array { thistype next; static thistype first }\nnothing f() {\n S.first.next.§\n}",
    "first getType next typeid"
)]
#[case::unclosed("a.cj", "nothing f(real p) {\n if true {\n  integer here\n  §", "f here p")]
#[case::comment_opener_in_a_string("a.cj", "string s = \"a\n/*\"\nnothing f() { § }", "f s")]
#[case::nested_comment("a.cj", "integer n\n/* /* */ § */", "")]
#[case::after_a_comment("a.cj", "integer n\nnothing f() { /* n */§ }", "f n")]
#[case::comment_opener_in_a_gentee_string("a.g", "func f { str s = \"a\n/*\"\n §\n}", "f s")]
#[case::comment_opener_in_an_anvil_string(
    "a.anvil",
    "var s = \"\"\"a\n/*\"\"\";\nfunction f() { § }",
    "f s"
)]
#[case::gentee(
    "a.g",
    "func f( uint p ) {\n { uint gone }\n uint here\n §\n uint later\n}\nfunc g { }",
    "f here p"
)]
#[case::hollywood(
    "a.hws",
    "total = 1\nBlock Local gone EndBlock\nLocal here = 1\nPrint(§)\nLocal later",
    "here total"
)]
#[case::own_value("a.hws", "Local before = 1\nLocal own = 2 * §be", "before")]
#[case::last_line("a.hws", "Local a = 1\nFor Local i = 1 To 2 Do Print(i)\n§", "a")]
#[case::function("a.hws", "Function p_F(p)\n Local here\n §\nEndFunction", "here p p_F")]
#[case::comment("a.hws", "Local a\n; §", "")]
#[case::anvil(
    "a.anvil",
    "var m;\nfunction f(p) {\n if (p) { kept = 1; }\n §ke;\n}\nfunction g() { other = 1; }",
    "f g kept m p"
)]
#[case::own_class("a.anvil", "class C { static var n; static function f() { class.§ } }", "f n")]
#[case::namespace("a.anvil", "namespace n { var inside; }\nfunction f() { n.§ }", "inside")]
#[case::o42a("a.o42a", "A := void (\n  $first := 1; $second := 2, print [§$second]\n)", "A second")]
fn the_names_in_scope(#[case] name: &str, #[case] source: &str, #[case] expected: &str) {
    assert_eq!(own_names(&Session::with(&[(name, source)]).ask("completion")), expected);
}

#[rstest]
#[case("a.hws", "Deb§", "DebugPrint")]
#[case("a.cj", "nothing f() { Cre§ }", "CreateGroup")]
fn what_is_built_in_comes_last(#[case] name: &str, #[case] source: &str, #[case] wanted: &str) {
    let items = Session::with(&[(name, source)]).ask("completion");
    let item = list(&items["items"]).iter().find(|it| it["label"] == wanted).unwrap();
    assert_eq!(item["sortText"], format!("2{wanted}"));
}

#[test]
fn a_long_list_is_cut_and_the_editor_is_told_to_ask_again() {
    let globals: String = (0..300).map(|it| format!("integer item{it}\n")).collect();
    let ask = |typed: &str| {
        let source = format!("{globals}nothing f(integer items) {{ {typed}§ }}");
        let answer = Session::with(&[("a.cj", &source)]).ask("completion");
        let items = list(&answer["items"]);
        (answer["isIncomplete"] == true, items.len(), items[0]["label"].to_string())
    };
    assert_eq!(ask("item"), (true, 200, "\"items\"".into()));
    assert_eq!(ask("item29"), (false, 11, "\"item29\"".into()));
}
