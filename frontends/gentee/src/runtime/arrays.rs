//! Containers: `arr`, `arrstr`, `stack` and collections, and the parts of `hash` that they share.

use std::rc::Rc;

use purview_frontend::steps::charge_steps;

use super::objects::{is_instance_of, root};
use super::value::{Object, Pointer, Value};
use super::{Result, Vm, describe, hashes, library, objects, operators, pointers, strings};
use crate::lower::types::{
    ARR, ARRSTR, BUF, COLLECTION, HASH, INT, RESERVED, STACK, STR, TypeId, UINT,
};

pub(super) fn length(vm: &Vm, value: &Value) -> Result<Option<usize>> {
    let Some(root @ (STR | BUF | ARR | COLLECTION | HASH)) = root(vm, value) else {
        return Ok(None);
    };
    let object = objects::live_object(vm, value)?;
    let contents = object.contents.borrow();
    Ok(Some(match root {
        STR | BUF => contents.bytes.len(),
        HASH => contents.keys.as_ref().map_or(0, |it| it.len()),
        _ => contents.items.len(),
    }))
}

/// The item type from the `of` clause, or else from the `index` attribute of the container's type.
pub(super) fn item_type(vm: &Vm, value: &Value) -> TypeId {
    let Value::Object(ty, object) = value else { return UINT };
    let given = object.as_ref().and_then(|it| it.contents.borrow().item_type);
    given.or(vm.runtime.catalog.types.get(*ty).item).unwrap_or(UINT)
}

pub(super) fn item(vm: &mut Vm, owner: &Value, indices: &[Value]) -> Result<Pointer> {
    let (root, numbers) = (root(vm, owner), library::unsigned_arguments(indices));
    let flat = match (root, numbers.as_deref(), indices) {
        (Some(HASH), _, [key]) if strings::is_text(vm, key) => {
            return hashes::entry(vm, owner, key);
        }
        (Some(STR | BUF | RESERVED | ARR | COLLECTION), Some(&[only]), _) => only,
        (Some(ARR), Some(numbers), _) => flatten(vm, &*objects::live_object(vm, owner)?, numbers)?,
        _ => {
            let (owner, indices) =
                (describe::type_name(vm, owner), describe::type_names(vm, indices));
            return vm.error(format!("{owner} cannot be indexed with {indices}"));
        }
    };
    let object = objects::live_object(vm, owner)?;
    let has_items = matches!(root, Some(ARR | COLLECTION));
    let size = match (has_items, object.contents.borrow()) {
        (true, contents) => contents.items.len(),
        (false, contents) => contents.bytes.len(),
    };
    if flat >= size + usize::from(root == Some(STR)) {
        return vm.error(format!("the index is {flat}, but the size is {size}"));
    }
    Ok(if has_items { Pointer::Item(object, flat) } else { Pointer::Byte(object, flat) })
}

