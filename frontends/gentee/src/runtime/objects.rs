//! Creates and destroys objects, with their fields and their `init` and `delete` methods.

use std::rc::Rc;

use purview_core::evaluate::RuntimeErrorKind;
use purview_core::program::{NodeKind, Operation};
use purview_frontend::limits::MAX_NESTING;

use super::value::{Contents, Object, ObjectState, Value};
use super::{Result, Vm, calls, describe, numbers};
use crate::lower::types::{ARR, ARRSTR, FullType, HASH, STR, TypeId};

/// Like [`create`], and counts the value against the memory limit.
pub(super) fn create_counted(vm: &mut Vm, full_type: FullType) -> Result {
    let object = if full_type.ty.is_number() { 0 } else { size_of::<Object>() };
    vm.allocate(size_of::<Value>() + object)?;
    create(vm, full_type)
}

/// Creates the default value of a type.
pub(super) fn create(vm: &mut Vm, full_type: FullType) -> Result {
    let types = &vm.runtime.catalog.types;
    if full_type.ty.is_number() {
        return Ok(numbers::zero(full_type.ty));
    } else if types.get(full_type.ty).is_unmodeled {
        return vm.unsupported(format_args!("the type `{}`", types.get(full_type.ty).name));
    }
    let object = Object::new(full_type.ty, Contents::default());
    let ancestors: Vec<_> = types.ancestors(full_type.ty).collect();
    // The virtual machine initializes the fields, and it sees every method in the program.
    let place = vm.runtime.current_header.take();
    with_depth_limit(vm, |vm| {
        ancestors.iter().rev().try_for_each(|it| initialize(vm, &object, *it))
    })?;
    vm.runtime.current_header = place;
    let object = Value::from_object(object);
    if let Some(item) = full_type.item {
        calls::method(vm, "oftype", &[object.clone(), Value::Type(item)])?;
    }
    Ok(object)
}

pub(super) fn set_dimensions(vm: &mut Vm, object: &Value, dimensions: &[Value]) -> Result<()> {
    if !matches!(object, Value::Object(..)) {
        return vm.unsupported(format_args!("dimensions on {}", describe::type_name(vm, object)));
    }
    calls::method(vm, "array", &[std::slice::from_ref(object), dimensions].concat()).map(drop)
}

/// Runs the `delete` methods of an object and of everything that it owns.
pub(super) fn destroy(vm: &mut Vm, value: &Value) -> Result<()> {
    let Value::Object(_, Some(object)) = value else { return Ok(()) };
    if matches!(object.state.get(), ObjectState::Destroying | ObjectState::Destroyed) {
        return Ok(());
    }
    object.state.set(ObjectState::Destroying);
    with_depth_limit(vm, |vm| finalize(vm, object, object.ty))?;
    object.state.set(ObjectState::Destroyed);
    drop(object.contents.take());
    Ok(())
}

/// The object in `value`. Fails if it is null or has been destroyed.
pub(super) fn live_object(vm: &Vm, value: &Value) -> Result<Rc<Object>> {
    match value {
        Value::Object(_, Some(object)) => check(vm, object).map(|()| object.clone()),
        Value::Object(..) => {
            vm.error(format!("this {} is at address 0", describe::type_name(vm, value)))
        }
        _ => vm.error(format!("an object is needed here, not {}", describe::type_name(vm, value))),
    }
}

pub(super) fn check(vm: &Vm, object: &Object) -> Result<()> {
    if object.state.get() != ObjectState::Destroyed {
        return Ok(());
    }
    let name = &vm.runtime.catalog.types.get(object.ty).name;
    vm.error(format!("this `{name}` has been destroyed"))
}

/// The topmost base type of an object.
pub(super) fn root(vm: &Vm, value: &Value) -> Option<TypeId> {
    let Value::Object(ty, _) = value else { return None };
    Some(vm.runtime.catalog.types.root(*ty))
}

/// Whether `value` has the type `ty` or a subtype of it.
pub(super) fn is_instance_of(vm: &Vm, value: &Value, ty: TypeId) -> bool {
    value.ty().is_some_and(|it| vm.runtime.catalog.types.inherits(it, ty))
}

/// Whether destroying an object of this type can have a visible effect.
pub(super) fn may_have_delete(vm: &Vm, ty: TypeId) -> bool {
    ty != STR && vm.runtime.catalog.has_delete
}

/// Initializes the part of `object` that the type `ty` declares.
fn initialize(vm: &mut Vm, object: &Rc<Object>, ty: TypeId) -> Result<()> {
    vm.step()?;
    if ty == ARRSTR {
        object.contents.borrow_mut().item_type = Some(STR);
    }
    for (_, field) in vm.runtime.catalog.types.own_fields(ty) {
        vm.step()?;
        let value = create_counted(vm, field.full_type)?;
        // A field's dimensions are constant operands of the operation that wraps its declaration.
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
    run_hook(vm, "init", object, ty)
}

fn finalize(vm: &mut Vm, object: &Rc<Object>, ty: TypeId) -> Result<()> {
    vm.step()?;
    let types = &vm.runtime.catalog.types;
    run_hook(vm, "delete", object, ty)?;
    if let Some(parent) = types.get(ty).parent {
        with_depth_limit(vm, |vm| finalize(vm, object, parent))?;
    } else if matches!(ty, ARR | HASH) {
        let items = std::mem::take(&mut object.contents.borrow_mut().items);
        items.iter().try_for_each(|it| destroy(vm, it))?;
    }
    types.own_fields(ty).try_for_each(|(position, _)| {
        let field = object.contents.borrow().fields.get(position).cloned();
        field.map_or(Ok(()), |it| destroy(vm, &it))
    })
}

/// Calls the method of exactly this type, because each base type gets a call of its own.
fn run_hook(vm: &mut Vm, name: &str, object: &Rc<Object>, ty: TypeId) -> Result<()> {
    let catalog = vm.runtime.catalog;
    let methods = vm.runtime.overloads.methods(vm.graph, &catalog.types, ty, name);
    let exact = methods.filter(|it| matches!(*it.parameters, [only] if only.ty == ty));
    let own = exact.filter_map(|it| it.declaration).find(|it| catalog.function(*it).is_some());
    let Some(method) = own else { return Ok(()) };
    calls::invoke(vm, method, &[Value::Object(ty, Some(object.clone()))], None).map(drop)
}

fn with_depth_limit(vm: &mut Vm, work: impl FnOnce(&mut Vm) -> Result<()>) -> Result<()> {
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
