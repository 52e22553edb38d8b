//! Diagnostics, at an editor's positions.

use purview_core::source::files::ExpansionKind;
use purview_core::source::text::displayable;

use super::{FileRange, Workspace};
use crate::Severity;

#[derive(Clone, Debug)]
pub struct Finding {
    pub at: FileRange,
    pub severity: Severity,
    pub rule: String,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<(FileRange, String)>,
    /// The fix's title and edits.
    pub fix: Option<(String, Vec<(FileRange, String)>)>,
}

impl Workspace {
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let (report, shown) =
            (&self.resolution.report, |text: &str| displayable(text).into_owned());
        report.entries.iter().map(move |it| {
            let trail = report.trail(it.primary.location).into_iter();
            let expansions =
                trail.filter(|(kind, _)| *kind != ExpansionKind::Include).map(|it| it.1);
            let related = it.related.iter().cloned().chain(expansions);
            let edit = |(at, text): &(_, String)| (self.file_range(*at), shown(text));
            Finding {
                at: self.file_range(it.primary.location),
                severity: it.severity,
                rule: it.rule.clone(),
                message: shown(&it.message),
                help: it.help.as_deref().map(shown),
                related: related
                    .map(|it| (self.file_range(it.location), shown(&it.text)))
                    .collect(),
                fix: it
                    .fix
                    .as_ref()
                    .map(|it| (shown(&it.title), it.edits.iter().map(edit).collect())),
            }
        })
    }
}
