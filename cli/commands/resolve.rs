//! `purview resolve`: lists each use of a name with its declaration.

use std::fmt::Write;

use purview::{Initialization, Place, Use};

use super::{print_report, resolution, status};
use crate::arguments::{Format, Resolve};
use crate::config::Config;
use crate::output::{json, terminal};
use crate::{FatalError, Status};

pub(crate) fn resolve(arguments: &Resolve) -> Result<Status, FatalError> {
    let Resolve { file, order, format, common } = arguments;
    let (resolution, _) = resolution(file, &Config::new(common, Some(file))?)?;
    let order = order.then(|| resolution.initialization());
    if *format == Format::Json {
        terminal::print(&json::resolution(&resolution, order))?;
        return Ok(status(&[resolution.report]));
    }
    let text = order.map_or_else(|| uses(&resolution.uses), |order| initialization(&order));
    terminal::print(text.as_bytes())?;
    Ok(print_report(resolution.report))
}

fn uses(uses: &[Use]) -> String {
    let mut text = String::new();
    for Use { name, place, kind, declaration, .. } in uses {
        let declaration =
            declaration.as_ref().map(|it| format!(" {}", format_location(it))).unwrap_or_default();
        let _ = writeln!(
            text,
            "{} {} -> {kind}{declaration}",
            format_location(place),
            terminal::sanitize(name)
        );
    }
    text
}

fn initialization(order: &[Initialization]) -> String {
    if order.is_empty() {
        return "No initialisation order to show: the program has no initialisers, \
            or purview does not track their order in this language.\n"
            .into();
    }
    let mut text = String::new();
    for Initialization { class, steps, .. } in order {
        let _ = match class {
            Some(class) => writeln!(text, "For each new {}:", terminal::sanitize(class)),
            None => writeln!(text, "When the program starts:"),
        };
        for (number, step) in (1..).zip(steps) {
            let name = terminal::sanitize(&step.name);
            let _ = writeln!(
                text,
                "{number:4}. {:11} {name}  {}",
                step.kind.to_string(),
                format_location(&step.place)
            );
        }
    }
    text
}

fn format_location(place: &Place) -> String {
    format!("{}:{}:{}", terminal::sanitize(&place.file), place.line, place.column)
}
