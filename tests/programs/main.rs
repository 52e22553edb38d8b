//! Runs every program under `tests/cases` through the `purview` binary.
//! `tests/README.md` describes the comments in which a case states what it expects.

mod case;
mod compiler;
mod jass;
mod random;
mod verify;

use std::path::PathBuf;

use rstest::rstest;

#[rstest]
fn program(#[files("tests/cases/**/*.cj")] path: PathBuf) {
    if let Err(failure) = verify::verify(&path) {
        panic!("{}: {failure}", path.display());
    }
}
