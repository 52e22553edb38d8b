//! The result is the same on any number of threads, and having none is an error.

use crate::project::{Project, Run};

/// Enough for several batches of lines, of uses, of declarations and of functions.
const LIBRARIES: usize = 1500;

/// A library with a warning. Every tenth also has `extra` in it.
fn library(number: usize, extra: &str) -> String {
    let extra = if number.is_multiple_of(10) { extra } else { "" };
    format!(
        "library Tally{number} {{
    private struct Counter {{
        integer count = {number}
        nothing add(integer amount) {{ .count += amount }}
    }}
    integer Count{number}(integer limit) {{
        Counter counter = Counter.create()
        static integer calls = 0
        for (integer pass = 0; pass < limit; pass++) {{
            integer step = pass * {number} + '\\n'
            counter.add(step + calls++)
            {extra}
        }}
        do {{ limit-- }}
        while (limit > 0)
        return counter.count
    }}
}}
"
    )
}

/// Returns the run on one thread, after checking that the others match it.
fn compile(extra: &str, status: i32) -> Run {
    let program: String = (0..LIBRARIES).map(|number| library(number, extra)).collect();
    let project = Project::with(&[("a.cj", &format!("{program}nothing main() {{ }}\n"))]);
    let [first, others @ ..] =
        [1, 2, 7].map(|count| project.run_on_threads(count, "compile a.cj").exits(status));
    for other in others {
        assert!(other.stdout == first.stdout, "the scripts differ");
        assert!(other.stderr == first.stderr, "the diagnostics differ");
    }
    first
}

#[test]
fn the_script_and_its_warnings_do_not_depend_on_the_threads() {
    let run = compile("", 0).says("cjass/legacy-difference");
    let script = run.text();
    assert_eq!(script.matches("\nfunction Count").count(), LIBRARIES);
}

#[test]
fn errors_of_every_stage_do_not_depend_on_the_threads() {
    compile("limit = (1; limit = missing; limit = 0.5; integer pass = 0", 1)
        .says("cjass/syntax")
        .says("cjass/unknown-name")
        .says("cjass/type-mismatch")
        .says("cjass/no-shadowing");
}

/// The first limit has room for one large stack, and the second for none.
#[cfg(target_os = "linux")]
#[rstest::rstest]
#[case(560_000, "calls nest")]
#[case(250_000, "cannot start a thread")]
fn too_little_address_space_is_an_error(#[case] kibibytes: u32, #[case] words: &str) {
    let script = format!("ulimit -v {kibibytes}; RAYON_NUM_THREADS=2 exec \"$1\" run a.cj");
    let project = Project::with(&[("a.cj", "nothing main() { main() }"), ("run.sh", &script)]);
    std::os::unix::fs::symlink(crate::project::PURVIEW, project.path("purview")).unwrap();
    let ended = project.start("sh", "run.sh ./purview").wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&ended.stderr);
    assert!(ended.status.code() == Some(1) && message.contains(words), "{message}");
}
