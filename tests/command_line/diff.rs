//! `purview diff`

use rstest::rstest;
use serde_json::Value;

use crate::project::Project;

fn differences(project: &Project, pair: &str) -> Vec<Value> {
    let json = project.run(&format!("diff {pair} --format json")).exits(0).json();
    json["differences"].as_array().expect("a list").clone()
}

/// A language's own front end and runtime must confirm what `diff` claims about it.
#[rstest]
#[case("cjass", "gentee")]
#[case("hollywood", "anvil")]
#[case("o42a", "cjass")]
#[case("gentee", "hollywood")]
#[case("anvil", "o42a")]
fn each_example_behaves_as_claimed(#[case] first: &str, #[case] second: &str) {
    let project = Project::with(&[]);
    let mut confirmed = 0;
    for difference in differences(&project, &format!("{first} {second}")) {
        for example in difference["example"].as_array().into_iter().flatten() {
            let Some(language) = example["language"].as_str() else { continue };
            let (source, output) =
                (example["source"].as_str().unwrap(), example["output"].as_str().unwrap());
            let run = project
                .run_with_input(&format!("run - --lang {language} --format json"), source)
                .json();
            let is_fault =
                |it: &&Value| it["severity"] == "error" || it["rule"].to_string().contains("run/");
            let line =
                run["diagnostics"].as_array().unwrap().iter().find(is_fault).map(|it| &it["line"]);
            assert_eq!(line.unwrap_or(&Value::Null), &example["error"]["line"], "{source}\n{run}");
            // Each language has its own word for no value.
            let printed = run["output"].as_str().unwrap().lines();
            assert_eq!(printed.clone().count(), output.lines().count(), "{source}\n{run}");
            assert!(
                printed
                    .zip(output.lines())
                    .all(|(real, message)| real == message || message == "nothing"),
                "{source}\n{run}"
            );
            confirmed += 1;
        }
    }
    assert!(confirmed >= 6, "only {confirmed} examples are in a real language");
}

#[test]
fn a_users_policy_is_shown_in_the_neutral_notation() {
    let own = "version = 1\nextends = 'lua'\nclosing-condition-sees-body = false\ndeclarations.local.visible = 'from-declaration'";
    let project = Project::with(&[("lua.toml", own)]);
    let found = differences(&project, "lua lua.toml");
    let visible = found.iter().find(|it| it["axis"]["key"] == "visible").unwrap();
    assert_eq!((found.len(), &visible["axis"]["kinds"][0]), (2, &Value::from("local")));
    let [theirs, ours] = [0, 1].map(|side| &visible["example"][side]);
    assert!(theirs["source"].to_string().contains("local x = x") && theirs["language"] == "lua");
    assert!(ours["source"].to_string().contains("declare x = x") && ours["language"].is_null());
    assert_ne!(theirs["output"], ours["output"]);
}

#[test]
fn a_search_without_a_result_reports_its_extent() {
    let project = Project::with(&[(
        "own.toml",
        "version = 1\nextends = 'c'\ndeclarations.macro.storage = 'once-per-call'",
    )]);
    project
        .run("diff c own.toml")
        .exits(0)
        .prints("No program was found")
        .prints("programs, all of up to");
    project.run("diff c c").exits(0).prints("agree on every axis");
}

#[test]
fn the_dead_zone_of_let() {
    let run = Project::with(&[]).run("diff javascript javascript-var --format markdown").exits(0);
    run.prints("```javascript\nfunction main() {\n    console.log(x);\n    let x = 1;")
        .prints("is used before its declaration has run");
}
