//! The guides' examples are run as they stand, and their links are followed.
//!
//! A fence with a file name is a file. In a `console` fence, each `$ purview` line is followed by
//! what it prints, where `...` stands for any lines.

use std::fs;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::map_maker::script_in;
use crate::project::Project;
use crate::sample_maps::valid_map;

#[test]
fn the_guide_to_comparing() {
    assert!(run_examples(&Project::with(&[]), include_str!("../../docs/comparing.md")) >= 5);
}

#[test]
fn the_guide_to_optimizing() {
    assert!(run_examples(&Project::with(&[]), include_str!("../../docs/optimizing.md")) >= 2);
}

#[test]
fn the_guide_to_testing_a_spell() {
    assert_eq!(run_examples(&Project::with(&[]), include_str!("../../docs/testing.md")), 2);
}

#[test]
fn the_guide_to_making_a_map() {
    let common = "type timer extends handle
native CreateTimer takes nothing returns timer
native I2S takes integer i returns string
native TimerStart takes timer t, real seconds, boolean repeats, code action returns nothing";
    let blizzard = "function BJDebugMsg takes string s returns nothing\nendfunction
function InitBlizzard takes nothing returns nothing\nendfunction";
    let project = Project::with(&[("common.j", common), ("Blizzard.j", blizzard)]);
    project.write("arena.w3x", &valid_map());
    assert_eq!(run_examples(&project, include_str!("../../docs/map-making.md")), 5);
    let script = script_in(&project.path("build/arena.w3x"));
    assert!(script.contains("Here they come") && script.contains("function Cast"));
    assert!(script_in(&project.path("build/edited.w3x")).contains("function Cast"));
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let readmes = ["", "spec", "tests", "editors/vscode"].map(|it| root.join(it).join("README.md"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|it| it.unwrap().path());
    for page in docs.filter(|it| it.extension() == Some("md".as_ref())).chain(readmes) {
        let text = fs::read_to_string(&page).unwrap();
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            else {
                continue;
            };
            let (path, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            let is_found =
                || target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
            assert!(path.starts_with("https:") || is_found(), "{}: {dest_url}", page.display());
        }
    }
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).expect("a page").to_lowercase();
    let mut headings = text.lines().filter_map(|it| it.strip_prefix('#')?.split_once(' '));
    let is_dropped = |it: char| !it.is_alphanumeric() && !" -_".contains(it);
    headings.any(|(_, title)| title.replace(is_dropped, "").replace(' ', "-") == anchor)
}

/// Runs the examples of a guide, and returns the number of commands.
fn run_examples(project: &Project, guide: &str) -> usize {
    let guide = guide.replace('\r', "");
    let mut commands = 0;
    for fence in guide.split("\n```").skip(1).step_by(2) {
        let (info, body) = fence.split_once('\n').expect("a whole line");
        if let Some((_, file)) = info.split_once(' ') {
            project.write(file, body.as_bytes());
        }
        for example in body.split("$ purview ").skip(1).filter(|_| info == "console") {
            let (arguments, expected) = example.split_once('\n').unwrap_or((example, ""));
            let run = project.run(arguments);
            let printed = run.text() + run.stderr.as_str();
            assert!(
                matches(expected.trim_end(), printed.trim_end()),
                "`purview {arguments}` prints:\n{printed}"
            );
            commands += 1;
        }
    }
    commands
}

fn matches(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split("...").map(|it| it.trim_matches('\n'));
    let rest = parts.next().and_then(|first| text.strip_prefix(first));
    let rest = parts.fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
    rest.is_some_and(|it| it.is_empty() || pattern.ends_with("..."))
}

#[test]
fn every_command_has_examples_a_completion_and_a_section_of_the_man_page() {
    let project = Project::with(&[]);
    let text = |arguments: &str| project.run(arguments).exits(0).text();
    let (help, completions, man) = (text("--help"), text("completions fish"), text("man"));
    let lines = help.lines().skip_while(|it| *it != "Commands:").skip(1);
    let commands: Vec<&str> =
        lines.map_while(|it| it.split_whitespace().next()).filter(|it| *it != "help").collect();
    assert!(commands.len() >= 15, "{commands:?}");
    for command in commands {
        assert!(completions.contains(&format!("-a \"{command}\"")), "{command}");
        assert!(man.contains(&format!(".SH {}\n", command.to_uppercase())), "{command}");
        let help = text(&format!("{command} --help"));
        let examples: Vec<&str> =
            help.lines().filter_map(|it| it.strip_prefix("  purview ")).collect();
        assert!(!examples.is_empty(), "{command}");
        // With `--help` at its end, an example is parsed and not carried out.
        examples
            .iter()
            .for_each(|it| _ = text(&format!("{} --help", it.split(" >").next().unwrap())));
    }
}
