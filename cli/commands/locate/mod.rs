//! `purview locate`: finds the source of a line or a name of a compiled script.

mod freshness;
mod message;
mod render;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use purview::{Located, SourceMap};
use purview_core::source::text::decode_with_code_page;

use self::message::Message;
use crate::arguments::{Format, Locate};
use crate::config::project::{self, Project};
use crate::input::files;
use crate::output::{json, terminal};
use crate::{FatalError, Status};

/// What was found for one argument or line of input, or why nothing was.
pub(crate) struct Answer<'a> {
    pub(crate) query: &'a str,
    pub(crate) found: Result<Vec<Located>, String>,
}

pub(crate) fn locate(arguments: &Locate) -> Result<Status, FatalError> {
    let path = &arguments.source_map.clone().map_or_else(source_map_of_project, Ok)?;
    let source_map = &read(path)?;
    let is_piped = arguments.queries.iter().all(|it| it == "-");
    let text = match is_piped {
        true if arguments.queries.is_empty() && io::stdin().is_terminal() => {
            return Err(FatalError("nothing to locate: pass a line, a name or a message".into()));
        }
        true => decode_with_code_page(files::read_standard_input()?),
        false => joined(&arguments.queries),
    };
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|it| !it.is_empty());
    let queries: Vec<(&str, Message)> = lines.map(|it| (it, Message::parse(it))).collect();
    let named = queries.iter().filter_map(|(_, it)| it.file.filter(|it| !is_of_the_game(it)));
    freshness::check_script(source_map, path, arguments.script.as_deref(), named)?;
    let within = arguments.within.as_deref().map(|it| function_line(source_map, it)).transpose()?;

    let mut answers = Vec::new();
    for (query, message) in &queries {
        let found = match message::is_name(query) {
            true => find_name(source_map, query, within),
            false => find_message(source_map, message, within),
        };
        // A log has many lines that are about nothing.
        if found.is_ok() || !is_piped || message.line.is_some() || message::is_name(query) {
            answers.push(Answer { query, found });
        }
    }
    match arguments.format {
        Format::Json => terminal::print(&json::locations(&answers))?,
        Format::Text => answers.iter().try_for_each(render::print)?,
    }
    if answers.is_empty() {
        terminal::print_note("the input has no line and no name of the script");
    }
    freshness::note_changed_sources(source_map, answers.iter().flat_map(|it| &it.found).flatten());
    Ok(if answers.iter().all(|it| it.found.is_ok()) { Status::Success } else { Status::HasErrors })
}

fn source_map_of_project() -> Result<PathBuf, FatalError> {
    let project = Project::find(Path::new("")).as_deref().map(Project::read).transpose()?;
    project.and_then(|it| it.source_map).ok_or_else(|| {
        FatalError(format!(
            "no source map: pass the `--source-map FILE` that `compile` was given, or set `source-map` in `{}`",
            project::FILE_NAME
        ))
    })
}

/// Reads a source map, and makes its paths relative to the working folder.
fn read(path: &Path) -> Result<SourceMap, FatalError> {
    let mut source_map = SourceMap::from_json(files::read(path)?.bytes)
        .map_err(|reason| FatalError(format!("`{}` {reason}", path.display())))?;
    let from_here = |name: &str| match name {
        files::STANDARD_INPUT => name.into(),
        _ => {
            files::relative_to_working_folder(&files::resolved(&path.with_file_name("").join(name)))
                .to_string_lossy()
                .into_owned()
        }
    };
    source_map.file = source_map.file.as_deref().map(from_here);
    source_map.rename_sources(from_here);
    Ok(source_map)
}

/// The arguments, one on each line. A message that was pasted without quotes is put together again.
fn joined(arguments: &[String]) -> String {
    let (mut text, mut is_in_message) = (String::new(), false);
    for argument in arguments {
        let has_file = Message::parse(argument).file.is_some();
        text.push(if is_in_message && !has_file { ' ' } else { '\n' });
        text.push_str(argument);
        is_in_message = (is_in_message && !has_file)
            || argument.eq_ignore_ascii_case("line")
            || (has_file && argument.ends_with(':'));
    }
    text
}

fn is_of_the_game(file: &str) -> bool {
    let name = file.rsplit(['/', '\\', ' ']).next().unwrap_or_default();
    ["common.j", "blizzard.j", "common.ai"].iter().any(|it| name.eq_ignore_ascii_case(it))
}

/// A line of the function that `--in` names.
fn function_line(source_map: &SourceMap, within: &str) -> Result<u32, FatalError> {
    let line = Message::parse(within).line.or_else(|| Some(source_map.global(within)?.script_line));
    line.filter(|it| source_map.line(*it).is_some_and(|it| it.function.is_some())).ok_or_else(
        || {
            FatalError(format!(
                "`--in {within}` is neither a function of the script nor a line of one"
            ))
        },
    )
}

fn find_name(
    source_map: &SourceMap,
    name: &str,
    within: Option<u32>,
) -> Result<Vec<Located>, String> {
    // A parameter of one function may be spelt like the long name of a global.
    let locals = source_map.local(name, within);
    let global = source_map.global(name).filter(|_| within.is_none() || locals.is_empty());
    let functions = locals.chunk_by(|one, next| one.script_line == next.script_line).count();
    match (global, functions) {
        (Some(global), _) => Ok(vec![global]),
        (None, 1) => Ok(locals),
        (None, 0) if within.is_some() => Err(format!(
            "`{name}` is neither a local of that function, nor a global or a function of the script"
        )),
        (None, 0) => {
            Err(format!("the script declares no `{name}`; `-O` drops what is unused or inlined"))
        }
        (None, _) => Err(format!(
            "{functions} functions have a local `{name}`; say which with `--in FUNCTION` or `--in LINE`"
        )),
    }
}

fn find_message(
    source_map: &SourceMap,
    message: &Message,
    within: Option<u32>,
) -> Result<Vec<Located>, String> {
    let mut found = Vec::new();
    if let Some(line) = message.line {
        if let Some(file) = message.file.filter(|it| is_of_the_game(it)) {
            return Err(format!("`{file}` is the game's, and no part of the script"));
        }
        let last = source_map.last_line();
        found.push(
            source_map
                .line(line)
                .ok_or(format!("the script has no code on that line; its lines are 1 to {last}"))?,
        );
    }
    let mut globals = message.names.iter().filter_map(|it| source_map.global(it));
    let is_function = |line: &u32| source_map.line(*line).is_some_and(|it| it.function.is_some());
    let within = message
        .line
        .or_else(|| globals.find_map(|it| Some(it.script_line).filter(is_function)))
        .or(within);
    for (index, name) in message.names.iter().enumerate() {
        if !message.names[..index].contains(name) {
            found.extend(find_name(source_map, name, within).unwrap_or_default());
        }
    }
    match found.is_empty() {
        true => Err("this has no line and no name of the script".into()),
        false => Ok(found),
    }
}
