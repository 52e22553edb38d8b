//! `purview compile`: compiles a script or a map.

pub(crate) mod build;
mod source_map;
mod watch;

use purview::{FunctionLayout, Severity};

use self::build::{Build, BuildResult, Destination, Stage};
use super::status;
use crate::arguments::{Compile, Emit, Format};
use crate::config::Config;
use crate::input::watched::WatchedFiles;
use crate::input::{files, maps};
use crate::output::{json, terminal};
use crate::{FatalError, Status, config};

pub(crate) fn compile(arguments: &Compile) -> Result<Status, FatalError> {
    if !arguments.watch {
        return build(arguments, &mut WatchedFiles::default());
    }
    watch::rebuild_on_change(|watched| build(arguments, watched))
}

fn build(arguments: &Compile, watched: &mut WatchedFiles) -> Result<Status, FatalError> {
    let Compile { file, output, map, emit, report, watch, format, common, .. } = arguments;
    let Compile { optimize, no_inline, minify, source_map, .. } = arguments;
    watched.add(config::project_file(common, file.as_deref()));
    let mut config = Config::watching(common, file.as_deref(), watched)?;
    config.options.layouts = *report;
    config.options.optimize |= *optimize;
    config.options.inline &= !no_inline;
    config.options.minify |= *minify;
    config.options.source_map =
        source_map.is_some() || (file.is_none() && config.project.source_map.is_some());
    let input = file.as_deref().map_or_else(|| config.entry(), Ok)?;
    // The project's output is for the project's entry, and for no other file.
    let project = Some(&config.project).filter(|_| file.is_none());
    let output = output.as_deref().or(project.and_then(|it| it.output.as_deref()));
    let base = map.as_deref().or(project.and_then(|it| it.map.as_deref()));
    let source_map = source_map.as_deref().or(project.and_then(|it| it.source_map.as_deref()));
    let emit = emit.or(project.and_then(|it| it.emit)).unwrap_or(Emit::Jass);
    let destination = match output.filter(|path| !files::is_standard_stream(path)) {
        None => Destination::StandardOutput,
        Some(path) if files::has_map_extension(path) || maps::is_folder(path) => {
            Destination::Map(path)
        }
        Some(path) => Destination::Script(path),
    };
    let takes_standard_output = matches!(destination, Destination::StandardOutput);
    let conflicts = [
        (
            *format == Format::Json && takes_standard_output,
            "`--format json` uses standard output, so the script needs `-o FILE`",
        ),
        (*watch && takes_standard_output, "`--watch` needs `-o FILE`"),
        (*watch && files::is_standard_stream(input), "`--watch` cannot watch standard input"),
        (*optimize && emit == Emit::Vjass, "`-O` cannot be used with `--emit vjass`"),
        (*minify && emit == Emit::Vjass, "`--minify` cannot be used with `--emit vjass`"),
        (
            source_map.is_some() && emit == Emit::Vjass,
            "a source map cannot be written with `--emit vjass`, as JassHelper moves the lines",
        ),
        (source_map.is_some_and(files::is_standard_stream), "`--source-map` needs a file"),
        (*report && emit == Emit::Vjass, "`--report` cannot be used with `--emit vjass`"),
        (
            map.is_some() && !matches!(destination, Destination::Map(_)),
            "`--map` needs `-o FILE.w3x`",
        ),
    ];
    if let Some((_, message)) = conflicts.into_iter().find(|(applies, _)| *applies) {
        return Err(FatalError(message.into()));
    }
    [input].into_iter().chain(base).for_each(|it| watched.add_input(it));
    watched.add(config.inputs.clone());
    for folder in [output, source_map].into_iter().filter_map(|it| project.and(it)?.parent()) {
        // If this fails, writing the file reports the error.
        let _ = std::fs::create_dir_all(folder);
    }

    let emit = if emit == Emit::Vjass { purview::Emit::Vjass } else { purview::Emit::Jass };
    let build =
        Build { config: &config, input, base, destination, emit, source_map, stage: Stage::Whole };
    let built = build.run(watched.includes.insert(config.includes(input).with_map(base)));
    let BuildResult { compilation, notes, written } = built?;
    notes.iter().for_each(|it| terminal::print_note(it));
    if written.is_ok() && compilation.as_ref().is_some_and(|it| it.script.is_some()) {
        watched.accept_change(output);
    }
    let Some(compilation) = compilation else {
        written?;
        let diagnostic = build.already_compiled();
        match (format, &diagnostic) {
            (Format::Json, _) => {
                terminal::print(&json::already_compiled(input, diagnostic.as_ref()))?
            }
            (Format::Text, Some((severity, message))) => {
                terminal::eprint(&format!("{severity}: {}\n", terminal::sanitize(message)));
            }
            (Format::Text, None) => {}
        }
        let is_denied = matches!(diagnostic, Some((Severity::Error, _)));
        return Ok(if is_denied { Status::HasErrors } else { Status::Success });
    };
    let (reports, layouts) = ([compilation.report], compilation.layouts);
    let rendered = || layouts.iter().map(FunctionLayout::render).collect::<String>();
    match format {
        Format::Json => terminal::print(&json::compilation(&reports, report.then_some(&layouts)))?,
        Format::Text if takes_standard_output => terminal::eprint(&rendered()),
        Format::Text => terminal::print(rendered().as_bytes())?,
    }
    if *format == Format::Text {
        terminal::print_reports(&reports);
    }
    written.map(|()| status(&reports))
}
