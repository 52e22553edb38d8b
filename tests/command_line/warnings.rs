//! How levels, known globals and policies affect the warnings about scope.

use rstest::rstest;

use crate::project::Project;

const SCRIPT: &str = "Function p_Show(size)\n  Local spare = 1\n  NPrint(plugin)\nEndFunction\n";

fn rules(project: &Project, arguments: &str) -> Vec<String> {
    let report = project.run(&format!("{arguments} --format json")).json();
    let describe = |it: &serde_json::Value| {
        format!(
            "{} {}",
            it["severity"].as_str().expect("a field of the report"),
            it["rule"].as_str().expect("a field of the report")
        )
    };
    report["diagnostics"].as_array().expect("a field of the report").iter().map(describe).collect()
}

#[rstest]
#[case("", &["warning hollywood/unused-variable", "warning hollywood/never-set"])]
#[case(" -A warnings", &[])]
#[case(" --globals PLUGIN", &["warning hollywood/unused-variable"])]
#[case(" -A warnings -W unused-parameter", &["warning hollywood/unused-parameter"])]
#[case(" --deny warnings -A hollywood/never-set", &["error hollywood/unused-variable"])]
#[case(" --policy mine.toml", &["warning mine/unused-parameter"])]
#[case(" --policy mine.toml --deny mine/unused-parameter", &["error mine/unused-parameter"])]
fn flags_and_policies_choose_the_warnings(#[case] flags: &str, #[case] expected: &[&str]) {
    let policy = "version = 1\nextends = \"hollywood\"\nwarnings = [\"unused-parameter\"]";
    let project = Project::with(&[("a.hws", SCRIPT), ("mine.toml", policy)]);
    assert_eq!(rules(&project, &format!("check a.hws{flags}")), expected);
}

#[test]
fn the_list_of_warnings_is_no_axis() {
    let policy = "version = 1\nextends = \"cjass\"\nwarnings = []";
    let project = Project::with(&[("a.cj", "nothing main() { }"), ("quiet.toml", policy)]);
    project.run("compile a.cj --policy quiet.toml").exits(0);
    project.run("policies quiet.toml").exits(0).prints("warnings = []");
    project.run("policies anvil").exits(0).prints("\"later-initializer\"");
    project.write("wrong.toml", b"version = 1\nwarnings = [\"unused\"]");
    project.run("policies wrong.toml").says("wrong.toml:2:").says("unused-variable");
}

#[test]
fn compile_skips_scope_warnings_but_obeys_comments() {
    let source = "nothing main() {\n  integer spare\n  do { } while (false)\n}\n";
    let silenced = source.replace("(false)", "(false) // purview: allow(legacy-difference)");
    let project = Project::with(&[("a.cj", source), ("b.cj", &silenced)]);
    assert_eq!(rules(&project, "compile a.cj -o a.j"), ["warning cjass/legacy-difference"]);
    assert_eq!(rules(&project, "compile b.cj -o b.j"), [""; 0]);
    assert_eq!(rules(&project, "check b.cj"), ["warning cjass/unused-variable"]);
}

#[test]
fn a_comment_silences_no_error() {
    let project = Project::with(&[("a.cj", "nothing f() { a = 1 } // purview: allow(warnings)")]);
    assert_eq!(rules(&project, "check a.cj"), ["error cjass/unknown-name"]);
}

#[test]
fn libraries_that_the_user_did_not_write_get_no_warnings() {
    let unused = "func uint one\n{\n   uint spare\n   return 1\n}\n";
    let api = "function One takes nothing returns nothing\n  local unit spare\nendfunction\n";
    let project = Project::with(&[
        ("lib/stdlib/stdlib.g", unused),
        ("a.g", "func two : one()\n"),
        ("b.g", unused),
        ("api.j", api),
        ("a.cj", "nothing main() { One() }"),
    ]);
    assert_eq!(rules(&project, "check a.g -I lib"), [""; 0]);
    assert_eq!(rules(&project, "check b.g"), ["warning gentee/unused-variable"]);
    assert_eq!(rules(&project, "check a.cj --api api.j"), [""; 0]);
}

#[test]
fn a_warning_has_a_page_under_any_policy() {
    let project = Project::with(&[]);
    project.run("explain anvil/never-set").exits(0).prints("println totla");
    project.run("explain mine/handle-leak").exits(0).prints("--auto-flush");
}

#[test]
fn the_manual_gives_each_languages_defaults() {
    let manual = include_str!("../../docs/warnings.md");
    let languages =
        ["cjass", "gentee", "hollywood", "anvil", "o42a", "lua", "python", "javascript"];
    for lint in <purview_core::policy::Lint as strum::IntoEnumIterator>::iter() {
        let row = manual.lines().find(|it| it.starts_with(&format!("| `{lint}` |"))).unwrap();
        for (language, cell) in languages.iter().zip(row.split('|').skip(3)) {
            let is_on = purview_spec::policies::named(language).unwrap().warnings.contains(&lint);
            assert_eq!(cell.trim() == "on", is_on, "{language}/{lint}");
        }
    }
}

#[rstest]
#[case("Function f()\n", "For i = 1 To 2 Do NPrint(i)\n", "EndFunction\n")]
#[case("Local a", ", a", "\n")]
fn a_fix_does_not_grow_with_the_number_of_findings(
    #[case] head: &str,
    #[case] repeated: &str,
    #[case] tail: &str,
) {
    let file = purview::SourceFile::new("a.hws", [head, &repeated.repeat(500), tail].concat());
    let report = purview::check(file.clone(), &mut Vec::new(), &purview::Options::default());
    assert!(report.diagnostics().all(|it| it.fix.is_some_and(|fix| fix.edits.len() == 1)));
    assert_eq!(report.fixed(&file).map(|it| it.1), Some(report.diagnostics().len()));
}

#[test]
fn a_leaked_object_is_still_reported_after_its_variable_is_fixed() {
    let source = "nothing main() {\n    group squad = CreateGroup()\n    GroupClear(squad)\n}\n";
    let project = Project::with(&[("a.cj", source)]);
    project.run("check a.cj --fix").exits(0).says("cjass/object-leak");
    assert!(
        std::fs::read_to_string(project.path("a.cj")).is_ok_and(|it| it.contains("squad = null"))
    );
}
