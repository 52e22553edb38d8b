//! The interfaces through which code outside the pipeline takes part in lowering.
//!
//! The driver chooses the plugins, so lowering depends on none of them.

use purview_core::program::{Access, DeclarationId};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;

use super::body::BodyLowerer;
use super::operand::{Operand, Value};
use crate::assemble::tree::Owner;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::syntax::ast::{self, FunctionId, VariableId};
use crate::syntax::operators::BinaryOp;

#[derive(Clone, Copy)]
pub(crate) struct Plugins<'a> {
    pub(crate) observer: Observer,
    pub(crate) extension: Option<&'a dyn Extension>,
}

/// Checks the source while it is lowered, since each function's syntax tree is freed right after.
pub(crate) type Observer = fn(&Model, Event, &mut Diagnostics);

/// A piece of the source that lowering shows to the [`Observer`].
#[derive(Clone, Copy)]
pub(crate) enum Event<'a> {
    /// A whole function. `lazy_statics` are initialized when they are first reached.
    Function { id: FunctionId, body: &'a [ast::Statement], lazy_statics: &'a [VariableId] },
    /// The name in the declaration of a global.
    Global(Span),
    /// The initial value of a global, which contains `++` or `--`.
    IncDecInGlobalInitializer(Span),
    /// The operands of an `and` or `or` that became an `if`, because they contain `++` or `--`.
    IncDecInShortCircuit(&'a [ast::Expr; 2]),
    /// A rawcode that contains an escape, and the integer literal that it became.
    EscapeInRawcode(Span, &'a str),
    /// The name of the event in a `callback` for an item event.
    ItemCallback(Span),
    /// `target op= value` in Zinc, with the divisions in `value` that may drop a remainder.
    ZincCompoundAssignment {
        target: Span,
        op: BinaryOp,
        value: &'a ast::Expr,
        integer_divisions: &'a [Span],
    },
    /// The targets of Zinc's compound assignments that call `callee`, which may change something.
    /// With no `callee`, the target itself may.
    TargetsWithSideEffects { targets: &'a [Span], callee: Option<FunctionId> },
    /// In Zinc, a `!` or a loop negates this comparison of instances that have `operator <`.
    NegatedComparisonOfInstances(Span, BinaryOp),
}

/// Takes over parts of lowering. A method that returns `None` leaves the work to the default rules.
pub(crate) trait Extension: Sync {
    fn value(&self, body: &mut BodyLowerer, expr: &ast::Expr) -> Option<Value>;

    fn operand(&self, _body: &mut BodyLowerer, _expr: &ast::Expr) -> Option<Operand> {
        None
    }

    /// Lowers the target of an assignment, or of `++` or `--`.
    fn assignment_target(
        &self,
        body: &mut BodyLowerer,
        target: &ast::Expr,
        access: Access,
    ) -> Operand;

    /// The value that the static declared at `name` has before it is initialized.
    fn static_zero(&self, body: &mut BodyLowerer, name: Span, ty: Type) -> Option<Expr>;

    /// Checks a member that is named without a receiver, where `this` is the instance in scope.
    fn check_implicit_member(
        &self,
        _body: &mut BodyLowerer,
        _this: Option<DeclarationId>,
        _member: &Operand,
        _name: Span,
    ) {
    }
}

/// The type of the source at `span`, recorded for an [`Extension`].
pub(crate) struct RecordedType {
    /// For code from a module, this is in the module's own text.
    pub(crate) span: Span,
    pub(crate) ty: Type,
    pub(crate) owner: Owner,
}

impl BodyLowerer<'_> {
    /// Lowers `target`, and returns the variables that it reads outside any call. The types of the
    /// getters that it calls are recorded. Parts that are never evaluated count for neither.
    pub(crate) fn trace_target(
        &mut self,
        target: &ast::Expr,
        access: Access,
    ) -> (Operand, Vec<(Span, Type)>) {
        let was_in_target = std::mem::replace(&mut self.is_in_target, true);
        let outer_reads = std::mem::take(&mut self.target_reads);
        let operand = self.operand(target, access);
        self.is_in_target = was_in_target;
        (operand, std::mem::replace(&mut self.target_reads, outer_reads))
    }

    /// Runs `lower` without tracing, for a part of a target that is evaluated as a unit.
    pub(crate) fn untraced<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let was_in_target = std::mem::take(&mut self.is_in_target);
        let result = lower(self);
        self.is_in_target = was_in_target;
        result
    }

    pub(crate) fn record_type(&mut self, span: Span, ty: Type) {
        if ty != Type::Unknown {
            let span = self.model.tree.original(span);
            self.output.recorded_types.push(RecordedType { span, ty, owner: self.owner });
        }
    }

    pub(super) fn notify(&mut self, event: Event) {
        (self.context.plugins.observer)(self.model, event, &mut self.output.diagnostics);
    }

    pub(super) fn check_implicit_member(
        &mut self,
        this: Option<DeclarationId>,
        member: &Operand,
        name: Span,
    ) {
        if let Some(extension) = self.context.plugins.extension {
            extension.check_implicit_member(self, this, member, name);
        }
    }
}
