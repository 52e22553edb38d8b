//! What pest tried where it gave up, as the makings of a message that names no grammar rule.

use std::sync::{Mutex, PoisonError};

use pest::RuleType;
use pest::error::Error;

/// Runs a parse that is known to fail. Gives how far it got, and the tokens that it tried there.
pub fn attempts<R: RuleType>(parse: impl FnOnce() -> Option<Error<R>>) -> (usize, Vec<String>) {
    // The switch for detail is global, and slows parsing.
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
