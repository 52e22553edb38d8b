//! Arithmetic, and conversions between numeric types.

use std::cmp::Ordering;

use super::value::Value;
use super::{Result, Vm};
use crate::lower::types::{
    BYTE, DOUBLE, FLOAT, INT, LONG, SHORT, TypeId, UBYTE, UINT, ULONG, USHORT,
};
use crate::syntax::Operator;

pub(super) fn integer(ty: TypeId, bits: i64) -> Value {
    let wrapped = match ty {
        INT => (bits as i32).into(),
        UINT => (bits as u32).into(),
        BYTE => (bits as i8).into(),
        UBYTE => (bits as u8).into(),
        SHORT => (bits as i16).into(),
        USHORT => (bits as u16).into(),
        _ => bits,
    };
    Value::Integer(ty, wrapped)
}

pub(super) fn real(ty: TypeId, number: f64) -> Value {
    Value::Real(ty, if ty == FLOAT { (number as f32).into() } else { number })
}

pub(super) fn zero(ty: TypeId) -> Value {
    if matches!(ty, FLOAT | DOUBLE) { Value::Real(ty, 0.0) } else { Value::Integer(ty, 0) }
}

/// An explicit conversion, as in `double( n )`. `ty` must be numeric.
pub(super) fn convert(value: &Value, ty: TypeId) -> Option<Value> {
    Some(match (value, matches!(ty, FLOAT | DOUBLE)) {
        (&Value::Integer(_, bits), false) => integer(ty, bits),
        (&Value::Integer(ULONG, bits), true) => real(ty, bits.cast_unsigned() as f64),
        (&Value::Integer(_, bits), true) => real(ty, bits as f64),
        (&Value::Real(_, number), false) => integer(ty, number as i64),
        (&Value::Real(_, number), true) => real(ty, number),
        _ if value.is_opaque() && matches!(ty, INT | UINT) => value.clone(),
        _ => return None,
    })
}

/// The implicit conversion when `value` is stored in a variable of type `ty`.
pub(super) fn coerce(value: &Value, ty: TypeId) -> Option<Value> {
    common_type(value.ty()?, ty).and_then(|_| convert(value, ty))
}

pub(super) fn prefix(symbol: char, operand: &Value) -> Option<Value> {
    Some(match (symbol, operand) {
        ('+', Value::Integer(..) | Value::Real(..)) => operand.clone(),
        ('-', &Value::Real(ty, number)) => Value::Real(ty, -number),
        ('-', &Value::Integer(ty, bits)) => {
            integer(if ty.is_long() { LONG } else { INT }, bits.wrapping_neg())
        }
        ('~', &Value::Integer(ty, bits)) => integer(unsigned(ty), !bits),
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
    let ty = left.ty().zip(right.ty()).and_then(|(left, right)| common_type(left, right));
    let Some(ty) = ty.filter(|_| !operator.ignores_case()) else { return Ok(None) };
    Ok(match (convert(left, ty), convert(right, ty)) {
        (Some(Value::Integer(_, left)), Some(Value::Integer(_, right))) => {
            integer_infix(vm, operator, ty, left, right)?
        }
        (Some(Value::Real(_, left)), Some(Value::Real(_, right))) => match operator {
            Operator::Add => Some(real(ty, left + right)),
            Operator::Subtract => Some(real(ty, left - right)),
            Operator::Multiply => Some(real(ty, left * right)),
            Operator::Divide => Some(real(ty, left / right)),
            _ => {
                operator.ordering().map(|it| Value::from_bool(left.partial_cmp(&right) == Some(it)))
            }
        },
        _ => None,
    })
}

fn integer_infix(
    vm: &Vm,
    operator: Operator,
    ty: TypeId,
    left: i64,
    right: i64,
) -> Result<Option<Value>> {
    let widen = |it: i64| if ty == ULONG { it.cast_unsigned().into() } else { i128::from(it) };
    let (left, right) = (widen(left), widen(right));
    // The processor uses only the low bits of a shift count.
    let count = right & if ty.is_long() { 63 } else { 31 };
    let (ty, number) = match operator {
        Operator::Divide | Operator::Remainder if right == 0 => {
            return vm.error("this divides by zero");
        }
        Operator::Divide | Operator::Remainder
            if ty == INT && (left, right) == (i32::MIN.into(), -1) =>
        {
            return vm.error("the quotient is too large for an `int`");
        }
        Operator::Add => (ty, left + right),
        Operator::Subtract => (ty, left - right),
        Operator::Multiply => (ty, left.wrapping_mul(right)),
        Operator::Divide => (ty, left / right),
        Operator::Remainder => (ty, left % right),
        Operator::ShiftLeft => (ty, left << count),
        Operator::ShiftRight => (ty, left >> count),
        Operator::And => (unsigned(ty), left & right),
        Operator::Or => (unsigned(ty), left | right),
        Operator::Xor => (unsigned(ty), left ^ right),
        _ => {
            let is_true = |it: Ordering| Value::from_bool(left.cmp(&right) == it);
            return Ok(operator.ordering().map(is_true));
        }
    };
    Ok(Some(integer(ty, number as i64)))
}

/// One signed operand makes an operation signed. No operand is widened to 64 bits or to floating
/// point.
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

fn unsigned(ty: TypeId) -> TypeId {
    if ty.is_long() { ULONG } else { UINT }
}
