//! What has been released keeps working. The lists beside this file only ever grow.

use purview::{Policy, Rule, SourceFile};
use rstest::rstest;

use crate::map_maker::{Edition, Trigger, map, trigger_files};
use crate::project::Project;
use crate::sample_maps::{SPELL, with_map};

/// Each line of a list is a subject, a colon, and the words that hold for it.
fn entries(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.lines().flat_map(|line| {
        let (subject, words) = line.split_once(": ").expect("a subject");
        words.split(' ').map(move |word| (subject, word))
    })
}

#[test]
fn every_key_and_value_of_policy_format_1_is_read() {
    for (key, value) in entries(include_str!("policy-1.txt")) {
        let file = SourceFile::new("own.toml", format!("version = 1\n{key} = {value}"));
        let errors = Policy::from_toml(file).err().map(|it| it.render(false));
        assert_eq!(errors, None);
    }
}

#[rstest]
#[case("cjass", include_str!("cjass-1.toml"))]
#[case("gentee", include_str!("gentee-1.toml"))]
#[case("o42a", include_str!("o42a-1.toml"))]
fn a_stored_copy_of_a_policy_keeps_that_policys_rules(#[case] name: &str, #[case] copy: &str) {
    let renamed = copy.replace(&format!("name = \"{name}\""), "name = \"own\"");
    let changed = copy.replace("version = 1", "version = 1\nwrites-reach-outer = false");
    let project = Project::with(&[("renamed.toml", &renamed), ("changed.toml", &changed)]);
    project.run(&format!("diff {name} renamed.toml")).exits(0).prints("agree on every axis");
    project
        .run(&format!("diff {name} changed.toml"))
        .exits(0)
        .prints("`writes-reach-outer`")
        .prints("one axis");
}

#[test]
fn a_stored_copy_of_the_policy_of_cjass_still_compiles() {
    let files = [("own.toml", include_str!("cjass-1.toml")), ("a.cj", "nothing main() { }")];
    Project::with(&files).run("compile a.cj --policy own.toml").exits(0).prints("function main");
}

#[test]
fn a_stored_copy_of_the_policy_of_hollywood_still_has_fixes() {
    let source =
        "Function p_Twice(n)\n  sum = n + n\n  Return(sum)\nEndFunction\nNPrint(p_Twice(1))";
    let project =
        Project::with(&[("own.toml", include_str!("hollywood-1.toml")), ("a.hws", source)]);
    let report = project.run("check a.hws --policy own.toml --format json").json();
    assert_eq!(report["summary"]["fixable"], 1, "{report}");
}

#[test]
fn every_rule_keeps_its_name() {
    let listed = Rule::names();
    for (prefix, short) in entries(include_str!("rules.txt")) {
        let name = format!("{prefix}/{short}");
        // A rule of the resolver is found under any prefix, so only the list shows that it is gone.
        let is_listed = listed.contains(&name) || matches!(prefix, "run" | "policy" | "own");
        assert!(Rule::named(&name).is_some() && (is_listed || name == "cjass/compile"), "{name}");
    }
}

#[test]
fn every_command_keeps_its_flags() {
    let project = Project::with(&[]);
    for (commands, flag) in entries(include_str!("flags.txt")) {
        for command in commands.split(' ') {
            // With `--help` at its end, a command line is parsed and not carried out.
            project.run(&format!("{command} {flag} --help")).exits(0);
        }
    }
}

#[test]
fn every_json_document_keeps_its_fields() {
    let project = Project::with(&[
        ("a.hws", "Local x = 1\nBlock Local x = x\nNPrint(x) EndBlock\nLocal spare\nNPrint(x)\n"),
        ("a.cj", "nothing main() { timer clock = CreateTimer()\nPauseTimer(clock) }"),
        ("ended.cj", "define lost = n++\nnothing main() { vblock { integer n }\nlost }"),
        ("a.anvil", "var a = 1;"),
        ("own.toml", "version = 1\nextends = 'lua'\nunknown-read = 'error'"),
    ]);
    project.run("compile a.cj -o a.j --source-map a.map").exits(0);
    for (command, pointer) in entries(include_str!("json.txt")) {
        let document = project.run(&format!("{command} --format json")).json();
        assert_eq!(document["version"], 1, "{command}");
        assert!(document.pointer(pointer).is_some(), "{pointer} is not in {document}");
    }
}

#[test]
fn a_source_map_of_format_1_is_read() {
    let project = Project::with(&[("a.map", include_str!("source-map-1.json"))]);
    let run = project.run("locate --source-map a.map 6 s__Bag_coins a").exits(0);
    run.prints("main.cj:1:18: define EARN")
        .prints("main.cj:4:5: in this use of `EARN`")
        .prints("is `coins`")
        .prints("is `count`");
}

/// The stored script has nothing but the record, so nothing can be recovered from its code.
#[test]
fn a_map_with_a_record_of_format_1_is_rebuilt() {
    let mut files = trigger_files(Edition::FrozenThrone, &[Trigger::Text("Spell", SPELL)]);
    files.push(("war3map.j", include_bytes!("record-1.j").into()));
    let project = with_map(&map(Edition::FrozenThrone, &files));
    project.run("compile a.w3x").exits(0).prints("function Cast").prints("call InitBlizzard()");
}
