//! Diagnostics and bindings, in text and in JSON.

use serde_json::json;

use crate::project::Project;

const ENDED: &str = "\
nothing strike(boolean ready) {
    if (ready) {
        unit target = GetEnumUnit()
    }

    KillUnit(target)
}
";

#[test]
fn a_message_shows_the_declaration_the_end_of_its_block_and_a_way_out() {
    let expected = "\
error[cjass/block-lifetime]: `target` is used after its block ended
 --> a.cj:6:14
  |
3 |         unit target = GetEnumUnit()
  |              ------ declared here
4 |     }
  |     - its block ends here
5 |
6 |     KillUnit(target)
  |              ^^^^^^ not visible here
  |
  = help: declare `target` above the `if` on line 2

1 error
";
    assert_eq!(Project::with(&[("a.cj", ENDED)]).run("check a.cj").exits(1).stderr, expected);
}

#[test]
fn a_diagnostic_carries_its_trail() {
    let project = Project::with(&[
        ("a.cj", "define fail = lost++\n\ninclude \"b.j\""),
        ("b.j", "nothing f() { fail }"),
    ]);
    let expected = json!({"version": 1, "diagnostics": [{
        "file": "a.cj", "line": 1, "column": 15, "severity": "error", "rule": "cjass/unknown-name",
        "message": "`lost` is not declared", "help": null, "related": [],
        "trail": [
            {"file": "b.j", "line": 1, "column": 15, "message": "in this use of `fail`"},
            {"file": "a.cj", "line": 3, "column": 9, "message": "included from here"},
        ],
        "end": {"line": 1, "column": 19}, "fix": null,
    }], "summary": {"files": 2, "errors": 1, "warnings": 0, "fixable": 0}});
    assert_eq!(project.run("check a.cj --format json").exits(1).json(), expected);
    project.run("check a.cj").says("in this use of `fail`").says("included from a.cj:3");
}

#[test]
fn resolve_lists_every_kind_of_use() {
    let source = "integer g\nstruct S { integer m }\nnothing f(S p) {\n static integer s\n integer l = g + s + p.m + bj_N\n f(l)\n}";
    let project = Project::with(&[("a.cj", source)]);
    let expected = "\
a.cj:5:14 g -> global a.cj:1:9
a.cj:5:18 s -> static a.cj:4:17
a.cj:5:22 p -> parameter a.cj:3:13
a.cj:5:24 m -> member a.cj:2:20
a.cj:5:28 bj_N -> external
a.cj:6:2 f -> function a.cj:3:9
a.cj:6:4 l -> local a.cj:5:10
";
    assert_eq!(project.run("resolve a.cj").exits(0).text(), expected);
    let first = json!({"name": "g", "file": "a.cj", "line": 5, "column": 14, "kind": "global", "declaration": {"file": "a.cj", "line": 1, "column": 9}});
    assert_eq!(project.run("resolve a.cj --format json").json()["uses"][0], first);
}

#[test]
fn resolve_goes_on_around_an_error() {
    let report =
        Project::with(&[("a.cj", ENDED)]).run("resolve a.cj --format json").exits(1).json();
    assert_eq!(report["uses"][0]["kind"], "parameter");
    assert_eq!(report["uses"][3]["kind"], "unresolved");
}

#[test]
fn the_users_text_cannot_control_the_terminal() {
    let run = Project::with(&[("a.cj", "#error \"\x1B[2Jgone\" // \x1B]0;title\x07")])
        .run("check a.cj")
        .exits(1)
        .says("gone");
    assert!(!run.stderr.contains(['\x1B', '\x07']), "{:?}", run.stderr);
}
