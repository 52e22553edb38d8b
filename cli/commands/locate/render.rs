//! The text that `locate` prints: each query, and below it a line for each place.

use purview::{Located, LocatedName, Place};

use super::Answer;
use super::message::is_name;
use crate::FatalError;
use crate::output::terminal;

/// A line of source is cut here, as one line may be a whole program.
const MAX_CHARACTERS: usize = 160;

pub(super) fn print(Answer { query, found }: &Answer) -> Result<(), FatalError> {
    let found = match found {
        Ok(found) => found,
        Err(reason) => {
            let is_named = is_name(query);
            terminal::print_error(&if is_named {
                reason.clone()
            } else {
                format!("{query}: {reason}")
            });
            return Ok(());
        }
    };
    let is_number = query.bytes().all(|it| it.is_ascii_digit());
    let mut lines = vec![if is_number { format!("line {query}") } else { query.to_string() }];
    for (index, located) in found.iter().enumerate() {
        lines.push(at(located.place.as_ref(), &summary(located)));
        lines.extend(located.trail.iter().map(|it| at(Some(&it.place), &it.message)));
        // The variables of one slot follow one another, and have one function.
        let name = |it: &Located| it.name.as_ref().map(|it| it.in_script.clone());
        let is_last = found.get(index + 1).is_none_or(|next| name(next) != name(located));
        let is_said = located.name.is_some() && found[0].name.is_none();
        if let Some(function) = located.function.as_ref().filter(|_| is_last && !is_said) {
            lines.push(at(function.place.as_ref(), &format!("in {}", function_name(function))));
        }
    }
    let text: String = lines.iter().map(|it| terminal::sanitize(it) + "\n").collect();
    terminal::print(text.as_bytes())
}

fn at(place: Option<&Place>, text: &str) -> String {
    match place {
        Some(Place { file, line, column, .. }) => format!("  {file}:{line}:{column}: {text}"),
        None => format!("  {text}"),
    }
}

fn summary(located: &Located) -> String {
    match (&located.name, &located.generated, &located.text) {
        (Some(name), Some(purpose), _) => format!("{} is generated: {purpose}", script_name(name)),
        (Some(name @ LocatedName { in_source: Some(source), .. }), ..)
            if *source != name.in_script =>
        {
            format!("{} is `{source}`", script_name(name))
        }
        (Some(name), ..) => format!("`{}` is declared here", name.in_script),
        (None, Some(purpose), _) => format!("generated: {purpose}"),
        (None, None, Some(text)) => {
            let text = text.trim().replace('\t', " ");
            text.char_indices()
                .nth(MAX_CHARACTERS)
                .map_or_else(|| text.clone(), |(end, _)| format!("{}...", &text[..end]))
        }
        (None, None, None) => "this line has no code of its own".into(),
    }
}

fn script_name(LocatedName { in_script, long, in_source, .. }: &LocatedName) -> String {
    match long.as_ref().filter(|_| long != in_source) {
        Some(long) => format!("`{in_script}` (`{long}`)"),
        None => format!("`{in_script}`"),
    }
}

fn function_name(function: &Located) -> String {
    match &function.name {
        Some(name @ LocatedName { in_source: Some(source), .. }) if *source != name.in_script => {
            format!("`{source}`, which the script calls {}", script_name(name))
        }
        name => name.as_ref().map(script_name).unwrap_or_default(),
    }
}
