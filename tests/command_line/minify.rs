//! What `--minify` writes. `tests/programs` checks that each case runs the same with it.

use std::fmt::Write;

use rstest::rstest;

use crate::project::Project;

fn minified(source: &str) -> String {
    Project::with(&[("a.cj", source)]).run("compile a.cj --minify --no-inline").exits(0).text()
}

#[rstest]
#[case("(X * 2) + ((Y))", "X*2+Y")]
#[case("X * (2 + Y) - (X - Y)", "X*(2+Y)-(X-Y)")]
#[case("X / (-Y) * 2 - (-X)", "X/(-Y)*2- -X")]
#[case("(X > 0) and (not (Y == 1))", "X>0 and not(Y==1)")]
#[case("X and (Y or X) and (X == (Y < 1))", "X and(Y or X)and X==(Y<1)")]
#[case(
    "X == \"a  \\\" , b\" or X == 'a  b' or X == 1. or X[1] or Y",
    "X==\"a  \\\" , b\" or X=='a  b' or X==1. or X[1]or Y"
)]
#[case("0.00 + 0.25 + 12.0 + 1.50", "0.+.25+12.+1.50")]
#[case(
    "0x10 + 'A' + 1751543663 + 0x7F000000 + 0xFFFFFFFF + 017",
    "16+65+'hfoo'+0x7F000000+0xFFFFFFFF+017"
)]
fn an_expression_is_shortened(#[case] written: &str, #[case] expected: &str) {
    let script = minified(&format!("nothing main() {{ Use({written}) }}"));
    let lines = ["globals", "endglobals", "function main takes nothing returns nothing"].join("\n");
    assert_eq!(script, format!("{lines}\ncall Use({expected})\nendfunction\n"));
}

#[test]
fn what_text_can_reach_keeps_its_name() {
    let script = minified(
        "type hero extends unit
native UnitAlive takes unit target returns boolean
real watched = 0, unwatched = 0
nothing Named() { }
nothing Wave1() { }
//# +shadow
nothing Other() { }
nothing config() { }
nothing main() {
    TriggerRegisterVariableEvent(CreateTrigger(), \"watched\", EQUAL, udg_Limit)
    ExecuteFunc(\"Named\"); ExecuteFunc(\"Wave\" + I2S(1))
}",
    );
    let kept = ["type hero", "native UnitAlive", "real watched", "udg_Limit", "\n//# +shadow\n"];
    let functions = ["Named", "Wave1", "config", "main"].map(|it| format!("function {it} "));
    for text in kept.into_iter().chain(functions.iter().map(String::as_str)) {
        assert!(script.contains(text), "{text}\n{script}");
    }
    assert!(["unwatched", "Other", "target"].iter().all(|it| !script.contains(it)), "{script}");
}

#[test]
fn a_script_without_main_keeps_the_names_that_another_may_use() {
    let script = minified("integer gold\nnothing Earn(integer sum) { gold += sum }");
    assert!(script.contains("function Earn takes integer a returns nothing\nset gold=gold+a\n"));
}

#[test]
fn a_memory_hack_keeps_the_local_that_retypes_a_global() {
    let script = minified(
        "code Code, l__Code\nnothing Retype() { integer Code }\nnothing main() { }\nnothing Other(integer count) { }",
    );
    assert!(script.contains("\ncode l__Code\n") && script.contains("\nlocal integer l__Code\n"));
    assert!(!script.contains("count"), "{script}");
}

#[rstest]
#[case("nothing Earn() { }", "has no `main`", 1)]
#[case("nothing main() {\n    Cheat(\"exec-lua:shop\")\n}", "runs code in another engine", 2)]
#[case(
    "code Code, l__Code\nnothing Retype() { integer Code }\nnothing main() { }",
    "has a memory hack",
    2
)]
fn the_user_learns_why_names_are_kept(
    #[case] source: &str,
    #[case] cause: &str,
    #[case] line: u32,
) {
    let project = Project::with(&[("a.cj", source)]);
    let run = project.run("compile a.cj --minify");
    run.exits(0).says("cjass/kept-names").says(cause).says(&format!("a.cj:{line}:"));
    project.run("compile a.cj --minify --allow kept-names --deny warnings").exits(0);
    project.run("compile a.cj --deny warnings").exits(0);
    project.run("compile a.cj --minify --deny warnings -o out.j").exits(1);
    assert!(!project.path("out.j").exists());
}

#[test]
fn short_names_are_distinct_and_not_the_games() {
    let mut source = String::from(
        "integer busy = 0\nnothing main() { integer own = busy + busy + busy + b() }\n",
    );
    (0..4000).for_each(|it| _ = writeln!(source, "integer global{it}"));
    let api = "native b takes nothing returns integer\nglobals\ninteger c\nendglobals";
    let project = Project::with(&[("a.cj", &source), ("common.j", api)]);
    let script = project.run("compile a.cj --minify --api common.j").exits(0).text();
    assert!(script.contains("local integer d=a+a+a+b()"), "{}", &script[script.len() - 200..]);
    for name in ["b", "c", "d", "if", "or", "Or", "do"] {
        assert!(!script.contains(&format!("\ninteger {name}\n")), "{name}");
    }
    project.write("again.j", script.as_bytes());
    project.run("check again.j --api common.j").exits(0);
}

#[rstest]
#[case("", "compile a.cj", true)]
#[case("", "compile a.cj --no-inline", false)]
#[case("", "compile a.cj --debug", false)]
#[case("", "compile a.cj -O --no-inline", false)]
#[case("", "compile a.cj -O --debug", false)]
#[case("inline = false", "compile a.cj", false)]
#[case("", "--scriptonly common.j common.j a.cj -", true)]
#[case("", "--nooptimize --scriptonly common.j common.j a.cj -", false)]
fn inlining_can_be_turned_off(
    #[case] settings: &str,
    #[case] arguments: &str,
    #[case] is_on: bool,
) {
    let source = "integer gold = 0\nnothing Earn() { gold++ }\nnothing main() { Earn() }";
    let project = Project::with(&[("a.cj", source), ("purview.toml", settings), ("common.j", "")]);
    let script = project.run(arguments).exits(0).prints("function main").text();
    assert_eq!(script.contains("call Earn()"), !is_on, "{script}");
}

#[test]
fn the_project_file_can_ask_for_it() {
    let project = Project::with(&[
        ("a.cj", "integer gold = 1\nnothing main() { }"),
        ("purview.toml", "minify = true"),
    ]);
    project.run("compile a.cj").exits(0).prints("\ninteger a=1\n");
    project.run("compile a.cj --emit vjass").exits(0).prints("integer gold = 1");
}