/// Implements `=` on containers. Returns false if it does not apply to these types.
pub(super) fn copy(vm: &mut Vm, target: &Value, source: &Value) -> Result<bool> {
    match (root(vm, target), root(vm, source)) {
        // The library appends the collection's strings or integers to the existing items.
        (Some(ARR), Some(COLLECTION))
            if is_instance_of(vm, target, ARRSTR) || item_type(vm, target) == UINT =>
        {
            let taken: &[TypeId] =
                if is_instance_of(vm, target, ARRSTR) { &[STR] } else { &[UINT, INT] };
            let mut items = objects::live_object(vm, source)?.contents.borrow().items.clone();
            charge_steps(vm, items.len())?;
            items.retain(|it| it.ty().is_some_and(|ty| taken.contains(&ty)));
            items.into_iter().try_for_each(|it| push(vm, target, it).map(drop))?;
        }
        _ if is_instance_of(vm, target, ARRSTR) && is_instance_of(vm, source, ARRSTR) => {
            let items = objects::live_object(vm, source)?.contents.borrow().items.clone();
            remove(vm, &objects::live_object(vm, target)?, 0, usize::MAX)?;
            items.into_iter().try_for_each(|it| push(vm, target, it).map(drop))?;
        }
        (Some(COLLECTION), Some(COLLECTION)) => {
            let items = objects::live_object(vm, source)?.contents.borrow().items.clone();
            vm.allocate(size_of_val(&*items))?;
            let target = objects::live_object(vm, target)?;
            target.contents.borrow_mut().items = items;
            vm.runtime.track_for_cycles(&target);
        }
        (Some(ARR), Some(COLLECTION)) => {
            return vm.unsupported("a collection assigned to an `arr` of this type");
        }
        (Some(ARR), Some(STR)) | (Some(STR), Some(ARR))
            if is_instance_of(vm, target, ARRSTR) || is_instance_of(vm, source, ARRSTR) =>
        {
            return vm.unsupported("`=` between `str` and `arrstr`");
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Implements `+=` on an `arrstr`. Returns false if it does not apply to these types.
pub(super) fn append(vm: &mut Vm, target: &Value, added: &Value) -> Result<bool> {
    let items = match is_instance_of(vm, target, ARRSTR) {
        true if strings::is_text(vm, added) => vec![added.clone()],
        true if is_instance_of(vm, added, ARRSTR) => {
            objects::live_object(vm, added)?.contents.borrow().items.clone()
        }
        _ if matches!(root(vm, target), Some(ARR | COLLECTION)) => {
            return vm.unsupported(format_args!("`+=` on {}", describe::type_name(vm, target)));
        }
        _ => return Ok(false),
    };
    items.into_iter().try_for_each(|it| push(vm, target, it).map(drop)).map(|()| true)
}

pub(super) fn method(
    vm: &mut Vm,
    name: &str,
    receiver: &Value,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let Some(root @ (ARR | HASH)) = root(vm, receiver) else { return Ok(None) };
    let this = objects::live_object(vm, receiver)?;
    match (name, arguments) {
        ("clear", []) | ("oftype", [Value::Type(_)]) => {
            this.contents.borrow_mut().keys = None;
            remove(vm, &this, 0, usize::MAX)?;
            if let ([Value::Type(item)], false) = (arguments, is_instance_of(vm, receiver, ARRSTR))
            {
                this.contents.borrow_mut().item_type = Some(*item);
            }
        }
        (_, [key]) if root == HASH && strings::is_text(vm, key) => {
            return hashes::method(vm, name, receiver, key);
        }
        _ if root == HASH => return Ok(None),
        ("append", [added]) if is_instance_of(vm, receiver, ARRSTR) => {
            _ = append(vm, receiver, added)?
        }
        ("push" | "pop" | "popval" | "top", _) if is_instance_of(vm, receiver, STACK) => {
            return stack_method(vm, name, receiver, arguments);
        }
        _ => return array_method(vm, name, receiver, arguments),
    }
    Ok(Some(receiver.clone()))
}

fn array_method(
    vm: &mut Vm,
    name: &str,
    receiver: &Value,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let (this, Some(numbers)) =
        (objects::live_object(vm, receiver)?, library::unsigned_arguments(arguments))
    else {
        return Ok(None);
    };
    let size = this.contents.borrow().items.len();
    match (name, numbers.as_slice()) {
        ("index", &[at]) if at >= size => return Ok(Some(Value::uint(0))),
        ("index", [_, ..]) => {
            let item = item(vm, receiver, arguments)?;
            return pointers::address_at(vm, item).map(Some);
        }
        ("expand", &[count]) => return insert(vm, receiver, size, count).map(Some),
        ("insert", &[at, count]) => return insert(vm, receiver, at, count).map(Some),
        ("insert", &[at]) => _ = insert(vm, receiver, at, 1)?,
        ("del", &[at]) => remove(vm, &this, at, 1)?,
        ("del", &[at, count]) => remove(vm, &this, at, count)?,
        ("cut", &[kept]) => remove(vm, &this, kept, usize::MAX)?,
        ("move", &[from, to]) if from < size => {
            charge_steps(vm, size)?;
            let items = &mut this.contents.borrow_mut().items;
            let moved = items.remove(from);
            items.insert(to.min(size - 1), moved);
        }
        ("move", [_, _]) | ("reserve", [_]) => {}
        ("array", [_] | [_, _] | [_, _, _]) => {
            let wanted = numbers.iter().copied().fold(1, usize::saturating_mul);
            remove(vm, &this, wanted, usize::MAX)?;
            insert(vm, receiver, size, wanted.saturating_sub(size))?;
            this.contents.borrow_mut().dimensions = numbers;
        }
        _ => return Ok(None),
    }
    Ok(Some(receiver.clone()))
}

fn stack_method(
    vm: &mut Vm,
    name: &str,
    receiver: &Value,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let this = objects::live_object(vm, receiver)?;
    let last = || this.contents.borrow().items.len().checked_sub(1);
    let top = |vm: &mut Vm| match last() {
        Some(at) => pointers::address_at(vm, Pointer::Item(this.clone(), at)),
        None => Ok(Value::uint(0)),
    };
    let pop = |vm: &mut Vm| remove(vm, &this, last().unwrap_or(0), 1);
    let last_item = this.contents.borrow().items.last().cloned();
    Ok(Some(match (name, arguments) {
        ("push", []) => insert(vm, receiver, usize::MAX, 1).and_then(|_| top(vm))?,
        ("push", [value]) => push(vm, receiver, value.clone())?,
        ("top", []) => top(vm)?,
        ("pop", []) => pop(vm).and_then(|()| top(vm))?,
        ("popval", []) => pop(vm).map(|()| last_item.unwrap_or(Value::uint(0)))?,
        ("pop", [target]) if strings::is_text(vm, target) => {
            last_item.map_or(Ok(()), |it| operators::copy(vm, target, &it))?;
            pop(vm).map(|()| target.clone())?
        }
        _ => return Ok(None),
    }))
}

fn flatten(vm: &Vm, array: &Object, indices: &[usize]) -> Result<usize> {
    let dimensions = &array.contents.borrow().dimensions;
    if dimensions.len() != indices.len() {
        return vm.error(format!("this array does not have {} dimensions", indices.len()));
    }
    indices.iter().zip(dimensions).try_fold(0_usize, |flat, (index, size)| match index < size {
        true => Ok(flat.saturating_mul(*size).saturating_add(*index)),
        false => vm.error(format!("the index is {index}, but the size is {size}")),
    })
}

fn push(vm: &mut Vm, owner: &Value, value: Value) -> Result {
    insert(vm, owner, usize::MAX, 1)?;
    let this = objects::live_object(vm, owner)?;
    let at = this.contents.borrow().items.len() - 1;
    pointers::save(vm, &Pointer::Item(this, at), value)
}

/// Inserts `count` empty items. Returns the index of the first.
pub(super) fn insert(vm: &mut Vm, owner: &Value, at: usize, count: usize) -> Result {
    let ty = item_type(vm, owner);
    let each = size_of::<Value>() + if ty.is_number() { 0 } else { size_of::<Object>() };
    vm.allocate(count.saturating_mul(each))?;
    charge_steps(vm, count)?;
    let added: Vec<_> =
        (0..count).map(|_| objects::create(vm, ty.into())).collect::<Result<_>>()?;
    let this = objects::live_object(vm, owner)?;
    let items = &mut this.contents.borrow_mut().items;
    let at = at.min(items.len());
    charge_steps(vm, items.len() - at)?;
    items.splice(at..at, added);
    Ok(Value::uint(at))
}

fn remove(vm: &mut Vm, this: &Rc<Object>, at: usize, count: usize) -> Result<()> {
    let size = this.contents.borrow().items.len();
    let range = at.min(size)..at.saturating_add(count).min(size);
    charge_steps(vm, size - range.start)?;
    let removed: Vec<_> = this.contents.borrow_mut().items.drain(range).collect();
    removed.iter().try_for_each(|it| objects::destroy(vm, it))
}
