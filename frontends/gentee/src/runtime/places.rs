//! What can be read, assigned and pointed to: variables, fields, properties, items and casts.

use purview_core::program::{DeclarationId, DeclarationKind, NodeId, NodeKind, Operation, UseId};
use purview_core::resolve::Resolution;

use super::catalog::Instruction;
use super::pointers::{address_at, cast, fit, load, load_as, reinterpret, save};
use super::value::{Pointer, Value};
use super::{Result, Vm, arrays, calls, describe, objects, operators, strings};
use crate::types::{STR, TypeId, UINT};
use crate::typing::Family;

enum Place<'a> {
    /// With the type that it is read as, if that is not its own.
    At(Pointer, Option<TypeId>),
    Property(UseId, &'a str, Value),
    /// Only an object among these can be assigned to.
    Value(Value),
}

pub(super) fn read(vm: &mut Vm, instruction: &Instruction, operands: &[Value]) -> Result {
    match locate(vm, instruction, operands)? {
        Place::At(pointer, kind) => load_as(vm, &pointer, kind),
        Place::Value(value) => Ok(value),
        Place::Property(id, name, owner) => property(vm, id, name, &[owner]),
    }
}

pub(super) fn write(
    vm: &mut Vm,
    instruction: &Instruction,
    operands: &[Value],
    new: Value,
) -> Result {
    match locate(vm, instruction, operands)? {
        Place::At(pointer, kind) => {
            // A variable may have no value yet.
            if !matches!(pointer, Pointer::Variable(_)) || load(vm, &pointer).is_ok() {
                load_as(vm, &pointer, kind)?;
            }
            save(vm, &pointer, new)
        }
        Place::Property(id, name, owner) => {
            property(vm, id, name, &[owner, new.clone()]).map(|_| new)
        }
        Place::Value(object @ Value::Object(..)) => {
            operators::copy(vm, &object, &new).map(|()| object)
        }
        Place::Value(_) => vm.error("this cannot be assigned to"),
    }
}

/// `&` before `node`.
pub(super) fn address(vm: &mut Vm, node: NodeId) -> Result {
    let place = match vm.tree.kind(node) {
        NodeKind::Use(id) if !is_function(vm, id) => {
            Place::At(Pointer::Variable(vm.variable(id)?), None)
        }
        NodeKind::Operation(Operation::Intrinsic(code))
            if vm.runtime.catalog.instruction(code).is_place() =>
        {
            let operands = vm.values(vm.tree.children(node))?;
            vm.at = vm.tree.span(node);
            locate(vm, vm.runtime.catalog.instruction(code), &operands)?
        }
        _ => Place::Value(vm.value(node)?),
    };
    let value = match place {
        Place::At(pointer, _) => return address_at(vm, pointer),
        Place::Property(id, name, owner) => property(vm, id, name, &[owner])?,
        Place::Value(value) => value,
    };
    match value {
        Value::Object(..) | Value::Function(_) | Value::BuiltIn(_) => Ok(value.untyped()),
        _ => vm.error("only a variable, a field, an item, an object or a function has an address"),
    }
}

/// What a variable holds after an assignment. Under another policy it may have no type.
pub(super) fn store(
    vm: &mut Vm,
    declaration: Option<DeclarationId>,
    old: Option<Value>,
    new: Value,
) -> Result {
    let declared = declaration.and_then(|it| vm.runtime.catalog.variables.get(&it));
    let mut kind = declared.map(|it| it.kind);
    let is_loop_variable =
        declaration.is_some_and(|it| vm.runtime.catalog.loop_variables.contains(&it));
    if is_loop_variable && !matches!(new, Value::Binding(_)) {
        kind = old.as_ref().and_then(Value::kind).filter(|it| it.is_number()).or(Some(UINT));
    }
    let owns_object = kind.is_some_and(|it| !it.is_number());
    match (old, new) {
        (_, Value::Binding(_)) if owns_object => {
            vm.error("only a variable of a number type can stand for another object")
        }
        (old, Value::Binding(bound)) => match (*bound, kind) {
            // A variable that another policy has made has no type to return to.
            (Value::Type(kind), None) if !is_loop_variable && !kind.is_number() => {
                cast(vm, old.unwrap_or(Value::uint(0)), kind)
            }
            (Value::Type(_), _) => Ok(old.map_or(Value::uint(0), Value::untyped)),
            (bound, None) if !is_loop_variable => Ok(bound),
            // It holds only the address. The type belongs to each use.
            (bound @ (Value::Integer(..) | Value::Real(..)), Some(kind)) => fit(vm, &bound, kind),
            (bound, _) => Ok(bound.untyped()),
        },
        (Some(old @ Value::Object(..)), new) if owns_object => {
            operators::copy(vm, &old, &new).map(|()| old)
        }
        (_, new) => match kind {
            Some(kind) if kind.is_number() => fit(vm, &new, kind),
            _ if new.kind() == Some(STR) => {
                let bytes = strings::bytes(vm, &new)?;
                Ok(strings::new(STR, bytes))
            }
            _ => Ok(new),
        },
    }
}

