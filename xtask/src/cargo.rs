//! Runs Cargo and rustc on the workspace.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::{output_of, text_of, workspace};

/// The folder of a toolchain's programs. It is empty for the default toolchain.
#[derive(Default)]
pub(crate) struct Toolchain(PathBuf);

#[derive(Deserialize)]
pub(crate) struct Metadata {
    pub(crate) target_directory: PathBuf,
    packages: Vec<Package>,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) license: Option<String>,
    pub(crate) authors: Vec<String>,
    pub(crate) repository: Option<String>,
    source: Option<String>,
    manifest_path: PathBuf,
}

pub(crate) fn command(subcommand: &str) -> Command {
    Toolchain::default().cargo(subcommand)
}

impl Toolchain {
    /// A toolchain that lacks the WebAssembly target can stay the default one.
    pub(crate) fn for_webassembly() -> Self {
        Self(env::var_os("WASM_TOOLCHAIN").map(|it| Path::new(&it).join("bin")).unwrap_or_default())
    }

    pub(crate) fn cargo(&self, subcommand: &str) -> Command {
        let mut command = Command::new(self.0.join("cargo"));
        if !self.0.as_os_str().is_empty() {
            command.env("RUSTC", self.0.join("rustc"));
        }
        command.args([subcommand, "--locked", "--manifest-path"]);
        command.arg(workspace().join("Cargo.toml"));
        command
    }

    /// The answer of `rustc --print`.
    pub(crate) fn print(&self, question: &[&str]) -> Result<String> {
        text_of(Command::new(self.0.join("rustc")).arg("--print").args(question), "run rustc")
    }

    pub(crate) fn ensure_target(&self, target: &str) -> Result<()> {
        let library = self.print(&["target-libdir", "--target", target])?;
        ensure!(
            Path::new(&library).is_dir(),
            "this Rust cannot build for {target}: run `rustup target add {target}`"
        );
        Ok(())
    }
}

impl Metadata {
    pub(crate) fn read() -> Result<Self> {
        let json = output_of(command("metadata").arg("--format-version=1"), "list the crates")?;
        Ok(serde_json::from_slice(&json)?)
    }

    /// The crates that are not our own.
    pub(crate) fn dependencies(&self) -> impl Iterator<Item = &Package> {
        self.packages.iter().filter(|it| it.source.is_some())
    }
}

impl Package {
    pub(crate) fn folder(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }
}
