//! A strict JASS2 interpreter that tests compiled scripts by running them.
//!
//! It shares no code with the compiler, so the two cannot share a mistake. Where patches of the
//! game differ it follows the stricter rule. Threads never sleep.

mod api;
mod check;
mod lexer;
mod machine;
mod natives;
mod operators;
mod parser;
mod syntax;
mod tests;
mod value;
mod world;

use std::collections::BTreeSet;
use std::thread;

/// A script that is plain, well-typed JASS2.
pub struct Script(syntax::Program);

/// The observable results of a run.
#[derive(Debug, Default)]
pub struct Outcome {
    pub printed: Vec<Vec<u8>>,
    /// Why each thread that ended early did so.
    pub dead_threads: Vec<String>,
    /// `function.local` for each local that still held a counted handle when its function ended.
    pub leaks: BTreeSet<String>,
    /// Groups that were created and never destroyed.
    pub groups_left: usize,
}

/// Enough for the deepest recursion that the machine allows, in an unoptimised build.
const STACK_BYTES: usize = 64 << 20;

impl Script {
    pub fn load(source: &[u8]) -> Result<Self, String> {
        let program = parser::parse(lexer::tokenize(source)?)?;
        check::check(&program)?;
        Ok(Self(program))
    }

    /// Initialises the globals, calls `main` and lets the timers expire.
    /// An error is something that would crash or freeze the game, or that is not modelled.
    pub fn run(&self) -> Result<Outcome, String> {
        thread::scope(|scope| {
            thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || machine::run(&self.0))
                .expect("the system starts a thread")
                .join()
                .expect("the interpreter does not panic")
        })
    }
}
