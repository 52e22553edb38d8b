//! Evaluates member accesses such as `object.name`.

use crate::evaluate::assign::Lvalue;
use crate::evaluate::{Flow, Instance, Machine, Runtime};
use crate::program::{
    ClassOperation, DeclarationId, DeclarationKind, NodeId, NodeKind, Operation, UseId,
};
use crate::resolve::Resolution;

type LvalueResult<R> = Flow<Lvalue<<R as Runtime>::Value>, <R as Runtime>::Value>;

impl<R: Runtime> Machine<'_, R> {
    /// Reads the member `name` of `instance`, using the most derived override.
    pub fn read_named_member(
        &mut self,
        instance: &Instance<R::Value>,
        name: &str,
    ) -> Flow<R::Value, R::Value> {
        let lvalue = self.named_member(instance, name, false)?;
        self.read_lvalue(&lvalue)
    }

    pub fn write_named_member(
        &mut self,
        instance: &Instance<R::Value>,
        name: &str,
        value: R::Value,
    ) -> Flow<(), R::Value> {
        let lvalue = self.named_member(instance, name, true)?;
        self.write_lvalue(&lvalue, value).map(drop)
    }

    pub(in crate::evaluate) fn class_lvalue(
        &mut self,
        operation: ClassOperation,
        node: NodeId,
    ) -> LvalueResult<R> {
        self.member_lvalue(operation, node, true)
    }

    pub(super) fn member_value(
        &mut self,
        operation: ClassOperation,
        node: NodeId,
    ) -> Flow<R::Value, R::Value> {
        if let Some((owner, id)) = self.member_parts(node)
            && self.is_static_member(id)
        {
            self.evaluate_unless_scope(owner)?;
            self.at = self.graph.program.uses[id].span;
            return self.read_use(id);
        }
        let lvalue = self.member_lvalue(operation, node, false)?;
        self.read_lvalue(&lvalue)
    }

    fn member_lvalue(
        &mut self,
        operation: ClassOperation,
        node: NodeId,
        is_target: bool,
    ) -> LvalueResult<R> {
        let (ClassOperation::Member | ClassOperation::MemberOrIntrinsic(_), Some((owner, id))) =
            (operation, self.member_parts(node))
        else {
            return self.error("this cannot be assigned to");
        };
        let (name, span) = (self.used_name(id), self.graph.program.uses[id].span);
        if self.is_static_member(id) {
            self.evaluate_unless_scope(owner)?;
            self.at = span;
            return self.cell_for_writing(id).map(Lvalue::Variable);
        } else if let Some(member) =
            self.resolved.declaration(id).filter(|_| self.names_scope(owner))
        {
            self.at = span;
            return self.member_without_override(member);
        }
        let object = self.value(owner)?;
        self.at = span;
        match (R::as_instance(&object), operation) {
            (Some(instance), _) => self.named_member(instance, name, is_target),
            (None, ClassOperation::MemberOrIntrinsic(code)) => Ok(Lvalue::Own(code, vec![object])),
            (None, _) => self
                .error(format!("{} has no member named `{name}`", self.runtime.describe(&object))),
        }
    }

    fn named_member(
        &mut self,
        instance: &Instance<R::Value>,
        name: &str,
        is_target: bool,
    ) -> LvalueResult<R> {
        use DeclarationKind::{Constant, Field, Function, Static, Variable};
        let Some(member) = self.find_member(instance, name, 0) else {
            return self.error(format!("the object has no member named `{name}`"));
        };
        match self.graph.program.declarations[member.1].kind {
            Constant | Function if is_target => {
                self.error(format!("`{name}` is not a variable, and cannot be assigned"))
            }
            Variable | Static | Field | Constant | Function => {
                self.member_cell(instance, member).map(Lvalue::Variable)
            }
            _ => self.unsupported(format_args!("`{name}` as a member of an object")),
        }
    }

    /// The member of the current instance that is declared by `member` itself, ignoring overrides.
    fn member_without_override(&mut self, member: DeclarationId) -> LvalueResult<R> {
        let declaring_scope = self.graph.declaring_scope(member);
        let found = self.enclosing_instances().find_map(|(_, instance)| {
            Some((instance.classes().position(|it| it == declaring_scope)?, instance.clone()))
        });
        let Some((layer, instance)) = found else {
            let name = self.declared_name(member);
            return self.error(format!("`{name}` belongs to an object, and there is none here"));
        };
        self.member_cell(&instance, (layer, member)).map(Lvalue::Variable)
    }

    fn member_parts(&self, node: NodeId) -> Option<(NodeId, UseId)> {
        let &[owner, member] = self.tree.children(node) else { return None };
        let NodeKind::Use(id) = self.tree.kind(member) else { return None };
        Some((owner, id))
    }

    fn is_static_member(&self, id: UseId) -> bool {
        match self.resolved.resolution(id) {
            Resolution::Declared(it) => !self.graph.program.declarations[it].is_per_instance,
            other => other == Resolution::External,
        }
    }

    fn evaluate_unless_scope(&mut self, owner: NodeId) -> Flow<(), R::Value> {
        if self.names_scope(owner) { Ok(()) } else { self.value(owner).map(drop) }
    }

    /// Whether `node` names a class or a namespace, and so has no value to evaluate.
    fn names_scope(&self, node: NodeId) -> bool {
        use ClassOperation::{Member, MemberOrIntrinsic, Scope};
        let last_name = match self.tree.kind(node) {
            NodeKind::Operation(Operation::Class(Scope)) => return true,
            NodeKind::Operation(Operation::Class(Member | MemberOrIntrinsic(_))) => {
                self.member_parts(node).map(|(_, id)| id)
            }
            NodeKind::Use(id) => Some(id),
            _ => None,
        };
        last_name.and_then(|id| self.graph.members(self.resolved.declaration(id)?)).is_some()
    }
}
