//! `cargo xtask site`: the page, the library as WebAssembly, and the script that binds the two.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::write::GzEncoder;
use flate2::{Compression, Crc};
use wasm_bindgen_cli_support::Bindgen;

use crate::cargo::{self, Metadata, Toolchain};
use crate::file::File;
use crate::local_paths::LocalPaths;
use crate::{function_order, output_of};

pub(crate) const PACKAGE: &str = "purview-shell";
pub(crate) const TARGET: &str = "wasm32-unknown-unknown";
const PAGE: &str = "index.html";
/// The start of the other files' names.
const STEM: &str = "purview-";
/// This is for variables whose address is taken. The browser keeps the calls on a stack of its own.
const STACK_BYTES: usize = 32 << 20;
/// What a learner downloads from a server that compresses, without a teacher's lessons.
const MAX_COMPRESSED_BYTES: usize = 3_000_000;

#[derive(clap::Args, Default)]
pub(crate) struct Site {
    /// The folder to write [default: target/site]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// A folder of your own lessons and policy files
    #[arg(long, value_name = "DIR")]
    lessons: Option<PathBuf>,
    /// Show only your own lessons
    #[arg(long, requires = "lessons")]
    no_built_in_lessons: bool,
    /// A policy file to offer beside the built-in policies
    #[arg(long, value_name = "FILE")]
    policy: Vec<PathBuf>,
}

impl Site {
    pub(crate) fn build(&self) -> Result<()> {
        let metadata = Metadata::read()?;
        let folder = self.output.clone().unwrap_or_else(|| metadata.target_directory.join("site"));
        let mut purview = cargo::command("run");
        purview.args(["--quiet", "--"]);
        let files = self.files(&metadata, purview)?;
        write(&folder, &files).with_context(|| format!("cannot write `{}`", folder.display()))?;
        println!("The site is in {}.", folder.display());
        Ok(())
    }

    /// The site's files, with the page last. `purview` is the command that makes the page.
    pub(crate) fn files(&self, metadata: &Metadata, purview: Command) -> Result<Vec<File>> {
        let [module, bindings] = bind(&compile(metadata)?)?;
        LocalPaths::find(metadata)?.ensure_absent_from(&module)?;
        let page = File::new(PAGE, self.page(purview, &module.name, &bindings.name)?);
        let files = vec![module, bindings, page];
        let size = files.iter().map(|it| compressed_size(&it.bytes)).sum::<Result<usize>>()?;
        ensure!(
            size <= MAX_COMPRESSED_BYTES || self.lessons.is_some(),
            "the site has {size} bytes with gzip, and may have {MAX_COMPRESSED_BYTES}"
        );
        println!("The site has {:.2} MB with gzip.", size as f64 / 1e6);
        Ok(files)
    }

    fn page(&self, mut purview: Command, module: &str, bindings: &str) -> Result<Vec<u8>> {
        purview.args(["site-page", "--module", module, "--bindings", bindings]);
        purview.args(self.no_built_in_lessons.then_some("--no-built-in-lessons"));
        self.lessons.iter().for_each(|it| _ = purview.arg("--lessons").arg(it));
        self.policy.iter().for_each(|it| _ = purview.arg("--policy").arg(it));
        output_of(&mut purview, "make the page")
    }
}

/// Compiles the shell, and returns the path of its module.
fn compile(metadata: &Metadata) -> Result<PathBuf> {
    let toolchain = Toolchain::for_webassembly();
    toolchain.ensure_target(TARGET)?;
    // Its own folder keeps two toolchains from rebuilding each other's work.
    let folder = metadata.target_directory.join("wasm");
    let mut command = toolchain.cargo("rustc");
    LocalPaths::find(metadata)?.remap_in(&mut command);
    command.arg("--target-dir").arg(&folder);
    command.args(["--package", PACKAGE, "--profile", "site", "--target", TARGET]);
    command.args(["--", "-C", &format!("link-arg=-zstack-size={STACK_BYTES}")]);
    output_of(&mut command, "compile the library to WebAssembly")?;
    Ok(folder.join(TARGET).join("site/purview_shell.wasm"))
}

/// The finished module and its script. Their names change with them, so no cache mixes two builds.
fn bind(module: &Path) -> Result<[File; 2]> {
    let mut output = Bindgen::new().input_path(module).no_modules(true)?.generate_output()?;
    let module = function_order::sort_by_name(&output.wasm_mut().emit_wasm())?;
    let mut checksum = Crc::new();
    checksum.update(&module);
    let name = |extension| format!("{STEM}{:08x}.{extension}", checksum.sum());
    Ok([File::new(name("wasm"), module), File::new(name("js"), output.js())])
}

fn compressed_size(bytes: &[u8]) -> Result<usize> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    Ok(encoder.finish()?.len())
}

/// Writes each file whole, the page last, and then removes the files of earlier builds.
fn write(folder: &Path, files: &[File]) -> Result<()> {
    files.iter().try_for_each(|it| it.write_in(folder))?;
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let checksum = name.strip_prefix(STEM).and_then(|it| it.split_once('.')).map(|(it, _)| it);
        let is_built =
            checksum.is_some_and(|it| it.len() == 8 && u32::from_str_radix(it, 16).is_ok());
        if is_built && files.iter().all(|it| it.name != name) {
            fs::remove_file(folder.join(name))?;
        }
    }
    Ok(())
}
