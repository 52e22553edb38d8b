//! Variables, cells and members, with receivers and indexes that may have side effects.

use super::{FUEL, Writer};
use crate::random::structs::code::{Callee, Lvalue, Operator, Receiver, Value};
use crate::random::structs::lookup::MemberPath;
use crate::random::structs::model::{
    Access, GlobalId, HostedMember, LAST_CELL, LocalId, MemberKind, Shape, StructKind, THIS, Type,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    Read,
    Write,
    /// A write that calls no setter.
    Store,
}

impl<'a> Writer<'a> {
    pub(super) fn lvalue(&mut self, ty: Type, usage: Usage, depth: usize) -> Option<Lvalue> {
        let (program, inner) = (self.program, depth.saturating_sub(1));
        match self.rng.number(0..=11) {
            0 => {
                let is_this = |it: &LocalId| self.locals[*it].name == "this";
                self.local(ty).filter(|it| usage == Usage::Read || !is_this(it)).map(Lvalue::Local)
            }
            1 => self.global(ty, |it| it == Shape::Scalar).map(|id| Lvalue::Global(id, Vec::new())),
            2 | 3 => {
                let id = self.global(ty, |it| it != Shape::Scalar)?;
                Some(Lvalue::Global(id, self.indexes(program.globals[id].shape, inner)))
            }
            4 => {
                let types = program.dynamic_arrays.iter().enumerate();
                let (id, declared) = self.rng.choose(types.filter(|it| it.1.element == ty))?;
                let array = self.value(Type::DynamicArray(id), inner).into();
                Some(Lvalue::Element {
                    ty: id,
                    array,
                    index: self.index(declared.length, inner).into(),
                })
            }
            _ if depth == 0 => None,
            _ => {
                let path = self.path(|member| {
                    program.member_type(member) == Some(ty) && self.allows(member, usage)
                })?;
                self.member_lvalue(path, usage, inner)
            }
        }
    }

    pub(super) fn member_lvalue(
        &mut self,
        path: &MemberPath,
        usage: Usage,
        depth: usize,
    ) -> Option<Lvalue> {
        let receiver = match usage != Usage::Read && self.program.assigns_back(path.member) {
            true => self.assignable_receiver(path, depth)?,
            false => self.receiver(path, depth),
        };
        let member = &self.program.members[path.member.id];
        let indexes = match member.field() {
            Some(field) => self.indexes(field.shape, depth),
            None => Vec::from_iter(member.is_index().then(|| self.index(4, depth))),
        };
        let is_allowed = usage == Usage::Read
            || self.is_mixed()
            || self.jasshelper_can_assign(&receiver, path.member);
        is_allowed.then_some(Lvalue::Member(receiver, path.member, indexes))
    }

    /// JassHelper finds no inherited `[]=`, and cannot assign back to storage of several arrays.
    fn jasshelper_can_assign(&self, receiver: &Receiver, member: HostedMember) -> bool {
        let program = self.program;
        let is_large = |shape| match shape {
            Shape::Sized(size) => size > LAST_CELL + 1,
            Shape::Grid { width, height } => width * height > LAST_CELL + 1,
            Shape::Scalar | Shape::Unsized => false,
        };
        let is_split = |lvalue: &Lvalue| match lvalue {
            Lvalue::Local(_) => false,
            Lvalue::Global(id, _) => is_large(program.globals[*id].shape),
            Lvalue::Element { ty, .. } => program.dynamic_arrays[*ty].cells.is_some(),
            Lvalue::Member(_, field, _) => {
                // A module may be implemented in any struct.
                program.structs[field.host].kind == StructKind::Module
                    || program.storage_size(field.host) > LAST_CELL
                    || program.members[field.id].field().is_some_and(|it| is_large(it.shape))
            }
        };
        let is_inherited_index =
            program.members[member.id].is_index() && member.host != receiver.static_type;
        !(is_inherited_index
            || program.assigns_back(member) && receiver.lvalue().is_some_and(is_split))
    }

