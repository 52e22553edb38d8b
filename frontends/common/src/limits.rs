//! The limits that keep any input from hanging a front end or overflowing its stack.

/// The maximum depth of blocks, brackets, includes and anything else that nests.
pub const MAX_NESTING: usize = 256;

/// The stack size that a front end needs for the deepest input. Rayon's threads need it too.
pub const STACK_BYTES: usize = 256 << 20;

/// The maximum total size of a program's files, so that offsets fit in 32 bits.
pub const MAX_PROGRAM_BYTES: usize = 1 << 30;

/// After this many syntax errors, the rest of the program is not read.
pub const MAX_SYNTAX_ERRORS: usize = 200;

/// The maximum length of a string computed at compile time. It is enough for any path, and keeps
/// constants that repeatedly double a string from exhausting memory.
pub const MAX_CONSTANT_BYTES: usize = 4096;
