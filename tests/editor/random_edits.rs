//! After random edits, the analysis that takes over functions must equal a full one.
//!
//! `EDIT_ROUNDS` multiplies the number of edits.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use purview::editor::{Position, Workspace};
use purview::{Options, SourceFile};
use rstest::rstest;
use walkdir::WalkDir;

/// Lines that change what a function means to others, or where it ends.
const LINES: [&str; 26] = [
    "call TriggerSleepAction(1)",
    "call KillUnit(null)",
    "call CreateGroup()",
    "call DestroyGroup(GetLastCreatedGroup())",
    "call ExecuteFunc(\"missing\")",
    "call ExecuteFunc(I2S(1))",
    "call Player(99)",
    "if GetLocalPlayer() == Player(0) then\nreturn\nendif",
    "return",
    "local integer spare",
    "local unit held = CreateUnit(null, 0, 0, 0, 0)",
    "integer Spells__count = 0",
    "static integer calls = 0",
    "code later = lambda nothing() { DoNothing() }",
    "debug call BJDebugMsg(I2S(spare))",
    "static if DEBUG_MODE then\ncall BJDebugMsg(I2S(spare))\nendif",
    "globals\ninteger added\nendglobals",
    "define spare = 1",
    "if true then",
    "endfunction",
    "}",
    "\"",
    "/*",
    "// a comment",
    "//# +nosemanticerror",
    "// purview: allow(unused-variable)",
];

#[derive(Default)]
struct Counts {
    edits: usize,
    reusing: usize,
    /// Those that also left no error, so that the warnings were computed.
    reusing_and_clean: usize,
}

fn edit(rng: &mut Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.split('\n').map(Into::into).collect();
    let indented: Vec<usize> =
        (0..lines.len()).filter(|it| lines[*it].starts_with("    ")).collect();
    let mut line = || rng.choice(&indented).copied().unwrap_or(0);
    let (at, other) = (line(), line());
    let at = if rng.u8(..10) == 0 { rng.usize(..lines.len()) } else { at };
    let is_separator = |it: char| !it.is_alphanumeric() && it != '_';
    match rng.u8(..8) {
        0 | 1 => lines[at].clear(),
        2 => lines.insert(at, lines[other].clone()),
        3..=5 => lines.insert(at, LINES[rng.usize(..LINES.len())].into()),
        6 => {
            let mut word = |line: &str| {
                let words = Vec::from_iter(line.split(is_separator).filter(|it| !it.is_empty()));
                rng.choice(words).unwrap_or("x").to_owned()
            };
            lines[at] = lines[at].replacen(&word(&lines[at]), &word(&lines[other]), 1);
        }
        _ => {
            let column = lines[at].floor_char_boundary(rng.usize(..=lines[at].len()));
            lines[at].insert(column, ['x', ' ', '(', '.'][rng.usize(..4)]);
        }
    }
    lines.join("\n")
}

/// All that an editor shows, and its answers about one place.
fn answers(workspace: &Workspace, files: &[SourceFile], position: Position) -> Vec<String> {
    let about = |file: &SourceFile| {
        let completions = workspace.completions(&file.name, position);
        [
            format!("{:?}", workspace.highlights(&file.name)),
            format!("{:?}", workspace.outline(&file.name)),
            format!("{:?}", workspace.references(&file.name, position)),
            format!("{:?}", workspace.explain(&file.name, position)),
            format!("{completions:?}"),
        ]
    };
    let findings = workspace.findings().map(|it| format!("{it:?}"));
    findings.chain(files.iter().flat_map(about)).collect()
}

