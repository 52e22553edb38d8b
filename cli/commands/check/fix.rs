//! `purview check --fix`: applies the fixes of warnings to the source files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use purview::SourceFile;
use purview_core::source::diagnostic::counted;

use super::batch::{self, Batch, CheckedProgram};
use crate::FatalError;
use crate::arguments::CommonArguments;
use crate::input::files;
use crate::output::{terminal, write};

/// Checks and fixes until nothing changes, since one fix may reveal another.
pub(super) fn check_and_fix(
    paths: &[PathBuf],
    common: &CommonArguments,
) -> Result<Batch, FatalError> {
    const MAX_ROUNDS: usize = 10;
    if paths.iter().any(|it| files::is_standard_stream(it)) {
        return Err(FatalError("`--fix` changes files, and cannot change standard input".into()));
    }
    let (mut batch, mut total) = (batch::check_paths(paths, common)?, 0);
    // One file that cannot be written does not keep the others from being fixed.
    let mut errors = BTreeMap::new();
    for _ in 0..MAX_ROUNDS {
        let mut count = 0;
        for path in fixable_files(&batch.programs) {
            match fix_file(&path, &batch.programs) {
                Ok(fixed) => count += fixed,
                Err(error) => _ = errors.insert(path, error),
            }
        }
        if count == 0 {
            break;
        }
        (batch, total) = (batch::check_paths(paths, common)?, total + count);
    }
    terminal::eprint(&format!("Fixed {}.\n", counted(total, "finding")));
    batch.errors.extend(errors.into_values());
    Ok(batch)
}

fn fixable_files(programs: &[CheckedProgram]) -> BTreeSet<PathBuf> {
    let fixable =
        programs.iter().flat_map(|it| it.report.diagnostics()).filter(|it| it.fix.is_some());
    let names: BTreeSet<String> = fixable.map(|it| it.place.file).collect();
    // A trigger in a map is not a file, so it cannot be fixed.
    names.iter().map(|it| files::canonical(Path::new(it))).filter(|it| it.is_file()).collect()
}

/// A file that several programs include is changed only if they all ask for the same change.
fn fix_file(path: &Path, programs: &[CheckedProgram]) -> Result<usize, FatalError> {
    let bytes = files::read(path)?.bytes;
    let fixed = |it: &CheckedProgram| {
        Some(it.report.fixed(&SourceFile::new(it.includes.name_of(path)?, bytes.clone())))
    };
    let mut results = programs.iter().filter_map(fixed);
    match results.next().flatten() {
        Some(first) if results.all(|it| it.as_ref() == Some(&first)) => {
            write::update(&files::relative_to_working_folder(path), &bytes, &first.0)
                .map(|()| first.1)
        }
        _ => Ok(0),
    }
}
