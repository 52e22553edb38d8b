//! Appends the libraries that built-in macros depend on, if the program needs them.
//!
//! Their names start with `AA`, so that they sort above the program's own.

use purview_core::source::files::{ExpansionKind, Provenance};

use super::Session;
use super::token::Token;
use crate::preprocess::library;

/// The name of the file that each of these libraries is.
pub const SUPPORT_FILE: &str = "<built in>";
pub(super) const FILTER_NAMES: [&str; 2] = ["cj_true_filter", "cj_true_condition"];
const HANDLE_ID: &str = "GetHandleId";

/// The first token of the expanded program that calls for each library.
#[derive(Default)]
pub(super) struct Needs {
    first: Option<Token>,
    names: Option<Token>,
    booleans: Option<Token>,
    filter: Option<Token>,
    handle_id: Option<Token>,
    handle_id_in_zinc: Option<Token>,
    /// A script that purview wrote already has the filter, or the part of it that it needs.
    declares_filter: bool,
}

impl Needs {
    /// Looks at the Zinc of the program, which is not expanded.
    pub(super) fn new(session: &Session) -> Self {
        let mut blocks = session.zinc.iter().filter(|_| session.notes.has_macros);
        let handle_id_in_zinc = blocks.find_map(|it| first_use(session, &it.tokens, &[HANDLE_ID]));
        Self { handle_id_in_zinc, ..Self::default() }
    }

    /// Looks at the next lines of the program.
    pub(super) fn note(&mut self, session: &Session, tokens: &[Token]) {
        let note = |first: &mut Option<Token>, words: &[&str]| {
            *first = first.or_else(|| first_use(session, tokens, words));
        };
        if session.includes_cj_print {
            self.first = self.first.or(tokens.first().copied());
            note(&mut self.names, &["cj_sprintf_p", "cj_sprintf_pc", "cj_sprintf_updatePlayers"]);
            note(&mut self.booleans, &["cj_sprintf_boolean"]);
        }
        if session.notes.has_macros {
            note(&mut self.handle_id, &[HANDLE_ID]);
        }
        note(&mut self.filter, &FILTER_NAMES);
        let declarations = [["boolexpr", "cj_true_filter"], ["cj_true_condition", "takes"]];
        let is_declared = |words: [&str; 2]| {
            let symbols = words.map(|it| session.symbols.find(it));
            tokens.array_windows().any(|pair| pair.map(|it| Some(it.symbol)) == symbols)
        };
        self.declares_filter |= self.filter.is_some() && declarations.into_iter().any(is_declared);
    }

    pub(super) fn append_libraries(&self, session: &mut Session, tokens: &mut Vec<Token>) {
        // `cj_print.j` always provides the player names. They use natives that may not exist, so
        // without an API they are added only on demand.
        let names = self.names.or(self.first.filter(|_| !session.config.api.is_empty()));
        // AdicHelper always creates the filter, which shifts the handle ids that a program can observe.
        let filter = self
            .filter
            .or(self.handle_id)
            .or(self.handle_id_in_zinc)
            .filter(|_| !self.declares_filter);
        let libraries = [
            (names, library::PLAYER_NAMES),
            (self.booleans, library::BOOLEAN_TEXT),
            (filter, library::TRUE_FILTER),
        ];
        for (site, text) in libraries {
            if let Some(site) = site {
                let base = session
                    .sources
                    .add(SUPPORT_FILE.into(), text.to_owned(), Provenance::BuiltIn)
                    .base();
                let context = session.enter(ExpansionKind::Macro, site);
                tokens.extend(session.lex(text, base, context));
            }
        }
    }
}

fn first_use(session: &Session, tokens: &[Token], words: &[&str]) -> Option<Token> {
    let symbols: Vec<_> = words.iter().filter_map(|word| session.symbols.find(word)).collect();
    symbols.first()?;
    tokens.iter().find(|it| symbols.contains(&it.symbol)).copied()
}
