//! The interpreter must reject what the game rejects, or the cases would pass on a broken script.

use rstest::rstest;

use super::{Outcome, Script};

/// A script of `above` and a `main` of `body`, where `;` stands for a line end.
fn load(above: &str, body: &str) -> Result<Script, String> {
    let source = format!("{above};function main takes nothing returns nothing;{body};endfunction");
    Script::load(source.replace(';', "\n").as_bytes())
}

fn run(above: &str, body: &str) -> Outcome {
    load(above, body).and_then(|script| script.run()).expect("the script runs")
}

fn printed(outcome: &Outcome) -> String {
    String::from_utf8_lossy(&outcome.printed.join(&b' ')).into_owned()
}

#[rstest]
#[case("I2S(2 + 3 * 4 - -7 / 2)", "17")]
#[case("I2S(2147483647 + 1)", "-2147483648")]
#[case("I2S(017 + $1F + 0x10 + 'A')", "127")]
#[case("I2S('hfoo')", "1751543663")]
#[case("R2S(1 / 2 + .25)", "0.250")]
#[case(r#"SubString("a\"b\\c", 1, 4)"#, r#""b\"#)]
#[case(r#"I2S(S2I("-12.9 feet"))"#, "-12")]
fn computes(#[case] expression: &str, #[case] expected: &str) {
    assert_eq!(printed(&run("", &format!("call BJDebugMsg({expression})"))), expected);
}

#[rstest]
#[case::or_binds_tighter("false and false or true", "no")]
#[case::or_short_circuits("true or 1 / 0 == 0", "yes")]
#[case::near_reals_are_equal_and_unequal("1.0001 == 1 and 1.0001 != 1", "yes")]
#[case::null_compares_as_zero("0 == null and null != 1", "yes")]
#[case::null_is_not_empty(r#""" == null"#, "no")]
fn decides(#[case] condition: &str, #[case] expected: &str) {
    let body =
        format!(r#"if {condition} then;call BJDebugMsg("yes");else;call BJDebugMsg("no");endif"#);
    assert_eq!(printed(&run("", &body)), expected);
}

#[rstest]
#[case::late_local("", "call DoNothing();local integer n", "endfunction")]
#[case::no_call_keyword("", "DoNothing()", "endfunction")]
#[case::two_globals_blocks("globals;endglobals;globals;endglobals", "", "`function`")]
#[case::unknown_variable("", "set n = 1", "`n`")]
#[case::local_twice("", "local integer n;local real n", "twice")]
#[case::trailing_underscore("", "local integer n_", "underscore")]
#[case::null_integer("", "local integer n = null", "null is used as integer")]
#[case::downcast("", "local widget w = null;local unit u = w", "widget is used as unit")]
#[case::not_before_comparison("", "local boolean b = not 1 == 2", "integer is used as boolean")]
#[case::stray_exitwhen("", "exitwhen true", "outside a loop")]
#[case::constant_assigned("globals;constant integer N = 1;endglobals", "set N = 2", "assigned")]
#[case::repeated_native("native I2S takes integer n returns string", "", "twice")]
#[case::integer_as_real(
    "function f takes nothing returns real;return 1;endfunction",
    "",
    "as real"
)]
#[case::no_return("function f takes nothing returns real;endfunction", "", "lacks a return")]
#[case::call_below(
    "function f takes nothing returns nothing;call main();endfunction",
    "",
    "`main`"
)]
fn refuses(#[case] above: &str, #[case] body: &str, #[case] reason: &str) {
    let refusal = load(above, body).err().expect("the script is refused");
    assert!(refusal.contains(reason), "{refusal}");
}

#[rstest]
#[case::unset_scalar("set n = n + 1")]
#[case::integer_division("set n = 1 / 0")]
#[case::real_division("set n = R2I(1. / 0)")]
#[case::index_too_high("set cells[8192] = 1")]
fn a_runtime_error_ends_only_its_thread(#[case] failing_statement: &str) {
    let above = format!(
        r#"function risky takes nothing returns nothing;local integer n;local integer array cells
        call BJDebugMsg("before");{failing_statement};call BJDebugMsg("after");endfunction"#
    );
    let outcome = run(&above, r#"call ExecuteFunc("risky");call BJDebugMsg("main")"#);
    assert_eq!((&*printed(&outcome), outcome.dead_threads.len()), ("before main", 1));
}

#[rstest]
#[case::endless_loop("loop;endloop", "step limit")]
#[case::endless_recursion("call main()", "too deeply")]
#[case::missing_function(r#"call ExecuteFunc("absent")"#, "`absent`")]
fn gives_up(#[case] body: &str, #[case] reason: &str) {
    let failure = load("", body).expect("the script loads").run().expect_err("the run fails");
    assert!(failure.contains(reason), "{failure}");
}

#[test]
fn reports_held_handles_and_surviving_groups() {
    let outcome = run(
        "",
        "local group kept = CreateGroup();local group cleared = CreateGroup()
        local player owner = Player(0);call DestroyGroup(cleared);set cleared = null",
    );
    assert_eq!(Vec::from_iter(outcome.leaks), ["main.kept"]);
    assert_eq!(outcome.groups_left, 1);
}

#[test]
fn timers_expire_in_order_of_time_after_main() {
    let outcome = run(
        r#"function late takes nothing returns nothing;call BJDebugMsg("late");endfunction
        function soon takes nothing returns nothing;call BJDebugMsg("soon");endfunction"#,
        r#"call TimerStart(CreateTimer(), 2, false, function late)
        call TimerStart(CreateTimer(), 1, false, function soon);call BJDebugMsg("main")"#,
    );
    assert_eq!(printed(&outcome), "main soon late");
}
