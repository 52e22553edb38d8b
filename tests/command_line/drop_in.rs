//! The command lines of AdicHelper and JassHelper.

use std::fs;

use rstest::rstest;

use crate::map_maker::{Edition, Trigger, script_in};
use crate::project::Project;
use crate::sample_maps::{saved, valid_map, with_map};

const COMMON: &str = "type agent extends handle\ntype timer extends agent
native CreateTimer takes nothing returns timer";
const SOURCE: &str = "include \"mine.j\"
library Clock {
    nothing Start() { timer clock = CreateTimer()
        debug ticks++
    }
}
nothing main() { }
nothing config() { }";

const SCRIPT_ONLY: &str = "--scriptonly common.j blizzard.j in.j out.j";

fn editor() -> Project {
    let project = with_map(&valid_map());
    for (name, text) in [("common.j", COMMON), ("blizzard.j", ""), ("in.j", SOURCE)] {
        project.write(name, text.as_bytes());
    }
    project.write("adic/lib/mine.j", b"integer ticks = 0");
    project
}

#[test]
fn a_script_goes_through_both() {
    let project = editor();
    project.run_as("adic/AdicHelper.exe", r#"/v24 /dbg /alf /mcm /scrpars="in.j""#).exits(0);
    let middle = project.read("adic/parsed_war3map.j");
    assert!(["endlibrary", "set clock = null", "ticks + 1"].iter().all(|it| middle.contains(it)));
    let arguments = "--nooptimize --scriptonly common.j blizzard.j adic/parsed_war3map.j out.j";
    project.run_as("clijasshelper.exe", arguments).exits(0);
    assert!(project.read("out.j").contains("constant boolean LIBRARY_Clock"));
}

#[test]
fn a_map_goes_through_both_and_keeps_a_backup() {
    let project = editor();
    project
        .write("blizzard.j", b"function InitBlizzard takes nothing returns nothing\nendfunction");
    project.run_as("AdicHelper.exe", "/v24 /mappars=a.w3x").exits(0);
    project.run_as("JassHelper.exe", "--debug common.j blizzard.j a.w3x").exits(0);
    let script = script_in(&project.path("a.w3x"));
    assert!(script.starts_with("// Compiled") && script.contains("local integer cjlocgn_00000000"));
    assert_eq!(fs::read(project.path("a.w3x.bak")).unwrap(), valid_map());
}

#[test]
fn a_script_goes_into_a_map_with_the_configured_folders() {
    let project = editor();
    project.write("jasshelper.conf", b"[lookupfolders]\r\n// Mine.\r\n\".\\adic\\lib\\\"\r\n[x]");
    project.run("common.j blizzard.j in.j a.w3x").exits(0);
    let script = script_in(&project.path("a.w3x"));
    assert!(script.contains("function Start") && !script.contains("ticks + 1"));
}

#[rstest]
#[case("AdicHelper.exe", "/scrpars=bad.j", "bad.j:1:18", "parsed_war3map.j")]
#[case("AdicHelper.exe", "/scrpars=absent.j", "cannot read", "parsed_war3map.j")]
#[case("AdicHelper.exe", "/v24", "/mappars", "parsed_war3map.j")]
#[case("clijasshelper", "--scriptonly common.j blizzard.j bad.j out.j", "bad.j:1:18", "out.j")]
#[case("clijasshelper", "--scriptonly common.j blizzard.j out.j", "SCRIPT OUTPUT", "out.j")]
fn any_failure_is_status_one_and_is_logged(
    #[case] name: &str,
    #[case] arguments: &str,
    #[case] words: &str,
    #[case] output: &str,
) {
    let project = editor();
    project.write("bad.j", b"nothing main() { gold++ }");
    let text = project.run_as(name, arguments).exits(1).prints(words).text();
    assert!(text.starts_with("Compile error.\n") && !text.contains("Success!"), "{text}");
    assert!(project.read("logs/compileerrors.txt").contains(words));
    project.run_as("jasshelper", "--showerrors").exits(0).prints(words);
    assert!(!project.path(output).exists());
}

#[test]
fn the_old_switches_set_their_macros() {
    let project = editor();
    project.write("in.j", b"string s = `WAR3VER IS_CUSTOM_BJ`");
    project.run_as("AdicHelper.exe", r#"/v23 /ibj="1" /scrpars=in.j"#).exits(0);
    assert!(project.read("parsed_war3map.j").contains("WAR3VER_23 1"));
    project.run_as("clijasshelper", "--macromode common.j blizzard.j in.j out.j").exits(0);
    assert_eq!(project.read("out.j"), project.read("in.j"));
}

#[test]
fn a_stock_include_that_needs_adichelper_gives_way_to_the_built_in_one() {
    let project = editor();
    project.write("adic/lib/cj_print.j", b"// cJass standard library\ndefine sprintf(s) = !@@s");
    project.write("in.j", b"include \"cj_print.j\"\nstring s = sprintf(\"%i\", 7)");
    project.run_as("adic/AdicHelper.exe", "/scrpars=in.j").exits(0);
    assert!(project.read("adic/parsed_war3map.j").contains("I2S(7)"));
}

#[test]
fn a_success_never_prints_a_failure_marker() {
    let project = editor();
    project.write("in.j", b"integer n = '\\n' // Compile error, 2 compile errors");
    let run = project.run_as("clijasshelper", SCRIPT_ONLY).exits(0).prints("integer n =");
    let text = run.text();
    assert!(text.ends_with("\nSuccess!\n") && !text.to_lowercase().contains("compile error"));
}

#[test]
fn a_script_may_be_its_own_output_and_its_source_stays_in_the_backup() {
    let project = editor();
    project.write("mine.j", b"integer ticks = 0");
    for _ in 0..2 {
        project.run_as("clijasshelper", "--scriptonly common.j blizzard.j in.j ./in.j").exits(0);
        assert!(project.read("in.j").contains("function Start takes nothing"));
        assert_eq!(project.read("in.j.bak"), SOURCE);
    }
}

#[test]
fn without_a_configuration_imports_are_found_in_jass() {
    let project = editor();
    project.write("Jass/mine.j", b"integer ticks = 0");
    project.run_as("clijasshelper", SCRIPT_ONLY).exits(0);
    project.write("jasshelper.conf", b"[lookupfolders]");
    project.run_as("clijasshelper", SCRIPT_ONLY).exits(1).prints("mine.j");
    project.write("jasshelper.conf", b"[lookupfolders]\n[x]\n[lookupfolders]\n\"ADIC\\lib\\\"");
    project.run_as("clijasshelper", SCRIPT_ONLY).exits(0);
}

#[rstest]
#[case("", "return s__Bag_count[this]")]
#[case("[jasscompiler]\r\n[noimplicitthis]\r\n", "return count")]
#[case("//[noimplicitthis]", "return s__Bag_count[this]")]
#[case("[NoImplicitThis]", "return s__Bag_count[this]")]
fn a_bare_name_is_no_member_without_implicit_this(#[case] conf: &str, #[case] line: &str) {
    let project = editor();
    project.write("jasshelper.conf", conf.as_bytes());
    project.write(
        "in.j",
        b"integer count = 7\nstruct Bag { integer count\ninteger size() { return count } }",
    );
    project.run_as("clijasshelper", SCRIPT_ONLY).exits(0);
    assert!(project.read("out.j").contains(line), "{}", project.read("out.j"));
}

#[rstest]
#[case("[forcemethodevaluate]", "1: `[forcemethodevaluate]` is not supported")]
#[case("[noreturnfixer]\r\n[doreturnfixer]", "2: `[doreturnfixer]` is not supported")]
#[case("[noshadowfixer]", "1: `[noshadowfixer]` is not supported")]
#[case("[wewarlock]\n\"warlock.exe\"", "2: `[wewarlock]` is not supported")]
#[case("[jasscompiler]\n\"pjass.exe\"\n\"+rb $COMMONJ $WAR3MAPJ\"", "3: `+rb` of")]
#[case("[noimplicitthis] ", "1: `[noimplicitthis] ` is ignored")]
#[case("[\0n\0o\0", "1: the rest of the file is ignored")]
#[case("[forcemethodevaluate]\n[automethodevaluate]\n[doshadowfixer]", "")]
#[case("[jasscompiler]\n\"pjass -old.exe\"\n\"$COMMONJ\"\n[externaltools]\n\"A\",\"a.exe\"", "")]
fn an_unsupported_setting_gets_a_warning(#[case] conf: &str, #[case] warning: &str) {
    let project = editor();
    project.write("jasshelper.conf", conf.as_bytes());
    project.write("in.j", b"integer n");
    let run = project.run_as("clijasshelper", SCRIPT_ONLY).exits(0);
    match warning {
        "" => assert_eq!(run.text(), "Success!\n"),
        _ => _ = run.prints(&format!("warning: jasshelper.conf:{warning}")),
    }
}

#[test]
fn an_external_tool_is_reported_only_when_a_map_is_built() {
    let project = editor();
    project.write(
        "in.j",
        b"//! external ObjectMerger w3a AHbz A000\nnothing main() { }\nnothing config() { }",
    );
    assert_eq!(project.run_as("clijasshelper", SCRIPT_ONLY).exits(0).text(), "Success!\n");
    let run = project.run_as("clijasshelper", "common.j blizzard.j in.j a.w3x").exits(0);
    run.prints("warning[").prints("ObjectMerger");
}

#[rstest]
#[case("/scroptz=in.j", false)]
#[case("/nop /alf /scroptz=in.j", true)]
fn the_optimizer_reads_a_compiled_script(#[case] arguments: &str, #[case] keeps_unused: bool) {
    let project = editor();
    let script = "function Unused takes nothing returns nothing\nendfunction
function main takes nothing returns nothing
local timer clock = CreateTimer()\ncall Wait(clock, 2 * 3, true and true or false)\nendfunction\n";
    project.write("in.j", script.as_bytes());
    assert_eq!(project.run_as("adic/AdicHelper.exe", arguments).exits(0).text(), "Success!\n");
    let optimized = project.read("adic/optimized_war3map.j");
    assert!(optimized.contains(", 6, ") && !optimized.contains("null"), "{optimized}");
    assert_eq!(optimized.contains("Unused"), keeps_unused);
}

#[test]
fn an_optimized_script_keeps_the_record_of_its_map() {
    let project = editor();
    project.run("compile a.w3x -o b.w3x").exits(0);
    let script = script_in(&project.path("b.w3x"));
    project.write("in.j", script.as_bytes());
    project.run_as("AdicHelper.exe", "/scroptz=in.j").exits(0);
    let optimized = project.read("optimized_war3map.j");
    let record = &script[script.find("\n// For purview").unwrap()..];
    assert!(optimized.starts_with("// Compiled by purview.\n") && optimized.ends_with(record));
    assert!(!optimized.contains("function Cast"), "{optimized}");
}

#[test]
fn the_optimizer_says_when_it_cannot_record_the_editors_code() {
    let triggers = [Trigger::Text("Spell", "//! import \"absent.j\"")];
    let old = saved(Edition::FrozenThrone, &triggers, true);
    let project = with_map(&old);
    project.run_as("AdicHelper.exe", "/mapoptz=a.w3x").exits(0).prints("could not all be read");
    assert_eq!(fs::read(project.path("a.w3x.bak")).unwrap(), old);
    project.run("compile a.w3x -o b.w3x").exits(0).says("already compiled");
    project.run("compile a.w3x -o b.w3x --source-map b.map").exits(2).says("no source map");
}
