//! Keeps the builder's folders out of what is published. rustc writes them into panic messages.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::cargo::{Metadata, Toolchain};
use crate::file::File;
use crate::workspace;

/// Each folder with the name that replaces it. rustc takes the last match, and in this order that
/// is the innermost folder.
pub(crate) struct LocalPaths(BTreeMap<PathBuf, &'static str>);

impl LocalPaths {
    pub(crate) fn find(metadata: &Metadata) -> Result<Self> {
        let mut folders = BTreeMap::from([
            (workspace().into(), "purview"),
            (metadata.target_directory.clone(), "target"),
        ]);
        for toolchain in [Toolchain::default(), Toolchain::for_webassembly()] {
            folders.insert(toolchain.print(&["sysroot"])?.into(), "rust");
        }
        let registries = metadata.dependencies().filter_map(|it| it.folder().parent());
        folders.extend(registries.map(|it| (it.into(), "crates")));
        Ok(Self(folders))
    }

    /// Adds to the flags that the builder has set in `RUSTFLAGS`.
    pub(crate) fn remap_in(&self, cargo: &mut Command) {
        let own = env::var("RUSTFLAGS").unwrap_or_default();
        let remaps =
            self.0.iter().map(|(from, to)| format!("--remap-path-prefix={}={to}", from.display()));
        let flags: Vec<String> = own.split_whitespace().map(String::from).chain(remaps).collect();
        // Unlike RUSTFLAGS, this allows spaces in a path.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    }

    pub(crate) fn ensure_absent_from(&self, file: &File) -> Result<()> {
        // A folder such as `/src` is also a part of many innocent paths.
        let is_distinctive = |folder: &&PathBuf| folder.parent().and_then(Path::parent).is_some();
        for folder in self.0.keys().filter(is_distinctive) {
            ensure!(
                memchr::memmem::find(&file.bytes, folder.as_os_str().as_encoded_bytes()).is_none(),
                "`{}` contains the path `{}`",
                file.name,
                folder.display()
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_distinctive_folder_is_refused() {
        let paths = LocalPaths([("/home/me".into(), "crates"), ("/src".into(), "purview")].into());
        assert!(paths.ensure_absent_from(&File::new("a", "\0/home/me/lib.rs")).is_err());
        assert!(paths.ensure_absent_from(&File::new("a", "\0crates/pest/src/lib.rs")).is_ok());
    }
}
