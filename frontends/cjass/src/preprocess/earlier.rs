//! The text of the last analysis, which saves reading the files that have not changed.

use purview_core::source::files::{File, Location};
use purview_core::source::span::{MappedText, Span};
use purview_frontend::Analysis;
use rustc_hash::FxHashMap;

use super::plain::{PlainLines, Run};

pub(crate) struct Earlier<'a> {
    analysis: &'a Analysis,
    files: FxHashMap<&'a str, &'a File>,
    pub(super) lines: &'a PlainLines,
    /// By the source offset at which each starts.
    pub(super) runs: FxHashMap<u32, &'a Run>,
    is_api_clean: bool,
}

impl<'a> Earlier<'a> {
    /// `is_api_clean` says that the API had as many files as now, and no message.
    pub(crate) fn new(analysis: &'a Analysis, lines: &'a PlainLines, is_api_clean: bool) -> Self {
        let files = analysis.sources.files().iter().map(|it| (it.name(), it)).collect();
        let runs = lines.runs.iter().map(|it| (it.source.start, it)).collect();
        Self { analysis, files, lines, runs, is_api_clean }
    }

    /// The source offset that `file` had, if it has not changed.
    pub(super) fn base_of(&self, file: &File) -> Option<u32> {
        self.files.get(file.name()).filter(|it| it.text() == file.text()).map(|it| it.base())
    }

    /// The text of the API, if `files` are the same as then.
    pub(super) fn api(&self, files: &[File]) -> Option<MappedText> {
        let Analysis { sources, text, start, .. } = self.analysis;
        let (known, first) = (sources.files().get(1..=files.len())?, files.first()?);
        let is_same = known.iter().zip(files).all(|(old, new)| old.text() == new.text());
        (is_same && self.is_api_clean).then(|| {
            let (mut api, moved) =
                (MappedText::default(), |at| at - known[0].base() + first.base());
            let origin =
                |it: Location| Location { start: moved(it.start), end: moved(it.end), ..it };
            api.push_part(text, Span { start: 0, end: *start }, origin);
            api
        })
    }
}
