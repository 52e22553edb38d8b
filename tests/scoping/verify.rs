//! Compares what the library does with what a program expects.

use purview::{
    BindingKind, Diagnostic, Emit, Language, Level, Options, Policy, Resolution, Run, SourceFile,
    Use,
};
use purview_core::policy::Lint;
use strum::IntoEnumIterator;

use crate::expectation::{Binding, Expectations, ExpectedDiagnostic};
use crate::fixes;

pub struct Verified {
    pub expectations: Expectations,
    pub resolution: Resolution,
}

/// Which of the warnings that every policy has are on for a program.
#[derive(Clone, Copy)]
pub enum Lints {
    None,
    Only(Lint),
    Defaults,
}

pub fn verify(
    language: Language,
    lints: Lints,
    main: &SourceFile,
    parts: &[SourceFile],
) -> Result<Verified, String> {
    let expectations = Expectations::parse(language, &String::from_utf8_lossy(&main.bytes));
    if expectations.is_empty() {
        return Err("the program expects nothing".into());
    }
    let mut options = Options::default();
    (options.language, options.most_steps) = (Some(language), 200_000);
    let mut emit = Emit::Jass;
    for flag in &expectations.flags {
        match (flag.as_str(), flag.strip_prefix("-D")) {
            ("--auto-flush", _) => options.auto_flush = true,
            ("--debug", _) => options.debug = true,
            ("--minify", _) => options.minify = true,
            ("--emit=vjass", _) => emit = Emit::Vjass,
            (name, None) if name.starts_with("--policy=") => {
                options.policy =
                    Some(Policy::built_in(&name["--policy=".len()..]).ok_or("unknown policy")?);
            }
            (name, None) if let Some(name) = name.strip_prefix("--api=") => {
                options.api.extend(parts.iter().filter(|it| it.name == name).cloned())
            }
            (_, Some(define)) => options.defines.push(define.into()),
            _ => return Err(format!("`{flag}` is not a known flag")),
        }
    }
    // Whatever a program is about, the fixes for its default warnings must not break it.
    let fix_failure = fixes::verify(main, parts, &options, &expectations.fixed).err();
    let level = |lint| match lints {
        Lints::Defaults => None,
        Lints::Only(only) if only == lint => Some(Level::Warning),
        _ => Some(Level::Off),
    };
    options.levels.extend(Lint::iter().filter_map(|it| Some((it.to_string(), level(it)?))));
    let resolution = purview::resolve(main.clone(), &mut parts.to_vec(), &options);
    let compile = || purview::compile(main.clone(), &mut parts.to_vec(), &options, emit);
    // Some diagnostics arise only when vJass is written, or a script is minified.
    let kept = (matches!(emit, Emit::Vjass) || options.minify).then(|| compile().report);
    let report = kept.as_ref().unwrap_or(&resolution.report);
    let mut failures =
        diagnostics(&expectations.diagnostics, &main.name, report.diagnostics().collect());
    failures.extend(fix_failure);
    let helps: Vec<String> = report.diagnostics().filter_map(|it| it.help).collect();
    let missing_helps =
        expectations.helps.iter().filter(|it| !helps.iter().any(|all| all.contains(*it)));
    failures.extend(missing_helps.map(|it| format!("no help says `{it}`")));
    failures.extend(bindings(&expectations.bindings, &main.name, &resolution.uses));
    if !expectations.emitted.is_empty() {
        let script = compile().script;
        let script = String::from_utf8_lossy(script.as_deref().unwrap_or_default());
        let missing =
            expectations.emitted.iter().filter(|it| !script.lines().any(|line| line.trim() == *it));
        failures.extend(missing.map(|line| format!("`{line}` is not a line of:\n{script}")));
    }
    if expectations.is_run() {
        failures.extend(behavior(
            &expectations,
            &purview::run(main.clone(), &mut parts.to_vec(), &options),
        ));
    }
    if failures.is_empty() {
        return Ok(Verified { expectations, resolution });
    }
    Err(format!("{}\n{}", failures.join("\n"), resolution.report.render(false)))
}

fn behavior(expected: &Expectations, run: &Run) -> Option<String> {
    let output = String::from_utf8_lossy(&run.output);
    let printed: Vec<&str> = output.lines().map(str::trim).collect();
    let stop = run.report.diagnostics().find(|it| it.rule.starts_with("run/"));
    let stops_right = match (&expected.stop, stop) {
        (Some((line, words)), Some(stop)) => {
            let message = format!("{} {}", stop.rule, stop.message);
            stop.place.line == *line && words.iter().all(|word| message.contains(word))
        }
        (expected, stop) => expected.is_none() && stop.is_none(),
    };
    (printed != expected.printed || !stops_right).then(|| {
        let Expectations { printed: wanted, stop, .. } = expected;
        format!(
            "it prints {printed:?}; expected {wanted:?} and the stop {stop:?}\n{}",
            run.report.render(false)
        )
    })
}

