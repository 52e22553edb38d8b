//! Compares what `purview` does with what a case expects.

use std::fs;
use std::path::Path;

use purview::SourceMap;
use serde_json::Value;

use crate::case::{Behavior, Binding, Case, ExpectedDiagnostic, OutputCheck, escape_bytes};
use crate::compiler::Compiler;
use crate::jass::{Outcome, Script};

type TestResult = Result<(), String>;

pub fn verify(path: &Path) -> TestResult {
    let case = Case::parse(&escape_bytes(&fs::read(path).map_err(|reason| reason.to_string())?))?;
    let name = path.file_name().expect("a case has a name").to_string_lossy();
    let compiler = Compiler { path, flags: &case.flags };
    let status = i32::from(case.expects_errors());

    let checked = compiler.call(&["check", "--format", "json"])?;
    diagnostics(&case, &name, &checked.list("diagnostics")?)?;
    checked.expect_status("check", status)?;

    if !case.bindings.is_empty() {
        let resolved = compiler.call(&["resolve", "--format", "json"])?;
        resolved.expect_status("resolve", 0)?;
        let uses = resolved.list("uses")?;
        require_none(case.bindings.iter().filter_map(|expected| binding(expected, &name, &uses)))?;
    }

    let compiled = compiler.call(&["compile"])?;
    compiled.expect_status("compile", status)?;
    if case.expects_errors() {
        return require_none(
            (!compiled.stdout.is_empty()).then(|| "a rejected program has output".into()),
        );
    }
    script(&case, &compiled.stdout).map_err(|reason| {
        format!("{reason}\n\nThe compiled script:\n{}", numbered(&compiled.stdout))
    })?;
    from_source(&case, &compiler)?;
    let optimized = with_flags(&case, &compiler, &["-O"])?;
    let text = escape_bytes(&optimized);
    require_none(case.optimized_checks.iter().filter_map(|wanted| check_output(wanted, &text)))
        .map_err(|reason| format!("with -O: {reason}\n\n{}", numbered(&optimized)))?;
    with_flags(&case, &compiler, &["--minify"])?;
    mapped(&compiler, &[], &compiled.stdout)?;
    let released = with_flags(&case, &compiler, &["-O", "--minify"])?;
    mapped(&compiler, &["-O", "--minify"], &released)?;
    through_vjass(&case, &compiler)
}

/// With these flags the script must be valid JASS2, and behave the same. Returns the script.
fn with_flags(case: &Case, compiler: &Compiler, flags: &[&str]) -> Result<Vec<u8>, String> {
    let compiled = compiler.call(&[&["compile"], flags].concat())?;
    let explain = |reason| format!("with {flags:?}: {reason}\n\n{}", numbered(&compiled.stdout));
    compiled.expect_status("compile", 0).map_err(explain)?;
    let script = Script::load(&compiled.stdout).map_err(explain)?;
    if let Some(expected) = &case.behavior {
        require_none(behavior(expected, &script.run().map_err(explain)?)).map_err(explain)?;
    }
    Ok(compiled.stdout)
}

/// A source map must leave `script` as it is, and lead from each of its lines into a source.
fn mapped(compiler: &Compiler, flags: &[&str], script: &[u8]) -> TestResult {
    let folder = tempfile::tempdir().map_err(|reason| reason.to_string())?;
    let path = folder.path().join("out.map");
    let compiled =
        compiler.call(&[&["compile", "--source-map", &path.to_string_lossy()], flags].concat())?;
    compiled.expect_status("compile --source-map", 0)?;
    // This refuses a place that is outside its source.
    let source_map = SourceMap::from_json(fs::read(path).map_err(|reason| reason.to_string())?)?;
    let text = escape_bytes(&compiled.stdout);
    let mut failures = Vec::new();
    // A case may print the time of its build.
    let without_digits =
        |script: &[u8]| Vec::from_iter(script.iter().copied().filter(|it| !it.is_ascii_digit()));
    if without_digits(script) != without_digits(&compiled.stdout) {
        failures.push("the source map changes the script".into());
    }
    for (number, line) in (1..).zip(text.lines()) {
        let found = source_map.line(number).ok_or(format!("line {number} is not mapped"))?;
        let has_code = !["", "globals", "endglobals"].contains(&line);
        let is_in_function = found.function.is_some_and(|it| it.script_line <= number);
        if has_code != (found.place.is_some() || found.generated.is_some())
            || (line == "endfunction" && !is_in_function)
        {
            failures.push(format!("line {number} leads to {:?}", found.place));
        }
    }
    require_none(failures)
        .map_err(|reason| format!("with {flags:?}: {reason}\n\n{}", numbered(&compiled.stdout)))
}

