//! Checks statics, which AdicHelper initialized like locals, or not at all.

use purview_core::resolve::Resolution;

use super::{FunctionChecker, walk};
use crate::elaborate::entity::Entity;
use crate::syntax::ast::{Expr, ExprKind, VariableId};

impl FunctionChecker<'_> {
    pub(super) fn check_static(&mut self, id: VariableId) {
        let model = self.model;
        let variable = &model.tree.variables[id].variable;
        // AdicHelper produced invalid JASS2 for a constant static.
        let Some(declared) = variable.declaration.filter(|_| !variable.modifiers.is_constant)
        else {
            return;
        };
        let name = self.source_text(variable.name);
        if self.has_parameter(name) {
            self.warn(
                variable.name,
                format!("AdicHelper let this static hide the parameter `{name}`"),
            )
            .help("to keep that behavior, rename the parameter");
            return;
        }
        match &variable.value {
            None if variable.is_array || model.variables[id].key.is_some() => {}
            None => {
                if let Some(&read) = self.usage().first_unset_read.get(&declared) {
                    self.warn(
                        variable.name,
                        "this static starts as zero; AdicHelper left it unset",
                    )
                    .related(
                        model.text.locate(read),
                        "with AdicHelper, a read before any assignment ended the thread",
                    );
                }
            }
            Some(value) if self.is_movable(value) => {}
            Some(value) if self.is_leading => {
                if self.lazy_statics.contains(&id) && self.is_valid_at_load_time(value) {
                    self.warn(variable.name, "this static is initialised when it is first reached; AdicHelper did that when the map loaded");
                }
            }
            Some(value)
                if self.is_invariant(value)
                    && !self.usage().first_write.contains_key(&declared) => {}
            Some(_) => _ = self.warn(
                variable.name,
                "this static is initialised once; AdicHelper assigned it each time it was reached",
            ),
        }
    }

    /// Whether `value` is valid JASS2 as the initial value of a global.
    fn is_valid_at_load_time(&self, value: &Expr) -> bool {
        let is_invalid = &mut |part: &Expr| match part.kind {
            ExprKind::Name(used) => match self.model.entity(used) {
                Some(Entity::Function(id)) => !self.model.tree.functions[id].is_provided_by_game(),
                entity => matches!(entity, Some(Entity::Local(_))),
            },
            ExprKind::FunctionRef(_)
            | ExprKind::Lambda
            | ExprKind::Member(..)
            | ExprKind::ThisMember(_) => true,
            _ => false,
        };
        walk::find(value, is_invalid).is_none()
    }

    /// Whether `value` is the same each time that it is evaluated.
    fn is_invariant(&self, value: &Expr) -> bool {
        let model = self.model;
        let varies = &mut |part: &Expr| match part.kind {
            ExprKind::Name(used) => match model.entity(used) {
                Some(Entity::Variable(id)) => {
                    !model.tree.variables[id].variable.modifiers.is_constant
                }
                // The names of the game's constants are in capitals, after any `bj_` prefix.
                _ => {
                    used.is_none_or(|it| model.resolved.resolution(it) != Resolution::External)
                        || self
                            .source_text(part.span)
                            .trim_start_matches("bj_")
                            .contains(char::is_lowercase)
                }
            },
            ExprKind::Null
            | ExprKind::FunctionRef(_)
            | ExprKind::Lambda
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Group(_) => false,
            _ => !part.is_literal(),
        };
        walk::find(value, varies).is_none()
    }
}
