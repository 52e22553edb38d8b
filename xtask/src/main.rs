//! Builds the site and the downloads. Run it as `cargo xtask`.

mod cargo;
mod dist;
mod file;
mod function_order;
mod local_paths;
mod site;

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write the playground and its lessons as static files
    Site(site::Site),
    /// Write the downloads of a release, with their checksums
    Dist(dist::Dist),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Site(site) => site.build(),
        Task::Dist(dist) => dist.build(),
    };
    outcome
        .inspect_err(|it| eprintln!("error: {it:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is in the workspace")
}

/// Runs `command` with its messages shown, and returns its standard output.
fn output_of(command: &mut Command, activity: &str) -> Result<Vec<u8>> {
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot {activity}"))?;
    ensure!(output.status.success(), "cannot {activity}");
    Ok(output.stdout)
}

fn text_of(command: &mut Command, activity: &str) -> Result<String> {
    Ok(String::from_utf8(output_of(command, activity)?)?.trim_end().into())
}
