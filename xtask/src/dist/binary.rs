//! Builds the `purview` command for Linux and for Windows, both on Linux.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::licenses::Licenses;
use crate::cargo::{self, Metadata, Toolchain};
use crate::file::File;
use crate::local_paths::LocalPaths;
use crate::output_of;

pub(super) struct Platform {
    /// In the names of the downloads.
    pub(super) name: &'static str,
    pub(super) vscode_target: &'static str,
    rust_target: &'static str,
    executable: &'static str,
    /// The C libraries that are linked in, each with Debian's file of its notices.
    runtimes: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Profile {
    Release,
    /// Quick to build, and only for tests: it has the builder's paths.
    Dev,
}

pub(super) const LINUX: Platform = Platform {
    name: "linux-x64",
    vscode_target: "linux-x64",
    rust_target: "x86_64-unknown-linux-gnu",
    executable: "purview",
    runtimes: &[],
};

pub(super) const WINDOWS: Platform = Platform {
    name: "windows-x64",
    vscode_target: "win32-x64",
    rust_target: "x86_64-pc-windows-gnu",
    executable: "purview.exe",
    runtimes: &[("The MinGW-w64 runtime", "/usr/share/doc/mingw-w64-common/copyright")],
};

pub(super) fn ensure_tools() -> Result<()> {
    let toolchain = Toolchain::default();
    let host = toolchain.print(&["host-tuple"])?;
    ensure!(host == LINUX.rust_target, "the downloads are built on {}", LINUX.rust_target);
    toolchain.ensure_target(WINDOWS.rust_target)?;
    let activity = "run MinGW-w64, which Debian has as gcc-mingw-w64-x86-64-win32";
    output_of(Command::new("x86_64-w64-mingw32-gcc").arg("--version"), activity).map(drop)
}

impl Platform {
    /// Returns the path of the executable.
    pub(super) fn build(&self, metadata: &Metadata, profile: Profile) -> Result<PathBuf> {
        let mut command = cargo::command("build");
        command.args(["--bin", "purview"]);
        let for_target = metadata.target_directory.join(self.rust_target);
        let folder = match profile {
            Profile::Release => {
                LocalPaths::find(metadata)?.remap_in(&mut command);
                command.args(["--release", "--target", self.rust_target]);
                command.env("CARGO_PROFILE_RELEASE_STRIP", "symbols");
                for_target.join("release")
            }
            // The tests have built this one already.
            Profile::Dev if self.name == LINUX.name => metadata.target_directory.join("debug"),
            Profile::Dev => {
                command.args(["--target", self.rust_target]);
                command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
                for_target.join("debug")
            }
        };
        output_of(&mut command, &format!("build purview for {}", self.name))?;
        Ok(folder.join(self.executable))
    }

    pub(super) fn read(&self, path: &Path, metadata: &Metadata, profile: Profile) -> Result<File> {
        let file = File { is_executable: true, ..File::read(self.executable, path)? };
        if profile == Profile::Release {
            LocalPaths::find(metadata)?.ensure_absent_from(&file)?;
        }
        Ok(file)
    }

    pub(super) fn licenses(&self, metadata: &Metadata) -> Result<Licenses> {
        let mut licenses = Licenses::of_crate(metadata, "purview", self.rust_target)?;
        for (name, notices) in self.runtimes {
            licenses.add_file(name, Path::new(notices))?;
        }
        Ok(licenses)
    }
}
