//! The `purview` command. Only this part of the project touches files, the clock and the terminal.

mod arguments;
mod commands;
mod config;
mod drop_in;
mod input;
mod lsp;
mod output;
mod serve;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::output::terminal;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// An error that keeps a command from doing its work. The exit status is 2.
struct FatalError(String);

/// The result of a command that did its work. The exit status is 0 or 1.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Success,
    HasErrors,
}

impl From<purview::MapError> for FatalError {
    fn from(error: purview::MapError) -> Self {
        Self(error.to_string())
    }
}

fn main() -> ExitCode {
    if let Some(status) = drop_in::run(&std::env::args_os().collect::<Vec<_>>()) {
        return status;
    }
    let outcome = match Arguments::parse().command {
        Command::Compile(arguments) => commands::compile(&arguments),
        Command::Locate(arguments) => commands::locate(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Extract(arguments) => commands::extract(&arguments),
        Command::Init(arguments) => commands::init(&arguments),
        Command::Resolve(arguments) => commands::resolve(&arguments),
        Command::Explain(arguments) => commands::explain(&arguments),
        Command::Graph(arguments) => commands::graph(&arguments),
        Command::Run(arguments) => commands::run(&arguments),
        Command::Compare(arguments) => commands::compare(&arguments),
        Command::Diff(arguments) => commands::diff(&arguments),
        Command::Completions(arguments) => commands::completions(&arguments),
        Command::Man => commands::man(),
        Command::View(arguments) => commands::view(&arguments),
        Command::Serve(arguments) => serve::serve(&arguments),
        Command::SitePage(arguments) => commands::site_page(&arguments),
        Command::Lsp(arguments) => lsp::serve(arguments),
        Command::Policies(arguments) => commands::policies(&arguments),
    };
    match outcome {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::HasErrors) => ExitCode::from(1),
        Err(FatalError(message)) => {
            terminal::print_error(&message);
            ExitCode::from(2)
        }
    }
}