    /// A member that this code can reach, often of its own struct.
    pub(super) fn path(
        &self,
        is_suitable: impl Fn(HostedMember) -> bool,
    ) -> Option<&'a MemberPath> {
        let paths = Vec::from_iter(
            self.paths.iter().filter(|it| self.can_access(it) && is_suitable(it.member)),
        );
        let own = paths.iter().filter(|it| Some(it.static_type) == self.owner);
        let own = self.rng.choose(own).filter(|_| self.rng.percent(50));
        own.or_else(|| self.rng.choose(&paths)).copied()
    }

    pub(super) fn can_access(&self, path: &MemberPath) -> bool {
        let member = &self.program.members[path.member.id];
        let is_hidden = member.access == Access::Private
            || self.program.structs[path.static_type].kind == StructKind::Module;
        let is_inherited_index = member.is_index() && path.member.host != path.static_type;
        (!is_hidden || self.owner == Some(path.static_type))
            && !(member.is_static && (is_inherited_index || !path.delegates.is_empty()))
    }

    pub(super) fn receiver(&mut self, path: &MemberPath, depth: usize) -> Receiver {
        let member = &self.program.members[path.member.id];
        if member.is_static && (member.is_index() || self.rng.percent(80)) {
            return Receiver { static_type: path.static_type, instance: None };
        }
        // The receiver of a static member is not evaluated, so an increment in it would be
        // unspecified.
        let mut members = path.delegates.iter().chain([&path.member]);
        self.may_increment &= !members.any(|it| self.program.members[it.id].is_static);
        let ty = Type::Instance(path.static_type);
        let has_this = self.visible.contains(&THIS) && self.locals[THIS].ty == ty;
        let instance = match has_this && self.rng.percent(60) {
            true => Value::local(THIS),
            false => self.value(ty, depth),
        };
        self.through_delegates(path, instance)
    }

    pub(super) fn local(&self, ty: Type) -> Option<LocalId> {
        self.rng.choose(self.visible.iter().copied().filter(|it| self.locals[*it].ty == ty))
    }

    pub(super) fn global(&self, ty: Type, is_suitable: impl Fn(Shape) -> bool) -> Option<GlobalId> {
        let globals = self.program.globals.iter().enumerate();
        let globals =
            globals.filter(|(id, it)| *id != FUEL && it.ty == ty && is_suitable(it.shape));
        self.rng.choose(globals).map(|(id, _)| id)
    }

    /// Picks one of a few adjacent indexes, so that reads hit writes: at either end, or where
    /// arrays join.
    pub(super) fn index(&mut self, size: i32, depth: usize) -> Value {
        let span = size.min(3);
        let first = match self.rng.number(0..=3) {
            0 if size > 4 => size - span,
            1 | 2 if size > LAST_CELL + span => LAST_CELL,
            _ => 0,
        };
        let offset = match (self.rng.number(0..=9), self.index_counter) {
            (0..=2, _) => return Value::Number(first + self.rng.number(0..=span - 1)),
            (3 | 4, Some(index_counter)) if self.may_increment => {
                self.may_increment = false;
                Value::PostIncrement(index_counter)
            }
            (7, _) if self.may_call => Value::Call(
                Callee::Function(self.program.swap).with(vec![self.value(Type::Integer, depth)]),
            ),
            (3..=6, _) if self.may_call => Value::Show(self.value(Type::Integer, depth).into()),
            _ => self.value(Type::Integer, depth),
        };
        let offset = Value::Modulo(offset.into(), span);
        if first == 0 { offset } else { Value::Number(first).binary(Operator::Add, offset) }
    }

    fn indexes(&mut self, shape: Shape, depth: usize) -> Vec<Value> {
        match shape {
            Shape::Scalar => Vec::new(),
            Shape::Unsized => vec![self.index(4, depth)],
            Shape::Sized(size) => vec![self.index(size, depth)],
            Shape::Grid { width, height } => {
                vec![self.index(width, depth), self.index(height, depth)]
            }
        }
    }

    pub(super) fn allows(&self, member: HostedMember, usage: Usage) -> bool {
        let member = &self.program.members[member.id];
        match member.kind {
            MemberKind::Method(_) => false,
            MemberKind::Accessor { .. } => self.may_call && usage != Usage::Store,
            MemberKind::Field(_) => {
                usage == Usage::Read
                    || member.access == Access::Public
                    || self.owner == Some(member.owner)
            }
        }
    }

    /// Generates a receiver that is an lvalue, for a setter whose result is assigned back to it.
    fn assignable_receiver(&mut self, path: &MemberPath, depth: usize) -> Option<Receiver> {
        // JassHelper writes the receiver twice, which is right only if it calls nothing.
        let may_call = self.may_call;
        self.may_call &= self.is_mixed();
        let ty = Type::Instance(path.static_type);
        let usage = if self.is_mixed() { Usage::Write } else { Usage::Store };
        let receiver = match path.delegates.last() {
            Some(delegate) => {
                self.allows(*delegate, Usage::Store).then(|| self.receiver(path, depth))
            }
            None => {
                let local = self.local(ty).filter(|_| self.rng.percent(30)).map(Lvalue::Local);
                let lvalue = local.or_else(|| (0..6).find_map(|_| self.lvalue(ty, usage, depth)));
                lvalue.map(|it| Receiver::instance(path.static_type, Value::Read(it)))
            }
        };
        self.may_call = may_call;
        receiver
    }

    fn through_delegates(&self, path: &MemberPath, instance: Value) -> Receiver {
        path.delegates.iter().fold(
            Receiver::instance(path.static_type, instance),
            |receiver, &delegate| {
                let Some(Type::Instance(target)) = self.program.member_type(delegate) else {
                    unreachable!("a delegate is an instance")
                };
                Receiver::instance(
                    target,
                    Value::Delegate(Lvalue::Member(receiver, delegate, Vec::new())),
                )
            },
        )
    }
}
