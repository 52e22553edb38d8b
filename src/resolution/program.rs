//! A program that is built through method calls, with no front end.

use purview_core::checks;
use purview_core::program::{Access, ConstructKind, DeclarationKind, ProgramBuilder, Visibility};
use purview_core::resolve::resolve;
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::files::{Location, Sources};
use purview_core::source::span::{MappedText, Span};
use purview_frontend::Analysis;

use crate::analysis::threads;
use crate::{Policy, Resolution};

/// Declarations and uses in nested constructs. Each call adds a line to [`Self::text`], which
/// messages and places refer to.
///
/// ```
/// use purview::{Language, Policy, Program};
///
/// let mut program = Program::new("sketch");
/// program.function("main", &[], |body| {
///     body.declare("x");
///     body.block(|block| {
///         block.declare("x");
///     });
///     body.read("x");
/// });
///
/// // C lets the inner `x` hide the outer one, and cJass does not.
/// let c = program.resolve(&Policy::built_in("c").unwrap());
/// assert_eq!(c.uses[0].declaration.as_ref().unwrap().line, 2);
/// let cjass = program.resolve(&Language::Cjass.policy());
/// assert_eq!(cjass.report.diagnostics().next().unwrap().rule, "cjass/no-shadowing");
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    name: String,
    text: String,
    depth: usize,
    builder: ProgramBuilder,
}

impl Program {
    /// `name` is the file name that a [`Place`](crate::Place) reports.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: String::new(),
            depth: 0,
            builder: ProgramBuilder::default(),
        }
    }

    /// A listing of all that has been described.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Declares a variable: a local inside a function, and a global outside.
    pub fn declare(&mut self, name: &str) -> &mut Self {
        self.declare_from(name, &[])
    }

    /// Declares a variable whose initial value reads `sources`.
    pub fn declare_from(&mut self, name: &str, sources: &[&str]) -> &mut Self {
        self.start_line("declare ");
        let span = self.push(name);
        self.builder.begin_declaration(name, span, DeclarationKind::Variable, Visibility::Public);
        for (index, source) in sources.iter().enumerate() {
            self.push(if index == 0 { " = " } else { " + " });
            let span = self.push(source);
            self.builder.use_name(source, span, Access::Read);
        }
        self.builder.end_declaration();
        self
    }

    /// Reads a variable.
    pub fn read(&mut self, name: &str) -> &mut Self {
        self.statement("read ", name, Access::Read)
    }

    /// Assigns to a variable.
    pub fn write(&mut self, name: &str) -> &mut Self {
        self.statement("write ", name, Access::Write)
    }

    /// Calls a function.
    pub fn call(&mut self, name: &str) -> &mut Self {
        self.statement("call ", name, Access::Call)
    }

    /// A block that is neither a branch nor a loop.
    pub fn block(&mut self, body: impl FnOnce(&mut Self)) -> &mut Self {
        let opener = self.start_line("block");
        self.nest(ConstructKind::Block, opener, body)
    }

    /// The body of a loop.
    pub fn repeat(&mut self, body: impl FnOnce(&mut Self)) -> &mut Self {
        let opener = self.start_line("repeat");
        self.nest(ConstructKind::LoopBody, opener, body)
    }

    /// Declares a function, which may stand inside another.
    pub fn function(
        &mut self,
        name: &str,
        parameters: &[&str],
        body: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.start_line("function ");
        let opener = self.push(name);
        self.builder.begin_declaration(name, opener, DeclarationKind::Function, Visibility::Public);
        self.builder.open(ConstructKind::Function, opener);
        self.push("(");
        for (index, parameter) in parameters.iter().enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            let span = self.push(parameter);
            self.builder.declare(parameter, span, DeclarationKind::Parameter, Visibility::Public);
        }
        self.push(")");
        self.nest(ConstructKind::FunctionBody, opener, body);
        self.builder.close(Span::new(self.text.len() - 1, self.text.len()));
        self.builder.end_declaration();
        self
    }

    /// Finds the declaration behind each use, and the errors, under `policy`.
    pub fn resolve(&self, policy: &Policy) -> Resolution {
        let (sources, mut text) =
            (Sources::new(self.name.clone(), self.text.clone()), MappedText::default());
        text.push(&self.text, Location { start: 0, end: self.text.len() as u32, expansion: None });
        threads::run(|| {
            let resolved = resolve(self.builder.clone().finish(), &policy.0, &|_, _| false);
            let mut diagnostics = Diagnostics::default();
            checks::report(&resolved, &sources, &text, &|_| false, &mut diagnostics);
            let (resolved, member_bindings) = (Some(resolved), Vec::new());
            Resolution::new(Analysis {
                sources,
                text,
                start: 0,
                diagnostics,
                resolved,
                member_bindings,
                runner: None,
                output: None,
            })
        })
    }

    fn statement(&mut self, word: &str, name: &str, access: Access) -> &mut Self {
        self.start_line(word);
        let span = self.push(name);
        self.builder.statement();
        self.builder.use_name(name, span, access);
        self
    }

    fn nest(
        &mut self,
        kind: ConstructKind,
        opener: Span,
        body: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.push(" {");
        self.builder.open(kind, opener);
        self.depth += 1;
        body(self);
        self.depth -= 1;
        let closer = self.start_line("}");
        self.builder.close(closer);
        self
    }

    fn start_line(&mut self, word: &str) -> Span {
        self.text.extend((!self.text.is_empty()).then_some('\n'));
        self.text.extend(std::iter::repeat_n("    ", self.depth));
        self.push(word)
    }

    fn push(&mut self, text: &str) -> Span {
        let start = self.text.len();
        self.text.push_str(&text.replace(char::is_control, " "));
        Span::new(start, self.text.len())
    }
}
