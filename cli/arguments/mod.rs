//! The commands and their flags. The doc comments here are the text of `--help`.

mod common;
mod formats;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

pub(crate) use self::common::CommonArguments;
pub(crate) use self::formats::{
    CheckFormat, Emit, Format, GraphFormat, PoliciesFormat, TableFormat,
};

/// Resolves names to their declarations in several languages, and compiles cJass to JASS2.
#[derive(Parser)]
#[command(
    version,
    name = "purview",
    after_help = "Examples:
  purview compile map.j -o war3map.j
  purview check src
  purview explain spell.cj:12:5
  purview serve

The exit status is 0 on success, 1 if the program has errors,
and 2 for invalid arguments or an unreadable file."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Compile a script or a map
    Compile(Compile),
    /// Find the source of a line or a name of a compiled script
    Locate(Locate),
    /// Report errors and warnings
    Check(Check),
    /// Save the triggers of a map as files
    Extract(Extract),
    /// Start a project in this folder, with a project file and a first source
    Init(Init),
    /// List each use of a name with its declaration
    Resolve(Resolve),
    /// Explain how a name is resolved, or what a rule says
    Explain(Explain),
    /// Draw the scopes of a file or a function
    Graph(Graph),
    /// Run a program and print its output
    Run(Run),
    /// Show what changes in a program under other policies, and why
    Compare(Compare),
    /// Show where two policies differ, with the smallest programs that show it
    Diff(Diff),
    /// List the policies, print one, or show several side by side
    Policies(Policies),
    /// Write a self-contained HTML page of a program's scopes and steps, or of a lesson
    View(View),
    /// Open the playground and its lessons in a browser
    Serve(Serve),
    /// Print the page of the static site
    #[command(hide = true)]
    SitePage(SitePage),
    /// Run the language server on standard input and output
    Lsp(Lsp),
    /// Print the completions for a shell
    Completions(Completions),
    /// Print the manual page
    #[command(after_help = "Example:
  purview man > ~/.local/share/man/man1/purview.1")]
    Man,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview compile map.j -o war3map.j --api common.j --api Blizzard.j
  purview compile arena.w3x -o built.w3x --auto-flush -O
  purview compile mine.cj --map arena.w3x -o built.w3x
  purview compile arena.w3x -o release.w3x -O --minify --source-map release.map
  purview compile --watch")]
