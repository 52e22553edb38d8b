//! Lowers cJass and leaves vJass as it is written, for output that goes on to JassHelper.

use std::iter::successors;
use std::mem::take;

use ecow::EcoString;
use purview_core::program::{Access, DeclarationId};
use purview_core::source::diagnostic::Diagnostics;
use purview_core::source::span::Span;
use purview_core::support::ids::Id;
use rustc_hash::FxHashMap;

use super::body::Body;
use super::helper::{Helper, Need};
use super::operand::{Operand, Place, PlaceKind, Value};
use super::{Context, callbacks};
use crate::assemble::tree::Owner;
use crate::elaborate::entity::Entity;
use crate::elaborate::model::Model;
use crate::elaborate::types::Type;
use crate::ir::{Expr, Function, Global, LocalKind, Statement};
use crate::shared::config::Goal;
use crate::shared::rule::Vjass;
use crate::syntax::ast;
use crate::syntax::ast::{ExprKind, FunctionId};

/// The result types of the calls and getters in targets that JassHelper would evaluate twice, as
/// vJass names them, by where each is written. Kept code needs them for the locals that make such a call happen once.
/// Statics of a struct's type are here too, as `integer`, since their zero is not `null`.
pub(crate) type CallTypes = FxHashMap<Span, EcoString>;

const WRITE_IT_OUT: &str = "write the assignment out, as in `a.x = a.x + 1`, or compile to JASS2";

/// One entry as lowering finds it. A type that is private elsewhere has no name.
pub(super) type CallType = (Span, Option<EcoString>);

/// A module's line is met once for each struct, and kept code can give it only one type.
pub(super) fn call_types(
    model: &Model,
    found: Vec<CallType>,
    diagnostics: &mut Diagnostics,
) -> CallTypes {
    let mut types = CallTypes::default();
    for (call, name) in found.into_iter().filter(|_| model.config.goal == Goal::Vjass) {
        let reason = match name {
            None => "its type is private to another library",
            Some(name) if *types.entry(call).or_insert_with(|| name.clone()) != name => {
                "its type differs between the structs that have this module"
            }
            Some(_) => continue,
        };
        let message = format!("`--emit vjass` needs a local for this value, but {reason}");
        diagnostics.error(Vjass::KeptCode, model.text.locate(call), message).help(WRITE_IT_OUT);
    }
    types
}

/// Lowers the pieces of a program whose structure is kept.
pub(crate) struct Keeper<'a> {
    context: Context<'a>,
    copies_groups: bool,
}

impl<'a> Keeper<'a> {
    pub(crate) fn new(model: &'a Model<'a>, call_types: CallTypes) -> Self {
        Self { context: Context { call_types, ..Context::new(model) }, copies_groups: false }
    }

    /// The function, and the statics that it declares.
    pub(crate) fn function(
        &mut self,
        id: FunctionId,
        is_in_struct: bool,
    ) -> (Function, Vec<Global>) {
        let (mut function, output) =
            Body::lower(&self.context, id, &self.context.model.tree.functions[id].body.statements);
        self.copies_groups |= output.needs.contains(&Need::Helper(Helper::CopyUnit));
        if is_in_struct {
            function.body.iter_mut().for_each(|statement| {
                statement.visit_exprs_mut(&mut |expr| self.qualify_lambdas(expr))
            });
        }
        (function, output.statics)
    }

    pub(crate) fn qualify_lambdas(&self, expr: &mut Expr) {
        if let Expr::Code(name) | Expr::Global(name) = expr
            && name.starts_with("cj_anonym__")
        {
            *name = ecow::eco_format!("thistype.{name}");
        }
        expr.children_mut().iter_mut().for_each(|child| self.qualify_lambdas(child));
    }

    /// An expression outside any function that was assembled. `None` if it needs a statement.
    pub(crate) fn expr(&self, expr: &ast::Expr) -> Option<Expr> {
        let mut body = Body::at_top(&self.context, Owner::default(), Function::default());
        let lowered = body.value(expr).expr;
        (body.before.is_empty() && body.after.is_empty()).then_some(lowered)
    }

