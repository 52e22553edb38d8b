//! Definitions, references, highlights, hover and the outline.

use rstest::rstest;
use serde_json::{Value, json};

use crate::session::{Session, list};

#[rstest]
#[case("a.cj", "integer n\nnothing f() { vblock { integer n = 1; §n++ } }", "a.cj:1:31")]
#[case("a.cj", "struct S { integer hp }\nnothing f(S s) { s.h§p++ }", "a.cj:0:19")]
#[case("a.cj", "struct S { }\nnothing f(§S s) { }", "a.cj:0:7")]
#[case("a.g", "func f( uint n ) {\n { uint n }\n n§++ }", "a.g:0:13")]
#[case("a.hws", "Print(\"é🌍\") Local n = 1\nLocal n = §N + 1", "a.hws:0:19")]
#[case("a.hws", "Function p_F() Print(§total) EndFunction\ntotal = 1", "a.hws:1:0")]
#[case("a.anvil", "var n;\nfunction f() { §n = 1; }", "a.anvil:0:4")]
#[case("a.o42a", "Top speed := 1\nOther := top §speed", "a.o42a:0:0")]
fn a_use_leads_to_its_declaration(
    #[case] name: &str,
    #[case] source: &str,
    #[case] expected: &str,
) {
    let mut session = Session::with(&[(name, source)]);
    let found = session.ask("definition");
    assert_eq!(session.places(&found), [expected]);
}

#[test]
fn references_cross_includes_and_programs() {
    let mut session = Session::with(&[
        (
            "one.hws",
            "@INCLUDE \"lib/my tools.hws\"\n§shared = shared + 1\nBlock Local shared EndBlock",
        ),
        ("lib/my tools.hws", "Local shared = 0"),
        ("two.hws", "@INCLUDE \"lib/my tools.hws\"\nPrint(SHARED)"),
    ]);
    let (definition, references) = (session.ask("definition"), session.ask("references"));
    assert_eq!(session.places(&definition), ["lib/my%20tools.hws:0:6"]);
    let expected = ["lib/my%20tools.hws:0:6", "one.hws:1:0", "one.hws:1:9", "two.hws:1:6"];
    assert_eq!(session.places(&references), expected);
    let uses =
        session.ask_with("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(session.places(&uses.unwrap()), expected[1..]);
    let kinds: Vec<Value> =
        list(&session.ask("documentHighlight")).iter().map(|it| it["kind"].clone()).collect();
    assert_eq!(kinds, [3, 2]);
}

#[rstest]
#[case(
    "a.cj",
    "nothing f() {\nvblock { real a = 1 }\nvblock { real b = 2; §b++ }\n}",
    &["vblock { real b = 2; b++ }", "once for each call", "`cjlocgn_00000000`, which it shares with `a` (line 2)", "`cjass/"]
)]
#[case("a.g", "func f { uint a\n { uint a; §a++ } }", &["line 2", "destroyed at its end", "`gentee/hiding`"])]
#[case("a.hws", "§x = 1", &["is a global", "the program's end", "`hollywood/implicit-global`"])]
#[case("a.hws", "Local §x = \"```<b>\"", &["````\nLocal x = \"```<b>\"\n````"])]
fn hover_gives_the_declaration_the_lifetime_and_the_rule(
    #[case] name: &str,
    #[case] source: &str,
    #[case] parts: &[&str],
) {
    let hover = Session::with(&[(name, source)]).ask("hover");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(parts.iter().all(|it| text.contains(it)), "{text}");
}

#[rstest]
#[case(
    "a.cj",
    "library L {\ninteger n\nstruct S {\nreal x\nnothing m() { integer i }\n}\n}\nnothing main() { }",
    "L(n S(x m)) main"
)]
#[case(
    "a.zn",
    "library L {\n integer n, m;\n public struct S { real x; method f() { } }\n function onInit() { }\n}",
    "L(n m S(x f) onInit)"
)]
#[case("a.g", "global { uint n }\nfunc f {\n uint i\n subfunc g { }\n}", "n f(g)")]
#[case("a.hws", "n = 1\nn = 2\nLocal m\nFunction p_F()\n Local i\nEndFunction", "n m p_F")]
#[case("a.anvil", "namespace a { class C { var x; function m() { i = 1; } } }", "a(C(x m))")]
#[case("a.o42a", "Box := void (\n  Width := 1\n)", "Box(Width)")]
fn the_outline_nests(#[case] name: &str, #[case] source: &str, #[case] expected: &str) {
    fn shown(items: &Value) -> String {
        let item =
            |it: &Value| match (it["name"].as_str().unwrap_or_default(), shown(&it["children"])) {
                (name, inner) if inner.is_empty() => name.into(),
                (name, inner) => format!("{name}({inner})"),
            };
        list(items).iter().map(item).collect::<Vec<_>>().join(" ")
    }
    assert_eq!(shown(&Session::with(&[(name, source)]).ask("documentSymbol")), expected);
}

#[test]
fn a_name_is_explained_as_a_part_of_its_program() {
    let mut session = Session::with(&[
        ("part.j", "nothing f() { string s = \"🌍\"; §gold++ }"),
        ("main.cj", "integer gold\ninclude \"part.j\""),
    ]);
    let mut explain = |character: u32| {
        let position = json!({ "line": 0, "character": character });
        let document = json!({ "uri": session.uri_of("part.j") });
        let parameters = json!({ "textDocument": document, "position": position });
        session.client.request("purview/explain", parameters).unwrap()
    };
    let text = explain(31);
    let text = text.as_str().unwrap();
    assert!(text.starts_with("`gold` is a global") && text.contains("main.cj:1:9"), "{text}");
    assert_eq!(explain(27), Value::Null);
}
