//! Warns where AdicHelper's preprocessor gave other text than ours.

use purview_core::source::diagnostic::Diagnostic;

use super::adichelper_conditions;
use super::expand::Expander;
use super::token::Token;
use crate::shared::rule::Cjass;

impl Expander<'_, '_> {
    /// `holds` is our verdict on `condition`, which is expanded.
    pub(super) fn compare_verdicts(&mut self, word: Token, condition: &[Token], holds: bool) {
        let debug = self.session.symbols.intern("DEBUG");
        let as_read = |it: &Token| if self.is_unset_debug(*it) { it.with(debug) } else { *it };
        let text =
            self.session.symbols.squeezed(&condition.iter().map(as_read).collect::<Vec<_>>());
        if adichelper_conditions::verdict(&text) == Some(!holds) {
            let message = format!("`{text}` is {holds} here; AdicHelper took it for {}", !holds);
            if let Some(warning) = self.warn_once(word, message) {
                warning.help("both agree on `(A == B)` in parentheses, and on a lone `DEBUG`");
            }
        }
    }

    pub(super) fn compare_counters(&mut self, site: Token) {
        self.warn_once(site, "`COUNTER` counts from 0; AdicHelper counted from 1".to_owned());
    }

    /// `start` is where the quoted text begins in the output.
    pub(super) fn compare_quotes(&mut self, opener: Token, start: usize) {
        if self.output[start..].iter().any(|it| self.is_unset_debug(*it)) {
            self.warn_once(
                opener,
                "`DEBUG` is 0 in this text; AdicHelper left the word".to_owned(),
            );
        }
    }

    /// Whether `token` is the 0 that the predefined `DEBUG` gave. AdicHelper did not define it then.
    fn is_unset_debug(&self, token: Token) -> bool {
        let sources = &self.session.sources;
        let is_made_up = token.start == token.end;
        is_made_up
            && self.session.text(token) == "0"
            && sources
                .expansion_chain(self.session.locate(token))
                .next()
                .is_some_and(|it| sources.text(it.site) == "DEBUG")
    }

    /// A macro may repeat one line many times.
    fn warn_once(&mut self, at: Token, message: String) -> Option<&mut Diagnostic> {
        let place = self.session.locate(at);
        self.warned.insert(at.start).then(|| {
            self.session.diagnostics.error(Cjass::LegacyDifference, place, message).as_warning()
        })
    }
}
