//! Turns member accesses into operands.
//!
//! The name after a dot depends on the type before it, so it cannot be bound until lowering. For a
//! struct, the scope graph's member lookup finds the declaration, and the binding is recorded for
//! `resolve`, `explain` and the editor.
//!
//! Only members without a declaration are bound here, by their spelling: `evaluate`, `execute`,
//! `name` and `exists` of a function, and `size`, `width` and `height` of an array.

use purview_core::graph::{Member, MemberLookup};
use purview_core::program::Access;
use purview_core::source::span::Span;

use super::ScriptLowerer;
use super::body::{BodyLowerer, SideOutput};
use super::helpers::CallMode;
use super::operand::{
    Array, ArrayStorage, Callee, Lvalue, LvalueKind, MISSING_INSTANCE, Operand, Receiver, Value,
};
use crate::assemble::tree::Storage;
use crate::elaborate::entity::{Builtin, Entity};
use crate::elaborate::model::Shape;
use crate::elaborate::types::Type;
use crate::ir::Expr;
use crate::shared::config::Goal;
use crate::shared::rule::{Cjass, Vjass};
use crate::shared::spelling;
use crate::syntax::ast::{self, VariableId};
use crate::syntax::line::ClassKind;

impl ScriptLowerer<'_> {
    pub(super) fn report_missing_instances(&mut self) {
        for name in std::mem::take(&mut self.output.missing_instances) {
            let identifier = &self.context.model.text[name];
            if identifier == "this" {
                self.error(
                    Cjass::UnknownName,
                    name,
                    "`this` is not declared: there is no instance here",
                )
                .help("make the method non-static, or declare a local `this`");
                continue;
            }
            let message =
                format!("`{identifier}` is an instance member, but there is no instance here");
            self.error(Vjass::MemberAccess, name, message)
                .help("access it through an instance, or declare it `static`");
        }
    }
}

