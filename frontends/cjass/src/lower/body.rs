//! The state of lowering one function, or one expression outside any.

use ecow::EcoString;
use purview_core::resolve::binding::Binding;
use purview_core::source::diagnostic::{Diagnostic, Diagnostics};
use purview_core::source::span::Span;
use purview_core::support::affinity::Affinity;
use rustc_hash::FxHashSet;
use thin_vec::ThinVec;

use super::helpers::Dependency;
use super::operand::Value;
use super::plugins::{Event, RecordedType};
use super::side_effects::SideEffects;
use super::statements::lowered_length;
use super::unset_reads::UnsetReads;
use super::{Context, callbacks};
use crate::assemble::annotation::Check;
use crate::assemble::tree::{self, FunctionKind, Owner};
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{self, Expr, Global, LocalId, LocalKind, Statement, StatementKind};
use crate::syntax::ast::{self, FunctionId, VariableId};

pub(crate) struct BodyLowerer<'a> {
    pub(super) context: &'a Context<'a>,
    pub(crate) model: &'a Model<'a>,
    pub(super) owner: Owner,
    /// The last function that can be called directly from here. It is `None` above all functions.
    pub(super) position: Option<FunctionId>,
    pub(super) source: Option<&'a tree::Function>,
    pub(crate) returns: Type,
    pub(crate) function: ir::Function,
    pub(crate) local_types: Vec<Type>,
    /// The statements that must run before the one that is being lowered, such as a prefix `++`.
    pub(crate) pre_statements: Vec<Statement>,
    /// The statements that must run after it, such as a postfix `++`.
    pub(crate) post_statements: Vec<Statement>,
    pub(super) loop_depth: usize,
    /// The groups of the enclosing loops over units, which a `return` must destroy.
    pub(super) open_groups: Vec<LocalId>,
    /// In vJass output, the lines that lead into each enclosing `static if` arm.
    pub(super) guards: ThinVec<EcoString>,
    pub(super) unset_reads: UnsetReads,
    /// The variable whose initial value is being lowered, and why that cannot run at load time.
    pub(super) initializing: Option<(VariableId, Option<LoadTimeObstacle>)>,
    /// The statics that are initialized when they are first reached.
    pub(super) lazy_statics: Vec<VariableId>,
    /// Whether anything but a declaration has been lowered, which ends the leading declarations.
    pub(super) has_statement: bool,
    /// Whether [`Self::trace_target`] is lowering a target, outside any call in it.
    pub(crate) is_in_target: bool,
    /// The variables that the traced target has read so far.
    pub(super) target_reads: Vec<(Span, Type)>,
    /// In an allocator, the local that `this` means in the default values of fields.
    pub(super) this_for_field_defaults: Option<LocalId>,
    /// Whether the function's annotation has allowed an error that the interpreter cannot
    /// reproduce.
    pub(super) is_uninterpretable: bool,
    /// In Zinc, the comparison that a `!` or a loop negates.
    pub(super) negated_comparison: Option<Span>,
    /// In Zinc, the divisions in the value of a compound assignment that may drop a remainder.
    pub(super) integer_divisions: Vec<Span>,
    pub(crate) output: SideOutput,
}

/// Why an expression cannot be evaluated while the globals are loaded.
#[derive(Clone, Copy)]
pub(super) enum LoadTimeObstacle {
    Call(Span),
    /// The expression names a function, or something else that exists only once the map starts.
    Deferred,
    LaterVariable(Span),
    UnsetVariable(Span),
    /// The expression calls a function of the game that is not known to work at load time.
    UnsafeNative,
}

/// What lowering produces besides code.
#[derive(Default)]
pub(crate) struct SideOutput {
    pub(super) diagnostics: Diagnostics,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) statics: Vec<Global>,
    /// The bindings of the names after a dot, which depend on types.
    pub(super) bindings: Vec<Binding>,
    /// Members that are evaluated without the instance that they need.
    pub(super) missing_instances: Vec<Span>,
    /// The arrays that an initial value reads, which must be declared above it.
    pub(super) early_arrays: FxHashSet<VariableId>,
    pub(super) calls_script: bool,
    pub(crate) recorded_types: Vec<RecordedType>,
    pub(super) side_effects: SideEffects,
    /// The targets of Zinc's compound assignments that call something.
    pub(super) compound_targets: Vec<(Span, SideEffects)>,
}

