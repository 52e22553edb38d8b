//! Appends the libraries that built-in macros depend on, if the program needs them.
//!
//! Their names start with `AA`, so that they sort above the program's own.

use purview_core::source::files::{ExpansionKind, Provenance};

use super::Session;
use super::token::Token;
use crate::preprocess::library;

/// The name of the file that each of these libraries is.
pub const SUPPORT_FILE: &str = "<built in>";

pub(super) fn append(session: &mut Session, tokens: &mut Vec<Token>) {
    let has_api = !session.config.api.is_empty();
    let names = ["cj_sprintf_p", "cj_sprintf_pc", "cj_sprintf_updatePlayers"];
    // `cj_print.j` always provides the player names. They use natives that may not exist, so
    // without an API they are added only on demand.
    let formatted = if session.includes_cj_print { tokens.as_slice() } else { &[] };
    let names = first_use(session, formatted, names);
    let names = names.or(formatted.first().copied().filter(|_| has_api));
    let booleans = first_use(session, formatted, ["cj_sprintf_boolean"]);
    // AdicHelper always creates the filter, which shifts the handle ids that a program can observe.
    let handle_id_use = std::iter::once(tokens.as_slice())
        .chain(session.zinc.iter().map(|it| it.tokens.as_slice()))
        .filter(|_| session.notes.has_macros)
        .find_map(|it| first_use(session, it, ["GetHandleId"]));
    let filter =
        first_use(session, tokens, ["cj_true_filter", "cj_true_condition"]).or(handle_id_use);
    // A script that purview wrote already has the library, or the part of it that it needs.
    let declarations = [["boolexpr", "cj_true_filter"], ["cj_true_condition", "takes"]];
    let is_declared = |words: [&str; 2]| {
        let symbols = words.map(|it| session.symbols.find(it));
        tokens.array_windows().any(|pair| pair.map(|it| Some(it.symbol)) == symbols)
    };
    let filter = filter.filter(|_| !declarations.into_iter().any(is_declared));
    let libraries = [
        (names, library::PLAYER_NAMES),
        (booleans, library::BOOLEAN_TEXT),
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

fn first_use<const N: usize>(
    session: &Session,
    tokens: &[Token],
    words: [&str; N],
) -> Option<Token> {
    let symbols = words.map(|word| session.symbols.find(word));
    symbols.iter().flatten().next()?;
    tokens.iter().find(|it| symbols.contains(&Some(it.symbol))).copied()
}
