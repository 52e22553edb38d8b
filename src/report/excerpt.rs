//! Lines of source with labels under them.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Renderer, Snippet};
use purview_core::source::diagnostic::Label;
use purview_core::source::files::{File, Sources};

use crate::report::escape::printable;

/// Labels that are more lines apart than this get excerpts of their own.
const MAX_EXCERPT_LINES: usize = 60;

/// Some lines of a file, and the labels in them.
struct Excerpt<'a> {
    file: &'a File,
    lines: Range<usize>,
    labels: Vec<(&'a Label, AnnotationKind)>,
}

pub(crate) fn renderer(in_color: bool) -> Renderer {
    if in_color { Renderer::styled() } else { Renderer::plain() }
}

pub(crate) fn excerpts<'a>(
    sources: &'a Sources,
    labels: impl Iterator<Item = (&'a Label, AnnotationKind)>,
) -> Vec<Snippet<'a, Annotation<'a>>> {
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (label, kind) in labels {
        let file = sources.file(label.location);
        let line = file.line_index(file.range(label.location).start);
        let is_near = |it: &&mut Excerpt| {
            it.file.base() == file.base() && line.abs_diff(it.lines.start) <= MAX_EXCERPT_LINES
        };
        match excerpts.iter_mut().find(is_near) {
            Some(excerpt) => {
                excerpt.lines = excerpt.lines.start.min(line)..excerpt.lines.end.max(line + 1);
                excerpt.labels.push((label, kind));
            }
            None => {
                excerpts.push(Excerpt { file, lines: line..line + 1, labels: vec![(label, kind)] })
            }
        }
    }
    excerpts.iter().map(Excerpt::snippet).collect()
}

impl Excerpt<'_> {
    /// Line breaks become line feeds, and a label that spans lines is cut to its first.
    fn snippet<'s>(&self) -> Snippet<'s, Annotation<'s>> {
        let (mut shown, mut annotations) = (String::new(), Vec::new());
        for line in self.lines.clone() {
            let range = self.file.line_range(line);
            let text = &self.file.text()[range.clone()];
            let offset = |at: usize| {
                shown.len()
                    + printable(&text[..at.clamp(range.start, range.end) - range.start]).len()
            };
            for (label, kind) in &self.labels {
                let marked = self.file.range(label.location);
                if self.file.line_index(marked.start) == line {
                    let words = Some(printable(&label.text)).filter(|it| !it.is_empty());
                    annotations
                        .push(kind.span(offset(marked.start)..offset(marked.end)).label(words));
                }
            }
            shown.push_str(&printable(text));
            shown.push('\n');
        }
        Snippet::source(shown)
            .path(printable(self.file.name()))
            .line_start(self.lines.start + 1)
            .annotations(annotations)
    }
}
