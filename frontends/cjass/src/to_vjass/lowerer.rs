//! Lowers single functions, statements and expressions of a program whose structure stays vJass.

use ecow::eco_format;

use super::passthrough::Passthrough;
use crate::assemble::tree::Owner;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Function, Global, Statement};
use crate::lower::body::BodyLowerer;
use crate::lower::helpers::{Dependency, Helper};
use crate::lower::plugins::Plugins;
use crate::lower::{Context, loops};
use crate::syntax::ast::{self, FunctionId};

pub(super) struct Lowerer<'a> {
    context: Context<'a>,
    copies_groups: bool,
}

impl<'a> Lowerer<'a> {
    pub(super) fn new(model: &'a Model<'a>, passthrough: &'a Passthrough) -> Self {
        // The whole program has been checked already, so there is nothing left to observe.
        let plugins = Plugins { observer: |_, _, _| {}, extension: Some(passthrough) };
        Self { context: Context::new(model, plugins), copies_groups: false }
    }

    /// Returns the lowered function, and the statics that it declares.
    pub(super) fn function(
        &mut self,
        id: FunctionId,
        is_in_struct: bool,
    ) -> (Function, Vec<Global>) {
        let source = &self.context.model.tree.functions[id].body.statements;
        let (mut function, output) = BodyLowerer::lower(&self.context, id, source);
        self.copies_groups |= output.dependencies.contains(&Dependency::Helper(Helper::CopyUnit));
        if is_in_struct {
            function.body.iter_mut().for_each(|it| it.visit_exprs_mut(&mut qualify_lambdas));
        }
        (function, output.statics)
    }

    /// Lowers an expression outside all assembled functions. Returns `None` if it needs a statement.
    pub(super) fn expr(&self, expr: &ast::Expr) -> Option<Expr> {
        let mut body =
            BodyLowerer::outside_function(&self.context, Owner::default(), Function::default());
        let lowered = body.value(expr).expr;
        (body.pre_statements.is_empty() && body.post_statements.is_empty()).then_some(lowered)
    }

    /// Lowers a statement outside all assembled functions. Returns `None` if it needs a local.
    pub(super) fn statement(&self, statement: &ast::Statement) -> Option<Vec<Statement>> {
        let mut body =
            BodyLowerer::outside_function(&self.context, Owner::default(), Function::default());
        body.returns = Type::Unknown;
        let lowered = body.block(std::slice::from_ref(statement));
        body.function.locals.is_empty().then_some(lowered)
    }

    /// The helper that copies a group, if a function lowered so far needs it.
    pub(super) fn unit_copier(&self) -> Option<(Global, Function)> {
        self.copies_groups.then(|| loops::unit_copier(self.context.model))
    }
}

/// A lambda in a struct becomes a static method, so its uses need `thistype.` in front.
pub(super) fn qualify_lambdas(expr: &mut Expr) {
    if let Expr::Code(name) | Expr::Global(name) = expr
        && name.starts_with("cj_anonym__")
    {
        *name = eco_format!("thistype.{name}");
    }
    expr.children_mut().iter_mut().for_each(qualify_lambdas);
}
