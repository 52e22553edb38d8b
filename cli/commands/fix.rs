//! `purview check --fix`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use purview::SourceFile;
use purview_core::diagnostic::counted;

use crate::arguments::Common;
use crate::survey::{self, Checked, Survey};
use crate::{Failure, files, output, terminal};

/// One fix may uncover another, so it goes on until nothing changes.
pub(super) fn fixed_survey(paths: &[PathBuf], common: &Common) -> Result<Survey, Failure> {
    const MOST_ROUNDS: usize = 10;
    if paths.iter().any(|it| files::is_standard_stream(it)) {
        return Err(Failure("`--fix` changes files, and cannot change standard input".into()));
    }
    let (mut survey, mut total) = (survey::survey(paths, common)?, 0);
    for _ in 0..MOST_ROUNDS {
        let count = fix_files(&survey.programs)?;
        if count == 0 {
            break;
        }
        (survey, total) = (survey::survey(paths, common)?, total + count);
    }
    terminal::say(&format!("Fixed {}.\n", counted(total, "finding")));
    Ok(survey)
}

/// A file that several programs include is changed only if they all ask for the same change.
fn fix_files(programs: &[Checked]) -> Result<usize, Failure> {
    let fixable =
        programs.iter().flat_map(|it| it.report.diagnostics()).filter(|it| it.fix.is_some());
    let names: BTreeSet<String> = fixable.map(|it| it.place.file).collect();
    let paths: BTreeSet<PathBuf> = names.iter().map(|it| files::identity(Path::new(it))).collect();
    let mut total = 0;
    // A trigger in a map is no file.
    for path in paths.iter().filter(|it| it.is_file()) {
        let bytes = files::read(path)?.bytes;
        let fixed = |it: &Checked| {
            Some(it.report.fixed(&SourceFile::new(it.includes.name_of(path)?, bytes.clone())))
        };
        let mut results = programs.iter().filter_map(fixed);
        if let Some(Some(first)) = results.next()
            && results.all(|it| it.as_ref() == Some(&first))
        {
            output::write_durably(path, &first.0)?;
            total += first.1;
        }
    }
    Ok(total)
}
