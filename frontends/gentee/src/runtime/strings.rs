//! The byte strings `str` and `buf`, and their operators.

use purview_frontend::steps::charge_steps;

use super::value::{Contents, Object, Value};
use super::{Result, Vm, format, objects};
use crate::lower::types::{BUF, STR, TypeId};
use crate::syntax::Operator;

pub(super) fn new(ty: TypeId, bytes: Vec<u8>) -> Value {
    Value::from_object(Object::new(ty, Contents { bytes, ..Contents::default() }))
}

pub(super) fn is_text(vm: &Vm, value: &Value) -> bool {
    objects::root(vm, value) == Some(STR)
}

/// Copies the bytes, and counts the copy against the memory limit.
pub(super) fn bytes(vm: &mut Vm, value: &Value) -> Result<Vec<u8>> {
    let object = objects::live_object(vm, value)?;
    let contents = object.contents.borrow();
    vm.allocate(contents.bytes.len())?;
    Ok(contents.bytes.clone())
}

pub(super) fn print(vm: &mut Vm, text: &Value) -> Result<()> {
    let object = objects::live_object(vm, text)?;
    vm.print(&String::from_utf8_lossy(&object.contents.borrow().bytes))
}

pub(super) fn infix(
    vm: &mut Vm,
    operator: Operator,
    left: &Value,
    right: &Value,
) -> Result<Option<Value>> {
    let Some(ty) = shared_type(vm, left, right) else { return Ok(None) };
    if operator == Operator::Add {
        return Ok(Some(new(ty, [bytes(vm, left)?, bytes(vm, right)?].concat())));
    }
    let Some(wanted) = operator.ordering() else { return Ok(None) };
    let (left, right) = (objects::live_object(vm, left)?, objects::live_object(vm, right)?);
    let (left, right) = (&left.contents.borrow().bytes, &right.contents.borrow().bytes);
    charge_steps(vm, left.len().min(right.len()))?;
    let order = match operator.ignores_case() {
        true => left.to_ascii_lowercase().cmp(&right.to_ascii_lowercase()),
        false => left.cmp(right),
    };
    Ok(Some(Value::from_bool(order == wanted)))
}

/// Implements `=`. Returns false if it does not apply to these types.
pub(super) fn copy(vm: &mut Vm, target: &Value, source: &Value) -> Result<bool> {
    if shared_type(vm, target, source).is_none() {
        return Ok(false);
    }
    let bytes = bytes(vm, source)?;
    objects::live_object(vm, target)?.contents.borrow_mut().bytes = bytes;
    Ok(true)
}

/// Implements `+=`. Returns false if it does not apply to these types.
pub(super) fn append(vm: &mut Vm, target: &Value, added: &Value) -> Result<bool> {
    let bytes = match (objects::root(vm, target), added) {
        _ if shared_type(vm, target, added).is_some() => bytes(vm, added)?,
        (Some(STR), Value::Nothing) => b"nothing".to_vec(),
        (Some(STR), Value::Integer(..) | Value::Real(..)) => {
            format::number(added).unwrap_or_default().into_bytes()
        }
        (Some(BUF), Value::Integer(ty, bits)) => {
            bits.to_le_bytes()[..ty.size().unwrap_or(0)].to_vec()
        }
        (Some(BUF), _) if is_text(vm, added) => [bytes(vm, added)?, vec![0]].concat(),
        _ => return Ok(false),
    };
    splice(vm, &*objects::live_object(vm, target)?, usize::MAX, 0, &bytes).map(|()| true)
}

/// Replaces `removed` bytes at `start` with `added`. The range is clamped to the string.
pub(super) fn splice(
    vm: &mut Vm,
    this: &Object,
    start: usize,
    removed: usize,
    added: &[u8],
) -> Result<()> {
    let text = &mut this.contents.borrow_mut().bytes;
    let (start, end) = (start.min(text.len()), start.saturating_add(removed).min(text.len()));
    vm.allocate(added.len())?;
    charge_steps(vm, text.len() - end)?;
    let tail = text.split_off(end);
    text.truncate(start);
    text.extend_from_slice(added);
    text.extend_from_slice(&tail);
    Ok(())
}

fn shared_type(vm: &Vm, left: &Value, right: &Value) -> Option<TypeId> {
    objects::root(vm, left)
        .filter(|it| matches!(*it, STR | BUF) && objects::root(vm, right) == Some(*it))
}
