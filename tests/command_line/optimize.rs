//! Which variables `compile -O` lets share a slot. `tests/programs` checks that nothing else
//! changes.

use rstest::rstest;

use crate::project::Project;

const PRELUDE: &str = "integer shared = 0
hashtable table = InitHashtable()
integer Mine() { return GetPlayerId(GetLocalPlayer()) }
integer Same(integer n) { return n }
integer Mark() { shared = 1; return 2 }
nothing Show(integer n) { BJDebugMsg(I2S(n)) }";

/// The variables of each slot of `f`.
fn slots(body: &str) -> String {
    let project =
        Project::with(&[("a.cj", &format!("{PRELUDE}\nnothing f(real p) {{\n{body}\n}}"))]);
    let json =
        project.run("compile a.cj -O --no-inline --report -o out.j --format json").exits(0).json();
    let names = |slot: &serde_json::Value| {
        let variables = slot["variables"].as_array().into_iter().flatten();
        variables.filter_map(|it| it["name"].as_str()).collect::<Vec<_>>().join("+")
    };
    let slots = json["functions"][0]["slots"].as_array().into_iter().flatten();
    slots.map(names).collect::<Vec<_>>().join(" ")
}

#[rstest]
#[case::in_turn("integer a = Mark(); Show(a * a); integer b = Mark(); Show(b * b)", "a+b")]
#[case::together("integer a = Mark(), b = Mark(); Show(a * b + a * b)", "a b")]
#[case::across_blocks(
    "integer a = Mark(); if a * a > 0 { integer b = Mark(); Show(b * b) }",
    "a+b"
)]
#[case::next_pass(
    "integer a = Mark(); loop { Show(a); integer b = Mark(); exitwhen b * b > 1 }",
    "a b"
)]
#[case::parameter("real a = p * 2; Show(R2I(a * a))", "p+a")]
#[case::other_type(
    "integer a = Mark(); Show(a * a); string b = I2S(shared); Show(S2I(b + b))",
    "a b"
)]
#[case::arrays("integer a[]; a[0] = 1; integer b[]; b[0] = 2", "a b")]
#[case::maybe_unset(
    "integer a = Mark(); Show(a * a); integer b; if shared > 0 { b = 1 }; Show(b)",
    "a b"
)]
#[case::never_read("integer a = Mark(), b = Mark(); Show(a * a)", "a")]
#[case::passed_on("integer a = 1, b = Mark(); Show(b + a); Show(a)", "")]
fn slots_follow_liveness(#[case] body: &str, #[case] expected: &str) {
    assert_eq!(slots(body), expected);
}

#[rstest]
#[case::result("integer b = Mine()")]
#[case::through_a_call("integer b = Same(Mine())")]
#[case::through_a_global("shared = Mine(); integer b = shared")]
#[case::through_a_table("SaveInteger(table, 0, 0, Mine()); integer b = LoadInteger(table, 0, 0)")]
#[case::under_a_branch("integer b = Same(0); if Mine() > 0 { b = 1 }")]
#[case::under_a_call("if Mine() > 0 { Mark() }; integer b = shared")]
#[case::after_a_return("if Mine() > 0 { return }; integer b = Same(1)")]
#[case::in_a_loop("integer b = Same(0); loop { b++; exitwhen Mine() > 0 }")]
fn a_value_of_the_local_player_shares_with_nothing(#[case] middle: &str) {
    let program = |middle: &str| {
        format!("vblock {{ integer a = Mark(); Show(a * a) }}; vblock {{ {middle}; Show(b * b) }}")
    };
    assert_eq!(slots(&program(middle)), "a b");
    assert_eq!(slots(&program(&middle.replace("Mine()", "Same(3)"))), "a+b");
}
