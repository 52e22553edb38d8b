//! Times whole runs of `purview compile` against other programs, on one file and in one run.
//!
//! ```text
//! cargo bench --bench compile -- FILE [FLAG...] [--checker COMMAND...] [--against COMMAND...]
//! ```
//!
//! The flags, such as `--api common.j`, go to purview. A checker, such as pjass, gets the path of
//! purview's output appended. Another compiler gets the input and an output path.

mod process;

use std::error::Error;

use self::process::{PURVIEW, Samples};

const USAGE: &str = "usage: cargo bench --bench compile -- \
    FILE [FLAG...] [--checker COMMAND...] [--against COMMAND...]";
const CHECKER: &str = "--checker";
const AGAINST: &str = "--against";

const ROUNDS: usize = 31;
/// Another tool chain may take seconds.
const ROUNDS_AGAINST: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = process::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let mut parts = arguments.chunk_by(|_, next| ![CHECKER, AGAINST].contains(next));
    let Some([file, flags @ ..]) = parts.next() else {
        println!("{USAGE}");
        return Ok(());
    };
    let scratch = tempfile::tempdir()?;
    let [ours, theirs] =
        ["ours.j", "theirs.j"].map(|it| scratch.path().join(it).to_string_lossy().into_owned());
    let mut commands =
        vec![("purview", [&[PURVIEW, "compile", file, "-o", &ours], flags].concat())];
    for part in parts {
        commands.push(match part[0] {
            CHECKER => ("checker", [&part[1..], &[&ours]].concat()),
            _ => ("compiler", [&part[1..], &[file, &theirs]].concat()),
        });
    }

    // The runs are interleaved, so that all see the same system load.
    let mut samples: Vec<Samples> = commands.iter().map(|_| Samples::default()).collect();
    for _ in 0..if arguments.contains(&AGAINST) { ROUNDS_AGAINST } else { ROUNDS } {
        for ((_, command), samples) in commands.iter().zip(&mut samples) {
            samples.measure(command)?;
        }
    }
    for (index, ((name, _), it)) in commands.iter().zip(&samples).enumerate() {
        let (seconds, megabytes) = (it.median_seconds(), it.peak_megabytes);
        print!("{name:<9}{:>8.1} ms, at most {megabytes:>3.0} MB", seconds * 1e3);
        match index {
            0 => println!(),
            _ => println!(
                "; purview takes {:.2} times as long",
                samples[0].median_seconds() / seconds
            ),
        }
    }
    Ok(())
}
