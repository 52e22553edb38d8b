//! Bad and unusual Hollywood input, through the command line.

use rstest::rstest;

use crate::inputs::{assert_saving_changes_nothing, damaged_copies, nested, noise};
use crate::project::{Project, Run};

const SAMPLE: &str = r#"Const #LAST = 3 /* é */
@IF #LAST > 2
    Local text$ = "é\
" .. [[é]]
@ELSE
    not read
@ENDIF
Local jobs = {first = Function(n, ...) Return(n + arg.n) EndFunction} ; é
For Local i = 1 To #LAST
    If i = 1
        If text$ Then NPrint("é", i) Else jobs:first(i)
    Else
        Switch i Case 2: Break Default: jobs[i] = 'x' EndSwitch
    EndIf
Next
"#;

fn check(text: &str) -> Run {
    Project::with(&[("a.hws", text)]).run("check a.hws")
}

#[rstest]
#[case::parentheses("n = ", "(", "1", ")")]
#[case::calls("n = ", "f(", "1", ")")]
#[case::tables("n = ", "{", "1", "}")]
#[case::constants("Const #N = ", "(", "1", ")")]
#[case::blocks("", "Block\n", "n = 1\n", "EndBlock\n")]
#[case::short_ifs("", "If n Then ", "n = 1", "")]
#[case::functions("", "f = Function() ", "n = 1", " EndFunction")]
fn nesting_has_a_limit_above_200(
    #[case] start: &str,
    #[case] open: &str,
    #[case] core: &str,
    #[case] close: &str,
) {
    let program = |depth| format!("{start}{}", nested(open, core, close, depth));
    check(&program(200)).exits(0);
    check(&program(5000)).exits(1).says("error[hollywood/limit]");
    check(&format!("{start}{}", open.repeat(100_000))).exits(1).says("error[hollywood/limit]");
}

#[rstest]
#[case::sum("n = 1", " + 1", "")]
#[case::powers("Const #N = 1", " ^ 1", "")]
#[case::signs("Const #N = ", "-", "1")]
#[case::members("n = t", ".f(1)", "")]
#[case::arms("If n Then n = 1", " ElseIf n n = 1", "")]
fn a_long_chain_is_read(#[case] start: &str, #[case] link: &str, #[case] end: &str) {
    check(&format!("{start}{}{end}", link.repeat(20_000))).exits(0);
}

#[test]
fn constants_that_double_a_string_stay_small() {
    let double = |n| format!("Const #S{} = #S{n} .. #S{n}\n", n + 1);
    let doublings: String = (0..100).map(double).collect();
    check(&format!("Const #S0 = \"x\"\n{doublings}@INCLUDE #S100")).exits(0).says("is not known");
}

#[test]
fn a_binary_file_has_errors() {
    let project = Project::with(&[]);
    project.write("a.hws", &noise(5000));
    project.run("check a.hws").exits(1).says("error[hollywood/");
}

#[test]
fn cut_and_damaged_copies_get_errors_and_no_crash() {
    damaged_copies(SAMPLE, "hws").run("check .").exits(1).says("this `For` has no `Next`");
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    assert_saving_changes_nothing("a.hws", SAMPLE, " ", 13);
}

#[test]
fn an_error_has_its_column_and_advice() {
    check("Local é\nIf a == 1 Then End")
        .exits(1)
        .says("a.hws:1:7")
        .says("a.hws:2:7")
        .says("to compare, write one `=`");
}

#[test]
fn includes_are_found_beside_their_includer() {
    let project = Project::with(&[
        ("a.hws", "@INCLUDE \"Lib/First.hws\"\nNPrint(depth)"),
        ("lib/first.hws", "@INCLUDE \"second.hws\""),
        ("lib/second.hws", "Local depth = 2"),
    ]);
    project.run("resolve a.hws").exits(0).prints("second.hws:1:7");
}

fn run(text: &str, max_steps: u32) -> Run {
    Project::with(&[("a.hws", text)]).run(&format!("run a.hws --max-steps {max_steps}"))
}

#[rstest]
#[case::repeat("Repeat Forever", "steps")]
#[case::count("For i = 1 To 1 Step 0 Do i = 1", "steps")]
#[case::goto("Label(a) Goto(a)", "steps")]
#[case::gosub("Label(a) Gosub(a)", "too deep")]
#[case::recursion("Function f() f() EndFunction f()", "calls nest")]
#[case::commands("t = {} t[t] = ForEach ForEach(t, ForEach)", "calls nest")]
#[case::fallbacks("t = {} t.__index = t SetMetaTable(t, t) n = t.n", "steps")]
#[case::array("Dim a[1e18][1e18]", "steps")]
#[case::pattern(r#"PatternFindStrDirect(RepeatStr("a", 60), RepeatStr("a*", 30) .. "b")"#, "steps")]
#[case::doubling(r#"s = "x" Repeat s = s .. s Forever"#, "memory")]
#[case::repetition(r#"s = RepeatStr("xy", 1e300)"#, "memory")]
fn a_runaway_script_meets_a_limit(#[case] text: &str, #[case] words: &str) {
    run(text, 200_000).exits(1).says("run/limit").says(words).says("a.hws:1:");
}

#[rstest]
#[case::constant("Const #A = #B Const #B = #A NPrint(#A)", "in terms of itself")]
#[case::copy("t = {} t.t = t CopyTable(t)", "contains itself")]
#[case::key("t = {} t[#NAN] = 1", "cannot be used as a table key")]
#[case::width(r#"FormatStr("%99999999999999999999d", 1)"#, "width")]
#[case::include(r#"@INCLUDE "absent.hws""#, "an include that was not read")]
fn a_run_names_what_stops_it(#[case] text: &str, #[case] words: &str) {
    run(text, 10_000).exits(1).says(words);
}

#[test]
fn a_very_deep_table_is_copied_whole() {
    let text = "For i = 1 To 50000 Do t = {t}
        t = CopyTable(t)
        While t  depth = depth + 1  t = RawGet(t, 0)  Wend
        NPrint(depth)";
    run(text, 5_000_000).exits(0).prints("50000");
}
