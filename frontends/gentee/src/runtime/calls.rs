//! Calls functions, methods and operators. An overload that the type checker could not choose is
//! chosen from the arguments' values.

use purview_core::program::{DeclarationId, NodeKind, UseId};
use purview_core::resolve::Resolution;
use smallvec::SmallVec;

use super::value::{Object, Value};
use super::{Result, Vm, arrays, describe, library, numbers, objects, pointers, string_methods};
use crate::lower::catalog::{Function, FunctionKind};
use crate::lower::types::{ANY, FullType, STR, TypeId, UINT};
use crate::typing::{Argument, Namespace, Overload};

/// `output` is the string that a `text` function writes to. With `None`, the function prints.
pub(super) fn function(
    vm: &mut Vm,
    callee: &Value,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let catalog = vm.runtime.catalog;
    let mut bound = declaration_of(vm, callee);
    let name = match (callee, bound) {
        (_, Some(declaration)) => vm.declared_name(declaration),
        (Value::BuiltIn(id), _) => vm.used_name(*id),
        _ => {
            return vm
                .error(format!("{} cannot be called", describe::value(&catalog.types, callee)));
        }
    };
    if vm.runtime.type_info.deferred_calls.contains(&vm.at) {
        bound =
            best_overload(vm, (Namespace::Function, name), arguments).and_then(|it| it.declaration);
    }
    match bound.filter(|it| catalog.function(*it).is_some()) {
        Some(bound) => checked_call(vm, bound, arguments, output),
        None => match library::function(vm, name, arguments)? {
            Some(result) => Ok(result),
            None => library::missing(vm, name, arguments),
        },
    }
}

/// Calls the method or property that the use `id` is bound to. The receiver is the first operand.
pub(super) fn bound_method(
    vm: &mut Vm,
    id: UseId,
    name: &str,
    operands: &[Value],
) -> Result<Option<Value>> {
    match vm.resolved.resolution(id) {
        Resolution::Declared(it) if vm.runtime.catalog.function(it).is_some() => {
            checked_call(vm, it, operands, None).map(Some)
        }
        Resolution::Dynamic => overload(vm, Namespace::Method, name, operands),
        _ => Ok(None),
    }
}

/// Calls a method that the syntax implies. A conversion is a method with the name of a type.
pub(super) fn method(vm: &mut Vm, name: &str, operands: &[Value]) -> Result {
    match overload(vm, Namespace::Method, name, operands)? {
        Some(result) => Ok(result),
        None => built_in_method(vm, name, operands),
    }
}

pub(super) fn built_in_method(vm: &mut Vm, name: &str, operands: &[Value]) -> Result {
    let catalog = vm.runtime.catalog;
    let [receiver, arguments @ ..] = operands else {
        return vm.error(format!("a conversion to `{name}` needs a value"));
    };
    if let Some(ty) = catalog.types.find(name).filter(|_| arguments.is_empty())
        && let Some(result) = library::conversion(vm, receiver, ty)?
    {
        return Ok(result);
    } else if let Some(result) = string_methods::method(vm, name, receiver, arguments)? {
        return Ok(result);
    } else if let Some(result) = arrays::method(vm, name, receiver, arguments)? {
        return Ok(result);
    }
    let (owner, argument_types) =
        (describe::type_name(vm, receiver), describe::type_names(vm, arguments));
    if receiver.ty().is_some_and(|it| !catalog.types.is_fully_user_defined(it)) {
        return vm
            .unsupported(format_args!("the method `{name}` of {owner} with {argument_types}"));
    }
    vm.error(format!("{owner} has no method `{name}` that takes {argument_types}"))
}

/// Calls the best overload for these operands, if it is one that the program defines.
pub(super) fn overload(
    vm: &mut Vm,
    namespace: Namespace,
    name: &str,
    operands: &[Value],
) -> Result<Option<Value>> {
    let chosen = best_overload(vm, (namespace, name), operands).and_then(|it| it.declaration);
    let own = chosen.filter(|it| vm.runtime.catalog.function(*it).is_some());
    own.map(|it| invoke(vm, it, operands, None)).transpose()
}

/// The visible overload that best matches the values.
fn best_overload<'c>(
    vm: &Vm<'_, 'c>,
    callee: (Namespace, &str),
    values: &[Value],
) -> Option<&'c Overload> {
    let full_type = |it: &Value| it.ty().map(|it| Some(FullType::from(it)));
    let arguments: SmallVec<[Argument; 4]> = values.iter().map(full_type).collect::<Option<_>>()?;
    choose(vm, callee, &arguments)
}

