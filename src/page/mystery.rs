//! The game: a policy is hidden, and the learner finds it by writing Hollywood programs.
//!
//! A seed stands for the policy, so that the server remembers nothing, and a link keeps a game.

use serde_json::{Value, json};

use super::rules;
use super::verdict::Verdict;
use crate::{Language, Policy};

/// Links depend on this list and its order.
pub(super) const SUSPECTS: [&str; 9] =
    ["hollywood", "cjass", "gentee", "anvil", "lua", "python", "javascript", "javascript-var", "c"];
const MAX_PROGRAMS: usize = 50;

pub(super) fn experiment(seed: u64, source: &str) -> Value {
    // The wording of an error would give the rule away.
    json!({ "result": Verdict { message: None, ..run(hidden(seed), source) }.explained(source) })
}

pub(super) fn guess(seed: u64, guess: &str, programs: &[String]) -> Result<Value, String> {
    if !SUSPECTS.contains(&guess) {
        return Err(format!("`{guess}` is not among the suspects"));
    }
    let (hidden, skipped) = (hidden(seed), programs.len().saturating_sub(MAX_PROGRAMS));
    let contradiction = |(index, source): (usize, &String)| {
        let guessed = Verdict { message: None, ..run(guess, source) };
        (!guessed.looks_like(&run(hidden, source)))
            .then(|| json!({ "program": index, "result": guessed }))
    };
    Ok(json!({
        "isRight": guess == hidden,
        "title": rules::title(guess),
        "contradiction": programs.iter().enumerate().skip(skipped).find_map(contradiction),
    }))
}

fn hidden(seed: u64) -> &'static str {
    let mixed = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
    SUSPECTS[mixed as usize % SUSPECTS.len()]
}

fn run(policy: &str, source: &str) -> Verdict {
    let policy = Policy::built_in(policy).unwrap_or_else(|| Language::Hollywood.policy());
    Verdict::of(source, Language::Hollywood, &policy)
}

impl Verdict {
    /// An error that the most lenient rules have too is no clue, so the learner is told of it.
    fn explained(self, source: &str) -> Self {
        let lenient = run("hollywood", source);
        let message = lenient.message.clone().filter(|_| lenient.looks_like(&self));
        Self { message, ..self }
    }
}
