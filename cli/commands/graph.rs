//! `purview graph`

use clap::ValueEnum;

use super::{resolution, show};
use crate::arguments::{Graph, GraphFormat};
use crate::setup::Setup;
use crate::{Failure, Verdict, output};

/// A program with errors is drawn too, since the picture shows why they are errors.
pub(crate) fn graph(arguments: &Graph) -> Result<Verdict, Failure> {
    let Graph { file, function, output, format, common } = arguments;
    let by_extension = || GraphFormat::from_str(output.as_ref()?.extension()?.to_str()?, true).ok();
    let format = match format.or_else(by_extension) {
        None | Some(GraphFormat::Svg) => purview::GraphFormat::Svg,
        Some(GraphFormat::Dot) => purview::GraphFormat::Dot,
        Some(GraphFormat::Json) => purview::GraphFormat::Json,
    };
    let setup = Setup::new(common, Some(file))?;
    let (resolution, includes) = resolution(file, &setup)?;
    let graph = resolution.graph(function.as_deref(), format);
    let verdict = show(resolution.report);
    match (graph, function) {
        (Some(graph), _) => {
            output::write_result(output.as_deref(), graph.as_bytes(), &includes, &setup)?
        }
        (None, Some(name)) => {
            return Err(Failure(format!("there is no function or class named `{name}`")));
        }
        (None, None) => {}
    }
    Ok(verdict)
}
