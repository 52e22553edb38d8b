//! The bounds that keep any input from hanging a front end or overflowing its stack.

/// Blocks, brackets, includes and all else that nests, each nest at most this deep.
pub const NESTING: usize = 256;

/// The stack that a front end needs for the deepest input, on each thread of rayon's pool too.
pub const STACK_BYTES: usize = 256 << 20;

/// All the files of one program, so that offsets fit in 32 bits.
pub const PROGRAM_BYTES: usize = 1 << 30;

/// After this many syntax errors, the rest of the program is not read.
pub const SYNTAX_ERRORS: usize = 200;

/// The text of a constant that is worked out while reading. No path is longer, and constants that
/// double a string must not fill the memory.
pub const CONSTANT_BYTES: usize = 4096;
