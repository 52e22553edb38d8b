//! The operators, apart from `And` and `Or`.

use std::cmp::Ordering;

use super::table::Key;
use super::{Machine, Result, Value, calls, charge_steps, fields};
use crate::syntax::operator::{Infix, Prefix, bits, signed};

/// The results of `GetType`. Their numeric values are not known, but they are all different.
const TYPES: [&str; 8] =
    ["#NIL", "#NUMBER", "#STRING", "#TABLE", "#FUNCTION", "#USERDATA", "#LIGHTUSERDATA", "#THREAD"];

pub(super) fn prefix(machine: &mut Machine, operator: Prefix, operand: &Value) -> Result {
    Ok(match operator {
        Prefix::Not => (!operand.is_truthy(machine)?).into(),
        Prefix::Complement => signed(!bits(operand.number(machine)?)).into(),
        Prefix::Negate => match overloaded(machine, "__unm", operand, &Value::Nil)? {
            Some(result) => result,
            None => (-operand.number(machine)?).into(),
        },
    })
}

pub(super) fn infix(machine: &mut Machine, operator: Infix, left: &Value, right: &Value) -> Result {
    let handler = match operator {
        Infix::Equal => return equals(machine, left, right).map(Value::from),
        Infix::NotEqual => return equals(machine, left, right).map(|it| (!it).into()),
        Infix::Less => return is_less(machine, left, right).map(Value::from),
        Infix::Greater => return is_less(machine, right, left).map(Value::from),
        Infix::LessOrEqual => return is_less_or_equal(machine, left, right).map(Value::from),
        Infix::GreaterOrEqual => return is_less_or_equal(machine, right, left).map(Value::from),
        Infix::Concatenate => Some("__concat"),
        Infix::Add => Some("__add"),
        Infix::Subtract => Some("__sub"),
        Infix::Multiply => Some("__mul"),
        Infix::Divide => Some("__div"),
        Infix::Remainder => Some("__mod"),
        Infix::Power => Some("__pow"),
        _ => None,
    };
    let has_metatable = |it: &Value| fields::metatable(machine, it).is_some();
    if has_metatable(left) || has_metatable(right) {
        let Some(handler) = handler else {
            return machine.unsupported("this operator on a table with a metatable");
        };
        if let Some(result) = overloaded(machine, handler, left, right)? {
            return Ok(result);
        }
    }
    if operator == Infix::Concatenate {
        let (left, right) = (left.text(machine)?, right.text(machine)?);
        machine.allocate(left.len() + right.len())?;
        return Ok(Value::Text(left + right));
    }
    let (left, right) = (left.number(machine)?, right.number(machine)?);
    calculate(machine, operator, left, right)
}

pub(super) fn calculate(machine: &Machine, operator: Infix, left: f64, right: f64) -> Result {
    if right == 0.0 && matches!(operator, Infix::Divide | Infix::IntegerDivide | Infix::Remainder) {
        return machine.error("this divides by zero");
    }
    operator
        .calculate(left, right)
        .map_or_else(|| machine.unsupported("this construct"), |it| Ok(it.into()))
}

pub(super) fn is_less(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    if let (Value::Table(_), Value::Table(_)) = (left, right)
        && let Some(result) = overloaded(machine, "__lt", left, right)?
    {
        return result.is_truthy(machine);
    }
    Ok(order(machine, left, right)?.is_some_and(Ordering::is_lt))
}

fn is_less_or_equal(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    if let (Value::Table(_), Value::Table(_)) = (left, right) {
        if let Some(result) = overloaded(machine, "__le", left, right)? {
            return result.is_truthy(machine);
        } else if let Some(result) = overloaded(machine, "__lt", right, left)? {
            return result.is_truthy(machine).map(|is_greater| !is_greater);
        }
    }
    Ok(order(machine, left, right)?.is_some_and(Ordering::is_le))
}

fn equals(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    use Value::{Nil, Number, Opaque, Table, Text};
    match (left, right) {
        (Nil | Number(_) | Text(_), Nil | Number(_) | Text(_)) => {
            Ok(order(machine, left, right)? == Some(Ordering::Equal))
        }
        _ if Key(left.clone()) == Key(right.clone()) => Ok(true),
        (Opaque(left), Opaque(right))
            if [left, right].iter().all(|it| TYPES.contains(&it.as_str())) =>
        {
            Ok(false)
        }
        (opaque @ Opaque(_), _) | (_, opaque @ Opaque(_)) => opaque.type_error(machine, "a number"),
        (Table(_), Table(_)) => {
            let handler = |owner| Key(fields::metamethod(machine, owner, "__eq"));
            if handler(left) != handler(right) {
                return Ok(false);
            }
            overloaded(machine, "__eq", left, right)?.map_or(Ok(false), |it| it.is_truthy(machine))
        }
        _ => Ok(false),
    }
}

/// `Nil` counts as 0 when compared with a number, and as `""` when compared with a string.
fn order(machine: &mut Machine, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    use Value::{Nil, Number, Opaque, Text};
    match (left, right) {
        (Nil | Number(_), Nil | Number(_)) => {
            Ok(left.number(machine)?.partial_cmp(&right.number(machine)?))
        }
        (Nil | Text(_), Nil | Text(_)) => {
            charge_steps(machine, left.byte_length().min(right.byte_length()))?;
            Ok(Some(left.text(machine)?.cmp(&right.text(machine)?)))
        }
        (opaque @ Opaque(_), _) | (_, opaque @ Opaque(_)) => opaque.type_error(machine, "a number"),
        _ => machine.error(format!(
            "{} cannot be compared with {}",
            left.describe(),
            right.describe()
        )),
    }
}

/// The result of the metamethod `name`, if either operand has it.
fn overloaded(
    machine: &mut Machine,
    name: &str,
    left: &Value,
    right: &Value,
) -> Result<Option<Value>> {
    let handlers = [left, right].map(|it| fields::metamethod(machine, it, name));
    let Some(handler) = handlers.iter().find(|it| !it.is_nil()) else { return Ok(None) };
    Ok(Some(calls::call(machine, handler, vec![left.clone(), right.clone()])?.first()))
}
