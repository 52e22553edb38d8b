//! Random programs, each run from source and compiled with every set of flags.

mod blocks;
mod builds;
mod calls;
mod rng;
mod structs;

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::thread;

use builds::{Flag, flag_sets};
use structs::{Feature, Sample};
use strum::IntoEnumIterator;

const BLOCK_SEEDS: u64 = 60;
const CALL_SEEDS: u64 = 40;
const STRUCT_SEEDS: u64 = 40;

/// Notations that the printer chooses. The evaluator cannot record them, so the source is searched.
const NOTATIONS: &[&str] = &[
    "lambda ",
    "endstruct",
    "endmethod",
    "operator [](",
    " .b",
    "this.",
    "thistype.",
    "super.",
    ".evaluate(",
    ".execute(",
    " requires ",
    "scope ",
    "public struct ",
    "struct A_b",
    "struct Tier_I",
];

#[test]
fn blocks_mean_the_same_from_source_and_compiled() {
    let verify = |seed| {
        let source = blocks::program(seed);
        leaks_unless_flushed(&source).map_err(|reason| format!("seed {seed}: {reason}\n\n{source}"))
    };
    let leaked: Result<Vec<bool>, String> =
        in_parallel(seeds(BLOCK_SEEDS), verify).into_iter().collect();
    let leaked = leaked.unwrap_or_else(|failure| panic!("{failure}"));
    let leaking = leaked.iter().filter(|it| **it).count();
    assert!(leaking * 2 > leaked.len(), "only {leaking} programs give `--auto-flush` work to do");
}

#[test]
fn inlining_keeps_the_order_of_effects_and_failures() {
    let verify = |seed| {
        let source = calls::program(seed);
        dead_threads_and_calls(&source).map_err(|reason| {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("calls-{seed}.j"));
            fs::write(&path, source).expect("the folder is writable");
            format!("{}: {reason}", path.display())
        })
    };
    let results: Result<Vec<_>, _> = in_parallel(seeds(CALL_SEEDS), verify).into_iter().collect();
    let results = results.unwrap_or_else(|failure| panic!("{failure}"));
    let dead_threads: usize = results.iter().map(|it| it.0).sum();
    assert!(dead_threads * 2 >= results.len(), "only {dead_threads} threads end early");
    let [plain, inlined, optimized] =
        [0, 1, 2].map(|at| results.iter().map(|it| it.1[at]).sum::<usize>());
    assert!(
        inlined * 10 < plain * 9 && optimized * 2 < plain,
        "{plain}, {inlined} and {optimized} calls"
    );
}

#[test]
fn structs_print_what_their_model_does() {
    let results = in_parallel(seeds(STRUCT_SEEDS), |seed| {
        let sample = structs::sample(seed);
        prints_what_is_expected(&sample)
            .map_err(|reason| format!("{}: {reason}", save_as_case(seed, &sample).display()))
    });
    let failures = Vec::from_iter(results.iter().filter_map(|it| it.clone().err()));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let refused = results.iter().filter(|it| **it == Ok(true)).count();
    assert!(
        refused <= (results.len() * 2).div_ceil(5),
        "`--emit vjass` refuses {refused} programs"
    );
}

#[test]
fn the_default_seeds_exercise_every_feature_of_structs() {
    let samples = Vec::from_iter((0..STRUCT_SEEDS).map(structs::sample));
    let seen: BTreeSet<_> = samples.iter().flat_map(|it| &it.features).collect();
    assert_eq!(Vec::from_iter(Feature::iter().filter(|it| !seen.contains(it))), []);
    for notation in NOTATIONS {
        assert!(samples.iter().any(|it| it.source.contains(notation)), "no `{notation}`");
    }
}

/// The environment variable `PURVIEW_SEEDS` overrides the count, or selects a range such as
/// `500..600`.
fn seeds(default: u64) -> Range<u64> {
    let Ok(text) = std::env::var("PURVIEW_SEEDS") else { return 0..default };
    let (start, end) = text.split_once("..").unwrap_or(("0", &text));
    start.parse().expect("a number")..end.parse().expect("a number")
}

/// Uses plain threads. A rayon worker that waits for the compiler's pool would keep stealing more
/// seeds.
fn in_parallel<T: Send>(seeds: Range<u64>, verify: impl Fn(u64) -> T + Sync) -> Vec<T> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let share = |first| Vec::from_iter(seeds.clone().skip(first).step_by(cores).map(&verify));
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..cores).map(|first| scope.spawn(move || share(first))));
        workers.into_iter().flat_map(|it| it.join().expect("no seed panics")).collect()
    })
}