/// The first file is the main one.
fn check(mut files: Vec<SourceFile>, options: &Options, edits: usize, counts: &mut Counts) {
    let rounds = std::env::var("EDIT_ROUNDS").map_or(1, |it| it.parse().expect("a number"));
    let mut rng = Rng::with_seed(files[0].bytes.len() as u64);
    let (mut workspace, original, mut last_clean) = (None, files.clone(), files.clone());
    for step in 0..=edits * rounds {
        let mut analyze = || {
            Workspace::after_edit(workspace.take(), files[0].clone(), &mut files.clone(), options)
        };
        let edited = analyze().or_else(analyze).expect("a fresh start works");
        let full = Workspace::new(files[0].clone(), &mut files.clone(), options);
        let position = Position { line: rng.u32(..40), character: rng.u32(4..24) };
        let [found, expected] = [&edited, &full].map(|it| answers(it, &files, position));
        if let Some(at) =
            (0..found.len().max(expected.len())).find(|it| found.get(*it) != expected.get(*it))
        {
            let texts = files
                .iter()
                .map(|it| format!("{}:\n{}", it.name, String::from_utf8_lossy(&it.bytes)));
            let (texts, found, expected) =
                (String::from_iter(texts), found.get(at), expected.get(at));
            panic!("after edit {step}, of\n{texts}\nfound {found:?}\nand not {expected:?}");
        }
        counts.edits += 1;
        counts.reusing += usize::from(edited.reused_functions() > 0);
        counts.reusing_and_clean +=
            usize::from(edited.reused_functions() > 0 && full.can_compile());
        workspace = Some(edited);
        if full.can_compile() {
            last_clean = files.clone();
        }
        match rng.u8(..40) {
            0 => files = original.clone(),
            1..30 if !full.can_compile() => files = last_clean.clone(),
            _ => {
                let index = rng.usize(..files.len());
                let text = String::from_utf8_lossy(&files[index].bytes).into_owned();
                files[index].bytes = edit(&mut rng, &text).into();
            }
        }
    }
}

fn read(path: &Path) -> SourceFile {
    let name = path.file_name().expect("a file").to_string_lossy();
    SourceFile::new(name, fs::read(path).expect("a readable file"))
}

fn programs(folder: &str) -> impl Iterator<Item = PathBuf> {
    let all =
        WalkDir::new(folder).sort_by_file_name().into_iter().flatten().map(|it| it.into_path());
    all.filter(|it| it.extension().is_some_and(|it| it == "cj"))
}

fn assert_often_reused(Counts { edits, reusing, reusing_and_clean }: Counts) {
    assert!(3 * reusing > edits, "{reusing} of {edits}");
    assert!(8 * reusing_and_clean > edits, "{reusing_and_clean} of {edits}");
}

const PROJECT: &str = "tests/editor/project";

fn project() -> Vec<SourceFile> {
    ["main.j", "spells.j", "lists.j"].map(|it| read(&Path::new(PROJECT).join(it))).into()
}

#[rstest]
#[case::a_statement("set score = 0", "set score = 1", false)]
#[case::a_global("set score = 0", "globals\ninteger added\nendglobals", true)]
#[case::a_generated_name("set score = 0", "local integer Spells__count = 0", true)]
#[case::a_method_that_cannot_move("return .speed * 2", "return CountHits(1)", true)]
#[case::a_word_that_a_macro_may_use("BJDebugMsg(I2S(total))", "BJDebugMsg(I2S(unused))", true)]
fn an_edit_that_reaches_other_functions_starts_over(
    #[case] old: &str,
    #[case] new: &str,
    #[case] starts_over: bool,
) {
    let analyze = |earlier, files: Vec<SourceFile>| {
        Workspace::after_edit(earlier, files[0].clone(), &mut files.clone(), &Options::default())
    };
    let edit = |it: SourceFile| {
        SourceFile::new(&it.name, String::from_utf8_lossy(&it.bytes).replace(old, new))
    };
    let edited = analyze(analyze(None, project()), project().into_iter().map(edit).collect());
    assert_eq!(edited.map(|it| it.reused_functions() > 0), (!starts_over).then_some(true));
}

#[test]
fn a_project_whose_functions_depend_on_each_other() {
    let (mut with_api, mut counts) = (Options::default(), Counts::default());
    with_api.api = vec![read(&Path::new(PROJECT).join("common.j"))];
    with_api.debug = true;
    for options in [Options::default(), with_api] {
        check(project(), &options, 250, &mut counts);
    }
    assert_often_reused(counts);
}

#[test]
fn the_programs_of_the_warnings() {
    let mut counts = Counts::default();
    for path in programs("tests/scoping/cases/warnings") {
        check(vec![read(&path)], &Options::default(), 20, &mut counts);
    }
    assert_often_reused(counts);
}

#[test]
fn the_programs_of_the_compiler() {
    let mut counts = Counts::default();
    for path in programs("tests/cases") {
        check(vec![read(&path)], &Options::default(), 2, &mut counts);
    }
    assert!(counts.reusing > 100, "{}", counts.reusing);
}
