//! Bad and unusual o42a input, through the command line.

use rstest::rstest;

use crate::inputs::{assert_saving_changes_nothing, damaged_copies, nested};
use crate::project::Project;

const SAMPLE: &str = "Use namespace 'Console'
~~~
A block comment.
~~~
Größe :=> integer (
  Input :=< integer ~~ a comment
  <[]!> Input = ()
  = input
)
$Text :=
\"\"\"
two
lines
\"\"\"
``3 $ lap {
  Print [größe [lap]] [text [0...1)]
  _nl
  Lap > 1? Lap -= 1 ... lap
}
";

fn project(source: &str) -> Project {
    Project::with(&[("main.o42a", source)])
}

#[rstest]
#[case::parentheses("(", ")")]
#[case::braces("{", "}")]
#[case::arguments("void [", "]")]
#[case::intervals("void (void ... ", ")")]
#[case::objects("F := void (", ")")]
#[case::local_scopes("1 $ (", ")")]
#[case::types("void @", "")]
fn nesting_has_a_limit(#[case] open: &str, #[case] close: &str) {
    let program = |depth| nested(open, "void", close, depth);
    project(&program(256)).run("check main.o42a").exits(0);
    project(&program(257)).run("check main.o42a").exits(1).says("error[o42a/limit]");
    project(&open.repeat(100_000)).run("check main.o42a").exits(1).says("error[o42a/limit]");
}

#[rstest]
#[case::sum("= 1", " + a", "")]
#[case::prefixes("= ", "-- ", "a")]
#[case::members("= array", "-> b", "")]
#[case::requirements("a", ", a", "")]
#[case::alternatives("a", "; a", "")]
#[case::issues("", "a? ", "a")]
#[case::quotes("= ", "\"\"", " + a")]
#[case::commas("", ",\n", "")]
#[case::blank_lines("= a", "\n", "_+ 1")]
fn a_long_chain_has_no_limit(#[case] start: &str, #[case] link: &str, #[case] end: &str) {
    project(&format!("$A := 1\n{start}{}{end}", link.repeat(20_000)))
        .run("check main.o42a")
        .exits(0);
}

#[rstest]
#[case::clauses("<[(")]
#[case::types("a @(")]
#[case::junk("% (")]
fn unclosed_openers_are_read_once(#[case] open: &str) {
    project(&open.repeat(100)).run("check main.o42a").exits(1).says("error[o42a/syntax]");
}

#[test]
fn reading_stops_after_many_errors() {
    project(&"%\n".repeat(5000)).run("check main.o42a").exits(1).says("200 syntax errors");
}

#[test]
fn a_binary_file_gets_errors() {
    let project = project("");
    project.write("main.o42a", &(0..=255).cycle().take(4096).collect::<Vec<u8>>());
    project.run("check main.o42a").exits(1).says("found the character U+0000");
}

#[test]
fn no_cut_or_gap_in_a_file_causes_a_crash() {
    damaged_copies(SAMPLE, "o42a").run("check .").exits(1).says("error[o42a/syntax]");
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    project(SAMPLE).run("resolve main.o42a").exits(0).prints("größe -> member main.o42a:5:1");
    assert_saving_changes_nothing("main.o42a", SAMPLE, "\n  ", 11);
}

#[rstest]
#[case::endless_loop("{ ... }", "still running")]
#[case::endless_recursion("Again := integer (= again + 1)\n= again", "2000 deep")]
#[case::endless_derivation("Deep :=> integer (= deep ())\n= deep ()", "2000 deep")]
#[case::own_ancestor("A := b\nB := a\n= a", "2000 levels deep")]
#[case::own_operand("A := a + 1\n= a", "2000 levels deep")]
#[case::own_target("A := `a\n= a", "2000 levels deep")]
#[case::own_kept_value("A := \\\\a\n= a", "2000 levels deep")]
#[case::runaway_text("``\"ab\" $ text { Text += text ... }", "MiB of memory")]
fn a_run_has_limits(#[case] source: &str, #[case] message: &str) {
    project(source).run("run main.o42a --max-steps 200000").exits(1).says(message);
}

#[rstest]
#[case::sum(format!("= 0{}", " + 1".repeat(50_000)))]
#[case::signs(format!("= {}1", "- ".repeat(50_000)))]
#[case::parts(format!("Use namespace 'Console'\nPrint{}", " [1]".repeat(50_000)))]
#[case::members(format!("A := void (B := `a)\n= a{}", ": b".repeat(50_000)))]
#[case::recursion(format!("A := integer (= {}a)\n= a", "- ".repeat(100)))]
fn what_nests_too_deep_to_run_is_reported(#[case] source: String) {
    project(&source).run("run main.o42a").exits(1).says("too deep");
}

#[test]
fn a_long_chain_of_objects_is_dropped() {
    let source = "Node :=> void (Next := `node ())
$Last := ``node ()
``0 $ count {
  Before := last->
  Last <- void (Previous := `before)
  Count += 1
  Count < 50 000? ...
}
= 1";
    project(source).run("run main.o42a").exits(0).prints("= 1");
}

#[test]
fn a_trace_shows_an_assignment_through_another_name() {
    let run = project("$Stock := ``1\n$Alias := stock\nAlias $= 5")
        .run("run main.o42a --trace --format json");
    let events = run.exits(0).json()["trace"].clone();
    let is_change = |it: &&serde_json::Value| it["kind"] == "assign" && it["value"] == "5";
    let changed: Vec<_> =
        events.as_array().unwrap().iter().filter(is_change).map(|it| &it["name"]).collect();
    assert_eq!(changed, ["Stock"]);
}

#[test]
fn an_object_has_a_limited_number_of_ascendants() {
    let chain = |length: usize| {
        let links: String = (1..length).map(|it| format!("A{it} := a{} ()\n", it - 1)).collect();
        project(&format!("A0 := integer (= 1)\n{links}= a{}", length - 1)).run("run main.o42a")
    };
    chain(256).exits(0).prints("= 1");
    chain(257).exits(1).says("256 ascendants");
}
