//! The flags shared by every command that reads source.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use purview::Language;

use crate::config::{self, warnings};

#[derive(Args, Default)]
#[command(next_help_heading = "Reading the program")]
pub(crate) struct CommonArguments {
    /// The language of the source, if its extension does not identify it; in a folder, the one to check
    #[arg(long, value_parser = language())]
    pub(crate) lang: Option<Language>,
    /// Use these scoping rules instead of the language's own
    #[arg(long, value_name = "NAME|FILE.toml")]
    pub(crate) policy: Option<String>,
    /// Also look for included files in this folder
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub(crate) include: Vec<PathBuf>,
    /// Define a macro; without TEXT it is 1
    #[arg(short = 'D', long = "define", value_name = "NAME[=TEXT]")]
    pub(crate) define: Vec<String>,
    /// The game's common.j; repeat the flag for Blizzard.j. With both, every name is checked
    #[arg(long, value_name = "FILE")]
    pub(crate) api: Vec<PathBuf>,
    /// Keep `debug` lines, make structs report their misuse, and inline no calls
    #[arg(long)]
    pub(crate) debug: bool,
    /// Set handle locals to null wherever a function ends
    #[arg(long)]
    pub(crate) auto_flush: bool,
    /// Turn these warnings off; `warnings` means all of them
    #[arg(short = 'A', long, value_name = "RULE,...", value_delimiter = ',', value_parser = warnings::parse_name)]
    pub(crate) allow: Vec<String>,
    /// Turn these warnings on
    #[arg(short = 'W', long, value_name = "RULE,...", value_delimiter = ',', value_parser = warnings::parse_name)]
    pub(crate) warn: Vec<String>,
    /// Make these warnings errors
    #[arg(long, value_name = "RULE,...", value_delimiter = ',', value_parser = warnings::parse_name)]
    pub(crate) deny: Vec<String>,
    /// Globals that the host or a plug-in provides; they get no warnings
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    pub(crate) globals: Vec<String>,
    /// The project file [default: the nearest purview.toml]
    #[arg(long, value_name = "FILE")]
    pub(crate) project: Option<PathBuf>,
    /// Do not read a project file
    #[arg(long, conflicts_with = "project")]
    pub(crate) no_project: bool,
}

fn language() -> impl TypedValueParser<Value = Language> {
    let value = |it: Language| PossibleValue::new(it.name()).aliases(it.front_end().aliases);
    PossibleValuesParser::new(Language::all().map(value))
        .try_map(|name| config::language(&name).ok_or("unknown language"))
}
