//! The ranges of lines that an editor can hide.

use std::ops::Range;

use purview_core::program::{Construct, ConstructKind};
use purview_core::source::files::File;
use purview_frontend::editing::nesting;

use super::Workspace;

/// The lines after `first` are hidden, up to and including `last`.
#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub first: u32,
    pub last: u32,
    pub is_comment: bool,
}

impl Workspace {
    /// In order, and at most one for each first line.
    pub fn folds(&self, file: &str) -> Vec<Fold> {
        let Some(file) = self.file(file) else { return Vec::new() };
        let (text, lexed) = (file.text(), self.lexed(file));
        let line = |offset| file.line_index(offset) as u32;
        let mut blocks = match self.editing().keyword_blocks {
            Some(find) => find(text, &lexed.code),
            None => self.constructs_in(file),
        };
        let mut open = Vec::new();
        for token in &lexed.code {
            match nesting(&text[token.range.clone()]) {
                1 => open.push(token.range.start),
                -1 => blocks.extend(open.pop().map(|it| it..token.range.end)),
                _ => {}
            }
        }
        let is_keyword = self.keyword_test(file);
        let fold = |block: Range<usize>| {
            let closer =
                lexed.code[..lexed.code.partition_point(|it| it.range.start < block.end)].last()?;
            let (written, last) = (&text[closer.range.clone()], line(closer.range.end));
            // The line of a closing keyword or bracket stays, since the next block may start there.
            let has_closer = nesting(written) < 0
                || self.editing().keyword_blocks.is_some()
                || (is_keyword(closer.range.clone())
                    && self.is_closer(file, closer.range.clone(), block.start));
            Some(Fold {
                first: line(block.start),
                last: last.checked_sub(has_closer.into())?,
                is_comment: false,
            })
        };
        let mut folds: Vec<Fold> = blocks.into_iter().filter_map(fold).collect();
        let own_lines: Vec<_> = lexed.comments.iter().filter(|it| it.starts_line(text)).collect();
        let is_next = |end: usize, start: usize| {
            line(start) == line(end) + 1 && text[end..start].trim().is_empty()
        };
        for run in own_lines.chunk_by(|one, next| is_next(one.range.end, next.range.start)) {
            let (first, last) = (line(run[0].range.start), line(run[run.len() - 1].range.end));
            folds.push(Fold { first, last, is_comment: true });
        }
        folds.retain(|it| it.first < it.last);
        folds.sort_by_key(|it| (it.first, std::cmp::Reverse(it.last)));
        folds.dedup_by_key(|it| it.first);
        folds
    }

    /// Whether a keyword is indented no deeper than the line of `opener`, unlike a last statement.
    fn is_closer(&self, file: &File, keyword: Range<usize>, opener: usize) -> bool {
        let indent = |offset| {
            let line = &file.text()[file.line_range(file.line_index(offset))];
            line.len() - line.trim_start().len()
        };
        indent(keyword.start) <= indent(opener)
    }

    fn constructs_in(&self, file: &File) -> Vec<Range<usize>> {
        let Some(graph) = self.resolved().map(|it| &it.graph) else { return Vec::new() };
        let range = |construct: &Construct| {
            let [opener, closer] = [construct.opener, construct.closer].map(|span| {
                let at = self.analysis().text.locate(span);
                (self.sources().file(at).base() == file.base()).then(|| file.range(at))
            });
            Some(opener.filter(|it| !it.is_empty())?.start..closer?.end)
        };
        let parts = graph.program.constructs.values().iter();
        let is_whole_file =
            |it: &&Construct| matches!(it.kind, ConstructKind::Script | ConstructKind::File);
        parts.filter(|it| !is_whole_file(it)).filter_map(range).collect()
    }
}
