//! How a program ends up: refused, or run with some output.

use purview_core::evaluate::{Outcome, RuntimeErrorKind, Settings};
use purview_core::source::text::displayable;
use serde::Serialize;

use super::{MAX_STEPS, Subject};
use crate::editor::Workspace;
use crate::{Language, Place, Policy, Severity};

/// More output than this is cut.
const LONGEST_OUTPUT: usize = 20_000;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Verdict {
    pub(super) output: String,
    pub(super) end: End,
    /// Of what refused or stopped it.
    pub(super) line: Option<u32>,
    pub(super) message: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum End {
    Finished,
    Stopped,
    Refused,
    /// At a limit, or at something that purview cannot run.
    GivenUp,
}

/// `None` if the program has errors.
pub(super) fn run(workspace: &Workspace, settings: Settings) -> Option<Outcome> {
    // The report has taken the diagnostics out of the analysis.
    if workspace.resolution.report.has_errors() {
        return None;
    }
    crate::run::outcome(workspace.analysis(), settings)
}

impl Verdict {
    pub(super) fn of(source: &str, language: Language, policy: &Policy) -> Self {
        let mut no_files = Vec::new();
        let mut subject = Subject::new(source, language, &mut no_files);
        subject.options.policy = Some(policy.clone());
        Self::by_running(&subject.read_to_run(), MAX_STEPS)
    }

    pub(super) fn by_running(workspace: &Workspace, most_steps: u64) -> Self {
        Self::new(
            workspace,
            run(workspace, Settings { max_steps: most_steps, is_traced: false }).as_ref(),
        )
    }

    pub(super) fn new(workspace: &Workspace, outcome: Option<&Outcome>) -> Self {
        let Some(Outcome { output, error: fault, recovered, .. }) = outcome else {
            let error =
                workspace.resolution.report.diagnostics().find(|it| it.severity == Severity::Error);
            let (line, message) = error.map(|it| (it.place.line, it.message)).unzip();
            return Self { output: String::new(), end: End::Refused, line, message };
        };
        let fault = fault.as_ref().or(recovered.first());
        let cut = if output.len() > LONGEST_OUTPUT { "…" } else { "" };
        Self {
            output: format!(
                "{}{cut}",
                displayable(&output[..output.floor_char_boundary(LONGEST_OUTPUT)])
            ),
            end: match fault.map(|it| it.kind) {
                None => End::Finished,
                Some(RuntimeErrorKind::Limit | RuntimeErrorKind::Unsupported) => End::GivenUp,
                Some(_) => End::Stopped,
            },
            line: fault.map(|it| Place::written(workspace.analysis(), it.span).line),
            message: fault.map(|it| displayable(&it.message).into()),
        }
    }

    /// Two errors look the same, however they are worded.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        (&self.output, self.end) == (&other.output, other.end)
    }
}
