//! Packs the VS Code extension as .vsix files.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::binary::Platform;
use super::licenses::Licenses;
use super::{VERSION, read_all};
use crate::file::File;
use crate::{output_of, text_of, workspace};

pub(super) struct Extension {
    files: Vec<File>,
    /// The folders of the npm packages in the bundle.
    packages: Vec<PathBuf>,
}

#[derive(Deserialize)]
struct Manifest {
    version: String,
}

/// The manifest's `files` lists these too, and what [`Extension::pack`] adds.
const CONTENTS: [&str; 5] = ["package.json", "README.md", "languages", "syntaxes", "out"];

impl Extension {
    pub(super) fn bundle() -> Result<Self> {
        let manifest = File::read("package.json", &source().join("package.json"))?;
        let Manifest { version } = serde_json::from_slice(&manifest.bytes)?;
        ensure!(version == VERSION, "the extension has version {version}, and purview {VERSION}");
        let install = ["ci", "--no-audit", "--no-fund", "--ignore-scripts"];
        output_of(&mut npm(&install), "install the extension's packages")?;
        output_of(&mut npm(&["run", "bundle"]), "bundle the extension")?;
        let mut list = npm(&["ls", "--omit=dev", "--all", "--parseable"]);
        // The first line is the extension itself.
        let packages =
            text_of(&mut list, "list its packages")?.lines().skip(1).map(PathBuf::from).collect();
        Ok(Self { files: read_all(&source(), &CONTENTS)?, packages })
    }

    pub(super) fn with_binary(
        &self,
        stem: &str,
        platform: &Platform,
        binary: File,
        licenses: Licenses,
    ) -> Result<File> {
        self.pack(stem, &["--target", platform.vscode_target], binary.in_folder("bin"), licenses)
    }

    /// For any other system, where the user names the binary in a setting.
    pub(super) fn without_binary(&self, stem: &str) -> Result<File> {
        let note = File::new("bin/README.txt", "Set `purview.path` to the purview command.\n");
        self.pack(stem, &[], note, Licenses::default())
    }

    fn pack(&self, stem: &str, flags: &[&str], bin: File, mut licenses: Licenses) -> Result<File> {
        self.packages.iter().try_for_each(|it| licenses.add_npm_package(it))?;
        let stage = tempfile::tempdir()?;
        let added = [vec![bin], licenses.files()?].concat();
        self.files.iter().chain(&added).try_for_each(|it| it.write_in(stage.path()))?;
        let name = format!("{stem}.vsix");
        let mut vsce = Command::new(source().join("node_modules/.bin/vsce"));
        vsce.args(["package", "--no-dependencies", "--allow-missing-repository", "--out", &name]);
        output_of(vsce.args(flags).current_dir(&stage), "pack the extension")?;
        File::read(&name, &stage.path().join(&name))
    }
}

fn source() -> PathBuf {
    workspace().join("editors/vscode")
}

fn npm(arguments: &[&str]) -> Command {
    let mut command = Command::new("npm");
    command.args(arguments).current_dir(source());
    command
}
