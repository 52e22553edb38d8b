//! Checks that a source map still describes the files around it.

use std::collections::BTreeSet;
use std::path::Path;

use purview::{Language, Located, SourceMap};
use purview_core::source::text::{decode, displayable};

use crate::FatalError;
use crate::input::files::{self, Input};
use crate::output::terminal;

/// Fails if the lines are those of another build. Unless the user has `chosen` the script, it is
/// each file that a message has `named`, or else the one that was built.
pub(super) fn check_script<'a>(
    source_map: &'a SourceMap,
    path: &Path,
    chosen: Option<&'a Path>,
    named: impl Iterator<Item = &'a str>,
) -> Result<(), FatalError> {
    // The game calls every script `war3map.j`, as a source may be called too.
    let is_source = |it: &Path| {
        let name = files::relative_to_working_folder(&files::canonical(it));
        source_map.source_text(&name.to_string_lossy()).is_some()
    };
    let named: BTreeSet<&Path> = named.map(Path::new).collect();
    let named: Vec<&Path> = named.into_iter().filter(|it| it.is_file() && !is_source(it)).collect();
    let scripts = match (chosen, source_map.file.as_deref().map(Path::new)) {
        (Some(chosen), _) => vec![chosen],
        _ if !named.is_empty() => named,
        (_, Some(built)) if built.is_file() || built.is_dir() => vec![built],
        _ => {
            terminal::print_note(
                "the script is not at hand, so the source map may be of another build; `--script FILE` checks that",
            );
            Vec::new()
        }
    };
    for script in scripts {
        let is_current = match files::read_input(script, Some(Language::Cjass))? {
            Input::Script(file) => source_map.is_of(&file.bytes),
            Input::Map(map) => source_map.is_of(map.script()),
        };
        if !is_current {
            let other = if chosen.is_some() {
                ""
            } else {
                ", or name the script or the map that it is of with `--script`"
            };
            return Err(FatalError(format!(
                "`{}` is the source map of another build than `{}`; compile again with `--source-map`{other}",
                path.display(),
                script.display()
            )));
        }
    }
    Ok(())
}

pub(super) fn note_changed_sources<'a>(
    source_map: &SourceMap,
    found: impl Iterator<Item = &'a Located>,
) {
    let places = found.flat_map(|it| it.place.iter().chain(it.trail.iter().map(|it| &it.place)));
    for name in places.map(|it| &*it.file).collect::<BTreeSet<_>>() {
        // A trigger is on no disk.
        let Some(Ok(bytes)) = Path::new(name).is_file().then(|| files::read_limited(name.as_ref()))
        else {
            continue;
        };
        let (now, then) = (decode(bytes), source_map.source_text(name).unwrap_or_default());
        if displayable(&now).lines().ne(then.lines()) {
            terminal::print_note(&format!(
                "`{name}` has changed since the build; its lines are given as they were then"
            ));
        }
    }
}