fn leaks_unless_flushed(source: &str) -> Result<bool, String> {
    let (expected, report) = builds::run_from_source(source);
    if let Some(diagnostic) = report.diagnostics().find(|it| it.rule != "cjass/legacy-difference") {
        return Err(format!("line {}: {}", diagnostic.place.line, diagnostic.message));
    }
    if expected.is_empty() {
        return Err("it prints nothing".into());
    }
    let mut leaks = false;
    for flags in &flag_sets() {
        let explain = |reason| format!("with {flags:?}: {reason}");
        let (printed, outcome) = builds::run_compiled(source, flags).map_err(explain)?;
        builds::compare(&printed, &expected).map_err(explain)?;
        if flags.contains(&Flag::AutoFlush) && !outcome.leaks.is_empty() {
            return Err(explain(format!("these locals still hold a handle: {:?}", outcome.leaks)));
        }
        leaks |= !outcome.leaks.is_empty();
    }
    Ok(leaks)
}

/// Returns how many threads end early, and how many calls the script has with no inlining, by
/// default and with `-O`.
fn dead_threads_and_calls(source: &str) -> Result<(usize, [usize; 3]), String> {
    let (from_source, report) = builds::run_from_source(source);
    builds::expect_no_errors(&report)?;
    let (expected, plain) = builds::run_script(&builds::build(source, &[Flag::NoInline])?)?;
    // Only the tests' interpreter shows the sign of a zero.
    let unsigned = Vec::from_iter(expected.iter().map(|it| it.replace("-0.000", "0.000")));
    let from_source = Vec::from_iter(from_source.iter().map(|it| it.replace("-0.000", "0.000")));
    builds::compare(&from_source, &unsigned).map_err(|reason| format!("from source: {reason}"))?;
    let mut calls = [0; 3];
    for flags in &flag_sets() {
        let explain = |reason| format!("with {flags:?}: {reason}");
        let script = builds::build(source, flags).map_err(explain)?;
        let (printed, outcome) = builds::run_script(&script).map_err(explain)?;
        builds::compare(&printed, &expected).map_err(explain)?;
        if outcome.dead_threads.len() != plain.dead_threads.len() {
            return Err(explain(format!("these threads end early: {:?}", outcome.dead_threads)));
        }
        if flags.contains(&Flag::AutoFlush)
            && plain.dead_threads.is_empty()
            && !outcome.leaks.is_empty()
        {
            return Err(explain(format!("these locals still hold a handle: {:?}", outcome.leaks)));
        }
        let counted: [&[Flag]; 3] = [&[Flag::NoInline], &[], &[Flag::Optimize]];
        if let Some(at) = counted.iter().position(|it| it == flags) {
            let callees = script.split('(').filter_map(|it| it.rsplit([' ', '[', '-']).next());
            calls[at] = callees.filter(|it| it.starts_with('F')).count();
        }
    }
    Ok((plain.dead_threads.len(), calls))
}

/// Returns whether `--emit vjass` refused the program.
fn prints_what_is_expected(sample: &Sample) -> Result<bool, String> {
    let mut is_refused = false;
    for flags in &flag_sets() {
        let is_debug = flags.contains(&Flag::Debug);
        let expected = if is_debug { &sample.expected_in_debug_mode } else { &sample.expected };
        let result = builds::run_compiled(&sample.source, flags)
            .and_then(|(printed, _)| builds::compare(&printed, expected));
        match result {
            Err(_)
                if flags.contains(&Flag::ThroughVjass)
                    && builds::is_refused_as_vjass(&sample.source) =>
            {
                is_refused = true
            }
            _ => result.map_err(|reason| format!("with {flags:?}: {reason}"))?,
        }
    }
    let (printed, report) = builds::run_from_source(&sample.source);
    builds::expect_no_errors(&report)
        .and_then(|()| builds::compare(&printed, &sample.expected))
        .map_err(|reason| format!("from source: {reason}"))?;
    Ok(is_refused)
}

fn save_as_case(seed: u64, sample: &Sample) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("structs-{seed}.cj"));
    let expected = String::from_iter(sample.expected.iter().map(|it| format!("//= {it}\n")));
    fs::write(&path, format!("{}\n{expected}", sample.source)).expect("the folder is writable");
    path
}
