//! Decides the condition of a `static if`. A name that is no known constant is false.

use purview_core::source::span::Span;
use rustc_hash::FxHashMap;

use super::Assembler;
use super::outline::Meaning;
use super::tree::{ClassId, ModuleInstanceId};
use crate::shared::rule::Vjass;
use crate::syntax::ast::{Access, Expr, ExprKind};
use crate::syntax::operators::{BinaryOp, UnaryOp};

/// How many constants one condition may lead through. It also ends cycles.
const FUEL: usize = 1000;

/// The members that have been declared so far.
#[derive(Default)]
pub(super) struct Members {
    /// By the span of the name.
    classes: FxHashMap<Span, ClassId>,
    declared: FxHashMap<(ClassId, String), Vec<Member>>,
}

#[derive(Clone)]
pub(super) struct Member {
    pub(super) access: Access,
    pub(super) template: Option<ModuleInstanceId>,
    pub(super) is_method: bool,
    /// The value of a constant.
    pub(super) value: Option<Expr>,
}

impl Members {
    pub(super) fn add_class(&mut self, name: Span, class: ClassId) {
        self.classes.insert(name, class);
    }

    pub(super) fn add(&mut self, class: ClassId, name: &str, member: Member) {
        self.declared.entry((class, name.to_owned())).or_default().push(member);
    }
}

impl Assembler<'_, '_> {
    pub(super) fn holds(&mut self, condition: &Expr) -> bool {
        if let Some(wrong) = ill_formed(condition) {
            self.error(
                Vjass::StaticIf,
                wrong,
                "a `static if` takes only names joined by `and` and `not`",
            )
            .help("for `a or b`, write `static if a` and `elseif b`");
            self.work.notes.is_partial = true;
        }
        if let Some(call) = first_call(condition) {
            let message = "a `static if` calls nothing: it reads this as a name, and one that is no constant is false";
            self.error(Vjass::AccidentalForm, call, message)
                .as_warning()
                .help("test a `constant boolean`, or write a plain `if`");
        }
        let mut fuel = FUEL;
        self.value(&without_calls(condition), self.owner.class, &mut fuel).unwrap_or(false)
    }

    /// `None` if it is not made of constants.
    fn value(&self, expr: &Expr, class: Option<ClassId>, fuel: &mut usize) -> Option<bool> {
        *fuel = fuel.checked_sub(1)?;
        match &expr.kind {
            ExprKind::Boolean(value) => Some(*value),
            ExprKind::Group(inner) => self.value(inner, class, fuel),
            ExprKind::Unary(UnaryOp::Not, inner) => Some(!self.value(inner, class, fuel)?),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands) => {
                let (left, right) = (
                    self.value(&operands[0], class, fuel)?,
                    self.value(&operands[1], class, fuel)?,
                );
                Some(if *op == BinaryOp::And { left && right } else { left || right })
            }
            ExprKind::Name(_) => Some(self.name_holds(expr.span, fuel)),
            ExprKind::Member(it) if self.word(it.name) == "exists" => {
                Some(self.member(&it.object, class).is_some_and(|(_, member)| member.is_method))
            }
            ExprKind::Member(..) | ExprKind::ThisMember(_) => {
                let constant = self
                    .member(expr, class)
                    .and_then(|(class, it)| Some((class, it.value.as_ref()?)));
                Some(
                    constant
                        .and_then(|(class, value)| self.value(value, Some(class), fuel))
                        .unwrap_or(false),
                )
            }
            _ => None,
        }
    }

    fn name_holds(&self, span: Span, fuel: &mut usize) -> bool {
        match (self.word(span), self.meaning(span)) {
            (_, Some(Meaning::Boolean(Some(value)))) => {
                self.value(value, None, fuel).unwrap_or(false)
            }
            (_, Some(_)) => false,
            ("DEBUG_MODE", _) => self.work.config.debug,
            ("TRUE", _) => true,
            (name, _) => name
                .strip_prefix("LIBRARY_")
                .zip(self.outline.as_ref())
                .is_some_and(|(name, it)| it.libraries.contains(name)),
        }
    }

    fn member(&self, expr: &Expr, viewer: Option<ClassId>) -> Option<(ClassId, &Member)> {
        let (class, name) = match &expr.kind {
            ExprKind::ThisMember(name) => (viewer?, name.span),
            ExprKind::Member(it) if self.word(it.object.span) == "thistype" => (viewer?, it.name),
            ExprKind::Member(it) => match self.meaning(it.object.span)? {
                Meaning::Class(declared) => (*self.members.classes.get(declared)?, it.name),
                _ => return None,
            },
            _ => return None,
        };
        let is_visible = |member: &&Member| {
            member.access != Access::Private
                || member.template.map_or(member.is_method || viewer == Some(class), |it| {
                    Some(it) == self.tree.module_instance_at(name)
                })
        };
        Some((
            class,
            self.members
                .declared
                .get(&(class, self.word(name).to_owned()))?
                .iter()
                .find(is_visible)?,
        ))
    }

    /// What the outline found for the name at `span`, or for the original that it is a copy of.
    pub(super) fn meaning(&self, span: Span) -> Option<&Meaning> {
        self.outline.as_ref()?.meaning(self.tree.original(span).start)
    }
}

fn ill_formed(expr: &Expr) -> Option<Span> {
    match &expr.kind {
        ExprKind::Error | ExprKind::Boolean(_) | ExprKind::Name(_) | ExprKind::ThisMember(_) => {
            None
        }
        ExprKind::Group(inner) | ExprKind::Unary(UnaryOp::Not, inner) => ill_formed(inner),
        ExprKind::Member(member) => ill_formed(&member.object),
        ExprKind::Call(call) if call.arguments.is_empty() => ill_formed(&call.callee),
        ExprKind::Binary(BinaryOp::And, operands) => operands.iter().find_map(ill_formed),
        _ => Some(expr.span),
    }
}

fn first_call(condition: &Expr) -> Option<Span> {
    match &condition.kind {
        ExprKind::Call(call) if call.arguments.is_empty() => Some(condition.span),
        ExprKind::Group(inner) | ExprKind::Unary(_, inner) => first_call(inner),
        ExprKind::Binary(_, operands) => operands.iter().find_map(first_call),
        _ => None,
    }
}

/// JassHelper drops the parentheses of a condition before it reads it, so `F()` is `F`.
fn without_calls(condition: &Expr) -> Expr {
    let kind = match &condition.kind {
        ExprKind::Call(call) if call.arguments.is_empty() => return call.callee.clone(),
        ExprKind::Group(inner) => return without_calls(inner),
        ExprKind::Unary(op, inner) => ExprKind::Unary(*op, Box::new(without_calls(inner))),
        ExprKind::Binary(op, pair) => {
            ExprKind::Binary(*op, Box::new(pair.each_ref().map(without_calls)))
        }
        other => other.clone(),
    };
    Expr { kind, span: condition.span }
}
