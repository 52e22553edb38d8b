//! Records the types that the vJass output needs, while the whole program is lowered and checked.
//!
//! `a.f().x += 1` has to call `f` once, so its result goes into a temporary. The functions that are
//! written out are lowered without their structs, and so cannot work out that temporary's type.

use std::iter::successors;

use ecow::EcoString;
use purview_core::program::{Access, DeclarationId};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use crate::assemble::tree::Owner;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{Expr, LocalKind};
use crate::lower::body::BodyLowerer;
use crate::lower::operand::{Lvalue, LvalueKind, Operand, Value};
use crate::lower::plugins::{Extension, RecordedType};
use crate::shared::rule::Vjass;
use crate::syntax::ast::{self, ExprKind};

/// The vJass name of the type of each part of a target that needs a temporary, by its span.
/// A static of a struct type is listed as `integer`, since its zero is not `null`.
pub(crate) type TypeNames = FxHashMap<Span, EcoString>;

const EXPAND_ASSIGNMENT: &str =
    "write the assignment out, as in `a.x = a.x + 1`, or compile to JASS2";

/// The extension that records the types. It also reports code that cannot be written as vJass, and
/// changes nothing in the lowered script.
pub(crate) struct TypeRecorder;

/// A line of a module is lowered once for each struct, but the output can give it only one type.
pub(crate) fn type_names(
    model: &Model,
    recorded: Vec<RecordedType>,
    diagnostics: &mut Diagnostics,
) -> TypeNames {
    let mut names = TypeNames::default();
    for RecordedType { span, ty, owner } in recorded {
        let reason = match type_name(model, ty, owner) {
            None => "its type is private to another library",
            Some(name) if *names.entry(span).or_insert_with(|| name.clone()) != name => {
                "its type differs between the structs that have this module"
            }
            Some(_) => continue,
        };
        let message = format!("`--emit vjass` needs a local for this value, but {reason}");
        let location = model.text.locate(span);
        diagnostics.error(Vjass::KeptCode, location, message).help(EXPAND_ASSIGNMENT);
    }
    names
}

/// How code in `owner` names `ty`. Returns `None` if the type is private to another library.
fn type_name(model: &Model, ty: Type, owner: Owner) -> Option<EcoString> {
    match ty {
        Type::Class(class) if Some(class) == owner.class => Some("thistype".into()),
        Type::Class(class) if model.tree.classes[class].access != ast::Access::Private => {
            Some(model.classes[class].name.clone())
        }
        Type::Class(class) => {
            let declaring_namespace = model.tree.classes[class].namespace;
            let mut enclosing = successors(owner.namespace, |it| model.tree.namespaces[*it].parent);
            enclosing.any(|it| Some(it) == declaring_namespace).then(|| model.describe(ty))
        }
        ty => Some(model.describe(ty)),
    }
}

impl Extension for TypeRecorder {
    fn value(&self, body: &mut BodyLowerer, expr: &ast::Expr) -> Option<Value> {
        if !body.is_in_target || !matches!(expr.kind, ExprKind::Call(..)) {
            return None;
        }
        let value = body.untraced(|body| body.value(expr));
        body.record_type(expr.span, value.ty);
        Some(value)
    }

    fn assignment_target(
        &self,
        body: &mut BodyLowerer,
        target: &ast::Expr,
        access: Access,
    ) -> Operand {
        let first = body.output.recorded_types.len();
        let (operand, reads) = body.trace_target(target, access);
        // A plain assignment evaluates its target once, and so needs no temporary.
        if access == Access::Write {
            body.output.recorded_types.truncate(first);
            return operand;
        }
        let receiver = match &target.kind {
            ExprKind::Member(member) => Some(member.object.without_groups()),
            ExprKind::Index(pair) => Some(pair[0].without_groups()),
            _ => None,
        };
        let written_back = receiver.filter(|_| check_write_back(body, &operand, target.span));
        // A call may change a variable that is read before it, so the variable needs a temporary
        // too. The exception is a receiver that the setter's result is assigned back to.
        let last_call = body.output.recorded_types[first..].iter().map(|it| it.span.start).max();
        for (read, ty) in reads {
            if Some(body.model.tree.original(read).end) <= last_call
                && written_back.is_none_or(|it| it.span != read)
            {
                body.record_type(read, ty);
            }
        }
        operand
    }

    fn static_zero(&self, body: &mut BodyLowerer, name: Span, ty: Type) -> Option<Expr> {
        if matches!(ty, Type::Class(_)) {
            body.record_type(name, Type::Integer);
        }
        None
    }

    /// A block local is renamed in the output, so JassHelper would not use it as the instance.
    fn check_implicit_member(
        &self,
        body: &mut BodyLowerer,
        this: Option<DeclarationId>,
        member: &Operand,
        name: Span,
    ) {
        if body.local_of(this).is_some_and(|it| body.function.locals[it].kind == LocalKind::Block)
            && member.evaluates(|it| matches!(it, Expr::Local(_)))
        {
            let identifier = body.source_text(name);
            let message =
                format!("`--emit vjass` renames this block's `this`, which `{identifier}` needs");
            body.error(Vjass::KeptCode, name, message).help(format!("write `this.{identifier}`"));
        }
    }
}

/// Returns whether updating `target` assigns the setter's result back to the receiver. JassHelper
/// then evaluates the receiver twice, after the index, which is an error if it could be observed.
fn check_write_back(body: &mut BodyLowerer, target: &Operand, span: Span) -> bool {
    let Operand::Lvalue(Lvalue { kind: LvalueKind::Accessor(accessor), .. }) = target else {
        return false;
    };
    let (Some((setter, member)), Some(write_back)) =
        (&accessor.setter, &accessor.receiver.write_back)
    else {
        return false;
    };
    if !member.through.is_empty() || !body.writes_back(*setter, write_back) {
        return false;
    }
    let model = body.model;
    let mut calls_script =
        |it: &Expr| matches!(it, Expr::Call(name, _) if !model.is_api_name(name));
    let is_observable = match write_back.kind {
        LvalueKind::Accessor(_) => true,
        LvalueKind::Direct(Expr::Local(_)) => false,
        _ => accessor.index.as_ref().is_some_and(|it| it.expr.any(&mut calls_script)),
    };
    if is_observable {
        let message = "`--emit vjass` cannot compute this target once and assign its instance back";
        body.error(Vjass::KeptCode, span, message).help(EXPAND_ASSIGNMENT);
    }
    true
}
