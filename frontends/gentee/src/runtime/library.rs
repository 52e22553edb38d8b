//! The functions, conversions and macros of the virtual machine and the standard library.
//!
//! The library's own source works on raw memory, so it is never run, even where it is read.

use super::value::{ObjectState, Pointer, Value};
use super::{Result, Vm, describe, format, numbers, objects, strings};
use crate::lower::types::{DOUBLE, FullType, STR, TypeId, UINT};

pub(super) const SPLIT_EMPTY: usize = 1;
pub(super) const SPLIT_NOSYS: usize = 2;

/// The library's macros, for when its source is not available.
pub(super) fn constant(name: &str) -> Option<Value> {
    match name {
        "SPLIT_EMPTY" => Some(Value::uint(SPLIT_EMPTY)),
        "SPLIT_NOSYS" => Some(Value::uint(SPLIT_NOSYS)),
        _ => None,
    }
}

/// The arguments as `uint`s, if all are integers of at most 32 bits.
pub(super) fn unsigned_arguments(arguments: &[Value]) -> Option<Vec<usize>> {
    let count = |value: &Value| match *value {
        Value::Integer(ty, bits) if ty.is_word() => Some(bits as u32 as usize),
        _ => None,
    };
    arguments.iter().map(count).collect()
}

/// `None` if there is no such function for these arguments.
pub(super) fn function(vm: &mut Vm, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    use Value::{Integer, Real, Type};
    Ok(Some(match (name, arguments) {
        ("print", [text]) if strings::is_text(vm, text) => {
            strings::print(vm, text).map(|()| Value::Nothing)?
        }
        ("getch", []) => key(vm),
        ("congetch", [prompt]) if strings::is_text(vm, prompt) => {
            strings::print(vm, prompt).map(|()| key(vm))?
        }
        ("conread", [line]) if strings::is_text(vm, line) => empty_line(vm, line)?,
        ("congetstr", [prompt, line]) if arguments.iter().all(|it| strings::is_text(vm, it)) => {
            strings::print(vm, prompt).and_then(|()| empty_line(vm, line))?
        }
        ("new", [Type(ty)] | [Type(ty), Integer(_, 0)]) => new(vm, (*ty).into(), None)?,
        ("new", [Type(ty), Type(item), count]) => {
            new(vm, FullType { ty: *ty, item: Some(*item) }, Some(count))?
        }
        ("new", [Type(ty), Integer(_, 0), count]) => new(vm, (*ty).into(), Some(count))?,
        ("destroy", [address]) => destroy(vm, address).map(|()| Value::Nothing)?,
        ("type_isinherit", [Type(ty), Type(ancestor)]) => {
            Value::from_bool(vm.runtime.catalog.types.inherits(*ty, *ancestor))
        }
        ("abs", &[Integer(ty, bits)]) if ty.is_word() => {
            numbers::integer(UINT, (bits as i32).unsigned_abs().into())
        }
        // The library returns a `uint` even for two `int`s.
        ("min" | "max", &[Integer(first, left), Integer(second, right)])
            if first.is_word() && second.is_word() =>
        {
            let is_signed = first.is_signed() || second.is_signed();
            let read = |it: i64| if is_signed { (it as i32).into() } else { it };
            let (left, right): (i64, i64) = (read(left), read(right));
            numbers::integer(UINT, if name == "min" { left.min(right) } else { left.max(right) })
        }
        ("hex2strl", &[Integer(ty, bits)]) if ty.is_word() => {
            strings::new(STR, format!("{:x}", bits as u32).into_bytes())
        }
        ("hex2stru", &[Integer(ty, bits)]) if ty.is_word() => {
            strings::new(STR, format!("{:X}", bits as u32).into_bytes())
        }
        ("pow", &[Real(DOUBLE, base), Real(DOUBLE, power)]) => Real(DOUBLE, base.powf(power)),
        (_, &[Real(DOUBLE, number)]) => {
            return Ok(math_function(name).map(|it| Real(DOUBLE, it(number))));
        }
        _ => return Ok(None),
    }))
}

/// Reports the error for a call that [`function`] does not implement.
pub(super) fn missing(vm: &Vm, name: &str, arguments: &[Value]) -> Result {
    let operand_types = describe::type_names(vm, arguments);
    match name {
        _ if matches!(name, "print" | "pow") || math_function(name).is_some() => {
            vm.error(format!("there is no `{name}` that takes {operand_types}"))
        }
        "conrequest" | "conyesno" | "scan" => {
            vm.unsupported(format_args!("`{name}`, which reads the keyboard"))
        }
        _ => vm.unsupported(format_args!("the function `{name}` with {operand_types}")),
    }
}

pub(super) fn conversion(vm: &mut Vm, value: &Value, ty: TypeId) -> Result<Option<Value>> {
    Ok(match ty {
        STR => format::number(value).map(|it| strings::new(STR, it.into_bytes())),
        _ if !ty.is_number() => None,
        _ if strings::is_text(vm, value) => format::parse(&strings::bytes(vm, value)?, ty),
        _ => numbers::convert(value, ty),
    })
}

pub(super) fn size_of_type(vm: &Vm, value: &Value) -> Result {
    let ty = if let Value::Type(ty) = value { Some(*ty) } else { value.ty() };
    match ty.and_then(TypeId::size) {
        Some(size) => Ok(Value::uint(size)),
        None => vm.unsupported("`sizeof` of anything but a number"),
    }
}

/// Simulates a key press. Enter ends a wait, and Esc is the usual way out of a menu.
fn key(vm: &mut Vm) -> Value {
    const ENTER: usize = 13;
    const ESCAPE: usize = 27;
    vm.runtime.keys_read += 1;
    Value::uint(if vm.runtime.keys_read == 1 { ENTER } else { ESCAPE })
}

fn empty_line(vm: &Vm, line: &Value) -> Result {
    objects::live_object(vm, line)?.contents.borrow_mut().bytes.clear();
    Ok(line.clone())
}

fn math_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "fabs" => f64::abs,
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "log" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        _ => return None,
    })
}

fn new(vm: &mut Vm, full_type: FullType, count: Option<&Value>) -> Result {
    let created = objects::create_counted(vm, full_type)?;
    let Value::Object(_, Some(object)) = &created else {
        return vm.unsupported("`new` of a number");
    };
    object.state.set(ObjectState::Heap);
    if let Some(count) = count.filter(|it| it.is_true()) {
        objects::set_dimensions(vm, &created, std::slice::from_ref(count))?;
    }
    Ok(created.untyped())
}

fn destroy(vm: &mut Vm, address: &Value) -> Result<()> {
    match address.clone().untyped() {
        Value::Address(Pointer::Object(object)) if object.state.get() == ObjectState::Heap => {
            objects::destroy(vm, &Value::from_object(object))
        }
        Value::Address(Pointer::Object(object)) if object.state.get() != ObjectState::Owned => {
            vm.error("this object has already been destroyed")
        }
        _ => vm.error("`destroy` needs the address of an object created by `new`"),
    }
}
