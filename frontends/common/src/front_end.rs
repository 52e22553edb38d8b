//! A language as one value.

use std::any::Any;

use purview_core::policy::{Lint, Policy};
use purview_core::source::loader::{Loader, SourceFile};

use crate::Analysis;
use crate::editing::Editing;
use crate::tokens::{Token, TokenKind};

/// Everything that the library, the editor, the page and the command line know about a language.
///
/// It has no default on purpose: a new language must answer every question, or it does not build.
pub struct FrontEnd {
    /// The name that `--lang` takes, which is also that of the language's own policy.
    pub name: &'static str,
    /// Other names that `--lang` takes.
    pub aliases: &'static [&'static str],
    /// The extensions of its files, without the dot.
    pub extensions: &'static [&'static str],
    /// Whether a folder's files in this language are read only when the user asks for it. That
    /// suits a language whose files lie around in other projects, as build scripts or packages.
    pub is_opt_in: bool,
    pub analyze: fn(Request) -> Analysis,
    /// Splits one file into tokens, in order and without overlap. It accepts any text.
    pub tokens: fn(&str) -> Vec<Token>,
    /// Whether the host, or generated code, calls a function of this name.
    pub is_entry_point: fn(&str) -> bool,
    /// The functions that every program can call without a declaration, for completion.
    pub built_in_names: fn() -> Vec<&'static str>,
    /// Where to look for an included file, in order.
    pub include_order: &'static [IncludeFolder],
    pub conventions: Conventions,
    pub editing: Editing,
}

impl FrontEnd {
    /// Whether `text` has the shape of one name. A keyword has that shape too.
    pub fn is_name(&self, text: &str) -> bool {
        (self.tokens)(text) == [Token { kind: TokenKind::Word, range: 0..text.len() }]
    }
}

/// Names that mean something special to the editor's completion and rename.
pub struct Conventions {
    /// Keywords that, before a dot, stand for the enclosing class or its instance.
    pub self_names: &'static [&'static str],
    /// Methods that each class has for itself, so that none overrides another.
    pub non_overriding_methods: &'static [&'static str],
    /// Whether a name that the user did not write is the compiler's own, and is not to be offered.
    pub is_internal_name: fn(&str) -> bool,
    /// For a language in which members are looked up at run time, and every variable is bound.
    /// Without it, a rename takes any unbound word of the same spelling for a possible use.
    pub reflection: Option<Reflection>,
}

/// The ways in which a program can depend on how a variable is spelled.
#[derive(Clone, Copy)]
pub struct Reflection {
    /// The words through which it reaches a variable by a string or as a member, such as `eval`.
    pub words: &'static [&'static str],
    /// Whether a call can name a parameter, as in `f(x=1)`.
    pub has_keyword_arguments: bool,
    /// The names in a file whose spelling means something more, such as a property or an export.
    pub pinned_names: fn(&str) -> Vec<PinnedName>,
}

pub struct PinnedName {
    /// Its offset in the file's text.
    pub start: usize,
    /// Completes a sentence about the name, as in "is exported".
    pub reason: &'static str,
}

impl Conventions {
    pub const NONE: Self = Self {
        self_names: &[],
        non_overriding_methods: &[],
        is_internal_name: |_| false,
        reflection: None,
    };
}

/// A place to look for an included file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IncludeFolder {
    /// The folder of the file that has the include.
    OfIncludingFile,
    /// The folder of the main file, and then the user's include folders.
    SearchPath,
    /// The folders of the files that have been included so far.
    OfEarlierIncludes,
    /// The working directory.
    Current,
}

/// What a front end is asked to read.
pub struct Request<'a> {
    pub main: SourceFile,
    pub loader: &'a mut dyn Loader,
    pub mode: Mode,
    /// Constants that hold from the start, each `NAME` or `NAME=TEXT`.
    pub defines: &'a [String],
    pub policy: &'a Policy,
    /// The language's own policy, for work that relies on its rules whatever `policy` says.
    pub own_policy: &'a Policy,
    /// The lints that will run on the analysis.
    pub lints: &'a [Lint],
    /// Settings that only one language has. Its front end recognizes them by their type.
    pub language_options: &'a dyn Any,
}

/// What a front end produces, besides diagnostics and bindings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Check,
    /// [`Analysis::runner`].
    Run,
    /// [`Analysis::output`], if the language has a back end.
    Compile,
}
