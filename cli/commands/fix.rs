//! `purview check --fix`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use purview::SourceFile;
use purview_core::source::diagnostic::counted;

use crate::arguments::Common;
use crate::survey::{Checked, Survey};
use crate::{Failure, files, output, survey, terminal};

/// One fix may uncover another, so it goes on until nothing changes.
pub(super) fn fixed_survey(paths: &[PathBuf], common: &Common) -> Result<Survey, Failure> {
    const MAX_ROUNDS: usize = 10;
    if paths.iter().any(|it| files::is_standard_stream(it)) {
        return Err(Failure("`--fix` changes files, and cannot change standard input".into()));
    }
    let (mut survey, mut total) = (survey::survey(paths, common)?, 0);
    // One file that cannot be written does not keep the others from being fixed.
    let mut failures = BTreeMap::new();
    for _ in 0..MAX_ROUNDS {
        let mut count = 0;
        for path in fixable_files(&survey.programs) {
            match fix_file(&path, &survey.programs) {
                Ok(fixed) => count += fixed,
                Err(failure) => _ = failures.insert(path, failure),
            }
        }
        if count == 0 {
            break;
        }
        (survey, total) = (survey::survey(paths, common)?, total + count);
    }
    terminal::say(&format!("Fixed {}.\n", counted(total, "finding")));
    survey.failures.extend(failures.into_values());
    Ok(survey)
}

fn fixable_files(programs: &[Checked]) -> BTreeSet<PathBuf> {
    let fixable =
        programs.iter().flat_map(|it| it.report.diagnostics()).filter(|it| it.fix.is_some());
    let names: BTreeSet<String> = fixable.map(|it| it.place.file).collect();
    // A trigger in a map is no file.
    names.iter().map(|it| files::identity(Path::new(it))).filter(|it| it.is_file()).collect()
}

/// A file that several programs include is changed only if they all ask for the same change.
fn fix_file(path: &Path, programs: &[Checked]) -> Result<usize, Failure> {
    let bytes = files::read(path)?.bytes;
    let fixed = |it: &Checked| {
        Some(it.report.fixed(&SourceFile::new(it.includes.name_of(path)?, bytes.clone())))
    };
    let mut results = programs.iter().filter_map(fixed);
    match results.next().flatten() {
        Some(first) if results.all(|it| it.as_ref() == Some(&first)) => {
            output::revise(&files::from_working_folder(path), &bytes, &first.0).map(|()| first.1)
        }
        _ => Ok(0),
    }
}
