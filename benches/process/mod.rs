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
    /// Runs `command` once more. It must succeed.
    pub fn measure(&mut self, command: &[&str]) -> Result<(), Box<dyn Error>> {
        let start = Instant::now();
        let run = Command::new("time").args(["-f", "%M"]).args(command).output()?;
        self.seconds.push(start.elapsed().as_secs_f64());
        let stderr = String::from_utf8_lossy(&run.stderr);
        if !run.status.success() {
            return Err(format!("`{}` failed: {stderr}", command.join(" ")).into());
        }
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

/// The benchmark's own arguments, without the one that Cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|it| it != "--bench").collect()
}