/// What the address that a method such as `index` gave stands for.
pub(super) fn item_at(vm: &mut Vm, address: Value, kind: TypeId) -> Result {
    read(vm, &Instruction::Cast(kind), &[address])
}

fn locate<'a>(vm: &mut Vm, instruction: &'a Instruction, operands: &[Value]) -> Result<Place<'a>> {
    Ok(match (instruction, operands) {
        (Instruction::Member(id, name), [owner]) => match field(vm, *id, name, owner) {
            Some(at) => Place::At(Pointer::Field(objects::live(vm, owner)?, at), None),
            None => Place::Property(*id, name, owner.clone()),
        },
        (Instruction::Variable(id), [value]) => match (vm.runtime.findings.lent.get(id), value) {
            (Some(Some(kind)), _) => Place::Value(cast(vm, value.clone(), *kind)?),
            (Some(None), Value::Address(Pointer::Object(object))) => {
                Place::Value(Value::of(object.clone()))
            }
            _ if is_function(vm, *id) => Place::Value(value.clone()),
            _ => Place::At(Pointer::Variable(vm.variable(*id)?), None),
        },
        (Instruction::Index, [owner, indices @ ..]) => {
            match calls::overload(vm, Family::Method, "index", operands)? {
                Some(object @ Value::Object(..)) => Place::Value(object),
                Some(address) => locate_cast(vm, address, arrays::item_type(vm, owner))?,
                None => Place::At(arrays::item(vm, owner, indices)?, None),
            }
        }
        (Instruction::Cast(kind), [value]) => locate_cast(vm, value.clone(), *kind)?,
        (Instruction::Itself, [value]) => Place::Value(value.clone()),
        _ => return vm.error("this cannot be assigned to"),
    })
}

fn locate_cast(vm: &Vm, value: Value, kind: TypeId) -> Result<Place<'static>> {
    match value {
        _ if !kind.is_number() => cast(vm, value, kind).map(Place::Value),
        Value::Address(pointer) => Ok(Place::At(pointer, Some(kind))),
        Value::Integer(_, 0) => vm.error("there is nothing at address 0"),
        _ => reinterpret(vm, &value, kind),
    }
}

fn is_function(vm: &Vm, id: UseId) -> bool {
    let kind = vm.resolved.declaration(id).map(|it| vm.graph.program.declarations[it].kind);
    kind == Some(DeclarationKind::Function)
}

/// The position in `owner` of the field that `id` means.
fn field(vm: &Vm, id: UseId, name: &str, owner: &Value) -> Option<usize> {
    let mut fields = vm.runtime.catalog.types.fields(owner.kind()?);
    let found = match vm.resolved.resolution(id) {
        Resolution::Declared(field) => fields.find(|it| it.1.declaration == Some(field)),
        Resolution::External => fields.find(|it| it.1.declaration.is_none() && it.1.name == name),
        _ if vm.graph.policy.general.inherited_members_win => {
            fields.filter(|it| it.1.name == name).last()
        }
        _ => fields.find(|it| it.1.name == name),
    };
    found.map(|it| it.0)
}

fn property(vm: &mut Vm, id: UseId, name: &str, operands: &[Value]) -> Result {
    if let Some(value) = calls::bound(vm, id, name, operands)? {
        return Ok(value);
    }
    let (owner, types) = (describe::kind(vm, &operands[0]), &vm.runtime.catalog.types);
    let root = operands[0].kind().map(|it| types.root(it));
    if root.is_some_and(|it| it.is_built_in() && !it.is_number() || types.get(it).is_foreign) {
        return vm.unsupported(format_args!("the member `{name}` of {owner}"));
    }
    match operands {
        [_, new] => vm.error(format!(
            "{owner} has no field or property `{name}` that takes {}",
            describe::kind(vm, new)
        )),
        _ => vm.error(format!("{owner} has no field or property `{name}` to read")),
    }
}
