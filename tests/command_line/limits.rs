//! Input that is deep, long or endless gets a script or a clear error, never a crash.

use rstest::rstest;

use crate::inputs::nested;
use crate::project::Project;

#[rstest]
#[case::parentheses("n = ", "(", "1", ")")]
#[case::calls("n = ", "IAbsBJ(", "1", ")")]
#[case::braces("", "if n > 0 {\n", "n++\n", "}\n")]
#[case::keywords("", "loop\n", "exitwhen true\n", "endloop\n")]
#[case::bodies_without_braces("", "if (n > 0) ", "n++", "")]
#[case::lambdas("", "Run(lambda nothing() { ", "Run(null)", " })")]
fn nesting_has_a_limit_above_200(
    #[case] start: &str,
    #[case] open: &str,
    #[case] core: &str,
    #[case] close: &str,
) {
    let program = |depth| {
        format!("nothing main() {{\ninteger n = 0\n{start}{}\n}}", nested(open, core, close, depth))
    };
    let project = Project::with(&[("deep.cj", &program(200)), ("deeper.cj", &program(5000))]);
    project.run("compile deep.cj").exits(0);
    project.run("compile deep.cj --emit vjass").exits(0);
    project.run("compile deeper.cj").exits(1).says("error[cjass/limit]");
}

#[rstest]
#[case::sum(" + 1")]
#[case::members(".next")]
fn a_long_chain_has_a_limit(#[case] link: &str) {
    let program = |length| {
        format!("struct Node {{ Node next }}\nnothing f(Node n) {{ n = n{} }}", link.repeat(length))
    };
    let project = Project::with(&[("long.cj", &program(3000)), ("longer.cj", &program(50_000))]);
    project.run("compile long.cj").exits(0);
    project.run("compile longer.cj").exits(1).says("operations");
}

#[rstest]
#[case::itself("define A = A + A\ninteger n = A", "without end")]
#[case::each_other(
    "define A(x) = B(x, x)\ndefine B(x, y) = A(x y)\ninteger n = A(1)",
    "cjass/limit"
)]
#[case::in_a_condition("define A = {\n#if A\n#endif\n}\nA", "without end")]
#[case::repetition("#for i(1, 4000000000)\ninteger n##i\n#endfor", "too much text")]
#[case::textmacro(
    "//! textmacro T\n//! runtextmacro T()\n//! endtextmacro\n//! runtextmacro T()",
    "without end"
)]
#[case::include("include \"a.cj\"", "includes itself")]
fn runaway_text_is_stopped(#[case] source: &str, #[case] words: &str) {
    Project::with(&[("a.cj", source)]).run("check a.cj").exits(1).says(words);
}

#[test]
fn macros_that_double_are_stopped() {
    let defines: String = (0..60).map(|it| format!("define M{it} = M{0} M{0}\n", it + 1)).collect();
    Project::with(&[("a.cj", &format!("{defines}M0"))])
        .run("check a.cj")
        .exits(1)
        .says("too much text")
        .says("a.cj:61:1");
}

#[rstest]
fn a_binary_file_gets_one_error(#[values("cj", "g", "hws", "anvil", "o42a")] extension: &str) {
    let (project, name) = (Project::with(&[]), format!("a.{extension}"));
    project.write(&name, &[b"\n\n".as_slice(), &[0; 5000]].concat());
    project
        .run(&format!("check {name}"))
        .exits(1)
        .says("it is binary")
        .says(":3:1")
        .says("\n1 error");
}

#[test]
fn a_binary_include_gets_one_error() {
    let project = Project::with(&[("a.cj", "include \"b.j\""), ("b.j", &"\0".repeat(5000))]);
    project.run("check a.cj").exits(1).says("it is binary").says("a.cj:1:");
}

#[test]
fn only_so_many_errors_are_shown_and_all_are_counted() {
    let source: String = (0..1200).map(|it| format!("Goto(x{it}) ")).collect();
    let project = Project::with(&[("a.hws", &source)]);
    let run =
        project.run("check a.hws").exits(1).says("200 more are not shown").says("1200 errors");
    assert!(run.says("a.hws:1:15").stderr.len() < 200_000, "a long line is not repeated");
    assert_eq!(
        project.run("check a.hws --format json").json()["diagnostics"].as_array().unwrap().len(),
        1200
    );
}