/// `purview run` must print what the compiled script does, and end a thread early if that does.
fn from_source(case: &Case, compiler: &Compiler) -> TestResult {
    let Some(expected) = &case.behavior else { return Ok(()) };
    let ran = compiler.call(&["run"])?;
    ran.expect_status("run", 0)?;
    let lines = ran.stdout.split_inclusive(|byte| *byte == b'\n');
    let thread_warnings = ran.stderr.lines().filter(|line| line.starts_with("warning[run/"));
    let outcome = Outcome {
        printed: lines.map(|line| line[..line.len() - 1].to_vec()).collect(),
        dead_threads: thread_warnings.take(1).map(Into::into).collect(),
        ..Outcome::default()
    };
    // Equal warnings are shown once, so the threads cannot be counted.
    let expected = Behavior {
        printed: expected.printed.clone(),
        dead_threads: expected.dead_threads.min(1),
        ..Behavior::default()
    };
    require_none(behavior(&expected, &outcome))
        .map_err(|reason| format!("from source: {reason}\n{}", ran.stderr))
}

/// The output of `--emit vjass`, when compiled again, must behave like the direct output.
fn through_vjass(case: &Case, compiler: &Compiler) -> TestResult {
    if case.behavior.is_none() && case.vjass_checks.is_empty() {
        return Ok(());
    }
    let vjass = compiler.call(&["compile", "--emit", "vjass"])?;
    vjass.expect_status("compile --emit vjass", case.has_no_vjass_form.into())?;
    if case.has_no_vjass_form {
        return require_none(
            (!vjass.stderr.contains("error[vjass/kept-code]")).then(|| vjass.stderr.clone()),
        );
    }
    let explain =
        |reason| format!("through vJass: {reason}\n\nThe vJass:\n{}", numbered(&vjass.stdout));
    vjass_text(case, &escape_bytes(&vjass.stdout)).map_err(explain)?;
    let Some(expected) = &case.behavior else { return Ok(()) };
    let folder = tempfile::tempdir().map_err(|reason| reason.to_string())?;
    let path = folder.path().join("kept.j");
    fs::write(&path, &vjass.stdout).map_err(|reason| reason.to_string())?;
    let case_folder = compiler.path.parent().expect("a case is in a folder").display();
    let mut flags: Vec<String> =
        case.flags.iter().filter(|flag| *flag == "--debug").cloned().collect();
    flags.push(format!("-I{case_folder}"));
    let run = || {
        let compiled = Compiler { path: &path, flags: &flags }.call(&["compile"])?;
        compiled.expect_status("compile", 0)?;
        require_none(behavior(expected, &Script::load(&compiled.stdout)?.run()?))
    };
    run().map_err(explain)
}

fn vjass_text(case: &Case, text: &str) -> TestResult {
    require_none(case.vjass_checks.iter().filter_map(|wanted| check_output(wanted, text)))
}

