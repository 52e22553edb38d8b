//! The bounds that keep any input from hanging the compiler or overflowing its stack.

pub(crate) use purview_frontend::limits::MAX_NESTING;

/// The most operators, calls and member accesses on one line.
pub(crate) const MAX_OPERATIONS_PER_LINE: usize = 4000;

pub(crate) const MAX_SYNTAX_ERRORS: usize = 1000;

/// The most that the game can pass in a call.
pub(crate) const MAX_ARGUMENTS: usize = 31;

/// The last cell of the game's array, in which a function's number finds its trigger.
pub(crate) const MAX_FUNCTION_VALUES: usize = 32_767;

/// Includes, macros and modules may each add this many tokens...
const EXPANSION_BASE: usize = 2_000_000;
/// ...and this many more for each byte of the program's files.
const EXPANSION_PER_BYTE: usize = 4;

/// What is left of the allowance for text that is pasted, not written.
#[derive(Debug)]
pub(crate) struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(EXPANSION_BASE)
    }
}

impl Budget {
    pub(crate) fn grant_for(&mut self, source_bytes: usize) {
        self.0 = self.0.saturating_add(source_bytes.saturating_mul(EXPANSION_PER_BYTE));
    }

    /// Returns false once the allowance is used up.
    pub(crate) fn spend(&mut self, tokens: usize) -> bool {
        self.0 = self.0.saturating_sub(tokens);
        self.0 > 0
    }
}
