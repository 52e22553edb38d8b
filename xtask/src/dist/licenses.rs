//! Collects the licenses of all that a download contains, from the packages' own files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use walkdir::WalkDir;

use crate::cargo::{self, Metadata, Package, Toolchain};
use crate::file::File;
use crate::{text_of, workspace};

/// How the name of a file or a folder with licenses starts, in lower case.
const PREFIXES: [&str; 6] = ["license", "licence", "unlicense", "copying", "copyright", "notice"];

#[derive(Clone, Default)]
pub(super) struct Licenses {
    /// Each text, with the packages that have it.
    texts: BTreeMap<String, BTreeSet<String>>,
    /// The notices of Rust's standard library, which come as a page.
    standard_library: Option<File>,
}

#[derive(Deserialize)]
struct NpmPackage {
    name: String,
    version: String,
    license: String,
}

impl Licenses {
    /// The licenses of the crates that are linked into `package` on `target`.
    pub(super) fn of_crate(metadata: &Metadata, package: &str, target: &str) -> Result<Self> {
        let mut tree = cargo::command("tree");
        tree.args(["--package", package, "--target", target]);
        tree.args(["--edges", "normal,no-proc-macro", "--prefix", "none", "--no-dedupe"]);
        let tree = text_of(&mut tree, "list the crates")?;
        let linked: BTreeSet<&str> = tree.lines().collect();

        let sysroot = PathBuf::from(Toolchain::default().print(&["sysroot"])?);
        let page = sysroot.join("share/doc/rust/COPYRIGHT-library.html");
        let standard_library = Some(File::read("RUST-LICENSES.html", &page)?);
        let mut licenses = Self { standard_library, ..Self::default() };
        for it in metadata.dependencies() {
            if linked.contains(format!("{} v{}", it.name, it.version).as_str()) {
                licenses.add_crate(it)?;
            }
        }
        Ok(licenses)
    }

    pub(super) fn add_npm_package(&mut self, folder: &Path) -> Result<()> {
        let manifest = File::read("package.json", &folder.join("package.json"))?;
        let NpmPackage { name, version, license } = serde_json::from_slice(&manifest.bytes)
            .with_context(|| format!("cannot read the package in `{}`", folder.display()))?;
        let files = license_files(folder)?;
        ensure!(!files.is_empty(), "{name} has no license file");
        files.iter().try_for_each(|it| self.add_file(&format!("{name} {version} ({license})"), it))
    }

    pub(super) fn add_file(&mut self, package: &str, path: &Path) -> Result<()> {
        self.add_text(package, &String::from_utf8_lossy(&File::read(package, path)?.bytes));
        Ok(())
    }

    /// Our own license, and the files with those of the others.
    pub(super) fn files(&self) -> Result<Vec<File>> {
        let rule = "=".repeat(80);
        let mut others = "This download contains the packages below, under their licenses.\n\
            Where a package offers a choice of licenses, all of them are given.\n"
            .to_owned();
        let mut sections: Vec<_> = self.texts.iter().collect();
        sections.sort_by_key(|&(_, packages)| packages);
        for (text, packages) in sections {
            let packages = Vec::from_iter(packages.iter().map(String::as_str)).join("\n");
            write!(others, "\n{rule}\n{packages}\n{rule}\n\n{text}\n")?;
        }
        let own = File::read("LICENSE.txt", &workspace().join("LICENSE"))?;
        let others = File::new("THIRD-PARTY-LICENSES.txt", others);
        Ok([own, others].into_iter().chain(self.standard_library.clone()).collect())
    }

    fn add_crate(&mut self, package: &Package) -> Result<()> {
        let Package { name, version, license, authors, repository, .. } = package;
        let license = license.as_deref().with_context(|| format!("{name} names no license"))?;
        let title = format!("{name} {version} ({license})");
        let files = license_files(package.folder())?;
        files.iter().try_for_each(|it| self.add_file(&title, it))?;
        if files.iter().any(|it| it.parent() == Some(package.folder())) {
            return Ok(());
        }
        // Some crates are published without their own file. The terms of MIT are those of ours.
        ensure!(license.split(" OR ").any(|it| it == "MIT"), "{title} has no license file");
        let own = String::from_utf8(File::read("LICENSE", &workspace().join("LICENSE"))?.bytes)?;
        let terms = own.find("Permission").map(|it| &own[it..]).context("LICENSE is not MIT")?;
        let others = format!("the authors of {}", repository.as_deref().unwrap_or(name));
        let holders = [authors.as_slice(), &[others]].concat().join(", ");
        self.add_text(&title, &format!("MIT License\n\nCopyright (c) {holders}\n\n{terms}"));
        Ok(())
    }

    fn add_text(&mut self, package: &str, text: &str) {
        let text = text.replace("\r\n", "\n").trim_matches('\n').into();
        self.texts.entry(text).or_default().insert(package.into());
    }
}

/// Folders below the package count too, since a crate may carry a C library with its own license.
fn license_files(package: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let entries = WalkDir::new(package).into_iter();
    for entry in entries.filter_entry(|it| it.file_name() != "node_modules") {
        let entry = entry?;
        let path = entry.path().strip_prefix(package)?.to_string_lossy().to_lowercase();
        let is_license = path.split('/').any(|name| PREFIXES.iter().any(|it| name.starts_with(it)));
        if is_license && entry.file_type().is_file() && !path.ends_with(".rs") {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}
