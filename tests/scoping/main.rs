//! Runs the programs of the spec's pages, and those under `cases/`.
//! `spec/README.md` describes the comments in which a program states what it expects.

mod expectation;
mod fixes;
mod pages;
mod verify;

use std::fs;
use std::path::{Path, PathBuf};

use purview::{Language, SourceFile};
use purview_core::policy::Lint;
use rstest::rstest;
use strum::IntoEnumIterator;

use crate::verify::Lints;

/// Everything in `folder`, which is given from the root of the project.
fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let walk = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let files: Vec<PathBuf> =
        walk.flatten().map(|it| it.into_path()).filter(|it| it.is_file()).collect();
    assert!(!files.is_empty(), "there is nothing to test");
    files
}

#[track_caller]
fn assert_none(failures: impl Iterator<Item = String>) {
    let failures: Vec<String> = failures.collect();
    assert!(failures.is_empty(), "{} failures:\n\n{}", failures.len(), failures.join("\n\n"));
}

#[rstest]
fn spec(
    #[files("spec/rules/*")]
    #[dirs]
    folder: PathBuf,
) {
    assert_none(entries(folder).iter().filter_map(|path| {
        pages::verify(path, Lints::None).err().map(|reason| format!("{}: {reason}", path.display()))
    }));
}

#[test]
fn each_warning_has_its_page() {
    let pages = entries("spec/warnings");
    assert_eq!(pages.len(), Lint::iter().count());
    assert_none(pages.iter().filter_map(|path| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let lint = name.parse().expect("a page is named after its warning");
        pages::verify(path, Lints::Only(lint)).err().map(|reason| format!("{name}: {reason}"))
    }));
}

#[test]
fn each_default_warning_is_shown_in_its_language() {
    let names = purview::Rule::names();
    for language in Language::all().map(|it| it.name()) {
        let policy = purview_spec::policies::named(language).expect("a language has a policy");
        let own = policy.warnings.iter().map(|lint| format!("{language}/{lint}"));
        assert_none(own.filter(|it| !names.contains(it)));
    }
}

#[rstest]
fn cases(
    #[files("tests/scoping/cases/*")]
    #[dirs]
    path: PathBuf,
) {
    let folder = path.file_name().unwrap_or_default().to_string_lossy();
    let lints = if folder == "warnings" { Lints::Defaults } else { Lints::None };
    let folder = format!("tests/scoping/cases/{folder}");
    let read = |path: &PathBuf| {
        let path_text = path.to_string_lossy().replace('\\', "/");
        let name = path_text.rsplit_once(&format!("{folder}/")).expect("it is in the folder").1;
        SourceFile::new(name, fs::read(path).expect("a case can be read"))
    };
    let files: Vec<SourceFile> = entries(&folder).iter().map(read).collect();
    assert_none(files.iter().filter(|file| !file.name.starts_with("parts/")).filter_map(|main| {
        let language = Language::of_file(&main.name).expect("a case has a known extension");
        verify::verify(language, lints, main, &files)
            .err()
            .map(|reason| format!("{folder}/{}: {reason}", main.name))
    }));
}
