//! The language server on Python.

use rstest::rstest;
use serde_json::{Value, json};

use crate::session::{Session, list};

fn session(source: &str) -> Session {
    Session::with(&[("a.py", source)])
}

fn rename(session: &mut Session, name: &str) -> Result<Value, String> {
    session.ask_with("rename", json!({ "newName": name }))
}

/// `§` is the cursor, and `@` marks each name that is to change.
#[rstest]
#[case::local("n = 1\ndef f():\n @§n = 2\n return f'{@n}', [n for n in @n], f.n")]
#[case::nonlocal("def f():\n @§n = 1\n def g():\n  nonlocal @n\n  @n += 1\n del @n")]
#[case::global("@§n = 1\ndef f():\n global @n\n for @n in 'ab': pass")]
#[case::handler_and_pattern("try: pass\nexcept OSError as @§n: pass\nmatch 1:\n case [*@n]: @n")]
#[case::alias("import os as @§n\n@n.sep")]
fn a_rename_changes_every_use(#[case] source: &str) {
    let mut session = session(&source.replace('@', ""));
    let edit = rename(&mut session, "new").unwrap();
    assert_eq!(session.edited("a.py", &edit), source.replace('§', "").replace("@n", "new"));
}

#[rstest]
#[case::keyword_argument("def f(§n): pass\nf(n=1)", "new", "keyword argument")]
#[case::import("from os import §sep\nsep", "new", "`as`")]
#[case::export("§n = 1\n__all__ = ['n']", "new", "`__all__`")]
#[case::printed_name("§n = 1\nprint(f'{n + 1=}')", "new", "printed with its name")]
#[case::locals("def f():\n §n = 1\n return locals()['n']", "new", "`locals`")]
#[case::member("class A:\n §n = 1\nA.n", "new", "member")]
#[case::private_name("§_A__n = 1\nclass A:\n m = __n", "new", "private name")]
#[case::capture("m = 1\ndef f():\n §n = 2\n return m + n", "m", "line 4")]
#[case::keyword("§n = 1", "lambda", "")]
#[case::syntax_error("§n = 1\nprint(n +)", "new", "line 2")]
fn a_rename_that_may_change_the_program_is_refused(
    #[case] source: &str,
    #[case] name: &str,
    #[case] reason: &str,
) {
    let refusal = rename(&mut session(source), name).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[rstest]
#[case::assignment_below("n = 0\ndef f():\n print(§n)\n n = 1", "a.py:3:1")]
#[case::past_a_class("n = 0\nclass A:\n n = 1\n def m(self): return §n", "a.py:0:0")]
#[case::half_typed("def f(n):\n m = (n +\n\n return §n", "a.py:0:6")]
fn a_use_leads_to_its_binding(#[case] source: &str, #[case] expected: &str) {
    let mut session = session(source);
    let found = session.ask("definition");
    assert_eq!(session.places(&found), [expected]);
}

#[test]
fn hover_says_why_a_name_is_local() {
    let hover = session("n = 0\ndef f():\n print(§n)\n n = 1").ask("hover");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("local in the whole function"), "{text}");
}

#[test]
fn the_outline_has_classes_with_their_methods() {
    let outline =
        session("class A:\n def m(self): return __class__\ndef f(): pass").ask("documentSymbol");
    let names = |items: &Value| list(items).iter().map(|it| it["name"].clone()).collect::<Value>();
    assert_eq!(names(&outline), json!(["A", "f"]));
    assert_eq!(names(&outline[0]["children"]), json!(["m"]));
}

#[rstest]
fn completion_offers_what_is_in_scope(
    #[values("§", "§ow", "print(own, §", "if §")] typed: &str
) {
    let source = format!("top = 1\nclass A:\n member = 2\n def m(self):\n  own = 3\n  {typed}\n");
    let found = session(&source).ask("completion");
    let items = list(&found["items"]);
    let is_offered = |name: &str| items.iter().any(|it| it["label"] == name);
    assert_eq!(
        ["own", "self", "top", "len", "member"].map(is_offered),
        [true, true, true, true, false]
    );
}
