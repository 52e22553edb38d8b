//! The operators, apart from `And` and `Or`.

use std::cmp::Ordering;

use super::table::Key;
use super::{Machine, Result, Value, calls, fields, work};
use crate::syntax::operator::{Infix, Prefix, bits, signed};

/// What `GetType` can give. Their values are not known, but no two are equal.
const TYPES: [&str; 8] =
    ["#NIL", "#NUMBER", "#STRING", "#TABLE", "#FUNCTION", "#USERDATA", "#LIGHTUSERDATA", "#THREAD"];

pub(super) fn prefix(machine: &mut Machine, operator: Prefix, operand: &Value) -> Result {
    Ok(match operator {
        Prefix::Not => (!operand.truth(machine)?).into(),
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
        Infix::Less => return is_below(machine, left, right).map(Value::from),
        Infix::Greater => return is_below(machine, right, left).map(Value::from),
        Infix::AtMost => return is_at_most(machine, left, right).map(Value::from),
        Infix::AtLeast => return is_at_most(machine, right, left).map(Value::from),
        Infix::Join => Some("__concat"),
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
    if operator == Infix::Join {
        let (left, right) = (left.text(machine)?, right.text(machine)?);
        machine.allocate(left.len() + right.len())?;
        return Ok(Value::Text(left + right));
    }
    let (left, right) = (left.number(machine)?, right.number(machine)?);
    calculate(machine, operator, left, right)
}

pub(super) fn calculate(machine: &Machine, operator: Infix, left: f64, right: f64) -> Result {
    if right == 0.0 && matches!(operator, Infix::Divide | Infix::DivideWhole | Infix::Remainder) {
        return machine.error("this divides by zero");
    }
    operator
        .calculate(left, right)
        .map_or_else(|| machine.unsupported("this form"), |it| Ok(it.into()))
}

pub(super) fn is_below(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    if let (Value::Table(_), Value::Table(_)) = (left, right)
        && let Some(result) = overloaded(machine, "__lt", left, right)?
    {
        return result.truth(machine);
    }
    Ok(order(machine, left, right)?.is_some_and(Ordering::is_lt))
}

fn is_at_most(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    if let (Value::Table(_), Value::Table(_)) = (left, right) {
        if let Some(result) = overloaded(machine, "__le", left, right)? {
            return result.truth(machine);
        } else if let Some(result) = overloaded(machine, "__lt", right, left)? {
            return result.truth(machine).map(|is_above| !is_above);
        }
    }
    Ok(order(machine, left, right)?.is_some_and(Ordering::is_le))
}

fn equals(machine: &mut Machine, left: &Value, right: &Value) -> Result<bool> {
    use Value::{Nil, Number, Symbol, Table, Text};
    match (left, right) {
        (Nil | Number(_) | Text(_), Nil | Number(_) | Text(_)) => {
            Ok(order(machine, left, right)? == Some(Ordering::Equal))
        }
        _ if Key(left.clone()) == Key(right.clone()) => Ok(true),
        (Symbol(left), Symbol(right))
            if [left, right].iter().all(|it| TYPES.contains(&it.as_str())) =>
        {
            Ok(false)
        }
        (symbol @ Symbol(_), _) | (_, symbol @ Symbol(_)) => symbol.refuse(machine, "a number"),
        (Table(_), Table(_)) => {
            let handler = |owner| Key(fields::metamethod(machine, owner, "__eq"));
            if handler(left) != handler(right) {
                return Ok(false);
            }
            overloaded(machine, "__eq", left, right)?.map_or(Ok(false), |it| it.truth(machine))
        }
        _ => Ok(false),
    }
}

/// `Nil` counts as 0 beside a number, and as `""` beside a string.
fn order(machine: &mut Machine, left: &Value, right: &Value) -> Result<Option<Ordering>> {
    use Value::{Nil, Number, Symbol, Text};
    match (left, right) {
        (Nil | Number(_), Nil | Number(_)) => {
            Ok(left.number(machine)?.partial_cmp(&right.number(machine)?))
        }
        (Nil | Text(_), Nil | Text(_)) => {
            work(machine, left.weight().min(right.weight()))?;
            Ok(Some(left.text(machine)?.cmp(&right.text(machine)?)))
        }
        (symbol @ Symbol(_), _) | (_, symbol @ Symbol(_)) => symbol.refuse(machine, "a number"),
        _ => machine.error(format!(
            "{} cannot be compared with {}",
            left.described(),
            right.described()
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
