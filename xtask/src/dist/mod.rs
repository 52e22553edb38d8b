//! `cargo xtask dist`: the downloads of a release, and their checksums.

mod archive;
mod binary;
mod extension;
mod licenses;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use self::binary::{LINUX, Profile, WINDOWS};
use self::extension::Extension;
use self::licenses::Licenses;
use crate::cargo::{Metadata, Toolchain};
use crate::file::File;
use crate::site::{self, Site};
use crate::workspace;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The names by which the World Editor and its forks call their compilers.
const DROP_IN_NAMES: [&str; 3] = ["AdicHelper.exe", "jasshelper.exe", "clijasshelper.exe"];
/// The manual, with the examples and all that it links to.
const MANUAL: [&str; 10] = [
    "README.md",
    "docs",
    "examples",
    "editors/vscode/README.md",
    "spec/README.md",
    "spec/glossary.toml",
    "spec/natives.toml",
    "spec/policies",
    "spec/rules",
    "tests/README.md",
];

#[derive(clap::Args)]
pub(crate) struct Dist {
    /// Use unoptimized binaries, to test the downloads; writes target/dist-dev
    #[arg(long)]
    dev: bool,
    /// Fail unless this tag is `v` and the version
    #[arg(long)]
    tag: Option<String>,
}

impl Dist {
    pub(crate) fn build(&self) -> Result<()> {
        if let Some(tag) = &self.tag {
            ensure!(*tag == format!("v{VERSION}"), "the tag is `{tag}`, and the version {VERSION}");
        }
        let metadata = Metadata::read()?;
        let (profile, compression, folder) = if self.dev {
            (Profile::Dev, Compression::none(), "dist-dev")
        } else {
            (Profile::Release, Compression::default(), "dist")
        };
        let mut files = downloads(&metadata, profile, compression)?;
        files.push(checksums(&files));
        let folder = metadata.target_directory.join(folder);
        replace(&folder, &files).with_context(|| format!("cannot write `{}`", folder.display()))?;
        for file in files {
            let megabytes = file.bytes.len() as f64 / 1e6;
            println!("{megabytes:5.1} MB  {}", folder.join(file.name).display());
        }
        Ok(())
    }
}

fn downloads(metadata: &Metadata, profile: Profile, compression: Compression) -> Result<Vec<File>> {
    // What is missing is reported before the long builds.
    binary::ensure_tools()?;
    Toolchain::for_webassembly().ensure_target(site::TARGET)?;
    let extension = Extension::bundle()?;
    let linux_licenses = LINUX.licenses(metadata)?;
    let windows_licenses = WINDOWS.licenses(metadata)?;
    let site_licenses = Licenses::of_crate(metadata, site::PACKAGE, site::TARGET)?;
    let manual = read_all(workspace(), &MANUAL)?;

    let linux_path = LINUX.build(metadata, profile)?;
    let windows_path = WINDOWS.build(metadata, profile)?;
    let site = Site::default().files(metadata, Command::new(&linux_path))?;
    let linux = LINUX.read(&linux_path, metadata, profile)?;
    let windows = WINDOWS.read(&windows_path, metadata, profile)?;

    let linux_files = [vec![linux.clone()], linux_licenses.files()?, manual.clone()].concat();
    let drop_ins =
        DROP_IN_NAMES.map(|it| File { name: format!("drop-in/{it}"), ..windows.clone() });
    let windows_files =
        [vec![windows.clone()], drop_ins.into(), windows_licenses.files()?, manual].concat();
    let site_files = [site, site_licenses.files()?].concat();
    let stem = |part: &str| format!("purview-{VERSION}-{part}");
    Ok(vec![
        archive::tar_gz(&stem(LINUX.name), linux_files, compression)?,
        archive::zip(&stem(WINDOWS.name), windows_files, compression)?,
        archive::zip(&stem("site"), site_files, compression)?,
        extension.with_binary(&stem(LINUX.name), &LINUX, linux, linux_licenses)?,
        extension.with_binary(&stem(WINDOWS.name), &WINDOWS, windows, windows_licenses)?,
        extension.without_binary(&stem("no-binary"))?,
    ])
}

/// The files at or below each of `paths`, named from `root`.
fn read_all(root: &Path, paths: &[impl AsRef<Path>]) -> Result<Vec<File>> {
    let mut files = Vec::new();
    for entry in paths.iter().flat_map(|it| WalkDir::new(root.join(it)).sort_by_file_name()) {
        let path = entry?.into_path();
        if path.is_file() {
            files.push(File::read(path.strip_prefix(root)?.to_string_lossy(), &path)?);
        }
    }
    Ok(files)
}

/// The list that `sha256sum --check` reads.
fn checksums(files: &[File]) -> File {
    let line = |it: &File| format!("{:x}  {}\n", Sha256::digest(&it.bytes), it.name);
    File::new("SHA256SUMS", files.iter().map(line).collect::<String>())
}

/// A release uploads the whole folder, so nothing of an earlier version may stay in it.
fn replace(folder: &Path, files: &[File]) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    files.iter().try_for_each(|it| it.write_in(folder))
}
