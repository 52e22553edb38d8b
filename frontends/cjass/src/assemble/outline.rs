//! Binds the names in `implement` and `static if`. They decide which code the program contains, so
//! they must be bound before the rest.
//!
//! The resolver gets an outline of the program: only its namespaces, modules, structs and booleans.

use purview_core::program::{
    Access, ConstructKind, DeclarationId, DeclarationKind, ProgramBuilder, UseId,
};
use purview_core::resolve::resolve;
use purview_core::source::span::{MappedText, Span};
use purview_core::support::ids::IdVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Workspace;
use super::libraries::Section;
use crate::assemble::visibility::{self, module_key, plain_key};
use crate::syntax::ast::{self, Expr, ExprKind};
use crate::syntax::line::{Construct, Line, LineKind};

const MIN_LINES_PER_THREAD: usize = 8192;

#[derive(Clone)]
pub(super) enum Definition {
    Module {
        name: Span,
        body: Span,
        is_zinc: bool,
    },
    /// A struct, by the span of its name.
    Class(Span),
    /// A boolean global, with its value if it is a constant.
    Boolean(Option<Expr>),
}

#[derive(Default)]
pub(super) struct Outline {
    /// The definition of each use, by the use's start offset.
    definitions: FxHashMap<u32, Definition>,
    pub(super) libraries: FxHashSet<String>,
}

struct OutlineBuilder<'t> {
    text: &'t MappedText,
    builder: ProgramBuilder,
    path: Vec<&'t str>,
    /// The open constructs other than namespaces, innermost last.
    open_constructs: Vec<Construct>,
    declared: IdVec<DeclarationId, Definition>,
    uses: Vec<(u32, UseId)>,
}

impl Outline {
    pub(super) fn new(workspace: &Workspace, lines: &[Line], sections: &[Section]) -> Self {
        let text = &*workspace.text;
        let mut outline_builder = OutlineBuilder {
            text,
            builder: ProgramBuilder::default(),
            path: Vec::new(),
            open_constructs: Vec::new(),
            declared: IdVec::default(),
            uses: Vec::new(),
        };
        let mut outline = Self::default();
        if !lines.par_iter().with_min_len(MIN_LINES_PER_THREAD).any(needs_outline) {
            return outline;
        }
        for section in sections {
            for index in section.iter().cloned().flatten() {
                if let LineKind::Namespace(header) = &lines[index].kind
                    && header.is_library
                {
                    outline.libraries.insert(text[header.name].to_owned());
                }
                outline_builder.line(&lines[index], &lines[index + 1..]);
            }
            outline_builder.open_constructs.clear();
            while outline_builder.path.pop().is_some() {
                outline_builder.builder.close(Span::default());
            }
        }
        let resolved = resolve(outline_builder.builder.finish(), workspace.policy, &|_, _| true);
        let definition = |(start, id)| {
            Some((start, outline_builder.declared[resolved.declaration(id)?].clone()))
        };
        outline.definitions = outline_builder.uses.into_iter().filter_map(definition).collect();
        outline
    }

    pub(super) fn definition(&self, start: u32) -> Option<&Definition> {
        self.definitions.get(&start)
    }
}

fn needs_outline(line: &Line) -> bool {
    matches!(line.kind, LineKind::Implement(_) | LineKind::StaticIf(_))
        || line.lambdas.iter().any(|lambda| lambda.lines.iter().any(needs_outline))
}

