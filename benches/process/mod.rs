//! Measures whole processes. Peak memory comes from GNU `time`.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

pub const PURVIEW: &str = env!("CARGO_BIN_EXE_purview");

/// The runs of one command.
#[derive(Default)]
pub struct Samples {
    seconds: Vec<f64>,
    pub peak_megabytes: f64,
}

impl Samples {
    /// Runs `command` twice more: alone for its time, and under `time` for its memory.
    pub fn measure(&mut self, command: &[&str]) -> Result<(), Box<dyn Error>> {
        let start = Instant::now();
        run(command)?;
        self.seconds.push(start.elapsed().as_secs_f64());
        let stderr = run(&[&["time", "-f", "%M"], command].concat())?;
        let kibibytes: f64 = stderr.lines().last().unwrap_or_default().parse()?;
        self.peak_megabytes = self.peak_megabytes.max(kibibytes * 1024.0 / 1e6);
        Ok(())
    }

    pub fn median_seconds(&self) -> f64 {
        let mut seconds = self.seconds.clone();
        seconds.sort_by(f64::total_cmp);
        seconds[seconds.len() / 2]
    }
}

/// Returns what `command` wrote to its standard error. It must succeed.
fn run(command: &[&str]) -> Result<String, Box<dyn Error>> {
    let (program, arguments) = command.split_first().ok_or("a command is empty")?;
    let run = Command::new(program).args(arguments).output()?;
    let stderr = String::from_utf8_lossy(&run.stderr).into_owned();
    if !run.status.success() {
        let stdout = String::from_utf8_lossy(&run.stdout);
        return Err(format!("`{}` failed: {stdout}{stderr}", command.join(" ")).into());
    }
    Ok(stderr)
}

/// The benchmark's own arguments, without the one that Cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|it| it != "--bench").collect()
}
