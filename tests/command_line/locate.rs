//! `compile --source-map` and `locate`. `tests/README.md` has the format of `locate_cases/`.

use std::fs;
use std::path::PathBuf;

use rstest::rstest;
use serde_json::{Value, json};

use crate::map_maker::script_in;
use crate::project::Project;
use crate::sample_maps::{valid_map, with_map};

const MAIN: &str = "integer gold = 0\nnothing main() {\n    gold++\n}\nnothing config() { }";

/// The number of the first line that has `text`. A `$` stands for the end of the line.
fn line_with(script: &str, text: &str) -> usize {
    let found = script.lines().position(|it| format!("{it}$").contains(text));
    found.unwrap_or_else(|| panic!("`{text}` is not in:\n{script}")) + 1
}

#[rstest]
fn case(
    #[base_dir = "tests/command_line/locate_cases"]
    #[files("*.txt")]
    path: PathBuf,
    #[values("\n", "\r\n", "\r")] line_end: &str,
) {
    let (text, project) = (fs::read_to_string(path).unwrap().replace('\r', ""), Project::with(&[]));
    let locate = |query: &str| project.run(&format!("locate --source-map out.map {query}"));
    for section in text.split("\n=== ").skip(1) {
        let (header, body) = section.split_once('\n').unwrap_or((section, ""));
        let ((verb, subject), body) = (header.split_once(' ').unwrap(), body.trim_end());
        let expect = |query: &str| {
            let text = locate(query).exits(0).text();
            let lines: Vec<&str> = text.lines().skip(1).map(str::trim).collect();
            assert_eq!(lines.join("\n"), body, "{header}\n{}", project.read("out.j"));
        };
        match verb {
            "file" => project.write(subject, body.replace('\n', line_end).as_bytes()),
            "compile" => {
                _ = project.run(&format!("{header} -o out.j --source-map out.map")).exits(0)
            }
            "line" => expect(&line_with(&project.read("out.j"), subject).to_string()),
            "locate" => expect(subject),
            "fails" => assert!(matches!(locate(subject).says(body).status, Some(1 | 2))),
            _ => panic!("no step is named `{verb}`"),
        }
    }
}

fn built() -> Project {
    let settings = "entry = 'src/main.cj'\noutput = 'build/out.j'\nsource-map = 'maps/out.map'";
    let project = Project::with(&[("purview.toml", settings), ("src/main.cj", MAIN)]);
    project.run("compile").exits(0);
    project
}

#[test]
fn the_source_map_is_standard_and_its_paths_are_relative() {
    let project = built();
    let (source, output) = (project.path("src/main.cj"), project.path("build/out.j"));
    project
        .run(&format!(
            "compile {} -o {} --source-map maps/out.map",
            source.display(),
            output.display()
        ))
        .exits(0);
    let mut document: Value = serde_json::from_str(&project.read("maps/out.map")).unwrap();
    assert_eq!(document["x_purview"].take()["version"], 1);
    let expected = json!({
        "version": 3, "file": "../build/out.j", "sources": ["../src/main.cj"], "sourcesContent": [MAIN],
        "names": [], "mappings": ";AAAQ;;;AACA;AACJ;AACJ;;AACQ;AAAW", "x_purview": null,
    });
    assert_eq!(document, expected);
}

#[test]
fn the_output_of_pjass_is_read_from_standard_input() {
    let output = "Parse successful:     2418 lines: common.j\r
build/out.j:6: Undeclared variable gold\r\nbuild/out.j failed with 1 error\r\nParse failed: 1 error total";
    let run = built().run_with_input("locate", output).exits(0);
    let expected = "build/out.j:6: Undeclared variable gold
  src/main.cj:3:5: gold++
  src/main.cj:2:9: in `main`
  src/main.cj:1:9: `gold` is declared here\n";
    assert_eq!((&*run.text(), &*run.stderr), (expected, ""));
}

#[test]
fn json_has_an_answer_for_each_query() {
    let json = built().run("locate 6 silver --format json").exits(1).json();
    let [found, missing] = [0, 1].map(|it| &json["answers"][it]);
    assert_eq!(
        found["origins"][0]["place"],
        json!({ "file": "src/main.cj", "line": 3, "column": 5 })
    );
    assert_eq!(found["origins"][0]["function"]["name"], "main");
    assert_eq!((&found["error"], &missing["origins"]), (&Value::Null, &json!([])));
    assert!(missing["error"].as_str().unwrap().contains("`silver`"));
}