    /// A statement outside any function that was assembled. `None` if it needs a local.
    pub(crate) fn statement(&self, statement: &ast::Statement) -> Option<Vec<Statement>> {
        let mut body = Body::at_top(&self.context, Owner::default(), Function::default());
        body.returns = Type::Unknown;
        let lowered = body.block(std::slice::from_ref(statement));
        body.function.locals.is_empty().then_some(lowered)
    }

    pub(crate) fn unit_copier(&self) -> Option<(Global, Function)> {
        self.copies_groups.then(|| super::loops::unit_copier(self.context.model))
    }

    pub(crate) fn callback_registration(&self) -> Option<Function> {
        callbacks::registration(self.context.model)
    }
}

impl Body<'_> {
    /// Notes the parts of `target` that kept code must evaluate into locals, or has them evaluated so.
    pub(super) fn kept_target(&mut self, target: &ast::Expr, access: Access) -> Operand {
        let outer =
            (std::mem::replace(&mut self.is_in_updated, true), take(&mut self.target_reads));
        let known = self.output.call_types.len();
        let operand = self.operand(target, access);
        let reads = take(&mut self.target_reads);
        (self.is_in_updated, self.target_reads) = outer;

        // A plain assignment is vJass already.
        if access == Access::Write {
            self.output.call_types.truncate(known);
        }
        let holder = match &target.kind {
            ExprKind::Member(member) => Some(member.object.without_groups()),
            ExprKind::Index(pair) => Some(pair[0].without_groups()),
            _ => None,
        };
        let holder = holder
            .filter(|_| access != Access::Write && self.kept_assigns_back(&operand, target.span));
        // A call may change what is read before it. An instance goes back to its own place, though.
        let tree = self.model.tree;
        let last_call = self.output.call_types[known..].iter().map(|(call, _)| call.start).max();
        for (read, ty) in reads {
            if Some(tree.original(read).end) <= last_call && holder.is_none_or(|it| it.span != read)
            {
                self.note_call_type(read, ty);
            }
        }
        operand
    }

    /// Whether an update of `target` assigns an instance back to the receiver. Kept code then names the
    /// receiver twice, after the key, which is refused where that would show.
    fn kept_assigns_back(&mut self, target: &Operand, span: Span) -> bool {
        let Operand::Place(Place { kind: PlaceKind::Accessor(accessor), .. }) = target else {
            return false;
        };
        let (Some((setter, member)), Some(holder)) = (&accessor.setter, &accessor.receiver.holder)
        else {
            return false;
        };
        if !member.through.is_empty() || !self.assigns_back(*setter, holder) {
            return false;
        }
        let model = self.model;
        let mut calls_script =
            |it: &Expr| matches!(it, Expr::Call(name, _) if !model.is_api_name(name));
        let would_show = match holder.kind {
            PlaceKind::Accessor(_) => true,
            PlaceKind::Direct(Expr::Local(_)) => false,
            _ => accessor.index.as_ref().is_some_and(|it| it.expr.any(&mut calls_script)),
        };
        if would_show && model.config.goal == Goal::Vjass {
            let message =
                "`--emit vjass` cannot compute this target once and assign its instance back";
            self.error(Vjass::KeptCode, span, message).help(WRITE_IT_OUT);
        }
        true
    }

    pub(super) fn call_in_updated(&mut self, call: &ast::Expr) -> Value {
        self.is_in_updated = false;
        let value = self.value(call);
        self.is_in_updated = true;
        if let Some(type_name) = self.context.call_types.get(&call.span) {
            let saved = self.spill(value);
            self.function
                .locals
                .values_mut()
                .last_mut()
                .into_iter()
                .for_each(|it| it.type_name.clone_from(type_name));
            return saved;
        }
        self.note_call_type(call.span, value.ty);
        value
    }

    pub(super) fn note_call_type(&mut self, call: Span, ty: Type) {
        let model = self.model;
        let type_name = match ty {
            Type::Class(class) if Some(class) == self.owner.class => Some("thistype".into()),
            Type::Class(class) if model.tree.classes[class].access != ast::Access::Private => {
                Some(model.classes[class].name.clone())
            }
            Type::Class(class) => {
                let home = model.tree.classes[class].namespace;
                let mut around =
                    successors(self.owner.namespace, |it| model.tree.namespaces[*it].parent);
                around.any(|it| Some(it) == home).then(|| model.describe(ty))
            }
            ty => Some(model.describe(ty)),
        };
        let written = model.tree.original(call);
        self.output.call_types.extend((ty != Type::Unknown).then_some((written, type_name)));
    }

    /// A block's local gets another name, so JassHelper would not take it for the instance.
    pub(super) fn check_kept_receiver(
        &mut self,
        this: Option<DeclarationId>,
        member: &Operand,
        name: Span,
    ) {
        if self.model.config.goal == Goal::Vjass
            && self
                .local_of(this)
                .is_some_and(|it| self.function.locals[it].kind == LocalKind::Block)
            && member.evaluates(|it| matches!(it, Expr::Local(_)))
        {
            let word = self.word(name);
            let message =
                format!("`--emit vjass` renames this block's `this`, which `{word}` needs");
            self.error(Vjass::KeptCode, name, message).help(format!("write `this.{word}`"));
        }
    }

    /// The zero of the static that is declared at `name`.
    pub(super) fn zero_of(&mut self, name: Span, ty: Type) -> Expr {
        let model = self.model;
        if matches!(ty, Type::Class(_)) {
            self.output.call_types.extend([(model.tree.original(name), Some("integer".into()))]);
        }
        let known = self.context.call_types.get(&name).cloned();
        Expr::zero(&known.unwrap_or_else(|| model.jass_type(ty)))
    }

    fn text(&self, span: Span) -> Expr {
        Expr::global(self.word(span))
    }

    /// `None` for what is lowered as usual: locals, and anything that is no path.
    pub(super) fn kept_operand(&mut self, expr: &ast::Expr) -> Option<Operand> {
        let kept = match &expr.kind {
            ExprKind::Name(used) => match self.model.entity(*used) {
                Some(Entity::Local(index)) if (index as usize) < self.local_types.len() => {
                    let local = Expr::Local(crate::ir::LocalId::from_index(index as usize));
                    return Some(Operand::Place(Place::direct(
                        local,
                        self.local_types[index as usize],
                    )));
                }
                Some(Entity::Variable(id)) => Expr::Global(self.model.variables[id].name.clone()),
                _ if self.word(expr.span) == "null_cjnullex" => Expr::Null,
                _ => self.text(expr.span),
            },
            ExprKind::ThisMember(name) => Expr::Kept(vec![Expr::global("."), self.text(name.span)]),
            ExprKind::Member(member) => {
                // JassHelper loses the type of what stands in parentheses.
                Expr::Kept(vec![
                    self.value(member.object.without_groups()).expr,
                    Expr::global("."),
                    self.text(member.name),
                ])
            }
            ExprKind::Index(pair) => {
                self.value(pair[0].without_groups()).expr.at(self.value(&pair[1]).expr)
            }
            _ => return None,
        };
        Some(Operand::Place(Place::direct(kept, Type::Unknown)))
    }

    pub(super) fn kept_value(&mut self, expr: &ast::Expr) -> Option<Value> {
        let kept = match &expr.kind {
            ExprKind::Call(call) => {
                let ast::Call { callee, arguments } = &**call;
                let callee = if let ExprKind::Name(_) = callee.kind {
                    self.text(callee.span)
                } else {
                    self.value(callee).expr
                };
                let arguments: Vec<Expr> = arguments.iter().map(|it| self.value(it).expr).collect();
                Expr::Kept(vec![callee, Expr::call("", arguments)])
            }
            ExprKind::FunctionRef(target) => {
                Expr::Code(self.word(target.span).replace(' ', "").into())
            }
            _ => return None,
        };
        Some(Value::new(kept, Type::Unknown))
    }
}
