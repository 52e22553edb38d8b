//! `purview compile --watch`: rebuilds whenever a file that the last build read is saved.

use std::time::Instant;

use crate::input::watched::WatchedFiles;
use crate::output::terminal;
use crate::{FatalError, Status};

/// Returns only if the first build fails before it reads the main file.
pub(crate) fn rebuild_on_change(
    mut build: impl FnMut(&mut WatchedFiles) -> Result<Status, FatalError>,
) -> Result<Status, FatalError> {
    let mut last: Option<WatchedFiles> = None;
    loop {
        let (mut watched, start) = (WatchedFiles::default(), Instant::now());
        let outcome = match build(&mut watched) {
            Ok(Status::Success) => format!("Built in {} ms", start.elapsed().as_millis()),
            Ok(Status::HasErrors) => "Build failed".into(),
            Err(error) if last.is_none() && watched.includes.is_none() => return Err(error),
            Err(FatalError(message)) => {
                terminal::print_error(&message);
                // The build may have stopped before it read the file that the user will fix.
                last.iter().for_each(|it| watched.add_files_of(it));
                "Build failed".into()
            }
        };
        terminal::eprint(&format!("{outcome}. Waiting for a change; press Ctrl+C to stop.\n"));
        last.insert(watched).wait_for_change();
    }
}