#[rstest]
#[case::open_braces("{")]
#[case::stray_brackets(") ]\n")]
fn too_many_syntax_errors_stop_the_parser(#[case] piece: &str) {
    let project = Project::with(&[("a.cj", &piece.repeat(20_000))]);
    let json =
        project.run("check a.cj --format json").exits(1).prints("the rest is not read").json();
    assert!(json["diagnostics"].as_array().unwrap().len() <= 1001);
}

/// Quadratic running time would show here as a hang.
#[rstest]
#[case::fields("struct A {\n", "integer n\n", "`n`")]
#[case::types("", "type Row extends integer array[4]\n", "`Row`")]
#[case::debug_blocks("nothing f() {\n", "f(); debug if true {\n", "too much text")]
#[case::steps("nothing f(integer n) {\nif n > 0 then\n", "elseif n++ > 0 then\n", "256 conditions")]
#[case::angles("define F(a) = a\nF(", "<a, <a, <a, ", "no closing `)`")]
#[case::macro_bodies("", "define A {\n", "a `}` to close")]
fn a_mistake_may_be_repeated_many_times(
    #[case] start: &str,
    #[case] line: &str,
    #[case] words: &str,
) {
    let project = Project::with(&[("a.cj", &format!("{start}{}", line.repeat(20_000)))]);
    project.run("check a.cj --format short").exits(1).prints(words);
}

#[test]
fn a_long_cycle_of_structs_is_refused() {
    let link = |it| format!("struct S{it} extends S{} {{ }}\n", (it + 1) % 600);
    let project = Project::with(&[("a.cj", &(0..600).map(link).collect::<String>())]);
    project.run("compile a.cj").exits(1).says("more than 256 deep");
}

#[rstest]
#[case::long(10, "10 errors")]
#[case::huge(50_000, "\n1 error")]
fn a_huge_line_of_anvil_gets_one_syntax_error(#[case] count: usize, #[case] tally: &str) {
    let source = format!("function main() {{\n{}\n}}", "a = ; ".repeat(count));
    Project::with(&[("a.anvil", &source)]).run("check a.anvil").exits(1).says(tally);
}

/// Each program reads an `x` that is declared at the far end of `count` links.
#[rstest]
#[case::star_imports(
    "namespace n0 { var x = 7; }\nimport n0: *;",
    "namespace n@ { }\nimport n@: *;",
    "function main() { println x; }",
    1100
)]
#[case::imports_of_imports(
    "namespace n0 { import n0 as inner; var x = 7; }",
    "import n^.inner as n@;",
    "function main() { println n$.x; }",
    300
)]
#[case::ancestors(
    "class C0 { static var x = 7; }",
    "class C@ extends C^ { }",
    "function main() { println C$.x; }",
    1100
)]
fn a_long_lookup_chain_in_anvil_is_followed_or_rejected(
    #[case] start: &str,
    #[case] link: &str,
    #[case] end: &str,
    #[case] too_many: usize,
) {
    let program = |count: usize| {
        let link =
            |it: usize| link.replace('@', &it.to_string()).replace('^', &(it - 1).to_string());
        let links: Vec<String> = (1..=count).map(link).collect();
        format!("{start}\n{}\n{}", links.join("\n"), end.replace('$', &count.to_string()))
    };
    let project = Project::with(&[
        ("long.anvil", &program(too_many - 100)),
        ("longer.anvil", &program(too_many)),
    ]);
    project.run("run long.anvil").exits(0).prints("7");
    project.run("check longer.anvil").exits(1).says("error[anvil/limit]");
}

#[test]
fn functions_as_values_must_fit_an_array() {
    let source = "function interface Job takes nothing returns nothing
#for n(0, 32767)
nothing Work##n() { Job job = Work##n }
#endfor";
    Project::with(&[("a.cj", source)]).run("check a.cj").exits(1).says("more than 32767 functions");
}