impl OutlineBuilder<'_> {
    fn line(&mut self, line: &Line, after: &[Line]) {
        let access = line.modifiers.access;
        for lambda in &line.lambdas {
            self.open_constructs.push(Construct::Braced);
            lambda.lines.iter().for_each(|inner| self.line(inner, &[]));
            self.open_constructs.pop();
        }
        match &line.kind {
            LineKind::Namespace(header)
                if self.path.len() <= crate::shared::limits::MAX_NESTING =>
            {
                self.path.push(&self.text[header.name]);
                self.builder.open(ConstructKind::Namespace, header.name);
                self.open_constructs.clear();
            }
            LineKind::End(Construct::Library | Construct::Scope, _)
                if self.path.pop().is_some() =>
            {
                self.builder.close(line.span)
            }
            LineKind::End(construct, _) => {
                if let Some(at) = self.open_constructs.iter().rposition(|it| it == construct) {
                    self.open_constructs.truncate(at);
                }
            }
            LineKind::Module(name) => {
                let is_end = |it: &&Line| {
                    it.ends(Construct::Module) || matches!(it.kind, LineKind::Module(_))
                };
                let end = after.iter().find(is_end).map_or(0, |closer| closer.span.start);
                // Only in Zinc does the body start on the line of the header.
                let is_zinc = line.modifiers.is_zinc;
                let start = line.span.end + u32::from(!is_zinc);
                let body = Span { start, end: end.max(start) };
                self.declare(
                    *name,
                    true,
                    access,
                    DeclarationKind::Type,
                    Definition::Module { name: *name, body, is_zinc },
                );
            }
            LineKind::Class(header) => self.declare(
                header.name,
                false,
                access,
                DeclarationKind::Type,
                Definition::Class(header.name),
            ),
            LineKind::Keyword(name) => {
                visibility::forward_declare(&mut self.builder, &self.text[*name])
            }
            LineKind::Implement(module) => {
                let id = self.builder.use_name(
                    &module_key(&self.text[module.name]),
                    module.name,
                    Access::Type,
                );
                self.uses.push((module.name.start, id));
            }
            LineKind::StaticIf(condition) => self.use_names_in(condition),
            LineKind::ElseIf(condition) if self.open_constructs.last() == Some(&Construct::If) => {
                self.use_names_in(condition)
            }
            LineKind::Variables(variables) => {
                variables.iter().for_each(|variable| self.variable(variable))
            }
            _ => {}
        }
        match (&line.kind, line.kind.opens()) {
            (_, Some(Construct::Library | Construct::Scope)) | (_, None) => {}
            (LineKind::Function(..), _)
                if self.open_constructs.last() == Some(&Construct::Interface) => {}
            (_, Some(construct))
                if self.open_constructs.len() <= 2 * crate::shared::limits::MAX_NESTING =>
            {
                self.open_constructs.push(construct)
            }
            _ => {}
        }
    }

    fn variable(&mut self, variable: &ast::Variable) {
        if &self.text[variable.type_name.span] != "boolean" {
            return;
        }
        let value = variable.value.as_ref().filter(|_| variable.modifiers.is_constant);
        value.into_iter().for_each(|value| self.use_names_in(value));
        if self
            .open_constructs
            .iter()
            .rfind(|it| **it != Construct::If)
            .is_none_or(|it| *it == Construct::Globals)
        {
            let definition = Definition::Boolean(value.cloned());
            self.declare(
                variable.name,
                false,
                variable.modifiers.access,
                DeclarationKind::Variable,
                definition,
            );
        }
    }

    fn declare(
        &mut self,
        span: Span,
        is_module: bool,
        access: ast::Access,
        kind: DeclarationKind,
        definition: Definition,
    ) {
        let key = if is_module { module_key } else { plain_key };
        visibility::begin_declaration(
            &mut self.builder,
            &self.text[span],
            span,
            kind,
            access,
            &self.path,
            key,
        );
        self.builder.end_declaration();
        self.declared.push(definition);
    }

    fn use_names_in(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(_) => {
                let id = self.builder.use_name(&self.text[expr.span], expr.span, Access::Read);
                self.uses.push((expr.span.start, id));
            }
            ExprKind::Member(member) => self.use_names_in(&member.object),
            ExprKind::Call(call) => self.use_names_in(&call.callee),
            ExprKind::Unary(_, inner) | ExprKind::Group(inner) => self.use_names_in(inner),
            ExprKind::Binary(_, operands) => {
                operands.iter().for_each(|operand| self.use_names_in(operand))
            }
            _ => {}
        }
    }
}
