//! Lowers the statics of functions, which are initialized once: at load time, or when first
//! reached.

use ecow::eco_format;
use purview_core::source::span::Span;

use super::body::BodyLowerer;
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Global, Origin, Purpose, Statement, StatementKind};
use crate::shared::config::Goal;
use crate::syntax::ast::VariableId;

impl BodyLowerer<'_> {
    pub(super) fn static_variable(&mut self, id: VariableId, output: &mut Vec<Statement>) {
        let model = self.model;
        let (variable, info) = (&model.tree.variables[id].variable, &model.variables[id]);
        let (name, type_name) = (info.name.clone(), model.jass_type(info.ty));
        if model.config.goal == Goal::Run {
            output.push(StatementKind::Static(name.clone()).into());
        }
        if info.shape != Shape::Scalar {
            return;
        }
        let zero = info.key.map_or_else(|| self.static_zero(variable.name, info.ty), Expr::literal);
        let global = |value| {
            Global::scalar(name.clone(), type_name.clone(), Some(value))
                .with_origin(Origin::written(variable.name))
        };
        let Some(source) = &variable.value else {
            return self.output.statics.push(global(zero));
        };
        self.initializing = Some((id, None));
        let value = self.value_as(source, info.ty);
        let has_obstacle = self.initializing.take().is_some_and(|(_, obstacle)| obstacle.is_some());
        // In vJass output, it is not known what a name refers to.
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
        if !has_obstacle
            && !is_opaque
            && self.pre_statements.is_empty()
            && self.post_statements.is_empty()
        {
            let is_constant = variable.modifiers.is_constant && !self.model.keeps_vjass;
            return self.output.statics.push(Global { is_constant, ..global(value) });
        }
        self.lazy_statics.push(id);
        let flag = model.names.unused(eco_format!("{name}_ready"));
        self.output.statics.push(global(zero));
        self.output.statics.push(
            Global::scalar(flag.clone(), "boolean", Some(Expr::literal(false)))
                .with_origin(Purpose::StaticFlag.of(variable.name)),
        );
        let mut once = vec![Statement::set(Expr::Global(flag.clone()), Expr::literal(true))];
        self.emit(Some(Statement::set(Expr::Global(name), value)), &mut once);
        output.push(Statement {
            span: variable.name,
            ..Statement::if_then(Expr::Global(flag).negated(), once)
        });
    }

    fn static_zero(&mut self, name: Span, ty: Type) -> Expr {
        let extension = self.context.plugins.extension;
        let zero = extension.and_then(|it| it.static_zero(self, name, ty));
        zero.unwrap_or_else(|| Expr::zero(&self.model.jass_type(ty)))
    }
}
