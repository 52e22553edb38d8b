//! Running cJass: its limits, its threads, its trace and `--api`.

use rstest::rstest;

use crate::project::Project;

#[rstest]
#[case("nothing main() { loop { } }", "still running")]
#[case("nothing main() { main() }", "calls nest")]
#[case("nothing main() { ExecuteFunc(\"main\") }", "calls nest")]
#[case("nothing main() { string s = \"a\"; loop { s += s } }", "memory")]
#[case("nothing main() { ExecuteFunc(\"Absent\") }", "no function `Absent`")]
#[case("nothing main() { integer i = 0x80000000 / -1 }", "crashes the game")]
#[case("nothing Helper() { }", "no function `main`")]
fn a_run_ends_with_an_error(#[case] source: &str, #[case] words: &str) {
    let project = Project::with(&[("a.cj", source)]);
    project.run("run a.cj --max-steps 100000").exits(1).says(words).says("a.cj:1:");
}

#[rstest]
#[case("", "24 27 32768\ncell\nplayer\nnull\n", 0)]
#[case("--api new.j", "24 27 32768\ncell\nplayer\nnull\n", 0)]
#[case("--api old.j", "12 15 8192\n", 1)]
fn a_run_follows_the_patch_of_the_api(#[case] api: &str, #[case] text: &str, #[case] status: i32) {
    let old = "type player extends handle
globals
integer bj_MAX_PLAYERS
integer PLAYER_NEUTRAL_PASSIVE
integer JASS_MAX_ARRAY_SIZE
endglobals
native Player takes integer n returns player
native I2S takes integer n returns string
native ExecuteFunc takes string name returns nothing
native BJDebugMsg takes string text returns nothing\n";
    let new = format!("{old}native GetBJMaxPlayers takes nothing returns integer\n");
    let source = r#"integer array cells
nothing Store() { cells[8192] = 1; BJDebugMsg("cell") }
nothing main() {
    BJDebugMsg(I2S(bj_MAX_PLAYERS) + " " + I2S(PLAYER_NEUTRAL_PASSIVE) + " " + I2S(JASS_MAX_ARRAY_SIZE))
    ExecuteFunc("Store")
    if Player(16) != null { BJDebugMsg("player") }
    if Player(28) == null and Player(-1) == null { BJDebugMsg("null") }
}"#;
    let project = Project::with(&[("a.cj", source), ("old.j", old), ("new.j", &new)]);
    let run = project.run(format!("run a.cj {api}").trim_end()).exits(status);
    assert_eq!(run.text(), text);
    assert_eq!(run.stderr.contains("no player 16, which crashes the game"), status == 1);
}

#[test]
fn a_warning_about_the_code_of_the_api_is_at_the_call_that_led_there() {
    let api = "type timer extends handle
native CreateTimer takes nothing returns timer
native TimerStart takes timer t, real seconds, boolean repeats, code action returns nothing
native PlayTune takes nothing returns nothing
function Repeat takes nothing returns nothing
    call TimerStart(CreateTimer(), 1, true, null)
endfunction
function Play takes nothing returns nothing
    call PlayTune()
endfunction";
    let project =
        Project::with(&[("a.cj", "nothing Test() {\nRepeat()\nPlay()\n}"), ("api.j", api)]);
    let run = project.run("run a.cj --api api.j --entry Test --stub-natives").exits(0);
    run.says("still running\n --> a.cj:2:").says("`PlayTune`\n --> a.cj:3:");
}

#[test]
fn natives_are_stubbed_in_a_run_of_main_too() {
    let api = "native PlayTune takes nothing returns nothing";
    let project = Project::with(&[("a.cj", "nothing main() { PlayTune() }"), ("api.j", api)]);
    project.run("run a.cj --api api.j --entry main").exits(1);
    project.run("run a.cj --api api.j --entry main --stub-natives").exits(0).says("did nothing");
}

#[test]
fn a_missing_main_is_reported_in_the_program() {
    Project::with(&[("a.cj", "integer gold = 0")]).run("run a.cj").exits(1).says("a.cj:1:");
}

#[test]
fn function_interfaces_of_one_signature_compile_to_linear_size() {
    let size = |count: usize| {
        let source = String::from_iter((0..count).map(|n| {
            format!("function interface I{n} takes nothing returns nothing\nnothing F{n}() {{ I{n} it = F{n}; it.evaluate() }}\n")
        }));
        let project = Project::with(&[("a.cj", &format!("{source}nothing main() {{ }}"))]);
        project.run("compile a.cj").exits(0).stdout.len()
    };
    assert!(size(400) < size(100) * 5);
}

#[test]
fn a_dead_thread_is_a_warning() {
    let source = "integer n\nnothing main() { n++ }";
    Project::with(&[("a.cj", source)]).run("run a.cj").exits(0).says("warning[run/unset]");
}

#[test]
fn the_trace_has_the_names_of_the_source() {
    let source = "struct S { static integer made = 0\n integer x }
nothing main() { S s = S.create(); vblock { static integer n = 1; integer k = n++ } }";
    let run = Project::with(&[("a.cj", source)]).run("run a.cj --trace --format json");
    let json = run.exits(0).json();
    let mut names: Vec<_> = json["trace"]
        .as_array()
        .expect("a list")
        .iter()
        .filter_map(|it| it["name"].as_str())
        .collect();
    names.sort_unstable();
    names.dedup();
    assert_eq!(names, ["S.made", "k", "main", "n", "s"]);
}

#[rstest]
#[case::utf8(|text: &str| text.into())]
#[case::utf16(|text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn the_functions_of_the_api_run(#[case] save: fn(&str) -> Vec<u8>) {
    let api = "native I2S takes integer i returns string
native BJDebugMsg takes string s returns nothing
native MapSize takes nothing returns integer
globals
    integer bj_base = 40
    integer bj_size = MapSize()
endglobals
function AddBase takes integer n returns integer
    return n + bj_base
endfunction
function Size takes nothing returns integer
    return bj_size
endfunction";
    let source = "nothing main() {\n BJDebugMsg(I2S(AddBase(2)))\n Size()\n}";
    let project = Project::with(&[("a.cj", source), ("types.j", "type agent extends handle")]);
    project.write("api.j", &save(api));
    project
        .run("run a.cj --api types.j --api api.j")
        .exits(1)
        .prints("42")
        .says("`bj_size`")
        .says("a.cj:3:");
}
