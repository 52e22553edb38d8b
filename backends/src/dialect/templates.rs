//! How each language writes each part of a sketch, read from `spec/dialects/`.
//!
//! In a template, `<name>`, `<other>` and `<value>` are placeholders, and a line `...` stands for
//! the statements inside. A language cannot express a part for which it has no template.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;

/// A key of a dialect's `templates` table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Part {
    Prologue,
    /// Defines `show`, which prints its argument and returns it.
    PrologueForShow,
    /// Defines the list of deferred functions.
    PrologueForDeferred,
    /// Defines the items of a [`Self::ForEach`].
    PrologueForLoop,
    Epilogue,
    EpilogueWithGosub,
    /// Calls the deferred functions.
    EpilogueForDeferred,
    Main,
    MainWithGosub,
    EmptyBody,
    Global,
    ConstantGlobal,
    Local,
    /// A local in a program with assignments, if the language declares those differently.
    MutableLocal,
    UninitializedLocal,
    Static,
    Member,
    StaticMember,
    Field,
    Label,
    Assign,
    Print,
    Call,
    Goto,
    Gosub,
    New,
    NewAndCall,
    Block,
    If,
    /// A loop whose variable is its counter.
    CountingLoop,
    ForEach,
    Repeat,
    RepeatPrinting,
    Function,
    FunctionWithParameter,
    LocalFunction,
    LocalFunctionWithParameter,
    /// A local function that is allowed only directly inside a top-level function.
    Subfunction,
    SubfunctionWithParameter,
    /// An anonymous function that is called after `main` returns.
    Deferred,
    Class,
    Subclass,
}

pub(super) type Templates = FxHashMap<Part, String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DialectFile {
    /// The dialect that supplies the templates that this one does not give.
    extends: Option<String>,
    templates: Templates,
}

/// `dialect` is the name of a built-in policy.
pub(super) fn of(dialect: &str) -> Option<&'static Templates> {
    static ALL: LazyLock<FxHashMap<&str, Templates>> = LazyLock::new(|| {
        let names = purview_spec::catalog::entries().iter().map(|entry| entry.name.as_str());
        names.filter_map(|name| Some((name, read(name)?))).collect()
    });
    ALL.get(dialect)
}

fn read(dialect: &str) -> Option<Templates> {
    let text = purview_spec::dialects::file(dialect)?;
    let file: DialectFile = toml::from_str(text).expect("a built-in dialect is valid");
    let mut templates = match file.extends {
        Some(base) => read(&base).expect("a built-in dialect extends one that exists"),
        None => Templates::default(),
    };
    templates.extend(file.templates);
    Some(templates)
}
