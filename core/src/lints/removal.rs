//! Builds the fix that removes a variable which has no initializer and is never used.

use rustc_hash::FxHashMap;

use super::Linter;
use crate::source::diagnostic::Fix;
use crate::source::files::Location;
use crate::source::span::Span;

/// A fix for each of the sorted `unused` names that is in a removable declaration.
pub(super) fn fixes(linter: &Linter, unused: &[Span]) -> FxHashMap<Span, Fix> {
    let mut fixes = FxHashMap::default();
    if unused.is_empty() {
        return fixes;
    }
    let mut declared: Vec<Span> =
        linter.program.declarations.values().iter().map(|it| it.span).collect();
    declared.sort_unstable();
    for statement in &linter.program.lint_hints.removable_declarations {
        let (names, unused) = (within(&declared, *statement), within(unused, *statement));
        let line = (names.len() == unused.len()).then(|| whole_line(linter, *statement));
        for name in unused {
            let removed = line.unwrap_or_else(|| with_separator(linter, names, *name));
            let title = format!("Remove `{}`", &linter.text[*name]);
            let fix = |at| (*name, Fix { title, edits: vec![(at, String::new())] });
            fixes.extend(removed.map(fix));
        }
    }
    fixes
}

fn within(sorted: &[Span], outer: Span) -> &[Span] {
    let index = |offset| sorted.partition_point(|it| it.start < offset);
    &sorted[index(outer.start)..index(outer.end)]
}

/// The whole line of `statement`, or `None` if anything else is on it. A comment on that line may
/// be about the statement.
fn whole_line(linter: &Linter, statement: Span) -> Option<Location> {
    let at = linter.text.locate(statement);
    let file = linter.sources.file(at);
    let (text, range) = (file.text(), file.range(at));
    let before = text[..range.start].trim_end_matches([' ', '\t']);
    let rest = text[range.end..].trim_start_matches([' ', '\t']);
    let after = ["\r\n", "\n", "\r"].iter().find_map(|it| rest.strip_prefix(it))?;
    let is_alone = before.ends_with(['\n', '\r']) || before.is_empty();
    let words = |text: &str| text.split_whitespace().collect::<String>();
    (is_alone && words(&text[range]) == words(&linter.text[statement])).then(|| Location {
        start: file.base() + before.len() as u32,
        end: file.base() + (text.len() - after.len()) as u32,
        ..at
    })
}

/// The range of `name` with the separator after it, or before it if `name` is the last.
fn with_separator(linter: &Linter, names: &[Span], name: Span) -> Option<Location> {
    let index = names.binary_search(&name).ok()?;
    let (location, locate) = (linter.text.locate(name), |it: &Span| linter.text.locate(*it));
    let (removed, separator) = match names.get(index + 1).map(locate) {
        Some(next) => (location.start..next.start, location.end..next.start),
        None => {
            let previous = locate(names.get(index.checked_sub(1)?)?);
            (previous.end..location.end, previous.end..location.start)
        }
    };
    let separator =
        linter.sources.text(Location { start: separator.start, end: separator.end, ..location });
    let is_plain =
        !separator.is_empty() && separator.chars().all(|it| matches!(it, ',' | ' ' | '\t'));
    is_plain.then_some(Location { start: removed.start, end: removed.end, ..location })
}