fn diagnostics(case: &Case, case_name: &str, found: &[Value]) -> TestResult {
    let same_place = |expected: &ExpectedDiagnostic, found: &Value| {
        is_in(found, expected.file.as_deref().unwrap_or(case_name))
            && found["line"] == expected.line
            && found["severity"] == *expected.severity
    };
    let missing = case.diagnostics.iter().filter(|expected| {
        !found.iter().any(|found| {
            let message = format!(
                "{} {} {}",
                found["rule"],
                found["message"],
                found["help"].as_str().unwrap_or_default()
            );
            same_place(expected, found) && expected.words.iter().all(|word| message.contains(word))
        })
    });
    let unexpected = found.iter().filter(|found| {
        // The warnings that every language has are tested with the spec.
        let rule = found["rule"].as_str().and_then(|it| it.strip_prefix("cjass/"));
        let is_lint = rule.is_some_and(|it| it.parse::<purview_core::policy::Lint>().is_ok());
        (found["severity"] == "error" || (case.forbids_warnings && !is_lint))
            && !case.diagnostics.iter().any(|expected| same_place(expected, found))
    });
    let missing = missing.map(|ExpectedDiagnostic { line, severity, words, .. }| {
        format!("line {line} lacks the {severity} {words:?}")
    });
    let unexpected = unexpected
        .map(|found| format!("line {} has an unexpected {}", found["line"], found["severity"]));
    require_none(missing.chain(unexpected)).map_err(|reason| {
        found
            .iter()
            .fold(format!("{reason}\n\nThe diagnostics:"), |text, one| format!("{text}\n{one}"))
    })
}

fn binding(expected: &Binding, case_name: &str, uses: &[Value]) -> Option<String> {
    let &Binding { line, column, declaration_line } = expected;
    // A macro or a module can put several uses at one place.
    let declarations: Vec<_> = uses
        .iter()
        .filter(|used| is_in(used, case_name) && used["line"] == line && used["column"] == column)
        .map(|used| &used["declaration"])
        .collect();
    let is_right = |found: &&Value| is_in(found, case_name) && found["line"] == declaration_line;
    (declarations.is_empty() || !declarations.iter().all(is_right)).then(|| {
        format!("{line}:{column} resolves to {declarations:?}, not to line {declaration_line}")
    })
}

fn is_in(place: &Value, file: &str) -> bool {
    place["file"].as_str().is_some_and(|found| Path::new(found).ends_with(file))
}

fn script(case: &Case, compiled: &[u8]) -> TestResult {
    let script =
        Script::load(compiled).map_err(|reason| format!("the output is not JASS2: {reason}"))?;
    let text = escape_bytes(compiled);
    let mut failures: Vec<_> =
        case.output_checks.iter().filter_map(|wanted| check_output(wanted, &text)).collect();
    if let Some(expected) = &case.behavior {
        failures.extend(behavior(expected, &script.run()?));
    }
    require_none(failures)
}

fn check_output(expected: &OutputCheck, script: &str) -> Option<String> {
    match expected {
        OutputCheck::Contains(text) => {
            (!script.contains(text)).then(|| format!("`{text}` is missing"))
        }
        OutputCheck::Count(count, text) => {
            let found = script.matches(text).count();
            (found != *count).then(|| format!("`{text}` occurs {found} times, not {count}"))
        }
        OutputCheck::Lines(lines) => {
            let found: Vec<_> = script.lines().map(str::trim).filter(|l| !l.is_empty()).collect();
            let is_present = found.windows(lines.len()).any(|window| window == lines);
            (!is_present).then(|| format!("these lines do not follow one another: {lines:#?}"))
        }
    }
}

fn behavior(expected: &Behavior, outcome: &Outcome) -> Vec<String> {
    let Outcome { dead_threads, leaks, groups_left, .. } = outcome;
    let printed: Vec<_> = outcome.printed.iter().map(|line| escape_bytes(line)).collect();
    let mut failures = Vec::new();
    if printed != expected.printed {
        failures.push(format!("printed  {printed:?}\nexpected {:?}", expected.printed));
    }
    if dead_threads.len() != expected.dead_threads {
        failures.push(format!("expected {} dead threads: {dead_threads:?}", expected.dead_threads));
    }
    if expected.forbids_leaks && !leaks.is_empty() {
        failures.push(format!("these locals still hold a handle: {leaks:?}"));
    }
    if expected.max_groups.is_some_and(|max| *groups_left > max) {
        failures.push(format!("{groups_left} groups are never destroyed"));
    }
    failures
}

