//! Expressions and calls. `depth` bounds how far they nest.

use super::Writer;
use super::declarations::named_types;
use super::lvalues::Usage;
use crate::random::structs::code::{Call, Callee, Lvalue, Operator, Value};
use crate::random::structs::model::{
    Access, FunctionInterfaceId, HostedMember, MemberKind, Shape, StructId, StructKind, Type,
};

impl Writer<'_> {
    /// Generates a value whose static type is exactly `ty`.
    pub(super) fn value(&mut self, ty: Type, depth: usize) -> Value {
        let attempt = |_| match self.rng.number(0..=9) {
            _ if depth == 0 => None,
            0..=3 => self.lvalue(ty, Usage::Read, depth).map(Value::Read),
            4 | 5 if self.may_call => self.call(Some(ty), depth).map(Value::Call),
            _ => self.computed(ty, depth - 1),
        };
        (0..3).find_map(attempt).unwrap_or_else(|| self.leaf(ty))
    }

    /// Generates a value whose static type is `ty` or extends it.
    pub(super) fn assignable(&mut self, ty: Type, depth: usize) -> Value {
        let child = match ty {
            Type::Instance(id) if self.rng.percent(40) => {
                self.rng.choose(self.program.concrete_types(id))
            }
            _ => None,
        };
        self.value(child.map_or(ty, Type::Instance), depth)
    }

    pub(super) fn arguments(&mut self, parameters: &[Type], depth: usize) -> Vec<Value> {
        parameters.iter().map(|it| self.assignable(*it, depth)).collect()
    }

    /// Generates a call that returns `result`, or any call if `result` is `None`.
    pub(super) fn call(&mut self, result: Option<Type>, depth: usize) -> Option<Call> {
        let (rng, program) = (self.rng, self.program);
        let is_suitable = |found: Option<Type>| result.is_none() || found == result;
        let (callee, signature) = match rng.number(0..=5) {
            0 => {
                let functions = program.functions.iter().copied();
                let id = rng.choose(
                    functions.filter(|it| is_suitable(program.routines[*it].signature.result)),
                )?;
                (Callee::Function(id), program.routines[id].signature.clone())
            }
            1 => {
                let interfaces = program.function_interfaces.iter().enumerate();
                let (id, interface) =
                    rng.choose(interfaces.filter(|it| is_suitable(it.1.signature.result)))?;
                let function = self.value(Type::Function(id), depth - 1);
                (Callee::Indirect(id, function.into()), interface.signature.clone())
            }
            _ => {
                let path = self.path(|member| {
                    matches!(program.members[member.id].kind, MemberKind::Method(_))
                        && is_suitable(program.member_type(member))
                })?;
                let method = program.members[path.member.id].routines()[0];
                let receiver = self.receiver(path, depth - 1);
                (
                    Callee::Method(receiver, path.member),
                    program.signature_in(path.member.host, method),
                )
            }
        };
        Some(callee.with(self.arguments(&signature.parameters, depth - 1)))
    }

    /// A new value of a struct, a dynamic array or a function interface.
    pub(super) fn creation(&mut self, ty: Type, depth: usize) -> Option<Value> {
        let (rng, program) = (self.rng, self.program);
        let id = match ty {
            Type::Instance(id) => id,
            Type::DynamicArray(id) => {
                return Some(Value::Call(Callee::CreateArray(id).with(vec![])));
            }
            Type::Function(id) => return self.function(id),
            Type::Integer | Type::Boolean => return None,
        };
        let declared = &program.structs[id];
        if declared.kind == StructKind::ExtendsArray {
            let index = self.index(program.storage_size(id), depth);
            return Some(index.cast(Type::Integer, ty));
        }
        let made = rng.choose(program.concrete_types(id))?;
        let create = program.custom_create(made).map(|it| &program.routines[it]);
        let parameters = create.map_or(&[][..], |it| &it.signature.parameters);
        if declared.kind == StructKind::Interface && parameters.is_empty() && rng.percent(30) {
            return Some(Value::Call(Callee::CreateByTypeId(made).with(Vec::new())));
        }
        let call = Callee::Create(made).with(self.arguments(parameters, depth));
        Some(Value::Call(call).cast(Type::Instance(made), ty))
    }

    pub(super) fn destruction(&mut self, depth: usize) -> Option<Call> {
        let ty = self.rng.choose(named_types(self.program))?;
        let callee = match ty {
            Type::Instance(id) if self.program.structs[id].kind != StructKind::ExtendsArray => {
                Callee::Destroy(id)
            }
            Type::DynamicArray(id) => Callee::DestroyArray(id),
            _ => return None,
        };
        Some(callee.with(vec![self.value(ty, depth)]))
    }

    pub(super) fn global_scalar(&self, ty: Type) -> Option<Value> {
        self.global(ty, |shape| shape == Shape::Scalar)
            .map(|id| Value::Read(Lvalue::Global(id, vec![])))
    }

    fn leaf(&mut self, ty: Type) -> Value {
        match (self.rng.number(0..=9), ty) {
            (0..=3, Type::Integer) => Value::Number(self.rng.number(0..=20)),
            (0..=3, Type::Boolean) => Value::Boolean(self.rng.percent(50)),
            (0..=7, _) if let Some(local) = self.local(ty) => Value::local(local),
            // Only the `thistype` of a module has no global.
            _ => self.global_scalar(ty).unwrap_or(Value::Number(0).cast(Type::Integer, ty)),
        }
    }

    fn computed(&mut self, ty: Type, depth: usize) -> Option<Value> {
        match ty {
            Type::Integer => self.number(depth),
            Type::Boolean => self.condition(depth),
            Type::Instance(id) if self.rng.percent(40) => {
                let child = Type::Instance(self.rng.choose(self.program.concrete_types(id))?);
                Some(self.value(child, depth).cast(child, ty))
            }
            _ if self.may_call => self.creation(ty, depth),
            _ => None,
        }
    }

    fn number(&mut self, depth: usize) -> Option<Value> {
        match self.rng.number(0..=9) {
            0..=2 => {
                let operator =
                    self.rng.pick(&[Operator::Add, Operator::Subtract, Operator::Multiply]);
                Some(
                    self.value(Type::Integer, depth)
                        .binary(operator, self.value(Type::Integer, depth)),
                )
            }
            3..=5 => {
                let ty = self.rng.choose(named_types(self.program))?;
                (!matches!(ty, Type::Function(_)))
                    .then(|| self.value(ty, depth).cast(ty, Type::Integer))
            }
            6 if self.may_call => {
                Some(self.value(Type::Boolean, depth + 1).cast(Type::Boolean, Type::Integer))
            }
            7 | 8 if self.may_call => Some(Value::Show(self.value(Type::Integer, depth).into())),
            9 => {
                let has_size = |shape| matches!(shape, Shape::Sized(_) | Shape::Grid { .. });
                self.global(Type::Integer, has_size).map(Value::Size)
            }
            _ => None,
        }
    }

    fn condition(&mut self, depth: usize) -> Option<Value> {
        let rng = self.rng;
        let operator =
            rng.pick(&[Operator::Less, Operator::Greater, Operator::Equal, Operator::Unequal]);
        match rng.number(0..=9) {
            0 | 1 => Some(
                self.value(Type::Integer, depth).binary(operator, self.value(Type::Integer, depth)),
            ),
            2 => Some(Value::Not(self.value(Type::Boolean, depth).into())),
            3 => {
                let operator = rng.pick(&[Operator::And, Operator::Or]);
                Some(
                    self.value(Type::Boolean, depth)
                        .binary(operator, self.value(Type::Boolean, depth)),
                )
            }
            4 => {
                let static_type = self.any_struct(|it| self.program.has_children(it))?;
                let tag = rng.choose(self.program.concrete_types(static_type))?;
                let instance = self.value(Type::Instance(static_type), depth).into();
                Some(Value::HasTag { instance, static_type, tag })
            }
            5 => self.exists(depth),
            _ => self.instance_comparison(operator, depth),
        }
    }

    fn exists(&mut self, depth: usize) -> Option<Value> {
        let program = self.program;
        let host = self.any_struct(|it| program.structs[it].kind == StructKind::Interface)?;
        let is_method = |id: &&usize| matches!(program.members[**id].kind, MemberKind::Method(_));
        let id = *self.rng.choose(program.structs[host].members.iter().filter(is_method))?;
        Some(Value::Exists(
            self.value(Type::Instance(host), depth).into(),
            HostedMember { host, id },
        ))
    }

    /// `==` is not inherited, so on a struct without it, it compares indexes.
    fn instance_comparison(&mut self, operator: Operator, depth: usize) -> Option<Value> {
        let is_order = matches!(operator, Operator::Less | Operator::Greater);
        let id = self.any_struct(|it| !is_order || self.program.structs[it].less.is_some())?;
        let is_overloaded = is_order || self.program.structs[id].equal.is_some();
        if is_overloaded && !self.may_call {
            return None;
        }
        let [left, right] = [(); 2].map(|()| Box::new(self.value(Type::Instance(id), depth)));
        Some(match is_overloaded {
            true => Value::Overloaded(id, left, operator, right),
            false => Value::Binary(left, operator, right),
        })
    }

    fn any_struct(&self, is_suitable: impl Fn(StructId) -> bool) -> Option<StructId> {
        let structs = &self.program.structs;
        self.rng.choose(
            (0..structs.len())
                .filter(|it| structs[*it].kind != StructKind::Module && is_suitable(*it)),
        )
    }

    fn function(&self, interface: FunctionInterfaceId) -> Option<Value> {
        let program = self.program;
        let methods = program.members.iter().filter_map(|it| match it.kind {
            MemberKind::Method(id) if it.is_static && it.access == Access::Public => {
                (program.structs[it.owner].kind != StructKind::Module).then_some(id)
            }
            _ => None,
        });
        let signature = &program.function_interfaces[interface].signature;
        let targets = program.functions.iter().copied().chain(methods);
        let target =
            self.rng.choose(targets.filter(|it| program.routines[*it].signature == *signature));
        target.map(|it| Value::Function(interface, it))
    }
}
