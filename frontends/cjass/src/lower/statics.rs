//! The statics of functions, which are initialised once: at load time, or when first reached.

use ecow::eco_format;
use purview_core::source::span::Span;

use super::body::Body;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Global, Statement, StatementKind};
use crate::shared::config::Goal;
use crate::syntax::ast::VariableId;

impl Body<'_> {
    pub(super) fn static_variable(&mut self, id: VariableId, output: &mut Vec<Statement>) {
        let model = self.model;
        let (variable, facts) = (&model.tree.variables[id].variable, &model.variables[id]);
        let (name, type_name) = (facts.name.clone(), model.jass_type(facts.ty));
        if model.config.goal == Goal::Run {
            output.push(StatementKind::Static(name.clone()).into());
        }
        if facts.shape != Shape::Scalar {
            return;
        }
        let zero =
            facts.key.map_or_else(|| self.static_zero(variable.name, facts.ty), Expr::literal);
        let Some(written) = &variable.value else {
            return self.output.statics.push(Global::scalar(name, type_name, Some(zero)));
        };
        self.loading = Some((id, None));
        let value = self.value_as(written, facts.ty);
        let is_obstructed = self.loading.take().is_some_and(|(_, obstacle)| obstacle.is_some());
        // What a kept name stands for is not known.
        let is_opaque = self.model.keeps_vjass
            && value.any(&mut |it| {
                !matches!(
                    it,
                    Expr::Literal(_)
                        | Expr::Null
                        | Expr::Unary(..)
                        | Expr::Binary(..)
                        | Expr::Group(_)
                )
            });
        if !is_obstructed && !is_opaque && self.before.is_empty() && self.after.is_empty() {
            let is_constant = variable.modifiers.is_constant && !self.model.keeps_vjass;
            return self
                .output
                .statics
                .push(Global { is_constant, ..Global::scalar(name, type_name, Some(value)) });
        }
        self.lazy_statics.push(id);
        let flag = model.names.unused(eco_format!("{name}_ready"));
        self.output.statics.push(Global::scalar(name.clone(), type_name, Some(zero)));
        self.output.statics.push(Global::scalar(
            flag.clone(),
            "boolean",
            Some(Expr::literal(false)),
        ));
        let mut once = vec![Statement::set(Expr::Global(flag.clone()), Expr::literal(true))];
        self.emit(Some(Statement::set(Expr::Global(name), value)), &mut once);
        output.push(Statement {
            span: variable.name,
            ..Statement::when(Expr::Global(flag).negated(), once)
        });
    }

    fn static_zero(&mut self, name: Span, ty: Type) -> Expr {
        let extension = self.context.plugins.extension;
        let zero = extension.and_then(|it| it.static_zero(self, name, ty));
        zero.unwrap_or_else(|| Expr::zero(&self.model.jass_type(ty)))
    }
}
