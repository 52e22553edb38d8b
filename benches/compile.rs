//! Times whole runs of `purview compile` against another tool chain, on one file and in one run.
//!
//! ```text
//! cargo bench --bench compile -- FILE [FLAG...] [--against COMMAND...]
//! ```
//!
//! The flags, such as `--api common.j`, go to purview. `COMMAND...` gets the input and an output
//! path appended.

mod process;

use std::error::Error;

use self::process::{PURVIEW, Samples};

const ROUNDS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = process::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let mut parts = arguments.splitn(2, |it| *it == "--against");
    let (Some([file, flags @ ..]), baseline) = (parts.next(), parts.next()) else {
        println!("usage: cargo bench --bench compile -- FILE [FLAG...] [--against COMMAND...]");
        return Ok(());
    };
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("out.j").to_string_lossy().into_owned();
    let our_command = [&[PURVIEW, "compile", file, "-o", &output], flags].concat();
    let their_command = baseline.map(|it| [it, &[file, &output]].concat());

    // The runs are interleaved, so that all see the same system load.
    let (mut ours, mut theirs) = (Samples::default(), Samples::default());
    for _ in 0..ROUNDS {
        ours.measure(&our_command)?;
        their_command.iter().try_for_each(|it| theirs.measure(it))?;
    }
    let our_time = ours.median_seconds();
    println!("purview   {our_time:.3} s, at most {:.0} MB", ours.peak_megabytes);
    if baseline.is_some() {
        let their_time = theirs.median_seconds();
        println!("baseline  {their_time:.3} s, {:.1} times as long", their_time / our_time);
    }
    Ok(())
}
