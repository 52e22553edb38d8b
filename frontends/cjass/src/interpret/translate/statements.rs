//! Translates the statements of the lowered script.

use purview_core::policy::Role;
use purview_core::program::{Access, Construct, ConstructKind, DeclarationKind, Operation};
use purview_core::source::span::Span;

use super::Translator;
use crate::interpret::runtime::Variable;
use crate::ir::{Expr, LocalId, LocalKind, Statement, StatementKind, is_flushed};

impl Translator<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|it| self.statement(it));
    }

    fn statement(&mut self, statement: &Statement) {
        let (mark, enclosing) = (self.builder.mark(), self.at);
        if self.is_user_function && statement.span != Span::default() {
            self.at = statement.span;
        }
        let operation = match &statement.kind {
            StatementKind::Declare(local, value) => {
                self.declare(*local, value.as_ref());
                None
            }
            StatementKind::Static(name) => {
                self.declare_static(name);
                None
            }
            StatementKind::Set(target, value) => {
                if let Expr::Local(local) = target {
                    self.note_assigned(*local);
                }
                self.access(target, Access::Write);
                self.expr(value);
                Some(Operation::Assign { targets: 1 })
            }
            StatementKind::Call(call) => {
                self.expr(call);
                None
            }
            StatementKind::If(arms) => {
                for arm in arms {
                    if self.is_user_function && arm.span != Span::default() {
                        self.at = arm.span;
                    }
                    arm.condition.iter().for_each(|it| self.expr(it));
                    self.block(&arm.body);
                }
                Some(Operation::If)
            }
            StatementKind::Loop(body) => {
                self.block(body);
                Some(Operation::Loop)
            }
            StatementKind::Block(body) => {
                self.block(body);
                None
            }
            StatementKind::ExitWhen(condition) => {
                self.expr(condition);
                Some(Operation::ExitWhen(true))
            }
            StatementKind::Return(value) => {
                value.iter().for_each(|it| self.expr(it));
                Some(Operation::Return)
            }
            StatementKind::Flush => {
                self.flush();
                None
            }
            StatementKind::AssumeNull(local) => {
                self.unflushed.retain(|it| it != local);
                None
            }
            StatementKind::StaticIf(_) | StatementKind::Verbatim(_) => {
                Some(Operation::Unsupported("vJass that is left for JassHelper"))
            }
        };
        operation.into_iter().for_each(|it| self.builder.wrap(mark, it, self.at));
        self.at = enclosing;
    }

    fn block(&mut self, statements: &[Statement]) {
        self.scope(statements);
        let is_declared = |local: &LocalId| {
            statements
                .iter()
                .any(|it| matches!(it.kind, StatementKind::Declare(it, _) if it == *local))
        };
        self.unflushed.retain(|it| !is_declared(it));
    }

    /// Only a block that declares something needs a scope. Its declarations identify its source
    /// construct.
    fn scope(&mut self, statements: &[Statement]) {
        let Some(Construct { kind, opener, closer, .. }) = self.construct_of(statements) else {
            let mark = self.builder.mark();
            self.statements(statements);
            return self.builder.wrap(mark, Operation::Sequence, self.at);
        };
        let is_in_body = |it: &Statement| {
            kind != ConstructKind::LoopBody
                || it.span.start < closer.start
                || !matches!(it.kind, StatementKind::ExitWhen(_))
        };
        let (body, closing) = match statements.split_last() {
            Some((last, body)) if !is_in_body(last) => (body, Some(last)),
            _ => (statements, None),
        };
        self.builder.open(kind, opener);
        self.statements(body);
        if let Some(condition) = closing {
            self.builder.open(ConstructKind::ClosingCondition, closer);
            self.statement(condition);
            self.builder.close(closer);
        }
        self.builder.close(closer);
    }

    fn construct_of(&self, statements: &[Statement]) -> Option<Construct> {
        let declaration = statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Declare(local, _) => self.declaration_of(*local),
            StatementKind::Static(name) => self.symbols.get(name)?.static_declaration,
            _ => None,
        })?;
        let graph = &self.model.resolved.graph;
        let construct = graph.scope(graph.point_of_declaration(declaration).scope).construct?;
        Some(graph.program.constructs[construct]).filter(|it| it.kind.is_optional_scope())
    }

    fn declare(&mut self, local: LocalId, value: Option<&Expr>) {
        let role = self.declaration_of(local).map(|it| self.model.resolved.graph.role(it));
        if role == Some(Role::FunctionLocal) {
            self.builder.statement();
        }
        let kind =
            if role.is_some() { DeclarationKind::Variable } else { DeclarationKind::Anonymous };
        self.begin_local(local, kind);
        self.note_assigned(local);
        match value {
            // A policy may move a literal to the function's start, but a temporary's must stay.
            Some(value) if role.is_none() => self.non_literal(value),
            Some(value) => self.expr(value),
            None => {}
        }
        self.builder.end_declaration();
    }

    fn note_assigned(&mut self, id: LocalId) {
        let Some(local) = self.function.map(|it| &it.locals[id]) else { return };
        if matches!(local.kind, LocalKind::Function | LocalKind::Block)
            && !local.is_array
            && is_flushed(&local.type_name)
            && !self.unflushed.contains(&id)
        {
            self.unflushed.push(id);
        }
    }

    fn flush(&mut self) {
        for local in self.unflushed.clone() {
            self.statement(&Statement::set(Expr::Local(local), Expr::Null));
        }
    }

    /// Declares a static, which starts with the value that its global got at load time.
    fn declare_static(&mut self, global: &str) {
        let (Some(declaration), Some(&loaded)) = (
            self.symbols.get(global).and_then(|it| it.static_declaration),
            self.expected_bindings.symbols.get(global),
        ) else {
            return;
        };
        let (name, span) = self.source(declaration);
        let variable =
            Variable { initial_value_global: Some(loaded), ..self.tables.variables[loaded] };
        self.begin_declaration(name, span, DeclarationKind::Static, variable);
        self.builder.end_declaration();
    }
}
