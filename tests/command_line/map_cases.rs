//! Each file in `map_cases/` is a map maker's work on a map, step by step. `tests/README.md` has
//! the format.

use std::fs;
use std::path::PathBuf;

use rstest::rstest;

use crate::map_maker::{Edition, Trigger, file_in, map, script_in, trigger_files};
use crate::project::{Project, Run};

const API: &str = "type agent extends handle
type trigger extends agent
type player extends agent
type force extends agent
type unit extends agent
type boolexpr extends agent
type conditionfunc extends boolexpr
native CreateTrigger takes nothing returns trigger
native TriggerAddAction takes trigger t, code action returns nothing
native TriggerAddCondition takes trigger t, boolexpr condition returns nothing
native TriggerEvaluate takes trigger t returns boolean
native TriggerExecute takes trigger t returns nothing
native Condition takes code c returns conditionfunc
native ExecuteFunc takes string name returns nothing
native I2S takes integer i returns string
native KillUnit takes unit u returns nothing
native Player takes integer number returns player
native CreateForce takes nothing returns force
native ForceAddPlayer takes force f, player p returns nothing
native ForForce takes force f, code action returns nothing
native BJDebugMsg takes string text returns nothing
native InitBlizzard takes nothing returns nothing
";
const CONFIG: &str = "function config takes nothing returns nothing\nendfunction\n";

/// A trigger's section: its kind, its name and its body.
type Section<'a> = (&'a str, &'a str, String);

#[rstest]
fn case(
    #[base_dir = "tests/command_line/map_cases"]
    #[files("*.txt")]
    path: PathBuf,
    #[values(Edition::FrozenThrone, Edition::Reforged)] edition: Edition,
) {
    let text = fs::read_to_string(path).unwrap().replace('\r', "");
    let project = Project::with(&[("common.j", API), ("purview.toml", "api = ['common.j']")]);
    let (mut triggers, mut checks) = (Vec::<Section>::new(), 0);
    for section in text.split("\n=== ").skip(1) {
        let (header, body) = section.split_once('\n').unwrap_or((section, ""));
        let ((verb, subject), body) = (header.split_once(' ').unwrap(), body.trim_end());
        let edition = if text.contains("Reign of Chaos") { Edition::ReignOfChaos } else { edition };
        let save = |script: String| {
            let mut files = trigger_files(edition, &Vec::from_iter(triggers.iter().map(trigger)));
            files.push(("war3map.j", script.into()));
            project.write(subject, &map(edition, &files));
        };
        match verb {
            "text" | "disabled" | "gui" => {
                let new = (verb, subject, body.replace('\n', "\r\n"));
                match triggers.iter_mut().find(|it| it.1 == subject) {
                    Some(old) => *old = new,
                    None => triggers.push(new),
                }
            }
            "saved" => save(editor_script(&triggers, body)),
            "built" => save(format!("{body}\n{CONFIG}")),
            "file" => project.write(subject, body.as_bytes()),
            "append" => {
                project.write(subject, format!("{}\n{body}\n", project.read(subject)).as_bytes())
            }
            "purview" => _ = body.lines().fold(project.run(subject).exits(0), expect),
            "fails" => {
                let before = files_of(&project);
                let run = body.lines().fold(project.run(subject), expect);
                assert!(matches!(run.status, Some(1 | 2)), "{header}");
                assert!(files_of(&project) == before, "`{header}` wrote something");
            }
            "plays" => {
                project.write("played.j", script_in(&project.path(subject)).as_bytes());
                assert_eq!(
                    project.run("run played.j").exits(0).text().trim_end(),
                    body,
                    "{header}"
                );
            }
            "texts" => {
                let texts = file_in(&project.path(subject), "war3map.wct").unwrap();
                let wanted = body.replace('\n', "\r\n") + "\0";
                assert!(String::from_utf8_lossy(&texts).contains(&wanted), "{header}");
            }
            "equals" => {
                let [one, other] = [subject, body].map(|it| fs::read(project.path(it)).unwrap());
                assert!(one == other, "{header}");
            }
            _ => panic!("no step is named `{verb}`"),
        }
        checks += usize::from(["fails", "plays"].contains(&verb));
    }
    assert!(checks > 0);
}

/// The run says `line`, or does not say what follows a `!`.
fn expect(run: Run, line: &str) -> Run {
    let (words, said) = (line.trim_start_matches('!'), run.text() + run.stderr.as_str());
    assert_eq!(said.contains(words), words == line, "`{line}` does not fit:\n{said}");
    run
}

fn files_of(project: &Project) -> Vec<(PathBuf, Option<Vec<u8>>)> {
    let entries = walkdir::WalkDir::new(project.path("")).sort_by_file_name().into_iter().flatten();
    entries.map(|it| (it.path().into(), fs::read(it.path()).ok())).collect()
}

fn trigger<'a>((kind, name, body): &'a Section) -> Trigger<'a> {
    match *kind {
        "text" => Trigger::Text(name, body),
        "disabled" => Trigger::Disabled(name, body),
        _ => Trigger::Actions(name, body),
    }
}

/// The script as the editor writes it, in which `units` is what creating the units prints. It
/// runs each GUI trigger at the start, and knows only their custom script.
fn editor_script(triggers: &[Section], units: &str) -> String {
    let function = |name: &str, body: &str| {
        format!(
            "//=======\r\nfunction {name} takes nothing returns nothing\r\n{body}\r\nendfunction\r\n"
        )
    };
    let [mut globals, mut code, mut calls, mut runs] = [const { String::new() }; 4];
    for (kind, name, body) in triggers.iter().filter(|it| it.0 != "disabled") {
        globals += &format!("trigger gg_trg_{name} = null\r\n");
        calls += &format!("call InitTrig_{name}(  )\r\n");
        if *kind == "text" {
            code += &format!("//=======\r\n// Trigger: {name}\r\n{body}");
            continue;
        }
        let setup = format!(
            "set gg_trg_{name} = CreateTrigger(  )\r\ncall TriggerAddAction( gg_trg_{name}, function Trig_{name}_Actions )"
        );
        code += &function(&format!("Trig_{name}_Actions"), &body.replace("CustomScriptCode ", ""));
        code += &function(&format!("InitTrig_{name}"), &setup);
        runs += &format!("call TriggerExecute( gg_trg_{name} )\r\n");
    }
    let main = [
        "CreateAllUnits",
        "InitBlizzard",
        "InitGlobals",
        "InitCustomTriggers",
        "RunInitializationTriggers",
    ];
    [
        format!("globals\r\ninteger udg_Gold = 0\r\n{globals}endglobals\r\n"),
        function("InitGlobals", "set udg_Gold = 100"),
        function("CreateAllUnits", &format!("call BJDebugMsg( \"{units}\" )")),
        format!("// The map's own.\r\n{code}"),
        function("InitCustomTriggers", &calls),
        function("RunInitializationTriggers", &runs),
        function("main", &main.map(|it| format!("call {it}(  )")).join("\r\n")),
        CONFIG.into(),
    ]
    .concat()
}
