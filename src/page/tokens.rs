//! What the Source view colours, besides names.

use purview_core::source::files::Location;

use super::offsets::{Offsets, Stretch};
use crate::editor::words::Piece;
use crate::editor::{Occurrence, Workspace, words};

/// Comments, strings, and the words that are no names.
pub(super) fn tokens(
    workspace: &Workspace,
    offsets: &Offsets,
    names: &[&Occurrence],
) -> Vec<(Stretch, &'static str)> {
    let (text, mut tokens) = (workspace.sources().main().text(), Vec::new());
    let mut add = |start: usize, length: usize, kind| {
        let at = Location { start: start as u32, end: (start + length) as u32, expansion: None };
        let last = names[..names.partition_point(|it| it.location.start <= at.start)].last();
        let is_name = last.is_some_and(|it| at.start < it.location.end);
        tokens.extend(offsets.of(at).filter(|_| !is_name).map(|it| (it, kind)));
    };
    for (piece, range) in words::pieces(workspace.language, text) {
        match piece {
            Piece::Comment => add(range.start, range.len(), "comment"),
            Piece::String => add(range.start, range.len(), "string"),
            Piece::Code => {
                let mut start = range.start;
                for part in text[range].split_inclusive(|it| !words::is_word_character(it)) {
                    let word = part.trim_end_matches(|it| !words::is_word_character(it));
                    if word.starts_with(char::is_alphabetic) && !text[..start].ends_with('.') {
                        add(start, word.len(), "keyword");
                    }
                    start += part.len();
                }
            }
        }
    }
    tokens
}
