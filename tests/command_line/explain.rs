//! `purview explain`

use rstest::rstest;

use crate::project::Project;

const NESTED: &str = "integer x = 1
nothing f() {
    if true {
        integer x = 2
        loop { x = 5 }
    }
    x = 3
}";

#[test]
fn a_use_is_shown_with_its_path_and_its_rule() {
    let project = Project::with(&[("a.cj", NESTED)]);
    project
        .run("explain a.cj:5:16")
        .exits(0)
        .prints("`x` is a local of the `if` arm, declared on line 4")
        .prints("- passed over, as a nearer declaration hides it")
        .prints("1. the loop's body (line 5): nothing visible\n  2. the `if` arm (line 3): found")
        .prints("The rule is cjass/hiding.");
    let json = project.run("explain a.cj:7:5 --format json").exits(0).json();
    let explanation = &json["explanations"][0];
    assert_eq!(explanation["declaration"]["line"], 1);
    assert_eq!(explanation["passed_over"][0]["message"], "its scope has ended");
    assert_eq!(explanation["searched"][1]["description"], "the program");
    assert_eq!(explanation["searched"][1]["found"], true);
}

#[test]
fn a_declaration_is_shown_with_its_uses() {
    let project = Project::with(&[("a.cj", NESTED)]);
    project.run("explain a.cj:4:17").exits(0).prints("- used here").prints("it hides this one");
}

#[rstest]
#[case("a.hws", "Local x = 1\nBlock Local x =\nx EndBlock", "own-initializer")]
#[case("a.hws", "Local x\nFunction f()\nx = 1 EndFunction", "capture")]
#[case("a.hws", "Local X\n\nx = 1", "equal-names")]
#[case("a.hws", "\n\nx = 1", "implicit-global")]
#[case("a.hws", "Repeat Local x\nUntil\nx", "closing-condition")]
#[case("a.hws", "Local x\nLabel(l) Gosub(l)\nx = 1", "subroutine-jump")]
#[case("a.g", "func f { arr a\nforeach x, a { }\nx = 1 }", "loop-variable")]
#[case("a.g", "global { uint x }\nfunc f {\nx = 1; uint x }", "declared-later")]
#[case("a.anvil", "function f() {\nif (true) { var x; }\nx = 1; }", "outlives-block")]
#[case("a.anvil", "function f() {\nx = 1;\nx = 2; }", "implicit-local")]
#[case("a.anvil", "function f() {\n\nx = 1; } var x;", "whole-scope")]
#[case(
    "a.anvil",
    "class A { var x; }\nclass B extends A { function f() {\nx = 1; } }",
    "inheritance"
)]
#[case("a.o42a", "$X := 1\n\nx > 0", "lone-alternative")]
#[case("a.o42a", "$X := 1; $y := 2\n\nx > 0", "alternative-lifetime")]
#[case("a.o42a", "$X := 1, x > 0? x > 1\n\nx > 0", "issue-lifetime")]
#[case("a.o42a", "$X := 1\nF := 1 +\n_x", "field-isolation")]
fn the_deciding_rule(#[case] file: &str, #[case] source: &str, #[case] rule: &str) {
    let run = Project::with(&[(file, source)]).run(&format!("explain {file}:3 --format json"));
    let found = run.exits(0).json()["explanations"][0]["rule"].to_string();
    assert!(found.ends_with(&format!("/{rule}\"")), "{found}");
}

#[test]
fn a_place_in_an_included_file() {
    let project = Project::with(&[
        ("main.cj", "integer gold\ninclude \"part.j\""),
        ("part.j", "nothing f() { gold = 1 }"),
        ("other.j", ""),
    ]);
    project.run("explain part.j:1:15 --main main.cj").exits(0).prints("declared on line 1");
    project.run("explain other.j:1:1 --main main.cj").exits(2).says("does not include");
}

#[test]
fn a_location_without_a_name_lists_nearby_names() {
    let project = Project::with(&[("a.cj", NESTED)]);
    project.run("explain a.cj:7:1").exits(2).says("`x` at column 5");
    project.run("explain a.cj:0:0").exits(2).says("no name");
    project.run("explain a.cj:4000000000:9").exits(2).says("no name");
    project.run("explain a.cj").exits(2).says("add a line");
}

#[test]
fn rules() {
    let project = Project::with(&[]);
    project.run("explain cjass/no-shadowing").exits(0).prints("Evidence: ").prints("Invalid:");
    project.run("explain gentee").exits(0).prints("gentee/hiding");
    project.run("explain mine/block-lifetime").exits(0).prints("ends with that block");
    project.run("explain cjass/no-shadowng").exits(2).says("did you mean `cjass/no-shadowing`?");
}
