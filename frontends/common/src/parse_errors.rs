//! Finds the tokens that pest expected, so that a syntax error need not name a grammar rule.

use std::sync::{Mutex, PoisonError};

use pest::RuleType;
use pest::error::Error;

/// Runs a parse that is known to fail. Returns the farthest offset that it reached, and the tokens
/// that it expected there.
pub fn expected_tokens<R: RuleType>(
    parse: impl FnOnce() -> Option<Error<R>>,
) -> (usize, Vec<String>) {
    // pest's error detail is a global switch, and it slows parsing, so it is on only for this parse.
    static SWITCH: Mutex<()> = Mutex::new(());
    let _guard = SWITCH.lock().unwrap_or_else(PoisonError::into_inner);
    pest::set_error_detail(true);
    let attempts = parse().and_then(|error| error.parse_attempts());
    pest::set_error_detail(false);
    attempts.map_or((0, Vec::new()), |it| {
        let tokens = it.expected_tokens();
        (it.max_position, tokens.iter().map(|token| token.to_string().trim().to_owned()).collect())
    })
}
