//! Dispatches calls and runs routines.

use super::{Flow, Frame, Machine, Outcome, Undefined, require};
use crate::random::structs::code::{Call, Callee, Operator, Receiver, Value};
use crate::random::structs::feature::Feature;
use crate::random::structs::layout::Item;
use crate::random::structs::model::{Dispatch, HostedMember, RoutineId, StructId, StructKind};

const MAX_DEPTH: usize = 12;

/// A member whose receiver has been evaluated.
pub(super) struct BoundMember {
    pub static_type: StructId,
    /// Absent for a static member.
    pub instance: Option<i32>,
    pub member: HostedMember,
}

impl Machine<'_> {
    pub(super) fn call(&mut self, frame: &mut Frame, call: &Call) -> Outcome<i32> {
        let program = self.program;
        let mut arguments = |machine: &mut Self| machine.values(frame, &call.arguments);
        match &call.callee {
            Callee::Method(receiver, member) => {
                let bound = self.bind(frame, receiver, *member)?;
                let arguments = self.values(frame, &call.arguments)?;
                self.invoke(frame, &bound, 0, arguments)
            }
            Callee::Indirect(_, function) => {
                let id = usize::try_from(self.value(frame, function)? - 1).or(Err(Undefined))?;
                let arguments = self.values(frame, &call.arguments)?;
                self.record(Feature::FunctionInterface);
                self.run(id, program.routines[id].owner, arguments)
            }
            Callee::Function(id) => arguments(self).and_then(|it| self.run(*id, None, it)),
            Callee::Super(member) => {
                self.record(Feature::Super);
                let method = program.members[member.id].routines()[0];
                arguments(self).and_then(|it| self.run(method, Some(member.host), it))
            }
            Callee::Create(id) => arguments(self).and_then(|it| self.create(*id, it)),
            Callee::CreateByTypeId(id) => {
                self.record(Feature::CreateByTypeId);
                self.create(*id, Vec::new())
            }
            Callee::Allocate(id) => arguments(self).and_then(|it| self.allocate(*id, it)),
            Callee::Destroy(id) => arguments(self).and_then(|it| self.destroy(*id, it[0])),
            Callee::Deallocate(id) => arguments(self).and_then(|it| self.deallocate(*id, it[0])),
            Callee::CreateArray(id) => self.create_array(*id),
            Callee::DestroyArray(id) => {
                arguments(self).and_then(|it| self.destroy_array(*id, it[0]))
            }
        }
    }

    /// Evaluates the receiver, unless the member is static.
    pub(super) fn bind(
        &mut self,
        frame: &mut Frame,
        receiver: &Receiver,
        member: HostedMember,
    ) -> Outcome<BoundMember> {
        let instance = receiver.instance.as_ref();
        let instance = instance.filter(|_| !self.program.members[member.id].is_static);
        Ok(BoundMember {
            static_type: self.resolve(frame, receiver.static_type),
            instance: instance.map(|it| self.value(frame, it)).transpose()?,
            member: self.resolve_member(frame, member),
        })
    }

    /// Runs a method or a getter if `part` is 0, and a setter if it is 1.
    pub(super) fn invoke(
        &mut self,
        frame: &Frame,
        bound: &BoundMember,
        part: usize,
        arguments: Vec<i32>,
    ) -> Outcome<i32> {
        let program = self.program;
        let member = match bound.instance.filter(|_| self.is_virtual(bound.member)) {
            // Nothing runs, and a result would be whatever some earlier call left.
            Some(0) => {
                self.record(Feature::DispatchOnNull);
                let routine = &program.routines[program.members[bound.member.id].routines()[part]];
                return require(routine.signature.result.is_none()).map(|()| 0);
            }
            Some(instance) => self.dispatch(bound, instance)?,
            None => bound.member,
        };
        let routine = program.members[member.id].routines()[part];
        if program.structs[member.host].kind == StructKind::Interface {
            self.record(Feature::InterfaceDefault);
            return program.routines[routine].defaults.ok_or(Undefined);
        }
        let is_above = |it| program.layout.is_above(Item::Struct(it), Item::Struct(member.host));
        self.record_if(frame.host.is_some_and(is_above), Feature::CallFromAbove);
        self.run(routine, Some(member.host), bound.instance.into_iter().chain(arguments).collect())
    }

    pub(super) fn compare(
        &mut self,
        frame: &mut Frame,
        id: StructId,
        left: &Value,
        operator: Operator,
        right: &Value,
    ) -> Outcome<i32> {
        let declared = &self.program.structs[id];
        let (routine, feature) = match operator {
            Operator::Less | Operator::Greater => (declared.less, Feature::LessOperator),
            _ => (declared.equal, Feature::EqualOperator),
        };
        self.record(feature);
        // `a > b` is `b < a`, in the order of evaluation too.
        let operands = if operator == Operator::Greater { [right, left] } else { [left, right] };
        let arguments = operands.iter().map(|it| self.value(frame, it)).collect::<Outcome<_>>()?;
        let result = self.run(routine.ok_or(Undefined)?, Some(id), arguments)?;
        Ok(if operator == Operator::Unequal { 1 - result } else { result })
    }

    pub(super) fn run(
        &mut self,
        id: RoutineId,
        host: Option<StructId>,
        arguments: Vec<i32>,
    ) -> Outcome<i32> {
        let routine = &self.program.routines[id];
        let mut frame = Frame { locals: arguments, host };
        frame.locals.resize(routine.locals.len(), 0);
        match self.nested(|machine| machine.block(&mut frame, &routine.body))? {
            Flow::Next => Ok(0),
            Flow::Return(result) => Ok(result),
        }
    }

    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        require(self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// The type that an instance was created as, which must be a subtype of its static type.
    pub(super) fn tag(&self, static_type: StructId, instance: i32) -> Outcome<StructId> {
        let tag = self.state.tags.get(&(self.program.root(static_type), instance)).copied();
        tag.filter(|it| self.program.is_a(*it, static_type)).ok_or(Undefined)
    }

    /// An override is dispatched dynamically even if it is not itself a stub.
    fn is_virtual(&self, member: HostedMember) -> bool {
        let (program, name) = (self.program, &self.program.members[member.id].name);
        let mut versions = program.all_members(member.host).map(|it| &program.members[it.id]);
        program.has_children(member.host)
            && versions.any(|it| it.name == *name && it.dispatch != Dispatch::Direct)
    }

    fn dispatch(&mut self, bound: &BoundMember, instance: i32) -> Outcome<HostedMember> {
        let declared = &self.program.members[bound.member.id];
        let tag = self.tag(bound.static_type, instance)?;
        let found = self.program.find_member(tag, &declared.name).ok_or(Undefined)?;
        let is_stub = declared.dispatch == Dispatch::Stub;
        let feature = if is_stub { Feature::StubOverride } else { Feature::InterfaceDispatch };
        self.record_if(found != bound.member, feature);
        Ok(found)
    }
}
