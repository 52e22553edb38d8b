//! Creates, reads and writes tables as a script does, with metamethods.

use super::table::{self, TableId};
use super::{Machine, Result, Value, calls, charge_steps, value};

pub(super) fn metatable(machine: &Machine, owner: &Value) -> Option<TableId> {
    let Value::Table(owner) = owner else { return None };
    machine.runtime.tables[*owner].metatable
}

/// `Nil` if `owner` has no such metamethod.
pub(super) fn metamethod(machine: &Machine, owner: &Value, name: &str) -> Value {
    metatable(machine, owner).map_or(Value::Nil, |it| table::get(machine, it, &name.into()))
}

pub(super) fn read(machine: &mut Machine, owner: &Value, key: &Value) -> Result {
    let mut owner = owner.clone();
    loop {
        charge_steps(machine, key.byte_length())?;
        let item = table::get(machine, indexed(machine, &owner)?, key);
        if !item.is_nil() {
            return Ok(item);
        }
        match metamethod(machine, &owner, "__index") {
            Value::Nil if matches!(key, Value::Opaque(_)) => {
                return key.type_error(machine, "a key");
            }
            Value::Nil => {
                let table = operand_name(machine).unwrap_or("the table".into());
                return machine.error(format!("{table} has no item {}", key.describe()));
            }
            handler if handler.is_function() => {
                return Ok(calls::call(machine, &handler, vec![owner, key.clone()])?.first());
            }
            fallback => owner = fallback,
        }
        machine.step()?;
    }
}

pub(super) fn write(machine: &mut Machine, owner: &Value, key: &Value, item: Value) -> Result<()> {
    let mut owner = owner.clone();
    loop {
        charge_steps(machine, key.byte_length())?;
        let (id, handler) = (indexed(machine, &owner)?, metamethod(machine, &owner, "__newindex"));
        if handler.is_nil() || !table::get(machine, id, key).is_nil() {
            return table::set(machine, id, key.clone(), item);
        } else if handler.is_function() {
            return calls::call(machine, &handler, vec![owner, key.clone(), item]).map(drop);
        }
        owner = handler;
        machine.step()?;
    }
}

/// Evaluates `{...}`. An item with a key uses two operands.
pub(super) fn construct(machine: &mut Machine, has_keys: &[bool], operands: Vec<Value>) -> Result {
    let (table, mut position) = (table::new(machine)?, 0_usize);
    let (mut operands, mut has_keys) =
        (value::expand_results(operands).into_iter(), has_keys.iter());
    while let Some(operand) = operands.next() {
        charge_steps(machine, operand.byte_length())?;
        if has_keys.next() == Some(&true) {
            table::set(machine, table, operand, operands.next().unwrap_or(Value::Nil))?;
        } else {
            table::set(machine, table, position.into(), operand)?;
            position += 1;
        }
    }
    Ok(Value::Table(table))
}

/// Evaluates `Dim`. This does not recurse, because an array may have any number of dimensions.
pub(super) fn array(machine: &mut Machine, sizes: &[Value], item: &Value) -> Result {
    let outermost = table::new(machine)?;
    let mut level = vec![outermost];
    for (depth, size) in sizes.iter().enumerate() {
        let size = size.number(machine)?;
        if size < 0.0 {
            return machine.error("the size of an array cannot be negative");
        }
        for row in std::mem::take(&mut level) {
            for index in 0..size as usize {
                machine.step()?;
                let inner = (depth + 1 < sizes.len()).then(|| table::new(machine)).transpose()?;
                level.extend(inner);
                table::set(machine, row, index.into(), inner.map_or(item.clone(), Value::Table))?;
            }
        }
    }
    Ok(Value::Table(outermost))
}

/// The name of what is being indexed or called, in backticks.
pub(super) fn operand_name(machine: &Machine) -> Option<String> {
    machine.runtime.script.actions.operand_name(machine.at).map(|name| format!("`{name}`"))
}

fn indexed(machine: &Machine, owner: &Value) -> Result<TableId> {
    match owner {
        Value::Table(table) => Ok(*table),
        Value::Opaque(_) => owner.type_error(machine, "a table"),
        _ => {
            let operand_name = operand_name(machine).unwrap_or("this".into());
            machine.error(format!("{operand_name} is {}, not a table", owner.describe()))
        }
    }
}