fn require_none(failures: impl IntoIterator<Item = String>) -> TestResult {
    let failures = Vec::from_iter(failures);
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n")) }
}

fn numbered(script: &[u8]) -> String {
    (1..)
        .zip(escape_bytes(script).lines())
        .map(|(line, text)| format!("{line:4} {text}\n"))
        .collect()
}

mod tests {
    use rstest::rstest;
    use serde_json::json;

    use super::{Case, binding, diagnostics, script, vjass_text};

    const SCRIPT: &str = r#"function main takes nothing returns nothing
        local group g = CreateGroup()
        call BJDebugMsg("a")
        endfunction"#;

    fn case(source: &str) -> Case {
        Case::parse(source).expect("the case is well formed")
    }

    #[rstest]
    #[case("//= a\n//+ local group\n//- loop\n//* 1 call \n// most-groups: 1", true)]
    #[case("//> call BJDebugMsg(\"a\")\n//> endfunction", true)]
    #[case("//> local group g = CreateGroup()\n//> endfunction", false)]
    #[case("//= b", false)]
    #[case("//= a\n//= a", false)]
    #[case("//+ loop", false)]
    #[case("//- local group", false)]
    #[case("//* 2 call ", false)]
    #[case("//= a\n// no-leaks", false)]
    #[case("//= a\n// most-groups: 0", false)]
    #[case("//= a\n// dead-threads: 1", false)]
    fn verifies_a_script(#[case] source: &str, #[case] passes: bool) {
        assert_eq!(script(&case(source), SCRIPT.as_bytes()).is_ok(), passes);
    }

    #[rstest]
    #[case("//v+ local group\n//v- loop\n//v* 1 call ", true)]
    #[case("//v> call BJDebugMsg(\"a\")\n//v> endfunction", true)]
    #[case("//v> local group g = CreateGroup()\n//v> endfunction", false)]
    #[case("//v+ loop", false)]
    #[case("//v- local group", false)]
    fn verifies_vjass(#[case] source: &str, #[case] passes: bool) {
        assert_eq!(vjass_text(&case(source), SCRIPT).is_ok(), passes);
    }

    #[rstest]
    #[case("x //~ error: `x` lifetime", true)]
    #[case("x //~ error\ny //~ warning", true)]
    #[case("x //~ error: `y`", false)]
    #[case("x //~ error\ny //~ error", false)]
    #[case("x\ny //~ warning", false)]
    #[case("x //~ error\n// no-warnings", false)]
    #[case("//~ other.j:1 error", false)]
    fn verifies_diagnostics(#[case] source: &str, #[case] passes: bool) {
        let found = [(1, "error"), (2, "warning")].map(|(line, severity)| {
            json!({
                "file": "a.cj", "line": line, "severity": severity,
                "rule": "lifetime", "message": "`x`",
            })
        });
        assert_eq!(diagnostics(&case(source), "a.cj", &found).is_ok(), passes);
    }

    #[rstest]
    #[case("f(x)\n//^ defined: 5", true)]
    #[case("f(x)\n//^ defined: 6", false)]
    #[case("f(x)\n// ^ defined: 5", false)]
    fn verifies_a_binding(#[case] source: &str, #[case] passes: bool) {
        let declaration = json!({"file": "a.cj", "line": 5});
        let uses = [json!({"file": "a.cj", "line": 1, "column": 3, "declaration": declaration})];
        assert_eq!(binding(&case(source).bindings[0], "a.cj", &uses).is_none(), passes);
    }
}