fn diagnostics(expected: &[ExpectedDiagnostic], main: &str, found: Vec<Diagnostic>) -> Vec<String> {
    let is_at = |expected: &ExpectedDiagnostic, found: &Diagnostic| {
        found.place.file == expected.file.as_deref().unwrap_or(main)
            && (found.place.line, found.severity) == (expected.line, expected.severity)
    };
    let is_met = |expected: &ExpectedDiagnostic| {
        found.iter().any(|found| {
            is_at(expected, found)
                && found.rule.split_once('/').is_some_and(|(_, rule)| rule == expected.rule)
                && expected.words.iter().all(|word| found.message.contains(word))
        })
    };
    let missing = expected.iter().filter(|it| !is_met(it)).map(|it| {
        format!("line {} lacks the {} `{}` {:?}", it.line, it.severity, it.rule, it.words)
    });
    let unexpected = found.iter().filter(|found| !expected.iter().any(|it| is_at(it, found)));
    missing
        .chain(
            unexpected
                .map(|it| format!("line {} has an unexpected {}", it.place.line, it.severity)),
        )
        .collect()
}

fn bindings(expected: &[Binding], main: &str, uses: &[Use]) -> Vec<String> {
    let mut failures = Vec::new();
    for first in expected {
        let is_same = |it: &&Binding| (it.line, &it.name) == (first.line, &first.name);
        let targets: Vec<&str> = expected.iter().filter(is_same).map(|it| &*it.target).collect();
        let is_match = |it: &&Use| {
            it.place.file == main && it.place.line == first.line && it.name == first.name
        };
        let found: Vec<Vec<String>> =
            uses.iter().filter(is_match).map(|it| descriptions(it, main)).collect();
        let is_counted = !found.is_empty() && (targets.len() == 1 || targets.len() == found.len());
        let mut pairs = found.iter().zip(targets.iter().cycle());
        if !is_counted || !pairs.all(|(found, target)| found.iter().any(|it| it == target)) {
            let found: Vec<_> = found.iter().filter_map(|it| it.last()).collect();
            failures.push(format!(
                "line {}: `{}` means {found:?}, not {targets:?}",
                first.line, first.name
            ));
        }
    }
    failures.dedup();
    failures
}

/// Each way in which an expectation may name the meaning of `found`.
fn descriptions(found: &Use, main: &str) -> Vec<String> {
    match (&found.declaration, found.kind) {
        (Some(place), _) if place.file == main => {
            vec![format!("line {}", place.line), format!("line {}:{}", place.line, place.column)]
        }
        (Some(place), _) => vec![format!("{}:{}", place.file, place.line)],
        (None, BindingKind::ImplicitGlobal) => vec!["global".into()],
        (None, kind) => vec![kind.to_string()],
    }
}

#[rstest::rstest]
#[case("integer a\nnothing f() { a = a } // a -> line 1", true)]
#[case("integer a\nnothing f() { a = a } // a -> line 1 | a -> line 1:9", true)]
#[case("integer a\nnothing f() { a = a } // a -> line 1 | a -> line 2", false)]
#[case("integer a\nnothing f() { a = 1 } // a -> line 1 | a -> line 1", false)]
#[case("integer a\nnothing f() { a = 1 } // b -> line 1", false)]
#[case("nothing f() { a = 1 } // error: unknown-name `a`", true)]
#[case("nothing f() { a = 1 }\n// line 1: error: unknown-name", true)]
#[case("nothing f() { a = 1 } // error: unknown-name `b`", false)]
#[case("nothing f() { a = 1 } // error: syntax", false)]
#[case("nothing f() { a = 1 } // a -> unresolved", false)]
#[case("nothing main() { } // emits: endfunction", true)]
#[case("nothing main() { } // emits: endloop", false)]
#[case("nothing main() { }", false)]
#[case("nothing f() { a = 1 } // error: unknown-name | help: none such", false)]
#[case("nothing f() { integer a, b; b = b } // b -> line 1 | fixed: integer c", false)]
#[case("nothing main() { BJDebugMsg(\"a\") } // prints: a", true)]
#[case("nothing main() { BJDebugMsg(\"a\") } // prints: b", false)]
#[case("nothing main() { main() } // stops: limit", true)]
#[case("nothing main() { } // stops: limit", false)]
fn verification_can_fail(#[case] source: &str, #[case] passes: bool) {
    assert_eq!(
        verify(Language::Cjass, Lints::None, &SourceFile::new("a.cj", source), &[]).is_ok(),
        passes
    );
}