impl BodyLowerer<'_> {
    /// The receiver of a static member is not evaluated, so it needs a type but no instance.
    pub(super) fn member(&mut self, object: &ast::Expr, name: Span, access: Access) -> Operand {
        let (missing, calls) =
            (self.output.missing_instances.len(), self.output.recorded_types.len());
        let operand = self.operand(object, Access::Read);
        let member = self.member_of(operand, object, name, access);
        let SideOutput { missing_instances, recorded_types, .. } = &mut self.output;
        let lacks_instance =
            missing_instances.len() > missing && !member.evaluates(|it| *it == MISSING_INSTANCE);
        if lacks_instance || (recorded_types.len() > calls && !member.evaluates(Expr::is_call)) {
            missing_instances.truncate(if lacks_instance { missing } else { usize::MAX });
            recorded_types.truncate(calls);
            self.target_reads.retain(|(read, _)| read.start < object.span.start);
        }
        member
    }

    fn member_of(
        &mut self,
        operand: Operand,
        object: &ast::Expr,
        name: Span,
        access: Access,
    ) -> Operand {
        let (model, identifier) = (self.model, self.source_text(name));
        let is_interface =
            |class| matches!(model.class_kind(class), ClassKind::FunctionInterface(_));
        let mode = match identifier {
            "evaluate" => Some(CallMode::Evaluate),
            "execute" => Some(CallMode::Execute),
            _ => None,
        };
        match operand {
            Operand::Error => Operand::Error,
            Operand::Class(class) if is_interface(class) => {
                self.interface_pointer(class, object, name)
            }
            Operand::Function(callee) => self.function_member(callee, mode, name),
            Operand::Builtin(..) if identifier == "exists" => {
                Operand::Value(Value::new(Expr::literal(true), Type::Boolean))
            }
            Operand::Builtin(..) if mode == Some(CallMode::Evaluate) => operand,
            Operand::Array(array) => match (array.shape, identifier) {
                (Shape::Array(Some(size)), "size")
                | (Shape::Array2d(size, _), "width")
                | (Shape::Array2d(_, size), "height") => Operand::Value(Value::integer(size)),
                (Shape::Array2d(width, height), "size") => {
                    Operand::Value(Value::integer(width * height))
                }
                _ => self.fail(
                    Vjass::UnknownMember,
                    name,
                    format!("this array has no `{identifier}`"),
                ),
            },
            operand => match (self.receiver(operand, object.span, identifier), mode) {
                (Some(Receiver { class, value: Some(pointer), .. }), Some(mode))
                    if is_interface(class) =>
                {
                    Operand::PointerInvoker(class, pointer.expr, mode)
                }
                (Some(receiver), _) => self.class_member(receiver, name, access),
                (None, _) => Operand::Error,
            },
        }
    }

    pub(super) fn receiver(
        &mut self,
        operand: Operand,
        span: Span,
        member_name: &str,
    ) -> Option<Receiver> {
        let (bypasses_dispatch, is_external) =
            (matches!(operand, Operand::Super(_)), matches!(operand, Operand::External(_)));
        let write_back =
            if let Operand::Lvalue(lvalue) = &operand { Some(lvalue.clone()) } else { None };
        let value = match operand {
            Operand::Class(class) => return Some(Receiver::of_type(class)),
            operand => self.read(operand, span),
        };
        let is_unknown_type = matches!(value.ty, Type::Handle(_))
            && !self.model.handles.is_declared(&self.model.jass_type(value.ty));
        match value.ty {
            Type::Class(class) => {
                return Some(Receiver { class, value: Some(value), write_back, bypasses_dispatch });
            }
            _ if self.model.is_partial
                && (is_external || is_unknown_type || value.ty == Type::Unknown) => {}
            Type::Unknown if !is_external && value.expr == Expr::Null => {}
            Type::Unknown => {
                let what = "neither a struct nor a function of the program";
                self.error(
                    Vjass::UnknownMember,
                    span,
                    format!("this is {what}, so it has no `{member_name}`"),
                );
            }
            ty if is_unknown_type => {
                let message = format!(
                    "there is no struct named `{}`, so this has no `{member_name}`",
                    self.model.describe(ty)
                );
                self.error(Vjass::UnknownMember, span, message);
            }
            ty => {
                let message = format!(
                    "this is of type `{}`, which is not a struct, so it has no `{member_name}`",
                    self.model.describe(ty)
                );
                let error = self.error(Vjass::UnknownMember, span, message);
                if ty == Type::Integer {
                    error.help("cast it with the struct's name, as in `Point(index)`");
                }
            }
        }
        None
    }

    pub(super) fn class_member(
        &mut self,
        receiver: Receiver,
        name: Span,
        access: Access,
    ) -> Operand {
        let (model, identifier) = (self.model, self.source_text(name));
        match model.member(receiver.class, identifier, self.owner.class, name) {
            MemberLookup::Found(member) => {
                if model.config.goal != Goal::Jass {
                    let binding = model.resolved.binding(name, access, member.declaration);
                    self.output.bindings.extend(binding);
                }
                self.member_operand(receiver, &member, name, access)
            }
            MemberLookup::Private(declaration) => {
                let declared =
                    model.text.locate(model.resolved.graph.program.declarations[declaration].span);
                self.error(
                    Vjass::MemberAccess,
                    name,
                    format!("`{identifier}` is private, and cannot be used from here"),
                )
                .related(declared, "declared here");
                Operand::Error
            }
            MemberLookup::Absent
                if model.is_partial || model.tree.unparsed_words.contains(identifier) =>
            {
                Operand::Error
            }
            MemberLookup::Absent => {
                let suggestion =
                    spelling::closest_match(identifier, model.member_names(receiver.class));
                let class = model.describe(Type::Class(receiver.class));
                let message = format!("`{class}` has no member `{identifier}`");
                spelling::suggest(self.error(Vjass::UnknownMember, name, message), suggestion);
                Operand::Error
            }
        }
    }

    /// The receiver at the end of the delegates that lead to `member`.
    pub(super) fn follow_delegates(
        &mut self,
        mut receiver: Receiver,
        member: &Member,
        span: Span,
    ) -> Option<Receiver> {
        let is_static = match self.model.entities[member.declaration] {
            Entity::Variable(id) => self.model.tree.variables[id].kind != Storage::Field,
            Entity::Function(id) => !self.model.tree.functions[id].has_this(),
            _ => false,
        };
        // Only the type of a delegate matters if something static follows it.
        let last_static = member.through.iter().rposition(|it| self.is_static_delegate(*it));
        for (index, &field) in member.through.iter().enumerate() {
            receiver = match self.model.entities[field] {
                Entity::Variable(id)
                    if (is_static || Some(index) < last_static)
                        && let Type::Class(class) = self.model.variables[id].ty =>
                {
                    Receiver::of_type(class)
                }
                _ => {
                    let delegate = self.member_operand(
                        receiver,
                        &Member { declaration: field, through: Vec::new() },
                        span,
                        Access::Read,
                    );
                    // The source does not name the delegate, so a trace of the target leaves it out.
                    self.untraced(|body| body.receiver(delegate, span, body.source_text(span)))?
                }
            };
        }
        Some(receiver)
    }

    pub(super) fn member_operand(
        &mut self,
        receiver: Receiver,
        member: &Member,
        name: Span,
        access: Access,
    ) -> Operand {
        let model = self.model;
        let Some(receiver) = self.follow_delegates(receiver, member, name) else {
            return Operand::Error;
        };
        match model.entities[member.declaration] {
            Entity::Variable(_) if receiver.bypasses_dispatch => self.fail(
                Vjass::Inheritance,
                name,
                "`super` can only access methods; use `this` for a field",
            ),
            Entity::Variable(id) if model.tree.variables[id].kind == Storage::Field => {
                self.field(id, receiver, name)
            }
            Entity::Variable(id) => self.stored_variable(id, name),
            Entity::Function(id) if model.tree.functions[id].signature.is_operator => {
                self.accessor(receiver, self.source_text(name), None, name, access)
            }
            Entity::Function(id) => Operand::Function(self.callee(id, &receiver)),
            Entity::Builtin(class, Builtin::Typeid) => {
                Operand::Value(Value::new(model.type_id(class), Type::Integer))
            }
            Entity::Builtin(class, Builtin::Size) => {
                Operand::Value(Value::integer(model.classes[class].stride))
            }
            Entity::Builtin(class, builtin) => Operand::Builtin(
                class,
                builtin,
                receiver.value.filter(|_| builtin.needs_instance()),
            ),
            _ => Operand::Error,
        }
    }

    pub(super) fn callee(&self, id: ast::FunctionId, receiver: &Receiver) -> Callee {
        let value = receiver.value.clone().filter(|_| self.model.tree.functions[id].has_this());
        Callee { id, receiver: value, bypasses_dispatch: receiver.bypasses_dispatch }
    }

    /// Returns a placeholder for the instance that the member `name` needs. It becomes an error
    /// unless the expression is never evaluated.
    pub(super) fn missing_instance(&mut self, name: Span) -> Expr {
        self.output.missing_instances.push(name);
        MISSING_INSTANCE
    }

    fn field(&mut self, id: VariableId, receiver: Receiver, name: Span) -> Operand {
        let (model, info, protection) =
            (self.model, &self.model.variables[id], self.protection(id));
        let instance = receiver.value.map_or_else(|| self.missing_instance(name), |it| it.expr);
        if info.shape == Shape::Scalar {
            return Operand::Lvalue(Lvalue {
                kind: LvalueKind::Element(model.backing_array(id), instance),
                ty: info.ty,
                protection,
            });
        }
        let offset = Some(model.backing_array(id).get(model, instance));
        Operand::Array(Array {
            storage: ArrayStorage::Global(model.member_elements(id)),
            offset,
            element: info.ty,
            shape: info.shape,
            protection,
        })
    }
}
