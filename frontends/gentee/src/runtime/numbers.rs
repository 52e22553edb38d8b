//! Arithmetic, and conversions between the types of numbers.

use std::cmp::Ordering;

use super::operators::Operator;
use super::value::Value;
use super::{Result, Vm};
use crate::types::{BYTE, DOUBLE, FLOAT, INT, LONG, SHORT, TypeId, UBYTE, UINT, ULONG, USHORT};

pub(super) fn integer(kind: TypeId, bits: i64) -> Value {
    let wrapped = match kind {
        INT => (bits as i32).into(),
        UINT => (bits as u32).into(),
        BYTE => (bits as i8).into(),
        UBYTE => (bits as u8).into(),
        SHORT => (bits as i16).into(),
        USHORT => (bits as u16).into(),
        _ => bits,
    };
    Value::Integer(kind, wrapped)
}

pub(super) fn real(kind: TypeId, number: f64) -> Value {
    Value::Real(kind, if kind == FLOAT { (number as f32).into() } else { number })
}

pub(super) fn zero(kind: TypeId) -> Value {
    if matches!(kind, FLOAT | DOUBLE) { Value::Real(kind, 0.0) } else { Value::Integer(kind, 0) }
}

/// As `double( n )` does. `kind` is a type of numbers.
pub(super) fn convert(value: &Value, kind: TypeId) -> Option<Value> {
    Some(match (value, matches!(kind, FLOAT | DOUBLE)) {
        (&Value::Integer(_, bits), false) => integer(kind, bits),
        (&Value::Integer(ULONG, bits), true) => real(kind, bits.cast_unsigned() as f64),
        (&Value::Integer(_, bits), true) => real(kind, bits as f64),
        (&Value::Real(_, number), false) => integer(kind, number as i64),
        (&Value::Real(_, number), true) => real(kind, number),
        _ if value.is_opaque() && matches!(kind, INT | UINT) => value.clone(),
        _ => return None,
    })
}

/// What a place of the type `kind` holds once `value` is put there without a conversion.
pub(super) fn fit(value: &Value, kind: TypeId) -> Option<Value> {
    common_type(value.kind()?, kind).and_then(|_| convert(value, kind))
}

pub(super) fn prefix(sign: char, operand: &Value) -> Option<Value> {
    Some(match (sign, operand) {
        ('+', Value::Integer(..) | Value::Real(..)) => operand.clone(),
        ('-', &Value::Real(kind, number)) => Value::Real(kind, -number),
        ('-', &Value::Integer(kind, bits)) => {
            integer(if kind.is_long() { LONG } else { INT }, bits.wrapping_neg())
        }
        ('~', &Value::Integer(kind, bits)) => integer(unsigned(kind), !bits),
        _ => return None,
    })
}

/// `None` if the language has no such operator for these types.
pub(super) fn infix(
    vm: &Vm,
    operator: Operator,
    left: &Value,
    right: &Value,
) -> Result<Option<Value>> {
    let kind = left.kind().zip(right.kind()).and_then(|(left, right)| common_type(left, right));
    let Some(kind) = kind.filter(|_| !operator.ignores_case()) else { return Ok(None) };
    Ok(match (convert(left, kind), convert(right, kind)) {
        (Some(Value::Integer(_, left)), Some(Value::Integer(_, right))) => {
            of_integers(vm, operator, kind, left, right)?
        }
        (Some(Value::Real(_, left)), Some(Value::Real(_, right))) => match operator {
            Operator::Add => Some(real(kind, left + right)),
            Operator::Subtract => Some(real(kind, left - right)),
            Operator::Multiply => Some(real(kind, left * right)),
            Operator::Divide => Some(real(kind, left / right)),
            _ => operator.ordering().map(|it| Value::truth(left.partial_cmp(&right) == Some(it))),
        },
        _ => None,
    })
}

fn of_integers(
    vm: &Vm,
    operator: Operator,
    kind: TypeId,
    left: i64,
    right: i64,
) -> Result<Option<Value>> {
    let widen = |it: i64| if kind == ULONG { it.cast_unsigned().into() } else { i128::from(it) };
    let (left, right) = (widen(left), widen(right));
    // The processor reads only the low bits of a count.
    let count = right & if kind.is_long() { 63 } else { 31 };
    let (kind, number) = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => {
            return vm.error("this divides by zero");
        }
        Operator::Divide | Operator::Remainder
            if kind == INT && (left, right) == (i32::MIN.into(), -1) =>
        {
            return vm.error("the quotient is too large for an `int`");
        }
        Operator::Add => (kind, left + right),
        Operator::Subtract => (kind, left - right),
        Operator::Multiply => (kind, left.wrapping_mul(right)),
        Operator::Divide => (kind, left / right),
        Operator::Remainder => (kind, left % right),
        Operator::ShiftLeft => (kind, left << count),
        Operator::ShiftRight => (kind, left >> count),
        Operator::And => (unsigned(kind), left & right),
        Operator::Or => (unsigned(kind), left | right),
        Operator::Xor => (unsigned(kind), left ^ right),
        _ => {
            let holds = |it: Ordering| Value::truth(left.cmp(&right) == it);
            return Ok(operator.ordering().map(holds));
        }
    };
    Ok(Some(integer(kind, number as i64)))
}

/// One signed operand makes an operation signed. Nothing changes its size by itself.
fn common_type(left: TypeId, right: TypeId) -> Option<TypeId> {
    let is_signed = left.is_signed() || right.is_signed();
    if left.is_word() && right.is_word() {
        Some(if is_signed { INT } else { UINT })
    } else if left.is_long() && right.is_long() {
        Some(if is_signed { LONG } else { ULONG })
    } else {
        (left == right && left.is_number()).then_some(left)
    }
}

fn unsigned(kind: TypeId) -> TypeId {
    if kind.is_long() { ULONG } else { UINT }
}
