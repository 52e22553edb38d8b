//! Finds the functions and globals that a script can reach by text, and so must keep, name and all.

use ecow::EcoString;
use purview_cjass::ir::{BinaryOp, Expr, Function, Global, Script, visit_statements};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::{MappedText, Span};
use rustc_hash::FxHashSet;

/// The functions that the game calls.
const ENTRY_POINTS: [&str; 2] = ["main", "config"];
/// Beyond this many, any name counts as a match, which keeps the time linear.
const MAX_PATTERNS: usize = 256;

#[derive(Default)]
pub(super) struct TextNames {
    /// Every string that could be a name. Natives of other engines take names too, so it does not
    /// matter where the string goes.
    strings: FxHashSet<EcoString>,
    functions: Patterns,
    variables: Patterns,
    opening: Option<Opening>,
    /// The span of the statement or global that is being read.
    span: Span,
}

/// Why code that we cannot read may use any function or global, and what shows it.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    MemoryHack(Span),
    /// A script for an engine that a launcher adds to the game.
    OtherEngine(Span),
    /// The script is a part of some other. The span is its start.
    NoMain(Span),
}

impl Opening {
    /// The warning that `--minify` has kept names for this reason.
    pub fn report(self, text: &MappedText, diagnostics: &mut Diagnostics) {
        let (span, cause, user) = match self {
            Self::MemoryHack(span) => (span, "has a memory hack", "the hack"),
            Self::OtherEngine(span) => (span, "runs code in another engine", "that code"),
            Self::NoMain(span) => (span, "has no `main`", "the script that it is a part of"),
        };
        let message = format!("globals and functions keep their names, as the script {cause}");
        diagnostics.error("cjass/kept-names", text.locate(span), message).as_warning().help(format!(
            "{user} may use any of them, so minifying shortens only locals and white space; `--allow kept-names` turns this off"
        ));
    }
}

/// The known start and end of each computed name.
#[derive(Default)]
struct Patterns(FxHashSet<[EcoString; 2]>);

impl TextNames {
    pub(super) fn of(script: &Script) -> Self {
        let mut names = Self::of_parts(&script.globals, &script.functions);
        names.strings.extend(ENTRY_POINTS.map(EcoString::from));
        names
    }

    pub(super) fn of_parts<'a>(
        globals: impl IntoIterator<Item = &'a Global>,
        functions: impl IntoIterator<Item = &'a Function>,
    ) -> Self {
        let mut names = Self::default();
        for global in globals {
            names.span = global.origin.name;
            global.value.iter().for_each(|it| names.expr(it));
        }
        for function in functions {
            if function.is_unchecked {
                names.opening.get_or_insert(Opening::MemoryHack(function.origin.name));
            }
            visit_statements(&function.body, &mut |statement| {
                let has_span = !statement.span.range().is_empty();
                names.span = if has_span { statement.span } else { function.origin.name };
                statement.exprs().for_each(|it| names.expr(it));
            });
        }
        names
    }

    /// Whether code that we cannot read may use any function or global: a memory hack, or a script
    /// for an engine that a launcher adds to the game.
    pub(super) fn is_open(&self) -> bool {
        self.opening.is_some()
    }

    pub(super) fn opening(&self) -> Option<Opening> {
        self.opening
    }

    pub(super) fn has_function(&self, function: &Function) -> bool {
        let can_be_executed = function.parameters().next().is_none();
        self.has(&function.name) || (can_be_executed && self.functions.matches(&function.name))
    }

    pub(super) fn has_global(&self, global: &Global) -> bool {
        let can_be_watched = !global.is_array && matches!(&*global.type_name, "real" | "integer");
        self.has(&global.name) || (can_be_watched && self.variables.matches(&global.name))
    }

    fn has(&self, name: &str) -> bool {
        self.is_open() || self.strings.contains(name)
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Call(name, arguments) => match (name.as_str(), &**arguments) {
                ("TriggerRegisterVariableEvent", [_, variable, ..]) => self.variables.add(variable),
                ("EXExecuteScript", _) => {
                    _ = self.opening.get_or_insert(Opening::OtherEngine(self.span))
                }
                (name, [function]) if name.ends_with("ExecuteFunc") => self.functions.add(function),
                _ => {}
            },
            Expr::Literal(_) | Expr::Binary(BinaryOp::Add, _) => {
                let parts = parts(expr);
                let mut run = EcoString::new();
                for part in &parts {
                    match text_of(part) {
                        Some(text) => {
                            self.string(text);
                            run.push_str(text);
                        }
                        None if matches!(part, Expr::Literal(_)) => {}
                        None => self.expr(part),
                    }
                }
                return self.string(&run);
            }
            _ => {}
        }
        expr.children().iter().for_each(|it| self.expr(it));
    }

    fn string(&mut self, text: &str) {
        if text.starts_with("exec-") && text.contains(':') {
            self.opening.get_or_insert(Opening::OtherEngine(self.span));
        }
        if !text.is_empty() && text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_') {
            self.strings.insert(text.into());
        }
    }
}

impl Patterns {
    fn add(&mut self, name: &Expr) {
        let parts: Vec<Option<&str>> = parts(name).into_iter().map(text_of).collect();
        let unknown =
            [parts.iter().position(Option::is_none), parts.iter().rposition(Option::is_none)];
        if let [Some(first), Some(last)] = unknown {
            let join =
                |parts: &[Option<&str>]| parts.iter().flatten().flat_map(|it| it.chars()).collect();
            self.0.insert([join(&parts[..first]), join(&parts[last..])]);
        }
    }

    fn matches(&self, name: &str) -> bool {
        self.0.len() > MAX_PATTERNS
            || self
                .0
                .iter()
                .any(|[start, end]| name.starts_with(&**start) && name.ends_with(&**end))
    }
}

/// The text of a string, or of a sum of strings.
pub(super) fn known_text(expr: &Expr) -> Option<String> {
    parts(expr).into_iter().map(text_of).collect()
}

/// The operands of a sum, in order.
fn parts(sum: &Expr) -> Vec<&Expr> {
    let (mut parts, mut pending) = (Vec::new(), vec![sum]);
    while let Some(expr) = pending.pop() {
        match expr.without_groups() {
            Expr::Binary(BinaryOp::Add, operands) => pending.extend(operands.iter().rev()),
            part => parts.push(part),
        }
    }
    parts
}

fn text_of(expr: &Expr) -> Option<&str> {
    let Expr::Literal(literal) = expr else { return None };
    literal.strip_prefix('"')?.strip_suffix('"')
}
