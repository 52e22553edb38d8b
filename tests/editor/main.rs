//! The language server, over its real protocol.

mod capabilities;
mod cases;
mod client;
mod completion;
mod diagnostics;
mod disk;
mod javascript;
mod lua;
mod maps;
mod navigation;
mod protocol;
mod python;
mod random_edits;
mod rename;
mod session;
mod zinc;
