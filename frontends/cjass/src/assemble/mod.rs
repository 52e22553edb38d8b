//! From lines to a tree: sorts libraries, decides `static if`, pastes modules and pairs blocks.

pub(crate) mod annotation;
mod bodies;
mod conditions;
mod items;
mod libraries;
mod outline;
mod stream;
pub(crate) mod tree;
pub(crate) mod visibility;

use ecow::EcoString;
use purview_core::policy::Policy;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::files::Sources;
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::Id;
use rustc_hash::FxHashSet;

use self::annotation::Annotation;
use self::conditions::Members;
use self::outline::Outline;
use self::stream::Stream;
use self::tree::{Owner, Tree};
use super::preprocess::Notes;
use super::syntax::ast::{FunctionId, Statement};
use super::syntax::line::{BlockForm, Construct, Line};
use crate::shared::config::Config;
use crate::shared::limits::Budget;

/// What every stage after the preprocessor works on.
pub(crate) struct Workspace<'a> {
    pub(crate) config: &'a Config<'a>,
    pub(crate) policy: &'a Policy,
    pub(crate) sources: &'a mut Sources,
    pub(crate) text: &'a mut MappedText,
    pub(crate) notes: &'a mut Notes,
    pub(crate) diagnostics: &'a mut Diagnostics,
}

pub(crate) struct Assembler<'w, 'a> {
    work: &'w mut Workspace<'a>,
    pub(crate) tree: Tree,
    /// `None` when `static if` and modules are kept for JassHelper.
    outline: Option<Outline>,
    stream: Stream,
    owner: Owner,
    /// That of the open function, which holds for its lambdas too.
    annotation: Annotation,
    /// The open constructs, each with the form that closes it.
    open: Vec<(Construct, BlockForm)>,
    /// The statements of the open blocks. Each block takes its own when it knows how many.
    statements: Vec<Statement>,
    /// The paths of the libraries so far.
    libraries: FxHashSet<EcoString>,
    members: Members,
    budget: Budget,
    is_api: bool,
}

pub(crate) fn assemble(work: &mut Workspace, api: Vec<Line>, lines: Vec<Line>) -> Tree {
    let parts = libraries::sort(work, &lines);
    let outline = Outline::new(work, &lines, &parts);
    let mut assembler = Assembler::new(work, Some(outline));
    // Growing would copy these, and each line of the API is one or the other.
    assembler.tree.functions.reserve(api.len());
    assembler.tree.variables.reserve(api.len());
    assembler.is_api = true;
    assembler.read(api);
    assembler.is_api = false;
    assembler.stream = Stream::new(lines);
    for part in parts {
        assembler.stream.select(part);
        assembler.items();
        assembler.report_open_static_ifs();
    }
    assembler.apply_injections();
    assembler.tree
}

impl<'w, 'a> Assembler<'w, 'a> {
    fn new(work: &'w mut Workspace<'a>, outline: Option<Outline>) -> Self {
        let mut budget = Budget::default();
        budget.grant_for(work.text.end());
        Self {
            work,
            tree: Tree::default(),
            outline,
            stream: Stream::default(),
            owner: Owner::default(),
            annotation: Annotation::default(),
            open: Vec::new(),
            statements: Vec::new(),
            libraries: FxHashSet::default(),
            members: Members::default(),
            budget,
            is_api: false,
        }
    }

    /// An assembler for single functions, which leaves `static if` and `implement` in them.
    pub(crate) fn for_vjass_output(work: &'w mut Workspace<'a>) -> Self {
        Self::new(work, None)
    }

    /// Assembles the lines of one function. It comes back after its lambdas.
    pub(crate) fn assemble_function(&mut self, lines: Vec<Line>) -> Vec<FunctionId> {
        let known = self.tree.functions.len();
        self.read(lines);
        (known..self.tree.functions.len()).map(FunctionId::from_index).collect()
    }

    /// Assembles the lambdas of a line outside any function.
    pub(crate) fn assemble_lambdas(&mut self, line: &mut Line) -> Vec<FunctionId> {
        let (known, starts): (_, Vec<u32>) =
            (self.tree.functions.len(), line.lambdas.iter().map(|it| it.span.start).collect());
        self.take_lambdas(line);
        self.tree.items.extend(
            starts
                .iter()
                .filter_map(|start| self.tree.lambdas.get(start))
                .map(|id| tree::Item::Function(*id)),
        );
        (known..self.tree.functions.len()).map(FunctionId::from_index).collect()
    }

    fn read(&mut self, lines: Vec<Line>) {
        self.stream = Stream::new(lines);
        self.items();
        self.report_open_static_ifs();
    }

    fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.work.error(rule, span, message)
    }

    fn word(&self, span: Span) -> &str {
        &self.work.text[span]
    }
}

impl Workspace<'_> {
    pub(crate) fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.diagnostics.error(rule, self.text.locate(span), message)
    }

    /// Parses a line of purview's own, which messages place at `site`.
    pub(crate) fn generate(
        &mut self,
        line: &str,
        site: purview_core::source::files::Location,
    ) -> Vec<Line> {
        let start = self.text.end();
        self.text.push(line, site);
        self.text.push_separator('\n');
        super::syntax::parse(self.text.as_str(), Span::new(start, self.text.end()))
    }
}
