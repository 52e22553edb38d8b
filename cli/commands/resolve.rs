//! `purview resolve`

use std::fmt::Write;

use purview::{Initialization, Place, Use};

use super::{resolution, show, verdict};
use crate::arguments::{Format, Resolve};
use crate::setup::Setup;
use crate::{Failure, Verdict, json, terminal};

pub(crate) fn resolve(arguments: &Resolve) -> Result<Verdict, Failure> {
    let Resolve { file, order, format, common } = arguments;
    let (resolution, _) = resolution(file, &Setup::new(common, Some(file))?)?;
    let order = order.then(|| resolution.initialization());
    if *format == Format::Json {
        terminal::print(&json::resolution(&resolution, order))?;
        return Ok(verdict(&[resolution.report]));
    }
    let text = order.map_or_else(|| uses(&resolution.uses), |order| initialization(&order));
    terminal::print(text.as_bytes())?;
    Ok(show(resolution.report))
}

fn uses(uses: &[Use]) -> String {
    let mut text = String::new();
    for Use { name, place, kind, declaration, .. } in uses {
        let declaration =
            declaration.as_ref().map(|it| format!(" {}", shown(it))).unwrap_or_default();
        let _ =
            writeln!(text, "{} {} -> {kind}{declaration}", shown(place), terminal::printable(name));
    }
    text
}

fn initialization(order: &[Initialization]) -> String {
    if order.is_empty() {
        return "No initialisers are known. Their order is shown for Anvil and Gentee.\n".into();
    }
    let mut text = String::new();
    for Initialization { class, steps, .. } in order {
        let _ = match class {
            Some(class) => writeln!(text, "For each new {}:", terminal::printable(class)),
            None => writeln!(text, "When the program starts:"),
        };
        for (number, step) in (1..).zip(steps) {
            let name = terminal::printable(&step.name);
            let _ = writeln!(
                text,
                "{number:4}. {:11} {name}  {}",
                step.kind.to_string(),
                shown(&step.place)
            );
        }
    }
    text
}

fn shown(place: &Place) -> String {
    format!("{}:{}:{}", terminal::printable(&place.file), place.line, place.column)
}
