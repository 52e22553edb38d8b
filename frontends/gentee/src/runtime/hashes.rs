//! The `hash` type. Its values are stored like the items of an array.

use super::value::{Pointer, Value};
use super::{Result, Vm, arrays, objects, pointers, strings};

/// The methods that take a key.
pub(super) fn method(
    vm: &mut Vm,
    name: &str,
    receiver: &Value,
    key: &Value,
) -> Result<Option<Value>> {
    let (this, bytes) = (objects::live_object(vm, receiver)?, strings::bytes(vm, key)?);
    let found = this.contents.borrow().keys.as_ref().and_then(|it| it.get(&bytes).copied());
    Ok(Some(match (name, found) {
        ("find" | "del", None) => Value::uint(0),
        ("find" | "create" | "index", _) => {
            let entry = entry(vm, receiver, key)?;
            pointers::address_at(vm, entry)?
        }
        // The slot stays, so that the addresses of the other values remain valid.
        ("del", Some(at)) => {
            this.contents.borrow_mut().keys.as_mut().and_then(|it| it.swap_remove(&bytes));
            let value = pointers::load(vm, &Pointer::Item(this, at))?;
            objects::destroy(vm, &value).map(|()| Value::uint(1))?
        }
        _ => return Ok(None),
    }))
}

/// The value for a key, which is created if the key is new.
pub(super) fn entry(vm: &mut Vm, owner: &Value, key: &Value) -> Result<Pointer> {
    let (this, key) = (objects::live_object(vm, owner)?, strings::bytes(vm, key)?);
    let found = this.contents.borrow().keys.as_ref().and_then(|it| it.get(&key).copied());
    if let Some(at) = found {
        return Ok(Pointer::Item(this, at));
    }
    vm.allocate(size_of::<(Vec<u8>, [usize; 3])>())?;
    arrays::insert(vm, owner, usize::MAX, 1)?;
    let at = this.contents.borrow().items.len() - 1;
    this.contents.borrow_mut().keys.get_or_insert_default().insert(key, at);
    Ok(Pointer::Item(this, at))
}
