//! A temporary folder of files, and `purview` run inside it.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const PURVIEW: &str = env!("CARGO_BIN_EXE_purview");

pub struct Project(TempDir);

/// A child process that is killed when the test ends.
pub struct KillOnDrop(pub Child);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Project {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().expect("a temporary folder"));
        files.iter().for_each(|(name, text)| project.write(name, text.as_bytes()));
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a new folder");
        fs::write(path, bytes).expect("a new file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("a file")
    }

    /// `arguments` are separated by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &str, input: &str) -> Run {
        Run::new(self.start(PURVIEW, arguments), input)
    }

    /// Runs the program under another name, as the file `name` of this folder.
    pub fn run_as(&self, name: &str, arguments: &str) -> Run {
        let path = self.path(name);
        if !path.exists() {
            #[cfg(unix)]
            std::os::unix::fs::symlink(PURVIEW, &path).expect("a link");
            #[cfg(not(unix))]
            fs::copy(PURVIEW, &path).expect("a copy");
        }
        Run::new(self.start(path, arguments), "")
    }

    pub fn run_on_threads(&self, count: usize, arguments: &str) -> Run {
        let mut command = self.command(PURVIEW, arguments);
        Run::new(
            command.env("RAYON_NUM_THREADS", count.to_string()).spawn().expect("purview starts"),
            "",
        )
    }

    pub fn start(&self, program: impl AsRef<OsStr>, arguments: &str) -> Child {
        self.command(program, arguments).spawn().expect("purview starts")
    }

    fn command(&self, program: impl AsRef<OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .env("SOURCE_DATE_EPOCH", "86461")
            .env("NO_COLOR", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }
}

impl Run {
    fn new(mut child: Child, input: &str) -> Self {
        child.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("the input fits");
        let output = child.wait_with_output().expect("purview ends");
        Self {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(
            self.status,
            Some(status),
            "{}",
            &self.stderr[..self.stderr.floor_char_boundary(2000)]
        );
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "`{words}` is not in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        let text = self.text();
        assert!(text.contains(words), "`{words}` is not in:\n{text}");
        self
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout).expect("one JSON object")
    }
}
