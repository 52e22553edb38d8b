//! Statics, which AdicHelper initialised as it did locals, or not at all.

use purview_core::resolve::Resolution;

use super::{Survey, walk};
use crate::elaborate::entity::Entity;
use crate::syntax::ast::{Expr, ExprKind, VariableId};

impl Survey<'_> {
    pub(super) fn static_variable(&mut self, id: VariableId) {
        let model = self.model;
        let variable = &model.tree.variables[id].variable;
        // AdicHelper wrote a constant static as something that is no JASS2.
        let Some(declared) = variable.declaration.filter(|_| !variable.modifiers.is_constant)
        else {
            return;
        };
        let name = self.word(variable.name);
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
                if let Some(&read) = self.usage().unset_read.get(&declared) {
                    self.warn(
                        variable.name,
                        "this static starts as zero; AdicHelper left it unset",
                    )
                    .related(
                        model.text.locate(read),
                        "there, a read before any assignment ended the thread",
                    );
                }
            }
            Some(value) if self.is_movable(value) => {}
            Some(value) if self.is_leading => {
                if self.lazy_statics.contains(&id) && self.could_load(value) {
                    self.warn(variable.name, "this static is initialised when it is first reached; AdicHelper did that when the map loaded");
                }
            }
            Some(value)
                if self.is_fixed(value) && !self.usage().first_write.contains_key(&declared) => {}
            Some(_) => {
                _ = self.warn(
                    variable.name,
                    "this static is initialised once; AdicHelper assigned it on every pass",
                )
            }
        }
    }

    /// Whether `value` is valid JASS2 among the globals.
    fn could_load(&self, value: &Expr) -> bool {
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

    /// Whether `value` is the same each time.
    fn is_fixed(&self, value: &Expr) -> bool {
        let model = self.model;
        let varies = &mut |part: &Expr| match part.kind {
            ExprKind::Name(used) => match model.entity(used) {
                Some(Entity::Variable(id)) => {
                    !model.tree.variables[id].variable.modifiers.is_constant
                }
                // The game's constants have capitals after any prefix.
                _ => {
                    used.is_none_or(|it| model.resolved.resolution(it) != Resolution::External)
                        || self
                            .word(part.span)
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
