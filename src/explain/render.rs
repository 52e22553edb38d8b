//! Renders an explanation with excerpts of the source.

use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Group, Level};

use super::Explanation;
use crate::Rule;
use crate::report::escape::printable;
use crate::report::excerpt::{excerpts, renderer};

impl Explanation {
    /// For a person to read, with ANSI colours if `in_color`. The layout may change.
    pub fn render(&self, in_color: bool) -> String {
        let kinds = std::iter::once(AnnotationKind::Primary)
            .chain(std::iter::repeat(AnnotationKind::Context));
        let title = Level::INFO.no_name().primary_title(printable(&self.summary));
        let group = Group::with_title(title)
            .elements(excerpts(&self.sources, self.labels.iter().zip(kinds)));
        let mut text = renderer(in_color).render(&[group]) + "\n";
        if !self.searched.is_empty() {
            text.push_str("\nSearched, in this order:\n");
        }
        for (number, scope) in (1..).zip(&self.searched) {
            let place = scope.place.as_ref().map_or_else(String::new, |place| match &place.file {
                file if *file == self.place.file => format!(" (line {})", place.line),
                file => format!(" ({file}:{})", place.line),
            });
            let outcome = if scope.has_declaration { "found" } else { "nothing visible" };
            let _ = writeln!(
                text,
                "  {number}. {}: {outcome}",
                printable(&format!("{}{place}", scope.description))
            );
        }
        let _ = writeln!(text, "\nThe rule is {}.", printable(&self.rule));
        if let Some(rule) = Rule::named(&self.rule) {
            let _ = writeln!(text, "{}", rule.statement.split("\n\n").next().unwrap_or_default());
        }
        text
    }
}
