//! Times `purview compare` and `purview view` against `purview check`, on one file and in one run.
//!
//! ```text
//! cargo bench --bench compare -- FILE [FLAG...]
//! ```

mod process;

use std::error::Error;

use self::process::{PURVIEW, Samples};

const ROUNDS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = process::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if arguments.is_empty() {
        println!("usage: cargo bench --bench compare -- FILE [FLAG...]");
        return Ok(());
    }
    let mut commands = ["check", "compare", "view"].map(|it| (it, Samples::default()));
    // The runs are interleaved, so that all see the same system load.
    for _ in 0..ROUNDS {
        for (command, samples) in &mut commands {
            samples.measure(&[&[PURVIEW, command], &arguments[..]].concat())?;
        }
    }
    let check_time = commands[0].1.median_seconds();
    for (command, samples) in &commands {
        let (time, memory) = (samples.median_seconds(), samples.peak_megabytes);
        println!(
            "{command:8} {time:.3} s, {:.0} times `check`, at most {memory:.0} MB",
            time / check_time
        );
    }
    Ok(())
}
