//! The life of an object: its fields, and its `init` and `delete` methods.

use std::rc::Rc;

use purview_core::evaluate::RuntimeErrorKind;
use purview_core::program::{NodeKind, Operation};
use purview_frontend::limits::MAX_NESTING;

use super::value::{Contents, Life, Object, Value};
use super::{Result, Vm, calls, describe, numbers};
use crate::types::{ARR, ARRSTR, HASH, STR, Shape, TypeId};

/// The empty value of a type, for something that counts against the run's memory.
pub(super) fn make_kept(vm: &mut Vm, shape: Shape) -> Result {
    let object = if shape.kind.is_number() { 0 } else { size_of::<Object>() };
    vm.allocate(size_of::<Value>() + object)?;
    make(vm, shape)
}

/// The empty value of a type.
pub(super) fn make(vm: &mut Vm, shape: Shape) -> Result {
    let types = &vm.runtime.catalog.types;
    if shape.kind.is_number() {
        return Ok(numbers::zero(shape.kind));
    } else if types.get(shape.kind).is_foreign {
        return vm.unsupported(format_args!("the type `{}`", types.get(shape.kind).name));
    }
    let object = Object::new(shape.kind, Contents::default());
    let lineage: Vec<_> = types.lineage(shape.kind).collect();
    // The virtual machine prepares the fields, with methods from anywhere in the program.
    let place = vm.runtime.place.take();
    deeper(vm, |vm| lineage.iter().rev().try_for_each(|it| initialize(vm, &object, *it)))?;
    vm.runtime.place = place;
    let object = Value::of(object);
    if let Some(item) = shape.item {
        calls::method(vm, "oftype", &[object.clone(), Value::Type(item)])?;
    }
    Ok(object)
}

pub(super) fn set_dimensions(vm: &mut Vm, object: &Value, dimensions: &[Value]) -> Result<()> {
    if !matches!(object, Value::Object(..)) {
        return vm.unsupported(format_args!("dimensions on {}", describe::kind(vm, object)));
    }
    calls::method(vm, "array", &[std::slice::from_ref(object), dimensions].concat()).map(drop)
}

/// Runs the `delete` methods of an object and of all that it holds. A number needs nothing.
pub(super) fn destroy(vm: &mut Vm, value: &Value) -> Result<()> {
    let Value::Object(_, Some(object)) = value else { return Ok(()) };
    if matches!(object.life.get(), Life::Ending | Life::Ended) {
        return Ok(());
    }
    object.life.set(Life::Ending);
    deeper(vm, |vm| finalize(vm, object, object.kind))?;
    object.life.set(Life::Ended);
    drop(object.contents.take());
    Ok(())
}

/// The object that `value` is, if it can still be used.
pub(super) fn live(vm: &Vm, value: &Value) -> Result<Rc<Object>> {
    match value {
        Value::Object(_, Some(object)) => check(vm, object).map(|()| object.clone()),
        Value::Object(..) => {
            vm.error(format!("this {} is at address 0", describe::kind(vm, value)))
        }
        _ => vm.error(format!("an object is needed here, not {}", describe::kind(vm, value))),
    }
}

pub(super) fn check(vm: &Vm, object: &Object) -> Result<()> {
    if object.life.get() != Life::Ended {
        return Ok(());
    }
    let name = &vm.runtime.catalog.types.get(object.kind).name;
    vm.error(format!("this `{name}` has been destroyed"))
}

/// The built-in type that an object is, or inherits.
pub(super) fn root(vm: &Vm, value: &Value) -> Option<TypeId> {
    let Value::Object(kind, _) = value else { return None };
    Some(vm.runtime.catalog.types.root(*kind))
}

/// Whether `value` has the type `kind`, or one that inherits it.
pub(super) fn is_a(vm: &Vm, value: &Value, kind: TypeId) -> bool {
    value.kind().is_some_and(|it| vm.runtime.catalog.types.inherits(it, kind))
}

/// Whether the end of such an object can show.
pub(super) fn may_have_delete(vm: &Vm, kind: TypeId) -> bool {
    kind != STR && vm.runtime.catalog.has_delete
}

/// Makes the part of `object` that the type `kind` declares.
fn initialize(vm: &mut Vm, object: &Rc<Object>, kind: TypeId) -> Result<()> {
    vm.step()?;
    if kind == ARRSTR {
        object.contents.borrow_mut().item_type = Some(STR);
    }
    for (_, field) in vm.runtime.catalog.types.own_fields(kind) {
        vm.step()?;
        let value = make_kept(vm, field.shape)?;
        // Dimensions are constants, which stand in an operation around the field.
        let (tree, at) = (vm.tree, vm.at);
        let around = field.declaration.and_then(|it| tree.parent(tree.of_declaration(it)?));
        if let Some(around) = around
            && let NodeKind::Operation(Operation::Intrinsic(_)) = tree.kind(around)
            && let [dimensions @ .., _] = tree.children(around)
        {
            let dimensions = vm.values(dimensions)?;
            set_dimensions(vm, &value, &dimensions)?;
            vm.at = at;
        }
        object.contents.borrow_mut().fields.push(value);
    }
    run_hook(vm, "init", object, kind)
}

fn finalize(vm: &mut Vm, object: &Rc<Object>, kind: TypeId) -> Result<()> {
    vm.step()?;
    let types = &vm.runtime.catalog.types;
    run_hook(vm, "delete", object, kind)?;
    if let Some(parent) = types.get(kind).parent {
        deeper(vm, |vm| finalize(vm, object, parent))?;
    } else if matches!(kind, ARR | HASH) {
        let items = std::mem::take(&mut object.contents.borrow_mut().items);
        items.iter().try_for_each(|it| destroy(vm, it))?;
    }
    types.own_fields(kind).try_for_each(|(position, _)| {
        let field = object.contents.borrow().fields.get(position).cloned();
        field.map_or(Ok(()), |it| destroy(vm, &it))
    })
}

/// Calls the method of this very type, since each type of a lineage gets its own call.
fn run_hook(vm: &mut Vm, name: &str, object: &Rc<Object>, kind: TypeId) -> Result<()> {
    let catalog = vm.runtime.catalog;
    let methods = vm.runtime.overloads.methods(vm.graph, &catalog.types, kind, name);
    let exact = methods.filter(|it| matches!(*it.parameters, [only] if only.kind == kind));
    let own = exact.filter_map(|it| it.declaration).find(|it| catalog.function(*it).is_some());
    let Some(method) = own else { return Ok(()) };
    calls::invoke(vm, method, &[Value::Object(kind, Some(object.clone()))], None).map(drop)
}

fn deeper(vm: &mut Vm, work: impl FnOnce(&mut Vm) -> Result<()>) -> Result<()> {
    const MAX_LEVELS: usize = 8 * MAX_NESTING;
    if vm.runtime.object_depth >= MAX_LEVELS {
        return vm
            .fail(RuntimeErrorKind::Limit, format!("objects nest more than {MAX_LEVELS} deep"));
    }
    vm.runtime.object_depth += 1;
    let result = work(vm);
    vm.runtime.object_depth -= 1;
    result
}
