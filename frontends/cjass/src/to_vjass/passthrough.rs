//! Makes lowering leave names, members and calls as they are written, for JassHelper to resolve.

use purview_core::program::Access;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;

use super::recorded_types::TypeNames;
use crate::elaborate::entity::Entity;
use crate::elaborate::types::Type;
use crate::ir::{Expr, LocalId};
use crate::lower::body::BodyLowerer;
use crate::lower::operand::{Lvalue, Operand, Value};
use crate::lower::plugins::Extension;
use crate::syntax::ast::{self, ExprKind};

pub(super) struct Passthrough {
    pub(super) type_names: TypeNames,
}

impl Extension for Passthrough {
    fn value(&self, body: &mut BodyLowerer, expr: &ast::Expr) -> Option<Value> {
        if body.is_in_target
            && (matches!(expr.kind, ExprKind::Call(..)) || self.type_names.contains_key(&expr.span))
        {
            return Some(self.part_of_target(body, expr));
        }
        let verbatim = match &expr.kind {
            ExprKind::Call(call) => {
                let ast::Call { callee, arguments } = &**call;
                let callee = match callee.kind {
                    ExprKind::Name(_) => source_text(body, callee.span),
                    _ => body.value(callee).expr,
                };
                let arguments: Vec<Expr> = arguments.iter().map(|it| body.value(it).expr).collect();
                Expr::Verbatim(vec![callee, Expr::call("", arguments)])
            }
            ExprKind::FunctionRef(target) => {
                Expr::Code(body.source_text(target.span).replace(' ', "").into())
            }
            _ => return None,
        };
        Some(Value::new(verbatim, Type::Unknown))
    }

    fn operand(&self, body: &mut BodyLowerer, expr: &ast::Expr) -> Option<Operand> {
        let dot = || Expr::global(".");
        let verbatim = match &expr.kind {
            ExprKind::Name(used) => match body.model.entity(*used) {
                Some(Entity::Local(index))
                    if let Some(&ty) = body.local_types.get(index as usize) =>
                {
                    let local = Expr::Local(LocalId::from_index(index as usize));
                    return Some(Operand::Lvalue(Lvalue::direct(local, ty)));
                }
                Some(Entity::Variable(id)) => Expr::Global(body.model.variables[id].name.clone()),
                _ if body.source_text(expr.span) == "null_cjnullex" => Expr::Null,
                _ => source_text(body, expr.span),
            },
            ExprKind::ThisMember(name) => Expr::Verbatim(vec![dot(), source_text(body, name.span)]),
            ExprKind::Member(member) => {
                // JassHelper loses the type of an expression in parentheses.
                let object = body.value(member.object.without_groups()).expr;
                Expr::Verbatim(vec![object, dot(), source_text(body, member.name)])
            }
            ExprKind::Index(pair) => {
                body.value(pair[0].without_groups()).expr.at(body.value(&pair[1]).expr)
            }
            _ => return None,
        };
        Some(Operand::Lvalue(Lvalue::direct(verbatim, Type::Unknown)))
    }

    fn assignment_target(
        &self,
        body: &mut BodyLowerer,
        target: &ast::Expr,
        access: Access,
    ) -> Operand {
        body.trace_target(target, access).0
    }

    fn static_zero(&self, _: &mut BodyLowerer, name: Span, _: Type) -> Option<Expr> {
        self.type_names.get(&name).map(|type_name| Expr::zero(type_name))
    }
}

impl Passthrough {
    /// Evaluates `part` into a temporary if a type was recorded for it.
    fn part_of_target(&self, body: &mut BodyLowerer, part: &ast::Expr) -> Value {
        let value = body.untraced(|body| body.value(part));
        let Some(type_name) = self.type_names.get(&part.span) else { return value };
        let saved = body.spill(value);
        if let Expr::Local(temporary) = saved.expr {
            body.function.locals[temporary].type_name.clone_from(type_name);
        }
        saved
    }
}

fn source_text(body: &BodyLowerer, span: Span) -> Expr {
    Expr::global(body.source_text(span))
}
