//! `purview graph`: draws the scope graph.

use clap::ValueEnum;

use super::{print_report, resolution};
use crate::arguments::{Graph, GraphFormat};
use crate::config::Config;
use crate::output::write;
use crate::{FatalError, Status};

/// A program with errors is drawn too, since the picture shows why they are errors.
pub(crate) fn graph(arguments: &Graph) -> Result<Status, FatalError> {
    let Graph { file, function, output, format, common } = arguments;
    let by_extension = || GraphFormat::from_str(output.as_ref()?.extension()?.to_str()?, true).ok();
    let format = match format.or_else(by_extension) {
        None | Some(GraphFormat::Svg) => purview::GraphFormat::Svg,
        Some(GraphFormat::Dot) => purview::GraphFormat::Dot,
        Some(GraphFormat::Json) => purview::GraphFormat::Json,
    };
    let config = Config::new(common, Some(file))?;
    let (resolution, includes) = resolution(file, &config)?;
    let graph = resolution.graph(function.as_deref(), format);
    let status = print_report(resolution.report);
    match (graph, function) {
        (Some(graph), _) => {
            write::to_output(output.as_deref(), graph.as_bytes(), &includes, &config)?
        }
        (None, Some(name)) => {
            return Err(FatalError(format!("there is no function or class named `{name}`")));
        }
        (None, None) => {}
    }
    Ok(status)
}
