//! Turns what the verifier has found into errors.

use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::MappedText;

use super::UsedNames;
use super::verify::Violation;
use crate::shared::rule::Cjass;

/// The violations of a script, by their cause.
pub struct Rejection {
    /// The uses of the game's names that the given API lacks.
    missing: Vec<Violation>,
    bugs: Vec<Violation>,
}

impl Rejection {
    /// Returns `None` if there are no violations. `names` are those of the script.
    pub fn of(violations: Vec<Violation>, names: &UsedNames) -> Option<Self> {
        let is_missing = |it: &Violation| it.may_be_of_game() && !names.contains(&it.name);
        let (missing, bugs): (Vec<_>, Vec<_>) = violations.into_iter().partition(is_missing);
        (!missing.is_empty() || !bugs.is_empty()).then_some(Self { missing, bugs })
    }

    pub fn report(&self, text: &MappedText, diagnostics: &mut Diagnostics) {
        let Self { missing, bugs } = self;
        if let Some(first) = missing.first() {
            let mut names: Vec<String> =
                missing.iter().map(|it| format!("`{}`", it.name)).collect();
            names.sort_unstable();
            names.dedup();
            let message = format!(
                "the compiled script uses {}, which the API does not declare",
                names.join(", ")
            );
            diagnostics
                .error(Cjass::NeedsApi, text.locate(first.span), message)
                .help("name both of the game's files: `--api common.j --api Blizzard.j`");
        }
        if let Some(Violation { name, problem, within, span }) = bugs.first() {
            let message =
                format!("internal error: in `{within}` of the compiled script, `{name}` {problem}");
            diagnostics
                .error(Cjass::Internal, text.locate(*span), message)
                .help("this is a bug in purview, not in the program; please report it");
        }
    }
}
