//! Binds the names in `implement` and `static if`, which decide what the rest of the program is.
//!
//! It gives the resolver a small program of its own: namespaces, modules, structs and booleans.

use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, ProgramBuilder, UseId,
};
use purview_core::resolve::resolve;
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Workspace;
use super::libraries::Part;
use crate::assemble::visibility;
use crate::assemble::visibility::module_key;
use crate::syntax::ast;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::line::{Construct, Line, LineKind};

/// Fewer lines are not worth another thread.
const SMALLEST_BATCH: usize = 8192;

#[derive(Clone)]
pub(super) enum Meaning {
    Module {
        name: Span,
        body: Span,
    },
    /// The span of its name.
    Class(Span),
    /// The value of a boolean, if it is a constant.
    Boolean(Option<Expr>),
}

#[derive(Default)]
pub(super) struct Outline {
    /// By the start of the use.
    meanings: FxHashMap<u32, Meaning>,
    pub(super) libraries: FxHashSet<String>,
}

struct Outliner<'t> {
    text: &'t MappedText,
    builder: ProgramBuilder,
    path: Vec<&'t str>,
    /// The open struct, module, function or globals block, innermost last.
    inside: Vec<Construct>,
    declared: IdVec<DeclarationId, Meaning>,
    uses: Vec<(u32, UseId)>,
}

impl Outline {
    pub(super) fn new(work: &Workspace, lines: &[Line], parts: &[Part]) -> Self {
        let text = &*work.text;
        let mut outliner = Outliner {
            text,
            builder: ProgramBuilder::default(),
            path: Vec::new(),
            inside: Vec::new(),
            declared: IdVec::default(),
            uses: Vec::new(),
        };
        let mut outline = Self::default();
        if !lines.par_iter().with_min_len(SMALLEST_BATCH).any(needs_outline) {
            return outline;
        }
        for part in parts {
            for index in part.iter().cloned().flatten() {
                if let LineKind::Namespace(header) = &lines[index].kind
                    && header.is_library
                {
                    outline.libraries.insert(text[header.name].to_owned());
                }
                outliner.line(&lines[index], &lines[index + 1..]);
            }
            outliner.inside.clear();
            while outliner.path.pop().is_some() {
                outliner.builder.close(Span::default());
            }
        }
        let resolved = resolve(outliner.builder.finish(), work.policy, &|_, _| true);
        let meaning =
            |(start, id)| Some((start, outliner.declared[resolved.declaration(id)?].clone()));
        outline.meanings = outliner.uses.into_iter().filter_map(meaning).collect();
        outline
    }

    pub(super) fn meaning(&self, start: u32) -> Option<&Meaning> {
        self.meanings.get(&start)
    }
}

fn needs_outline(line: &Line) -> bool {
    matches!(line.kind, LineKind::Implement(_) | LineKind::StaticIf(_))
        || line.lambdas.iter().any(|lambda| lambda.lines.iter().any(needs_outline))
}

impl Outliner<'_> {
    fn line(&mut self, line: &Line, after: &[Line]) {
        let access = line.modifiers.access;
        for lambda in &line.lambdas {
            self.inside.push(Construct::Braced);
            lambda.lines.iter().for_each(|inner| self.line(inner, &[]));
            self.inside.pop();
        }
        match &line.kind {
            LineKind::Namespace(header)
                if self.path.len() <= crate::shared::limits::MAX_NESTING =>
            {
                self.path.push(&self.text[header.name]);
                self.builder.open(ConstructKind::Namespace, header.name);
                self.inside.clear();
            }
            LineKind::End(Construct::Library | Construct::Scope, _)
                if self.path.pop().is_some() =>
            {
                self.builder.close(line.span)
            }
            LineKind::End(construct, _) => {
                if let Some(at) = self.inside.iter().rposition(|it| it == construct) {
                    self.inside.truncate(at);
                }
            }
            LineKind::Module(name) => {
                let is_end = |it: &&Line| {
                    it.ends(Construct::Module) || matches!(it.kind, LineKind::Module(_))
                };
                let end = after.iter().find(is_end).map_or(0, |closer| closer.span.start);
                let body = Span { start: line.span.end + 1, end: end.max(line.span.end + 1) };
                self.declare(
                    *name,
                    true,
                    access,
                    DeclarationKind::Type,
                    Meaning::Module { name: *name, body },
                );
            }
            LineKind::Class(header) => self.declare(
                header.name,
                false,
                access,
                DeclarationKind::Type,
                Meaning::Class(header.name),
            ),
            LineKind::Keyword(name) => visibility::announce(&mut self.builder, &self.text[*name]),
            LineKind::Implement(module) => {
                let id = self.builder.use_name(
                    &module_key(&self.text[module.name]),
                    module.name,
                    Access::Type,
                );
                self.uses.push((module.name.start, id));
            }
            LineKind::StaticIf(condition) => self.names_in(condition),
            LineKind::ElseIf(condition) if self.inside.last() == Some(&Construct::If) => {
                self.names_in(condition)
            }
            LineKind::Variables(variables) => {
                variables.iter().for_each(|variable| self.variable(variable))
            }
            _ => {}
        }
        match (&line.kind, line.kind.opens()) {
            (_, Some(Construct::Library | Construct::Scope)) | (_, None) => {}
            (LineKind::Function(..), _) if self.inside.last() == Some(&Construct::Interface) => {}
            (_, Some(construct)) if self.inside.len() <= 2 * crate::shared::limits::MAX_NESTING => {
                self.inside.push(construct)
            }
            _ => {}
        }
    }

    fn variable(&mut self, variable: &ast::Variable) {
        if &self.text[variable.type_name.span] != "boolean" {
            return;
        }
        let value = variable.value.as_ref().filter(|_| variable.modifiers.is_constant);
        value.into_iter().for_each(|value| self.names_in(value));
        if self
            .inside
            .iter()
            .rfind(|it| **it != Construct::If)
            .is_none_or(|it| *it == Construct::Globals)
        {
            let meaning = Meaning::Boolean(value.cloned());
            self.declare(
                variable.name,
                false,
                variable.modifiers.access,
                DeclarationKind::Variable,
                meaning,
            );
        }
    }

    fn declare(
        &mut self,
        span: Span,
        is_module: bool,
        access: ast::Access,
        kind: DeclarationKind,
        meaning: Meaning,
    ) {
        let key = |name: &str| if is_module { module_key(name) } else { name.to_owned() };
        visibility::begin(&mut self.builder, &self.text[span], span, kind, access, &self.path, key);
        self.builder.end_declaration();
        self.declared.push(meaning);
    }

    fn names_in(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(_) => {
                let id = self.builder.use_name(&self.text[expr.span], expr.span, Access::Read);
                self.uses.push((expr.span.start, id));
            }
            ExprKind::Member(member) => self.names_in(&member.object),
            ExprKind::Call(call) => self.names_in(&call.callee),
            ExprKind::Unary(_, inner) | ExprKind::Group(inner) => self.names_in(inner),
            ExprKind::Binary(_, operands) => {
                operands.iter().for_each(|operand| self.names_in(operand))
            }
            _ => {}
        }
    }
}
