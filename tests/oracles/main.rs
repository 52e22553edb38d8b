//! The policies of familiar languages predict what the real languages do with random programs.
//!
//! It needs `lua5.4`, `python3`, `node` and `gcc`, and fails if one is missing.

#[path = "../sketches/generator.rs"]
mod generator;

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use purview_backends::dialect;
use purview_core::evaluate::RuntimeErrorKind;
use purview_core::policy::Policy;
use purview_frontend::sketch::{NOTHING, Sketch};
use purview_spec::policies;
use rayon::prelude::*;
use rstest::rstest;

use self::generator::Generator;

const PROGRAMS: usize = 1000;
/// Random programs often fail. This limit keeps the majority for programs that succeed.
const MAX_OF_EACH_FAILURE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Termination {
    Normal,
    /// The program does not start.
    Rejected,
    /// The program stops at a variable that has no value, or does not exist.
    Unset,
}

#[derive(Debug, PartialEq)]
struct Behavior {
    output: String,
    termination: Termination,
}

struct Program {
    source: String,
    sketch: Sketch,
    predicted: Behavior,
}

#[rstest]
fn the_real_language_agrees(
    #[values("lua", "python", "javascript", "javascript-var", "c")] language: &'static str,
) {
    let programs = predictions(language);
    // The programs must be able to tell the policy from any other.
    for other in policies::all().iter().filter(|it| it.name != language) {
        let differs =
            |it: &Program| predict(&it.sketch, other).is_some_and(|other| other != it.predicted);
        assert!(programs.iter().any(differs), "`{}` predicts the same", other.name);
    }
    let disagreement = |Program { source, predicted, .. }: &Program| {
        let real = run(language, source);
        (real != *predicted)
            .then(|| format!("{source}\npredicted {predicted:?}\nbut saw   {real:?}"))
    };
    let mut failures: Vec<String> = programs.par_iter().filter_map(disagreement).collect();
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{} programs disagree, such as:\n{}", failures.len(), failures[0]);
}

#[rstest]
fn the_examples_of_diff_are_true(
    #[values("lua", "javascript")] first: &str,
    #[values("python", "javascript-var", "c")] second: &str,
) {
    let [first, second] =
        [first, second].map(|name| purview::Policy::built_in(name).expect("it is built in"));
    let examples =
        purview::diff(&first, &second).differences.into_iter().flat_map(|it| it.example).flatten();
    let mut count = 0;
    for example in examples {
        let termination = match &example.error {
            None => Termination::Normal,
            Some(error) if error.is_at_run_time => Termination::Unset,
            Some(_) => Termination::Rejected,
        };
        let Some(language) =
            example.language.filter(|it| it != "c" || termination != Termination::Unset)
        else {
            continue;
        };
        assert_eq!(
            run(&language, &example.source),
            Behavior { output: example.output, termination },
            "{}",
            example.source
        );
        count += 1;
    }
    assert!(count >= 6);
}

/// Generates distinct programs, each with the behavior that purview predicts.
fn predictions(language: &'static str) -> Vec<Program> {
    let policy = policies::named(language).expect("the language has a policy");
    let (mut generator, mut seen, mut counts) =
        (Generator::new(language, 7), HashSet::new(), BTreeMap::new());
    let mut programs = Vec::new();
    while programs.len() < PROGRAMS {
        let program = generator.program();
        let Some(listing) = dialect::print(language, &program) else { continue };
        let sketch = Sketch::new(&program);
        let Some(predicted) = predict(&sketch, policy) else { continue };
        let count: &mut usize = counts.entry(predicted.termination).or_default();
        let is_wanted = match predicted.termination {
            Termination::Normal => predicted.output.lines().count() > 1,
            // What C does with an uninitialized variable is undefined, so there is nothing to
            // compare.
            Termination::Unset if language == "c" => false,
            Termination::Unset | Termination::Rejected => *count < MAX_OF_EACH_FAILURE,
        };
        if is_wanted && seen.insert(listing.text.clone()) {
            *count += 1;
            programs.push(Program { source: listing.text, sketch, predicted });
        }
    }
    println!("{language}: {counts:?}");
    programs
}

/// `None` for a program that runs too long.
fn predict(sketch: &Sketch, policy: &Policy) -> Option<Behavior> {
    let outcome = Sketch::run(&sketch.analyze(policy));
    let termination = match outcome.as_ref().map(|it| it.error.as_ref().map(|error| error.kind)) {
        None => Termination::Rejected,
        Some(None) => Termination::Normal,
        Some(Some(RuntimeErrorKind::Unset)) => Termination::Unset,
        Some(Some(RuntimeErrorKind::Limit)) => return None,
        Some(Some(other)) => panic!("a sketch has the fault `{other}`:\n{}", sketch.listing.text),
    };
    Some(Behavior { output: outcome.map(|it| it.output).unwrap_or_default(), termination })
}

fn run(language: &str, source: &str) -> Behavior {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (file, command): (&str, &[&str]) = match language {
        "lua" => ("a.lua", &["lua5.4", "a.lua"]),
        "python" => ("a.py", &["python3", "-S", "a.py"]),
        "c" => ("a.c", &["gcc", "-std=c17", "-pedantic-errors", "-pipe", "a.c", "-o", "a"]),
        _ => ("a.js", &["node", "a.js"]),
    };
    fs::write(folder.path().join(file), source).expect("the folder is writable");
    let mut done = call(folder.path(), command);
    if language == "c" && done.status.success() {
        done = call(folder.path(), &[&folder.path().join("a").to_string_lossy()]);
    }
    let stderr = String::from_utf8_lossy(&done.stderr);
    let stderr_has = |words: &[&str]| words.iter().any(|it| stderr.contains(it));
    let termination = match done.status.success() {
        true => Termination::Normal,
        false if stderr_has(&["UnboundLocalError", "NameError", "ReferenceError"]) => {
            Termination::Unset
        }
        false
            if stderr_has(&[
                "has already been declared",
                "undeclared",
                "redefinition",
                "duplicate label",
                "used but not defined",
                "redeclar",
                "static declaration of",
            ]) =>
        {
            Termination::Rejected
        }
        false => {
            panic!("`{}` failed for a reason other than scope:\n{stderr}\n{source}", command[0])
        }
    };
    let output =
        String::from_utf8_lossy(&done.stdout).replace("nil", NOTHING).replace("undefined", NOTHING);
    Behavior { output, termination }
}

fn call(folder: &Path, command: &[&str]) -> Output {
    let output = Command::new(command[0])
        .args(&command[1..])
        .current_dir(folder)
        .env("NO_COLOR", "1")
        .output();
    output.unwrap_or_else(|error| panic!("`{}` is needed, and does not start: {error}", command[0]))
}
