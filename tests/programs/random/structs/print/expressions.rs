//! Prints values, lvalues and calls.

use super::Printer;
use crate::random::structs::code::{Call, Callee, Lvalue, Operator, Receiver, Value};
use crate::random::structs::layout::Item;
use crate::random::structs::model::{
    Dispatch, HostedMember, RoutineId, StructId, StructKind, Type,
};

pub(super) fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Less => "<",
        Operator::Greater => ">",
        Operator::Equal => "==",
        Operator::Unequal => "!=",
        Operator::And => "and",
        Operator::Or => "or",
    }
}

impl Printer<'_> {
    pub(super) fn value(&self, value: &Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::Boolean(truth) => truth.to_string(),
            Value::Read(lvalue) | Value::Delegate(lvalue) => self.lvalue(lvalue),
            Value::PostIncrement(local) => format!("{}++", self.locals[*local].name),
            Value::Show(value) => format!("Show({})", self.value(value)),
            Value::Modulo(value, divisor) => {
                format!("ModuloInteger({}, {divisor})", self.value(value))
            }
            Value::Binary(left, operator, right) | Value::Overloaded(_, left, operator, right) => {
                let symbol = match operator {
                    Operator::And if self.writes_cjass() => "&&",
                    Operator::Or if self.writes_cjass() => "||",
                    _ => symbol(*operator),
                };
                format!("{} {symbol} {}", self.operand(left), self.operand(right))
            }
            Value::Not(value) => {
                format!("{}{}", if self.writes_cjass() { "!" } else { "not " }, self.operand(value))
            }
            Value::Cast { from, to, value } => self.cast(*from, *to, &self.value(value)),
            Value::Call(call) => self.call_value(call),
            Value::Function(interface, routine) => match self.program.routines[*routine].owner {
                Some(owner) => {
                    format!("{}.{}", self.struct_name(owner), self.program.routines[*routine].name)
                }
                None if self.can_be_a_lambda(*routine) && self.rng.percent(30) => {
                    self.lambda(*routine)
                }
                None => {
                    let interface = self.type_name(Type::Function(*interface));
                    format!("{interface}.{}", self.name(Item::Function(*routine)))
                }
            },
            Value::HasTag { instance, tag, .. } => {
                format!("{}.getType() == {}.typeid", self.typed(instance), self.struct_name(*tag))
            }
            Value::Exists(instance, method) => {
                format!("{}.{}.exists", self.typed(instance), self.program.members[method.id].name)
            }
            Value::Size(global) => format!("{}.size", self.name(Item::Global(*global))),
        }
    }

    pub(super) fn lvalue(&self, lvalue: &Lvalue) -> String {
        let (base, indexes) = match lvalue {
            Lvalue::Local(local) => return self.locals[*local].name.clone(),
            Lvalue::Global(id, indexes) => (self.name(Item::Global(*id)), &indexes[..]),
            Lvalue::Element { array, index, .. } => {
                (self.typed(array), std::slice::from_ref(&**index))
            }
            Lvalue::Member(receiver, member, indexes) => {
                (self.member(receiver, *member), &indexes[..])
            }
        };
        indexes.iter().fold(base, |text, it| format!("{text}[{}]", self.value(it)))
    }

    /// Where the result is not needed, `execute` can replace `evaluate`.
    pub(super) fn call_statement(&self, call: &Call) -> String {
        self.call(call, self.rng.pick(&["evaluate", "execute"]))
    }

    fn call_value(&self, call: &Call) -> String {
        let text = self.call(call, "evaluate");
        let result = match &call.callee {
            Callee::Function(id) => self.program.routines[*id].signature.result,
            Callee::Indirect(id, _) => self.program.function_interfaces[*id].signature.result,
            _ => None,
        };
        match result {
            // JassHelper forgets the type of the result of `evaluate`.
            Some(ty) if !self.is_mixed() && !matches!(ty, Type::Integer | Type::Boolean) => {
                format!("{}({text})", self.type_name(ty))
            }
            _ => text,
        }
    }

    fn call(&self, call: &Call, call_method: &str) -> String {
        let (program, rng) = (self.program, self.rng);
        let mut arguments = &call.arguments[..];
        let mut instance = || arguments.split_off_first().expect("the instance is an argument");
        let callee = match &call.callee {
            Callee::Function(id) if self.can_call_directly(*id) && rng.percent(80) => {
                self.name(Item::Function(*id))
            }
            Callee::Function(id) => format!("{}.{call_method}", self.name(Item::Function(*id))),
            Callee::Indirect(_, function) => format!("{}.{call_method}", self.typed(function)),
            Callee::Method(receiver, member) => {
                let is_direct = program.members[member.id].dispatch == Dispatch::Direct;
                let method = self.member(receiver, *member);
                if is_direct && rng.percent(20) {
                    format!("{method}.{call_method}")
                } else {
                    method
                }
            }
            Callee::Super(member) => {
                instance();
                format!("super.{}", program.members[member.id].name)
            }
            Callee::Create(id) => {
                self.access(&Receiver { static_type: *id, instance: None }, "create")
            }
            Callee::Allocate(id) => {
                self.access(&Receiver { static_type: *id, instance: None }, "allocate")
            }
            Callee::CreateByTypeId(id) => {
                let interface = self.struct_name(program.root(*id));
                return format!("{interface}.create({}.typeid)", self.struct_name(*id));
            }
            Callee::Destroy(id) => {
                self.access(&Receiver::instance(*id, instance().clone()), "destroy")
            }
            Callee::Deallocate(id) => {
                self.access(&Receiver::instance(*id, instance().clone()), "deallocate")
            }
            Callee::CreateArray(id) => {
                format!("{}.create", self.type_name(Type::DynamicArray(*id)))
            }
            Callee::DestroyArray(_) => format!("{}.destroy", self.typed(instance())),
        };
        format!(
            "{callee}({})",
            Vec::from_iter(arguments.iter().map(|it| self.value(it))).join(", ")
        )
    }

    /// A lambda without parameters is `code`, which no function interface takes.
    fn can_be_a_lambda(&self, function: RoutineId) -> bool {
        self.is_mixed() && !self.program.routines[function].signature.parameters.is_empty()
    }

    /// Prints a lambda that forwards its arguments to the function.
    fn lambda(&self, function: RoutineId) -> String {
        let routine = &self.program.routines[function];
        let parameters = &routine.locals[..routine.signature.parameters.len()];
        let arguments = Vec::from_iter(parameters.iter().map(|it| it.name.as_str())).join(", ");
        let word = if routine.signature.result.is_some() { "return" } else { "call" };
        format!(
            "lambda {}({}) {{ {word} {}.evaluate({arguments}) }}",
            self.result(routine.signature.result),
            self.parameters(parameters),
            self.name(Item::Function(function))
        )
    }

    /// A module's code is expanded wherever it is implemented, so it may come before any function.
    fn can_call_directly(&self, function: RoutineId) -> bool {
        let is_module = |id: StructId| self.program.structs[id].kind == StructKind::Module;
        !self.owner().is_some_and(is_module)
            && self
                .item
                .is_some_and(|it| self.program.layout.is_above(Item::Function(function), it))
    }

    fn member(&self, receiver: &Receiver, member: HostedMember) -> String {
        if let Some(Value::Delegate(Lvalue::Member(outer, ..))) = receiver.instance.as_deref() {
            return self.member(outer, member);
        }
        let declared = &self.program.members[member.id];
        // JassHelper cannot assign back to a `this` that is left out.
        let needs_receiver = !self.is_mixed() && self.program.assigns_back(member);
        match declared.is_index() {
            true => self.receiver(receiver),
            false if needs_receiver => format!("{}.{}", self.receiver(receiver), declared.name),
            false => self.access(receiver, &declared.name),
        }
    }

    /// Inside a struct, `this.x` and `thistype.x` may also be `.x`, or `x` if no local hides it.
    fn access(&self, receiver: &Receiver, name: &str) -> String {
        let is_implicit = self.owner() == Some(receiver.static_type)
            && match receiver.instance.as_deref() {
                Some(Value::Read(Lvalue::Local(local))) => self.locals[*local].name == "this",
                instance => instance.is_none(),
            };
        match self.rng.number(0..=2) {
            0 if is_implicit && self.locals.iter().all(|it| it.name != name) => name.into(),
            0 | 1 if is_implicit => format!(".{name}"),
            _ => format!("{}.{name}", self.receiver(receiver)),
        }
    }

    fn receiver(&self, receiver: &Receiver) -> String {
        match &receiver.instance {
            Some(instance) => self.typed(instance),
            None => self.struct_name(receiver.static_type),
        }
    }

    /// Prints a value before a dot or a bracket, where a function name needs a cast.
    fn typed(&self, value: &Value) -> String {
        match value {
            Value::Function(interface, _) => {
                format!("{}({})", self.type_name(Type::Function(*interface)), self.value(value))
            }
            _ => self.value(value),
        }
    }

    fn cast(&self, from: Type, to: Type, value: &str) -> String {
        let is_indexed = |id: StructId| {
            self.program.structs[id].kind == StructKind::ExtendsArray
                && self.program.find_member(id, "[]").is_none()
        };
        match to {
            _ if from == Type::Boolean => format!("Bit({value})"),
            Type::Instance(id) if is_indexed(id) && self.rng.percent(50) => {
                format!("{}[{value}]", self.struct_name(id))
            }
            _ => format!("{}({value})", self.type_name(to)),
        }
    }

    fn operand(&self, value: &Value) -> String {
        match value {
            Value::Binary(..) | Value::Overloaded(..) | Value::Not(_) | Value::HasTag { .. } => {
                format!("({})", self.value(value))
            }
            _ => self.value(value),
        }
    }
}
