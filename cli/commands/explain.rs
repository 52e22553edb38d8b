//! `purview explain`: explains how a name is resolved, or what a rule says.

use std::path::Path;

use purview::{Place, Resolution, Rule};
use purview_core::support::spelling;

use crate::arguments::{Explain, Format};
use crate::config::Config;
use crate::input::{files, maps};
use crate::output::{json, terminal};
use crate::{FatalError, Status};

pub(crate) fn explain(arguments: &Explain) -> Result<Status, FatalError> {
    let subject = arguments.subject.as_str();
    match split_number(subject).map(|(rest, last)| (split_number(rest), rest, last)) {
        Some((Some((file, line)), _, column)) => {
            explain_location(arguments, Path::new(file), line, Some(column))
        }
        Some((None, file, line)) => explain_location(arguments, Path::new(file), line, None),
        None => explain_rule(subject, arguments.format),
    }?;
    Ok(Status::Success)
}

fn split_number(text: &str) -> Option<(&str, u32)> {
    let (rest, number) = text.trim_end_matches(':').rsplit_once(':')?;
    Some((rest, number.parse().ok()?))
}

/// Explains the use at a location, or every use on the line if there is no column.
fn explain_location(
    arguments: &Explain,
    file: &Path,
    line: u32,
    column: Option<u32>,
) -> Result<(), FatalError> {
    let (resolution, name) = match map_around(file) {
        Some(map) => resolve_map(arguments, map, file)?,
        None => resolve_script(arguments, file)?,
    };
    let name = name.as_str();
    let mut columns: Vec<u32> = match column {
        Some(column) => vec![column],
        None => uses_on(&resolution, name, line).map(|(_, column)| column).collect(),
    };
    columns.dedup();
    let explanations: Vec<_> =
        columns.iter().flat_map(|it| resolution.explain(&Place::at(name, line, *it))).collect();
    if explanations.is_empty() {
        let near = uses_on(&resolution, name, line)
            .map(|(name, column)| format!("`{name}` at column {column}"));
        let near = near.take(8).collect::<Vec<_>>().join(", ");
        let hint = if near.is_empty() { near } else { format!("; that line uses {near}") };
        let column = column.map(|it| format!(":{it}")).unwrap_or_default();
        if resolution.report.has_errors() {
            terminal::print_reports(&[resolution.report]);
        }
        return Err(FatalError(format!(
            "there is no name to explain at {name}:{line}{column}{hint}"
        )));
    }
    match arguments.format {
        Format::Json => terminal::print(&json::explanations(explanations)),
        Format::Text => terminal::print_styled(|in_color| {
            explanations.iter().map(|it| it.render(in_color)).collect::<Vec<_>>().join("\n")
        }),
    }
}

/// Resolves the program that has `file`, and returns its name for that file too.
fn resolve_script(arguments: &Explain, file: &Path) -> Result<(Resolution, String), FatalError> {
    let main = arguments.main.as_deref().unwrap_or(file);
    let config = Config::new(&arguments.common, Some(main))?;
    let source = files::read_main(main, config.options.language)?;
    let mut includes = config.includes(main).with_map(config.map_of(main));
    let resolution = match config.join(&source, &mut includes) {
        Ok(Some(program)) => program.read(&mut includes, purview::resolve),
        _ => purview::resolve(source, &mut includes, &config.options),
    };
    let name = if files::is_standard_stream(file) {
        Some(files::STANDARD_INPUT)
    } else {
        includes.name_of(file)
    };
    let name = name.ok_or_else(|| {
        FatalError(format!("`{}` does not include `{}`", main.display(), file.display()))
    })?;
    Ok((resolution, name.into()))
}

/// The map, if `file` is how messages name a part of one, such as `a.w3x/triggers/Spell.j`.
fn map_around(file: &Path) -> Option<&Path> {
    let is_map = |it: &&Path| it.is_file() && files::has_map_extension(it) || maps::is_folder(it);
    file.ancestors().skip(1).find(is_map).filter(|_| !file.is_file())
}

/// Like [`resolve_script`], for the `part` of a map. It may call the code that is added to the map.
fn resolve_map(
    arguments: &Explain,
    path: &Path,
    part: &Path,
) -> Result<(Resolution, String), FatalError> {
    let config = Config::new(&arguments.common, Some(arguments.main.as_deref().unwrap_or(path)))?;
    let is_of_project = config.project.map.as_ref().is_some_and(|it| files::is_same_file(it, path));
    let entry = config.project.entry.as_deref().filter(|_| is_of_project);
    let added = arguments.main.as_deref().or(entry);
    let (map, options) = (maps::read(path)?, &config.options);
    let includes = &mut config.includes(added.unwrap_or(path)).with_map(Some(path));
    let program = match added {
        Some(main) => maps::join(&map, files::read(main)?, includes, options)?,
        None => {
            map.program(includes, options)?.map_or_else(|| map.program_as_saved(options), Ok)?
        }
    };
    let resolution = program.read(includes, purview::resolve);
    let name =
        resolution.uses.iter().map(|it| &it.place.file).find(|it| Path::new(it) == part).cloned();
    Ok((resolution, name.unwrap_or_else(|| part.to_string_lossy().into())))
}

fn uses_on<'a>(
    resolution: &'a Resolution,
    file: &str,
    line: u32,
) -> impl Iterator<Item = (&'a str, u32)> {
    let uses =
        resolution.uses.iter().filter(move |it| it.place.file == file && it.place.line == line);
    uses.map(|it| (it.name.as_str(), it.place.column))
}

fn explain_rule(subject: &str, format: Format) -> Result<(), FatalError> {
    if Path::new(subject).is_file() {
        return Err(FatalError(format!("add a line and a column, as in `{subject}:12:5`")));
    }
    if let Some(rule) = Rule::named(subject) {
        let text = if format == Format::Json { json::rules(&[rule]) } else { rule.render().into() };
        return terminal::print(&text);
    }
    // The subject may be a language name, or a rule without its language.
    let names = Rule::names();
    let is_match =
        |name: &&String| name.split('/').any(|part| part == subject.trim_end_matches('/'));
    let rules: Vec<Rule> =
        names.iter().filter(is_match).filter_map(|name| Rule::named(name)).collect();
    if rules.is_empty() {
        let hint = match spelling::closest(subject, names.iter().map(String::as_str), 4) {
            Some(name) => spelling::did_you_mean(name),
            None => "`purview explain LANGUAGE` lists the rules of a language".into(),
        };
        return Err(FatalError(format!(
            "`{subject}` is neither FILE:LINE:COLUMN nor a rule; {hint}"
        )));
    }
    if format == Format::Json {
        return terminal::print(&json::rules(&rules));
    }
    let width = rules.iter().map(|it| it.name.len()).max().unwrap_or_default();
    let line = |rule: &Rule| format!("{:width$}  {}\n", rule.name, rule.title);
    terminal::print(rules.iter().map(line).collect::<String>().as_bytes())
}
