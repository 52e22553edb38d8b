//! The limits of the game, and those that keep any input from hanging the compiler or overflowing
//! its stack.

pub(crate) use purview_frontend::limits::MAX_NESTING;

/// The maximum number of operators, calls and member accesses on one line.
pub(crate) const MAX_OPERATIONS_PER_LINE: usize = 4000;

/// After this many syntax errors, the rest of the program is not read.
pub(crate) const MAX_SYNTAX_ERRORS: usize = 1000;

/// The maximum number of arguments that the game can pass in a call.
pub(crate) const MAX_ARGUMENTS: usize = 31;

/// The highest index of a game array. A function value is an index into an array of triggers.
pub(crate) const MAX_FUNCTION_VALUES: usize = 32_767;

/// The number of tokens that includes and macros may add to any program. Modules get as many again.
const BASE_EXPANSION_TOKENS: usize = 2_000_000;
/// The additional tokens that are allowed for each byte of the program's files.
const EXPANSION_TOKENS_PER_BYTE: usize = 4;

/// The number of tokens that expansion may still add.
#[derive(Debug)]
pub(crate) struct ExpansionBudget(usize);

impl Default for ExpansionBudget {
    fn default() -> Self {
        Self(BASE_EXPANSION_TOKENS)
    }
}

impl ExpansionBudget {
    pub(crate) fn add_source(&mut self, source_bytes: usize) {
        self.0 = self.0.saturating_add(source_bytes.saturating_mul(EXPANSION_TOKENS_PER_BYTE));
    }

    /// Returns false once the budget is exhausted.
    pub(crate) fn spend(&mut self, tokens: usize) -> bool {
        self.0 = self.0.saturating_sub(tokens);
        self.0 > 0
    }
}
