//! The state of lowering one function, or one expression outside any.

use ecow::EcoString;
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::Span;
use rustc_hash::FxHashSet;

use super::helper::Need;
use super::operand::Value;
use super::plugins::{Event, RecordedType};
use super::unset::UnsetReads;
use super::{Context, callbacks};
use crate::assemble::annotation::Check;
use crate::assemble::tree;
use crate::assemble::tree::{FunctionKind, Owner};
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir;
use crate::ir::{Expr, Global, LocalId, LocalKind, Statement, StatementKind};
use crate::syntax::ast;
use crate::syntax::ast::{FunctionId, VariableId};

pub(crate) struct Body<'a> {
    pub(super) context: &'a Context<'a>,
    pub(crate) model: &'a Model<'a>,
    pub(super) owner: Owner,
    /// The last function that can be called directly. `None` above all of them.
    pub(super) position: Option<FunctionId>,
    pub(super) source: Option<&'a tree::Function>,
    pub(crate) returns: Type,
    pub(crate) function: ir::Function,
    pub(crate) local_types: Vec<Type>,
    /// What `++` and `--` put before the statement that is being lowered.
    pub(crate) before: Vec<Statement>,
    pub(crate) after: Vec<Statement>,
    pub(super) loop_depth: usize,
    /// The groups of the open loops over units, which a `return` must destroy.
    pub(super) open_groups: Vec<LocalId>,
    /// The conditions of the open `static if` arms that are kept.
    pub(super) guards: Vec<EcoString>,
    pub(super) unset: UnsetReads,
    /// The variable whose initial value is being lowered, and what keeps it from load time.
    pub(super) loading: Option<(VariableId, Option<Obstacle>)>,
    pub(super) lazy_statics: Vec<VariableId>,
    pub(super) has_statement: bool,
    /// Whether [`Self::trace_target`] is lowering a target, outside any call in it.
    pub(crate) is_in_target: bool,
    /// The variables that the traced target has read so far.
    pub(super) target_reads: Vec<(Span, Type)>,
    /// In an allocator, the instance that the defaults of fields see.
    pub(super) this_of_defaults: Option<LocalId>,
    /// Its annotation has let something through that a run cannot follow.
    pub(super) needs_the_game: bool,
    pub(crate) output: Output,
}

/// Why an expression cannot be evaluated while the globals are loaded.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    Call(Span),
    /// It names a function, or something else that exists only once the map starts.
    Deferred,
    LaterVariable(Span),
    UnsetVariable(Span),
    /// It calls a function of the game that is not known to work while the globals are loaded.
    RiskyNative,
}

/// What lowering yields besides code.
#[derive(Default)]
pub(crate) struct Output {
    pub(super) diagnostics: Diagnostics,
    pub(crate) needs: Vec<Need>,
    pub(crate) statics: Vec<Global>,
    /// The uses of members, which only types can bind.
    pub(super) bindings: Vec<Binding>,
    /// Members that are evaluated without the instance that they need.
    pub(super) missing_instances: Vec<Span>,
    /// The arrays that an initial value reads, which must stand above it.
    pub(super) early_arrays: FxHashSet<VariableId>,
    pub(super) calls_script: bool,
    pub(crate) recorded_types: Vec<RecordedType>,
}

impl Output {
    pub(super) fn append(&mut self, other: Output) {
        self.diagnostics.append(other.diagnostics);
        self.needs.extend(other.needs);
        self.statics.extend(other.statics);
        self.bindings.extend(other.bindings);
        self.missing_instances.extend(other.missing_instances);
        self.early_arrays.extend(other.early_arrays);
        self.recorded_types.extend(other.recorded_types);
    }
}

impl<'a> Body<'a> {
    /// For code above all functions.
    pub(crate) fn at_top(context: &'a Context<'a>, owner: Owner, function: ir::Function) -> Self {
        Self {
            context,
            model: context.model,
            owner,
            position: None,
            source: None,
            returns: Type::Nothing,
            function,
            local_types: Vec::new(),
            before: Vec::new(),
            after: Vec::new(),
            loop_depth: 0,
            open_groups: Vec::new(),
            guards: Vec::new(),
            unset: UnsetReads::default(),
            loading: None,
            lazy_statics: Vec::new(),
            has_statement: false,
            is_in_target: false,
            target_reads: Vec::new(),
            this_of_defaults: None,
            needs_the_game: false,
            output: Output::default(),
        }
    }

    pub(crate) fn lower(
        context: &'a Context<'a>,
        id: FunctionId,
        written: &[ast::Statement],
    ) -> (ir::Function, Output) {
        let model = context.model;
        let (source, facts) = (&model.tree.functions[id], &model.functions[id]);
        let function = ir::Function {
            is_constant: source.signature.modifiers.is_constant,
            annotation: source.annotation.flags.clone(),
            is_unchecked: source.annotation.turns_off(Check::ReturnType),
            ..ir::Function::new(facts.name.clone(), model.jass_result(facts.prototype.returns))
        };
        let mut body = Self::at_top(context, source.owner, function);
        body.position =
            Some(if let FunctionKind::Injection(Some(target)) = source.kind { target } else { id });
        (body.source, body.returns) = (Some(source), facts.prototype.returns);
        body.function.locals.reserve(source.locals.len());
        source.locals.iter().for_each(|local| body.add_declared(local));

        let mut statements = Vec::with_capacity(written.len());
        if let FunctionKind::Callback(argument) = &source.kind {
            statements.extend(callbacks::guard(
                &mut body,
                source.signature.name,
                argument.as_ref(),
            ));
        }
        written.iter().for_each(|statement| body.statement(statement, &mut statements));
        body.finish_returns(&mut statements);
        if !model.keeps_vjass {
            body.report_unset_reads(&statements);
            body.finish_local_names(&statements);
            body.finish_unchecked(&mut statements);
            let event = Event::Function { id, body: written, lazy_statics: &body.lazy_statics };
            (context.plugins.observer)(model, event, &mut body.output.diagnostics);
        }
        body.function.body = statements;
        (body.function, body.output)
    }

    /// Evaluates `value` before the statement, into a temporary.
    pub(crate) fn spill(&mut self, value: Value) -> Value {
        let local = self.add_local("", value.ty, LocalKind::Temporary);
        self.before.push(StatementKind::Declare(local, Some(value.expr)).into());
        Value { expr: Expr::Local(local), ty: value.ty }
    }

    pub(crate) fn error(
        &mut self,
        rule: impl ToString,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.output.diagnostics.error(rule, self.model.text.locate(span), message)
    }

    pub(crate) fn word(&self, span: Span) -> &'a str {
        &self.model.bound.text[span]
    }

    pub(super) fn obstruct(&mut self, obstacle: Obstacle) {
        if let Some((_, found @ (None | Some(Obstacle::RiskyNative)))) = &mut self.loading {
            *found = Some(obstacle);
        }
    }
}
