//! Builds a tree from lines. It sorts libraries, evaluates `static if`, instantiates modules and
//! nests blocks.

pub(crate) mod annotation;
pub(crate) mod api;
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
use purview_core::support::affinity::Affinity;
use purview_core::support::ids::Id;
use rustc_hash::FxHashSet;

use self::annotation::Annotation;
use self::api::Api;
use self::conditions::DeclaredMembers;
pub(crate) use self::libraries::does_zinc_go_first;
use self::outline::Outline;
use self::stream::LineStream;
use self::tree::{Owner, Tree};
use super::preprocess::Notes;
use super::syntax::ast::{FunctionId, Statement};
use super::syntax::line::{BlockForm, BodySummary, Construct, Line};
use crate::shared::config::Config;
use crate::shared::limits::ExpansionBudget;

/// The state that the stages after the preprocessor share.
pub(crate) struct Workspace<'a> {
    pub(crate) config: &'a Config<'a>,
    pub(crate) policy: &'a Policy,
    pub(crate) sources: &'a mut Sources,
    pub(crate) text: &'a mut MappedText,
    pub(crate) notes: &'a mut Notes,
    pub(crate) diagnostics: &'a mut Diagnostics,
    /// The bodies that an earlier analysis has, in order.
    pub(crate) skipped_bodies: &'a [BodySummary],
}

pub(crate) struct Assembler<'w, 'a> {
    workspace: &'w mut Workspace<'a>,
    pub(crate) tree: Tree,
    /// `None` when `static if` and modules are kept for JassHelper.
    outline: Option<Outline>,
    stream: LineStream,
    owner: Owner,
    /// The annotation of the current function, which also applies to its lambdas.
    annotation: Annotation,
    may_have_annotations: bool,
    /// If the parser has nested the current function's body, its summary and the thread that did.
    parsed_body: Option<(BodySummary, Affinity)>,
    /// The open constructs, each with the form of the delimiter that must close it.
    open: Vec<(Construct, BlockForm)>,
    /// The statements of all open blocks. A block moves its own out when it ends, so that its
    /// vector is allocated once, at the right size.
    statements: Vec<Statement>,
    /// The paths of the libraries that have been assembled.
    libraries: FxHashSet<EcoString>,
    members: DeclaredMembers,
    budget: ExpansionBudget,
    is_api: bool,
    /// Whether the current function has had a statement, after which Zinc allows no local.
    has_statement: bool,
}

pub(crate) fn assemble(workspace: &mut Workspace, api: Api, mut lines: Vec<Line>) -> Tree {
    let sections = libraries::sort(workspace, &lines);
    let outline = Outline::new(workspace, &lines, &sections);
    let mut assembler = Assembler::new(workspace, Some(outline));
    match api {
        Api::Lines(lines) => assembler.read_api(lines),
        Api::Assembled(tree) => assembler.tree = *tree,
    }
    assembler.tree.has_zinc = assembler.workspace.notes.has_zinc;
    if assembler.tree.has_zinc {
        assembler.report_zinc_errors(&mut lines);
    }
    assembler.stream = LineStream::new(lines);
    for section in sections {
        assembler.stream.select(section);
        assembler.items();
        assembler.report_open_static_ifs();
    }
    assembler.apply_injections();
    assembler.tree
}

impl<'w, 'a> Assembler<'w, 'a> {
    fn new(workspace: &'w mut Workspace<'a>, outline: Option<Outline>) -> Self {
        let mut budget = ExpansionBudget::default();
        budget.add_source(workspace.text.end());
        Self {
            may_have_annotations: Annotation::may_occur(
                workspace.sources,
                workspace.config.api.len(),
            ),
            workspace,
            tree: Tree::default(),
            outline,
            stream: LineStream::default(),
            owner: Owner::default(),
            annotation: Annotation::default(),
            parsed_body: None,
            open: Vec::new(),
            statements: Vec::new(),
            libraries: FxHashSet::default(),
            members: DeclaredMembers::default(),
            budget,
            is_api: false,
            has_statement: false,
        }
    }

    /// An assembler for individual functions, which leaves `static if` and `implement` in place.
    pub(crate) fn for_vjass_output(workspace: &'w mut Workspace<'a>) -> Self {
        Self::new(workspace, None)
    }

    /// Assembles the lines of one function. Returns the ids of its lambdas, and then its own.
    pub(crate) fn assemble_function(&mut self, lines: Vec<Line>) -> Vec<FunctionId> {
        let first_new = self.tree.functions.len();
        self.read(lines);
        (first_new..self.tree.functions.len()).map(FunctionId::from_index).collect()
    }

    /// Assembles the lambdas of a line outside any function.
    pub(crate) fn assemble_lambdas(&mut self, line: &mut Line) -> Vec<FunctionId> {
        let (first_new, starts): (_, Vec<u32>) =
            (self.tree.functions.len(), line.lambdas.iter().map(|it| it.span.start).collect());
        self.assemble_line_lambdas(line);
        self.tree.items.extend(
            starts
                .iter()
                .filter_map(|start| self.tree.lambdas.get(start))
                .map(|id| tree::Item::Function(*id)),
        );
        (first_new..self.tree.functions.len()).map(FunctionId::from_index).collect()
    }

    fn read_api(&mut self, lines: Vec<Line>) {
        let (is_simple, messages) =
            (lines.iter().all(api::is_simple), self.workspace.diagnostics.len());
        // Nearly every line declares a function or a variable, so this avoids reallocation.
        self.tree.functions.reserve(lines.len());
        self.tree.variables.reserve(lines.len());
        self.is_api = true;
        self.read(lines);
        self.is_api = false;
        let is_clean = self.workspace.diagnostics.len() == messages;
        self.tree.api = (is_simple && is_clean).then(|| self.tree.extent());
    }

    fn read(&mut self, lines: Vec<Line>) {
        self.stream = LineStream::new(lines);
        self.items();
        self.report_open_static_ifs();
    }

    fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.workspace.error(rule, span, message)
    }

    fn word(&self, span: Span) -> &str {
        &self.workspace.text[span]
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

    /// Appends a generated line to the text and parses it. Its diagnostics are reported at `site`.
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
