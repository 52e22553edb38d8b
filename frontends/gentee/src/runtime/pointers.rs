//! Reads and writes through an address, as far as that needs no raw memory.

use super::value::{Pointer, Value};
use super::{Result, Vm, describe, numbers, objects, operators};
use crate::lower::types::{TypeId, UBYTE, UINT};

/// The address of the target of `pointer`. A variable has an address even before it has a value.
pub(super) fn address_at(vm: &mut Vm, pointer: Pointer) -> Result {
    match load(vm, &pointer) {
        Ok(object @ Value::Object(..)) => Ok(object.untyped()),
        Err(error) if !matches!(pointer, Pointer::Variable(_)) => Err(error),
        _ => Ok(Value::Address(pointer)),
    }
}

pub(super) fn load(vm: &mut Vm, pointer: &Pointer) -> Result {
    let (object, value) = match pointer {
        Pointer::Variable(variable) => return vm.read_variable(variable),
        Pointer::Object(object) => (object, Some(Value::from_object(object.clone()))),
        Pointer::Field(object, at) => (object, object.contents.borrow().fields.get(*at).cloned()),
        Pointer::Item(object, at) => (object, object.contents.borrow().items.get(*at).cloned()),
        Pointer::Byte(object, at) => {
            // A string ends in a zero.
            let byte = object.contents.borrow().bytes.get(*at).copied().unwrap_or(0);
            (object, Some(Value::Integer(UBYTE, byte.into())))
        }
    };
    objects::check(vm, object)?;
    value.map_or_else(|| vm.error("this item or field does not exist at this point"), Ok)
}

pub(super) fn load_as(vm: &mut Vm, pointer: &Pointer, ty: Option<TypeId>) -> Result {
    let value = load(vm, pointer)?;
    let Some(ty) = ty else { return Ok(value) };
    let same_size = value.ty().filter(|it| it.size() == ty.size());
    let read = same_size.and_then(|_| numbers::coerce(&value, ty));
    read.map_or_else(|| reinterpret(vm, &value, ty), Ok)
}

pub(super) fn save(vm: &mut Vm, pointer: &Pointer, new: Value) -> Result {
    let (old, is_address) = match pointer {
        Pointer::Variable(variable) => return vm.write_variable(variable, new),
        _ => (load(vm, pointer)?, new.is_opaque()),
    };
    if let Value::Object(..) = old {
        return operators::copy(vm, &old, &new).map(|()| old);
    }
    let new = coerce(vm, &new, old.ty().unwrap_or(UINT))?;
    match (pointer, &new) {
        (Pointer::Field(object, at), _) => object.contents.borrow_mut().fields[*at] = new.clone(),
        (Pointer::Item(object, at), _) => object.contents.borrow_mut().items[*at] = new.clone(),
        (Pointer::Byte(object, at), Value::Integer(_, byte)) => {
            match object.contents.borrow_mut().bytes.get_mut(*at) {
                Some(old) => *old = *byte as u8,
                None => return vm.error("this writes past the end of the text"),
            }
        }
        _ => return vm.error("this cannot be assigned to"),
    }
    if let (true, Pointer::Field(object, _) | Pointer::Item(object, _)) = (is_address, pointer) {
        vm.runtime.track_for_cycles(object);
    }
    Ok(new)
}

/// Evaluates `value->ty` for an object type.
pub(super) fn cast(vm: &Vm, value: Value, ty: TypeId) -> Result {
    let types = &vm.runtime.catalog.types;
    match value.untyped() {
        Value::Integer(_, 0) => Ok(Value::Object(ty, None)),
        Value::Address(Pointer::Object(object)) if types.inherits(object.ty, ty) => {
            Ok(Value::Object(ty, Some(object)))
        }
        other => reinterpret(vm, &other, ty),
    }
}

pub(super) fn coerce(vm: &Vm, value: &Value, ty: TypeId) -> Result {
    if let Some(coerced) = numbers::coerce(value, ty) {
        return Ok(coerced);
    }
    let (wanted, given) = (&vm.runtime.catalog.types.get(ty).name, describe::type_name(vm, value));
    match value.is_opaque() {
        true => vm.unsupported(format_args!("an address in a `{wanted}`")),
        false => vm.error(format!("this has the type `{wanted}`, and cannot hold {given}")),
    }
}

pub(super) fn reinterpret<T>(vm: &Vm, value: &Value, ty: TypeId) -> Result<T> {
    let types = &vm.runtime.catalog.types;
    let (value, name) = (describe::value(types, value), &types.get(ty).name);
    vm.unsupported(format_args!("a cast of {value} to `{name}`, which needs raw memory"))
}
