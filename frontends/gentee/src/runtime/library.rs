//! The functions, conversions and macros of the virtual machine and the standard library.
//!
//! The library's own source works on raw memory, so it is never run, even where it is read.

use super::value::{Life, Pointer, Value};
use super::{Result, Vm, describe, format, numbers, objects, strings};
use crate::types::{DOUBLE, STR, Shape, TypeId, UINT};

pub(super) const SPLIT_EMPTY: usize = 1;
pub(super) const SPLIT_NOSYS: usize = 2;

/// For when the library's source is not at hand.
pub(super) fn constant(name: &str) -> Option<Value> {
    match name {
        "SPLIT_EMPTY" => Some(Value::uint(SPLIT_EMPTY)),
        "SPLIT_NOSYS" => Some(Value::uint(SPLIT_NOSYS)),
        _ => None,
    }
}

/// The arguments as `uint`s, if each can be one.
pub(super) fn counts(arguments: &[Value]) -> Option<Vec<usize>> {
    let count = |value: &Value| match *value {
        Value::Integer(kind, bits) if kind.is_word() => Some(bits as u32 as usize),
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
        ("new", [Type(kind)] | [Type(kind), Integer(_, 0)]) => new(vm, (*kind).into(), None)?,
        ("new", [Type(kind), Type(item), count]) => {
            new(vm, Shape { kind: *kind, item: Some(*item) }, Some(count))?
        }
        ("new", [Type(kind), Integer(_, 0), count]) => new(vm, (*kind).into(), Some(count))?,
        ("destroy", [address]) => destroy(vm, address).map(|()| Value::Nothing)?,
        ("type_isinherit", [Type(kind), Type(ancestor)]) => {
            Value::truth(vm.runtime.catalog.types.inherits(*kind, *ancestor))
        }
        ("abs", &[Integer(kind, bits)]) if kind.is_word() => {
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
        ("hex2strl", &[Integer(kind, bits)]) if kind.is_word() => {
            strings::new(STR, format!("{:x}", bits as u32).into_bytes())
        }
        ("hex2stru", &[Integer(kind, bits)]) if kind.is_word() => {
            strings::new(STR, format!("{:X}", bits as u32).into_bytes())
        }
        ("pow", &[Real(DOUBLE, base), Real(DOUBLE, power)]) => Real(DOUBLE, base.powf(power)),
        (_, &[Real(DOUBLE, number)]) => return Ok(of_real(name).map(|it| Real(DOUBLE, it(number)))),
        _ => return Ok(None),
    }))
}

/// Says why [`function`] gave nothing.
pub(super) fn missing(vm: &Vm, name: &str, arguments: &[Value]) -> Result {
    let kinds = describe::kinds(vm, arguments);
    match name {
        _ if matches!(name, "print" | "pow") || of_real(name).is_some() => {
            vm.error(format!("there is no `{name}` that takes {kinds}"))
        }
        "conrequest" | "conyesno" | "scan" => {
            vm.unsupported(format_args!("`{name}`, which reads the keyboard"))
        }
        _ => vm.unsupported(format_args!("the function `{name}` with {kinds}")),
    }
}

pub(super) fn conversion(vm: &mut Vm, value: &Value, kind: TypeId) -> Result<Option<Value>> {
    Ok(match kind {
        STR => format::number(value).map(|it| strings::new(STR, it.into_bytes())),
        _ if !kind.is_number() => None,
        _ if strings::is_text(vm, value) => format::parse(&strings::bytes(vm, value)?, kind),
        _ => numbers::convert(value, kind),
    })
}

pub(super) fn size_of_type(vm: &Vm, value: &Value) -> Result {
    let kind = if let Value::Type(kind) = value { Some(*kind) } else { value.kind() };
    match kind.and_then(TypeId::size) {
        Some(size) => Ok(Value::uint(size)),
        None => vm.unsupported("`sizeof` of anything but a number"),
    }
}

/// A run has no keyboard. Enter ends a wait, and Esc is the usual way out of a menu.
fn key(vm: &mut Vm) -> Value {
    const ENTER: usize = 13;
    const ESCAPE: usize = 27;
    vm.runtime.keys += 1;
    Value::uint(if vm.runtime.keys == 1 { ENTER } else { ESCAPE })
}

fn empty_line(vm: &Vm, line: &Value) -> Result {
    objects::live(vm, line)?.contents.borrow_mut().bytes.clear();
    Ok(line.clone())
}

fn of_real(name: &str) -> Option<fn(f64) -> f64> {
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

fn new(vm: &mut Vm, shape: Shape, count: Option<&Value>) -> Result {
    let made = objects::make_kept(vm, shape)?;
    let Value::Object(_, Some(object)) = &made else { return vm.unsupported("`new` of a number") };
    object.life.set(Life::Free);
    if let Some(count) = count.filter(|it| it.is_true()) {
        objects::set_dimensions(vm, &made, std::slice::from_ref(count))?;
    }
    Ok(made.untyped())
}

fn destroy(vm: &mut Vm, address: &Value) -> Result<()> {
    match address.clone().untyped() {
        Value::Address(Pointer::Object(object)) if object.life.get() == Life::Free => {
            objects::destroy(vm, &Value::of(object))
        }
        Value::Address(Pointer::Object(object)) if object.life.get() != Life::Owned => {
            vm.error("this object has already been destroyed")
        }
        _ => vm.error("`destroy` needs the address of an object that `new` made"),
    }
}
