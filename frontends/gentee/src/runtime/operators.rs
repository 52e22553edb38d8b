//! Operators: the program's own first, then those of numbers, text and addresses.

use std::cmp::Ordering;

use super::value::Value;
use super::{Result, Vm, arrays, calls, describe, numbers, strings};
use crate::types::UINT;
use crate::typing::Family;

#[derive(Clone, Copy, PartialEq, strum::EnumString, strum::IntoStaticStr)]
pub(crate) enum Operator {
    #[strum(serialize = "+")]
    Add,
    #[strum(serialize = "-")]
    Subtract,
    #[strum(serialize = "*")]
    Multiply,
    #[strum(serialize = "/")]
    Divide,
    #[strum(serialize = "%")]
    Remainder,
    #[strum(serialize = "<<")]
    ShiftLeft,
    #[strum(serialize = ">>")]
    ShiftRight,
    #[strum(serialize = "&")]
    And,
    #[strum(serialize = "|")]
    Or,
    #[strum(serialize = "^")]
    Xor,
    #[strum(serialize = "==")]
    Equal,
    #[strum(serialize = "<")]
    Less,
    #[strum(serialize = ">")]
    Greater,
    #[strum(serialize = "%==")]
    EqualText,
    #[strum(serialize = "%<")]
    LessText,
    #[strum(serialize = "%>")]
    GreaterText,
}

impl Operator {
    /// Also says whether its result is negated, since `!=`, `<=` and `>=` are defined that way.
    pub(crate) fn parse(written: &str) -> Option<(Self, bool)> {
        Some(match written {
            "!=" => (Self::Equal, true),
            "<=" => (Self::Greater, true),
            ">=" => (Self::Less, true),
            "%!=" => (Self::EqualText, true),
            "%<=" => (Self::GreaterText, true),
            "%>=" => (Self::LessText, true),
            _ => (written.parse().ok()?, false),
        })
    }

    /// The order of its operands for which a comparison holds.
    pub(super) fn ordering(self) -> Option<Ordering> {
        match self {
            Self::Equal | Self::EqualText => Some(Ordering::Equal),
            Self::Less | Self::LessText => Some(Ordering::Less),
            Self::Greater | Self::GreaterText => Some(Ordering::Greater),
            _ => None,
        }
    }

    pub(super) fn ignores_case(self) -> bool {
        matches!(self, Self::EqualText | Self::LessText | Self::GreaterText)
    }
}

pub(super) fn prefix(vm: &mut Vm, sign: char, operand: &Value) -> Result {
    let (name, operands) = (sign.to_string(), std::slice::from_ref(operand));
    if let Some(result) = numbers::prefix(sign, operand) {
        return Ok(result);
    } else if let Some(result) = declared(vm, &name, operands)? {
        return Ok(result);
    }
    let result = match sign {
        '!' => Some(Value::truth(!operand.is_true())),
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
    if let Some(result) = declared(vm, operator.into(), &operands)? {
        return Ok(result);
    } else if let Some(result) = strings::infix(vm, operator, left, right)? {
        return Ok(result);
    }
    // Two objects are never compared by address.
    let has_uint = operands.iter().any(|it| it.kind() == Some(UINT));
    let is_equal = match (left.clone().untyped(), right.clone().untyped()) {
        _ if operator != Operator::Equal || !has_uint => None,
        (Value::Address(left), Value::Address(right)) => Some(left == right),
        (Value::Type(left), Value::Type(right)) => Some(left == right),
        (Value::Function(left), Value::Function(right)) => Some(left == right),
        (Value::Integer(_, 0), other) | (other, Value::Integer(_, 0)) => {
            other.kind().map(|_| !other.is_true())
        }
        _ => None,
    };
    is_equal.map_or_else(|| undefined(vm, operator.into(), &operands), |it| Ok(Value::truth(it)))
}

/// Gives the new number, or the object that it has changed.
pub(super) fn compound(vm: &mut Vm, operator: Operator, left: &Value, right: &Value) -> Result {
    if let Some(result) = numbers::infix(vm, operator, left, right)? {
        return Ok(result);
    }
    let (name, operands) = (format!("{}=", <&str>::from(operator)), [left.clone(), right.clone()]);
    let is_done = matches!(left, Value::Object(..))
        && (declared(vm, &name, &operands)?.is_some()
            || operator == Operator::Add
                && (strings::append(vm, left, right)? || arrays::append(vm, left, right)?));
    if is_done { Ok(left.clone()) } else { undefined(vm, &name, &operands) }
}

pub(super) fn step(vm: &mut Vm, operator: Operator, operand: &Value) -> Result {
    let one = operand.kind().filter(|it| it.is_number());
    if let Some(one) = one.and_then(|it| numbers::convert(&Value::uint(1), it)) {
        return compound(vm, operator, operand, &one);
    }
    let (name, operands) = (<&str>::from(operator).repeat(2), std::slice::from_ref(operand));
    match declared(vm, &name, operands)? {
        Some(_) => Ok(operand.clone()),
        None => undefined(vm, &name, operands),
    }
}

/// `=` on an object, which copies into it.
pub(super) fn copy(vm: &mut Vm, target: &Value, source: &Value) -> Result<()> {
    let operands = [target.clone(), source.clone()];
    let is_done = target.is_same_object(source)
        || declared(vm, "=", &operands)?.is_some()
        || strings::copy(vm, target, source)?
        || arrays::copy(vm, target, source)?;
    if is_done { Ok(()) } else { undefined(vm, "=", &operands) }
}

/// Calls the program's own operator, if it has one for these operands.
pub(super) fn declared(vm: &mut Vm, name: &str, operands: &[Value]) -> Result<Option<Value>> {
    calls::overload(vm, Family::Operator, name, operands)
}

fn undefined<T>(vm: &Vm, name: &str, operands: &[Value]) -> Result<T> {
    let kinds = describe::kinds(vm, operands);
    let is_number = |it: &Value| it.kind().is_some_and(|it| it.is_number());
    if operands.iter().any(Value::is_opaque) {
        vm.unsupported(format_args!("`{name}` on an address"))
    } else if operands.iter().all(is_number)
        && operands[0].kind() != operands[operands.len() - 1].kind()
    {
        vm.error(format!("there is no `{name}` for {kinds}: convert one to the type of the other"))
    } else {
        vm.error(format!("there is no `{name}` for {kinds}"))
    }
}