pub(super) fn choose<'c>(
    vm: &Vm<'_, 'c>,
    callee: (Namespace, &str),
    arguments: &[Argument],
) -> Option<&'c Overload> {
    let applicable =
        vm.runtime.overloads.applicable(vm.graph, &vm.runtime.catalog.types, callee, arguments);
    applicable.into_iter().find(|it| it.is_visible(vm.graph, vm.runtime.current_header))
}

/// Checks the arguments first, because a call through an address or under another policy may pass
/// anything.
fn checked_call(
    vm: &mut Vm,
    callee: DeclarationId,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let catalog = vm.runtime.catalog;
    let accepts = |(argument, parameter): (&Value, &FullType)| match argument {
        Value::Object(..) if parameter.ty == UINT => true,
        Value::Address(_) | Value::Integer(UINT, 0) if !parameter.ty.is_number() => true,
        _ => argument.ty().is_some_and(|it| catalog.types.conversion_score(it, parameter.ty) > 0),
    };
    let parameters = catalog.function(callee).map_or(&[][..], |it| &it.parameters);
    if parameters.len() != arguments.len() || !arguments.iter().zip(parameters).all(accepts) {
        let (name, operand_types) = (vm.declared_name(callee), describe::type_names(vm, arguments));
        return vm.error(format!("there is no `{name}` that takes {operand_types}"));
    }
    invoke(vm, callee, arguments, output)
}

pub(super) fn invoke(
    vm: &mut Vm,
    declaration: DeclarationId,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let declaration = vm.graph.original(declaration);
    let (Value::Function(closure), Some(function)) =
        (vm.read(declaration)?, vm.runtime.catalog.function(declaration))
    else {
        return vm.error(format!("`{}` is not a function here", vm.declared_name(declaration)));
    };
    let mut passed = Vec::with_capacity(arguments.len() + 1);
    if function.kind == FunctionKind::Text {
        passed.push(output.cloned().unwrap_or(Value::Object(STR, None)));
    }
    for (argument, parameter) in arguments.iter().zip(&function.parameters) {
        passed.push(convert_argument(vm, argument, parameter.ty)?);
    }
    let result = function.returns.filter(|_| function.has_result);
    let result = result.map(|it| objects::create(vm, it)).transpose()?;
    passed.extend(result.clone());

    let first_temporary = vm.runtime.temporaries.len();
    let caller = vm.runtime.current_header;
    if function.kind != FunctionKind::Subfunction {
        vm.runtime.current_header = Some(vm.graph.point_of_declaration(declaration));
    }
    let returned = vm.call(&closure, passed)?;
    vm.runtime.current_header = caller;
    let returned = match (result.clone(), function.returns) {
        (Some(result), _) => result,
        (None, Some(full_type)) => convert_result(vm, function, &returned, full_type.ty)?,
        (None, None) => Value::Nothing,
    };
    for temporary in vm.runtime.temporaries.split_off(first_temporary) {
        objects::destroy(vm, &temporary)?;
    }
    if let Some(result) =
        result.filter(|it| it.ty().is_some_and(|it| objects::may_have_delete(vm, it)))
    {
        vm.allocate(size_of::<Object>())?;
        vm.runtime.temporaries.push(result);
    }
    Ok(returned)
}

pub(super) fn is_text_function(vm: &Vm, callee: &Value) -> bool {
    let function = declaration_of(vm, callee).and_then(|it| vm.runtime.catalog.function(it));
    function.is_some_and(|it| it.kind == FunctionKind::Text)
}

fn declaration_of(vm: &Vm, callee: &Value) -> Option<DeclarationId> {
    let Value::Function(closure) = callee else { return None };
    let node = vm.tree.of_construct(vm.function_of(closure)?)?;
    match vm.tree.kind(vm.tree.parent(node)?) {
        NodeKind::Declaration(declaration) => Some(declaration),
        _ => None,
    }
}

fn convert_argument(vm: &Vm, value: &Value, ty: TypeId) -> Result {
    if ty == ANY {
        return Ok(value.clone());
    } else if !ty.is_number() {
        return pointers::cast(vm, value.clone(), ty);
    }
    numbers::coerce(&value.clone().untyped(), ty)
        .map_or_else(|| vm.unsupported("an address in an integer of this type"), Ok)
}

fn convert_result(vm: &Vm, function: &Function, value: &Value, ty: TypeId) -> Result {
    let types = &vm.runtime.catalog.types;
    let is_compatible =
        |given: TypeId| types.conversion_score(given, ty) > 0 || ty == UINT && !given.is_number();
    if value.ty().is_some_and(is_compatible) {
        return convert_argument(vm, value, ty);
    }
    let (name, wanted, given) =
        (&function.name, &types.get(ty).name, describe::type_name(vm, value));
    vm.error(format!("`{name}` must return `{wanted}`, but returns {given}"))
}