pub(crate) struct Compile {
    /// The main file, a map, or `-` for standard input [default: the entry of purview.toml]
    pub(crate) file: Option<PathBuf>,
    /// Write to this file instead of standard output; a .w3x or .w3m file gets a whole map
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Build with this map's triggers and units; a file with a `main` replaces its script instead
    #[arg(long, value_name = "MAP")]
    pub(crate) map: Option<PathBuf>,
    /// The language to write [default: jass]
    #[arg(long, value_enum)]
    pub(crate) emit: Option<Emit>,
    /// Also inline larger functions, fold constants, drop unused code, and share more slots
    #[arg(short = 'O', long)]
    pub(crate) optimize: bool,
    /// Inline no calls; `-O` then does all else
    #[arg(long)]
    pub(crate) no_inline: bool,
    /// Shorten names and white space, for a release
    #[arg(long)]
    pub(crate) minify: bool,
    /// Also write a source map to this file, for `purview locate`
    #[arg(long, value_name = "FILE")]
    pub(crate) source_map: Option<PathBuf>,
    /// Show which variables share each slot, and what was flushed
    #[arg(long)]
    pub(crate) report: bool,
    /// Rebuild whenever a source or the map is saved
    #[arg(long)]
    pub(crate) watch: bool,
    /// The output format; `json` is one object on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview locate --source-map arena.map 1234
  purview locate war3map.j:1234 s__Point_x
  purview locate cjlocgn_00000003 --in Cast
  pjass common.j Blizzard.j war3map.j | purview locate")]
pub(crate) struct Locate {
    /// Lines or names of the script, or messages that have them [default: standard input]
    #[arg(value_name = "LINE|NAME|MESSAGE")]
    pub(crate) queries: Vec<String>,
    /// What `compile --source-map` wrote [default: the source-map of purview.toml]
    #[arg(long, value_name = "FILE")]
    pub(crate) source_map: Option<PathBuf>,
    /// The function of the script in which to look for a local
    #[arg(long = "in", value_name = "FUNCTION|LINE")]
    pub(crate) within: Option<String>,
    /// The script or the map that the lines are from [default: the one that was built]
    #[arg(long, value_name = "FILE")]
    pub(crate) script: Option<PathBuf>,
    /// The output format; `json` is one object on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview check spell.cj --fix
  purview check src --format sarif --deny warnings")]
pub(crate) struct Check {
    /// Files, maps, folders, or `-` for standard input [default: the entry of purview.toml]
    pub(crate) paths: Vec<PathBuf>,
    /// Apply the fixes for warnings; they do not change what the program does
    #[arg(long)]
    pub(crate) fix: bool,
    /// The output format; all but `text` go to standard output
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    pub(crate) format: CheckFormat,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview extract arena.w3x -o sources")]
pub(crate) struct Extract {
    /// A .w3x or .w3m file, or a map that was saved as a folder
    pub(crate) map: PathBuf,
    /// A new or empty folder [default: the map's name without its extension]
    #[arg(short, long, value_name = "DIR")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview init arena.w3x")]
pub(crate) struct Init {
    /// The map that the code is for [default: none; the project builds a script]
    pub(crate) map: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview resolve spell.cj --format json")]
pub(crate) struct Resolve {
    /// The main file, or `-` for standard input
    pub(crate) file: PathBuf,
    /// List the order in which globals and members are initialised, for languages that support it
    #[arg(long)]
    pub(crate) order: bool,
    /// The output format; `json` is one object on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview explain spell.cj:12:5
  purview explain cjass/no-shadowing")]
pub(crate) struct Explain {
    /// A location, or a rule such as `cjass/no-shadowing`; a language name lists its rules
    #[arg(value_name = "FILE:LINE:COLUMN|RULE", allow_hyphen_values = true)]
    pub(crate) subject: String,
    /// The program's main file, if the location is in an included file
    #[arg(long, value_name = "FILE")]
    pub(crate) main: Option<PathBuf>,
    /// The output format; `json` is one object on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview graph spell.cj --function Cast -o cast.svg")]
pub(crate) struct Graph {
    /// The main file, or `-` for standard input
    pub(crate) file: PathBuf,
    /// Draw only this function or class, and what it uses
    #[arg(long, value_name = "NAME")]
    pub(crate) function: Option<String>,
    /// Write the graph to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The output format [default: the extension of the output file, or else svg]
    #[arg(long, value_enum)]
    pub(crate) format: Option<GraphFormat>,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview run spell.cj --trace --policy python
  purview run spell.cj --natives test.cj --entry TestOrb --strict")]
pub(crate) struct Run {
    /// The main file, or `-` for standard input; with `--entry`, also a map
    pub(crate) file: PathBuf,
    /// cJass: run the initializers and then this function, such as `Library.Test`, in place of `main`
    #[arg(long, value_name = "NAME")]
    pub(crate) entry: Option<String>,
    /// Run no initializer before the entry
    #[arg(long, requires = "entry")]
    pub(crate) no_init: bool,
    /// cJass: add this file, whose functions replace the game's of the same names
    #[arg(long, value_name = "FILE")]
    pub(crate) natives: Vec<PathBuf>,
    /// Let a native without a body do nothing and return zero, where it would stop the run
    #[arg(long, requires = "entry")]
    pub(crate) stub_natives: bool,
    /// Fail if a thread dies or an assertion does not hold
    #[arg(long)]
    pub(crate) strict: bool,
    /// Show each variable being created, hidden, assigned, uncovered and destroyed
    #[arg(long)]
    pub(crate) trace: bool,
    /// Stop after this many steps [default: 20000000]
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,
    /// The output format; `json` is one object on standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview compare counter.py
  purview compare spell.cj --policies cjass,lua,python")]
pub(crate) struct Compare {
    /// The main file, or `-` for standard input
    pub(crate) file: PathBuf,
    /// The policies to compare with the first [default: the file's own, then some others]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    pub(crate) policies: Vec<String>,
    /// Keep the first policy's value for these axes, such as `equal-names`
    #[arg(long, value_name = "AXIS,...", value_delimiter = ',')]
    pub(crate) keep: Vec<String>,
    /// List every name that differs, and not only those that matter most
    #[arg(long)]
    pub(crate) all: bool,
    /// Stop each run after this many steps
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    pub(crate) max_steps: u64,
    /// The output format
    #[arg(long, value_enum, default_value_t = TableFormat::Text)]
    pub(crate) format: TableFormat,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview diff javascript javascript-var")]
pub(crate) struct Diff {
    /// A built-in policy, or a policy file
    #[arg(value_name = "A")]
    pub(crate) first: String,
    /// The policy to compare it with
    #[arg(value_name = "B")]
    pub(crate) second: String,
    /// The output format
    #[arg(long, value_enum, default_value_t = TableFormat::Text)]
    pub(crate) format: TableFormat,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview policies lua > mine.toml
  purview policies python mine.toml --table
  purview policies --table --format csv")]
pub(crate) struct Policies {
    /// One policy is printed as a policy file; several are shown side by side
    #[arg(value_name = "NAME|FILE.toml")]
    pub(crate) names: Vec<String>,
    /// Show the rules on which the policies differ; the main rules of all, if none is named
    #[arg(long)]
    pub(crate) table: bool,
    /// The format of the table [default: text with `--table`, and else markdown]
    #[arg(long, value_enum)]
    pub(crate) format: Option<PoliciesFormat>,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview view lesson.cj -o lesson.html")]
pub(crate) struct View {
    /// The main file, `-` for standard input, a lesson (.md), or a folder of lessons
    pub(crate) file: PathBuf,
    /// Write the page to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Examples:
  purview serve --port 8000
  purview serve --lessons week3 --policy mine.toml")]
pub(crate) struct Serve {
    /// The port on 127.0.0.1; 0 picks a free one [default: 7878 if it is free]
    #[arg(long)]
    pub(crate) port: Option<u16>,
    /// Only print the address, and do not open a browser
    #[arg(long)]
    pub(crate) no_open: bool,
    #[command(flatten)]
    pub(crate) material: Material,
}

#[derive(Args)]
pub(crate) struct SitePage {
    /// The file name of the WebAssembly module
    #[arg(long)]
    pub(crate) module: String,
    /// The file name of the script that binds it
    #[arg(long)]
    pub(crate) bindings: String,
    #[command(flatten)]
    pub(crate) material: Material,
}

/// A teacher's own material for the playground.
#[derive(Args)]
pub(crate) struct Material {
    /// A folder of your own lessons and policy files
    #[arg(long, value_name = "DIR")]
    pub(crate) lessons: Option<PathBuf>,
    /// Show only your own lessons
    #[arg(long, requires = "lessons")]
    pub(crate) no_built_in_lessons: bool,
    /// A policy file to offer beside the built-in policies
    #[arg(long, value_name = "FILE")]
    pub(crate) policy: Vec<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview lsp --api common.j --api Blizzard.j")]
pub(crate) struct Lsp {
    /// Accepted because some editors pass it; standard I/O is the only transport
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    pub(crate) common: CommonArguments,
}

#[derive(Args)]
#[command(after_help = "Example:
  purview completions bash > ~/.local/share/bash-completion/completions/purview")]
pub(crate) struct Completions {
    pub(crate) shell: clap_complete::Shell,
}