#[test]
fn the_lines_of_a_map_are_those_of_its_script() {
    let project = with_map(&valid_map());
    project.run("compile a.w3x -o b.w3x --minify --source-map b.map").exits(0);
    let script = script_in(&project.path("b.w3x"));
    let query = format!("locate --source-map b.map war3map.j:{}", line_with(&script, "=5$"));
    project.run(&query).exits(0).prints("a.w3x/triggers/Spell.j:2:31: if udg_Gold > 0");
    project.write("war3map.j", script.replace('\n', "\r\n").as_bytes());
    assert_eq!(project.run(&query).exits(0).stderr, "");
    // Without the stamp, each line has another number.
    project.run("compile a.w3x -o war3map.j --minify").exits(0);
    project.run(&query).exits(2).says("another build than `war3map.j`");
    project.run(&format!("{query} --script b.w3x")).exits(0);
}

#[test]
fn a_source_map_of_another_build_is_refused() {
    let project = built();
    project.write("src/main.cj", format!("integer wood\n{MAIN}").as_bytes());
    project
        .run("locate 6")
        .exits(0)
        .prints("main.cj:3:5: gold++")
        .says("`src/main.cj` has changed");
    fs::copy(project.path("build/out.j"), project.path("released.j")).unwrap();
    project.run("compile src/main.cj -o build/out.j").exits(0);
    assert!(project.run("locate 6").exits(2).says("another build").stdout.is_empty());
    project.run("locate 6 --script released.j").exits(0).prints("gold++");
    fs::remove_file(project.path("build/out.j")).unwrap();
    project.run("locate 6").exits(0).says("may be of another build");
}

#[rstest]
#[case(r#"{"version":3"#, "globals", "is not a source map")]
#[case("x_purview", "x_other", "that purview did not write")]
#[case(r#""x_purview":{"version":1"#, r#""x_purview":{"version":2"#, "another release")]
#[case("]}}", "", "is damaged")]
#[case(";AAAQ;", ";AA-Q;", "is damaged: its `mappings`")]
#[case(";AAAQ;", ";ACAQ;", "is damaged: its parts")]
#[case(";AAAQ;", ";AAQQ;", "is damaged: its parts")]
#[case(";AAAQ;", ";;AAAQ;", "is damaged: its parts")]
#[case(r#""lines":[0,"#, r#""lines":[7,"#, "is damaged: its parts")]
#[case(r#""lines":[1,2]"#, r#""lines":[99,2]"#, "is damaged: its parts")]
fn a_foreign_or_damaged_file_is_refused(#[case] old: &str, #[case] new: &str, #[case] words: &str) {
    let project = built();
    let text = project.read("maps/out.map");
    assert!(text.contains(old), "{text}");
    project.write("maps/out.map", text.replace(old, new).as_bytes());
    project.run("locate 6").exits(2).says("`maps/out.map` ").says(words);
}

#[rstest]
#[case("a.cj -o out.j --source-map a.cj", "is an input")]
#[case("a.cj -o out.j --source-map ./out.j", "a file of its own")]
#[case("a.cj -o out.j --source-map a.w3x", "a file of its own")]
#[case("a.w3x -o out.j --source-map a.w3x", "is an input")]
#[case("a.cj -o out.j --source-map absent/out.map", "does not exist")]
#[case("a.cj -o absent/out.j --source-map out.map", "does not exist")]
#[case("a.cj -o out.j --source-map -", "needs a file")]
#[case("a.cj -o out.j --source-map out.map --emit vjass", "`--emit vjass`")]
#[case("a.cj -o out.j --minify --emit vjass", "`--emit vjass`")]
fn a_build_that_is_refused_writes_neither_file(#[case] arguments: &str, #[case] words: &str) {
    let project = with_map(&valid_map());
    project.write("a.cj", MAIN.as_bytes());
    project.run(&format!("compile {arguments}")).exits(2).says(words);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
    assert!(
        project.read("a.cj") == MAIN && fs::read(project.path("a.w3x")).unwrap() == valid_map()
    );
}
