//! Evaluates operators: numeric ones, the program's overloads, and those on strings and addresses.

use super::value::Value;
use super::{Result, Vm, arrays, calls, describe, numbers, strings};
use crate::lower::types::UINT;
use crate::syntax::Operator;
use crate::typing::Namespace;

pub(super) fn prefix(vm: &mut Vm, symbol: char, operand: &Value) -> Result {
    let (name, operands) = (symbol.to_string(), std::slice::from_ref(operand));
    if let Some(result) = numbers::prefix(symbol, operand) {
        return Ok(result);
    } else if let Some(result) = call_overload(vm, &name, operands)? {
        return Ok(result);
    }
    let result = match symbol {
        '!' => Some(Value::from_bool(!operand.is_true())),
        '*' => arrays::length(vm, operand)?.map(Value::uint),
        _ => None,
    };
    result.map_or_else(|| undefined(vm, &name, operands), Ok)
}

pub(super) fn infix(vm: &mut Vm, operator: Operator, left: &Value, right: &Value) -> Result {
    if let Some(result) = numbers::infix(vm, operator, left, right)? {
        return Ok(result);
    }
    let operands = [left.clone(), right.clone()];
    if let Some(result) = call_overload(vm, operator.into(), &operands)? {
        return Ok(result);
    } else if let Some(result) = strings::infix(vm, operator, left, right)? {
        return Ok(result);
    }
    // Two objects are never compared by address.
    let has_uint = operands.iter().any(|it| it.ty() == Some(UINT));
    let is_equal = match (left.clone().untyped(), right.clone().untyped()) {
        _ if operator != Operator::Equal || !has_uint => None,
        (Value::Address(left), Value::Address(right)) => Some(left == right),
        (Value::Type(left), Value::Type(right)) => Some(left == right),
        (Value::Function(left), Value::Function(right)) => Some(left == right),
        (Value::Integer(_, 0), other) | (other, Value::Integer(_, 0)) => {
            other.ty().map(|_| !other.is_true())
        }
        _ => None,
    };
    is_equal
        .map_or_else(|| undefined(vm, operator.into(), &operands), |it| Ok(Value::from_bool(it)))
}

/// Applies a compound assignment. Returns the new number, or the object that was changed.
pub(super) fn compound(vm: &mut Vm, operator: Operator, left: &Value, right: &Value) -> Result {
    if let Some(result) = numbers::infix(vm, operator, left, right)? {
        return Ok(result);
    }
    let (name, operands) = (format!("{}=", <&str>::from(operator)), [left.clone(), right.clone()]);
    let is_handled = matches!(left, Value::Object(..))
        && (call_overload(vm, &name, &operands)?.is_some()
            || operator == Operator::Add
                && (strings::append(vm, left, right)? || arrays::append(vm, left, right)?));
    if is_handled { Ok(left.clone()) } else { undefined(vm, &name, &operands) }
}

pub(super) fn step(vm: &mut Vm, operator: Operator, operand: &Value) -> Result {
    let one = operand.ty().filter(|it| it.is_number());
    if let Some(one) = one.and_then(|it| numbers::convert(&Value::uint(1), it)) {
        return compound(vm, operator, operand, &one);
    }
    let (name, operands) = (<&str>::from(operator).repeat(2), std::slice::from_ref(operand));
    match call_overload(vm, &name, operands)? {
        Some(_) => Ok(operand.clone()),
        None => undefined(vm, &name, operands),
    }
}

/// `=` on an object, which copies into it.
pub(super) fn copy(vm: &mut Vm, target: &Value, source: &Value) -> Result<()> {
    let operands = [target.clone(), source.clone()];
    let is_handled = target.is_same_object(source)
        || call_overload(vm, "=", &operands)?.is_some()
        || strings::copy(vm, target, source)?
        || arrays::copy(vm, target, source)?;
    if is_handled { Ok(()) } else { undefined(vm, "=", &operands) }
}

/// Calls the program's own operator, if it has one for these operands.
pub(super) fn call_overload(vm: &mut Vm, name: &str, operands: &[Value]) -> Result<Option<Value>> {
    calls::overload(vm, Namespace::Operator, name, operands)
}

fn undefined<T>(vm: &Vm, name: &str, operands: &[Value]) -> Result<T> {
    let operand_types = describe::type_names(vm, operands);
    let is_number = |it: &Value| it.ty().is_some_and(|it| it.is_number());
    if operands.iter().any(Value::is_opaque) {
        vm.unsupported(format_args!("`{name}` on an address"))
    } else if operands.iter().all(is_number)
        && operands[0].ty() != operands[operands.len() - 1].ty()
    {
        vm.error(format!(
            "there is no operator `{name}` for {operand_types}: convert one to the type of the other"
        ))
    } else {
        vm.error(format!("there is no operator `{name}` for {operand_types}"))
    }
}