impl SideOutput {
    /// Whether [`Self::append`] would take nothing from it.
    pub(super) fn is_empty(&self) -> bool {
        let Self {
            diagnostics,
            dependencies,
            statics,
            bindings,
            missing_instances,
            early_arrays,
            recorded_types,
            compound_targets,
            calls_script: _,
            side_effects: _,
        } = self;
        diagnostics.is_empty()
            && dependencies.is_empty()
            && statics.is_empty()
            && bindings.is_empty()
            && missing_instances.is_empty()
            && early_arrays.is_empty()
            && recorded_types.is_empty()
            && compound_targets.is_empty()
    }

    pub(super) fn append(&mut self, other: SideOutput) {
        self.diagnostics.append(other.diagnostics);
        self.dependencies.extend(other.dependencies);
        self.statics.extend(other.statics);
        self.bindings.extend(other.bindings);
        self.missing_instances.extend(other.missing_instances);
        self.early_arrays.extend(other.early_arrays);
        self.recorded_types.extend(other.recorded_types);
        self.compound_targets.extend(other.compound_targets);
    }
}

impl<'a> BodyLowerer<'a> {
    /// Starts lowering code that has no function in the source, such as a global's value or a
    /// helper.
    pub(crate) fn outside_function(
        context: &'a Context<'a>,
        owner: Owner,
        function: ir::Function,
    ) -> Self {
        Self {
            context,
            model: context.model,
            owner,
            position: None,
            source: None,
            returns: Type::Nothing,
            function,
            local_types: Vec::new(),
            pre_statements: Vec::new(),
            post_statements: Vec::new(),
            loop_depth: 0,
            open_groups: Vec::new(),
            guards: ThinVec::new(),
            unset_reads: UnsetReads::default(),
            initializing: None,
            lazy_statics: Vec::new(),
            has_statement: false,
            is_in_target: false,
            target_reads: Vec::new(),
            this_for_field_defaults: None,
            is_uninterpretable: false,
            negated_comparison: None,
            integer_divisions: Vec::new(),
            output: SideOutput::default(),
        }
    }

    pub(crate) fn lower(
        context: &'a Context<'a>,
        id: FunctionId,
        source_body: &[ast::Statement],
    ) -> (ir::Function, SideOutput) {
        let model = context.model;
        let (source, info) = (&model.tree.functions[id], &model.functions[id]);
        let function = ir::Function {
            is_constant: source.signature.modifiers.is_constant,
            affinity: Affinity::current(),
            is_zinc: source.signature.modifiers.is_zinc,
            origin: ir::Origin::written(source.signature.name),
            end: source.body.closer,
            annotation: source.annotation.flags.clone(),
            is_unchecked: source.annotation.turns_off(Check::ReturnType),
            ..ir::Function::new(info.name.clone(), model.jass_result(info.prototype.returns))
        };
        let mut body = Self::outside_function(context, source.owner, function);
        body.position =
            Some(if let FunctionKind::Injection(Some(target)) = source.kind { target } else { id });
        (body.source, body.returns) = (Some(source), info.prototype.returns);
        body.function.locals.reserve(source.locals.len());
        source.locals.iter().for_each(|local| body.add_declared(local));

        let mut statements = Vec::with_capacity(lowered_length(source_body));
        if let FunctionKind::Callback(argument) = &source.kind {
            statements.extend(callbacks::guard(
                &mut body,
                source.signature.name,
                argument.as_ref(),
            ));
        }
        source_body.iter().for_each(|statement| body.statement(statement, &mut statements));
        body.finish_returns(&mut statements);
        if !model.keeps_vjass {
            body.report_unset_reads(&statements);
            body.finish_local_names(&statements);
            body.finish_unchecked(&mut statements);
            let event = Event::Function { id, body: source_body, lazy_statics: &body.lazy_statics };
            (context.plugins.observer)(model, event, &mut body.output.diagnostics);
        }
        body.function.body = statements;
        (body.function, body.output)
    }

    /// Evaluates `value` before the statement, into a temporary.
    pub(crate) fn spill(&mut self, value: Value) -> Value {
        let local = self.add_local("", value.ty, LocalKind::Temporary);
        self.pre_statements.push(StatementKind::Declare(local, Some(value.expr)).into());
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

    pub(crate) fn source_text(&self, span: Span) -> &'a str {
        &self.model.bound.text[span]
    }

    pub(super) fn is_zinc(&self) -> bool {
        self.function.is_zinc
    }

    pub(super) fn note_obstacle(&mut self, obstacle: LoadTimeObstacle) {
        if let Some((_, found @ (None | Some(LoadTimeObstacle::UnsafeNative)))) =
            &mut self.initializing
        {
            *found = Some(obstacle);
        }
    }
}
