//! Calls the `purview` binary as a user would, from the folder of the case.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::case::escape_bytes;

/// Turns a hang into a failure that names its case. It is not a measure of speed.
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Compiler<'a> {
    pub path: &'a Path,
    pub flags: &'a [String],
}

pub struct ProcessOutput {
    /// Absent when a signal ended the process.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Compiler<'_> {
    pub fn call(&self, command: &[&str]) -> Result<ProcessOutput, String> {
        // Files rather than pipes, which would fill up while we wait.
        let scratch = tempfile::tempdir().expect("a temporary folder can be made");
        let (stdout, stderr) = (scratch.path().join("stdout"), scratch.path().join("stderr"));
        let mut child = Command::new(env!("CARGO_BIN_EXE_purview"))
            .current_dir(self.path.parent().expect("a case is in a folder"))
            .args(command)
            .arg(self.path.file_name().expect("a case has a name"))
            .args(self.flags)
            .stdin(Stdio::null())
            .stdout(File::create(&stdout).expect("the temporary folder is writable"))
            .stderr(File::create(&stderr).expect("the temporary folder is writable"))
            .spawn()
            .expect("purview starts");
        let started = Instant::now();
        let status = loop {
            if let Some(status) = child.try_wait().expect("purview can be waited for") {
                break status.code();
            }
            if started.elapsed() > TIMEOUT {
                child.kill().and_then(|()| child.wait()).expect("purview can be ended");
                return Err(format!("`{}` hangs", command[0]));
            }
            thread::sleep(Duration::from_millis(2));
        };
        let read = |path| fs::read(path).expect("the output can be read");
        Ok(ProcessOutput { status, stdout: read(stdout), stderr: escape_bytes(&read(stderr)) })
    }
}

impl ProcessOutput {
    pub fn expect_status(&self, command: &str, expected: i32) -> Result<(), String> {
        if self.status == Some(expected) {
            return Ok(());
        }
        Err(format!("`{command}` exited with {:?}, not {expected}\n{}", self.status, self.stderr))
    }

    /// The array `field` of the JSON report on standard output.
    pub fn list(&self, field: &str) -> Result<Vec<Value>, String> {
        let report: Value = serde_json::from_slice(&self.stdout)
            .map_err(|reason| format!("the report is not JSON: {reason}\n{}", self.stderr))?;
        let list = report[field].as_array().filter(|_| report["version"] == 1);
        list.cloned().ok_or_else(|| format!("the report has no `{field}` of version 1: {report}"))
    }
}
