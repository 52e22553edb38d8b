//! Warns where AdicHelper's preprocessor produced different text than purview's does.

use purview_core::source::diagnostic::Diagnostic;

use super::adichelper_conditions;
use super::expand::Expander;
use super::token::Token;
use crate::shared::rule::Cjass;

impl Expander<'_, '_> {
    /// `condition` is already expanded, and `value` is what purview evaluated it to.
    pub(super) fn warn_if_condition_differs(
        &mut self,
        keyword: Token,
        condition: &[Token],
        value: bool,
    ) {
        let debug = self.session.symbols.intern("DEBUG");
        let for_adichelper =
            |it: &Token| if self.is_unset_debug(*it) { it.with(debug) } else { *it };
        let text = self
            .session
            .symbols
            .join_tokens(&condition.iter().map(for_adichelper).collect::<Vec<_>>());
        if adichelper_conditions::evaluate(&text) == Some(!value) {
            let message =
                format!("`{text}` is {value} here; AdicHelper evaluated it as {}", !value);
            if let Some(warning) = self.warn_once(keyword, message) {
                warning.help("both agree on `(A == B)` in parentheses, and on a lone `DEBUG`");
            }
        }
    }

    pub(super) fn warn_about_counter(&mut self, site: Token) {
        self.warn_once(site, "`COUNTER` counts from 0; AdicHelper counted from 1".to_owned());
    }

    /// `start` is where the quoted text begins in the output.
    pub(super) fn warn_if_quote_differs(&mut self, opener: Token, start: usize) {
        if self.output[start..].iter().any(|it| self.is_unset_debug(*it)) {
            self.warn_once(
                opener,
                "`DEBUG` is 0 in this text; AdicHelper did not expand it".to_owned(),
            );
        }
    }

    /// Whether `token` is the 0 that the predefined `DEBUG` expands to outside debug mode, where
    /// AdicHelper left `DEBUG` undefined.
    fn is_unset_debug(&self, token: Token) -> bool {
        let sources = &self.session.sources;
        let is_synthesized = token.start == token.end;
        is_synthesized
            && self.session.text(token) == "0"
            && sources
                .expansion_chain(self.session.locate(token))
                .next()
                .is_some_and(|it| sources.text(it.site) == "DEBUG")
    }

    /// Warns once per source position, since a macro may repeat one line many times.
    fn warn_once(&mut self, at: Token, message: String) -> Option<&mut Diagnostic> {
        let location = self.session.locate(at);
        self.warned.insert(at.start).then(|| {
            self.session.diagnostics.error(Cjass::LegacyDifference, location, message).as_warning()
        })
    }
}
