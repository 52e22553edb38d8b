//! Calls. Where the types were known, the function is bound; elsewhere the values choose it.

use purview_core::program::{DeclarationId, NodeKind, UseId};
use purview_core::resolve::Resolution;
use smallvec::SmallVec;

use super::catalog::{Function, FunctionKind};
use super::value::{Object, Value};
use super::{Result, Vm, arrays, describe, library, numbers, objects, pointers, string_methods};
use crate::types::{ANY, STR, Shape, TypeId, UINT};
use crate::typing::{Argument, Family, Overload};

/// `output` is the string that a `text` function writes to. Without one it prints.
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
    if vm.runtime.findings.open_calls.contains(&vm.at) {
        bound = best(vm, (Family::Function, name), arguments).and_then(|it| it.declaration);
    }
    match bound.filter(|it| catalog.function(*it).is_some()) {
        Some(bound) => checked(vm, bound, arguments, output),
        None => match library::function(vm, name, arguments)? {
            Some(result) => Ok(result),
            None => library::missing(vm, name, arguments),
        },
    }
}

/// The call of the method or property that the use `id` means. The receiver is the first operand.
pub(super) fn bound(
    vm: &mut Vm,
    id: UseId,
    name: &str,
    operands: &[Value],
) -> Result<Option<Value>> {
    match vm.resolved.resolution(id) {
        Resolution::Declared(it) if vm.runtime.catalog.function(it).is_some() => {
            checked(vm, it, operands, None).map(Some)
        }
        Resolution::Dynamic => overload(vm, Family::Method, name, operands),
        _ => Ok(None),
    }
}

/// A call that has no use, such as a conversion, which is a method that is named like a type.
pub(super) fn method(vm: &mut Vm, name: &str, operands: &[Value]) -> Result {
    match overload(vm, Family::Method, name, operands)? {
        Some(result) => Ok(result),
        None => built_in_method(vm, name, operands),
    }
}

pub(super) fn built_in_method(vm: &mut Vm, name: &str, operands: &[Value]) -> Result {
    let catalog = vm.runtime.catalog;
    let [receiver, arguments @ ..] = operands else {
        return vm.error(format!("a conversion to `{name}` needs a value"));
    };
    if let Some(kind) = catalog.types.find(name).filter(|_| arguments.is_empty())
        && let Some(result) = library::conversion(vm, receiver, kind)?
    {
        return Ok(result);
    } else if let Some(result) = string_methods::method(vm, name, receiver, arguments)? {
        return Ok(result);
    } else if let Some(result) = arrays::method(vm, name, receiver, arguments)? {
        return Ok(result);
    }
    let (owner, taken) = (describe::kind(vm, receiver), describe::kinds(vm, arguments));
    if receiver.kind().is_some_and(|it| !catalog.types.is_wholly_own(it)) {
        return vm.unsupported(format_args!("the method `{name}` of {owner} with {taken}"));
    }
    vm.error(format!("{owner} has no method `{name}` that takes {taken}"))
}

/// Calls the program's own method, property or operator, if that is the one for these operands.
pub(super) fn overload(
    vm: &mut Vm,
    family: Family,
    name: &str,
    operands: &[Value],
) -> Result<Option<Value>> {
    let chosen = best(vm, (family, name), operands).and_then(|it| it.declaration);
    let own = chosen.filter(|it| vm.runtime.catalog.function(*it).is_some());
    own.map(|it| invoke(vm, it, operands, None)).transpose()
}

/// Of those that the running function can see, the one that suits the values best.
fn best<'c>(vm: &Vm<'_, 'c>, callee: (Family, &str), values: &[Value]) -> Option<&'c Overload> {
    let shape = |it: &Value| it.kind().map(|it| Some(Shape::from(it)));
    let arguments: SmallVec<[Argument; 4]> = values.iter().map(shape).collect::<Option<_>>()?;
    choose(vm, callee, &arguments)
}

pub(super) fn choose<'c>(
    vm: &Vm<'_, 'c>,
    callee: (Family, &str),
    arguments: &[Argument],
) -> Option<&'c Overload> {
    let suited =
        vm.runtime.overloads.suited(vm.graph, &vm.runtime.catalog.types, callee, arguments);
    suited.into_iter().find(|it| it.is_visible(vm.graph, vm.runtime.place))
}

/// A call through an address, or under another policy, may have any arguments.
fn checked(
    vm: &mut Vm,
    callee: DeclarationId,
    arguments: &[Value],
    output: Option<&Value>,
) -> Result {
    let catalog = vm.runtime.catalog;
    let suits = |(argument, parameter): (&Value, &Shape)| match argument {
        Value::Object(..) if parameter.kind == UINT => true,
        Value::Address(_) | Value::Integer(UINT, 0) if !parameter.kind.is_number() => true,
        _ => argument.kind().is_some_and(|it| catalog.types.suitability(it, parameter.kind) > 0),
    };
    let parameters = catalog.function(callee).map_or(&[][..], |it| &it.parameters);
    if parameters.len() != arguments.len() || !arguments.iter().zip(parameters).all(suits) {
        let (name, kinds) = (vm.declared_name(callee), describe::kinds(vm, arguments));
        return vm.error(format!("there is no `{name}` that takes {kinds}"));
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
        return vm.error(format!("`{}` is no function here", vm.declared_name(declaration)));
    };
    let mut passed = Vec::with_capacity(arguments.len() + 1);
    if function.kind == FunctionKind::Text {
        passed.push(output.cloned().unwrap_or(Value::Object(STR, None)));
    }
    for (argument, parameter) in arguments.iter().zip(&function.parameters) {
        passed.push(pass(vm, argument, parameter.kind)?);
    }
    let result = function.returns.filter(|_| function.has_result);
    let result = result.map(|it| objects::make(vm, it)).transpose()?;
    passed.extend(result.clone());

    let first_temporary = vm.runtime.temporaries.len();
    let caller = vm.runtime.place;
    if function.kind != FunctionKind::Subfunction {
        vm.runtime.place = Some(vm.graph.point_of_declaration(declaration));
    }
    let returned = vm.call(&closure, passed)?;
    vm.runtime.place = caller;
    let returned = match (result.clone(), function.returns) {
        (Some(result), _) => result,
        (None, Some(shape)) => give_back(vm, function, &returned, shape.kind)?,
        (None, None) => Value::Nothing,
    };
    for temporary in vm.runtime.temporaries.split_off(first_temporary) {
        objects::destroy(vm, &temporary)?;
    }
    if let Some(result) =
        result.filter(|it| it.kind().is_some_and(|it| objects::may_have_delete(vm, it)))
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

fn pass(vm: &Vm, value: &Value, kind: TypeId) -> Result {
    if kind == ANY {
        return Ok(value.clone());
    } else if !kind.is_number() {
        return pointers::cast(vm, value.clone(), kind);
    }
    numbers::fit(&value.clone().untyped(), kind)
        .map_or_else(|| vm.unsupported("an address in so small a number"), Ok)
}

fn give_back(vm: &Vm, function: &Function, value: &Value, kind: TypeId) -> Result {
    let types = &vm.runtime.catalog.types;
    let is_suitable =
        |given: TypeId| types.suitability(given, kind) > 0 || kind == UINT && !given.is_number();
    if value.kind().is_some_and(is_suitable) {
        return pass(vm, value, kind);
    }
    let (name, wanted, given) = (&function.name, &types.get(kind).name, describe::kind(vm, value));
    vm.error(format!("`{name}` must return `{wanted}`, but gives {given}"))
}
